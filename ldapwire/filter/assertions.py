"""One item of a filter, prepared as a test on stored values (RFC 4511 4.5.1.7)."""

import operator
from collections.abc import Callable
from typing import Any, NamedTuple, TypeAlias

from ldapwire._memo import remembered
from ldapwire.filter import active_directory, keys
from ldapwire.filter.keys import Key
from ldapwire.filter.rules import Rule, RuleKind, SubstringRule, Undecidable, rule_of
from ldapwire.filter.tree import Pattern, pattern_of
from ldapwire.schema.attribute_types import AttributeType
from ldapwire.schema.object_classes import TOP
from ldapwire.schema.preparation import Position
from ldapwire.schema.registry import Registry

Test: TypeAlias = Callable[[bytes], bool | None]

_RULE_KINDS: dict[str, RuleKind] = {
    "substrings": "substring",
    "greaterOrEqual": "ordering",
    "lessOrEqual": "ordering",
}


class Assertion(NamedTuple):
    test: Test
    if_absent: bool | None = False
    # For plain equality: the function that gives a value's key, and the asserted key.
    key_of: Key | None = None
    key: Any = None


class SubstringKeys(NamedTuple):
    """What a value's key must start with, hold in this order, and end with. Each may be empty."""

    initial: str
    any: tuple[str, ...]
    final: str


def prepare(
    choice: str, asserted: Any, known: AttributeType | None, registry: Registry
) -> Assertion:
    """4.5.1.7.6: without an approximate rule, that item is an equality match."""
    rule = rule_of(known, _RULE_KINDS.get(choice, "equality"))
    if isinstance(rule, SubstringRule):
        return _substrings(rule, pattern_of(asserted))
    if choice in ("greaterOrEqual", "lessOrEqual"):
        rule = rule._replace(test=operator.ge if choice == "greaterOrEqual" else operator.le)
    elif rule.key is keys.object_class:
        return Assertion(remembered(_class_test(asserted, registry)))
    elif active_directory.is_short_category(known, asserted):
        return Assertion(remembered(active_directory.category_test(asserted)))
    return by_rule(rule, asserted, registry)


def by_rule(rule: Rule | SubstringRule, value: bytes, registry: Registry) -> Assertion:
    if isinstance(rule, SubstringRule):
        return _substrings(rule, _substring_assertion(value))
    key_of, compare = rule.key, rule.test
    asserted = (rule.asserted_key or key_of)(value, registry)
    if asserted is None:
        raise Undecidable("the asserted value is not valid for the rule")

    def test(stored: bytes) -> bool | None:
        key = key_of(stored, registry)
        return None if key is None else compare(key, asserted)

    return Assertion(test, rule.if_absent, key_of if compare is operator.eq else None, asserted)


def _class_test(asserted: bytes, registry: Registry) -> Test:
    """RFC 4512 2.4.1: an entry is of each superclass of its classes, and all are of `top`."""
    hierarchy, key = registry._hierarchy(), keys.object_class(asserted, registry)
    if key is None:
        raise Undecidable("the schema has no such class")
    if key in (TOP, hierarchy.key("top")):
        return lambda stored: True
    family, is_known = frozenset(hierarchy.with_subclasses(key)), hierarchy.get(key) is not None

    def test(stored: bytes) -> bool | None:
        name = stored.decode("utf-8", "replace")
        if hierarchy.key(name) in family:
            return True
        # A name and a dotted OID that are both unknown may well be one class.
        are_unknown = not is_known and hierarchy.get(name) is None
        return None if are_unknown and name[:1].isdigit() != key[0].isdigit() else False

    return test


def _substring_assertion(value: bytes) -> Pattern:
    """RFC 4517 3.3.30"""
    parts = [
        part.replace(b"\\2A", b"*").replace(b"\\2a", b"*").replace(b"\\5c", b"\\5C")
        for part in value.split(b"*")
    ]
    parts = [part.replace(b"\\5C", b"\\") for part in parts]
    if len(parts) == 1:
        raise Undecidable("a substring assertion needs an asterisk")
    return Pattern(parts[0], tuple(parts[1:-1]), parts[-1])


def prepared_pattern(rule: SubstringRule, pattern: Pattern) -> SubstringKeys:
    def key(part: bytes | None, position: Position) -> str:
        prepared = rule.key(part, position) if part else ""
        if prepared is None:
            raise Undecidable("a substring is not valid for the rule")
        return prepared

    if pattern == (None, (), None):
        raise Undecidable("it has no substrings")
    inner = tuple([key(part, "any") for part in pattern.any])
    return SubstringKeys(key(pattern.initial, "initial"), inner, key(pattern.final, "final"))


def _substrings(rule: SubstringRule, pattern: Pattern) -> Assertion:
    (first, inner, last), key_of = prepared_pattern(rule, pattern), rule.key

    def test(stored: bytes) -> bool | None:
        text = key_of(stored, "value")
        if text is None:
            return None
        position, end = len(first), len(text) - len(last)
        if position > end or not (text.startswith(first) and text.endswith(last)):
            return False
        for part in inner:
            position = text.find(part, position, end)
            if position < 0:
                return False
            position += len(part)
        return True

    return Assertion(test)
