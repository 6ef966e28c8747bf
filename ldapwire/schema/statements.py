"""Cuts an OpenLDAP `.schema` file or a subschema entry in LDIF into its definitions."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import Literal, NamedTuple, TypeAlias

from ldapwire._ldif import Field, read_fields, starts_field
from ldapwire._lines import Batch
from ldapwire._text import shorten
from ldapwire.errors import ParseError

# `attributetype (`, `attributeTypes: (` or `olcAttributeTypes: {0}(`. OpenLDAP 2.5 ships a
# dsee.schema that has `attributeype`.
_DIRECTIVE = re.compile(
    r"(?i)(?:olc)?(attribute(?:t?ype)?|objectidentifier|objectclass|ditcontentrule|ldapsyntax"
    r"|matchingrule(?:use)?|nameform|ditstructurerule|extendedattributeinfo|extendedclassinfo)"
    r"(?:e?s)?(?:(?P<colon> *:)|\s|(?=\())"
).match
_DEFINITION = re.compile(r"(?:\{[0-9]+\})?\(\s*+\S++\s++NAME\b").search
# Servers leave apostrophes in DESC unescaped, so a quote closes only before a space or `)`.
_TOKEN = re.compile(r"'(?:[^']++|'(?![\s)]|\Z))*+'|[()]|[^\s()']+|'")
_FLAGS = "OBSOLETE SINGLE-VALUE COLLECTIVE NO-USER-MODIFICATION ABSTRACT STRUCTURAL AUXILIARY"
_TERMS = "NAME DESC SUP EQUALITY ORDERING SUBSTR SYNTAX USAGE MUST MAY AUX NOT"
_MAX_OID_LENGTH = 4096
_is_schema_entry = re.compile(r"(?im)^\W?dn *: *cn *= *(?:sub)?schema\s*$").search

Kind: TypeAlias = Literal["type", "class", "content rule"]


class Place(NamedTuple):
    source: str  # a file's name, or empty
    line: int
    position: int

    def error(self, reason: str) -> ParseError:
        located = f"in the definition on line {self.line}: {reason}"
        error = in_source(self.source, located, self.position)
        error.line = self.line
        return error


def in_source(source: str, reason: str, position: int = 0) -> ParseError:
    return ParseError(f"{source}: {reason}" if source else reason, position)


class Definition(NamedTuple):
    kind: Kind
    oid: str
    terms: dict[str, list[str]]  # a flag has no values
    place: Place
    syntax_length: int | None
    is_slapd_config: bool  # from a `.schema` file or cn=config, and not from a subschema entry
    # To OpenLDAP, a type without rules has none. Active Directory and 389-ds go by its SYNTAX.
    implies_rules: bool
    is_active_directory: bool = False

    def one(self, keyword: str) -> str | None:
        values = self.terms.get(keyword)
        return values[0] if values else None

    def all(self, keyword: str) -> tuple[str, ...]:
        return tuple(self.terms.get(keyword, ()))

    def expanded(self, macros: dict[str, str]) -> "Definition":
        syntax = {"SYNTAX": [_expand(oid, macros) for oid in self.all("SYNTAX")]}
        terms = self.terms | syntax if "SYNTAX" in self.terms else self.terms
        return self._replace(oid=_expand(self.oid, macros), terms=terms)


class _Directive(NamedTuple):
    keyword: str  # in lower case
    body: str
    place: Place
    is_slapd_config: bool


def definitions(text: str, source: str, macros: dict[str, str]) -> list[Definition]:
    """`macros` gains the objectIdentifier lines."""
    found, has_directive = [], False
    try:
        for directive in _directives(text, source):
            has_directive = True
            if kind := _kind_of(directive.keyword):
                found.append(_definition(kind, directive).expanded(macros))
            elif directive.keyword == "objectidentifier":
                if len(words := directive.body.split()) != 2:
                    raise directive.place.error("expected a name and an OID")
                macros[words[0].lower()] = _expand(words[1], macros)
    except ParseError:
        if has_directive or _DEFINITION(text):
            raise
    if not (has_directive or is_blank(text) or _is_schema_entry(text)):
        is_path = re.fullmatch(r".{1,999}\.(?:schema|ldif)|/\S{1,999}", text)
        raise no_definitions(source, " (to read a file, give a pathlib.Path)" if is_path else "")
    if any("EQUALITY" in each.terms for each in found):
        return found
    is_active_directory = any(map(_is_microsofts, found))  # which names no rules at all
    return [
        each._replace(implies_rules=True, is_active_directory=is_active_directory) for each in found
    ]


def _is_microsofts(definition: Definition) -> bool:
    """Other servers borrow its types, but not in a subschema entry that has no X-ORIGIN."""
    oids = definition.oid, *definition.all("SYNTAX")
    is_borrowed = definition.is_slapd_config or "X-ORIGIN" in definition.terms
    return not is_borrowed and any(oid.startswith("1.2.840.113556.1.") for oid in oids)


def is_blank(text: str) -> bool:
    return all(lines[0].startswith("#") for lines, _ in _statements(text, ""))


def no_definitions(source: str, fix: str = "") -> ParseError:
    expected = "a .schema file or subschema LDIF"
    return in_source(source, f"found no definitions; expected {expected}{fix}")


def _kind_of(keyword: str) -> Kind | None:
    if keyword.startswith("attribute"):
        return "type"
    if keyword == "objectclass":
        return "class"
    return "content rule" if keyword == "ditcontentrule" else None


def _statements(text: str, source: str) -> Iterator[tuple[list[str], Place]]:
    """Each line, with the indented lines that continue it."""
    lines: list[str] = []
    place, position = Place(source, 1, 0), 0
    in_schema, depth = False, 0  # a comment inside an open `.schema` definition does not end it
    for number, line in enumerate(re.split(r"(?<=\n)|(?<=\r)(?!\n)", text), 1):
        content = line.rstrip("\r\n\x1a").removeprefix("\ufeff")
        body, is_open = content.lstrip(), in_schema and depth > 0
        directive = _DIRECTIVE(body)
        starts_one = directive is not None and not directive["colon"] and not is_open
        is_ldif = bool(lines) and starts_field(lines[0])
        if not body and not (content and is_ldif):
            if not is_open and lines:
                yield lines, place
                lines = []
        elif is_open and body.startswith("#"):
            pass
        elif body != content and lines and (is_ldif or not (starts_one or body[0] == "#")):
            lines.append(content)
            depth += content.count("(") - content.count(")")
        else:
            if lines:
                yield lines, place
            lines, place = [body], Place(source, number, position)
            in_schema = directive is not None and not directive["colon"]
            depth = body.count("(") - body.count(")")
        position += len(line)
    if lines:
        yield lines, place


def _directives(text: str, source: str) -> Iterator[_Directive]:
    for lines, place in _statements(text, source):
        if lines[0].startswith("#"):
            continue
        field = _ldif_field(lines)
        statement = f"{field.name}:{field.text.decode()}" if field else " ".join(lines)
        found = _DIRECTIVE(statement)
        if found is None:
            if field and not _DEFINITION(statement):
                continue  # another attribute of the entry
            word = shorten(re.split(r"[\s:(]", statement, maxsplit=1)[0] or statement[0])
            raise place.error(f"found {word}; expected attributetype, objectclass or a comment")
        body = (_value(field, place) if field else statement[found.end() :]).strip()
        if not (field and field.keyword == "objectclass" and "(" not in body):
            is_config = field is None or field.keyword.startswith("olc")
            yield _Directive(found[1].lower(), re.sub(r"\A\{[0-9]+\}", "", body), place, is_config)


def _ldif_field(lines: list[str]) -> Field | None:
    """None for a statement of a `.schema` file. Schemas are also folded with tabs."""
    first, *rest = lines
    folded = [first.encode(), *[f" {line[1:]}".encode() for line in rest]]
    field = next(read_fields([Batch(1, folded)], sum(map(len, folded))))
    return field if field.name else None


def _value(field: Field, place: Place) -> str:
    try:
        return field.octets().decode()
    except (ParseError, UnicodeDecodeError):
        expected = "base64 of UTF-8 after '::'" if field.is_base64 else "a definition, not ':<'"
        raise place.error(f"expected {expected}") from None


def _expand(oid: str, macros: dict[str, str]) -> str:
    """OpenLDAP's `name` or `name:suffix`, where an objectIdentifier gave the name."""
    name, _, suffix = oid.partition(":")
    prefix = macros.get(name.lower())
    if prefix is None or len(prefix) > _MAX_OID_LENGTH:
        return oid
    return f"{prefix}.{suffix}" if suffix else prefix


