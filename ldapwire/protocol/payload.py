"""The typed values that travel inside a control or an extended operation, and what carries them."""

from collections.abc import Iterable
from typing import Any, ClassVar, Self, TypeAlias

from ldapwire.errors import DecodeError
from ldapwire.limits import DEFAULT_LIMITS, Limits
from ldapwire.protocol import wire
from ldapwire.protocol.binding import binding
from ldapwire.protocol.structure import Extensible, Fields, Structure, members


class Payload(Structure):
    """Its value is the BER of its spec. A class without a spec has no value."""

    oid: ClassVar[str]

    @classmethod
    def _check_fit(cls) -> None:
        super()._check_fit()
        has_own_form = any("_read" in vars(base) for base in cls.__mro__ if base is not Payload)
        if cls._spec is None and hasattr(cls, "oid") and members(cls) and not has_own_form:
            raise TypeError(f"{cls.__name__} has fields and no spec: give it one, as spec=...")

    @classmethod
    def _read(cls, value: bytes | None, limits: Limits) -> Any:
        """The plain value."""
        if cls._spec is not None:
            return wire.reader(cls._spec).read(value or b"", limits.nesting)
        if value:
            raise DecodeError("found a value; expected none", 0, cls.__name__)
        return None

    @classmethod
    def _write(cls, typed: "Payload") -> bytes | None:
        return wire.writer(cls._spec).write(binding(cls).split(typed)) if cls._spec else None

    @classmethod
    def _from_value(cls, value: bytes | None, limits: Limits = DEFAULT_LIMITS) -> Self:
        typed: Self = binding(cls).build(cls._read(value, limits))
        return typed

    def _to_value(self) -> bytes | None:
        return self._write(self)


# The class of a payload, and its plain value.
Carried: TypeAlias = tuple[type[Payload], Any]


class Carrier(Extensible):
    """A structure with an OID that says what its value is."""

    @staticmethod
    def _carried(fields: Fields, limits: Limits = DEFAULT_LIMITS) -> Carried | None:
        """None for an unknown OID. A malformed value is a DecodeError."""
        raise NotImplementedError


def read_as_one_of(
    classes: Iterable[type[Payload]], value: bytes | None, limits: Limits
) -> Carried | None:
    """None if there are no classes."""
    errors = []
    for cls in classes:
        try:
            return cls, cls._read(value, limits)
        except DecodeError as error:
            errors.append(error)
    if errors:  # a request and its response share the OID: the one that read further is meant
        raise max(reversed(errors), key=lambda error: error.offset)
    return None


def build_payload(carried: Carried | None) -> Any:
    return None if carried is None else binding(carried[0]).build(carried[1])
