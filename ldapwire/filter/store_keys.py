"""`matching_key` and `substring_keys`: what `matches` compares, for a store to index."""

from typing import get_args

from ldapwire._text import as_text
from ldapwire.filter.active_directory import category_key, is_ambiguous_name
from ldapwire.filter.assertions import SubstringKeys, prepared_pattern
from ldapwire.filter.rules import Rule, RuleKind, SubstringRule, Undecidable, rule_of
from ldapwire.filter.values import Substrings
from ldapwire.schema.attribute_types import AttributeType
from ldapwire.schema.descriptions import describer
from ldapwire.schema.registry import DEFAULT_REGISTRY, Registry
from ldapwire.schema.values import Value, value_octets


def matching_key(
    attribute: str | bytes,
    value: Value,
    *,
    registry: Registry = DEFAULT_REGISTRY,
    rule: RuleKind = "equality",
) -> str | None:
    """The text that a value is compared as, or None where a comparison would be Undefined.

    Values match when their keys are equal, and keys sort by code point as the values do. `rule`
    may also be "ordering" or "substring". Most types have one key for all the rules that they have.

    >>> matching_key("cn", "Ann  EXAMPLE") == matching_key("cn", "ann example")
    True
    >>> matching_key("uidNumber", 9) < matching_key("uidNumber", 10)
    True
    >>> print(matching_key("cn", "Ann", rule="ordering"))
    None
    """
    if rule not in get_args(RuleKind):
        raise ValueError(f"found the rule {rule!r}; expected {', '.join(get_args(RuleKind))}")
    attribute = as_text(attribute)
    known, octets = describer(registry)(attribute).type, value_octets(value, attribute)
    found = _rule(known, rule, registry)
    if isinstance(found, SubstringRule):
        return found.key(octets, "value")
    key = None if found is None else category_key(known, octets) or found.key(octets, registry)
    return key if isinstance(key, str) else None  # a few rules only make sense in a filter


def substring_keys(
    item: Substrings, *, registry: Registry = DEFAULT_REGISTRY
) -> SubstringKeys | None:
    """The `initial`, `any` and `final` to look for in a value's key, or None for Undefined.

    It is a named tuple, in which an absent end is empty. The parts must be found in order, and may
    not overlap.

    >>> substring_keys(Substrings("cn", "ANN", final="e")), matching_key("cn", "Ann Example")
    (SubstringKeys(initial=' ann', any=(), final='e '), ' ann  example ')
    """
    if not isinstance(item, Substrings):
        raise TypeError(f"expected a Substrings, not {type(item).__name__}")
    rule = _rule(describer(registry)(item.attribute).type, "substring", registry)
    try:
        return prepared_pattern(rule, item._pattern()) if isinstance(rule, SubstringRule) else None
    except Undecidable:
        return None


def _rule(
    known: AttributeType | None, kind: RuleKind, registry: Registry
) -> Rule | SubstringRule | None:
    if (known is None and registry._is_closed) or is_ambiguous_name(known):
        return None
    try:
        return rule_of(known, kind)
    except Undecidable:
        return None
