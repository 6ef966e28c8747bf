"""`read_capture`: runs frames through the layers, and yields the records in order."""

import os
from collections.abc import Iterable, Iterator
from contextlib import nullcontext
from operator import attrgetter
from typing import IO, cast

from ldapwire.capture.files import read_frames
from ldapwire.capture.flows import Capture, Parked, Written
from ldapwire.capture.packets import Packets
from ldapwire.capture.records import EventRecord, MessageRecord, Record
from ldapwire.errors import DecodeError
from ldapwire.limits import DEFAULT_LIMITS, Limits
from ldapwire.protocol.message import Message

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
        found = type(source).__name__
        raise TypeError(f"expected a path or a binary file, not {found}; wrap bytes in io.BytesIO")
    with (
        open(source, "rb") if isinstance(source, str | os.PathLike) else nullcontext(source) as file
    ):
        # Without a shortcut, nothing is `Written`.
        yield from cast("Iterator[Record]", read_records(file, Capture(frozenset(ports), limits)))


def read_records(file: IO[bytes], capture: Capture) -> Iterator[Record | Written]:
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


def _in_order(capture: Capture) -> Iterator[Record | Written]:
    for record in sorted(capture.records, key=attrgetter("frame")):
        if isinstance(record, Parked):
            message = Message.from_ber(record.ber, limits=capture.limits)
            yield MessageRecord(*record.place, message, record.signed)
        else:
            yield record
