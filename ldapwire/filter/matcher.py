"""`Matcher`: a filter that is prepared once, for evaluation on many entries."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from ldapwire.dn.name import DN
from ldapwire.filter import active_directory, assertions, evaluation, wire
from ldapwire.filter.assertions import Assertion
from ldapwire.filter.entries import Attributes, ResultEntry
from ldapwire.filter.evaluation import Node, Subject
from ldapwire.filter.rules import Undecidable, named_rule, suits
from ldapwire.filter.tree import GROUPS, UNKNOWN, Extensible, Tree
from ldapwire.limits import WIDEST_LIMITS
from ldapwire.schema.descriptions import Description, describer
from ldapwire.schema.registry import DEFAULT_REGISTRY, Registry

_MOST_REGISTRIES = 8  # that one matcher stays prepared for


class Verdict(NamedTuple):
    depth: int
    tree: Tree
    result: bool | None
    reason: str  # empty for an operator


class Matcher:
    """A filter that is prepared for evaluation. Call it with an entry."""

    def __init__(self, tree: Tree, registry: Registry | None, assume_text: bool) -> None:
        self._tree = tree
        self._registry = registry  # None for each entry's own
        self._assume_text = assume_text
        self._usual = DEFAULT_REGISTRY if registry is None else registry
        self._root = _Preparer(self._usual, assume_text).node(tree)
        self._other_roots: dict[int, tuple[Registry, Node]] = {}  # by the registry's id

    def __call__(
        self, entry: Attributes | ResultEntry, dn: DN | str | bytes | None = None
    ) -> bool | None:
        subject = Subject(entry, dn)
        root = self._root if subject.registry is self._usual else self._root_for(subject)
        return root.evaluate(subject)

    def __reduce__(self) -> tuple[object, ...]:
        return make_matcher, (wire.encode(self._tree), self._registry, self._assume_text)

    def _root_for(self, subject: Subject) -> Node:
        registry = subject.registry
        if self._registry is not None or registry is self._usual:
            return self._root
        kept = self._other_roots.get(id(registry))
        if kept is None:
            if len(self._other_roots) >= _MOST_REGISTRIES:
                self._other_roots.clear()
            kept = registry, _Preparer(registry, self._assume_text).node(self._tree)
            self._other_roots[id(registry)] = kept
        _, root = kept
        return root

    def _verdicts(self, entry: Attributes | ResultEntry) -> Iterator[Verdict]:
        """For each part of the filter, in the order of its text."""
        subject = Subject(entry, None)
        waiting = [(0, self._root_for(subject))]
        while waiting:
            depth, node = waiting.pop()
            result = node.evaluate(subject)
            yield Verdict(depth, node.tree, result, node.reason(subject, result))
            waiting += [(depth + 1, child) for child in reversed(node.children)]


class _Preparer:
    def __init__(self, registry: Registry, assume_text: bool) -> None:
        self.registry = registry
        self.assume_text = assume_text
        self.describe = describer(registry)

    def node(self, tree: Tree) -> Node:
        choice, inside = tree
        if choice in GROUPS:
            return evaluation.Group(tree, [self.node(child) for child in inside], choice == "or")
        if choice == "not":
            return evaluation.Negation(tree, [self.node(inside)])
        if choice is UNKNOWN:
            return evaluation.Undefined(tree, "it is no valid filter")
        try:
            if choice == "present":
                return self.item(tree, self.wanted(inside), Assertion(lambda value: True))
            if choice == "extensibleMatch":
                return self.extensible(tree, Extensible._make(inside))
            attribute, asserted = inside
            wanted = self.wanted(attribute)
            if active_directory.is_ambiguous_name(wanted.type):
                resolved = self.node(active_directory.resolve_ambiguous_name(tree, self.registry))
                return evaluation.Group(tree, resolved.children, True)
            assertion = assertions.prepare(choice, asserted, wanted.type, self.registry)
            return self.item(tree, wanted, assertion)
        except Undecidable as error:
            return evaluation.Undefined(tree, str(error))

    def wanted(self, attribute: str) -> Description:
        description = self.describe(attribute)
        if not self.may_exist(description):
            raise Undecidable("the schema has no such type")
        return description

    def may_exist(self, description: Description) -> bool:
        return description.type is not None or self.assume_text or not self.registry._is_closed

    def extensible(self, tree: Tree, item: Extensible) -> Node:
        """RFC 4511 4.5.1.7.7"""
        registry, describe = self.registry, self.describe
        wanted = None if item.attribute is None else self.wanted(item.attribute)
        known = wanted.type if wanted else None
        if item.rule is None:
            assertion = assertions.prepare("equalityMatch", item.value, known, registry)
        else:
            rule = named_rule(item.rule, known)
            if known and not suits(rule, known):
                raise Undecidable(f"the rule {item.rule} does not apply to {known.name}")
            assertion = assertions.by_rule(rule, item.value, registry)
        if wanted:
            ignores_dn = known is not None and known._is_active_directory
            return self.item(tree, wanted, assertion, item.dn_attributes and not ignores_dn)

        def applies(text: str) -> bool:
            return self.may_exist(describe(text)) and suits(rule, describe(text).type)

        kind = evaluation.ItemWithName if item.dn_attributes else evaluation.Item
        return kind(tree, registry, applies, assertion, None)

    def item(
        self, tree: Tree, wanted: Description, assertion: Assertion, dn_attributes: bool = False
    ) -> Node:
        kind: Callable[..., Node] = evaluation.Item
        if dn_attributes:
            kind = evaluation.ItemWithName
        elif wanted.key == evaluation.ENTRY_DN:
            kind = evaluation.EntryDNItem
        describe = self.describe
        unknown = None if wanted.type or self.assume_text else wanted.key

        def applies(text: str) -> bool:
            return describe(text).is_a(wanted) and wanted.part in (None, describe(text).part)

        return kind(tree, self.registry, applies, assertion, unknown)


def make_matcher(ber: bytes, registry: Registry | None, assume_text: bool) -> Matcher:
    """Pickles name this function."""
    return Matcher(wire.decode(ber, WIDEST_LIMITS, as_sent=True), registry, assume_text)
