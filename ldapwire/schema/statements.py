"""Cuts an OpenLDAP `.schema` file or a subschema entry in LDIF into its definitions."""

import re
from collections.abc import Iterator
from typing import NamedTuple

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
_TERMS = "NAME DESC SUP EQUALITY ORDERING SUBSTR SYNTAX USAGE MUST MAY"
_MAX_OID_LENGTH = 4096


class Place(NamedTuple):
    text_index: int
    line: int
    position: int

    def error(self, reason: str) -> ParseError:
        error = ParseError(f"in the definition on line {self.line}: {reason}", self.position)
        error.line, error._text_index = self.line, self.text_index
        return error


class Definition(NamedTuple):
    is_class: bool
    oid: str
    terms: dict[str, list[str]]  # a flag has no values
    place: Place
    # To OpenLDAP, a type without rules has none. Active Directory and 389-ds go by its SYNTAX.
    implies_rules: bool

    def one(self, keyword: str) -> str | None:
        values = self.terms.get(keyword)
        return values[0] if values else None


def definitions(text: str, text_index: int, macros: dict[str, str]) -> list[Definition]:
    """Those of attribute types and object classes. `macros` gains the objectIdentifier lines."""
    found, has_directive = [], False
    try:
        for kind, body, place in _directives(text, text_index):
            has_directive = True
            if kind.startswith(("attribute", "objectclass")):
                found.append(_definition(kind == "objectclass", body, place, macros))
            elif kind == "objectidentifier":
                if len(words := body.split()) != 2:
                    raise place.error("expected a name and an OID")
                macros[words[0].lower()] = _expand(words[1], macros)
    except ParseError:
        if has_directive or _DEFINITION(text):
            raise
    if not has_directive:
        raise ParseError("found no definitions; expected a .schema file or subschema LDIF", 0)
    if not any("EQUALITY" in each.terms for each in found):
        return [each._replace(implies_rules=True) for each in found]
    return found


def _statements(text: str, text_index: int) -> Iterator[tuple[list[str], Place]]:
    """Each line, with the indented lines that continue it."""
    lines: list[str] = []
    place, position = Place(text_index, 1, 0), 0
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
            lines, place = [body], Place(text_index, number, position)
            in_schema = directive is not None and not directive["colon"]
            depth = body.count("(") - body.count(")")
        position += len(line)
    if lines:
        yield lines, place


def _directives(text: str, text_index: int) -> Iterator[tuple[str, str, Place]]:
    """Each one's keyword in lower case, and what follows that."""
    for lines, place in _statements(text, text_index):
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
            yield found[1].lower(), re.sub(r"\A\{[0-9]+\}", "", body), place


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


def _definition(is_class: bool, body: str, place: Place, macros: dict[str, str]) -> Definition:
    tokens = _TOKEN.findall(body)
    if len(tokens) < 3 or tokens[0] != "(" or tokens[-1] != ")" or "'" in tokens:
        raise place.error("expected '( OID ... )', with every quote and parenthesis closed")
    terms: dict[str, list[str]] = {}
    rest = iter(tokens[2:-1])
    for token in rest:
        keyword = token.upper()
        if keyword in _FLAGS.split():
            terms[keyword] = []
            continue
        if keyword not in _TERMS.split() and not keyword.startswith("X-"):
            raise place.error(f"found {shorten(token)}; expected a keyword such as NAME or SYNTAX")
        values = [next(rest, ")")]
        if values == ["("]:
            values = []
            while (value := next(rest, None)) != ")":
                if value is None:
                    raise place.error(f"expected ')' to close the list after {keyword}")
                values += [value] if value[0] == "'" else filter(None, value.split("$"))
        elif values == [")"]:
            raise place.error(f"expected a value after {keyword}")
        terms[keyword] = [value.strip("'") for value in values]
    if terms.get("SYNTAX"):
        syntax, _, _length = terms["SYNTAX"][0].partition("{")
        terms["SYNTAX"] = [_expand(syntax, macros)]
    implies_rules = "X-ORIGIN" in terms or re.search(r"SYNTAX\s+'", body) is not None
    return Definition(is_class, _expand(tokens[1].strip("'"), macros), terms, place, implies_rules)
