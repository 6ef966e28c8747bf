"""`Control` as it travels, and a typed class for each control that is known here.

A message holds its controls undecoded. So they pass through a proxy untouched, and a malformed
value fails only for the caller who asks for it.
"""

from collections.abc import Iterable
from functools import cache
from typing import Any, ClassVar

from ldapwire.errors import DecodeError, LDAPWireError
from ldapwire.filter import wire as filter_wire
from ldapwire.filter.values import Filter
from ldapwire.limits import DEFAULT_LIMITS, Limits
from ldapwire.protocol import wire
from ldapwire.protocol.enums import PasswordPolicyError, ResultCode, SyncEntryState, SyncMode
from ldapwire.protocol.operations import Attribute
from ldapwire.protocol.payload import Carried, Carrier, Payload, build_payload, read_as_one_of
from ldapwire.protocol.structure import Extensible, Fields, Structure
from ldapwire.schema.secrets import HIDDEN
from ldapwire.specs import controls as specs
from ldapwire.specs import message as message_specs


class Control(Carrier, spec=message_specs.Control):
    """RFC 4511 4.1.11."""

    oid: str
    critical: bool = False
    value: bytes | None = None

    def decode(
        self, *, types: "Iterable[type[TypedControl]]" = (), limits: Limits = DEFAULT_LIMITS
    ) -> "TypedControl | None":
        """The typed control, or None for an unknown one. A malformed value is a DecodeError.

        `types` are your own subclasses of TypedControl. They go before the built-in ones.
        """
        own = read_as_one_of([cls for cls in types if cls.oid == self.oid], self.value, limits)
        typed: TypedControl | None = build_payload(own or self._carried(self._fields(), limits))
        return typed

    @staticmethod
    def _carried(fields: Fields, limits: Limits = DEFAULT_LIMITS) -> Carried | None:
        return read_as_one_of(typed_controls().get(fields[0], ()), fields[2], limits)

    @staticmethod
    def _secrets(fields: Fields) -> tuple[str, ...]:
        if fields[0] not in (Assertion.oid, PreReadRequest.oid, PostReadRequest.oid):
            return ()
        try:
            return ("value",) if HIDDEN in repr(build_payload(Control._carried(fields))) else ()
        except LDAPWireError:
            return ("value",)


class TypedControl(Payload):
    """The base of the typed controls.

    For a control of your own, subclass it with `spec=` a pyasn1 class, an `oid`, and one field
    for each of the spec's. Pass that class to `Message.control` or in `Control.decode(types=...)`.
    """

    _critical: ClassVar[bool] = False

    def to_control(self, *, critical: bool | None = None) -> Control:
        """The control to put in a message. It is critical by default only where it has to be."""
        return Control(self.oid, self._critical if critical is None else critical, self._to_value())


class PagedResults(TypedControl, Extensible, spec=specs.PagedResultsValue):
    """RFC 2696, in both directions."""

    oid = "1.2.840.113556.1.4.319"
    size: int
    cookie: bytes = b""


class SortKey(Extensible, spec=specs.SortKey):
    """One key of a `SortRequest`."""

    attribute: str
    ordering_rule: str | None = None
    reverse: bool = False


class SortRequest(TypedControl, spec=specs.SortKeyList):
    """RFC 2891 1.1."""

    oid = "1.2.840.113556.1.4.473"
    keys: tuple[SortKey, ...]


class SortResponse(TypedControl, Extensible, spec=specs.SortResult):
    """RFC 2891 1.2."""

    oid = "1.2.840.113556.1.4.474"
    result: ResultCode = ResultCode.SUCCESS
    attribute: str | None = None


class VLVByOffset(Extensible, spec=specs.VLVByOffset):
    """A `VLVRequest` target by position, counted from 1."""

    offset: int
    content_count: int = 0


class VLVByValue(Structure, spec=specs.VLVByValue):
    """A `VLVRequest` target: the first entry whose sort key is at least this value."""

    value: bytes


class VLVRequest(TypedControl, Extensible, spec=specs.VirtualListViewRequest):
    """Virtual list view. It needs a `SortRequest` beside it."""

    oid = "2.16.840.1.113730.3.4.9"
    before_count: int
    after_count: int
    target: VLVByOffset | VLVByValue
    context_id: bytes | None = None


class VLVResponse(TypedControl, Extensible, spec=specs.VirtualListViewResponse):
    """The answer to a `VLVRequest`."""

    oid = "2.16.840.1.113730.3.4.10"
    target_position: int
    content_count: int
    result: ResultCode = ResultCode.SUCCESS
    context_id: bytes | None = None


class Assertion(TypedControl):
    """RFC 4528. Its value is the BER of the filter."""

    oid = "1.3.6.1.1.12"
    filter: Filter

    @classmethod
    def _read(cls, value: bytes | None, limits: Limits) -> Any:
        return filter_wire.decode(value or b"", limits)

    def _to_value(self) -> bytes:
        return self.filter.to_ber()


