"""The lexical rules of filters, which the parser, the writer and the constructors share."""

import re
from typing import Literal, TypeAlias

from ldapwire._text import CONTROLS, DESCR, HEXPAIR, NUMERICOID, any_run_of, as_text, hex_escapes
from ldapwire.errors import EncodeError

FilterDialect: TypeAlias = Literal["lenient", "rfc4515"]

# RFC 4512 2.5: attributedescription = oid *( SEMI 1*keychar )
OID = f"(?:{DESCR}|{NUMERICOID})"
ATTRIBUTE = OID + any_run_of(";[A-Za-z0-9-]++")

# Servers have names with underscores.
LENIENT_OID = rf"(?:[A-Za-z_][A-Za-z0-9_-]*+|{NUMERICOID})"
OPTION = ";[A-Za-z0-9_-]++"
# Active Directory's ranged retrieval. RFC 4515 would read its `=` as the operator.
RANGE_OPTION = r";(?i:range)=[0-9]++-(?:[0-9]++|\*)"
LENIENT_ATTRIBUTE = LENIENT_OID + any_run_of(rf"{RANGE_OPTION}(?=;|:|[~<>]?=|\Z)", OPTION)
# How a description from the wire is written when no rule above allows it.
NAME_CHARACTERS = "A-Za-z0-9_.;-"
ESCAPED_NAME = rf"[{NAME_CHARACTERS}]*+\\{HEXPAIR}" + any_run_of(
    f"[{NAME_CHARACTERS}]++", rf"\\{HEXPAIR}"
)

# Surrogate escapes stand for the bytes that are not UTF-8.
_NEEDS_ESCAPE = re.compile(rf"[*()\\{CONTROLS}\udc80-\udcff]+")


def escape_octets(value: bytes) -> str:
    text = value.decode("utf-8", "surrogateescape")
    return text if text.isalnum() else _NEEDS_ESCAPE.sub(escape_match, text)


def escape_match(match: re.Match[str]) -> str:
    return hex_escapes(match[0])


def escape_filter_value(value: str | bytes | bytearray | memoryview) -> str:
    """Escape text or bytes so that they stand as one value in a filter string."""
    return escape_octets(as_octets(value))


def as_octets(value: str | bytes | bytearray | memoryview) -> bytes:
    if isinstance(value, bytes | bytearray | memoryview):
        return bytes(value)
    if not isinstance(value, str):
        raise TypeError(f"expected a value as str or bytes, not {type(value).__name__}")
    return as_text(value).encode()


def checked_name(name: str | bytes, rule: str, what: str) -> str:
    text = as_text(name)
    if not re.fullmatch(rule, text):
        raise EncodeError(f"found {text[:60]!r}; expected {what}: a name or a dotted OID")
    return text
