"""The registry that finds attribute types by name or OID (RFC 4514 2.3)."""

from collections.abc import Iterable, Iterator

from ldapwire._frozen import Frozen, assign
from ldapwire.schema.attribute_types import AttributeType
from ldapwire.schema.standard_types import standard_types


class Registry(Frozen):
    """An immutable set of attribute types. Where two share an OID or a name, the later wins."""

    __slots__ = ("_types", "_by_key")
    _types: tuple[AttributeType, ...]
    _by_key: dict[str, AttributeType]

    def __init__(self, types: Iterable[AttributeType] = ()) -> None:
        listed = list(types)
        by_oid = {known.oid: known for known in listed}
        owners = {name.lower(): known.oid for known in listed for name in known.names}
        for oid, known in by_oid.items():
            # A name that went to another type must not be written for this one.
            names = tuple(name for name in known.names if owners[name.lower()] == oid)
            if names != known.names:
                rules = known.equality, known.ordering, known.substring
                by_oid[oid] = AttributeType(oid, names, known.string_type, *rules, known.superior)
        assign(self, "_types", tuple(listed))
        assign(self, "_by_key", by_oid | {name: by_oid[oid] for name, oid in owners.items()})

    def get(self, name_or_oid: str) -> AttributeType | None:
        """The type with this name, in any case, or this dotted OID."""
        return self._by_key.get(name_or_oid.lower()) if name_or_oid.isascii() else None

    def extend(self, types: Iterable[AttributeType]) -> "Registry":
        """A new registry with these types as well."""
        return Registry((*self._types, *types))

    def extend_from_schema(self, *schemas: str | bytes) -> "Registry":
        """A new registry with the types that OpenLDAP `.schema` or subschema LDIF texts define."""
        from ldapwire.schema.files import read_attribute_types  # no conversion needs it

        return self.extend(read_attribute_types(schemas, self.get))

    def __iter__(self) -> Iterator[AttributeType]:
        return (known for key, known in self._by_key.items() if key == known.oid)

    def __repr__(self) -> str:
        return f"<Registry of {sum(1 for _ in self)} attribute types>"

    def __reduce__(self) -> tuple[object, ...]:
        return Registry, (self._types,)


DEFAULT_REGISTRY = Registry(AttributeType(*row) for row in standard_types())
