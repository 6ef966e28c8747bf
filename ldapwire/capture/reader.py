"""`read_capture`: runs frames through the layers, and yields the records in order."""

import os
from collections.abc import Iterable, Iterator
from operator import attrgetter
from typing import IO

from ldapwire.capture.files import read_frames
from ldapwire.capture.flows import Capture
from ldapwire.capture.packets import Packets
from ldapwire.capture.records import EventRecord, MessageRecord
from ldapwire.errors import DecodeError
from ldapwire.limits import DEFAULT_LIMITS, Limits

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
    capture = Capture(frozenset(ports), limits)
    if isinstance(path_or_binary_file, str | os.PathLike):
        with open(path_or_binary_file, "rb") as file:
            yield from _records(file, capture)
    elif hasattr(path_or_binary_file, "read"):
        yield from _records(path_or_binary_file, capture)
    else:
        found = type(path_or_binary_file).__name__
        raise TypeError(f"expected a path or a binary file, not {found}; wrap bytes in io.BytesIO")


def _records(file: IO[bytes], capture: Capture) -> Iterator[MessageRecord | EventRecord]:
    packets, records = Packets(capture), capture.records
    waiting, held, damage = packets.connections.waiting, 0, None
    try:
        for frame in read_frames(file):
            packets.add(frame)
            if not records:
                continue
            if waiting and held < _HOLD_FRAMES and packets.connections.ldap_is_waiting():
                held += 1
                continue
            if len(records) > 1:
                records.sort(key=_frame)
            yield from records
            records.clear()
            held = 0
    except DecodeError as error:
        damage = error
    packets.finish()
    yield from sorted(records, key=_frame)
    if damage:
        raise damage


_frame = attrgetter("frame")
