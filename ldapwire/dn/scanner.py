"""DN text to a plain name, by the data of a dialect's `Syntax`.

One small method for each rule takes a position, and gives the position after what it read.
"""

import re
from functools import lru_cache, partial

from ldapwire._ber.strings import PRINTABLE, STRING_TYPES, encode_text
from ldapwire._ber.tlv import check_value
from ldapwire._memo import remembered
from ldapwire._text import as_text, unexpected
from ldapwire.dn import syntax_errors
from ldapwire.dn.dialects.lookup import find_dialect
from ldapwire.dn.dialects.model import Dialect
from ldapwire.dn.resolving import check_size, resolve
from ldapwire.dn.types import Name, NameType, Pair, Pairs
from ldapwire.errors import DecodeError, LDAPWireError, ParseError
from ldapwire.limits import Limits
from ldapwire.schema.registry import Registry

_NO_PAIR: Pair = NameType("", None, None), ""


class Scanner:
    def __init__(self, dialect: Dialect, registry: Registry) -> None:
        syntax = dialect.syntax
        if syntax is None:
            raise LDAPWireError(f"the {dialect.name} dialect is only written")
        self.dialect = dialect
        self.syntax = syntax
        self.find_type = remembered(partial(resolve, dialect, registry))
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
        self.match_oid = re.compile(syntax.oid).match
        self.match_opening = re.compile(syntax.opening).match if syntax.opening else None

    def parse(self, given: str | bytes, limits: Limits, prefer_printable: bool) -> Name:
        """distinguishedName = [ rdn *( COMMA rdn ) ];  rdn = pair *( PLUS pair )"""
        text = as_text(given, limits.dn_bytes, "DN")
        at, end = self.opening(text), len(text)
        if self.brackets and at < end and text[at] == "<":
            end = syntax_errors.closing_bracket(text, at)
            at = _skip(text, at + 1, self.at_start)
        longest_type = limits.oid_bytes
        has_escapes = bool(self.escapable) and "\\" in text
        rdns: list[Pairs] = []
        rdn: list[Pair] | None = None  # the pairs before a plus sign
        failure: LDAPWireError | None = None  # of a type. A fault in the syntax is named first.
        is_last = at >= end
        while not is_last:
            type_end = self.type(text, at)
            start = self.equals(text, type_end) if type_end > at else -1
            if start < 0:
                raise syntax_errors.bad_type(text, at, type_end, self.opening(text), self.dialect)
            value: str | bytes
            if start < len(text) and text[start] in '"#' and (found := self.marked(text, start)):
                stop = found.end()
                value = self.marked_value(text, start, stop, limits)
            else:
                found = None if self.find_separator is None else self.find_separator(text, start)
                stop = self.plain_end(text, start) if found is None else found.start()
                value = self.plain_value(text, start, stop, has_escapes)
            try:
                if type_end - at > longest_type:
                    check_size(text[at:type_end], self.dialect, limits)
                kind = self.find_type(text[at:type_end])
                pair = kind, as_printable(kind, value) if prefer_printable else value
            except LDAPWireError as error:
                if failure is None:
                    failure = ParseError(error.reason, at) if type(error) is ParseError else error
                pair = _NO_PAIR
            if self.is_end(text, stop, end):
                is_last, is_joined = True, False
            elif self.find_separator is not None and found is not None:
                at, is_joined = found.end(), found[1] is not None
            else:
                at = self.separator(text, stop, self.plus, self.around_plus)
                is_joined = at >= 0
                if not is_joined:
                    at = self.separator(text, stop, self.separators, self.around_separator)
                if at < 0:
                    raise syntax_errors.bad_value_end(text, stop)
            is_skipped = self.skips_empty and not value
            if rdn is None and not (is_joined or is_skipped):
                rdns.append((pair,))
                continue
            rdn = [] if rdn is None else rdn
            if not is_skipped:
                rdn.append(pair)
            if not is_joined:
                if rdn:
                    rdns.append(tuple(rdn[::-1] if self.reverses_avas else rdn))
                rdn = None
        if failure is not None:
            raise failure
        if self.root_first:
            rdns.reverse()
        return tuple(rdns)

    def opening(self, text: str) -> int:
        if self.match_opening is None:
            return _skip(text, 0, self.at_start)
        found = self.match_opening(text)
        if found is None:
            raise unexpected(text, 0, "'/' and an attribute type", "this is the slash form")
        return found.end()

    def padding(self, text: str, at: int, white: str) -> int:
        if at >= len(text) or text[at] > " ":
            return at
        at = _skip(text, at, white)
        if self.folds and at < len(text) and text[at] in "\r\n":
            at = _skip(text, at + (2 if text[at : at + 2] == "\r\n" else 1), white)
        return at

    def separator(self, text: str, at: int, marks: str, white: str) -> int:
        """One of `marks` with its white space, or -1."""
        at = self.padding(text, at, white)
        return self.padding(text, at + 1, white) if at < len(text) and text[at] in marks else -1

    def equals(self, text: str, at: int) -> int:
        """The equals sign with its white space, or -1."""
        at = self.padding(text, at, self.before_equals)
        if at < len(text) and text[at] == "=":
            return self.padding(text, at + 1, self.after_equals)
        return -1

    def is_end(self, text: str, at: int, end: int) -> bool:
        if _skip(text, at, self.at_end) == end:
            return True
        return bool(self.trailing) and (
            self.separator(text, at, self.trailing, self.around_separator) == end
        )

    def type(self, text: str, start: int) -> int:
        """attributeType = descr / numericoid"""
        at = stop = start
        while at < len(text):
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
        if stop == start or (stop < len(text) and text[stop] == "."):
            found = self.match_oid(text, start)
            if found is not None:
                return found.end()
        return stop

    def plain_end(self, text: str, at: int) -> int:
        """A value without quotes."""
        stops, highest, size = self.stops, self.highest_stop, len(text)
        if self.find_separator is not None:  # which found none
            return size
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


@lru_cache(64)
def scanner_for(dialect_name: str, registry: Registry) -> Scanner:
    return Scanner(find_dialect(dialect_name), registry)
