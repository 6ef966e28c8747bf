"""Annotations for fields whose constructor takes more types than the field holds.

To a type checker, `Converted[Held, Taken]` is a descriptor, so a dataclass takes `Taken` and gives
`Held`. At run time it is just `Held`, and `Structure` converts.

mypy reads an inherited field as `Taken`, so a subclass states its converted fields again.
"""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, Generic, TypeAlias, TypeVar

from ldapwire._ber.tlv import BytesLike
from ldapwire.protocol.enums import ResultCode
from ldapwire.schema.values import NameValue, Value

_Held = TypeVar("_Held")
_Taken = TypeVar("_Taken")

if TYPE_CHECKING:

    class Converted(Generic[_Held, _Taken]):
        def __get__(self, instance: object, owner: type | None = None) -> _Held: ...
        def __set__(self, instance: object, value: _Taken) -> None: ...

else:

    class Converted:
        def __class_getitem__(cls, held_and_taken):
            return held_and_taken[0]


Code: TypeAlias = Converted[ResultCode, int]
Name: TypeAlias = Converted[str, str | bytes | NameValue]
OptionalName: TypeAlias = Converted[str | None, str | bytes | NameValue | None]
AttributeValue: TypeAlias = Converted[bytes, Value]
AttributeValues: TypeAlias = Converted[tuple[bytes, ...], Value | Iterable[Value] | None]
Octets: TypeAlias = Converted[bytes, str | BytesLike]
OptionalOctets: TypeAlias = Converted[bytes | None, str | BytesLike | None]
ManyOctets: TypeAlias = Converted[tuple[bytes, ...], Iterable[str | BytesLike]]
Many: TypeAlias = Converted[tuple[_Held, ...], Iterable[_Held]]


def default(value: object) -> Any:
    """The default of a converted field, which a checker would otherwise hold to the descriptor."""
    return value
