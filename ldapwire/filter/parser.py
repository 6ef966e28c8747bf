"""Filter text to a plain tree (RFC 4515 3), by recursive descent.

Each method reads one rule at `self.at`, and moves that past it.
"""

import re

from ldapwire._text import NUMERICOID, any_run_of, as_text, unexpected
from ldapwire.errors import LDAPWireError, ParseError
from ldapwire.filter import grammar
from ldapwire.filter.tree import SYMBOLS, Tree
from ldapwire.limits import Limits, too_deep, too_many

_COMPARISONS = {symbol: choice for choice, symbol in SYMBOLS.items()}
_match_numericoid = re.compile(NUMERICOID).match
_match_options = re.compile(any_run_of(";[A-Za-z0-9-]++")).match  # RFC 4512 2.5
_match_lenient_options = re.compile(grammar.LENIENT_OPTIONS).match
_match_escaped_name = re.compile(grammar.ESCAPED_NAME).match
_match_logged_constant = re.compile(r"\?=(true|false)(?=\))").match
_match_logged_rule = re.compile(r" *+([&|]) *+(-?[0-9]++) *+").match
_LOGGED_RULES = {"&": "1.2.840.113556.1.4.803", "|": "1.2.840.113556.1.4.804"}


def parse(given: str | bytes, dialect: str, limits: Limits) -> Tree:
    text = as_text(given, limits.filter_bytes, "filter", True)
    if dialect != "lenient" and dialect != "rfc4515":
        raise LDAPWireError(f"found the filter dialect {dialect!r}; expected lenient or rfc4515")
    parser = _Parser.__new__(_Parser)
    return parser.whole(text, dialect == "lenient", limits)


