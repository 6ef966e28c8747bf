"""Bounds on the size and depth of input."""

import sys

from ldapwire._frozen import FrozenRecord, assign
from ldapwire.errors import LimitError

# Filters are walked recursively, at up to three Python frames a level, of the default 1,000.
MAX_NESTING = 200


class Limits(FrozenRecord):
    """The largest input to accept. Pass it as `limits=` to any function that reads.

    `dn_bytes`, `filter_bytes` and `message_bytes` bound one name, filter or message, and
    `oid_bytes` one encoded OID. `nesting` counts filter operators, or BER levels in a value, and
    may be 200 at most. Input past a limit raises LimitError.
    """

    __slots__ = ("dn_bytes", "filter_bytes", "message_bytes", "oid_bytes", "nesting")
    dn_bytes: int
    filter_bytes: int
    message_bytes: int
    oid_bytes: int
    nesting: int

    def __init__(
        self,
        dn_bytes: int = 1 << 20,
        filter_bytes: int = 16 << 20,
        message_bytes: int = 64 << 20,
        oid_bytes: int = 1024,
        nesting: int = 100,
    ) -> None:
        values = dn_bytes, filter_bytes, message_bytes, oid_bytes, nesting
        for name, value in zip(self.__slots__, values, strict=True):
            if not isinstance(value, int):
                raise TypeError(f"{name} must be an int, not {type(value).__name__}")
            if value < 0:
                raise LimitError(f"{name} is {value}; a limit cannot be negative")
            assign(self, name, value)
        if nesting > MAX_NESTING:
            raise LimitError(f"nesting is {nesting}; it can be raised to {MAX_NESTING} at most")


DEFAULT_LIMITS = Limits()
# For reading back what was accepted or built before, under limits that are no longer known.
WIDEST_LIMITS = Limits(sys.maxsize, sys.maxsize, sys.maxsize, sys.maxsize, MAX_NESTING)


def too_large(what: str, limit: int, field: str) -> LimitError:
    return LimitError(f"the {what} is over the limit of {limit:,} bytes (Limits.{field})")


def too_deep(what: str, place: str) -> LimitError:
    return LimitError(f"at {place}: {what} are nested deeper than the limit (Limits.nesting)")
