"""Attribute types, and the registry that finds them by name or OID (RFC 4514 2.3)."""

import re
from collections.abc import Iterable, Iterator

from ldapwire._ber.oid import encode_oid
from ldapwire._frozen import Frozen, FrozenRecord, assign
from ldapwire._text import DESCR, NUMERICOID, shorten
from ldapwire.dn.standard_types import standard_types
from ldapwire.dn.strings import TAGS, StringTypeName
from ldapwire.errors import EncodeError

is_descriptor = re.compile(DESCR).fullmatch
is_numericoid = re.compile(NUMERICOID).fullmatch


class AttributeType(FrozenRecord):
    """An attribute type (RFC 4512 4.1.2). The first of its `names` is the one that is written.

    `string_type` is what text is encoded as; None means that a value needs the `#` form.
    """

    __slots__ = ("oid", "names", "string_type", "equality", "ordering", "substring", "superior")
    oid: str
    names: tuple[str, ...]
    string_type: StringTypeName | None
    equality: str | None
    ordering: str | None
    substring: str | None
    superior: str | None

    def __init__(
        self,
        oid: str,
        names: Iterable[str] = (),
        string_type: StringTypeName | None = "DirectoryString",
        equality: str | None = "caseIgnoreMatch",
        ordering: str | None = None,
        substring: str | None = "caseIgnoreSubstringsMatch",
        superior: str | None = None,
    ) -> None:
        names = (names,) if isinstance(names, str) else tuple(names)
        if not is_numericoid(oid):
            raise EncodeError(f"found {shorten(oid)}; expected a dotted OID such as 2.5.4.3")
        for name in names:
            if not is_descriptor(name):
                reason = "expected a letter, then letters, digits or hyphens"
                raise EncodeError(f"{shorten(name)} is no attribute name: {reason}")
        if string_type is not None and string_type not in TAGS:
            raise EncodeError(f"found string type {string_type!r}; expected {', '.join(TAGS)}")
        values = oid, names, string_type, equality, ordering, substring, superior
        for slot, value in zip(self.__slots__, values, strict=True):
            assign(self, slot, value)

    @property
    def name(self) -> str:
        """The first name, or the OID of a type without one."""
        return self.names[0] if self.names else self.oid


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
        from ldapwire.dn.schema import read_attribute_types

        return self.extend(read_attribute_types(schemas, self))

    def __iter__(self) -> Iterator[AttributeType]:
        return (known for key, known in self._by_key.items() if key == known.oid)

    def __repr__(self) -> str:
        return f"<Registry of {sum(1 for _ in self)} attribute types>"

    def __reduce__(self) -> tuple[object, ...]:
        return Registry, (self._types,)


DEFAULT_REGISTRY = Registry(AttributeType(*row) for row in standard_types())

_ENCODED_OIDS = {known.oid: encode_oid(known.oid) for known in DEFAULT_REGISTRY}
STANDARD_OIDS = {contents: oid for oid, contents in _ENCODED_OIDS.items()}

# Short names from Windows, Java and old OpenSSL. They are in no LDAP schema.
_ALIASES = {
    "e": "1.2.840.113549.1.9.1",
    "s": "2.5.4.8",
    "g": "2.5.4.42",
    "t": "2.5.4.12",
    "i": "2.5.4.43",
    "dnq": "2.5.4.46",
    "generation": "2.5.4.44",
    "pobox": "2.5.4.18",
    "phone": "2.5.4.20",
}


def find_in_dn(spelling: str, registry: Registry) -> AttributeType | None:
    """The type that a spelling means in a DN, where the aliases count as well."""
    return registry.get(spelling) or registry.get(_ALIASES.get(spelling.lower(), ""))


def oid_contents(oid: str) -> bytes:
    return _ENCODED_OIDS.get(oid) or encode_oid(oid)
