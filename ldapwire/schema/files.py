"""Attribute types and object classes (RFC 4512 4.1) from the definitions of schema files.

Definitions are gathered first and resolved afterwards, so a SUP may come later in the text, in
another text, or from the registry that is being extended.
"""

from collections.abc import Callable, Iterable
from typing import TypeAlias

from ldapwire._encodings import marked_encoding
from ldapwire._text import as_text, shorten
from ldapwire.errors import ParseError
from ldapwire.limits import Limits
from ldapwire.schema import syntaxes
from ldapwire.schema.attribute_types import AttributeType, Traits, is_descriptor, is_type_oid
from ldapwire.schema.object_classes import ObjectClass
from ldapwire.schema.standard_types import KINDS
from ldapwire.schema.statements import Definition, definitions

_Lookup: TypeAlias = Callable[[str], AttributeType | None]

_NO_RULES = AttributeType("0.0", (), None, None, None, None)


def read_schemas(
    schemas: Iterable[str | bytes], base: _Lookup, limits: Limits
) -> tuple[list[AttributeType], list[ObjectClass]]:
    macros: dict[str, str] = {}
    found: list[Definition] = []
    for index, schema in enumerate(schemas):
        try:
            found += definitions(_text_of(schema, limits), index, macros)
        except ParseError as error:
            error._text_index = index
            raise
    resolver = _Resolver([each for each in found if not each.is_class], base)
    classes = [
        ObjectClass(each.oid, tuple(each.terms.get("NAME", ())), tuple(each.terms.get("SUP", ())))
        for each in found
        if each.is_class
    ]
    return [resolver.resolve(each) for each in resolver.definitions], classes


def _text_of(schema: str | bytes, limits: Limits) -> str:
    if isinstance(schema, bytes) and (encoding := marked_encoding(schema)):
        try:
            schema = schema.decode(encoding)
        except UnicodeDecodeError as error:
            raise ParseError(f"found bytes that are not {encoding}", error.start) from None
    return as_text(schema, limits.message_bytes, "message")


class _Resolver:
    def __init__(self, definitions: list[Definition], base: _Lookup) -> None:
        self.definitions = definitions
        self.base = base
        self.by_key = {
            key.lower(): definition
            for definition in definitions
            for key in (definition.oid, *definition.terms.get("NAME", ()))
        }
        self.resolved: dict[int, AttributeType] = {}

    def resolve(self, definition: Definition) -> AttributeType:
        chain: dict[int, Definition] = {}  # from the definition up through its superiors
        link: Definition | None = definition
        while link and id(link) not in self.resolved:
            if id(link) in chain:
                raise link.place.error("the type is its own superior")
            chain[id(link)] = link
            link = self.by_key.get((link.one("SUP") or "").lower())
        for key, link in reversed(chain.items()):
            self.resolved[key] = self.build(link, self.superior(link))
        return self.resolved[id(definition)]

    def superior(self, definition: Definition) -> AttributeType | None:
        name = definition.one("SUP")
        if name is None:
            return None
        own = self.by_key.get(name.lower())
        superior = self.resolved[id(own)] if own else self.base(name)
        if superior is None:
            reason = f"SUP {shorten(name)} is unknown: load the schema that defines it as well"
            raise definition.place.error(reason)
        return superior

    def build(self, definition: Definition, superior: AttributeType | None) -> AttributeType:
        if not is_type_oid(definition.oid):
            raise definition.place.error(
                f"found {shorten(definition.oid)}; expected a dotted OID, or a name that an"
                " objectIdentifier line defines"
            )
        # A standard type keeps its spelling, and what the definition leaves unsaid.
        known = self.base(definition.oid)
        known = None if known and known._traits.key else known
        names = {name.lower(): name for name in (known.names if known else ())}
        for name in definition.terms.get("NAME", ()):
            if not is_descriptor(name):
                raise definition.place.error(f"{shorten(name)} is no name (RFC 4512 1.4)")
            names.setdefault(name.lower(), name)
        inherited = superior or known or _NO_RULES
        syntax = definition.one("SYNTAX")
        string_type = syntaxes.STRING_TYPES.get(syntax) if syntax else inherited.string_type
        namesake = self.base(definition.one("NAME") or "")
        usage = definition.one("USAGE") or "userApplications"
        return AttributeType(
            definition.oid,
            names.values(),
            known.string_type if known and known.string_type else string_type,
            *_rules(definition, [inherited, known, namesake]),
            superior.oid if superior else known.superior if known else None,
        )._with_traits(
            Traits(
                "SINGLE-VALUE" in definition.terms,
                usage.lower() != "userapplications",
                key_rule=definition.one("EQUALITY") or inherited._key_rule(),
            )
        )


def _rules(
    definition: Definition, sources: list[AttributeType | None]
) -> tuple[str | None, str | None, str | None]:
    """Each is the definition's own, else one that the type had, else that of its SYNTAX."""
    rows = [tuple(map(definition.one, ("EQUALITY", "ORDERING", "SUBSTR")))]
    rows += [(source.equality, source.ordering, source.substring) for source in sources if source]
    kind = syntaxes.KINDS.get(definition.one("SYNTAX") or "")
    if kind and definition.implies_rules and not definition.terms.keys() & {"EQUALITY", "SUP"}:
        _, equality, ordering, substring, *_ = KINDS[kind]
        rows.append((equality, ordering, substring))
    equality, ordering, substring = (
        next(filter(None, column), None) for column in zip(*rows, strict=True)
    )
    return equality, ordering, substring
