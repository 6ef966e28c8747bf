"""Attributes that come in ranges of their values ([MS-ADTS] 3.1.1.3.1.3.3)."""

from collections.abc import Iterable

from ldapwire._text import shorten
from ldapwire.directory.contents import Contents
from ldapwire.errors import LDAPWireError
from ldapwire.schema.descriptions import Identity, Part, describer, partly_held, without_range
from ldapwire.schema.registry import Registry


def spellings_by_attribute(texts: Iterable[str], registry: Registry) -> dict[Identity, list[str]]:
    """An entry may hold one attribute under several names, or in several ranges."""
    describe = describer(registry)
    spellings: dict[Identity, list[str]] = {}
    for text in texts:
        spellings.setdefault(describe(text).identity, []).append(text)
    return spellings


def all_values(held: Contents, spellings: list[str], registry: Registry) -> tuple[bytes, ...]:
    describe = describer(registry)
    if partly_held(map(describe, spellings)):
        raise _only_a_part(spellings)
    in_order = sorted(spellings, key=lambda text: (describe(text).part or Part(0, None)).low)
    return tuple(value for spelling in in_order for value in held[spelling])


def _only_a_part(spellings: list[str]) -> LDAPWireError:
    reason = "ask the server for the other ranges"
    return LDAPWireError(f"{shorten(spellings[-1])} is only a part of the values: {reason}")


def served_range(
    held: Contents, spellings: list[str], wanted: Part, registry: Registry
) -> Contents:
    """Its description ends in `*` if it has the last value."""
    describe, name = describer(registry), without_range(spellings[0])
    if not partly_held(map(describe, spellings)):
        return _slice(name, all_values(held, spellings, registry), Part(0, None), wanted)
    for text in spellings:
        part = describe(text).part
        if part and part.low <= wanted.low and (part.high is None or wanted.low <= part.high):
            return _slice(name, held[text], part, wanted)
    raise _only_a_part(spellings)


def _slice(name: str, values: tuple[bytes, ...], held: Part, wanted: Part) -> Contents:
    last = held.low + len(values) - 1
    high = last if wanted.high is None else min(wanted.high, last)
    if wanted.low > high:
        return {}
    end = "*" if high == last and held.high is None else high
    return {f"{name};range={wanted.low}-{end}": values[wanted.low - held.low : high - held.low + 1]}
