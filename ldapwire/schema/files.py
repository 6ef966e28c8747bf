"""Reads attribute types (RFC 4512 4.1.2) from OpenLDAP `.schema` files and subschema LDIF.

Definitions are gathered first and resolved afterwards, so a SUP may come later in the text, in
another text, or from the registry that is being extended.
"""

import base64
import re
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple, TypeAlias

from ldapwire._ber.strings import StringTypeName
from ldapwire._text import as_text, shorten
from ldapwire.errors import ParseError
from ldapwire.schema.attribute_types import AttributeType, is_descriptor, is_numericoid

_Lookup: TypeAlias = Callable[[str], AttributeType | None]

_SYNTAX_PREFIX = "1.3.6.1.4.1.1466.115.121.1."  # RFC 4517 3.3
_STRING_TYPES: dict[str, StringTypeName] = {
    _SYNTAX_PREFIX + "11": "PrintableString",  # Country String
    _SYNTAX_PREFIX + "15": "DirectoryString",
    _SYNTAX_PREFIX + "26": "IA5String",
    _SYNTAX_PREFIX + "36": "NumericString",
    _SYNTAX_PREFIX + "44": "PrintableString",
    _SYNTAX_PREFIX + "50": "PrintableString",  # Telephone Number
    "1.2.840.113556.1.4.905": "DirectoryString",  # Active Directory's case-insensitive string
}
_FLAGS = {"OBSOLETE", "SINGLE-VALUE", "COLLECTIVE", "NO-USER-MODIFICATION"}
_TERMS = {"NAME", "DESC", "SUP", "EQUALITY", "ORDERING", "SUBSTR", "SYNTAX", "USAGE"}
_MAX_OID_LENGTH = 4096

# `attributetype (`, `attributeTypes: (` or `olcAttributeTypes: {0}(`
_DIRECTIVE = r"(?i)(?:olc)?(attributetype|objectidentifier|objectclass)(?:e?s)?(?:(::?)|\s|(?=\())"
# Servers leave apostrophes in DESC unescaped, so a quote closes only before a space or `)`.
_TOKEN = r"'(?:[^']++|'(?![\s)]|\Z))*'|[()]|[^\s()']+|'"


class _Definition(NamedTuple):
    oid: str
    terms: dict[str, list[str]]
    place: "_Place"

    def one(self, keyword: str) -> str | None:
        values = self.terms.get(keyword)
        return values[0] if values else None


class _Place(NamedTuple):
    line: int
    position: int

    def error(self, reason: str) -> ParseError:
        return ParseError(f"in the definition on line {self.line}: {reason}", self.position)


def read_attribute_types(schemas: Iterable[str | bytes], base: _Lookup) -> list[AttributeType]:
    macros: dict[str, str] = {}
    definitions = []
    for schema in schemas:
        directives = list(_directives(as_text(schema)))
        if not directives:
            raise ParseError("found no definitions; expected a .schema file or subschema LDIF", 0)
        for kind, body, place in directives:
            if kind == "attributetype":
                definitions.append(_definition(body, place, macros))
            elif kind == "objectidentifier":
                words = body.split()
                if len(words) != 2:
                    raise place.error("expected a name and an OID")
                macros[words[0].lower()] = _expand(words[1], macros)
    return _Resolver(definitions, base).all()


def _statements(text: str) -> Iterator[tuple[list[str], _Place]]:
    """Each line that is no comment, with the indented lines that continue it."""
    lines: list[str] = []
    place, position = _Place(1, 0), 0
    in_schema, depth = False, 0  # a comment inside an open `.schema` definition does not end it
    for number, line in enumerate(re.split(r"(?<=\n)|(?<=\r)(?!\n)", text), 1):
        content = line.rstrip("\r\n").removeprefix("\ufeff")
        if content[:1] in (" ", "\t"):
            lines.append(content)
            depth += content.count("(") - content.count(")")
        elif content and not (content.startswith("#") and in_schema and depth > 0):
            yield lines, place
            lines, place = [content], _Place(number, position)
            directive = re.match(_DIRECTIVE, content)
            in_schema = directive is not None and not directive[2]
            depth = content.count("(") - content.count(")")
        position += len(line)
    yield lines, place


def _directives(text: str) -> Iterator[tuple[str, str, _Place]]:
    for lines, place in _statements(text):
        if not lines:
            continue
        # LDIF folds anywhere, and drops one space (RFC 2849).
        unfolded = lines[0] + "".join(line[1:] for line in lines[1:])
        found = re.match(_DIRECTIVE, unfolded)
        if not (found and found[2]):
            unfolded = " ".join(lines).lstrip()
            found = re.match(_DIRECTIVE, unfolded)
        if found is None:
            continue
        body = unfolded[found.end() :].strip()
        if found[2] == "::":
            try:
                body = base64.b64decode(body, validate=True).decode()
            except ValueError:
                raise place.error("expected base64 of UTF-8 after '::'") from None
        yield found[1].lower(), re.sub(r"\A\{[0-9]+\}", "", body), place


