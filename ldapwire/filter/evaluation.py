"""Three-valued evaluation of a filter on an entry (RFC 4511 4.5.1.7). None is Undefined.

A prepared filter is a tree of small objects. Each can evaluate an entry, and say why.
"""

from collections.abc import Callable, Mapping
from typing import Any

from ldapwire._memo import remembered
from ldapwire._text import as_text
from ldapwire.dn.name import DN
from ldapwire.errors import ParseError
from ldapwire.filter.assertions import Assertion
from ldapwire.filter.entries import StoredEntry
from ldapwire.filter.tree import Tree
from ldapwire.schema.descriptions import describer, partly_held
from ldapwire.schema.registry import DEFAULT_REGISTRY, Registry
from ldapwire.schema.values import values_octets

ENTRY_DN = "1.3.6.1.1.20"
_MANY_VALUES = 16  # from here on, an Entry keeps the set of an attribute's keys


class Subject:
    """An entry as evaluation sees it. A mapping's values are converted only where they count."""

    def __init__(self, entry: Any, dn: DN | str | bytes | None) -> None:
        self.dn = dn
        self.stored: StoredEntry | None = None
        self.registry = DEFAULT_REGISTRY
        self.attributes: Mapping[str, Any]
        if isinstance(entry, StoredEntry):
            self.stored, self.attributes, self.registry = entry, entry._values, entry._registry
        elif hasattr(entry, "items"):
            self.attributes = entry
        elif hasattr(entry, "object_name"):
            self.attributes = _merged(entry.attributes)
            self.dn = entry.object_name if dn is None else dn
        else:
            expected = "a mapping, an Entry or a SearchResultEntry"
            raise TypeError(f"expected {expected}, not {type(entry)}")

    def values(self, description: str) -> tuple[bytes, ...]:
        held: tuple[bytes, ...] = self.attributes[description]
        return values_octets(held, description) if self.stored is None else held

    def name(self) -> DN | str | bytes | None:
        return self.stored.dn if self.dn is None and self.stored is not None else self.dn


def _merged(attributes: Any) -> dict[str, list[bytes]]:
    merged: dict[str, list[bytes]] = {}
    for attribute in attributes:
        merged.setdefault(attribute.type, []).extend(attribute.values)
    return merged


class Node:
    def __init__(self, tree: Tree, children: "list[Node]") -> None:
        self.tree = tree
        self.children = children

    def evaluate(self, subject: Subject) -> bool | None:
        raise NotImplementedError

    def reason(self, subject: Subject, result: bool | None) -> str:
        """Empty for an operator."""
        return ""


class Group(Node):
    """One child that is `decisive` decides: TRUE for an OR, and FALSE for an AND."""

    def __init__(self, tree: Tree, children: list[Node], decisive: bool) -> None:
        Node.__init__(self, tree, children)
        self.decisive = decisive

    def evaluate(self, subject: Subject) -> bool | None:
        outcome: bool | None = not self.decisive
        for child in self.children:
            result = child.evaluate(subject)
            if result is self.decisive:
                return result
            if result is None:
                outcome = None
        return outcome


class Negation(Node):
    def evaluate(self, subject: Subject) -> bool | None:
        [child] = self.children
        result = child.evaluate(subject)
        return None if result is None else not result


class Undefined(Node):
    def __init__(self, tree: Tree, why: str) -> None:
        Node.__init__(self, tree, [])
        self.why = why

    def evaluate(self, subject: Subject) -> bool | None:
        return None

    def reason(self, subject: Subject, result: bool | None) -> str:
        return self.why


