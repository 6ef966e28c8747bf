"""Bounds on the size and depth of input."""

import sys

from ldapwire._frozen import FrozenRecord, assign
from ldapwire.errors import LimitError

# Filters are walked recursively, at up to three Python frames a level, of the default 1,000.
MAX_NESTING = 200
# Two bytes can decode to hundreds, so bytes alone do not bound memory. These keep it under 1 GiB.
_USUAL_PARTS = 1 << 21
PARTS_OF_A_STRUCTURE = 8
_FILTER_BYTES, _MESSAGE_BYTES = 16 << 20, 64 << 20


class Limits(FrozenRecord):
    """The largest input to accept. Pass it as `limits=` to any function that reads.

    `dn_bytes`, `filter_bytes` and `message_bytes` bound one name, filter or message, and
    `oid_bytes` one encoded OID. `nesting` counts filter operators, or BER levels in a value, and
    may be 200 at most. Input past a limit raises LimitError.

    `parts` bounds the values and filters in one message, filter or LDIF record. An attribute, a
    change or a control counts as eight. It is 2,097,152 unless given, and grows in step with a
    `filter_bytes` or `message_bytes` that is raised.
    """

    __slots__ = ("dn_bytes", "filter_bytes", "message_bytes", "oid_bytes", "nesting", "parts")
    dn_bytes: int
    filter_bytes: int
    message_bytes: int
    oid_bytes: int
    nesting: int
    parts: int

    def __init__(
        self,
        dn_bytes: int = 1 << 20,
        filter_bytes: int = _FILTER_BYTES,
        message_bytes: int = _MESSAGE_BYTES,
        oid_bytes: int = 1024,
        nesting: int = 100,
        parts: int | None = None,
    ) -> None:
        assign(self, "dn_bytes", _checked("dn_bytes", dn_bytes))
        assign(self, "filter_bytes", _checked("filter_bytes", filter_bytes))
        assign(self, "message_bytes", _checked("message_bytes", message_bytes))
        assign(self, "oid_bytes", _checked("oid_bytes", oid_bytes))
        assign(self, "nesting", _checked("nesting", nesting))
        if self.nesting > MAX_NESTING:
            raise LimitError(
                f"nesting is {self.nesting}; it can be raised to {MAX_NESTING} at most"
            )
        if parts is None:
            parts = max(
                _USUAL_PARTS,
                _USUAL_PARTS * self.filter_bytes // _FILTER_BYTES,
                _USUAL_PARTS * self.message_bytes // _MESSAGE_BYTES,
            )
        assign(self, "parts", min(_checked("parts", parts), sys.maxsize))


def _checked(name: str, given: int) -> int:
    if not isinstance(given, int):
        raise TypeError(f"{name} must be an int, not {type(given).__name__}")
    if (value := int.__index__(given)) < 0:
        raise LimitError(f"{name} is {value}; a limit cannot be negative")
    return value


DEFAULT_LIMITS = Limits()
# For reading back what was accepted or built before, under limits that are no longer known.
WIDEST_LIMITS = Limits(sys.maxsize, sys.maxsize, sys.maxsize, sys.maxsize, MAX_NESTING)


def _past(field: str, reason: str) -> LimitError:
    error = LimitError(f"{reason} (Limits.{field})")
    error._field = field
    return error


def too_large(what: str, limit: int, field: str) -> LimitError:
    return _past(field, f"the {what} is over the limit of {limit:,} bytes")


def too_deep(what: str, place: str) -> LimitError:
    return _past("nesting", f"at {place}: {what} are nested deeper than the limit")


def too_many(place: str = "") -> LimitError:
    reason = "there are more values, attributes, controls or filters than the limit"
    return _past("parts", f"at {place}: {reason}" if place else reason)
