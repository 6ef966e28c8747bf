"""Three-valued evaluation of a filter on an entry (RFC 4511 4.5.1.7). None is Undefined.

A filter is prepared once, as a tree of small objects. Each can evaluate an entry, and say why.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from ldapwire._memo import remembered
from ldapwire.dn.name import DN
from ldapwire.filter import assertions
from ldapwire.filter.assertions import Assertion, Undecidable
from ldapwire.filter.attributes import Attributes, ResultEntry, Subject, describer, subject_of
from ldapwire.filter.rules import Rule, SubstringRule, find_rule
from ldapwire.filter.tree import GROUPS, Tree
from ldapwire.schema.attribute_types import AttributeType
from ldapwire.schema.registry import Registry

_ENTRY_DN = "1.3.6.1.1.20"
_MANY_VALUES = 16  # from here on, an Entry keeps the set of an attribute's keys


class Verdict(NamedTuple):
    depth: int
    tree: Tree
    result: bool | None
    reason: str  # empty for an operator


class Matcher:
    """A filter that is prepared for one registry. Call it with an entry."""

    def __init__(self, tree: Tree, registry: Registry, assume_text: bool) -> None:
        self._root = _prepared(tree, registry, assume_text)

    def __call__(self, entry: Attributes | ResultEntry, dn: DN | str | None = None) -> bool | None:
        return self._root.evaluate(subject_of(entry, dn))

    def _verdicts(self, entry: Attributes | ResultEntry) -> Iterator[Verdict]:
        """For each part of the filter, in the order of its text."""
        subject, waiting = subject_of(entry, None), [(0, self._root)]
        while waiting:
            depth, node = waiting.pop()
            result = node.evaluate(subject)
            yield Verdict(depth, node.tree, result, node.reason(subject, result))
            waiting += [(depth + 1, child) for child in reversed(node.children)]


class _Node:
    def __init__(self, tree: Tree, children: "list[_Node]") -> None:
        self.tree = tree
        self.children = children

    def evaluate(self, subject: Subject) -> bool | None:
        return None

    def reason(self, subject: Subject, result: bool | None) -> str:
        return ""


class _Group(_Node):
    def evaluate(self, subject: Subject) -> bool | None:
        decisive = self.tree[0] == "or"
        outcome: bool | None = not decisive
        for child in self.children:
            result = child.evaluate(subject)
            if result is decisive:
                return decisive
            if result is None:
                outcome = None
        return outcome


class _Not(_Node):
    def evaluate(self, subject: Subject) -> bool | None:
        result = self.children[0].evaluate(subject)
        return None if result is None else not result


class _Undefined(_Node):
    def __init__(self, tree: Tree, why: str) -> None:
        super().__init__(tree, [])
        self.why = why

    def reason(self, subject: Subject, result: bool | None) -> str:
        return self.why


class _Item(_Node):
    """`applies` tells the descriptions whose values count."""

    def __init__(
        self,
        tree: Tree,
        registry: Registry,
        applies: Callable[[str], bool],
        assertion: Assertion,
        unknown: str | None,
    ) -> None:
        super().__init__(tree, [])
        self.registry = registry
        self.applies = remembered(applies)
        self.test, self.if_absent, self.equality = assertion
        self.unknown = unknown  # the key of a type that the entry must show to exist

    def evaluate(self, subject: Subject) -> bool | None:
        outcome, is_held, test = self.if_absent, False, self.test
        for description in filter(self.applies, subject.descriptions):
            values, is_held = subject.values(description), True
            if len(values) >= _MANY_VALUES and self.equality and subject.key_sets is not None:
                keys = self.key_set(subject, description)
                if self.equality[1] in keys:
                    return True
                outcome = None if None in keys else outcome
                continue
            for value in values:
                result = test(value)
                if result:
                    return True
                if result is None:
                    outcome = None
        return outcome if is_held or self.exists(subject) else None

    def exists(self, subject: Subject) -> bool:
        if self.unknown is None:
            return True
        describe = describer(self.registry)
        return any(describe(text).key == self.unknown for text in subject.descriptions)

    def key_set(self, subject: Subject, description: str) -> frozenset[object]:
        assert self.equality and subject.key_sets is not None
        key_of, registry = self.equality[0], self.registry
        place = description, key_of, registry
        if place not in subject.key_sets:
            keys = [key_of(value, registry) for value in subject.values(description)]
            subject.key_sets[place] = frozenset(keys)
        return subject.key_sets[place]

    def reason(self, subject: Subject, result: bool | None) -> str:
        held = [name for name in filter(self.applies, subject.descriptions) if subject.values(name)]
        if result:
            found = (name for name in held if any(map(self.test, subject.values(name))))
            name = next(found, "its name")
            return f"the entry has {name}" if self.tree[0] == "present" else f"{name} matches"
        if not self.exists(subject):
            return "neither the registry nor the entry has this type"
        if self.if_absent is None:
            return "it is no direct value, and one entry cannot show a chain"
        if result is None:
            return "a value of the entry is not valid for the rule"
        return f"no value of {', '.join(held)} matches" if held else "the entry has no such value"


class _WithName(_Item):
    """An item that also looks at the entry's name: with `:dn`, or on entryDN (RFC 5020)."""

    def evaluate(self, subject: Subject) -> bool | None:
        outcome = super().evaluate(subject)
        is_entry_dn = self.tree[0] != "extensibleMatch" or not self.tree[1][3]
        if outcome or (is_entry_dn and any(map(self.applies, subject.descriptions))):
            return outcome
        if subject.dn is None:
            return None  # a miss on the attributes decides nothing
        dn = subject.dn
        named: dict[str, list[bytes]] = {_ENTRY_DN: [str(dn).encode()]} if is_entry_dn else {}
        if not is_entry_dn:
            for rdn in dn if isinstance(dn, DN) else DN.parse(dn, registry=self.registry):
                for ava in rdn:
                    if ava.text is not None:
                        named.setdefault(ava.oid or ava.type, []).append(ava.text.encode())
        in_name = super().evaluate(Subject(named, lambda name: tuple(named[name]), None))
        if in_name or outcome == in_name:
            return in_name
        return False if self.unknown else None  # either place may show that the type exists