class PreReadRequest(TypedControl, spec=message_specs.AttributeSelection):
    """RFC 4527 3.1."""

    oid = "1.3.6.1.1.13.1"
    attributes: tuple[str, ...] = ()


class PreReadResponse(TypedControl, Extensible, spec=message_specs.SearchResultEntry):
    """RFC 4527 3.1: the entry before the update."""

    oid = PreReadRequest.oid
    object_name: str
    attributes: tuple[Attribute, ...] = ()


class PostReadRequest(TypedControl, spec=message_specs.AttributeSelection):
    """RFC 4527 3.2."""

    oid = "1.3.6.1.1.13.2"
    attributes: tuple[str, ...] = ()


class PostReadResponse(TypedControl, Extensible, spec=message_specs.SearchResultEntry):
    """RFC 4527 3.2: the entry after the update."""

    oid = PostReadRequest.oid
    object_name: str
    attributes: tuple[Attribute, ...] = ()


class ProxiedAuthorization(TypedControl):
    """RFC 4370. Its value is the authzId itself, such as `dn:cn=a`, with no BER around it."""

    oid = "2.16.840.1.113730.3.4.18"
    _critical = True
    authz_id: str

    @classmethod
    def _read(cls, value: bytes | None, limits: Limits) -> Any:
        if value is None:
            raise DecodeError("found no value; expected an authzId", 0, cls.__name__)
        return value.decode("utf-8", "surrogateescape")

    def _to_value(self) -> bytes:
        return self.authz_id.encode("utf-8", "surrogateescape")


class ManageDsaIT(TypedControl):
    """RFC 3296."""

    oid = "2.16.840.1.113730.3.4.2"


class SyncRequest(TypedControl, Extensible, spec=specs.SyncRequestValue):
    """RFC 4533 2.2."""

    oid = "1.3.6.1.4.1.4203.1.9.1.1"
    mode: SyncMode
    cookie: bytes | None = None
    reload_hint: bool = False


class SyncState(TypedControl, Extensible, spec=specs.SyncStateValue):
    """RFC 4533 2.3."""

    oid = "1.3.6.1.4.1.4203.1.9.1.2"
    state: SyncEntryState
    entry_uuid: bytes
    cookie: bytes | None = None


class SyncDone(TypedControl, Extensible, spec=specs.SyncDoneValue):
    """RFC 4533 2.4."""

    oid = "1.3.6.1.4.1.4203.1.9.1.3"
    cookie: bytes | None = None
    refresh_deletes: bool = False


class PasswordPolicyRequest(TypedControl):
    """Asks for a `PasswordPolicyResponse`."""

    oid = "1.3.6.1.4.1.42.2.27.8.5.1"


class TimeBeforeExpiration(Structure, spec=specs.TimeBeforeExpiration):
    """A password policy warning."""

    seconds: int


class GraceAuthNsRemaining(Structure, spec=specs.GraceAuthNsRemaining):
    """A password policy warning."""

    binds: int


class PasswordPolicyResponse(TypedControl, Extensible, spec=specs.PasswordPolicyResponseValue):
    """draft-behera-ldap-password-policy 6.2."""

    oid = PasswordPolicyRequest.oid
    warning: TimeBeforeExpiration | GraceAuthNsRemaining | None = None
    error: PasswordPolicyError | None = None


class DirSync(TypedControl, Extensible, spec=specs.DirSyncValue):
    """Active Directory's, in both directions. In a response, `flags` is MoreResults.

    The flags are 32 bits, which travel as a signed integer. Either sign may be given.
    """

    oid = "1.2.840.113556.1.4.841"
    _critical = True
    flags: int = 0
    max_bytes: int = 0
    cookie: bytes = b""

    def _key(self) -> tuple[int, int, bytes, bytes]:
        signed = (self.flags + (1 << 31)) % (1 << 32) - (1 << 31)
        return signed, self.max_bytes, self.cookie, self.extensions

    def _to_value(self) -> bytes:
        return wire.writer(specs.DirSyncValue).write(self._key())

    def __eq__(self, other: object) -> bool:
        return self._key() == other._key() if isinstance(other, DirSync) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._key())


class SDFlags(TypedControl, Extensible, spec=specs.SDFlagsRequestValue):
    """Which parts of a security descriptor: 1 owner, 2 group, 4 DACL, 8 SACL."""

    oid = "1.2.840.113556.1.4.801"
    flags: int


class ExtendedDNRequest(TypedControl, Extensible, spec=specs.ExtendedDNRequestValue):
    """Asks for names that `ExtendedDN` reads: with flag 0 in hex, with 1 as text."""

    oid = "1.2.840.113556.1.4.529"
    flag: int = 0

    @classmethod
    def _read(cls, value: bytes | None, limits: Limits) -> Any:
        return super()._read(value, limits) if value else (0,)


@cache
def typed_controls() -> dict[str, list[type[TypedControl]]]:
    """The classes above, by OID."""
    by_oid: dict[str, list[type[TypedControl]]] = {}
    for cls in TypedControl.__subclasses__():
        if cls.__module__ == __name__:
            by_oid.setdefault(cls.oid, []).append(cls)
    return by_oid