class _Parser:
    def whole(self, given: str, lenient: bool, limits: Limits) -> Tree:
        self.given = given
        self.text = given + "\0"  # which ends every rule
        self.lenient = lenient
        self.at = 0
        self.parts_left = limits.parts
        c = self.after_white(0)
        if lenient and self.at < len(given) and c not in "(&|!":
            tree = self.item()
            if self.at < len(given):
                raise self.bad_value("the end of the value")
            return tree
        tree = self.filter(limits.nesting)
        c = self.after_white(self.at)
        if self.at < len(given):
            fix = "join filters with (&...) or (|...)" if c == "(" else ""
            raise unexpected(given, self.at, "the end of the filter", fix)
        return tree

    def after_white(self, at: int) -> str:
        """Move to `at`, and past the white space that `lenient` allows. Gives what stands there."""
        while self.lenient and self.text[at] in " \t\r\n":
            at += 1
        self.at = at
        return self.text[at]

    def count_part(self) -> None:
        """Of `Limits.parts`: each filter inside another, and each asterisk."""
        self.parts_left -= 1
        if self.parts_left < 0:
            raise too_many(f"position {self.at}")

    def filter(self, room: int) -> Tree:
        """filter = LPAREN ( and / or / not / item ) RPAREN"""
        opening = self.at
        if self.text[opening] != "(":
            raise unexpected(self.given, opening, "'(' to start a filter")
        operator = self.after_white(opening + 1)
        if self.lenient and operator == "(":
            return self.doubled(opening, room)
        if operator not in "&|!":
            tree = self.item()
            if self.text[self.at] != ")":
                raise self.bad_value(f"')' to close the '(' at position {opening}")
            self.at += 1
            return tree
        if room == 0:
            raise too_deep("filter operators", f"position {self.at}")
        c, fix = self.after_white(self.at + 1), ""
        if operator != "!":
            children = []
            while c == "(":
                self.count_part()
                children.append(self.filter(room - 1))
                c = self.after_white(self.at)
            tree = "and" if operator == "&" else "or", tuple(children)
        elif self.lenient and c != "(":
            self.count_part()
            tree = "not", self.item()
        else:
            self.count_part()
            tree = "not", self.filter(room - 1)
            fix = "NOT takes one filter" if self.after_white(self.at) == "(" else ""
        if self.text[self.at] != ")":
            expected = f"')' to close the '(' at position {opening}"
            raise unexpected(self.given, self.at, expected, fix)
        self.at += 1
        return tree

    def doubled(self, opening: int, room: int) -> Tree:
        """A filter in a second pair of parentheses, which JNDI takes."""
        if room == 0:
            raise too_deep("filter operators", f"position {self.at}")
        tree = self.filter(room - 1)
        c = self.after_white(self.at)
        if c != ")":
            fix = "join filters with (&...) or (|...)" if c == "(" else ""
            raise unexpected(
                self.given, self.at, f"')' to close the '(' at position {opening}", fix
            )
        self.at += 1
        return tree

    def logged(self, attribute: str) -> Tree | None:
        """Active Directory's log has `(a&2)` and `(a|12)` for its bitwise rules."""
        found = _match_logged_rule(self.text, self.at)
        if found is None:
            return None
        self.at = found.end()
        return "extensibleMatch", (_LOGGED_RULES[found[1]], attribute, found[2].encode(), False)

    def item(self) -> Tree:
        """item = simple / present / substring / extensible"""
        if self.lenient and self.text[self.at] == "?":  # slapd's mark for what it could not use
            if constant := _match_logged_constant(self.text, self.at):
                self.at = constant.end()
                return "and" if constant[1] == "true" else "or", ()
            self.at += 1
        if self.text[self.at] == ":":
            return self.extensible(None)
        attribute = self.name(True, "an attribute description, or '&', '|' or '!'")
        c = self.text[self.at]
        if c == "=":
            self.at += 1
            return self.after_equals(attribute)
        if c == ":":
            return self.extensible(attribute)
        if self.lenient and c in "&| <" and (logged := self.logged(attribute)) is not None:
            return logged
        choice = _COMPARISONS.get(self.text[self.at : self.at + 2])
        if choice is None:
            fix = {"!": "write (!(a=b))", ">": "write (!(a<=b))", "<": "write (!(a>=b))"}
            expected = "'=', '>=', '<=', '~=' or ':='"
            raise unexpected(self.given, self.at, expected, fix.get(c, ""))
        self.at += 2
        return choice, (attribute, self.value())

    def name(self, with_options: bool, expected: str) -> str:
        """attributedescription = oid options, or an oid alone. `lenient` takes escapes in it."""
        text, start = self.text, self.at
        at = self.oid_end(start)
        if with_options and at > start and text[at] == ";":
            options = (_match_lenient_options if self.lenient else _match_options)(self.given, at)
            at = options.end() if options else at
        if self.lenient and text[at] not in "=:<>~":
            escaped = _match_escaped_name(text, start)
            if escaped is not None:
                self.at = escaped.end()
                return _unescaped(text, start, self.at).decode("utf-8", "surrogateescape")
        if at == start:
            raise unexpected(self.given, start, expected)
        self.at = at
        return text[start:at]

    def oid_end(self, at: int) -> int:
        """oid = descr / numericoid"""
        text = self.text
        c = text[at]
        if "0" <= c <= "9":
            found = _match_numericoid(text, at)
            return found.end() if found else at
        if c == "-":
            return at
        while (
            "a" <= c <= "z"
            or "A" <= c <= "Z"
            or "0" <= c <= "9"
            or c == "-"
            or (c == "_" and self.lenient)
        ):
            at += 1
            c = text[at]
        return at

    def after_equals(self, attribute: str) -> Tree:
        """A value, or [initial] ASTERISK *( assertionvalue ASTERISK ) [final]"""
        value = self.value()
        if self.text[self.at] != "*":
            return "equalityMatch", (attribute, value)
        parts = [("initial", value)] if value else []
        while self.text[self.at] == "*":
            self.count_part()
            self.at += 1
            value = self.value()
            if self.text[self.at] == "*":
                parts.append(("any", value))
            elif value:
                parts.append(("final", value))
        return ("substrings", (attribute, tuple(parts))) if parts else ("present", attribute)

    def extensible(self, attribute: str | None) -> Tree:
        """[attr] [":dn"] [COLON oid] COLON EQUALS assertionvalue, with an attr or an oid"""
        text, at = self.text, self.at
        dn = text[at + 1] in "dD" and text[at + 2] in "nN" and text[at + 3] == ":"
        # Without an attribute the rule is required, so in `:dn:=` it is the rule that is "dn".
        dn = dn and (attribute is not None or text[at + 4] != "=")
        if dn:
            self.at += 3
        rule = None
        if attribute is None or text[self.at + 1] != "=":
            self.at += 1
            rule = self.name(False, "a matching rule's name or OID")
            if text[self.at] != ":" or text[self.at + 1] != "=":
                raise unexpected(self.given, self.at, "':=' after the matching rule")
        self.at += 2
        return "extensibleMatch", (rule, attribute, self.value(), dn)

    def value(self) -> bytes:
        """valueencoding = 0*( normal / ESC HEX HEX ), and in `lenient` RFC 1960's escapes"""
        text, start = self.text, self.at
        at, has_escapes = start, False
        while True:
            while text[at] not in "\0()*\\":
                at += 1
            if text[at] != "\\":
                break
            if _digit(text[at + 1]) >= 0 and _digit(text[at + 2]) >= 0:
                at += 3
            elif self.lenient and text[at + 1] in "*()\\":
                at += 2
            else:
                break
            has_escapes = True
        self.at = at
        if has_escapes:
            return _unescaped(text, start, at)
        return text[start:at].encode("utf-8", "surrogateescape")

    def bad_value(self, expected: str) -> ParseError:
        if self.at == len(self.given):
            return unexpected(self.given, self.at, expected)
        fix = f"inside a value, write \\{ord(self.text[self.at]):02x}"
        if self.text[self.at] == "\\":
            expected = "two hex digits after it"
        return unexpected(self.given, self.at, expected, fix)


def _digit(c: str) -> int:
    """The value of a hex digit, or -1."""
    code = ord(c)
    if "0" <= c <= "9":
        return code - 0x30
    return (code & 7) + 9 if c in "abcdefABCDEF" else -1


def _unescaped(text: str, start: int, stop: int) -> bytes:
    """The octets of text whose escapes are known to be well formed."""
    octets, at = bytearray(), start
    while at < stop:
        if text[at] != "\\":
            at += 1
            continue
        if start < at:
            octets.extend(text[start:at].encode("utf-8", "surrogateescape"))
        high = _digit(text[at + 1])
        if high < 0:
            start, at = at + 1, at + 2
        else:
            octets.append(high * 16 + _digit(text[at + 2]))
            start = at = at + 3
    octets.extend(text[start:stop].encode("utf-8", "surrogateescape"))
    return bytes(octets)
