"""The two conversions between a filter's text and its BER."""

from ldapwire._ber.tlv import BytesLike, as_bytes
from ldapwire._text import as_text
from ldapwire.filter import shortcuts, wire
from ldapwire.filter.grammar import FilterDialect
from ldapwire.filter.parser import parser_for
from ldapwire.filter.writer import write
from ldapwire.limits import DEFAULT_LIMITS, Limits


def filter_to_ber(
    text: str | bytes, *, dialect: FilterDialect = "lenient", limits: Limits = DEFAULT_LIMITS
) -> bytes:
    """Convert a filter from text to the BER that RFC 4511 5.1 prescribes."""
    text = as_text(text, limits.filter_bytes, "filter", raw_bytes=True)
    if dialect in ("lenient", "rfc4515") and (ber := shortcuts.text_to_ber(text, limits.nesting)):
        return ber
    return wire.encode(parser_for(dialect).whole(text, limits.nesting))


def ber_to_filter(
    data: BytesLike,
    *,
    indent: int | None = None,
    ascii: bool = False,
    limits: Limits = DEFAULT_LIMITS,
) -> str:
    """Convert a filter from BER to RFC 4515 text."""
    data = as_bytes(data, limits.filter_bytes, "filter")
    if indent is None and not ascii and (text := shortcuts.ber_to_text(data, limits.nesting)):
        return text
    return write(wire.decode(data, limits), indent, ascii)
