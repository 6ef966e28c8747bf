"""`ClientSession`: the client's end of a connection."""

from collections import OrderedDict
from collections.abc import Iterable, Iterator

from ldapwire.errors import SessionError
from ldapwire.limits import DEFAULT_LIMITS, Limits
from ldapwire.protocol.controls import Control
from ldapwire.protocol.extended import ExtendedResponse, NoticeOfDisconnection
from ldapwire.protocol.message import Message
from ldapwire.protocol.operations import AbandonRequest, BindResponse, LDAPResult, Operation
from ldapwire.protocol.sessions import rules
from ldapwire.protocol.sessions.base import MAX_OPEN_REQUESTS, Session
from ldapwire.protocol.sessions.rules import State
from ldapwire.specs._notation import MAX_INT


class ClientSession(Session):
    """Numbers a client's requests, and holds the server's responses to RFC 4511. It does no I/O.

    A call that is not allowed now raises SessionError, and changes nothing.

    `in_tls` is for a connection that began with TLS, as `ldaps` does. One request more than
    `max_open_requests` is a LimitError.

    >>> session = ClientSession()
    >>> session.send(DelRequest("cn=a")), session.data_to_send().hex()
    (1, '30090201014a04636e3d61')
    >>> [response] = session.receive(bytes.fromhex("300c0201016b070a010004000400"))
    >>> response.op.result_code, len(session.open_requests)
    (<ResultCode.SUCCESS: 0>, 0)
    """

    def __init__(
        self,
        *,
        in_tls: bool = False,
        limits: Limits = DEFAULT_LIMITS,
        max_open_requests: int = MAX_OPEN_REQUESTS,
    ) -> None:
        super().__init__(in_tls, limits, max_open_requests)
        self._last_id = self._highest_id = 0
        # An abandoned request may never get a result, so only the latest are remembered. Any ID up
        # to the highest that was forgotten may be one of the others.
        self._abandoned: OrderedDict[int, None] = OrderedDict()
        self._highest_forgotten = 0

    def send(self, op: Operation, controls: Iterable[Control] = ()) -> int:
        """Queue a request for `data_to_send`, and return its message ID."""
        request = Message(self._next_id(), op, controls)
        self._check_request(op)
        self._start(request)
        self._channel.queue(request)
        self._last_id, self._highest_id = request.id, max(request.id, self._highest_id)
        self._has_said_goodbye = self.is_closed
        return request.id

    def _next_id(self) -> int:
        """RFC 4511 4.1.1.1: never 0, nor that of a request which the server may still serve."""
        candidate = self._last_id % MAX_INT + 1
        while candidate in self._open or candidate in self._abandoned:
            candidate = candidate % MAX_INT + 1
        return candidate

    def _check_request(self, op: Operation) -> None:
        rules.check_allowed(op, self._state)
        if rules.is_start_tls(op):
            if objection := rules.objection_to_tls(self._state, self._in_tls, len(self._open)):
                raise SessionError(objection)
        # One that has just ended may be abandoned: its result can be in the caller's hands unread.
        elif isinstance(op, AbandonRequest) and not 0 < op.message_id <= self._highest_id:
            raise SessionError(f"no request had the ID {op.message_id}, so none can be abandoned")

    def _abandon(self, message_id: int) -> None:
        del self._open[message_id]
        self._abandoned[message_id] = None
        if len(self._abandoned) > self._max_open_requests:
            oldest, _ = self._abandoned.popitem(last=False)
            self._highest_forgotten = max(oldest, self._highest_forgotten)

    def _read(self) -> Iterator[Message]:
        while not self.is_closed and (message := self._channel.next_message()):
            if not self._take(message):
                continue
            yield message
            if self._state is State.JUST_BOUND and isinstance(message.op, BindResponse):
                return  # the caller may start a security layer
            if self._state is State.STARTING_TLS:
                self._refuse_unread()
                self._in_tls, self._state = True, State.OPEN
        if self.is_closed:
            self._refuse_unread()

    def _take(self, response: Message) -> bool:
        """False for a late response to an abandoned request (RFC 4511 4.11)."""
        op = response.op
        if request := self._open.get(response.id):
            rules.check_fit(request, op)
            if isinstance(op, LDAPResult):
                self._finish(request, op)
            return True
        if response.id == 0 and isinstance(op, ExtendedResponse):  # 4.4
            if op.response_name == NoticeOfDisconnection.oid:
                self._state = State.CLOSED
            return True
        if response.id not in self._abandoned and not 0 < response.id <= self._highest_forgotten:
            found = f"{rules.name_of(op)} with the ID {response.id}"
            raise SessionError(f"found {found}; expected a response to an open request")
        if isinstance(op, LDAPResult):
            self._abandoned.pop(response.id, None)
        return False
