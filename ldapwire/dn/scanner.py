"""DN text to a plain name, by the data of a dialect's `Syntax`.

There is one small method for each rule. Those that give a value move a cursor past it. The others
take a position, and give the position after what they read.
"""

import re
from functools import lru_cache

from ldapwire._ber.strings import PRINTABLE, STRING_TYPES, encode_text
from ldapwire._ber.tlv import check_value
from ldapwire._memo import keep
from ldapwire._text import as_text, unexpected
from ldapwire.dn import syntax_errors
from ldapwire.dn.dialects.lookup import find_dialect
from ldapwire.dn.dialects.model import Dialect
from ldapwire.dn.resolving import check_size, resolve
from ldapwire.dn.types import Name, NameType, Pair, Pairs
from ldapwire.errors import DecodeError, LDAPWireError, ParseError
from ldapwire.limits import Limits
from ldapwire.schema.registry import Registry


class _Cursor:
    """One text while it is read. Threads share a Scanner, so that keeps nothing of a text."""

    __slots__ = (
        *("text", "at", "end", "is_done", "has_escapes"),
        *("limits", "longest_type", "prefer_printable", "separator", "bad_type"),
    )
    text: str
    at: int
    end: int  # of the name, which may stand in brackets
    is_done: bool
    has_escapes: bool
    limits: Limits
    longest_type: int  # that needs no check of its size
    prefer_printable: bool
    separator: re.Match[str] | None  # after the last value, where a regex finds separators
    bad_type: LDAPWireError | None  # it waits, since a fault in the syntax is named first


