"""Attribute types and object classes (RFC 4512 4.1) from the definitions of schema files.

Definitions are gathered first and resolved afterwards, so a SUP may come later in the text, in
another text, or from the registry that is being extended.
"""

import re
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple, TypeAlias

from ldapwire._ber.strings import TAGS
from ldapwire._text import shorten
from ldapwire.errors import EncodeError
from ldapwire.schema import tables
from ldapwire.schema.attribute_types import USAGES, AttributeType, Naming
from ldapwire.schema.elements import ACTIVE_DIRECTORY, checked_choice, is_descriptor, is_numericoid
from ldapwire.schema.object_classes import CLASS_KINDS, ContentRule, ObjectClass
from ldapwire.schema.sources import SchemaText
from ldapwire.schema.statements import Definition, definitions, is_blank, no_definitions
from ldapwire.schema.syntaxes import find_syntax

Lookup: TypeAlias = Callable[[str], AttributeType | None]

# An extension that `to_subschema` writes where RFC 4512 has no way to state a type's field.
OVERRIDES = "X-LDAPWIRE"
_RULES = {"equality": "EQUALITY", "ordering": "ORDERING", "substring": "SUBSTR"}
_is_oid_name = re.compile(r"[A-Za-z][A-Za-z0-9_.-]*+").fullmatch


class Schema(NamedTuple):
    types: list[AttributeType]
    classes: list[ObjectClass]
    content_rules: list[ContentRule]


def read_definitions(texts: Iterable[SchemaText]) -> list[Definition]:
    """A file may be empty, but not all of them."""
    texts = list(texts)
    macros: dict[str, str] = {}
    found = [each for source, text in texts for each in definitions(text, source, macros)]
    if texts and not found and all(is_blank(text) for _, text in texts):
        raise no_definitions(texts[0].source)
    return [each.expanded(macros) for each in found]  # a macro may come after its use


def stands_on_slapd(found: list[Definition]) -> bool:
    """OpenLDAP's core.schema has `sn`, and leaves its superior `name` to slapd's own code."""
    oids = {each.oid for each in found if each.is_slapd_config}
    return "2.5.4.4" in oids and "2.5.4.41" not in oids


def resolved(found: list[Definition], resolver: "Resolver") -> Schema:
    return Schema(
        resolver.resolve_all([each for each in found if each.kind == "type"]),
        [_object_class(each) for each in found if each.kind == "class"],
        [
            ContentRule(each.oid, *map(each.all, ("NAME", "AUX", "MUST", "MAY", "NOT")))
            for each in found
            if each.kind == "content rule"
        ],
    )


def _common_fields(definition: Definition) -> dict[str, Any]:
    extensions = {
        keyword: tuple(values)
        for keyword, values in definition.terms.items()
        if keyword.startswith("X-") and keyword != OVERRIDES
    }
    if definition.is_active_directory:
        extensions.update([ACTIVE_DIRECTORY])
    return {
        "oid": definition.oid,
        "names": definition.all("NAME"),
        "description": definition.one("DESC") or None,
        "obsolete": "OBSOLETE" in definition.terms,
        "extensions": tuple(extensions.items()),
    }


def _object_class(definition: Definition) -> ObjectClass:
    fields = _common_fields(definition)
    fields["kind"] = next((kind for kind in CLASS_KINDS if kind in definition.terms), "STRUCTURAL")
    for field, keyword in (("superiors", "SUP"), ("must", "MUST"), ("may", "MAY")):
        fields[field] = definition.all(keyword)
    return ObjectClass._unchecked(fields)


