"""What a search reaches (RFC 4511 4.5.1.2), and what it returns of an entry (4.5.1.8)."""

import sys
from collections.abc import Iterable

from ldapwire.directory.contents import Contents
from ldapwire.directory.ranges import served_range, spellings_by_attribute
from ldapwire.dn.name import DN
from ldapwire.dn.registries import depth_below
from ldapwire.errors import EncodeError
from ldapwire.protocol.enums import Scope
from ldapwire.schema.descriptions import Description, Part, describer
from ldapwire.schema.object_classes import EXTENSIBLE_OBJECT, TOP
from ldapwire.schema.registry import Registry

_DEPTHS: dict[int, range] = {  # below the base
    Scope.BASE_OBJECT: range(1),
    Scope.SINGLE_LEVEL: range(1, 2),
    Scope.WHOLE_SUBTREE: range(sys.maxsize),
    Scope.SUBORDINATE_SUBTREE: range(1, sys.maxsize),
}


def is_in_scope(dn: DN, base: DN, scope: int) -> bool:
    if scope not in _DEPTHS:
        raise EncodeError(f"found the scope {int(scope)}; expected 0 to 3")
    depth = depth_below(dn, base)
    if depth == 0 and not dn:
        return scope == Scope.BASE_OBJECT  # RFC 4512 5.1: the root DSE is in no subtree
    return depth is not None and depth in _DEPTHS[scope]


def selected(held: Contents, attributes: Iterable[str], registry: Registry) -> Contents:
    describe = describer(registry)
    wanted = [describe(text) for text in attributes] or [describe("*")]
    keys, ranges = set(), []
    for each in wanted:  # which grows meanwhile
        if each.part:
            ranges.append((each, each.part))
        elif not each.options and each.key not in keys:
            keys.add(each.key)
            if each.key.startswith("@"):
                wanted += map(describe, _allowed_by(each.key[1:], registry))
    all_user, all_operational = "*" in keys, "+" in keys
    result: Contents = {}
    for text, values in held.items():
        description = describe(text)
        is_in_all = all_operational if description.is_operational else all_user
        if is_in_all or any(map(description.is_a, wanted)):
            result[text] = values
    return _with_ranges(result, ranges, registry) if ranges else result


def _with_ranges(
    whole: Contents, ranges: list[tuple[Description, Part]], registry: Registry
) -> Contents:
    """A range takes the place of its attribute, even where that is asked for too."""
    describe = describer(registry)
    result: Contents = {}
    for spellings in spellings_by_attribute(whole, registry).values():
        parts = [part for wanted, part in ranges if describe(spellings[0]).is_a(wanted)]
        for part in parts:
            result |= served_range(whole, spellings, part, registry)
        if not parts:
            result |= {text: whole[text] for text in spellings}
    return result


def _allowed_by(class_name: str, registry: Registry) -> list[str]:
    """RFC 4529"""
    hierarchy = registry._hierarchy()
    if hierarchy.get(class_name) is None:
        return []
    keys = hierarchy.with_superclasses([hierarchy.key(class_name), TOP])
    names = ["*", "+"] if EXTENSIBLE_OBJECT in keys else []
    for known in filter(None, map(hierarchy.get, keys)):
        names += *known.must, *known.may
    return names
