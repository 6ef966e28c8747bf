"""`Matcher`: a filter that is prepared once, for evaluation on many entries."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from ldapwire.dn.name import DN
from ldapwire.filter import assertions, evaluation, wire
from ldapwire.filter.assertions import Assertion, Undecidable
from ldapwire.filter.entries import Attributes, ResultEntry
from ldapwire.filter.evaluation import Node, Subject
from ldapwire.filter.rules import Rule, SubstringRule, find_rule
from ldapwire.filter.tree import GROUPS, Extensible, Tree
from ldapwire.limits import WIDEST_LIMITS
from ldapwire.schema.attribute_types import AttributeType
from ldapwire.schema.descriptions import Description, describer
from ldapwire.schema.registry import DEFAULT_REGISTRY, Registry


class Verdict(NamedTuple):
    depth: int
    tree: Tree
    result: bool | None
    reason: str  # empty for an operator


class Matcher:
    """A filter that is prepared for one registry. Call it with an entry."""

    def __init__(self, tree: Tree, registry: Registry, assume_text: bool) -> None:
        self._registry = registry
        self._assume_text = assume_text
        self._describe = describer(registry)
        self._root = self._node(tree)

    def __call__(
        self, entry: Attributes | ResultEntry, dn: DN | str | bytes | None = None
    ) -> bool | None:
        return self._root.evaluate(Subject(entry, dn))

    def __reduce__(self) -> tuple[object, ...]:
        registry = None if self._registry is DEFAULT_REGISTRY else self._registry
        return make_matcher, (wire.encode(self._root.tree), registry, self._assume_text)

    def _verdicts(self, entry: Attributes | ResultEntry) -> Iterator[Verdict]:
        """For each part of the filter, in the order of its text."""
        subject, waiting = Subject(entry, None), [(0, self._root)]
        while waiting:
            depth, node = waiting.pop()
            result = node.evaluate(subject)
            yield Verdict(depth, node.tree, result, node.reason(subject, result))
            waiting += [(depth + 1, child) for child in reversed(node.children)]

    def _node(self, tree: Tree) -> Node:
        choice, inside = tree
        if choice in GROUPS:
            return evaluation.Group(tree, [self._node(child) for child in inside], choice == "or")
        if choice == "not":
            return evaluation.Negation(tree, [self._node(inside)])
        if choice == "present":
            return self._item(tree, self._describe(inside), Assertion(lambda value: True))
        try:
            if choice == "extensibleMatch":
                return self._extensible(tree, Extensible._make(inside))
            attribute, asserted = inside
            wanted = self._describe(attribute)
            assertion = assertions.prepare(choice, asserted, wanted.type, self._registry)
            return self._item(tree, wanted, assertion)
        except Undecidable as error:
            return evaluation.Undefined(tree, str(error))

    def _extensible(self, tree: Tree, item: Extensible) -> Node:
        """RFC 4511 4.5.1.7.7"""
        registry, describe = self._registry, self._describe
        wanted = None if item.attribute is None else describe(item.attribute)
        known = wanted.type if wanted else None
        if item.rule is None:
            assertion = assertions.prepare("equalityMatch", item.value, known, registry)
        else:
            rule = assertions.named_rule(item.rule)
            if known and not _suits(rule, known):
                raise Undecidable(f"the rule {item.rule} does not apply to {known.name}")
            assertion = assertions.by_rule(rule, item.value, registry)
        if wanted:
            return self._item(tree, wanted, assertion, item.dn_attributes)
        kind = evaluation.ItemWithName if item.dn_attributes else evaluation.Item
        return kind(tree, registry, lambda text: _suits(rule, describe(text).type), assertion, None)

    def _item(
        self, tree: Tree, wanted: Description, assertion: Assertion, dn_attributes: bool = False
    ) -> Node:
        kind: Callable[..., Node] = evaluation.Item
        if dn_attributes:
            kind = evaluation.ItemWithName
        elif wanted.key == evaluation.ENTRY_DN:
            kind = evaluation.EntryDNItem
        describe = self._describe
        unknown = None if wanted.type or self._assume_text else wanted.key
        return kind(
            tree, self._registry, lambda text: describe(text).is_a(wanted), assertion, unknown
        )


def _suits(rule: Rule | SubstringRule, known: AttributeType | None) -> bool:
    own = find_rule(known.equality if known else "caseIgnoreMatch")
    # RFC 4517 4.2.11: the rules for text take telephone numbers too.
    return own is not None and (own.syntax, rule.syntax) in ((rule.syntax,) * 2, ("phone", "text"))


def make_matcher(ber: bytes, registry: Registry | None, assume_text: bool) -> Matcher:
    """Pickles name this function. None stands for the default registry."""
    tree = wire.decode(ber, WIDEST_LIMITS, as_sent=True)
    return Matcher(tree, DEFAULT_REGISTRY if registry is None else registry, assume_text)
