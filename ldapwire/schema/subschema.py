"""Writes the definitions of a subschema entry (RFC 4512 4.1, 4.2)."""

import re
from collections.abc import Iterable, Sequence

from ldapwire._text import shorten
from ldapwire.errors import EncodeError, ParseError
from ldapwire.limits import WIDEST_LIMITS
from ldapwire.schema.attribute_types import AttributeType
from ldapwire.schema.elements import Element
from ldapwire.schema.files import OVERRIDES, Lookup, Resolver, Schema, read_definitions
from ldapwire.schema.object_classes import ContentRule, ObjectClass
from ldapwire.schema.rule_names import RULES, syntax_of_rule
from ldapwire.schema.sources import schema_texts
from ldapwire.schema.syntaxes import OCTETS, SYNTAXES

_MAY_DIFFER = "syntax", "string_type", "equality", "ordering", "substring"


def write_subschema(schema: Schema, standard: Lookup) -> dict[str, list[str]]:
    """It has the syntaxes and the rules that its types name, as far as those are known."""
    named = (getattr(known, field) for known in schema.types for field in _MAY_DIFFER[2:])
    rules = sorted({RULES[name.lower()] for name in named if name and name.lower() in RULES})
    syntaxes = {*map(_syntax_of, schema.types), *(rule.syntax for rule in rules)}
    attributes = {
        "ldapSyntaxes": [
            f"( {oid} DESC '{syntax.description}' )"
            for oid, syntax in SYNTAXES.items()
            if oid in syntaxes
        ],
        "matchingRules": [
            f"( {oid} NAME '{name}' SYNTAX {syntax} )" for oid, name, syntax in rules
        ],
        "attributeTypes": _exact_types(schema.types, standard),
        "objectClasses": list(map(_object_class, schema.classes)),
        "dITContentRules": list(map(_content_rule, schema.content_rules)),
    }
    return {name: values for name, values in attributes.items() if values}


def _exact_types(types: list[AttributeType], standard: Lookup) -> list[str]:
    """They are read back, to find the fields that their definitions cannot state."""
    plain = {"attributeTypes": [_attribute_type(known, ()) for known in types]}
    try:
        found = read_definitions(schema_texts([plain] if types else [], WIDEST_LIMITS))
        read_back = Resolver(lambda name: None, standard).resolve_all(found)
    except ParseError as error:
        name = types[(error.line or 1) - 1].name
        raise EncodeError(f"no subschema can hold the type {name}: {error.reason}") from None
    written = []
    for known, again in zip(types, read_back, strict=True):
        differing = [name for name in _MAY_DIFFER if getattr(known, name) != getattr(again, name)]
        overrides = [f"{name}={getattr(known, name) or ''}" for name in differing]
        written.append(_attribute_type(known, overrides))
    return written


def _syntax_of(known: AttributeType) -> str:
    """RFC 4512 asks for one, so a type without gets the one that its equality rule takes."""
    return known.syntax or syntax_of_rule(known.equality) or OCTETS


def _attribute_type(known: AttributeType, overrides: Sequence[str]) -> str:
    bound = "" if known.syntax_length is None else f"{{{known.syntax_length}}}"
    terms = [
        known.superior and f"SUP {_oid(known.superior)}",
        known.equality and f"EQUALITY {_oid(known.equality)}",
        known.ordering and f"ORDERING {_oid(known.ordering)}",
        known.substring and f"SUBSTR {_oid(known.substring)}",
        f"SYNTAX {_oid(_syntax_of(known))}{bound}",
        "SINGLE-VALUE" if known.single_value else None,
        "COLLECTIVE" if known.collective else None,
        "NO-USER-MODIFICATION" if known.no_user_modification else None,
        f"USAGE {known.usage}" if known.usage != "userApplications" else None,
        _strings(OVERRIDES, overrides),
    ]
    return _element(known, terms)


def _object_class(known: ObjectClass) -> str:
    must, may = _oids("MUST", known.must), _oids("MAY", known.may)
    return _element(known, [_oids("SUP", known.superiors), known.kind, must, may])


def _content_rule(rule: ContentRule) -> str:
    lists = {"AUX": rule.auxiliaries, "MUST": rule.must, "MAY": rule.may, "NOT": rule.precluded}
    terms = [_oids(keyword, oids) for keyword, oids in lists.items()]
    return _enclosed([_oid(rule.oid), _strings("NAME", rule.names), *terms])


def _element(known: Element, terms: Iterable[str | None]) -> str:
    heading = [
        _oid(known.oid),
        _strings("NAME", known.names),
        known.description and _strings("DESC", [known.description]),
        "OBSOLETE" if known.obsolete else None,
    ]
    extensions = [_strings(name, values) or f"{name} ( )" for name, values in known.extensions]
    return _enclosed([*heading, *terms, *extensions])


def _enclosed(terms: Iterable[str | None]) -> str:
    return f"( {' '.join(filter(None, terms))} )"


def _strings(keyword: str, texts: Sequence[str]) -> str | None:
    escaped = [text.replace("\\", "\\5C").replace("'", "\\27") for text in texts]
    return _term(keyword, [f"'{text}'" for text in escaped], " ")


def _oids(keyword: str, oids: Sequence[str]) -> str | None:
    return _term(keyword, list(map(_oid, oids)), " $ ")


def _oid(text: str) -> str:
    """It stands without quotes, so it must not be taken for syntax."""
    if not re.fullmatch(r"[A-Za-z0-9_.:;-]+", text):
        raise EncodeError(f"no subschema can hold {shorten(text)}; expected a name or an OID")
    return text


def _term(keyword: str, values: Sequence[str], separator: str) -> str | None:
    if len(values) > 1:
        return f"{keyword} ( {separator.join(values)} )"
    return f"{keyword} {values[0]}" if values else None
