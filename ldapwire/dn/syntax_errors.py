"""The words for what the scanner refuses, with the fix where the text shows one."""

import re

from ldapwire._text import hex_escapes, unexpected
from ldapwire.dn.dialects.model import Dialect
from ldapwire.errors import DecodeError, ParseError


def closing_bracket(text: str, opening: int) -> int:
    """Where the `>` of a name in brackets stands."""
    if re.match(r"<(?i:GUID|SID|WKGUID)=", text[opening : opening + 8]):
        fix = "read Active Directory's forms with ExtendedDN or WellKnownDN"
        raise unexpected(text, opening, "an attribute type", fix)
    end = len(text.rstrip(" \t\r\n")) - 1
    if text[end] != ">":
        raise unexpected(text, len(text), "'>' to close the '<'")
    return end


def bad_type(text: str, start: int, stop: int, first: int, dialect: Dialect) -> ParseError:
    """`first` is where the name's first type starts."""
    expected = "'=' after the attribute type" if stop > start else "an attribute type"
    fix = _mix_up(text, start) if start == first else _separator_fix(text, start, dialect)
    return unexpected(text, stop, expected, fix)


def _mix_up(text: str, position: int) -> str:
    if text.startswith("/", position):
        return "for a name in slash form, use the openssl dialect"
    if re.match(r"B:[0-9]+:", text[position : position + 20]):
        return "read a DN-Binary value with DNBinary"
    return "this looks like a search filter" if text.startswith("(", position) else ""


def _separator_fix(text: str, position: int, dialect: Dialect) -> str:
    if text.startswith(" ", position):
        return f"{dialect.name} has no spaces around separators; the lenient dialect has"
    return "a separator inside a value must be escaped or quoted" if position < len(text) else ""


def bad_value_end(text: str, position: int) -> ParseError:
    if text.startswith("\\", position):
        fix = r"for a backslash itself, write '\\'"
        return unexpected(text, position, "an escape that the dialect has", fix)
    fix = "inside a value, it must be escaped"
    return unexpected(text, position, "a separator or the end of the name", fix)


def open_quote(text: str, quote: int, stop: int) -> ParseError:
    if stop < len(text):
        return bad_value_end(text, stop)
    return unexpected(text, stop, f"'\"' to close the quote at position {quote}")


def outer_space(text: str, start: int, stop: int) -> ParseError:
    position = start if text[start] == " " else stop - 1
    fix = r"write '\ ', or use the lenient dialect"
    return unexpected(text, position, "no space at either end of a value", fix)


def not_utf8(octet: int, position: int) -> ParseError:
    latin = chr(octet)
    return ParseError(
        f"found the escaped byte {octet:02X}; expected escapes that form UTF-8"
        f" (Latin-1 {latin!r} is {hex_escapes(latin).upper()} in UTF-8)",
        position,
    )


def _sharp_fix(dialect: Dialect) -> str:
    if dialect.syntax and dialect.syntax.escapable:
        return r"for text that starts with '#', write '\#'"
    return "put text that starts with '#' in quotes"


def bad_hex_digits(text: str, position: int, dialect: Dialect) -> ParseError:
    return unexpected(text, position, "pairs of hex digits after '#'", _sharp_fix(dialect))


def bad_hex_value(error: DecodeError, start: int, dialect: Dialect) -> ParseError:
    reason = f"a #hexstring is one BER value, with tag and length: {error.reason}"
    return ParseError(f"{reason} ({_sharp_fix(dialect)})", start + 2 * error.offset)
