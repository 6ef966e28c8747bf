"""The typed values that travel inside a control or an extended operation, and what carries them."""

from collections.abc import Iterable
from typing import Any, ClassVar, NamedTuple, Self

from ldapwire._ber.plan import plan
from ldapwire._text import escaped_octets
from ldapwire.errors import DecodeError
from ldapwire.limits import DEFAULT_LIMITS, Limits
from ldapwire.protocol import wire
from ldapwire.protocol.binding import binding
from ldapwire.protocol.constraints import check_components
from ldapwire.protocol.structure import Extensible, Fields, Structure, members


class Payload(Structure):
    """Its value is the BER of its spec.

    A class without a spec has no value, or one field of text or bytes that is the value itself.
    """

    oid: ClassVar[str]
    _bare_value: ClassVar[str] = "one"  # what to call it in an error

    @classmethod
    def _check_fit(cls) -> None:
        super()._check_fit()
        has_own_form = any("_read" in vars(base) for base in cls.__mro__ if base is not Payload)
        is_bare = cls._spec is None and hasattr(cls, "oid") and not has_own_form
        if is_bare and [member.type for member in members(cls)] not in ([], [str], [bytes]):
            fix = "give it one, as spec=..., or a single field of str or bytes"
            raise TypeError(f"{cls.__name__} has fields and no spec: {fix}")

    def __post_init__(self) -> None:
        super().__post_init__()
        if self._spec is not None:
            check_components(self, plan(self._spec))

    @classmethod
    def _read(cls, value: bytes | None, limits: Limits) -> Any:
        """The plain value."""
        if cls._spec is not None:
            return wire.reader(cls._spec).read(value or b"", limits.nesting, limits.parts)
        if not members(cls):
            if value:
                raise DecodeError("found a value; expected none", 0, cls.__name__)
            return None
        [only] = members(cls)
        if value is None and not only.optional:
            raise DecodeError(f"found no value; expected {cls._bare_value}", 0, cls.__name__)
        if value is not None and only.type is str:
            return value.decode("utf-8", "surrogateescape")
        return value

    @classmethod
    def _write(cls, typed: "Payload") -> bytes | None:
        plain = binding(cls).split(typed)
        if cls._spec is not None:
            return wire.writer(cls._spec).write(plain)
        bare: bytes | None = escaped_octets(plain) if isinstance(plain, str) else plain
        return bare

    @classmethod
    def _from_value(cls, value: bytes | None, limits: Limits = DEFAULT_LIMITS) -> Self:
        typed: Self = binding(cls).build(cls._read(value, limits))
        return typed

    def _to_value(self) -> bytes | None:
        return self._write(self)


class Carried(NamedTuple):
    cls: type[Payload]
    plain: Any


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
            return Carried(cls, cls._read(value, limits))
        except DecodeError as error:
            errors.append(error)
    if errors:  # a request and its response share the OID: the one that read further is meant
        raise max(reversed(errors), key=lambda error: error.offset)
    return None


def build_payload(carried: Carried | None) -> Any:
    return None if carried is None else binding(carried.cls).build(carried.plain)
