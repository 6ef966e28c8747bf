"""What a search reaches (RFC 4511 4.5.1.2), and what it returns of an entry (4.5.1.8)."""

import re
import sys
from collections.abc import Iterable

from ldapwire.directory.changes import Contents
from ldapwire.dn.keys import rdn_key
from ldapwire.dn.name import DN
from ldapwire.dn.types import NameType, Pairs
from ldapwire.errors import EncodeError
from ldapwire.protocol.enums import Scope
from ldapwire.schema.descriptions import Part, describer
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
    keys, base_keys = dn._keys_from_root(), base._keys_from_root()
    if not keys and scope != Scope.BASE_OBJECT:
        return False  # RFC 4512 5.1: the root DSE is in no subtree
    if len(keys) - len(base_keys) not in _DEPTHS[scope]:
        return False
    for level, key in enumerate(base_keys, 1):
        if key != keys[level - 1] and not _is_same(dn._name[-level], base._name[-level]):
            return False
    return True


def _is_same(own: Pairs, other: Pairs) -> bool:
    """Keys can differ only because two registries made them. Then the entry's own goes first."""
    (own_kind, _), (other_kind, _) = own[0], other[0]
    if own_kind.registry is other_kind.registry is not None:
        return False
    own = tuple([(_best_known(kind, own + other), value) for kind, value in own])
    other = tuple([(_best_known(kind, own + other), value) for kind, value in other])
    return rdn_key(own, 0) == rdn_key(other, 0)


def _best_known(kind: NameType, pairs: Pairs) -> NameType:
    for candidate, _ in pairs:
        names = kind.spelling.lower(), kind.oid or ""
        if candidate.definition and any(map(candidate.is_called, names)):
            return candidate
    return kind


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
        if ranges and (parts := [part for each, part in ranges if description.is_a(each)]):
            result |= _in_range(text, values, description.part or Part(0, None), parts[0])
        elif is_in_all or any(map(description.is_a, wanted)):
            result[text] = values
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


def _in_range(text: str, values: tuple[bytes, ...], held: Part, wanted: Part) -> Contents:
    """[MS-ADTS] 3.1.1.3.1.3.3: the range that is returned ends in `*` if it has the last value."""
    low, last = max(held.low, wanted.low), held.low + len(values) - 1
    high = last if wanted.high is None else min(wanted.high, last)
    if low > high:
        return {}
    end = "*" if high == last and held.high is None else high
    name = re.sub(r"(?i);range=[^;]*", "", text)
    return {f"{name};range={low}-{end}": values[low - held.low : high - held.low + 1]}
