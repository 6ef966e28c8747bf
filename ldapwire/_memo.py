"""Remembers what is worked out about an attribute type's name, which repeats in any input."""

from collections.abc import Callable
from typing import TypeVar

_Key = TypeVar("_Key", str, bytes)
_Value = TypeVar("_Value")

_MAX_KEPT, _MAX_KEY_SIZE = 2048, 100


def keep(table: dict[_Key, _Value], key: _Key, value: _Value) -> _Value:
    """Gives the value back. A full table starts anew, so no input can crowd out later ones."""
    if len(key) <= _MAX_KEY_SIZE:
        if len(table) >= _MAX_KEPT:
            table.clear()
        table[key] = value
    return value


class _Memo(dict[_Key, _Value]):
    def __init__(self, compute: Callable[[_Key], _Value]) -> None:
        self.compute: Callable[[_Key], _Value] = compute

    def __missing__(self, key: _Key) -> _Value:
        return keep(self, key, self.compute(key))


def remembered(compute: Callable[[_Key], _Value]) -> Callable[[_Key], _Value]:
    """Unlike `lru_cache`, it keeps no long key, which input could use to fill the memory."""
    return _Memo(compute).__getitem__
