"""The conversions of a filter that need no value class."""

from ldapwire._ber.tlv import BytesLike
from ldapwire._text import as_octets
from ldapwire.filter.grammar import FilterDialect
from ldapwire.filter.parser import parse
from ldapwire.filter.wire import decode, encode
from ldapwire.filter.writer import escape_octets, write
from ldapwire.limits import DEFAULT_LIMITS, Limits


def filter_to_ber(
    text: str | bytes, *, dialect: FilterDialect = "lenient", limits: Limits = DEFAULT_LIMITS
) -> bytes:
    """Convert a filter from text to the BER that RFC 4511 5.1 prescribes.

    The "lenient" dialect also reads spaces, a lone item without parentheses and what servers log.
    "rfc4515" reads the standard alone. Bad text raises ParseError.

    >>> filter_to_ber("(cn=x)").hex()
    'a3070402636e040178'
    """
    return encode(parse(text, dialect, limits))


def ber_to_filter(
    data: BytesLike,
    *,
    indent: int | None = None,
    ascii: bool = False,
    limits: Limits = DEFAULT_LIMITS,
) -> str:
    """Convert a filter from BER to RFC 4515 text.

    With `indent`, each component gets a line, so many spaces deeper than its operator. With
    `ascii`, all other characters are escaped. Bad bytes raise DecodeError.

    >>> ber_to_filter(bytes.fromhex("a3070402636e040178"))
    '(cn=x)'
    """
    return write(decode(data, limits), indent, ascii)


def escape_filter_value(value: str | BytesLike) -> str:
    r"""Escape text or bytes so that they stand as one value in a filter string.

    >>> print(escape_filter_value("a*(b)"))
    a\2a\28b\29
    """
    return escape_octets(as_octets(value))
