"""The registry that finds attribute types by name or OID (RFC 4514 2.3), and object classes."""

from collections.abc import Iterable, Iterator
from functools import cache
from typing import Any

from ldapwire._frozen import Frozen, assign
from ldapwire._text import as_text
from ldapwire.limits import DEFAULT_LIMITS, Limits
from ldapwire.schema import standard_types
from ldapwire.schema.attribute_types import AttributeType
from ldapwire.schema.object_classes import Hierarchy, ObjectClass


class Registry(Frozen):
    """An immutable set of attribute types. Where two share an OID or a name, the later wins.

    Start from `DEFAULT_REGISTRY`, which also knows the common object classes.

    >>> registry = DEFAULT_REGISTRY.extend([AttributeType("1.2.3.4", ["badge"])])
    >>> registry.get("BADGE").oid
    '1.2.3.4'
    """

    __slots__ = ("_types", "_by_key", "_classes", "_ranks")
    _types: tuple[AttributeType, ...]
    _by_key: dict[str, AttributeType]
    _classes: tuple[ObjectClass, ...]
    _ranks: Hierarchy

    def __init__(self, types: Iterable[AttributeType] = ()) -> None:
        listed = list(types)
        if not all(isinstance(known, AttributeType) for known in listed):
            raise TypeError("a Registry is made of AttributeType values")
        by_oid = {known.oid.lower(): known for known in listed}
        owners = {name.lower(): known.oid.lower() for known in listed for name in known.names}
        for oid, known in by_oid.items():
            # A name that went to another type must not be written for this one.
            names = tuple(name for name in known.names if owners[name.lower()] == oid)
            if names != known.names:
                rules = known.equality, known.ordering, known.substring
                renamed = AttributeType(known.oid, names, known.string_type, *rules, known.superior)
                by_oid[oid] = renamed._with_traits(known._traits)
        assign(self, "_types", tuple(listed))
        assign(self, "_by_key", by_oid | {name: by_oid[oid] for name, oid in owners.items()})
        self.__setstate__(())

    def __setstate__(self, classes: Iterable[tuple[Any, ...]]) -> None:
        assign(self, "_classes", tuple(ObjectClass(*fields) for fields in classes))
        assign(self, "_ranks", Hierarchy(self._classes))

    def _whole(self) -> "Registry":
        """The default loads its directory types on first use, since few conversions need them."""
        return _whole_default() if self is DEFAULT_REGISTRY else self

    def _hierarchy(self) -> Hierarchy:
        return self._whole()._ranks

    def get(self, name_or_oid: str | bytes) -> AttributeType | None:
        """The type with this name, in any case, or this dotted OID."""
        if not (name_or_oid and name_or_oid.isascii()):
            return None
        key = as_text(name_or_oid).lower()
        return self._by_key.get(key) or self._whole()._by_key.get(key)

    def extend(self, types: Iterable[AttributeType]) -> "Registry":
        """A new registry with these types as well."""
        return _extended(self._whole(), types, ())

    def extend_from_schema(
        self, *schemas: str | bytes, limits: Limits = DEFAULT_LIMITS
    ) -> "Registry":
        """A new registry with the types and classes that these texts define, in any order.

        Each is the text of an OpenLDAP `.schema` file, or a subschema entry in LDIF from
        OpenLDAP, 389-ds or Active Directory. A line that is not understood is a ParseError.
        """
        from ldapwire.schema.files import read_schemas  # no conversion needs it

        return _extended(self._whole(), *read_schemas(schemas, self.get, limits))

    def __iter__(self) -> Iterator[AttributeType]:
        by_key = self._whole()._by_key
        return (known for key, known in by_key.items() if key == known.oid.lower())

    def __repr__(self) -> str:
        return f"<Registry of {sum(1 for _ in self)} attribute types>"

    def __reduce__(self) -> tuple[object, ...]:
        whole = self._whole()
        return Registry, (whole._types,), tuple(map(tuple, whole._classes))


def _extended(
    base: Registry, types: Iterable[AttributeType], classes: Iterable[ObjectClass]
) -> Registry:
    registry = Registry((*base._types, *types))
    registry.__setstate__((*base._classes, *classes))
    return registry


@cache
def _whole_default() -> Registry:
    from ldapwire.schema import directory_types

    types = standard_types.attribute_types(directory_types.ROWS, keyed_by_name=True)
    return _extended(DEFAULT_REGISTRY, types, directory_types.object_classes())


DEFAULT_REGISTRY = Registry(
    standard_types.attribute_types(standard_types.ROWS, keyed_by_name=False)
)
