"""The bases of the immutable values that `import ldapwire` loads.

They are not dataclasses: importing that module would use up the budget for start-up time.

A value that is made very often needs no `Frozen`: its slots are private, as a Fraction's are, and
all that is public is a property. Filling those takes a third of the time of `assign`.
"""

from typing import NoReturn

assign = object.__setattr__


class Formatted:
    """Takes the format specs of its `str`, such as a width."""

    __slots__ = ()

    def __format__(self, spec: str) -> str:
        return format(str(self), spec)


class Frozen:
    """Refuses assignment. Constructors fill their slots through `assign`."""

    __slots__ = ()

    def __setattr__(self, name: str, value: NoReturn) -> NoReturn:
        raise AttributeError(f"{type(self).__name__} is immutable")

    def __delattr__(self, name: str) -> NoReturn:
        raise AttributeError(f"{type(self).__name__} is immutable")


class FrozenRecord(Frozen):
    """Compares, prints and pickles by its slots, which are its constructor's arguments."""

    __slots__: tuple[str, ...] = ()

    def _values(self) -> tuple[object, ...]:
        return tuple(getattr(self, name) for name in self.__slots__)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, type(self)):
            return NotImplemented
        return self._values() == other._values()

    def __hash__(self) -> int:
        return hash(self._values())

    def __repr__(self) -> str:
        fields = ", ".join(f"{name}={getattr(self, name)!r}" for name in self.__slots__)
        return f"{type(self).__name__}({fields})"

    def __reduce__(self) -> tuple[object, ...]:
        return type(self), self._values()
