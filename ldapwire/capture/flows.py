"""What the layers share: the capture that is being read, and each conversation in it."""

import socket
from typing import TypeAlias

from ldapwire.capture.records import Endpoint, EventKind, EventRecord, Transport
from ldapwire.limits import Limits
from ldapwire.protocol.wire import PlainMessage

# LDAP, LDAPS and Active Directory's global catalog. Content decides what is a message. A port
# only decides whether unreadable bytes are worth a record.
_LDAP_PORTS = frozenset({389, 636, 3268, 3269})


class Route:
    """One direction of a conversation. `connection` is 0 for UDP."""

    __slots__ = ("source", "destination", "transport", "connection")

    def __init__(
        self, source: Endpoint, destination: Endpoint, transport: Transport, connection: int
    ) -> None:
        self.source = source
        self.destination = destination
        self.transport = transport
        self.connection = connection


# The plain form of a MessageRecord: the frame, time and route, whether it was signed, and what.
Sighting: TypeAlias = tuple[int, int | None, Route, bool, PlainMessage]

# A filled hole can release megabytes at once, and decoded messages take ten times their BER.
MAX_DECODED = 256


class Parked:
    """Valid messages of one frame that wait as BER, behind `MAX_DECODED` other records."""

    __slots__ = ("frame", "time_ns", "route", "signed", "data")

    def __init__(self, frame: int, time_ns: int | None, route: Route, signed: bool) -> None:
        self.frame = frame
        self.time_ns = time_ns
        self.route = route
        self.signed = signed
        self.data = bytearray()


class Capture:
    """The options, the frame in hand, and the records that wait to be yielded."""

    def __init__(self, ports: frozenset[int], limits: Limits) -> None:
        self.ports = ports
        self.limits = limits
        self.frame = 0
        self.time_ns: int | None = None
        self.records: list[Sighting | Parked | EventRecord] = []

    def selects(self, *ports: int) -> bool:
        return not self.ports or not self.ports.isdisjoint(ports)

    def expects_ldap(self, *ports: int) -> bool:
        return not (self.ports or _LDAP_PORTS).isdisjoint(ports)

    def park(self, frame: int, time_ns: int | None, route: Route, signed: bool, ber: bytes) -> None:
        last = self.records[-1]
        place = frame, route, signed
        if not (isinstance(last, Parked) and (last.frame, last.route, last.signed) == place):
            self.records.append(last := Parked(frame, time_ns, route, signed))
        last.data += ber

    def report(self, event: EventKind, detail: str, size: int | None = None) -> None:
        """An event that belongs to no conversation."""
        place = self.time_ns, self.frame, None, None, None, 0
        self.records.append(EventRecord(*place, event, detail, size))


class Flow:
    """What both directions of a conversation know."""

    __slots__ = ("capture", "is_ldap", "has_sasl", "has_tls")

    def __init__(self, capture: Capture, is_ldap: bool) -> None:
        self.capture = capture
        self.is_ldap = is_ldap  # by its port, or since a message was read
        self.has_sasl = False
        self.has_tls = False


def endpoints(key: bytes) -> tuple[Endpoint, Endpoint]:
    """From the two addresses and then the two ports, as they stand in the headers."""
    family, size = (socket.AF_INET, 4) if len(key) == 12 else (socket.AF_INET6, 16)
    return (
        Endpoint(socket.inet_ntop(family, key[:size]), int.from_bytes(key[-4:-2])),
        Endpoint(socket.inet_ntop(family, key[size:-4]), int.from_bytes(key[-2:])),
    )


def reverse(key: bytes) -> bytes:
    size = len(key) // 2 - 2
    return key[size:-4] + key[:size] + key[-2:] + key[-4:-2]
