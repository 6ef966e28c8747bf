"""Three-valued evaluation of a filter on an entry (RFC 4511 4.5.1.7). None is Undefined."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any, NamedTuple, TypeAlias

from ldapwire.dn.name import DN
from ldapwire.filter.grammar import as_octets
from ldapwire.filter.rules import Position, Rule, SubstringRule, find_rule
from ldapwire.filter.tree import GROUPS, Tree, substring_parts
from ldapwire.schema.attribute_types import AttributeType
from ldapwire.schema.registry import Registry

Value: TypeAlias = str | bytes | bytearray | memoryview
Entry: TypeAlias = Mapping[str, Value | Iterable[Value]]
_Test: TypeAlias = Callable[[bytes], bool | None]


class _Description(NamedTuple):
    """An attribute description (RFC 4512 2.5)."""

    type: AttributeType | None
    key: str  # the OID, or the name of an unknown type
    options: frozenset[str]


class _Attribute(NamedTuple):
    description: _Description
    lineage: frozenset[str]  # the keys of the type and its superiors
    values: list[bytes]

    def is_a(self, wanted: _Description) -> bool:
        return wanted.key in self.lineage and wanted.options <= self.description.options


def evaluate(filter: Tree, entry: Entry, dn: DN | str | None, registry: Registry) -> bool | None:
    return _Evaluation(entry, dn, registry).filter(filter)


def _any(results: Iterable[bool | None]) -> bool | None:
    outcome: bool | None = False
    for result in results:
        if result:
            return True
        if result is None:
            outcome = None
    return outcome


class _Evaluation:
    def __init__(self, entry: Entry, dn: DN | str | None, registry: Registry) -> None:
        self.registry = registry
        self.dn = dn
        self.attributes = [
            self.attribute(name, [values] if isinstance(values, Value) else values)
            for name, values in entry.items()
        ]

    def description(self, text: str) -> _Description:
        name, *options = text.lower().split(";")
        known = self.registry.get(name)
        return _Description(known, known.oid if known else name, frozenset(options))

    def attribute(self, name: str, values: Iterable[Value]) -> _Attribute:
        description = self.description(name)
        lineage, known = {description.key}, description.type
        while known and known.superior and (known := self.registry.get(known.superior)):
            if known.oid in lineage:
                break
            lineage.add(known.oid)
        return _Attribute(description, frozenset(lineage), list(map(as_octets, values)))

    def filter(self, tree: Tree) -> bool | None:
        choice, inside = tree
        if choice in GROUPS:
            decisive = choice == "or"
            outcome: bool | None = not decisive
            for child in inside:
                result = self.filter(child)
                if result is decisive:
                    return decisive
                if result is None:
                    outcome = None
            return outcome
        if choice == "not":
            result = self.filter(inside)
            return None if result is None else not result
        if choice == "extensibleMatch":
            return self.extensible(*inside)
        wanted = self.description(inside if choice == "present" else inside[0])
        stored = (
            value for found in self.attributes if found.is_a(wanted) for value in found.values
        )
        if choice == "present":
            # 4.5.1.7: `(shoeSize=*)` is Undefined for a type that nothing shows to exist.
            return any(True for _ in stored) or (False if wanted.type else None)
        test = self.item_test(choice, inside[1], wanted.type) if wanted.type else None
        return _any(map(test, stored)) if test else None

    def item_test(self, choice: str, value: Any, known: AttributeType) -> _Test | None:
        if choice == "substrings":
            rule = find_rule(known.substring)
            if not isinstance(rule, SubstringRule):
                return None
            return _substring_test(rule, *substring_parts(value))
        if choice not in ("greaterOrEqual", "lessOrEqual"):
            # 4.5.1.7.6: without an approximate rule, that item is an equality match.
            return self.rule_test(find_rule(known.equality), value)
        rule = find_rule(known.ordering)
        if not isinstance(rule, Rule):
            return None
        if choice == "greaterOrEqual":
            either = rule._replace(test=lambda stored, asserted: stored >= asserted)
        else:
            either = rule._replace(test=lambda stored, asserted: stored <= asserted)
        return self.rule_test(either, value)

    def rule_test(self, rule: Rule | SubstringRule | None, value: bytes) -> _Test | None:
        """None where the rule is unknown or the asserted value is not valid for it."""
        if isinstance(rule, SubstringRule):  # RFC 4517 3.3.30
            parts = [
                part.replace(b"\\2A", b"*").replace(b"\\2a", b"*").replace(b"\\5c", b"\\5C")
                for part in value.split(b"*")
            ]
            parts = [part.replace(b"\\5C", b"\\") for part in parts]
            return _substring_test(rule, parts[0], parts[1:-1], parts[-1]) if parts[1:] else None
        if rule is None or (asserted := rule.key(value, self.registry)) is None:
            return None

        def test(stored: bytes) -> bool | None:
            key = rule.key(stored, self.registry)
            return None if key is None else rule.test(key, asserted)

        return test

    def extensible(
        self, named: str | None, attribute: str | None, value: bytes, with_dn: bool
    ) -> bool | None:
        """4.5.1.7.7"""
        wanted = None if attribute is None else self.description(attribute)
        known = wanted.type if wanted else None
        rule = find_rule(named or (known.equality if known else None))
        test = self.rule_test(rule, value)
        if rule is None or test is None or (wanted and not _suits(rule, known)):
            return None
        candidates = [*self.attributes, *(self.dn_attributes() if with_dn else ())]
        outcome = _any(
            test(value)
            for found in candidates
            if (found.is_a(wanted) if wanted else _suits(rule, found.description.type))
            for value in found.values
        )
        # Without the entry's name, a miss on its attributes decides nothing.
        return None if with_dn and self.dn is None and not outcome else outcome

    def dn_attributes(self) -> Iterator[_Attribute]:
        dn = self.dn if isinstance(self.dn, DN) else DN.parse(self.dn or "", registry=self.registry)
        for rdn in dn:
            for ava in rdn:
                if ava.text is not None:
                    yield self.attribute(ava.oid or ava.type, [ava.text])


def _suits(rule: Rule | SubstringRule, known: AttributeType | None) -> bool:
    own = find_rule(known.equality) if known else None
    # RFC 4517 4.2.11: the rules for text take telephone numbers too.
    return own is not None and (own.syntax, rule.syntax) in ((rule.syntax,) * 2, ("phone", "text"))


def _substring_test(
    rule: SubstringRule, initial: bytes | None, middle: Iterable[bytes], final: bytes | None
) -> _Test | None:
    def key(part: bytes | None, position: Position) -> str | None:
        return rule.key(part, position) if part else ""

    first, last = key(initial, "initial"), key(final, "final")
    inner = [key(part, "any") for part in middle]
    if first is None or last is None or None in inner:
        return None

    def test(stored: bytes) -> bool | None:
        text = rule.key(stored, "value")
        if text is None:
            return None
        position, end = len(first), len(text) - len(last)
        if position > end or not (text.startswith(first) and text.endswith(last)):
            return False
        for part in filter(None, inner):
            position = text.find(part, position, end)
            if position < 0:
                return False
            position += len(part)
        return True

    return test
