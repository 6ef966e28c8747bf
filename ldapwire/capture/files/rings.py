"""Puts the files of a ring buffer in the order in which they were written.

A shell sorts `dc.pcap10` before `dc.pcap2`, and a ring that has wrapped starts anywhere.
"""

import os
import re
from collections.abc import Callable, Sequence
from itertools import groupby, islice
from typing import NamedTuple, TypeAlias, TypeVar

from ldapwire._sources import Source, is_path, name_of
from ldapwire.capture.files.formats import read_frames
from ldapwire.capture.files.frames import Frame
from ldapwire.errors import LDAPWireError

_FRAMES_TO_LOOK_AT = 64
_Source = TypeVar("_Source", bound=Source)
# Whether these first frames of a file go on with a connection from before.
_Continues: TypeAlias = Callable[[list[Frame]], bool]


class _Start(NamedTuple):
    time_ns: int
    continues: bool


def in_written_order(sources: Sequence[_Source], continues: _Continues) -> list[_Source]:
    """Only neighbours whose names differ in a counter move, if one starts in mid-connection."""
    ordered: list[_Source] = []
    for stem, neighbours in groupby(sources, _stem):
        group = list(neighbours)
        ordered += _sorted_if_ring(group, continues) if stem and len(group) > 1 else group
    return ordered


def _sorted_if_ring(group: list[_Source], continues: _Continues) -> list[_Source]:
    paths = map(name_of, group)
    starts = {path: start for path in paths if (start := _start(path, continues))}
    if not starts:
        return group
    first, last = min(starts.values()), max(starts.values())
    if not any(start.continues for start in starts.values() if start.time_ns > first.time_ns):
        return group
    return sorted(group, key=lambda source: starts.get(name_of(source), last).time_ns)


def _stem(source: Source) -> str:
    """Empty for what cannot be read twice."""
    if not (is_path(source) and os.path.isfile(path := name_of(source))):
        return ""
    return re.sub(r"(?<![\d_:T-])[\d_:T-]*+(\.p?cap(ng)?)?\d*+(\.gz)?$", "#", path, count=1)


def _start(path: str, continues: _Continues) -> _Start | None:
    frames: list[Frame] = []
    try:
        with open(path, "rb") as file:
            frames.extend(islice(read_frames(file), _FRAMES_TO_LOOK_AT))
    except (OSError, LDAPWireError):
        pass  # reading it will say what is wrong
    if not frames:
        return None
    _, time_ns, _, _, _ = frames[0]
    return None if time_ns is None else _Start(time_ns, continues(frames))
