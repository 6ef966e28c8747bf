"""Joins each request in a capture to its responses, holding only text and only so much of it."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import TypeAlias

from ldapwire.capture.records import Endpoint, EventRecord, MessageRecord
from ldapwire.cli.requests import Request, describe_request
from ldapwire.protocol.enums import ResultCode
from ldapwire.protocol.message import OPERATION_NAMES
from ldapwire.protocol.operations import (
    AbandonRequest,
    BindResponse,
    LDAPResult,
    SearchResultEntry,
    SearchResultReference,
)
from ldapwire.specs import message as specs

MAX_UNANSWERED = 10_000
MAX_HELD_CHARACTERS = 8 << 20
MAX_USERS = 20_000
_RECORDS_TO_WAIT_FOR_A_REQUEST = 16  # packets from two interfaces can be slightly out of order

# Which operation each kind of message belongs to.
OPERATIONS = {
    name: re.sub("Re[qs].*", "", name).replace("del", "delete") for name in OPERATION_NAMES.values()
}
_RESULT_NAMES = {code: name for name, code in specs.ResultCode.namedValues.items()}
_Key: TypeAlias = tuple[int | tuple[Endpoint, Endpoint], int]


@dataclass(slots=True)
class Exchange:
    """One operation. Its time and frame are those of its first message."""

    time_ns: int | None
    frame: int
    client: Endpoint
    server: Endpoint
    id: int
    operation: str
    request: Request | None = None
    user: str = ""  # whom the connection was bound as
    result: str = ""
    diagnostic: str = ""
    entries: int = 0
    references: int = 0
    answered_ns: int | None = None

    @property
    def latency_ms(self) -> float | None:
        if self.request is None or self.time_ns is None or self.answered_ns is None:
            return None
        return (self.answered_ns - self.time_ns) / 1e6 if self.answered_ns >= self.time_ns else None


class Joiner:
    def __init__(self, show_secrets: bool, report: Callable[[EventRecord], None]) -> None:
        self.show_secrets = show_secrets
        self.report = report
        self.unanswered: dict[_Key, Exchange] = {}
        self.held = 0
        self.unasked: dict[_Key, tuple[int, Exchange]] = {}
        self.users: dict[int, str] = {}
        self.forgotten = 0  # the highest connection whose user the bound has dropped
        self.count = 0

    def add(self, record: MessageRecord) -> Iterator[Exchange]:
        """The exchanges that are finished now."""
        self.count += 1
        name = OPERATION_NAMES[type(record.message.op)]
        if name.endswith(("Request", "Req", "unknown")):
            yield from self.add_request(record, OPERATIONS[name])
        else:
            yield from self.add_response(record, OPERATIONS[name])
        for key, (since, exchange) in list(self.unasked.items()) if self.unasked else ():
            if self.count - since > _RECORDS_TO_WAIT_FOR_A_REQUEST:
                del self.unasked[key]
                yield exchange
        while len(self.unanswered) > MAX_UNANSWERED or self.held > MAX_HELD_CHARACTERS:
            dropped = self.take(next(iter(self.unanswered)), "not waited for")
            detail = f"too many requests are unanswered: stopped waiting for message {dropped.id}"
            place = record.time_ns, record.frame, dropped.client, dropped.server, None, 0
            self.report(EventRecord(*place, "dropped", detail))
            yield dropped

    def finish(self) -> list[Exchange]:
        left = [self.take(key, "no response") for key in list(self.unanswered)]
        left += [exchange for _, exchange in self.unasked.values()]
        return sorted(left, key=lambda exchange: exchange.frame)

    def take(self, key: _Key, result: str) -> Exchange:
        exchange = self.unanswered.pop(key)
        self.held -= exchange.request.size if exchange.request else 0
        exchange.result = result
        return exchange

    def add_request(self, record: MessageRecord, operation: str) -> Iterator[Exchange]:
        message, client, server = record.message, record.source, record.destination
        conversation = record.connection or (client, server)
        key, request = (conversation, message.id), describe_request(message, self.show_secrets)
        user = "" if operation == "bind" else self.user_of(record.connection)
        exchange = Exchange(
            record.time_ns, record.frame, client, server, message.id, operation, request, user
        )
        if isinstance(message.op, AbandonRequest):
            if (conversation, message.op.message_id) in self.unanswered:
                yield self.take((conversation, message.op.message_id), "abandoned")
            yield exchange
        elif operation in ("unbind", "unknown"):
            yield exchange
        elif key in self.unasked and self.unasked[key][1].operation == operation:
            yield replace(self.unasked.pop(key)[1], request=request, user=user, answered_ns=None)
        else:
            if key in self.unanswered:
                yield self.take(key, "no response")
            self.unanswered[key] = exchange
            self.held += request.size

    def add_response(self, record: MessageRecord, operation: str) -> Iterator[Exchange]:
        message, client, server = record.message, record.destination, record.source
        key, op = (record.connection or (client, server), message.id), message.op
        exchange = self.unanswered.get(key)
        if exchange is None:
            exchange = Exchange(record.time_ns, record.frame, client, server, message.id, operation)
            self.unanswered[key] = exchange
        if isinstance(op, SearchResultEntry):
            exchange.entries += 1
        elif isinstance(op, SearchResultReference):
            exchange.references += 1
        elif isinstance(op, LDAPResult):
            self.take(key, _RESULT_NAMES.get(op.result_code) or f"result {int(op.result_code)}")
            exchange.diagnostic, exchange.answered_ns = op.diagnostic_message, record.time_ns
            if isinstance(op, BindResponse):
                self.note_user(record.connection, exchange.request, op.result_code)
            if exchange.request or not record.connection or not message.id or key in self.unasked:
                yield exchange
            else:
                self.unasked[key] = self.count, exchange

    def user_of(self, connection: int) -> str:
        unknown = "(not remembered)" if 0 < connection <= self.forgotten else ""
        return self.users.get(connection, unknown)

    def note_user(self, connection: int, bind: Request | None, result: ResultCode) -> None:
        if not connection:
            return
        self.users.pop(connection, None)
        # A bind that fails leaves the connection anonymous.
        self.users[connection] = bind.user[:256] if bind and result == ResultCode.SUCCESS else ""
        if len(self.users) > MAX_USERS:
            oldest = next(iter(self.users))
            del self.users[oldest]
            self.forgotten = max(self.forgotten, oldest)
