"""Joins each request in a capture to its responses, holding only text and only so much of it."""

from collections import Counter
from collections.abc import Callable
from typing import Any, TypeAlias

from ldapwire.ad.error_codes import explain_diagnostic
from ldapwire.capture.flows import NextFile, Note, Sighting
from ldapwire.capture.message_kinds import OPERATIONS, REQUESTS, WITHOUT_RESULT
from ldapwire.capture.operations import reasons
from ldapwire.capture.operations.joined import Joined
from ldapwire.capture.operations.names import result_name
from ldapwire.capture.operations.requests import describe_request
from ldapwire.capture.operations.users import Users
from ldapwire.capture.records import Endpoint, EventRecord

MAX_UNANSWERED = 10_000
MAX_HELD_CHARACTERS = 8 << 20
_MAX_CONTROLS = 64
_MAX_REMEMBERED = 1024
_RECORDS_TO_LINGER = 16  # packets from two interfaces can be slightly out of order
_IN_FLIGHT_NS = 2 * 10**9  # how long responses may cross an abandon
_COPY_NS, _RETRY_NS = 10**8, 10**9
_FAST_BIND = "1.2.840.113556.1.4.1781"

_Key: TypeAlias = tuple[int | tuple[Endpoint, Endpoint], int]


class Joiner:
    def __init__(self, show_secrets: bool, report: Callable[[EventRecord], None]) -> None:
        self.show_secrets = show_secrets
        self.with_shapes = False  # of filters, for a caller that counts them
        self.report = report
        self.users = Users()
        self.unanswered: dict[_Key, Joined] = {}
        self.held = 0
        # Those that still wait for their request, or for responses that crossed their abandon.
        self.lingering: dict[_Key, tuple[int, int, Joined]] = {}
        self.abandoned: dict[_Key, None] = {}
        self.datagrams: dict[tuple[_Key, int], tuple[int, int, Joined]] = {}
        self.count = 0
        self.is_new = True  # the last message was no copy of an earlier one
        self.done: list[Joined] = []  # for the caller to empty

    def add(self, sighting: Sighting) -> Joined:
        """Gives the operation that the message belongs to."""
        self.count += 1
        self.is_new = True
        _, time_ns, route, _, message = sighting
        name = message[1][0] or "unknown"
        is_request = name in REQUESTS or name == "unknown"
        if route.connection:
            key: _Key = route.connection, message[0]
        else:
            ends = route.source, route.destination
            key = ends if is_request else (ends[1], ends[0]), message[0]
            if original := self.original_of(key, sighting):
                self.is_new = False
                return original
        if is_request:
            joined = self.add_request(key, sighting, name)
        else:
            joined = self.add_response(key, sighting, name)
        if not route.connection:
            copy = key, hash(sighting[3])
            _remember(self.datagrams, copy, (sighting[0], time_ns or 0, joined))
        if self.lingering:
            self.end_lingering(time_ns or 0)
        while len(self.unanswered) > MAX_UNANSWERED or self.held > MAX_HELD_CHARACTERS:
            dropped = self.give_up(next(iter(self.unanswered)), "not waited for")
            detail = f"too many requests are unanswered: stopped waiting for message {dropped.id}"
            place = time_ns, sighting[0], dropped.client, dropped.server, None, 0
            self.report(EventRecord(*place, "dropped", detail))
        return joined

    def add_note(self, note: Note | NextFile) -> None:
        if isinstance(note, Note):
            self.users.add_note(note)
            return
        first = len(self.done)
        for key, joined in list(self.unanswered.items()):
            if joined.route.connection not in note.carried:
                self.give_up(key, "no response")
        for key, (_, _, joined) in list(self.lingering.items()):
            if joined.route.connection not in note.carried:
                self.finish(self.lingering.pop(key)[2])
        self.done[first:] = sorted(self.done[first:], key=lambda joined: joined.frame)
        self.users.keep_only(note.carried)
        self.abandoned = {key: None for key in self.abandoned if key[0] in note.carried}
        if 0 not in note.carried:
            self.datagrams.clear()

    def original_of(self, key: _Key, sighting: Sighting) -> Joined | None:
        """A bridge or a mirror port shows a datagram twice, and a client may send it again."""
        if earlier := self.datagrams.get((key, hash(sighting[3]))):
            frame, time_ns, joined = earlier
            window = _COPY_NS if joined.is_finished else _RETRY_NS
            is_copy = frame != sighting[0] and abs((sighting[1] or 0) - time_ns) < window
            if is_copy and self.unanswered.get(key, joined) is joined:
                return joined
        return None

    def finish(self, joined: Joined) -> None:
        if joined.sync:
            counts = " ".join(f"{kind}={count:,}" for kind, count in joined.sync.items())
            joined.notes = f"sync {counts}", *joined.notes
        joined.is_finished = True
        self.done.append(joined)

    def take(self, key: _Key) -> Joined:
        joined = self.unanswered.pop(key)
        self.held -= joined.request.size if joined.request else 0
        return joined

    def give_up(self, key: _Key, result: str) -> Joined:
        joined = self.take(key)
        joined.result = "abandoned" if joined.is_late else result
        session = self.users.sessions.get(joined.route.connection)
        if session and session.reset_by:
            joined.reason = f"the {session.reset_by} reset the connection"
        self.finish(joined)
        return joined

    def linger(self, key: _Key, joined: Joined, until_ns: int) -> None:
        if (earlier := self.lingering.pop(key, None)) and earlier[2] is not joined:
            self.finish(earlier[2])
        self.lingering[key] = self.count + _RECORDS_TO_LINGER, until_ns, joined

    def end_lingering(self, time_ns: int) -> None:
        while self.lingering:
            key, (count, until_ns, joined) = next(iter(self.lingering.items()))
            is_due = time_ns >= until_ns or len(self.lingering) > _MAX_REMEMBERED
            if self.count <= count or not is_due:
                break
            del self.lingering[key]
            self.finish(joined)

    def add_request(self, key: _Key, sighting: Sighting, name: str) -> Joined:
        _, time_ns, route, _, message = sighting
        operation = OPERATIONS[name]
        joined = self.early_response(key, operation) if self.unanswered or self.lingering else None
        if joined is None:
            joined = Joined(sighting, operation, True, self.users.identity(route))
        else:
            joined.identity, joined.is_late = self.users.identity(route), False
        joined.request = request = describe_request(
            message, route, self.show_secrets, self.with_shapes
        )
        if operation == "bind":
            joined.bound = self.users.start_bind(route, request)
            if joined.code is not None:
                self.users.end_bind(route, joined.bound, request, joined.code)
        elif operation == "abandon" and (target := (key[0], message[1][1])) in self.unanswered:
            abandoned = self.take(target)
            abandoned.result = "abandoned"
            self.linger(target, abandoned, (time_ns or 0) + _IN_FLIGHT_NS)
            _remember(self.abandoned, target, None)
        if joined.code is not None or operation in ("abandon", "unbind", "unknown"):
            self.finish(joined)
        else:
            self.unanswered[key] = joined
            self.held += request.size
        return joined

    def early_response(self, key: _Key, operation: str) -> Joined | None:
        """Takes whatever has a new request's ID, and gives it if it is that request's response."""
        if operation in ("abandon", "unbind", "unknown"):
            return None
        if key in self.unanswered:
            waiting = self.unanswered[key]
            if waiting.request is None and waiting.operation == operation and not waiting.is_late:
                return self.take(key)
            self.give_up(key, "no response")
        elif key in self.lingering:
            waiting = self.lingering.pop(key)[2]
            if waiting.request is None and waiting.operation == operation and not waiting.is_late:
                return waiting
            self.finish(waiting)
        return None

    def add_response(self, key: _Key, sighting: Sighting, name: str) -> Joined:
        _, time_ns, route, _, message = sighting
        joined = self.unanswered.get(key) or self.unasked(key, sighting, name)
        fields = message[1][1]
        if name in WITHOUT_RESULT:
            _add_partial_result(joined, name, fields, message[2])
            return joined
        _add_result(joined, fields, message[2])
        joined.answered_ns = time_ns
        request = joined.request
        if request and time_ns is not None and joined.time_ns is not None:
            joined.latency_ms = (
                (time_ns - joined.time_ns) / 1e6 if time_ns >= joined.time_ns else None
            )
        if name == "bindResponse":
            self.users.end_bind(route, joined.bound, request, fields[0])
        elif request:
            self.users.note_result(route, joined.identity)
            if request.oid == _FAST_BIND and not joined.code:
                self.users.session(route).only_verifies = True
        if key in self.unanswered:
            self.take(key)
        else:
            del self.lingering[key]
        if request or joined.is_late or not joined.id:
            self.finish(joined)
        else:
            self.linger(key, joined, 0)
        return joined

    def unasked(self, key: _Key, sighting: Sighting, name: str) -> Joined:
        """For a response whose request is not waiting."""
        if key in self.lingering and (joined := self.lingering[key][2]).code is None:
            self.linger(key, joined, (sighting[1] or 0) + _IN_FLIGHT_NS)
            return joined
        joined = Joined(sighting, OPERATIONS[name], False, self.users.identity(sighting[2]))
        joined.is_late = key in self.abandoned
        self.unanswered[key] = joined
        return joined


