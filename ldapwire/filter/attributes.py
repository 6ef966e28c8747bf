"""The attributes that a filter is evaluated on, and which of them a description means."""

from collections.abc import Callable, Iterable, Mapping
from functools import lru_cache
from typing import Any, NamedTuple, Protocol, TypeAlias

from ldapwire._memo import remembered
from ldapwire.dn.name import DN
from ldapwire.filter.grammar import as_octets
from ldapwire.schema.attribute_types import AttributeType
from ldapwire.schema.registry import Registry

Value: TypeAlias = str | bytes | bytearray | memoryview | int | DN
# Each is a Value, several or None. mypy infers `object` for a dict that mixes them.
Attributes: TypeAlias = Mapping[str, object]


class _AttributeLike(Protocol):
    @property
    def type(self) -> str: ...
    @property
    def values(self) -> tuple[bytes, ...]: ...


class ResultEntry(Protocol):
    """A SearchResultEntry, which the protocol package defines."""

    @property
    def object_name(self) -> str: ...
    @property
    def attributes(self) -> tuple[_AttributeLike, ...]: ...


def value_octets(value: Any) -> bytes:
    """A number, a bool or a name becomes its text in LDAP (RFC 4517 3.3)."""
    if isinstance(value, bool):
        return b"TRUE" if value else b"FALSE"
    if isinstance(value, int):
        return b"%d" % value
    return as_octets(str(value) if isinstance(value, DN) else value)


def values_octets(values: object) -> tuple[bytes, ...]:
    if values is None:
        return ()
    if isinstance(values, Value) or not isinstance(values, Iterable):
        return (value_octets(values),)
    return tuple(map(value_octets, values))


class Subject:
    """An entry as evaluation sees it."""

    __slots__ = ("descriptions", "values", "dn", "key_sets")

    def __init__(
        self,
        descriptions: Iterable[str],
        values: Callable[[str], tuple[bytes, ...]],
        dn: DN | str | None,
        key_sets: dict[Any, frozenset[Any]] | None = None,
    ) -> None:
        self.descriptions = descriptions
        self.values = values
        self.dn = dn
        self.key_sets = key_sets  # of large attributes, for an entry that cannot change


def subject_of(entry: Attributes | ResultEntry, dn: DN | str | None) -> Subject:
    own: Subject | None = getattr(entry, "_subject", None)
    if own is not None:
        return own if dn is None else Subject(own.descriptions, own.values, dn, own.key_sets)
    if hasattr(entry, "items"):
        mapping: Any = entry
        return Subject(mapping, lambda description: values_octets(mapping[description]), dn)
    if not hasattr(entry, "object_name"):
        raise TypeError(f"expected a mapping, an Entry or a SearchResultEntry, not {type(entry)}")
    merged: dict[str, list[bytes]] = {}
    for attribute in entry.attributes:
        merged.setdefault(attribute.type, []).extend(attribute.values)
    return Subject(
        merged, lambda name: tuple(merged[name]), entry.object_name if dn is None else dn
    )


class Description(NamedTuple):
    """An attribute description (RFC 4512 2.5)."""

    type: AttributeType | None
    key: str  # the OID, or the name of an unknown type
    lineage: frozenset[str]  # the keys of the type and its superiors
    options: frozenset[str]  # without `binary`, which only says how values travel (RFC 4522)

    def is_a(self, wanted: "Description") -> bool:
        return wanted.key in self.lineage and all(map(self.has_option, wanted.options))

    def has_option(self, wanted: str) -> bool:
        if not (wanted.startswith("lang-") and wanted.endswith("-")):
            return wanted in self.options
        return any((option + "-").startswith(wanted) for option in self.options)  # RFC 3866 3


@lru_cache(64)
def describer(registry: Registry) -> Callable[[str], Description]:
    def describe(text: str) -> Description:
        name, *options = text.lower().split(";")
        known = link = registry.get(name)
        lineage = {key := known.oid if known else name}
        while link and link.superior and (link := registry.get(link.superior)):
            if link.oid in lineage:
                break
            lineage.add(link.oid)
        return Description(known, key, frozenset(lineage), frozenset(options) - {"binary"})

    return remembered(describe)
