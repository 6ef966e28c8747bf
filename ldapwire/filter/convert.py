"""The conversions of a filter that need no value class."""

from ldapwire._ber.tlv import BytesLike
from ldapwire.filter.grammar import FilterDialect, as_octets
from ldapwire.filter.parser import parse
from ldapwire.filter.wire import decode, encode
from ldapwire.filter.writer import escape_octets, write
from ldapwire.limits import DEFAULT_LIMITS, Limits


def filter_to_ber(
    text: str | bytes, *, dialect: FilterDialect = "lenient", limits: Limits = DEFAULT_LIMITS
) -> bytes:
    """Convert a filter from text to the BER that RFC 4511 5.1 prescribes."""
    return encode(parse(text, dialect, limits))


def ber_to_filter(
    data: BytesLike,
    *,
    indent: int | None = None,
    ascii: bool = False,
    limits: Limits = DEFAULT_LIMITS,
) -> str:
    """Convert a filter from BER to RFC 4515 text."""
    return write(decode(data, limits), indent, ascii)


def escape_filter_value(value: str | BytesLike) -> str:
    """Escape text or bytes so that they stand as one value in a filter string."""
    return escape_octets(as_octets(value))
