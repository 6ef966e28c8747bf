"""Filter text to values (RFC 4515 3), by recursive descent.

Each method reads one rule at a position and returns what it read and the next position.
"""

import re
from functools import cache

from ldapwire._text import HEXPAIR, any_run_of, as_text, unexpected
from ldapwire.errors import LDAPWireError, ParseError
from ldapwire.filter import grammar
from ldapwire.filter.values import (
    And,
    ApproxMatch,
    Comparison,
    EqualityMatch,
    ExtensibleMatch,
    Filter,
    GreaterOrEqual,
    LessOrEqual,
    Not,
    Or,
    Present,
    Substrings,
)
from ldapwire.limits import Limits, too_deep

COMPARISONS: dict[str, type[Comparison]] = {
    kind._symbol: kind for kind in (EqualityMatch, GreaterOrEqual, LessOrEqual, ApproxMatch)
}

_ESCAPE = rf"\\{HEXPAIR}"
_OLD_ESCAPE = r"\\[*()\\]"  # RFC 1960
_UNESCAPE = rf"((?:{_ESCAPE}|(?!))++)|\\(.)".encode()


def parse(text: str | bytes, dialect: str, limits: Limits) -> Filter:
    text = as_text(text, limits.filter_bytes, "filter", raw_bytes=True)
    return parser_for(dialect).whole(text, limits.nesting)


@cache
def parser_for(dialect: str) -> "_Parser":
    if dialect not in ("lenient", "rfc4515"):
        raise LDAPWireError(f"found the filter dialect {dialect!r}; expected lenient or rfc4515")
    return _Parser(dialect == "lenient")


def unescape(raw: str) -> bytes:
    """The octets of a value whose escapes are known to be well formed."""
    octets = raw.encode("utf-8", "surrogateescape")
    return re.sub(_UNESCAPE, _unescaped, octets) if "\\" in raw else octets


def _unescaped(escape: re.Match[bytes]) -> bytes:
    return escape[2] or bytes.fromhex(escape[1].replace(b"\\", b"").decode())


def _name(raw: str) -> str:
    return unescape(raw).decode("utf-8", "surrogateescape") if "\\" in raw else raw


