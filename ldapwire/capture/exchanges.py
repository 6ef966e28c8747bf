"""`read_exchanges`: each operation of a capture, with its request, its responses and its user."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import Unpack

from ldapwire._sources import Source, Sources
from ldapwire.capture.context import Capture
from ldapwire.capture.conversations import Sighting
from ldapwire.capture.message_kinds import FROM_CLIENT
from ldapwire.capture.operations.consumer import Consumer
from ldapwire.capture.operations.criteria import Criteria, selection_of
from ldapwire.capture.operations.joined import Joined
from ldapwire.capture.operations.keeping import Keeper
from ldapwire.capture.operations.selection import Selection
from ldapwire.capture.pipeline import Reader
from ldapwire.capture.records import Endpoint, EventRecord, restore_fields
from ldapwire.capture.security.keys import Keys
from ldapwire.capture.security.protection import Security
from ldapwire.limits import DEFAULT_LIMITS, Limits
from ldapwire.protocol.enums import ResultCode
from ldapwire.protocol.message import Message, build_message


@dataclass(frozen=True, slots=True, kw_only=True)
class Exchange:
    """One operation: where it was seen, what was asked, by whom, and how it ended.

    Attributes:
        file: The file of its first message.
        frame: The frame of its first message.
        time_ns: The time of its first message, since 1970. None where the file has no time.
        client: The end that sent the request.
        server: The end that answers.
        connection: The number of its TCP connection, from 1. It is 0 for UDP.
        protection: The layers that were opened and verified with your keys, such as "TLS 1.3".
        security: How it was protected. A bind that succeeds has the protection that it sets up, or
            None if it does not say.
        claimed_client: Whom the connection's PROXY header names.
        id: The message ID.
        operation: Its kind, such as "bind" or "search".
        request: None if it was not captured.
        responses: Those that were captured, in order.
        cleartext_password: Whether it is a bind that sent a password without encryption.
        user: Whom the connection was bound as, or whom a bind was for. It is empty for anonymous,
            and None where the capture cannot tell.
        proxied_user: Whom that user acted for.
        result: None if no result was captured.
        failed: Whether its result is an error, or it was cut off.
        reason: Why it failed, where the packets say more than the code.
        referrals: The URLs that the server referred to.
        notes: What else the command would print, such as "more pages" or "abandoned".
        incomplete: Whether responses may be missing.
        latency: The seconds from the request to its result.
        waited: The seconds for which a request waited in vain.
    """

    file: str
    frame: int
    time_ns: int | None
    client: Endpoint
    server: Endpoint
    connection: int
    id: int
    operation: str
    request: Message | None
    responses: tuple[Message, ...]
    user: str | None
    proxied_user: str | None
    result: ResultCode | None
    failed: bool
    latency: float | None
    reason: str | None
    referrals: tuple[str, ...]
    notes: tuple[str, ...]
    cleartext_password: bool
    protection: str | None
    # `==` leaves these out, since an exchange that an earlier release stored has only defaults.
    incomplete: bool = field(default=False, compare=False)
    waited: float | None = field(default=None, compare=False)
    security: Security | None = field(default=None, compare=False)
    claimed_client: Endpoint | None = field(default=None, compare=False)


Exchange.__setstate__ = restore_fields  # type: ignore[attr-defined]


def read_exchanges(
    *sources: Source,
    ports: Iterable[int] = (),
    keylog: Sources = None,
    keytab: Sources = None,
    limits: Limits = DEFAULT_LIMITS,
    on_event: Callable[[EventRecord], object] | None = None,
    **criteria: Unpack[Criteria],
) -> Iterator[Exchange]:
    """An `Exchange` for each operation in the captures, when its result arrives.

    Each source is a path or a binary file, and the files of a ring buffer are read as one capture.
    `ports`, `keylog` and `keytab` are those of `read_capture`. `on_event` is given each event,
    whatever is selected: that tells a capture without LDAP from one that could not be read.

    The `criteria` select as the command's options do. They are `failed`; `operations`, `results`,
    `users` and `hosts`, each one value or a list; `since` and `until`, each a datetime, ISO 8601
    text or seconds since 1970; and `min_latency`, in seconds.

    >>> for exchange in read_exchanges("vectors/openldap.pcap", operations="bind", failed=True):
    ...     print(exchange.user, exchange.result.name)
    uid=u1,ou=People,dc=example,dc=test INVALID_CREDENTIALS
    """
    if not sources:
        raise TypeError("read_exchanges() needs at least one path or binary file")
    selection = selection_of(criteria)

    def exchanges() -> Iterator[Exchange]:
        reader = Reader(Capture(ports, limits, Keys(keylog, keytab)))
        builder = _Builder(reader, selection, on_event)
        for found in reader.read_sources(sources):
            builder.take((found,))
            while builder.ready:
                yield _exchange(builder.ready.popleft(), reader, builder.keeper)

    return exchanges()


class _Builder(Consumer):
    def __init__(
        self, reader: Reader, selection: Selection, on_event: Callable[[EventRecord], object] | None
    ) -> None:
        super().__init__(selection)
        self.reader = reader
        self.on_event = on_event
        self.keeper = Keeper(reader.capture.limits)
        self.ready: deque[Joined] = deque()

    def message_taker(self) -> Callable[[Sighting], object]:
        return self.add_message

    def add_message(self, sighting: Sighting) -> None:
        joined = self.joiner.add(sighting)
        if self.joiner.is_new and self.selection.verdict(joined) is not False:
            self.keeper.keep(joined, sighting)

    def add_exchange(self, joined: Joined) -> None:
        self.ready.append(joined)

    def pass_over(self, joined: Joined) -> None:
        self.keeper.release(joined)

    def add_event(self, event: EventRecord) -> None:
        if self.on_event:
            _, located = self.reader.located(event)
            self.on_event(located)


def _exchange(joined: Joined, reader: Reader, keeper: Keeper) -> Exchange:
    sightings, shortfall = keeper.release(joined)
    request, responses = None, []
    for sighting in sightings:
        if sighting.kind in FROM_CLIENT:
            request = build_message(sighting.message)
        else:
            responses.append(build_message(sighting.message))
    file, frame = reader.locate(joined.frame)
    outcome = joined.result if joined.code is None else ""
    return Exchange(
        file=file,
        frame=frame,
        time_ns=joined.time_ns,
        client=joined.client,
        server=joined.server,
        connection=joined.route.connection,
        id=joined.id,
        operation=joined.operation,
        request=request,
        responses=tuple(responses),
        user=joined.user,
        proxied_user=joined.proxied_user,
        result=None if joined.code is None else ResultCode(joined.code),
        failed=joined.has_failed,
        latency=_seconds(joined.latency_ns),
        reason=joined.reason or None,
        referrals=joined.referrals,
        notes=tuple(filter(None, (outcome, *joined.notes, joined.user_note, shortfall))),
        cleartext_password=bool(joined.request and joined.request.cleartext),
        protection=joined.route.protection,
        incomplete=joined.is_short or joined.is_lost or bool(shortfall),
        waited=_seconds(joined.waited_ns),
        security=joined.security,
        claimed_client=joined.route.conversation.claimed_client,
    )


def _seconds(span_ns: int | None) -> float | None:
    return None if span_ns is None else span_ns / 1e6 / 1000
