"""Attribute descriptions (RFC 4512 2.5), and which of an entry's attributes one of them means."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any, NamedTuple

from ldapwire._memo import remembered
from ldapwire._text import split_description
from ldapwire.schema.attribute_types import AttributeType
from ldapwire.schema.registry import Registry


class Description(NamedTuple):
    type: AttributeType | None
    key: str  # the OID, or the name of an unknown type
    lineage: frozenset[str]  # the keys of the type and its superiors
    options: frozenset[str]  # without `binary`, which only says how values travel (RFC 4522)
    is_operational: bool

    def is_a(self, wanted: "Description") -> bool:
        return wanted.key in self.lineage and all(map(self.has_option, wanted.options))

    def has_option(self, wanted: str) -> bool:
        if not (wanted.startswith("lang-") and wanted.endswith("-")):
            return wanted in self.options
        return any((option + "-").startswith(wanted) for option in self.options)  # RFC 3866 3


@lru_cache(64)
def describer(registry: Registry) -> Callable[[Any], Description]:
    def describe(text: str | bytes) -> Description:
        if isinstance(text, bytes):
            text = text.decode("utf-8", "surrogateescape")
        name, *options = split_description(text)
        known = link = registry.get(name)
        lineage = {key := known.oid if known else name}
        while link and link.superior and (link := registry.get(link.superior)):
            if link.oid in lineage:
                break
            lineage.add(link.oid)
        is_operational = known is not None and known._traits.is_operational
        tags = frozenset(options) - {"binary"}
        return Description(known, key, frozenset(lineage), tags, is_operational)

    return remembered(describe)
