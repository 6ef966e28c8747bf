"""Typed extended operations and intermediate responses."""

from typing import Self

from ldapwire.limits import DEFAULT_LIMITS, Limits
from ldapwire.protocol import wire
from ldapwire.protocol.operations import (
    PASSWORD_MODIFY_OID,
    ExtendedRequest,
    ExtendedResponse,
    IntermediateResponse,
)
from ldapwire.protocol.payload import Payload
from ldapwire.protocol.structure import Extensible
from ldapwire.specs import controls as specs


class TypedRequest(Payload):
    """The base of the typed extended requests."""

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
    def _from_value(cls, value: bytes | None, limits: Limits = DEFAULT_LIMITS) -> Self:
        return super()._from_value(value, limits) if value else cls()

    def _to_value(self) -> bytes | None:
        # RFC 3062 2.1: a value, if there is one, has at least one field.
        return None if self == PasswordModify() else super()._to_value()

    def _secrets(self) -> tuple[str, ...]:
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

    def _secrets(self) -> tuple[str, ...]:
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
        return IntermediateResponse(self.oid, wire.writer(SyncInfo)(self))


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


def decode_request(request: ExtendedRequest) -> TypedRequest | None:
    cls = TYPED_REQUESTS.get(request.request_name)
    return cls._from_value(request.request_value) if cls else None


def decode_intermediate(response: IntermediateResponse) -> SyncInfo | None:
    known = response.response_name == SyncInfo.oid
    return SyncInfo._from_value(response.response_value) if known else None
