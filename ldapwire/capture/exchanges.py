"""`read_exchanges`: each operation of a capture, with its request, its responses and its user."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from ldapwire._sources import Source, Sources, is_live, name_of, opened
from ldapwire.capture.context import Capture
from ldapwire.capture.conversations import Sighting
from ldapwire.capture.findings import Found, NextFile, Note
from ldapwire.capture.message_kinds import FROM_CLIENT
from ldapwire.capture.operations.joined import Joined
from ldapwire.capture.operations.joining import Joiner
from ldapwire.capture.operations.keeping import Keeper
from ldapwire.capture.pipeline import Reader, in_reading_order
from ldapwire.capture.records import Endpoint
from ldapwire.capture.security.keys import Keys
from ldapwire.limits import DEFAULT_LIMITS, Limits
from ldapwire.protocol.enums import ResultCode
from ldapwire.protocol.message import Message, build_message


@dataclass(frozen=True, slots=True, kw_only=True)
class Exchange:
    """One operation. `file`, `frame` and `time_ns` are those of its first message.

    `request` is None if it was not captured. `result` is None if no result was.
    `user` is whom the connection was bound as, or whom a bind was for. It is empty for anonymous,
    and None where the capture cannot tell. `proxied_user` is whom that user acted for.
    `latency` is in seconds. `reason` says why it failed, where the packets say more than the code.
    `notes` has what else the command would print, such as "more pages" or "abandoned".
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


def read_exchanges(
    *sources: Source,
    ports: Iterable[int] = (),
    keylog: Sources = None,
    keytab: Sources = None,
    limits: Limits = DEFAULT_LIMITS,
) -> Iterator[Exchange]:
    """An `Exchange` for each operation in the captures, when its result arrives.

    Each source is a path or a binary file, and the files of a ring buffer are read as one capture.
    The other arguments are those of `read_capture`, which also tells what could not be read.

    >>> for exchange in read_exchanges("vectors/openldap.pcap"):
    ...     if exchange.operation == "bind" and exchange.failed:
    ...         print(exchange.user, exchange.result.name)
    uid=u1,ou=People,dc=example,dc=test INVALID_CREDENTIALS
    """
    if not sources:
        raise TypeError("read_exchanges() needs at least one path or binary file")
    reader = Reader(Capture(ports, limits, Keys(keylog, keytab)))
    joiner, keeper = Joiner(show_secrets=False, report=lambda event: None), Keeper(limits)
    for found in _read_all(reader, sources):
        if isinstance(found, Sighting):
            joined = joiner.add(found)
            if joiner.is_new:
                keeper.keep(joined, found)
        elif isinstance(found, Note | NextFile):
            joiner.add_note(found)
        yield from (_exchange(joined, reader, keeper) for joined in joiner.done)
        joiner.done.clear()


def _read_all(reader: Reader, sources: tuple[Source, ...]) -> Iterator[Found]:
    for source in in_reading_order(sources):
        with opened(source) as file:
            yield from reader.read(file, name_of(source), is_live(file))
    yield from reader.finish()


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
        proxied_user=joined.request.proxied_user if joined.request else None,
        result=None if joined.code is None else ResultCode(joined.code),
        failed=joined.has_failed,
        latency=None if joined.latency_ms is None else joined.latency_ms / 1000,
        reason=joined.reason or None,
        referrals=joined.referrals,
        notes=tuple(filter(None, (outcome, *joined.notes, joined.user_note, shortfall))),
        cleartext_password=bool(joined.request and joined.request.cleartext),
        protection=joined.route.protection,
    )
