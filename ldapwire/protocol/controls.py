"""`Control` as it travels, and a typed class for each control that is known here.

A message holds its controls undecoded. So they pass through a proxy untouched, and a malformed
value fails only for the caller who asks for it.
"""

import re
from collections.abc import Iterable
from functools import cache
from typing import Any, ClassVar

from ldapwire.errors import DecodeError, EncodeError, LDAPWireError
from ldapwire.filter import wire as filter_wire
from ldapwire.filter.tree import asserts_secret, items
from ldapwire.filter.values import Filter
from ldapwire.limits import DEFAULT_LIMITS, Limits
from ldapwire.protocol import wire
from ldapwire.protocol.enums import (
    EntryChangeType,
    PasswordPolicyError,
    ResultCode,
    SyncEntryState,
    SyncMode,
)
from ldapwire.protocol.fields import (
    AttributeValue,
    Code,
    Converted,
    Many,
    Name,
    Octets,
    OptionalName,
    OptionalOctets,
    default,
)
from ldapwire.protocol.operations import Attribute
from ldapwire.protocol.payload import Carried, Carrier, Payload, build_payload, read_as_one_of
from ldapwire.protocol.structure import Extensible, Fields, Structure
from ldapwire.schema.secrets import holds_secret
from ldapwire.specs import controls as specs
from ldapwire.specs import message as message_specs

_is_seconds, _SECONDS = re.compile(rb"[0-9]{1,20}").fullmatch, "expected 1 to 20 digits"


class Control(Carrier, spec=message_specs.Control):
    """A control as it travels: its OID, whether it is critical, and its value (RFC 4511 4.1.11).

    A server must refuse an operation with a critical control that it does not know.

    >>> PagedResults(100).to_control().decode()
    PagedResults(size=100, cookie=b'')
    """

    oid: str
    critical: bool = False
    value: OptionalOctets = default(None)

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
        oid, _, value, *_ = fields
        return read_as_one_of(typed_controls().get(oid, ()), value, limits)

    @staticmethod
    def _secrets(fields: Fields) -> tuple[str, ...]:
        oid, *_ = fields
        if oid not in (Assertion.oid, PreReadRequest.oid, PostReadRequest.oid):
            return ()
        try:
            return ("value",) if _carries_secret(build_payload(Control._carried(fields))) else ()
        except LDAPWireError:
            return ("value",)


class TypedControl(Payload):
    """The base of the typed controls.

    For a control of your own, subclass it with `spec=` a pyasn1 class, an `oid`, and one field
    for each of the spec's. For a value that is plain text or bytes, give no spec and one field.
    Pass that class to `Message.control` or in `Control.decode(types=...)`.
    """

    _critical: ClassVar[bool] = False

    def to_control(self, *, critical: bool | None = None) -> Control:
        """The control to put in a message.

        By default only `ProxiedAuthorization` and `DirSync` are critical, as they have to be.
        """
        return Control(self.oid, self._critical if critical is None else critical, self._to_value())


class PagedResults(TypedControl, Extensible, spec=specs.PagedResultsValue):
    """Asks for a search's entries in pages of `size` (RFC 2696).

    Repeat the search with the `cookie` of each result, until that is empty. In a result, `size` is
    the server's estimate of the total, or 0.
    """

    oid = "1.2.840.113556.1.4.319"
    size: int
    cookie: Octets = default(b"")


class SortKey(Extensible, spec=specs.SortKey):
    """One key of a `SortRequest`: an attribute, and an ordering rule if not its own."""

    attribute: str
    ordering_rule: str | None = None
    reverse: bool = False


class SortRequest(TypedControl, spec=specs.SortKeyList):
    """Asks the server to sort a search's entries by `keys`, the first foremost (RFC 2891 1.1)."""

    oid = "1.2.840.113556.1.4.473"
    keys: Many[SortKey]


class SortResponse(TypedControl, Extensible, spec=specs.SortResult):
    """Whether the entries were sorted, and the `attribute` at fault if not (RFC 2891 1.2)."""

    oid = "1.2.840.113556.1.4.474"
    result: Code = default(ResultCode.SUCCESS)
    attribute: str | None = None


class VLVByOffset(Extensible, spec=specs.VLVByOffset):
    """A `VLVRequest` target by position, counted from 1."""

    offset: int
    content_count: int = 0


class VLVByValue(Structure, spec=specs.VLVByValue):
    """A `VLVRequest` target: the first entry whose sort key is at least this value."""

    value: AttributeValue