class Item(Node):
    """`applies` tells the descriptions whose values count."""

    def __init__(
        self,
        tree: Tree,
        registry: Registry,
        applies: Callable[[str], bool],
        assertion: Assertion,
        unknown: str | None,
    ) -> None:
        Node.__init__(self, tree, [])
        self.registry = registry
        self.applies = remembered(applies)
        self.describe = describer(registry)
        self.test, self.if_absent, self.key_of, self.key = assertion
        self.unknown = unknown  # the key of a type that the entry must show to exist

    def evaluate(self, subject: Subject) -> bool | None:
        outcome, is_held, has_range, test = self.if_absent, False, False, self.test
        for description in filter(self.applies, subject.attributes):
            values, is_held = subject.values(description), True
            has_range = has_range or self.describe(description).part is not None
            if len(values) >= _MANY_VALUES and self.key_of and subject.stored is not None:
                keys = self.key_set(subject.stored, description)
                if self.key in keys:
                    return True
                outcome = None if None in keys else outcome
                continue
            for value in values:
                result = test(value)
                if result:
                    return True
                if result is None:
                    outcome = None
        if has_range and self.is_partly_held(subject):
            return None
        return outcome if is_held or self.unknown is None or self.exists(subject) else None

    def exists(self, subject: Subject) -> bool:
        return any(self.describe(text).key == self.unknown for text in subject.attributes)

    def is_partly_held(self, subject: Subject) -> bool:
        return bool(partly_held(map(self.describe, filter(self.applies, subject.attributes))))

    def key_set(self, entry: StoredEntry, description: str) -> frozenset[object]:
        assert self.key_of
        key_of, registry = self.key_of, self.registry
        place = description, key_of, self.describe  # which stands for the registry
        kept = entry._key_sets = entry._key_sets or {}
        if place not in kept:
            keys = [key_of(value, registry) for value in entry._values[description]]
            kept[place] = frozenset(keys)
        return kept[place]

    def reason(self, subject: Subject, result: bool | None) -> str:
        held = [name for name in filter(self.applies, subject.attributes) if subject.values(name)]
        if result:
            found = (name for name in held if any(map(self.test, subject.values(name))))
            name, (choice, _) = next(found, "its name"), self.tree
            return f"the entry has {name}" if choice == "present" else f"{name} matches"
        if self.unknown is not None and not self.exists(subject):
            return "neither the registry nor the entry has this type"
        if self.is_partly_held(subject):
            return "the entry has only a range of the values"
        if self.if_absent is None:
            return "it is no direct value, and one entry cannot show a chain"
        if result is None:
            return "a value of the entry is not valid for the rule"
        return f"no value of {', '.join(held)} matches" if held else "the entry has no such value"


class ItemWithName(Item):
    """An item with `:dn`, for which the values in the entry's name count as well."""

    def evaluate(self, subject: Subject) -> bool | None:
        outcome = Item.evaluate(self, subject)
        if outcome:
            return outcome
        name = subject.name()
        if name is None or not _is_utf8(name):
            return None  # a miss on the attributes decides nothing
        in_name = Item.evaluate(self, Subject(self.attributes_in(name), None))
        if in_name or outcome == in_name:
            return in_name
        return False if self.unknown else None  # either place may show that the type exists

    def attributes_in(self, name: DN | str | bytes) -> Mapping[str, object]:
        named: dict[str, list[str]] = {}
        for rdn in name if isinstance(name, DN) else DN.parse(name, registry=self.registry):
            for ava in rdn:
                if ava.text is not None:
                    named.setdefault(ava.oid or ava.type, []).append(ava.text)
        return named


class EntryDNItem(ItemWithName):
    """RFC 5020: where the entry does not hold entryDN, its name stands for that."""

    def evaluate(self, subject: Subject) -> bool | None:
        if any(map(self.applies, subject.attributes)):
            return Item.evaluate(self, subject)
        return ItemWithName.evaluate(self, subject)

    def attributes_in(self, name: DN | str | bytes) -> Mapping[str, object]:
        return {ENTRY_DN: name}


def _is_utf8(name: DN | str | bytes) -> bool:
    """A name from the wire may not be, and then no rule can compare it."""
    try:
        if not isinstance(name, DN):
            as_text(name)
    except ParseError:
        return False
    return True