class Scanner:
    def __init__(self, dialect: Dialect, registry: Registry) -> None:
        syntax = dialect.syntax
        if syntax is None:
            raise LDAPWireError(f"the {dialect.name} dialect is only written")
        self.dialect = dialect
        self.syntax = syntax
        self.registry = registry
        self.types: dict[str, NameType] = {}  # by spelling
        self.root_first = dialect.root_first
        self.reverses_avas = dialect.reverses_avas
        self.stops = syntax.stops + ("\\" if syntax.escapable else "")
        self.highest_stop = max(self.stops, default=" ")
        self.separators = syntax.separators
        self.plus = syntax.plus
        self.trailing = syntax.trailing
        self.find_separator = re.compile(syntax.separator).search if syntax.separator else None
        self.skips_empty = syntax.skips_empty
        self.escapes_anything = syntax.escapes_anything
        self.read_value = syntax.read_value
        self.old_keywords = syntax.old_keywords
        self.escapable = syntax.escapable
        self.hex_escape = None if syntax.hex_escape is None else "\\" + syntax.hex_escape
        self.space = "" if syntax.outer_spaces == "kept" else syntax.space
        self.at_start = syntax.at_start
        self.before_equals = syntax.before_equals
        self.after_equals = syntax.after_equals
        self.around_plus = syntax.around_plus
        self.around_separator = syntax.around_separator
        self.at_end = syntax.at_end
        self.folds = syntax.folds
        self.brackets = syntax.brackets
        self.match_opening = re.compile(syntax.opening).match if syntax.opening else None

    def parse(self, given: str | bytes, limits: Limits, prefer_printable: bool) -> Name:
        """distinguishedName = [ rdn *( COMMA rdn ) ]"""
        cursor = self.start(as_text(given, limits.dn_bytes, "DN"), limits, prefer_printable)
        rdns: list[Pairs] = []
        while not cursor.is_done:
            if rdn := self.rdn(cursor):
                rdns.append(rdn)
        if cursor.bad_type is not None:
            raise cursor.bad_type
        if self.root_first:
            rdns.reverse()
        return tuple(rdns)

    def start(self, text: str, limits: Limits, prefer_printable: bool) -> _Cursor:
        at, end = self.opening(text), len(text)
        if self.brackets and at < end and text[at] == "<":
            end = syntax_errors.closing_bracket(text, at)
            at = _skip(text, at + 1, self.at_start)
        cursor = _Cursor.__new__(_Cursor)
        cursor.text, cursor.at, cursor.end = text, at, end
        cursor.is_done = at >= end
        cursor.has_escapes = bool(self.escapable) and "\\" in text
        cursor.limits, cursor.prefer_printable = limits, prefer_printable
        cursor.longest_type = min(limits.oid_bytes, end)
        cursor.separator = cursor.bad_type = None
        return cursor

    def rdn(self, cursor: _Cursor) -> Pairs:
        """relativeDistinguishedName = pair *( PLUS pair ), and the separator after it"""
        pair = self.pair(cursor)
        if not self.passes_plus(cursor):
            return () if pair is None else (pair,)
        pairs = [pair, self.pair(cursor)]
        while self.passes_plus(cursor):
            pairs.append(self.pair(cursor))
        return tuple(filter(None, pairs[::-1] if self.reverses_avas else pairs))

    def pair(self, cursor: _Cursor) -> Pair | None:
        """attributeType EQUALS attributeValue. None for one that is skipped, or has a bad type."""
        text, start = cursor.text, cursor.at
        stop = self.type(text, start)
        cursor.at = self.mark(text, stop, "=", self.before_equals, self.after_equals)
        if stop == start or cursor.at < 0:
            raise syntax_errors.bad_type(text, start, stop, self.opening(text), self.dialect)
        value = self.value(cursor)
        kind = self.resolved(cursor, start, stop)
        if kind is None or (self.skips_empty and not value):
            return None
        return kind, as_printable(kind, value) if cursor.prefer_printable else value

    def resolved(self, cursor: _Cursor, start: int, stop: int) -> NameType | None:
        spelling = cursor.text[start:stop]
        try:
            if stop - start > cursor.longest_type:
                check_size(spelling, self.dialect, cursor.limits)
            return self.types.get(spelling) or self.new_type(spelling)
        except ParseError as error:
            cursor.bad_type = cursor.bad_type or ParseError(error.reason, start)
        except LDAPWireError as error:
            cursor.bad_type = cursor.bad_type or error
        return None

    def new_type(self, spelling: str) -> NameType:
        return keep(self.types, spelling, resolve(self.dialect, self.registry, spelling))

    def value(self, cursor: _Cursor) -> str | bytes:
        """attributeValue = string / hexstring, or in the older RFCs a quoted string"""
        text, start = cursor.text, cursor.at
        if start < len(text) and text[start] in '"#' and (marked := self.marked(text, start)):
            cursor.at, cursor.separator = marked.end(), None
            return self.marked_value(text, start, cursor.at, cursor.limits)
        if self.find_separator is None:
            cursor.at = self.plain_end(text, start)
        else:
            cursor.separator = self.find_separator(text, start)
            cursor.at = len(text) if cursor.separator is None else cursor.separator.start()
        return self.plain_value(text, start, cursor.at, cursor.has_escapes)

    def passes_plus(self, cursor: _Cursor) -> bool:
        """Move past what follows a value: a plus sign, the separator of RDNs, or the end."""
        text, stop = cursor.text, cursor.at
        if self.is_end(text, stop, cursor.end):
            cursor.is_done = True
            return False
        if cursor.separator is not None:
            cursor.at = cursor.separator.end()
            return cursor.separator[1] is not None
        cursor.at = self.mark(text, stop, self.plus, self.around_plus, self.around_plus)
        if cursor.at >= 0:
            return True
        white = self.around_separator
        cursor.at = self.mark(text, stop, self.separators, white, white)
        if cursor.at < 0:
            raise syntax_errors.bad_value_end(text, stop)
        return False

    def opening(self, text: str) -> int:
        if self.match_opening is None:
            return _skip(text, 0, self.at_start)
        found = self.match_opening(text)
        if found is None:
            raise unexpected(text, 0, "'/' and an attribute type", "this is the slash form")
        return found.end()

    def mark(self, text: str, at: int, marks: str, before: str, after: str) -> int:
        """One of `marks` with the white space that may stand before and after it, or -1."""
        size = len(text)
        if at < size and text[at] <= " ":
            at = self.padding(text, at, before)
        if at == size or text[at] not in marks:
            return -1
        at += 1
        return self.padding(text, at, after) if at < size and text[at] <= " " else at

    def padding(self, text: str, at: int, white: str) -> int:
        at = _skip(text, at, white)
        if self.folds and at < len(text) and text[at] in "\r\n":
            at = _skip(text, at + (2 if text[at : at + 2] == "\r\n" else 1), white)
        return at

    def is_end(self, text: str, at: int, end: int) -> bool:
        if at == end or (at < end and text[at] <= " " and _skip(text, at, self.at_end) == end):
            return True
        white = self.around_separator
        return bool(self.trailing) and self.mark(text, at, self.trailing, white, white) == end

    def type(self, text: str, start: int) -> int:
        """attributeType = descr / numericoid"""
        at, stop, size = start, start, len(text)
        while at < size:
            c = text[at]
            if "a" <= c <= "z" or "A" <= c <= "Z":
                stop = at + 1
            elif self.old_keywords:
                if "0" <= c <= "9":
                    stop = at + 1
                elif c != " " or at == start:
                    break
            elif at > start and c in "-0123456789":
                stop = at + 1
            else:
                break
            at += 1
        if stop == start or (stop < size and text[stop] == "."):
            found = _regex(self.syntax.oid).match(text, start)
            if found is not None:
                return found.end()
        return stop

    def plain_end(self, text: str, at: int) -> int:
        """A value without quotes."""
        stops, highest, size = self.stops, self.highest_stop, len(text)
        while at < size:
            c = text[at]
            if c > highest or "A" <= c <= "Z" or c == " " or c not in stops:
                at += 1
            elif c == "\\":
                after = self.escape(text, at)
                if after == at:
                    break
                at = after
            else:
                break
        return at

    def plain_value(self, text: str, start: int, end: int, has_escapes: bool) -> str:
        if self.read_value is not None:
            return self.read_value(text[start:end])
        stop = end
        if start < end and (text[start] <= " " or text[end - 1] <= " "):
            value = text[start:end].rstrip(self.space)
            stop = start + len(value)
            if has_escapes and stop < end and (len(value) - len(value.rstrip("\\"))) % 2:
                stop += 1  # that space was escaped
            if self.syntax.outer_spaces == "refused" and (stop < end or text[start] == " "):
                raise syntax_errors.outer_space(text, start, end)
        return self.unescape(text, start, stop) if has_escapes else text[start:stop]

    def escape(self, text: str, at: int) -> int:
        """pair = ESC ( ESC / special / hexpair ). It gives `at` where there is none."""
        if self.hex_escape is not None and text.startswith(self.hex_escape, at):
            digits = at + len(self.hex_escape)
            if digits + 1 < len(text) and _is_hex(text[digits]) and _is_hex(text[digits + 1]):
                return digits + 2
        if at + 1 < len(text) and (self.escapes_anything or text[at + 1] in self.escapable):
            return at + 2
        return at

    def unescape(self, text: str, start: int, stop: int) -> str:
        at = text.find("\\", start, stop)
        if at < 0:
            return text[start:stop]
        pieces: list[str] = []
        while at >= 0:
            pieces.append(text[start:at])
            after = self.escape(text, at)
            if after > at + 2:
                start = self.escaped_octets(text, at, after - at, stop, pieces)
                after = start
            else:  # the character after the backslash stays, or else the backslash itself
                start, after = at + 1 if after > at else at, max(after, at + 1)
            at = text.find("\\", after, stop)
        pieces.append(text[start:stop])
        return "".join(pieces)

    def escaped_octets(
        self, text: str, start: int, width: int, stop: int, pieces: list[str]
    ) -> int:
        """A run of hex escapes, each of this width. Their text is added to `pieces`."""
        octets, at = bytearray(), start
        while at < stop and text[at] == "\\" and self.escape(text, at) == at + width:
            at += width
            octets.append(int(text[at - 2 : at], 16))
        try:
            pieces.append(octets.decode())
        except UnicodeDecodeError as error:
            position = start + width * error.start
            raise syntax_errors.not_utf8(octets[error.start], position) from None
        return at

    def marked(self, text: str, start: int) -> re.Match[str] | None:
        """A quoted string or a #hexstring, if the dialect has it."""
        syntax = self.syntax
        if text[start] == "#":
            return _regex(syntax.hexstring + "[0-9A-Fa-f]*+").match(text, start)
        if not syntax.quoted:
            return None
        found = _regex(f'"{syntax.quoted}("?)').match(text, start)
        if found and not found[1]:
            raise syntax_errors.open_quote(text, start, found.end())
        return found

    def marked_value(self, text: str, start: int, stop: int, limits: Limits) -> str | bytes:
        if text[start] == "#":
            return self.hex_value(text, start + 1, stop, limits.nesting)
        if self.escapable:
            return self.unescape(text, start + 1, stop - 1)
        return text[start + 1 : stop - 1].replace('""', '"')

    def hex_value(self, text: str, start: int, stop: int, nesting: int) -> bytes:
        """hexstring = SHARP 1*hexpair"""
        if start == stop or (stop - start) % 2 or text[stop : stop + 1].isalnum():
            raise syntax_errors.bad_hex_digits(text, stop, self.dialect)
        ber = bytes.fromhex(text[start:stop])
        try:
            check_value(ber, 0, len(ber), nesting)
        except DecodeError as error:
            raise syntax_errors.bad_hex_value(error, start, self.dialect) from None
        return ber


def _skip(text: str, at: int, white: str) -> int:
    while at < len(text) and text[at] <= " " and text[at] in white:
        at += 1
    return at


def _is_hex(c: str) -> bool:
    return c in "0123456789ABCDEFabcdef"


_regex = lru_cache(None)(re.compile)


def as_printable(kind: NameType, value: str | bytes) -> str | bytes:
    """The value as a PrintableString, where its type has the choice and that can hold it."""
    if isinstance(value, bytes) or kind.string_type != "DirectoryString":
        return value
    return value if STRING_TYPES[PRINTABLE].first_foreign(value) else encode_text(value, PRINTABLE)


def scanner_for(dialect_name: str, registry: Registry) -> Scanner:
    scanner: Scanner | None = registry._scanners.get(dialect_name)
    if scanner is None:
        scanner = registry._scanners[dialect_name] = Scanner(find_dialect(dialect_name), registry)
    return scanner
