"""What the layers find, beside messages and events. None of it is public."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, TypeAlias

from ldapwire.capture.conversations import Route, Sighting
from ldapwire.capture.records import EventRecord
from ldapwire.limits import Limits
from ldapwire.protocol.wire import message_size, read_message


@dataclass(slots=True)
class Note:
    """What a lower layer knows that bears on a connection's operations. It is no record."""

    frame: int
    route: Route
    kind: Literal["loss", "principal", "certificate", "reset", "closed"]
    text: str = ""


@dataclass(slots=True)
class SealedBuffer:
    """A "sealed" event, with the part of its words that also fits a line about many of them."""

    event: EventRecord
    how: str  # as in "sealed with NTLM"

    @property
    def frame(self) -> int:
        return self.event.frame


@dataclass(slots=True)
class NextFile:
    """A file starts or the last one ends. Only the `carried` connections go on, and maybe UDP."""

    name: str | None
    carried: frozenset[int]


Found: TypeAlias = Sighting | EventRecord | SealedBuffer | Note | NextFile


class Parked:
    """Valid messages of one frame that wait as BER, which takes a tenth of the room."""

    __slots__ = ("frame", "time_ns", "route", "data")

    def __init__(self, frame: int, time_ns: int | None, route: Route) -> None:
        self.frame = frame
        self.time_ns = time_ns
        self.route = route
        self.data = bytearray()

    def sightings(self, limits: Limits) -> Iterator[Sighting]:
        data, at = bytes(self.data), 0
        while at < len(data):
            ber = data[at : at + (message_size(data, at) or 0)]
            at += len(ber)
            yield Sighting(self.frame, self.time_ns, self.route, ber, read_message(ber, limits))