class VLVRequest(TypedControl, Extensible, spec=specs.VirtualListViewRequest):
    """Asks for a window of a sorted search: `target`, with so many entries before and after it.

    It needs a `SortRequest` beside it. Pass on the `context_id` of the last `VLVResponse`.
    """

    oid = "2.16.840.1.113730.3.4.9"
    before_count: int
    after_count: int
    target: VLVByOffset | VLVByValue
    context_id: OptionalOctets = default(None)


class VLVResponse(TypedControl, Extensible, spec=specs.VirtualListViewResponse):
    """The answer to a `VLVRequest`: the target's position from 1, and the length of the list."""

    oid = "2.16.840.1.113730.3.4.10"
    target_position: int
    content_count: int
    result: Code = default(ResultCode.SUCCESS)
    context_id: OptionalOctets = default(None)


class Assertion(TypedControl):
    """Makes an operation fail unless its entry matches `filter` (RFC 4528)."""

    oid = "1.3.6.1.1.12"
    filter: Filter

    @classmethod
    def _read(cls, value: bytes | None, limits: Limits) -> Any:
        return filter_wire.decode(value or b"", limits, as_sent=True)

    def _to_value(self) -> bytes:
        return self.filter.to_ber()


class PreReadRequest(TypedControl, spec=message_specs.AttributeSelection):
    """Asks for these attributes of an entry as it was before an update (RFC 4527 3.1)."""

    oid = "1.3.6.1.1.13.1"
    attributes: Many[str] = default(())


class PreReadResponse(TypedControl, Extensible, spec=message_specs.SearchResultEntry):
    """The entry as it was before the update, in answer to a `PreReadRequest` (RFC 4527 3.1)."""

    oid = PreReadRequest.oid
    object_name: Name
    attributes: Many[Attribute] = default(())


class PostReadRequest(TypedControl, spec=message_specs.AttributeSelection):
    """Asks for these attributes of an entry as it is after an update (RFC 4527 3.2)."""

    oid = "1.3.6.1.1.13.2"
    attributes: Many[str] = default(())


class PostReadResponse(TypedControl, Extensible, spec=message_specs.SearchResultEntry):
    """The entry as it is after the update, in answer to a `PostReadRequest` (RFC 4527 3.2)."""

    oid = PostReadRequest.oid
    object_name: Name
    attributes: Many[Attribute] = default(())


class ProxiedAuthorization(TypedControl):
    """Runs an operation as another user, such as `dn:cn=a` or `u:a` (RFC 4370).

    Its value is the authzId itself, with no BER around it. An empty one means anonymous.
    """

    oid = "2.16.840.1.113730.3.4.18"
    _critical = True
    _bare_value = "an authzId"
    authz_id: str


class AuthorizationIdentityRequest(TypedControl):
    """Asks for an `AuthorizationIdentityResponse` with the result of a bind (RFC 3829)."""

    oid = "2.16.840.1.113730.3.4.16"


class AuthorizationIdentityResponse(TypedControl):
    """Whom a bind authorized, such as `dn:cn=a`. An empty one means anonymous (RFC 3829)."""

    oid = "2.16.840.1.113730.3.4.15"
    _bare_value = "an authzId"
    authz_id: str


class ManageDsaIT(TypedControl):
    """Makes the server treat referral entries as ordinary entries (RFC 3296)."""

    oid = "2.16.840.1.113730.3.4.2"


class SyncRequest(TypedControl, Extensible, spec=specs.SyncRequestValue):
    """Turns a search into a content sync, from the state that `cookie` names (RFC 4533 2.2)."""

    oid = "1.3.6.1.4.1.4203.1.9.1.1"
    mode: Converted[SyncMode, int]
    cookie: OptionalOctets = default(None)
    reload_hint: bool = False


class SyncState(TypedControl, Extensible, spec=specs.SyncStateValue):
    """What happened to an entry of a sync search, and its 16-byte UUID (RFC 4533 2.3)."""

    oid = "1.3.6.1.4.1.4203.1.9.1.2"
    state: Converted[SyncEntryState, int]
    entry_uuid: Octets
    cookie: OptionalOctets = default(None)


class SyncDone(TypedControl, Extensible, spec=specs.SyncDoneValue):
    """Comes with a sync search's result, and has the cookie for the next one (RFC 4533 2.4).

    With `refresh_deletes`, the deleted entries were listed. Without it, those not listed are gone.
    """

    oid = "1.3.6.1.4.1.4203.1.9.1.3"
    cookie: OptionalOctets = default(None)
    refresh_deletes: bool = False


class PersistentSearch(TypedControl, Extensible, spec=specs.PersistentSearchValue):
    """Keeps a search open, for each entry that has one of these `EntryChangeType` changes.

    Without `changes_only`, the entries that match now come first. With `return_entry_changes`, a
    changed one has an `EntryChangeNotification`. It is defined in draft-ietf-ldapext-psearch.
    """

    oid = "2.16.840.1.113730.3.4.3"
    change_types: int = sum(EntryChangeType)
    changes_only: bool = False
    return_entry_changes: bool = True