def _definition(kind: Kind, directive: _Directive) -> Definition:
    _, body, place, is_config = directive
    tokens = _TOKEN.findall(body)
    if len(tokens) < 3 or tokens[0] != "(" or tokens[-1] != ")" or "'" in tokens:
        raise place.error("expected '( OID ... )', with every quote and parenthesis closed")
    terms = _terms(iter(tokens[2:-1]), place)
    length = None
    if terms.get("SYNTAX"):
        syntax, _, bound = terms["SYNTAX"][0].partition("{")
        terms["SYNTAX"] = [syntax]
        length = int(bound[:-1]) if re.fullmatch(r"[0-9]{1,18}\}", bound) else None
    quotes_syntax = any(a.upper() == "SYNTAX" and b[0] == "'" for a, b in pairwise(tokens))
    implies_rules = quotes_syntax or "X-ORIGIN" in terms
    return Definition(kind, _unquoted(tokens[1]), terms, place, length, is_config, implies_rules)


def _terms(tokens: Iterator[str], place: Place) -> dict[str, list[str]]:
    terms: dict[str, list[str]] = {}
    for token in tokens:
        keyword = token.upper()
        if keyword in _FLAGS.split():
            terms[keyword] = []
            continue
        if keyword not in _TERMS.split() and not keyword.startswith("X-"):
            raise place.error(f"found {shorten(token)}; expected a keyword such as NAME or SYNTAX")
        values = [next(tokens, ")")]
        if values == ["("]:
            values = []
            while (value := next(tokens, None)) != ")":
                if value is None:
                    raise place.error(f"expected ')' to close the list after {keyword}")
                values += [value] if value[0] == "'" else filter(None, value.split("$"))
        elif values == [")"]:
            raise place.error(f"expected a value after {keyword}")
        terms[keyword] = list(map(_unquoted, values))
    return terms


def _unquoted(token: str) -> str:
    """RFC 4512 4.1: a qdstring escapes its quotes and backslashes."""
    if token[0] != "'":
        return token
    return re.sub(r"\\(27|5[Cc])", lambda escape: chr(int(escape[1], 16)), token[1:-1])
