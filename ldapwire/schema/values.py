"""The Python values that stand for an attribute's values, and their octets (RFC 4517 3.3)."""

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, TypeAlias

from ldapwire._frozen import Formatted
from ldapwire._text import as_octets
from ldapwire.errors import EncodeError


class NameValue(Formatted):
    """The base of `DN` and `RDN`. In a message or as a value, they are their RFC 4514 text."""

    __slots__ = ()

    def _text(self) -> str:
        raise NotImplementedError


# `datetime` would add a tenth to start-up, so it is loaded only where a value may be one.
if TYPE_CHECKING:
    from datetime import datetime

    Value: TypeAlias = str | bytes | bytearray | memoryview | int | NameValue | datetime
else:
    Value = str | bytes | bytearray | memoryview | int | NameValue


def value_octets(value: Any, attribute: str) -> bytes:
    """The attribute decides how a datetime is written."""
    if isinstance(value, (str, bytes)):
        return as_octets(value)
    if isinstance(value, int):
        return b"TRUE" if value is True else b"FALSE" if value is False else _digits(value)
    if hasattr(value, "astimezone"):
        from ldapwire.schema.moments import moment_octets

        return moment_octets(value, attribute)
    return as_octets(value._text() if isinstance(value, NameValue) else value)


def _digits(number: int) -> bytes:
    try:
        return b"%d" % number
    except ValueError:
        raise EncodeError("found an integer with more digits than Python will write") from None


def values_octets(values: Any, attribute: str) -> tuple[bytes, ...]:
    """Of one value, of several, or of None."""
    if values is None:
        return ()
    if not isinstance(values, (list, tuple)) and (
        isinstance(values, (Value, Mapping)) or not isinstance(values, Iterable)
    ):
        return (value_octets(values, attribute),)
    return tuple([value_octets(value, attribute) for value in values])
