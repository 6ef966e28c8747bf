"""Splits DN text into types and values, by the regexes of a dialect's `Syntax`.

One small method for each rule takes a position and returns what it read and the next position.
"""

import re
from functools import cache
from typing import NamedTuple

from ldapwire._ber.tlv import check_value
from ldapwire._text import hex_escapes, unexpected
from ldapwire.dn.dialects import DIALECTS, Dialect
from ldapwire.errors import DecodeError, ParseError


class Pair(NamedTuple):
    """An attribute type as it was spelled, and its text or the BER of its #hexstring."""

    type: str
    value: str | bytes
    position: int


@cache
def scanner_for(dialect_name: str) -> "Scanner":
    return Scanner(DIALECTS[dialect_name])


def _end(pattern: re.Pattern[str], text: str, position: int) -> int:
    match = pattern.match(text, position)
    return match.end() if match else position


class Scanner:
    def __init__(self, dialect: Dialect) -> None:
        self.name = dialect.name
        self.syntax = syntax = dialect.syntax
        self.type = re.compile(syntax.type)
        self.equals = re.compile(syntax.equals)
        self.plain = re.compile(syntax.plain)
        self.separator = re.compile(syntax.separator)
        self.opening = re.compile(syntax.opening)
        self.closing = re.compile(syntax.closing)
        self.hexstring = re.compile(syntax.hexstring + "([0-9A-Fa-f]*+)")

    def name_pairs(self, text: str, nesting: int) -> list[list[Pair]]:
        """distinguishedName = [ rdn *( COMMA rdn ) ];  rdn = pair *( PLUS pair )"""
        opening = self.opening.match(text)
        if opening is None:
            raise unexpected(text, 0, "'/' and an attribute type", "this is the slash form")
        position, end = opening.end(), len(text)
        if self.syntax.brackets and text.startswith("<", position):
            position, end = self.inside_brackets(text, position)
        rdns: list[list[Pair]] = []
        rdn: list[Pair] = []
        while position < end or rdns or rdn:
            pair, position = self.pair(text, position, nesting)
            rdn.append(pair)
            if self.closing.fullmatch(text, position, end):
                return [*rdns, rdn]
            separator = self.separator.match(text, position)
            if separator is None:
                raise self.bad_value_end(text, position)
            if not separator[1]:
                rdns.append(rdn)
                rdn = []
            position = separator.end()
        return rdns

    def inside_brackets(self, text: str, position: int) -> tuple[int, int]:
        if re.match(r"<(?i:GUID|SID|WKGUID)=", text[position : position + 8]):
            fix = "read Active Directory's forms with ExtendedDN or WellKnownDN"
            raise unexpected(text, position, "an attribute type", fix)
        end = len(text.rstrip(" \t\r\n")) - 1
        if text[end] != ">":
            raise unexpected(text, len(text), "'>' to close the '<'")
        return _end(self.opening, text, position + 1), end

    def pair(self, text: str, position: int, nesting: int) -> tuple[Pair, int]:
        """attributeTypeAndValue = attributeType EQUALS attributeValue"""
        found = self.type.match(text, position)
        if found is None:
            raise unexpected(text, position, "an attribute type", self.type_fix(text, position))
        equals = self.equals.match(text, found.end())
        if equals is None:
            fix = self.type_fix(text, position)
            raise unexpected(text, found.end(), "'=' after the attribute type", fix)
        start = equals.end()
        first = text[start : start + 1]
        value: str | bytes
        if first == '"' and self.syntax.quoted:
            value, stop = self.quoted_value(text, start)
        elif first == "#" and (digits := self.hexstring.match(text, start)):
            value, stop = self.hex_value(text, digits, nesting), digits.end()
        else:
            value, stop = self.plain_value(text, start)
        return Pair(found[0], value, position), stop

    def plain_value(self, text: str, start: int) -> tuple[str, int]:
        stop = _end(self.plain, text, start)
        raw = text[start:stop]
        if self.syntax.outer_spaces != "kept" and raw != raw.strip(self.syntax.space):
            trimmed = raw.rstrip(self.syntax.space)
            if self.syntax.escape and (len(trimmed) - len(trimmed.rstrip("\\"))) % 2:
                trimmed = raw[: len(trimmed) + 1]
            if self.syntax.outer_spaces == "refused" and (raw[0] == " " or trimmed != raw):
                position = start if raw[0] == " " else stop - 1
                fix = r"write '\ ', or use the lenient dialect"
                raise unexpected(text, position, "no space at either end of a value", fix)
            raw = trimmed
        return self.unescape(raw, start) if "\\" in raw else raw, stop

    def quoted_value(self, text: str, quote: int) -> tuple[str, int]:
        start = quote + 1
        stop = _end(re.compile(self.syntax.quoted), text, start)
        if text.startswith("\\", stop):
            raise self.bad_value_end(text, stop)
        if stop == len(text):
            raise unexpected(text, stop, f"'\"' to close the quote at position {quote}")
        raw = text[start:stop]
        value = self.unescape(raw, start) if self.syntax.escape else raw.replace('""', '"')
        return value, stop + 1

    def hex_value(self, text: str, digits: re.Match[str], nesting: int) -> bytes:
        """hexstring = SHARP 1*hexpair"""
        fix = r"for text that starts with '#', write '\#'"
        if not self.syntax.escape:
            fix = "put text that starts with '#' in quotes"
        stop = digits.end()
        if not digits[1] or len(digits[1]) % 2 or text[stop : stop + 1].isalnum():
            raise unexpected(text, stop, "pairs of hex digits after '#'", fix)
        ber = bytes.fromhex(digits[1])
        try:
            check_value(ber, 0, len(ber), nesting)
        except DecodeError as error:
            reason = f"a #hexstring is one BER value, with tag and length: {error.reason} ({fix})"
            raise ParseError(reason, digits.start(1) + 2 * error.offset) from None
        return ber

    def unescape(self, raw: str, start: int) -> str:
        def replace(escape: re.Match[str]) -> str:
            if escape[2]:
                return escape[2]
            octets = bytes.fromhex(escape[1].replace("\\x", "").replace("\\", ""))
            try:
                return octets.decode()
            except UnicodeDecodeError as error:
                width = len(escape[1]) // len(octets)
                latin = chr(octets[error.start])
                raise ParseError(
                    f"found the escaped byte {ord(latin):02X}; expected escapes that form UTF-8"
                    f" (Latin-1 {latin!r} is {hex_escapes(latin).upper()} in UTF-8)",
                    start + escape.start() + width * error.start,
                ) from None

        return re.sub(self.syntax.escape, replace, raw, flags=re.S) if self.syntax.escape else raw

    def type_fix(self, text: str, position: int) -> str:
        if position == _end(self.opening, text, 0):
            if text.startswith("/", position):
                return "for a name in slash form, use the openssl dialect"
            if re.match(r"B:[0-9]+:", text[position : position + 20]):
                return "read a DN-Binary value with DNBinary"
            if text.startswith("(", position):
                return "this looks like a search filter"
            return ""
        if text.startswith(" ", position):
            return f"{self.name} has no spaces around separators; the lenient dialect has"
        if position < len(text):
            return "a separator inside a value must be escaped or quoted"
        return ""

    def bad_value_end(self, text: str, position: int) -> ParseError:
        if text.startswith("\\", position):
            fix = r"for a backslash itself, write '\\'"
            return unexpected(text, position, "an escape that the dialect has", fix)
        fix = "inside a value, it must be escaped"
        return unexpected(text, position, "a separator or the end of the name", fix)
