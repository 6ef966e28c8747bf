"""Puts the files of a ring buffer in the order in which they were written.

A shell sorts `dc.pcap10` before `dc.pcap2`, and a ring that has wrapped starts anywhere.
"""

import os
import re
from collections.abc import Sequence
from itertools import groupby, islice
from typing import TypeVar

from ldapwire._sources import Source, is_path, name_of
from ldapwire.capture.files import read_frames
from ldapwire.capture.flows import Capture
from ldapwire.capture.packets import Packets
from ldapwire.capture.security.keys import Keys
from ldapwire.errors import LDAPWireError
from ldapwire.limits import DEFAULT_LIMITS

_FRAMES_TO_LOOK_AT = 64
_Source = TypeVar("_Source", bound=Source)


def in_written_order(sources: Sequence[_Source]) -> list[_Source]:
    """Only neighbours whose names differ in a counter move, if one starts in mid-connection."""
    ordered: list[_Source] = []
    for stem, neighbours in groupby(sources, _stem):
        group = list(neighbours)
        starts = [_start(name_of(source)) for source in group] if stem and len(group) > 1 else []
        if known := [start for start in starts if start]:
            order = sorted(range(len(group)), key=lambda n: (starts[n] or max(known))[0])
            if any(is_inside for time_ns, is_inside in known if time_ns > min(known)[0]):
                group = [group[n] for n in order]
        ordered += group
    return ordered


def _stem(source: Source) -> str:
    """Empty for what cannot be read twice."""
    if not (is_path(source) and os.path.isfile(path := name_of(source))):
        return ""
    return re.sub(r"(?<![\d_:T-])[\d_:T-]*+(\.p?cap(ng)?)?\d*+(\.gz)?$", "#", path, count=1)


def _start(path: str) -> tuple[int, bool] | None:
    """Its first time, and whether it goes on with a connection from before."""
    capture = Capture(frozenset(), DEFAULT_LIMITS, Keys())
    packets, times = Packets(capture), []
    try:
        with open(path, "rb") as file:
            for _, time_ns, link_type, data, cut in islice(read_frames(file), _FRAMES_TO_LOOK_AT):
                packets.add(link_type, data, cut)
                times.append(time_ns)
    except (OSError, LDAPWireError):
        pass  # reading it will say what is wrong
    sides = packets.connections.sides.values()
    is_inside = any(not side.stream.flow.has_start for side in sides)
    return (times[0], is_inside) if times and times[0] is not None else None
