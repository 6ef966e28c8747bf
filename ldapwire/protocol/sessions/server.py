"""`ServerSession`: the server's end of a connection."""

from collections.abc import Iterable, Iterator
from typing import Any
from weakref import WeakValueDictionary

from ldapwire._ber.tlv import BytesLike
from ldapwire.errors import LDAPWireError, SessionError
from ldapwire.limits import DEFAULT_LIMITS, Limits, too_large
from ldapwire.protocol.controls import Control
from ldapwire.protocol.enums import ResultCode
from ldapwire.protocol.extended import ExtendedResponse, NoticeOfDisconnection
from ldapwire.protocol.message import Message
from ldapwire.protocol.modify_error import ModifyError
from ldapwire.protocol.operations import LDAPResult, Operation
from ldapwire.protocol.sessions import rules
from ldapwire.protocol.sessions.base import MAX_OPEN_REQUESTS, Session
from ldapwire.protocol.sessions.rules import State
from ldapwire.protocol.sessions.security_layer import LayerError
from ldapwire.schema.values import NameValue


class ServerSession(Session):
    """Holds a client's requests and a server's responses to RFC 4511. It does no I/O.

    A call that is not allowed now raises SessionError, and changes nothing. When `receive` meets
    an error, the next `data_to_send` ends with the notice of disconnection.

    `in_tls` is for a connection that began with TLS, as `ldaps` does. One request more than
    `max_open_requests` is a LimitError.

    >>> session = ServerSession()
    >>> [request] = session.receive(bytes.fromhex("30090201014a04636e3d61"))
    >>> session.respond(request, ResultCode.NO_SUCH_OBJECT)
    >>> session.data_to_send().hex()
    '300c0201016b070a012004000400'
    """

    def __init__(
        self,
        *,
        in_tls: bool = False,
        limits: Limits = DEFAULT_LIMITS,
        max_open_requests: int = MAX_OPEN_REQUESTS,
    ) -> None:
        super().__init__(in_tls, limits, max_open_requests)
        self._notice: NoticeOfDisconnection | None = None  # of a failure, until it is queued
        # By `id()`, as a client may use a message ID again. The caller keeps each one alive.
        self._abandoned: WeakValueDictionary[int, Message] = WeakValueDictionary()

    def send(
        self, request: Message | None, op: Operation, controls: Iterable[Control] = ()
    ) -> None:
        """Queue a response to a request from `receive`, or with None an unsolicited notification.

        Nothing is sent for a request that the client has abandoned (RFC 4511 4.11).
        """
        if request is None:
            self._notify(Message(0, op, controls))
            return
        response = Message(_checked(request).id, op, controls)
        rules.check_fit(request, op)
        if self._open.get(request.id) is not request:
            if id(request) in self._abandoned:
                return
            found = f"the {rules.name_of(request.op)} with the ID {request.id}"
            raise SessionError(f"{found} is not open: it has ended, or is not from `receive`")
        self._channel.queue(response)
        if isinstance(op, LDAPResult):
            self._finish(request, op)
            self._in_tls = self._in_tls or self._state is State.STARTING_TLS

    def respond(
        self,
        request: Message,
        result_code: int | ModifyError = 0,
        *,
        matched_dn: str | bytes | NameValue = "",
        diagnostic_message: str = "",
        referral: Iterable[str] = (),
        controls: Iterable[Control] = (),
        server_sasl_creds: str | BytesLike | None = None,
        response_name: str | None = None,
        response_value: str | BytesLike | None = None,
    ) -> None:
        """End a request with the result of its class. A ModifyError gives its code and reason.

        `server_sasl_creds` is only for a bind, and the last two for an extended operation.
        """
        if isinstance(result_code, ModifyError):
            diagnostic_message = diagnostic_message or result_code.reason
            result_code = result_code.result_code
        kind = rules.result_class(_checked(request).op)
        given = {
            "server_sasl_creds": server_sasl_creds,
            "response_name": response_name,
            "response_value": response_value,
        }
        own: dict[str, Any] = {name: value for name, value in given.items() if value is not None}
        result = kind(result_code, matched_dn, diagnostic_message, referral, **own)
        self.send(request, result, controls)

    def disconnect(self, result_code: int, diagnostic_message: str = "") -> None:
        """End the session with the notice of disconnection, unless it has ended already."""
        notice = NoticeOfDisconnection(result_code, diagnostic_message).to_response()
        if not self.is_closed:
            self.send(None, notice)

    def data_to_send(self) -> bytes:
        """Take the bytes that are queued for the peer."""
        if self._notice:  # only now, so that the good requests before the error can be answered
            self._channel.queue(Message(0, self._notice.to_response()))
            self._notice = None
            self._abandon_all()
        if self._state is State.STARTING_TLS:
            self._state = State.OPEN
        return super().data_to_send()

    def _notify(self, notification: Message) -> None:
        op = notification.op
        if not (isinstance(op, ExtendedResponse) and op.response_name):
            reason = "an unsolicited notification is an ExtendedResponse with a response_name"
            raise SessionError(f"{reason} (RFC 4511 4.4)")
        is_goodbye = op.response_name == NoticeOfDisconnection.oid
        if self.is_closed or (self._state is State.STARTING_TLS and not is_goodbye):
            raise SessionError(f"a notification is not allowed {self._state.value}")
        self._channel.queue(notification)
        if is_goodbye:
            self._state, self._has_said_goodbye = State.CLOSED, True
            self._open.clear()
        elif self._state is State.JUST_BOUND:  # it went out without a layer
            self._state = State.OPEN

    def _abandon(self, message_id: int) -> None:
        request = self._open.pop(message_id)
        self._abandoned[id(request)] = request

    def _fail(self, error: LDAPWireError) -> None:
        if not self.is_closed:  # RFC 4511 4.1.1, 4.4.1
            is_of_layer = isinstance(error, LayerError)
            code = ResultCode.STRONGER_AUTH_REQUIRED if is_of_layer else ResultCode.PROTOCOL_ERROR
            self._notice = NoticeOfDisconnection(code, str(error))
        if self._state is State.ASKING_FOR_TLS:  # a success would start the client's handshake
            self._abandon_all()
        super()._fail(error)

    def _read(self) -> Iterator[Message]:
        while self._state not in rules.ON_HOLD and (message := self._channel.next_message()):
            if self._take(message):
                yield message
        if self._state is State.BINDING:  # RFC 4511 4.2.1: what follows a bind waits for its result
            if self._channel.unread > (most := self._limits.message_bytes):
                raise too_large("data behind a bind", most, "message_bytes")
        elif self._state in rules.ON_HOLD:
            self._refuse_unread()

    def _take(self, request: Message) -> bool:
        """False for a StartTLS that is out of turn, which is answered here (RFC 4511 4.14.1)."""
        op = request.op
        if not isinstance(op, rules.UNANSWERED) and (request.id == 0 or request.id in self._open):
            found = f"{rules.name_of(op)} with the ID {request.id}"
            raise SessionError(f"found {found}; expected an ID above 0 that no open request has")
        if rules.is_start_tls(op) and (
            objection := rules.objection_to_tls(self._state, self._in_tls, len(self._open))
        ):
            refusal = ExtendedResponse(ResultCode.OPERATIONS_ERROR, "", objection)
            self._channel.queue(Message(request.id, refusal))
            return False
        rules.check_allowed(op, self._state)
        self._start(request)
        if self.is_closed:  # by an unbind
            self._abandon_all()
        return True


def _checked(request: Message) -> Message:
    if not isinstance(request, Message):
        raise TypeError(f"expected the request's Message, not {type(request).__name__}")
    return request