def _prepared(tree: Tree, registry: Registry, assume_text: bool) -> _Node:
    choice, inside = tree
    if choice in GROUPS:
        return _Group(tree, [_prepared(child, registry, assume_text) for child in inside])
    if choice == "not":
        return _Not(tree, [_prepared(inside, registry, assume_text)])
    try:
        return _item(tree, registry, assume_text)
    except Undecidable as error:
        return _Undefined(tree, str(error))


def _item(tree: Tree, registry: Registry, assume_text: bool) -> _Item:
    choice, inside = tree
    describe, is_extensible = describer(registry), choice == "extensibleMatch"
    attribute = inside if choice == "present" else inside[is_extensible]
    kind = _WithName if is_extensible and inside[3] else _Item
    if attribute is None:  # 4.5.1.7.7
        rule = assertions.named_rule(inside[0])
        assertion = assertions.by_rule(rule, inside[2], registry)
        return kind(tree, registry, lambda text: _suits(rule, describe(text).type), assertion, None)
    wanted = describe(attribute)
    if choice == "present":
        assertion = Assertion(lambda value: True)
    elif is_extensible and inside[0] is not None:
        rule = assertions.named_rule(inside[0])
        if wanted.type and not _suits(rule, wanted.type):
            raise Undecidable(f"the rule {inside[0]} does not apply to {wanted.type.name}")
        assertion = assertions.by_rule(rule, inside[2], registry)
    else:
        asserted = inside[2 if is_extensible else 1]
        assertion = assertions.prepare(choice, asserted, wanted.type, registry)
    unknown = None if wanted.type or assume_text else wanted.key
    kind = _WithName if wanted.key == _ENTRY_DN else kind
    return kind(tree, registry, lambda text: describe(text).is_a(wanted), assertion, unknown)


def _suits(rule: Rule | SubstringRule, known: AttributeType | None) -> bool:
    own = find_rule(known.equality if known else "caseIgnoreMatch")
    # RFC 4517 4.2.11: the rules for text take telephone numbers too.
    return own is not None and (own.syntax, rule.syntax) in ((rule.syntax,) * 2, ("phone", "text"))
