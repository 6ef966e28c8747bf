"""The changes that turn one entry's attributes into another's."""

from typing import NamedTuple

from ldapwire._text import shorten
from ldapwire.directory.changes import Contents, ModifyError, ValueSet
from ldapwire.errors import LDAPWireError
from ldapwire.protocol.enums import ModifyOperation
from ldapwire.protocol.operations import Attribute, Change
from ldapwire.schema.descriptions import Identity, describer, partly_held
from ldapwire.schema.registry import Registry


class WholeAttribute(NamedTuple):
    spelling: str
    values: tuple[bytes, ...]


def whole_attribute(held: Contents, spellings: list[str], registry: Registry) -> WholeAttribute:
    """One attribute, which an entry may hold under several names or in several ranges."""
    if partly_held(map(describer(registry), spellings)):
        reason = "ask the server for the other ranges"
        raise LDAPWireError(f"{shorten(spellings[-1])} is only a part of the values: {reason}")
    name, *options = spellings[0].split(";")
    kept = [option for option in options if not option.lower().startswith("range=")]
    values = tuple(value for spelling in spellings for value in held[spelling])
    return WholeAttribute(";".join([name, *kept]), values)


def _by_identity(held: Contents, registry: Registry) -> dict[Identity, WholeAttribute]:
    describe = describer(registry)
    spellings: dict[Identity, list[str]] = {}
    for text in held:
        spellings.setdefault(describe(text).identity, []).append(text)
    return {key: whole_attribute(held, texts, registry) for key, texts in spellings.items()}


def differences(before: Contents, after: Contents, registry: Registry) -> list[Change]:
    old, new = _by_identity(before, registry), _by_identity(after, registry)
    changes = []
    for identity, (spelling, _) in (old | new).items():
        values = (each[identity].values if identity in each else () for each in (old, new))
        changes += _changes(ValueSet(spelling, registry), *values)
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
    return [change(ModifyOperation.REPLACE, tuple(dict.fromkeys(new)))]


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
