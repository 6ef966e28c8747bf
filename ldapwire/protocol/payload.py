"""The base of the typed values that travel inside a control or an extended operation."""

from typing import ClassVar, Self

from ldapwire.errors import DecodeError
from ldapwire.limits import DEFAULT_LIMITS, Limits
from ldapwire.protocol import wire
from ldapwire.protocol.structure import Structure


class Payload(Structure):
    """Its value is the BER of its spec. A class without a spec has no value."""

    oid: ClassVar[str]

    @classmethod
    def _from_value(cls, value: bytes | None, limits: Limits = DEFAULT_LIMITS) -> Self:
        if cls._spec is None:
            if value:
                raise DecodeError("found a value; expected none", 0, cls.__name__)
            return cls()
        decoded: Self = wire.reader(cls)(value or b"", limits.nesting)
        return decoded

    def _to_value(self) -> bytes | None:
        return wire.writer(type(self))(self) if self._spec else None
