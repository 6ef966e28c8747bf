"""The extended operations and the intermediate response, and the typed values that they carry."""

from collections.abc import Iterable
from typing import Any, Self

from ldapwire.limits import DEFAULT_LIMITS, Limits
from ldapwire.protocol.bases import LDAPResult, Operation
from ldapwire.protocol.payload import Carried, Carrier, Payload, build_payload, read_as_one_of
from ldapwire.protocol.structure import Extensible, Fields
from ldapwire.specs import controls as specs
from ldapwire.specs import message as message_specs

PASSWORD_MODIFY_OID = "1.3.6.1.4.1.4203.1.11.1"


class ExtendedRequest(Operation, Carrier, spec=message_specs.ExtendedRequest):
    """RFC 4511 4.12."""

    request_name: str
    request_value: bytes | None = None

    def decode(self, *, types: "Iterable[type[TypedRequest]]" = ()) -> "TypedRequest | None":
        """The typed request, or None for an unknown one. A malformed value is a DecodeError.

        `types` are your own subclasses of TypedRequest. They go before the built-in ones.
        """
        classes = [cls for cls in types if cls.oid == self.request_name]
        own = read_as_one_of(classes, self.request_value, DEFAULT_LIMITS)
        typed: TypedRequest | None = build_payload(own or self._carried(self._fields()))
        return typed

    @staticmethod
    def _carried(fields: Fields, limits: Limits = DEFAULT_LIMITS) -> Carried | None:
        cls = TYPED_REQUESTS.get(fields[0])
        return None if cls is None else (cls, cls._read(fields[1], limits))

    @staticmethod
    def _secrets(fields: Fields) -> tuple[str, ...]:
        return ("request_value",) if fields[0] == PASSWORD_MODIFY_OID else ()


class ExtendedResponse(LDAPResult, spec=message_specs.ExtendedResponse):
    """RFC 4511 4.12, and with message ID 0 an unsolicited notification (4.4)."""

    response_name: str | None = None
    response_value: bytes | None = None

    @staticmethod
    def _secrets(fields: Fields) -> tuple[str, ...]:
        # A generated password comes in a response that has no name, as a SEQUENCE (RFC 3062 2).
        name, value = fields[4:6]
        unnamed = name in (None, "", PASSWORD_MODIFY_OID)
        return ("response_value",) if unnamed and (value or b"")[:1] == b"0" else ()


class IntermediateResponse(Operation, Carrier, spec=message_specs.IntermediateResponse):
    """RFC 4511 4.13."""

    response_name: str | None = None
    response_value: bytes | None = None

    def decode(self) -> "SyncInfo | None":
        """The typed response, or None for an unknown one. A malformed value is a DecodeError."""
        typed: SyncInfo | None = build_payload(self._carried(self._fields()))
        return typed

    @staticmethod
    def _carried(fields: Fields, limits: Limits = DEFAULT_LIMITS) -> Carried | None:
        return (SyncInfo, SyncInfo._read(fields[1], limits)) if fields[0] == SyncInfo.oid else None


class TypedRequest(Payload):
    """The base of the typed extended requests. Subclass it as you would TypedControl."""

    def to_request(self) -> ExtendedRequest:
        """The operation to put in a message."""
        return ExtendedRequest(self.oid, self._to_value())


class StartTLS(TypedRequest):
    """RFC 4511 4.14."""

    oid = "1.3.6.1.4.1.1466.20037"


class WhoAmI(TypedRequest):
    """RFC 4532. The answer's `response_value` is the authzId itself."""

    oid = "1.3.6.1.4.1.4203.1.11.3"


class PasswordModify(TypedRequest, Extensible, spec=specs.PasswdModifyRequestValue):
    """RFC 3062. Without a new password, the server makes one."""

    oid = PASSWORD_MODIFY_OID
    user_identity: str | None = None
    old_password: bytes | None = None
    new_password: bytes | None = None

    @classmethod
    def _read(cls, value: bytes | None, limits: Limits) -> Any:
        return super()._read(value, limits) if value else (None, None, None)

    def _to_value(self) -> bytes | None:
        # RFC 3062 2.1: a value, if there is one, has at least one field.
        return None if self == PasswordModify() else super()._to_value()

    @staticmethod
    def _secrets(fields: Fields) -> tuple[str, ...]:
        return "old_password", "new_password"


class PasswordModifyResponse(Payload, Extensible, spec=specs.PasswdModifyResponseValue):
    """RFC 3062. The response has no name, so only the caller knows that it is one."""

    generated_password: bytes | None = None

    @classmethod
    def from_response(cls, response: ExtendedResponse) -> Self:
        """Read the answer to a `PasswordModify`."""
        return cls._from_value(response.response_value) if response.response_value else cls()

    def to_response(self) -> ExtendedResponse:
        """A successful answer to a `PasswordModify`."""
        value = None if self == PasswordModifyResponse() else self._to_value()
        return ExtendedResponse(response_value=value)

    @staticmethod
    def _secrets(fields: Fields) -> tuple[str, ...]:
        return ("generated_password",)


class Cancel(TypedRequest, Extensible, spec=specs.CancelRequestValue):
    """RFC 3909."""

    oid = "1.3.6.1.1.8"
    message_id: int


class SyncInfo(Payload, spec=specs.SyncInfoValue):
    """The base of the four Sync Info messages (RFC 4533 2.5)."""

    oid = "1.3.6.1.4.1.4203.1.9.1.4"

    def to_response(self) -> IntermediateResponse:
        """The operation to put in a message."""
        return IntermediateResponse(self.oid, SyncInfo._write(self))


class SyncNewCookie(SyncInfo, spec=specs.SyncNewCookie):
    """A newer cookie."""

    cookie: bytes


class SyncRefreshDelete(SyncInfo, Extensible, spec=specs.SyncRefreshDelete):
    """The end of a delete phase."""

    cookie: bytes | None = None
    refresh_done: bool = True


class SyncRefreshPresent(SyncInfo, Extensible, spec=specs.SyncRefreshPresent):
    """The end of a present phase."""

    cookie: bytes | None = None
    refresh_done: bool = True


class SyncIdSet(SyncInfo, Extensible, spec=specs.SyncIdSet):
    """Entries that are present or, with `refresh_deletes`, deleted."""

    cookie: bytes | None = None
    refresh_deletes: bool = False
    uuids: tuple[bytes, ...] = ()


TYPED_REQUESTS: dict[str, type[TypedRequest]] = {
    cls.oid: cls for cls in TypedRequest.__subclasses__()
}