class EntryChangeNotification(TypedControl, Extensible, spec=specs.EntryChangeNotificationValue):
    """How an entry of a `PersistentSearch` changed, and its `previous_dn` after a rename."""

    oid = "2.16.840.1.113730.3.4.7"
    change_type: Converted[EntryChangeType, int]
    previous_dn: OptionalName = default(None)
    change_number: int | None = None


class PasswordPolicyRequest(TypedControl):
    """Asks for a `PasswordPolicyResponse` with the result of a bind or a password change."""

    oid = "1.3.6.1.4.1.42.2.27.8.5.1"


class TimeBeforeExpiration(Structure, spec=specs.TimeBeforeExpiration):
    """A warning in a `PasswordPolicyResponse`: the password expires in so many seconds."""

    seconds: int


class GraceAuthNsRemaining(Structure, spec=specs.GraceAuthNsRemaining):
    """A warning in a `PasswordPolicyResponse`: the expired password allows so many more binds."""

    binds: int


class PasswordPolicyResponse(TypedControl, Extensible, spec=specs.PasswordPolicyResponseValue):
    """A password policy's `warning`, and its `error` if it refused or needs a change.

    It is defined in draft-behera-ldap-password-policy 6.2.
    """

    oid = PasswordPolicyRequest.oid
    warning: TimeBeforeExpiration | GraceAuthNsRemaining | None = None
    error: Converted[PasswordPolicyError | None, int | None] = default(None)


class PasswordExpired(TypedControl):
    """With a bind's result: the password must be changed (draft-vchu-ldap-pwd-policy)."""

    oid = "2.16.840.1.113730.3.4.4"

    @classmethod
    def _read(cls, value: bytes | None, limits: Limits) -> None:
        if value and value != b"0":
            raise DecodeError("found another value; expected the digit 0", 0, cls.__name__)

    def _to_value(self) -> bytes:
        return b"0"


class PasswordExpiring(TypedControl):
    """With a bind's result: the password expires in `seconds` (draft-vchu-ldap-pwd-policy)."""

    oid = "2.16.840.1.113730.3.4.5"
    seconds: int

    def _check_whole(self) -> None:
        if not _is_seconds(self._to_value()):
            raise EncodeError(f"PasswordExpiring.seconds: found {self.seconds}; {_SECONDS}")

    @classmethod
    def _read(cls, value: bytes | None, limits: Limits) -> int:
        if value is None or not _is_seconds(value):
            raise DecodeError(f"found no number of seconds; {_SECONDS}", 0, cls.__name__)
        return int(value)

    def _to_value(self) -> bytes:
        return b"%d" % self.seconds


class DirSync(TypedControl, Extensible, spec=specs.DirSyncValue):
    """Asks Active Directory for what changed since `cookie`, and comes back with the next one.

    The `flags` are 32 bits, which travel as a signed integer. Either sign may be given. In a
    response, `flags` is MoreResults.
    """

    oid = "1.2.840.113556.1.4.841"
    _critical = True
    flags: int = 0
    max_bytes: int = 0
    cookie: Octets = default(b"")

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


class TreeDelete(TypedControl):
    """Makes a delete remove all that is below the entry too ([MS-ADTS] 3.1.1.3.4.1)."""

    oid = "1.2.840.113556.1.4.805"


class ShowDeleted(TypedControl):
    """Lets an operation see Active Directory's deleted objects ([MS-ADTS] 3.1.1.3.4.1)."""

    oid = "1.2.840.113556.1.4.417"


class PermissiveModify(TypedControl):
    """Lets a modify add a value that is there, or delete one that is not, without an error."""

    oid = "1.2.840.113556.1.4.1413"


class ChangeNotificationRequest(TypedControl):
    """Makes Active Directory keep a search open, and return each entry when it changes."""

    oid = "1.2.840.113556.1.4.528"


def _carries_secret(control: TypedControl) -> bool:
    if isinstance(control, Assertion):
        return any(map(asserts_secret, items(control.filter._tree)))
    if isinstance(control, PreReadResponse | PostReadResponse):
        return any(
            each.values and holds_secret(each.type, each.values) for each in control.attributes
        )
    return False


@cache
def typed_controls() -> dict[str, list[type[TypedControl]]]:
    """The classes above, by OID."""
    by_oid: dict[str, list[type[TypedControl]]] = {}
    for cls in TypedControl.__subclasses__():
        if cls.__module__ == __name__:
            by_oid.setdefault(cls.oid, []).append(cls)
    return by_oid
