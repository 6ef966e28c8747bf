"""`read_capture`: runs frames through the layers, and yields the records in order."""

import os
from collections.abc import Iterable, Iterator
from contextlib import nullcontext
from typing import IO

from ldapwire.capture.files import read_frames
from ldapwire.capture.flows import Capture, Parked, Sighting
from ldapwire.capture.packets import Packets
from ldapwire.capture.records import EventRecord, MessageRecord
from ldapwire.errors import DecodeError
from ldapwire.limits import DEFAULT_LIMITS, Limits
from ldapwire.protocol.message import build_message
from ldapwire.protocol.wire import message_size, read_message

# While a hole holds back one direction, other records wait this long to stay in frame order.
_HOLD_FRAMES = 64


def read_capture(
    path_or_binary_file: str | os.PathLike[str] | IO[bytes],
    *,
    ports: Iterable[int] = (),
    limits: Limits = DEFAULT_LIMITS,
) -> Iterator[MessageRecord | EventRecord]:
    """The LDAP messages in a pcap or pcapng file, gzipped or not, and what could not be read.

    LDAP is found on any port, or only on `ports`. A damaged file yields all that comes before the
    damage, and then raises a DecodeError.
    """
    source = path_or_binary_file
    if not (isinstance(source, str | os.PathLike) or hasattr(source, "read")):
        kind = type(source).__name__
        raise TypeError(f"expected a path or a binary file, not {kind}; wrap bytes in io.BytesIO")
    with (
        open(source, "rb") if isinstance(source, str | os.PathLike) else nullcontext(source) as file
    ):
        for found in read_sightings(file, Capture(frozenset(ports), limits)):
            yield found if isinstance(found, EventRecord) else message_record(found)


def message_record(sighting: Sighting) -> MessageRecord:
    frame, time_ns, route, signed, message = sighting
    ends = route.source, route.destination, route.transport, route.connection
    return MessageRecord(time_ns, frame, *ends, build_message(message), signed)


def read_sightings(file: IO[bytes], capture: Capture) -> Iterator[Sighting | EventRecord]:
    packets, records = Packets(capture), capture.records
    waiting, held, damage = packets.connections.waiting, 0, None
    try:
        for frame in read_frames(file):
            packets.add(frame)
            if waiting:
                packets.connections.check_holes()
            if not records:
                continue
            if waiting and held < _HOLD_FRAMES and packets.connections.ldap_is_waiting():
                held += 1
                continue
            if len(records) == 1 and not isinstance(first := records[0], Parked):
                yield first
            else:
                yield from _in_order(capture)
            records.clear()
            held = 0
    except DecodeError as error:
        damage = error
    packets.finish()
    yield from _in_order(capture)
    if damage:
        raise damage


def _frame_of(record: Sighting | Parked | EventRecord) -> int:
    return record[0] if isinstance(record, tuple) else record.frame


def _in_order(capture: Capture) -> Iterator[Sighting | EventRecord]:
    for record in sorted(capture.records, key=_frame_of):
        if not isinstance(record, Parked):
            yield record
            continue
        data, at = bytes(record.data), 0
        while at < len(data):
            start, at = at, at + (message_size(data, at) or 0)
            message = read_message(data[start:at], capture.limits)
            yield record.frame, record.time_ns, record.route, record.signed, message
