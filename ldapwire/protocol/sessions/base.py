"""What the two ends share: the state, the open requests, and how a session fails."""

from collections.abc import Iterator, Mapping
from types import MappingProxyType

from ldapwire._ber.tlv import BytesLike, as_bytes
from ldapwire._text import count_of
from ldapwire.errors import LDAPWireError, LimitError, SessionError
from ldapwire.limits import Limits
from ldapwire.protocol.message import Message
from ldapwire.protocol.operations import AbandonRequest, BindResponse, LDAPResult
from ldapwire.protocol.sessions import rules
from ldapwire.protocol.sessions.channel import Channel
from ldapwire.protocol.sessions.rules import State
from ldapwire.protocol.sessions.security_layer import (
    LARGEST_BUFFER,
    LayerError,
    Protect,
    SecurityLayer,
)

MAX_OPEN_REQUESTS = 65_536


class Session:
    def __init__(self, in_tls: bool, limits: Limits, max_open_requests: int) -> None:
        if max_open_requests < 1:
            raise LimitError(f"max_open_requests is {max_open_requests}; expected at least 1")
        self._in_tls = bool(in_tls)
        self._limits = limits
        self._max_open_requests = max_open_requests
        self._channel = Channel(limits)
        self._state = State.OPEN
        self._open: dict[int, Message] = {}
        self._error: LDAPWireError | None = None
        self._has_said_goodbye = False  # this end, with an unbind or a notice

    @property
    def open_requests(self) -> Mapping[int, Message]:
        """A live view of the requests that await their results, by ID."""
        return MappingProxyType(self._open)

    @property
    def in_tls(self) -> bool:
        """Whether what arrives from now on must have come through TLS."""
        return self._in_tls

    @property
    def is_closed(self) -> bool:
        """Whether the session has ended. Send what `data_to_send` gives, then disconnect."""
        return self._state is State.CLOSED

    @property
    def error(self) -> LDAPWireError | None:
        """What ended the session, if it failed. Each later `receive` raises it."""
        return self._error

    def receive(self, data: BytesLike) -> list[Message]:
        """Add bytes from the peer, and return the messages that are complete.

        Act on those, then call it with `b""` until it returns none: what follows a bind is held
        back, and so is an error that follows good messages. An error ends the session.
        """
        data = as_bytes(data)
        if self._error:
            raise self._error.with_traceback(None)
        messages: list[Message] = []
        if self._has_said_goodbye:  # the peer may not have heard that yet
            return messages
        try:
            self._channel.add(data)
            messages.extend(self._read())  # which keeps those before an error
        except LDAPWireError as error:
            self._fail(error)
            if not messages:
                raise
        return messages

    def data_to_send(self) -> bytes:
        """Take the bytes that are queued for the peer. It raises if a layer's `wrap` does."""
        try:
            return self._channel.take_output()
        except LayerError as error:
            self._fail(error)
            raise

    def start_security_layer(
        self,
        wrap: Protect,
        unwrap: Protect,
        buffer_size: int,
        *,
        receive_size: int = LARGEST_BUFFER,
    ) -> None:
        """Protect all that follows the successful response of a SASL bind (RFC 4422 3.7).

        `wrap` and `unwrap` turn bytes into one token and back, and raise if they cannot.
        `buffer_size` is the largest token that the peer takes, and `receive_size` the largest
        that this end said it takes.
        """
        if self._state is not State.JUST_BOUND:
            raise SessionError("a security layer starts only straight after a SASL bind succeeds")
        try:  # the peer chose the size, and without the layer the session must not go on
            self._channel.start_layer(SecurityLayer(wrap, unwrap, buffer_size, receive_size))
        except LayerError as error:
            self._fail(error)
            raise
        self._state = State.OPEN

    def _read(self) -> Iterator[Message]:
        """The messages for the caller, as far as the state lets them be read."""
        raise NotImplementedError

    def _abandon(self, message_id: int) -> None:
        """Give up an open request without a result."""
        raise NotImplementedError

    def _abandon_all(self) -> None:
        for message_id in list(self._open):
            self._abandon(message_id)

    def _fail(self, error: LDAPWireError) -> None:
        self._error, self._state = error, State.CLOSED

    def _refuse_unread(self) -> None:
        if unread := self._channel.unread:
            raise SessionError(
                f"found {count_of(unread, 'byte')}; none are allowed {self._state.value}"
            )

    def _start(self, request: Message) -> None:
        """Note a request that the state allows."""
        op = request.op
        if isinstance(op, AbandonRequest):
            target = self._open.get(op.message_id)
            if target and rules.is_abandoned_by(request, target):
                self._abandon(target.id)
        elif not isinstance(op, rules.UNANSWERED):
            if len(self._open) >= self._max_open_requests:
                reason = f"{len(self._open):,} requests are open, which is the limit"
                raise LimitError(f"{reason} (max_open_requests)")
            self._open[request.id] = request
        self._state = rules.state_after_request(op)

    def _finish(self, request: Message, result: LDAPResult) -> None:
        del self._open[request.id]
        self._state = rules.state_after_result(request.op, result.result_code, self._state)
        if isinstance(result, BindResponse):  # RFC 4511 4.2.1: no earlier request outlives it
            self._abandon_all()
