"""The forms of an entry that a filter is evaluated on. Later packages define the classes."""

from collections.abc import Mapping
from typing import Any, Protocol, TypeAlias

from ldapwire.dn.name import DN
from ldapwire.schema.registry import Registry

# Each is a Value, several or None. mypy infers `object` for a dict that mixes them.
Attributes: TypeAlias = Mapping[str, object]


class _AttributeLike(Protocol):
    @property
    def type(self) -> str: ...
    @property
    def values(self) -> tuple[bytes, ...]: ...


class ResultEntry(Protocol):
    """A SearchResultEntry."""

    @property
    def object_name(self) -> str: ...
    @property
    def attributes(self) -> tuple[_AttributeLike, ...]: ...


class StoredEntry:
    """The base of `Entry`. Its values are checked and cannot change, so their keys can be kept."""

    __slots__ = ("_values", "_registry", "_key_sets")
    _values: dict[str, tuple[bytes, ...]]
    _registry: Registry
    _key_sets: dict[Any, frozenset[Any]] | None  # of large attributes

    @property
    def dn(self) -> DN:
        raise NotImplementedError
