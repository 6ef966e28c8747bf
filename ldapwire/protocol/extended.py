"""The extended operations and the intermediate response, and the typed values that they carry."""

from collections.abc import Iterable
from typing import Any, ClassVar, Self

from ldapwire._ber.tlv import definite_span, tag_name
from ldapwire.errors import DecodeError
from ldapwire.limits import DEFAULT_LIMITS, Limits
from ldapwire.protocol.bases import LDAPResult, Operation
from ldapwire.protocol.enums import ResultCode
from ldapwire.protocol.fields import (
    Code,
    Many,
    ManyOctets,
    Name,
    Octets,
    OptionalName,
    OptionalOctets,
    default,
)
from ldapwire.protocol.payload import Carried, Carrier, Payload, build_payload, read_as_one_of
from ldapwire.protocol.structure import Extensible, Fields, Structure, members
from ldapwire.specs import controls as specs
from ldapwire.specs import message as message_specs

PASSWORD_MODIFY_OID = "1.3.6.1.4.1.4203.1.11.1"


class ExtendedRequest(Operation, Carrier, spec=message_specs.ExtendedRequest):
    """An operation named by an OID, with its value as bytes (RFC 4511 4.12).

    A typed request, such as `WhoAmI()`, gives one with `to_request`, and `decode` goes back.
    """

    request_name: str
    request_value: OptionalOctets = default(None)

    def decode(
        self, *, types: "Iterable[type[TypedRequest]]" = (), limits: Limits = DEFAULT_LIMITS
    ) -> "TypedRequest | None":
        """The typed request, or None for an unknown one. A malformed value is a DecodeError.

        `types` are your own subclasses of TypedRequest. They go before the built-in ones.
        """
        classes = [cls for cls in types if cls.oid == self.request_name]
        own = read_as_one_of(classes, self.request_value, limits)
        fields = *self._fields(), self.extensions
        typed: TypedRequest | None = build_payload(own or self._carried(fields, limits))
        return typed

    @staticmethod
    def _carried(fields: Fields, limits: Limits = DEFAULT_LIMITS) -> Carried | None:
        name, value, *extensions = fields
        cls = TYPED_REQUESTS.get(name)
        if cls is PasswordModify and value is None and any(extensions):
            raise DecodeError("found a value without its tag; expected [1]", 0, "requestValue")
        return None if cls is None else Carried(cls, cls._read(value, limits))

    @staticmethod
    def _secrets(fields: Fields) -> tuple[str, ...]:
        name, *_ = fields
        return ("request_value", "extensions") if name == PASSWORD_MODIFY_OID else ()


class ExtendedResponse(LDAPResult, spec=message_specs.ExtendedResponse):
    """The result of an `ExtendedRequest` (RFC 4511 4.12), with an optional OID and value.

    With message ID 0 it is an unsolicited notification (4.4).
    """

    result_code: Code = default(ResultCode.SUCCESS)
    matched_dn: Name = default("")
    referral: Many[str] = default(())
    response_name: str | None = None
    response_value: OptionalOctets = default(None)

    @staticmethod
    def _secrets(fields: Fields) -> tuple[str, ...]:
        # A generated password comes in a response that has no name, as a SEQUENCE (RFC 3062 2).
        _code, _matched_dn, _diagnostic, _referral, name, value, *_ = fields
        unnamed = name in (None, "", PASSWORD_MODIFY_OID)
        return ("response_value",) if unnamed and (value or b"")[:1] == b"0" else ()


class IntermediateResponse(Operation, Carrier, spec=message_specs.IntermediateResponse):
    """A response that comes before an operation's result (RFC 4511 4.13). `decode` reads it."""

    response_name: str | None = None
    response_value: OptionalOctets = default(None)

    def decode(self, *, limits: Limits = DEFAULT_LIMITS) -> "SyncInfo | None":
        """The typed response, or None for an unknown one. A malformed value is a DecodeError."""
        typed: SyncInfo | None = build_payload(self._carried(self._fields(), limits))
        return typed

    @staticmethod
    def _carried(fields: Fields, limits: Limits = DEFAULT_LIMITS) -> Carried | None:
        name, value, *_ = fields
        return Carried(SyncInfo, SyncInfo._read(value, limits)) if name == SyncInfo.oid else None


class TypedRequest(Payload):
    """The base of the typed extended requests. Subclass it as you would TypedControl."""

    def to_request(self) -> ExtendedRequest:
        """The operation to put in a message."""
        return ExtendedRequest(self.oid, self._to_value())


class StartTLS(TypedRequest):
    """Asks to begin TLS on this connection (RFC 4511 4.14). Send `StartTLS().to_request()`."""

    oid = "1.3.6.1.4.1.1466.20037"


class WhoAmI(TypedRequest):
    """Asks whom the connection is bound as (RFC 4532). The `response_value` is the authzId."""

    oid = "1.3.6.1.4.1.4203.1.11.3"


