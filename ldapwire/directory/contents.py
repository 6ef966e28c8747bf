"""What an `Entry` holds: a checked name, and values under one spelling of each attribute."""

from collections.abc import Iterable, Mapping
from typing import Any, TypeAlias

from ldapwire._memo import keep
from ldapwire._text import as_text, description_key
from ldapwire.dn.active_directory import ExtendedDN
from ldapwire.dn.scanner import scanner_for
from ldapwire.dn.types import Name
from ldapwire.limits import Limits
from ldapwire.protocol.operations import Attribute
from ldapwire.schema.registry import DEFAULT_REGISTRY, Registry
from ldapwire.schema.values import values_octets

Contents: TypeAlias = dict[str, tuple[bytes, ...]]

_SCANNER = scanner_for("lenient", DEFAULT_REGISTRY)
_SPELLINGS: dict[str, tuple[str, str]] = {}


def parsed_name(text: str, limits: Limits, registry: Registry) -> Name:
    """Active Directory can put a GUID and a SID before the name."""
    if text.startswith("<GUID="):
        extended = ExtendedDN.parse(text, registry=registry, limits=limits).dn
        if extended is not None:
            return extended._name
    scanner = _SCANNER if registry is DEFAULT_REGISTRY else scanner_for("lenient", registry)
    return scanner.parse(text, limits, False)


def checked_name(given: str | bytes, limits: Limits, registry: Registry) -> str:
    text = as_text(given)
    parsed_name(text, limits, registry)
    return text


def spelling_and_key(description: str) -> tuple[str, str]:
    """The spelling is the remembered copy, so that entries share it."""
    known = _SPELLINGS.get(description)
    return known or keep(_SPELLINGS, description, (description, description_key(description)))


class Collector:
    def __init__(self) -> None:
        self.spellings: dict[str, str] = {}  # the first for each key
        self.values: dict[str, tuple[bytes, ...]] = {}
        self.later: dict[str, list[bytes]] = {}  # of attributes that came again

    def add(self, spelling: str, key: str, values: tuple[bytes, ...]) -> bool:
        """Whether the attribute is new."""
        count = len(self.spellings)
        first = self.spellings.setdefault(key, spelling)
        if len(self.spellings) > count:
            self.values[spelling] = values
            return True
        self.later.setdefault(first, []).extend(values)
        return False

    def result(self) -> Contents:
        for spelling, later in self.later.items():
            self.values[spelling] += tuple(later)
        return self.values


def of_mapping(attributes: Mapping[Any, object]) -> Contents:
    collector = Collector()
    for description, values in attributes.items():
        spelling, key = spelling_and_key(as_text(description))
        collector.add(spelling, key, values_octets(values, spelling))
    return collector.result()


def of_plain(attributes: Iterable[tuple[Any, ...]]) -> Contents:
    collector = Collector()
    for attribute in attributes:
        description, values = attribute[:2]  # extensions may follow
        spelling, key = spelling_and_key(description)
        collector.add(spelling, key, values)
    return collector.result()


def of_attributes(attributes: Iterable[Any]) -> Contents:
    checked = [each if isinstance(each, Attribute) else _as_attribute(each) for each in attributes]
    return of_plain([(each.type, each.values) for each in checked])


def _as_attribute(other: Any) -> Attribute:
    """Another library's attribute may have the same fields, but it has not been checked."""
    if not (hasattr(other, "type") and hasattr(other, "values")):
        raise TypeError(f"expected a mapping, or Attribute values; found {type(other).__name__}")
    return Attribute(other.type, other.values)
