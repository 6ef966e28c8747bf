"""Joins each request in a capture to its responses, holding only text and only so much of it."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TypeAlias

from ldapwire.capture.flows import Sighting
from ldapwire.capture.records import Endpoint, EventRecord
from ldapwire.capture.requests import Request, describe_request
from ldapwire.protocol.message import build_message
from ldapwire.protocol.operations import OPERATION_NAMES
from ldapwire.specs import message as specs

MAX_UNANSWERED = 10_000
MAX_HELD_CHARACTERS = 8 << 20
MAX_USERS = 20_000
_RECORDS_TO_WAIT_FOR_A_REQUEST = 16  # packets from two interfaces can be slightly out of order

# Which operation each kind of message belongs to.
OPERATIONS = {
    name: re.sub("Re[qs].*", "", name).replace("del", "delete") for name in OPERATION_NAMES.values()
}
_REQUESTS = {name for name in OPERATIONS if name.endswith(("Request", "Req", "unknown"))}
_WITHOUT_RESULT = "searchResEntry", "searchResRef", "intermediateResponse"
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

    def add(self, sighting: Sighting) -> list[Exchange]:
        """The exchanges that are finished now."""
        self.count += 1
        name = sighting[4][1][0] or "unknown"
        done: list[Exchange] = []
        if name in _REQUESTS:
            self.add_request(sighting, OPERATIONS[name], done)
        else:
            self.add_response(sighting, name, done)
        for key, (since, exchange) in list(self.unasked.items()) if self.unasked else ():
            if self.count - since > _RECORDS_TO_WAIT_FOR_A_REQUEST:
                del self.unasked[key]
                done.append(exchange)
        while len(self.unanswered) > MAX_UNANSWERED or self.held > MAX_HELD_CHARACTERS:
            dropped = self.take(next(iter(self.unanswered)), "not waited for")
            detail = f"too many requests are unanswered: stopped waiting for message {dropped.id}"
            place = sighting[1], sighting[0], dropped.client, dropped.server, None, 0
            self.report(EventRecord(*place, "dropped", detail))
            done.append(dropped)
        return done

    def finish(self) -> list[Exchange]:
        left = [self.take(key, "no response") for key in list(self.unanswered)]
        left += [exchange for _, exchange in self.unasked.values()]
        return sorted(left, key=lambda exchange: exchange.frame)

    def take(self, key: _Key, result: str) -> Exchange:
        exchange = self.unanswered.pop(key)
        self.held -= exchange.request.size if exchange.request else 0
        exchange.result = result
        return exchange

    def add_request(self, sighting: Sighting, operation: str, done: list[Exchange]) -> None:
        frame, time_ns, route, _, message = sighting
        client, server = route.source, route.destination
        conversation = route.connection or (client, server)
        key = conversation, message[0]
        request = describe_request(build_message(message), self.show_secrets)
        user = "" if operation == "bind" else self.user_of(route.connection)
        exchange = Exchange(time_ns, frame, client, server, message[0], operation, request, user)
        if operation == "abandon":
            if (abandoned := (conversation, message[1][1])) in self.unanswered:
                done.append(self.take(abandoned, "abandoned"))
            done.append(exchange)
        elif operation in ("unbind", "unknown"):
            done.append(exchange)
        elif key in self.unasked and self.unasked[key][1].operation == operation:
            early = self.unasked.pop(key)[1]
            done.append(replace(early, request=request, user=user, answered_ns=None))
        else:
            if key in self.unanswered:
                done.append(self.take(key, "no response"))
            self.unanswered[key] = exchange
            self.held += request.size

    def add_response(self, sighting: Sighting, name: str, done: list[Exchange]) -> None:
        frame, time_ns, route, _, message = sighting
        key = route.connection or (route.destination, route.source), message[0]
        exchange = self.unanswered.get(key)
        if exchange is None:
            ends = route.destination, route.source
            exchange = Exchange(time_ns, frame, *ends, message[0], OPERATIONS[name])
            self.unanswered[key] = exchange
        if name in _WITHOUT_RESULT:
            exchange.entries += name == "searchResEntry"
            exchange.references += name == "searchResRef"
            return
        code, _, exchange.diagnostic = message[1][1][:3]
        self.take(key, _RESULT_NAMES.get(code) or f"result {code}")
        exchange.answered_ns = time_ns
        if name == "bindResponse":
            self.note_user(route.connection, exchange.request, code)
        if exchange.request or not route.connection or not message[0] or key in self.unasked:
            done.append(exchange)
        else:
            self.unasked[key] = self.count, exchange

    def user_of(self, connection: int) -> str:
        unknown = "(not remembered)" if 0 < connection <= self.forgotten else ""
        return self.users.get(connection, unknown)

    def note_user(self, connection: int, bind: Request | None, code: int) -> None:
        if not connection:
            return
        self.users.pop(connection, None)
        # A bind that fails leaves the connection anonymous.
        self.users[connection] = bind.user[:256] if bind and code == 0 else ""
        if len(self.users) > MAX_USERS:
            oldest = next(iter(self.users))
            del self.users[oldest]
            self.forgotten = max(self.forgotten, oldest)