class Resolver:
    """Makes the types of a server's own schema.

    `base` has the superiors that the texts lack. LDAP's schemas do not say how a type is encoded
    in a certificate, so `standard` is asked for that.
    """

    def __init__(self, base: Lookup, standard: Lookup) -> None:
        self.base = base
        self.standard = standard
        self.by_key: dict[str, Definition] = {}
        self.types: dict[int, AttributeType] = {}  # by the id of their definitions

    def resolve_all(self, found: list[Definition]) -> list[AttributeType]:
        self.by_key = {key.lower(): each for each in found for key in (each.oid, *each.all("NAME"))}
        return list(map(self.resolve, found))

    def resolve(self, definition: Definition) -> AttributeType:
        chain: dict[int, Definition] = {}  # from the definition up through its superiors
        link: Definition | None = definition
        while link and id(link) not in self.types:
            if id(link) in chain:
                raise link.place.error("the type is its own superior")
            chain[id(link)] = link
            link = self.by_key.get((link.one("SUP") or "").lower())
        for key, link in reversed(chain.items()):
            fields = self.fields(link, self.superior(link))
            self.types[key] = AttributeType._unchecked(fields | _overrides(link))
        return self.types[id(definition)]

    def superior(self, definition: Definition) -> AttributeType | None:
        name = definition.one("SUP")
        if name is None:
            return None
        own = self.by_key.get(name.lower())
        superior = self.types[id(own)] if own else self.base(name)
        if superior is None:
            reason = f"SUP {shorten(name)} is unknown: load the schema that defines it as well"
            raise definition.place.error(reason)
        return superior

    def fields(self, definition: Definition, superior: AttributeType | None) -> dict[str, Any]:
        fields = _type_fields(definition, superior)
        if (standard := self.standard(definition.oid)) and standard.string_type:
            fields["string_type"] = standard.string_type
        return fields


class ExtendingResolver(Resolver):
    """Makes types that join those of `base`. In a DN, they keep what stored keys rest on."""

    def __init__(self, base: Lookup) -> None:
        super().__init__(base, self.keyed_by_oid)

    def keyed_by_oid(self, oid: str) -> AttributeType | None:
        known = self.base(oid)
        return known if known and known._naming.is_known and not known._naming.key else None

    def fields(self, definition: Definition, superior: AttributeType | None) -> dict[str, Any]:
        fields = super().fields(definition, superior)
        known = self.keyed_by_oid(definition.oid)
        if known:
            spellings = {name.lower(): name for name in (*fields["names"], *known.names)}
            keys = dict.fromkeys(name.lower() for name in (*known.names, *fields["names"]))
            fields["names"] = tuple(spellings[key] for key in keys)
        if superior:
            fields["superior"] = superior.oid  # its name may pass to another type
        elif not definition.terms.keys() & {"SYNTAX", *_RULES.values()}:
            # It says nothing that could contradict what is known.
            namesake = self.base(definition.oid) or self.base(definition.one("NAME") or "")
            for field in (*_RULES, "syntax", "superior") if namesake else ():
                fields[field] = getattr(namesake, field)
        first = superior or known
        key_rule = definition.one("EQUALITY") or (first._key_rule() if first else "caseIgnoreMatch")
        return fields | {"_naming": Naming(rule=key_rule)}


def _type_fields(definition: Definition, superior: AttributeType | None) -> dict[str, Any]:
    if not (is_numericoid(definition.oid) or _is_oid_name(definition.oid)):
        raise definition.place.error(
            f"found {shorten(definition.oid)}; expected a dotted OID, or a name that an"
            " objectIdentifier line defines"
        )
    fields = _common_fields(definition)
    for name in fields["names"]:
        if not is_descriptor(name):
            raise definition.place.error(f"{shorten(name)} is no name (RFC 4512 1.4)")
    try:
        fields["usage"] = checked_choice(definition.one("USAGE") or USAGES[0], USAGES)
    except EncodeError as error:
        raise definition.place.error(f"after USAGE, {error}") from None
    for flag in ("SINGLE-VALUE", "COLLECTIVE", "NO-USER-MODIFICATION"):
        fields[flag.lower().replace("-", "_")] = flag in definition.terms
    fields["superior"] = definition.one("SUP")
    fields["syntax"], fields["syntax_length"] = definition.one("SYNTAX"), definition.syntax_length
    syntax = find_syntax(fields["syntax"])
    fields["string_type"] = syntax.string_type
    if superior and fields["syntax"] is None:
        for field in ("syntax", "syntax_length", "string_type"):
            fields[field] = getattr(superior, field)
    is_implied = definition.implies_rules and "EQUALITY" not in definition.terms
    source = superior or (tables.KINDS[syntax.kind] if is_implied and syntax.kind else None)
    for field, keyword in _RULES.items():
        fields[field] = definition.one(keyword) or getattr(source, field, None)
    return fields


def _overrides(definition: Definition) -> dict[str, str | None]:
    """Each is `field=`, for None, or `string_type=` and its name."""
    fields: dict[str, str | None] = {}
    for text in definition.all(OVERRIDES):
        field, _, value = text.partition("=")
        if not (field == "string_type" and value in TAGS) and (
            value or field not in (*_RULES, "syntax", "string_type")
        ):
            raise definition.place.error(f"found {shorten(text)}, which {OVERRIDES} cannot hold")
        fields[field] = value or None
    return fields
