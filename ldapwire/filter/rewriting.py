"""Filters made from filters: simplified, or with their values replaced."""

from collections.abc import Callable

from ldapwire.filter.secrets import HIDDEN, is_secret
from ldapwire.filter.values import (
    And,
    Comparison,
    ExtensibleMatch,
    Filter,
    Group,
    Not,
    Or,
    Substrings,
)


def simplify(filter: Filter) -> Filter:
    """Uses only laws that hold with Undefined: `(|(a=1)(!(a=1)))` is not always true."""
    if isinstance(filter, Not):
        match simplify(filter.filter):
            case Not(inner):
                return inner
            case Group(()) as constant:
                return Or() if isinstance(constant, And) else And()
            case child:
                return Not._make(child)
    if not isinstance(filter, Group):
        return filter
    kind = And if isinstance(filter, And) else Or
    children: dict[Filter, None] = {}
    for child in filter.filters:
        child = simplify(child)
        if isinstance(child, kind):
            children.update(dict.fromkeys(child.filters))
        elif isinstance(child, Group) and not child.filters:
            return child  # FALSE decides an AND, and TRUE an OR
        else:
            children[child] = None
    return next(iter(children)) if len(children) == 1 else kind._make(tuple(children))


def _replace_values(filter: Filter, applies: Callable[[str | None], bool], mark: bytes) -> Filter:
    if isinstance(filter, Group):
        return filter._make(tuple([_replace_values(f, applies, mark) for f in filter.filters]))
    if isinstance(filter, Not):
        return Not._make(_replace_values(filter.filter, applies, mark))
    if isinstance(filter, Comparison) and applies(filter.attribute):
        return filter._make(filter.attribute, mark)
    if isinstance(filter, ExtensibleMatch) and applies(filter.attribute):
        return filter._make(filter.attribute, mark, filter.rule, filter.dn_attributes)
    if isinstance(filter, Substrings) and applies(filter.attribute):
        initial, final = filter.initial and mark, filter.final and mark
        return filter._make(filter.attribute, initial, (mark,) * len(filter.any), final)
    return filter


def without_secrets(filter: Filter) -> Filter:
    return _replace_values(filter, is_secret, HIDDEN.encode())


def without_values(filter: Filter) -> Filter:
    """The filter's shape."""
    return _replace_values(filter, lambda attribute: True, b"?")