def _expand(oid: str, macros: dict[str, str]) -> str:
    """OpenLDAP's `name` or `name:suffix`, where an objectIdentifier gave the name."""
    name, _, suffix = oid.partition(":")
    prefix = macros.get(name.lower())
    if prefix is None or len(prefix) > _MAX_OID_LENGTH:
        return oid
    return f"{prefix}.{suffix}" if suffix else prefix


def _definition(body: str, place: _Place, macros: dict[str, str]) -> _Definition:
    tokens = re.findall(_TOKEN, body)
    if len(tokens) < 3 or tokens[0] != "(" or tokens[-1] != ")" or "'" in tokens:
        raise place.error("expected '( OID ... )', with every quote and parenthesis closed")
    terms: dict[str, list[str]] = {}
    rest = iter(tokens[2:-1])
    for token in rest:
        keyword = token.upper()
        if keyword in _FLAGS:
            continue
        if keyword not in _TERMS and not keyword.startswith("X-"):
            raise place.error(f"found {shorten(token)}; expected a keyword such as NAME or SYNTAX")
        values = [next(rest, ")")]
        if values == ["("]:
            values = []
            while (value := next(rest, None)) != ")":
                if value is None:
                    raise place.error(f"expected ')' to close the list after {keyword}")
                values.append(value)
        elif values == [")"]:
            raise place.error(f"expected a value after {keyword}")
        terms[keyword] = [value.strip("'") for value in values]
    if terms.get("SYNTAX"):
        terms["SYNTAX"] = [_expand(terms["SYNTAX"][0].partition("{")[0], macros)]
    return _Definition(_expand(tokens[1].strip("'"), macros), terms, place)


class _Resolver:
    def __init__(self, definitions: list[_Definition], base: _Lookup) -> None:
        self.definitions = definitions
        self.base = base
        self.by_key = {
            key.lower(): definition
            for definition in definitions
            for key in (definition.oid, *definition.terms.get("NAME", ()))
        }
        self.resolved: dict[int, AttributeType] = {}

    def all(self) -> list[AttributeType]:
        return [self.resolve(definition) for definition in self.definitions]

    def resolve(self, definition: _Definition) -> AttributeType:
        chain: dict[int, _Definition] = {}  # from the definition up through its superiors
        link: _Definition | None = definition
        while link and id(link) not in self.resolved:
            if id(link) in chain:
                raise link.place.error("the type is its own superior")
            chain[id(link)] = link
            link = self.by_key.get((link.one("SUP") or "").lower())
        for key, link in reversed(chain.items()):
            self.resolved[key] = self.build(link, self.superior(link))
        return self.resolved[id(definition)]

    def superior(self, definition: _Definition) -> AttributeType | None:
        name = definition.one("SUP")
        if name is None:
            return None
        own = self.by_key.get(name.lower())
        superior = self.resolved[id(own)] if own else self.base(name)
        if superior is None:
            reason = f"SUP {shorten(name)} is unknown: load the schema that defines it as well"
            raise definition.place.error(reason)
        return superior

    def build(self, definition: _Definition, superior: AttributeType | None) -> AttributeType:
        if not is_numericoid(definition.oid):
            raise definition.place.error(
                f"found {shorten(definition.oid)}; expected a dotted OID, or a name that an"
                " objectIdentifier line defines"
            )
        # A known type keeps its spelling, and what the definition leaves unsaid: Active
        # Directory's subschema names no matching rules.
        known = self.base(definition.oid)
        names = {name.lower(): name for name in (known.names if known else ())}
        for name in definition.terms.get("NAME", ()):
            if not is_descriptor(name):
                raise definition.place.error(f"{shorten(name)} is no name (RFC 4512 1.4)")
            names.setdefault(name.lower(), name)
        inherited = superior or known or AttributeType(definition.oid, (), None, None, None, None)
        syntax = definition.one("SYNTAX")
        string_type = _STRING_TYPES.get(syntax) if syntax else inherited.string_type
        return AttributeType(
            definition.oid,
            names.values(),
            known.string_type if known and known.string_type else string_type,
            definition.one("EQUALITY") or inherited.equality,
            definition.one("ORDERING") or inherited.ordering,
            definition.one("SUBSTR") or inherited.substring,
            superior.oid if superior else known.superior if known else None,
        )