class _Parser:
    def __init__(self, lenient: bool) -> None:
        self.lenient = lenient
        attribute, rule, escapes = grammar.ATTRIBUTE, grammar.OID, [_ESCAPE]
        if lenient:
            attribute = f"{grammar.ESCAPED_NAME}|{grammar.LENIENT_ATTRIBUTE}"
            rule = f"{grammar.ESCAPED_NAME}|{grammar.LENIENT_OID}"
            escapes.append(_OLD_ESCAPE)
        self.attribute = re.compile(attribute)
        self.rule = re.compile(rule)
        self.value = re.compile(any_run_of(r"[^\x00()*\\]++", *escapes))
        self.white = re.compile(r"[ \t\r\n]*+" if lenient else "")

    def skip(self, text: str, position: int) -> int:
        white = self.white.match(text, position)
        return white.end() if white else position

    def whole(self, text: str, nesting: int) -> Filter:
        position = self.skip(text, 0)
        if self.lenient and position < len(text) and text[position] not in "(&|!":
            parsed, position = self.item(text, position)
            if position < len(text):
                raise self.bad_value(text, position, "the end of the value")
            return parsed
        parsed, position = self.filter(text, position, nesting)
        position = self.skip(text, position)
        if position < len(text):
            fix = "join filters with (&...) or (|...)" if text[position] == "(" else ""
            raise unexpected(text, position, "the end of the filter", fix)
        return parsed

    def filter(self, text: str, opening: int, room: int) -> tuple[Filter, int]:
        """filter = LPAREN ( and / or / not / item ) RPAREN"""
        if not text.startswith("(", opening):
            raise unexpected(text, opening, "'(' to start a filter")
        position = self.skip(text, opening + 1)
        operator = text[position : position + 1]
        parsed: Filter
        if operator not in ("&", "|", "!"):
            parsed, position = self.item(text, position)
            if not text.startswith(")", position):
                raise self.bad_value(text, position, f"')' to close the '(' at position {opening}")
            return parsed, position + 1
        if room == 0:
            raise too_deep("filter operators", f"position {position}")
        position = self.skip(text, position + 1)
        fix = ""
        if operator != "!":
            children = []
            while text.startswith("(", position):
                child, position = self.filter(text, position, room - 1)
                children.append(child)
                position = self.skip(text, position)
            parsed = (And if operator == "&" else Or)._make(tuple(children))
        elif self.lenient and not text.startswith("(", position):
            child, position = self.item(text, position)
            parsed = Not._make(child)
        else:
            child, position = self.filter(text, position, room - 1)
            parsed, position = Not._make(child), self.skip(text, position)
            fix = "NOT takes one filter" if text.startswith("(", position) else ""
        if not text.startswith(")", position):
            raise unexpected(text, position, f"')' to close the '(' at position {opening}", fix)
        return parsed, position + 1

    def item(self, text: str, position: int) -> tuple[Filter, int]:
        """item = simple / present / substring / extensible"""
        if text.startswith(":", position):
            return self.extensible(text, position, None)
        found = self.attribute.match(text, position)
        if found is None:
            raise unexpected(text, position, "an attribute description, or '&', '|' or '!'")
        attribute, position = _name(found[0]), found.end()
        if text.startswith("=", position):
            return self.after_equals(text, position + 1, attribute)
        if text.startswith(":", position):
            return self.extensible(text, position, attribute)
        kind = COMPARISONS.get(text[position : position + 2])
        if kind is None:
            fix = {"!": "write (!(a=b))", ">": "write (!(a<=b))", "<": "write (!(a>=b))"}
            expected = "'=', '>=', '<=', '~=' or ':='"
            raise unexpected(text, position, expected, fix.get(text[position : position + 1], ""))
        value, position = self.assertion_value(text, position + 2)
        return kind._make(attribute, value), position

    def after_equals(self, text: str, position: int, attribute: str) -> tuple[Filter, int]:
        """A value, or [initial] ASTERISK *( assertionvalue ASTERISK ) [final]"""
        value, position = self.assertion_value(text, position)
        parts = [value]
        while text.startswith("*", position):
            value, position = self.assertion_value(text, position + 1)
            parts.append(value)
        if len(parts) == 1:
            return EqualityMatch._make(attribute, value), position
        if parts == [b"", b""]:
            return Present._make(attribute), position
        middle = tuple(parts[1:-1])
        return Substrings._make(attribute, parts[0] or None, middle, value or None), position

    def extensible(self, text: str, position: int, attribute: str | None) -> tuple[Filter, int]:
        """[attr] [":dn"] [COLON oid] COLON EQUALS assertionvalue, with an attr or an oid"""
        dn = text[position : position + 4].lower() == ":dn:"
        # Without an attribute the rule is required, so in `:dn:=` it is the rule that is "dn".
        if dn := dn and (attribute is not None or not text.startswith("=", position + 4)):
            position += 3
        rule = None
        if attribute is None or not text.startswith(":=", position):
            found = self.rule.match(text, position + 1)
            if found is None:
                raise unexpected(text, position + 1, "a matching rule's name or OID")
            rule, position = _name(found[0]), found.end()
            if not text.startswith(":=", position):
                raise unexpected(text, position, "':=' after the matching rule")
        value, position = self.assertion_value(text, position + 2)
        return ExtensibleMatch._make(attribute, value, rule, dn), position

    def assertion_value(self, text: str, position: int) -> tuple[bytes, int]:
        """valueencoding = 0*( normal / ESC HEX HEX )"""
        found = self.value.match(text, position)
        assert found  # a value may be empty
        return unescape(found[0]), found.end()

    def bad_value(self, text: str, position: int, expected: str) -> ParseError:
        if position == len(text):
            return unexpected(text, position, expected)
        fix = f"inside a value, write \\{ord(text[position]):02x}"
        if text[position] == "\\":
            expected = "two hex digits after it"
        return unexpected(text, position, expected, fix)
