"""The changes that turn one entry's attributes into another's."""

from ldapwire.directory.changes import ValueSet
from ldapwire.directory.contents import Contents
from ldapwire.directory.ranges import all_values, spellings_by_attribute
from ldapwire.protocol.enums import ModifyOperation
from ldapwire.protocol.modify_error import ModifyError
from ldapwire.protocol.operations import Attribute, Change
from ldapwire.schema.descriptions import without_range
from ldapwire.schema.registry import Registry


def differences(before: Contents, after: Contents, registry: Registry) -> list[Change]:
    old, new = (spellings_by_attribute(held, registry) for held in (before, after))
    changes = []
    for identity, (spelling, *_) in (old | new).items():
        changes += _changes(
            ValueSet(without_range(spelling), registry),
            all_values(before, old.get(identity, []), registry),
            all_values(after, new.get(identity, []), registry),
        )
    return changes


def _changes(attribute: ValueSet, old: tuple[bytes, ...], new: tuple[bytes, ...]) -> list[Change]:
    def change(operation: ModifyOperation, values: tuple[bytes, ...]) -> Change:
        return Change(operation, Attribute(attribute.spelling, values))

    removed, added = _without(old, new), _without(new, old)
    if not (removed or added):
        return []
    if not new:
        return [change(ModifyOperation.DELETE, ())]
    steps = [change(ModifyOperation.DELETE, removed)] if removed else []
    steps += [change(ModifyOperation.ADD, added)] if added else []
    # Of two ways with as many values, the one with fewer changes wins.
    is_smaller = (len(removed + added), len(steps)) <= (len(new), 1)
    if is_smaller and _leads_to(attribute, old, removed, added, new):
        return steps
    new = tuple(dict.fromkeys(new))
    attribute.replace(new)  # refuses what `apply` would
    return [change(ModifyOperation.REPLACE, new)]


def _without(values: tuple[bytes, ...], others: tuple[bytes, ...]) -> tuple[bytes, ...]:
    left_out = set(others)
    return tuple(value for value in dict.fromkeys(values) if value not in left_out)


def _leads_to(
    attribute: ValueSet,
    old: tuple[bytes, ...],
    removed: tuple[bytes, ...],
    added: tuple[bytes, ...],
    new: tuple[bytes, ...],
) -> bool:
    """No single value can be named without an equality rule, or if it is invalid or there twice."""
    attribute.hold(old)
    try:
        if removed:
            attribute.delete(removed)
        if added:
            attribute.add(added)
    except ModifyError:
        return False
    return set(attribute.values.values()) == set(new)