def _remember(table: dict[Any, Any], key: object, value: object) -> None:
    table.pop(key, None)
    table[key] = value
    if len(table) > _MAX_REMEMBERED:
        del table[next(iter(table))]


def _add_partial_result(joined: Joined, name: str, fields: Any, controls: Any) -> None:
    if name == "searchResEntry":
        joined.entries += 1
        if not fields[0] and joined.entries == 1 and (reply := reasons.netlogon(fields[1])):
            joined.notes += (reply,)
    elif name == "searchResRef":
        joined.references += 1
        joined.add_referrals(fields)
    if name == "intermediateResponse":
        kind = reasons.sync_info(fields)
    else:
        kind = controls and reasons.sync_state(controls)
    if kind:
        joined.sync = joined.sync or Counter()
        joined.sync[kind] += 1


def _add_result(joined: Joined, fields: Any, controls: Any) -> None:
    if joined.result:
        joined.notes += ("answered after its abandon",)
    joined.code, _, joined.diagnostic, referrals = fields[:4]
    joined.result = result_name(fields[0])
    causes = [explain_diagnostic(joined.diagnostic)] if joined.diagnostic else []
    if referrals:
        joined.add_referrals(referrals)
    for control in (controls or ())[:_MAX_CONTROLS]:
        reason, note = reasons.explain_control(control[0], control[2])
        causes.append(reason)
        joined.notes += (note,) if note else ()
    if causes:
        joined.reason = "; ".join(filter(None, causes))