class _Passwords(Payload, Extensible):
    """Every field is optional, so one with a wrong tag would pass for an extension."""

    @classmethod
    def _read(cls, value: bytes | None, limits: Limits) -> Any:
        plain, count = super()._read(value, limits), len(members(cls))
        if value and len(plain) > count:
            has_field = any(field is not None for field in plain[:count])
            at = len(value) - len(plain[count])
            while at < len(value):  # an extension has a context tag, and follows a field
                if not (has_field and value[at] & 0xC0 == 0x80):
                    tags = ", ".join(f"[{number}]" for number in range(count))
                    reason = f"found {tag_name(value[at])}; expected a field with its tag: {tags}"
                    raise DecodeError(reason, at, cls.__name__)
                _, _, at = definite_span(value, at, len(value))
        return plain


class PasswordModify(TypedRequest, _Passwords, spec=specs.PasswdModifyRequestValue):
    """Changes the password of `user_identity`, or else of the bound user (RFC 3062).

    Without a new password the server makes one, which `PasswordModifyResponse` reads.
    """

    oid = PASSWORD_MODIFY_OID
    user_identity: OptionalName = default(None)
    old_password: OptionalOctets = default(None)
    new_password: OptionalOctets = default(None)

    @classmethod
    def _read(cls, value: bytes | None, limits: Limits) -> Any:
        return super()._read(value, limits) if value else (None, None, None)

    def _to_value(self) -> bytes | None:
        # RFC 3062 2.1: a value, if there is one, has at least one field.
        return None if self == PasswordModify() else super()._to_value()

    @staticmethod
    def _secrets(fields: Fields) -> tuple[str, ...]:
        return "old_password", "new_password", "extensions"


class PasswordModifyResponse(_Passwords, spec=specs.PasswdModifyResponseValue):
    """The answer to a `PasswordModify`, with the password if the server made one (RFC 3062).

    The response has no name, so only the caller knows that it is one.
    """

    generated_password: OptionalOctets = default(None)

    @classmethod
    def from_response(cls, response: ExtendedResponse, *, limits: Limits = DEFAULT_LIMITS) -> Self:
        """Read the answer to a `PasswordModify`."""
        return (
            cls._from_value(response.response_value, limits) if response.response_value else cls()
        )

    def to_response(self) -> ExtendedResponse:
        """A successful answer to a `PasswordModify`."""
        value = None if self == PasswordModifyResponse() else self._to_value()
        return ExtendedResponse(response_value=value)

    @staticmethod
    def _secrets(fields: Fields) -> tuple[str, ...]:
        return "generated_password", "extensions"


class Cancel(TypedRequest, Extensible, spec=specs.CancelRequestValue):
    """Stops the request `message_id`. Unlike an abandon, it has a response (RFC 3909)."""

    oid = "1.3.6.1.1.8"
    message_id: int


class NoticeOfDisconnection(Structure):
    """A server's last message, with its reason for ending the session (RFC 4511 4.4.1).

    >>> NoticeOfDisconnection.from_response(NoticeOfDisconnection(52, "bye").to_response())
    NoticeOfDisconnection(result_code=<ResultCode.UNAVAILABLE: 52>, diagnostic_message='bye')
    """

    oid: ClassVar[str] = "1.3.6.1.4.1.1466.20036"
    result_code: Code
    diagnostic_message: str = ""

    @classmethod
    def from_response(cls, response: Operation) -> Self | None:
        """The notice, or None for any other operation."""
        if isinstance(response, ExtendedResponse) and response.response_name == cls.oid:
            return cls(response.result_code, response.diagnostic_message)
        return None

    def to_response(self) -> ExtendedResponse:
        """The operation to put in a message with the ID 0."""
        return ExtendedResponse(self.result_code, "", self.diagnostic_message, (), self.oid)


class SyncInfo(Payload, spec=specs.SyncInfoValue):
    """The base of the four Sync Info messages (RFC 4533 2.5)."""

    oid = "1.3.6.1.4.1.4203.1.9.1.4"

    def to_response(self) -> IntermediateResponse:
        """The operation to put in a message."""
        return IntermediateResponse(self.oid, SyncInfo._write(self))


class SyncNewCookie(SyncInfo, spec=specs.SyncNewCookie):
    """A newer cookie for a sync search, to keep for the next `SyncRequest` (RFC 4533 2.5)."""

    cookie: Octets


class SyncRefreshDelete(SyncInfo, Extensible, spec=specs.SyncRefreshDelete):
    """Ends a phase that listed deleted entries. `refresh_done` ends the refresh too."""

    cookie: OptionalOctets = default(None)
    refresh_done: bool = True


class SyncRefreshPresent(SyncInfo, Extensible, spec=specs.SyncRefreshPresent):
    """Ends a phase that listed all entries still present. `refresh_done` ends the refresh too."""

    cookie: OptionalOctets = default(None)
    refresh_done: bool = True


class SyncIdSet(SyncInfo, Extensible, spec=specs.SyncIdSet):
    """The 16-byte UUIDs of entries that are present or, with `refresh_deletes`, deleted."""

    cookie: OptionalOctets = default(None)
    refresh_deletes: bool = False
    uuids: ManyOctets = default(())


TYPED_REQUESTS: dict[str, type[TypedRequest]] = {
    cls.oid: cls for cls in TypedRequest.__subclasses__()
}
