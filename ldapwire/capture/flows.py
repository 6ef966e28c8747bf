"""What the layers share: the capture that is being read, and each conversation in it."""

from collections import Counter
from dataclasses import dataclass
from typing import Literal, TypeAlias

from ldapwire.capture.records import Endpoint, EventKind, EventRecord, Transport
from ldapwire.capture.security.kerberos import Kerberos
from ldapwire.capture.security.keys import Keys
from ldapwire.capture.security.tls_handshake import Handshake
from ldapwire.limits import Limits
from ldapwire.protocol.wire import PlainMessage

# LDAP, LDAPS and Active Directory's global catalog. Content decides what is a message. A port
# only decides whether unreadable bytes are worth a record.
_LDAP_PORTS = frozenset({389, 636, 3268, 3269})


class Route:
    """One direction of a conversation, in one of its layers. `connection` is 0 for UDP."""

    __slots__ = ("flow", "source", "destination", "transport", "connection", "signed", "protection")

    def __init__(
        self, flow: "Flow", source: Endpoint, destination: Endpoint, connection: int
    ) -> None:
        self.flow = flow
        self.source = source
        self.destination = destination
        self.transport: Transport = "tcp" if connection else "udp"
        self.connection = connection
        self.signed = False
        self.protection: str | None = None

    def inside(self, layer: str | None, signed: bool = False) -> "Route":
        """`layer` is None for one that was not verified."""
        inner = Route(self.flow, self.source, self.destination, self.connection)
        inner.signed = signed
        inner.protection = ", ".join(filter(None, (self.protection, layer))) or None
        return inner

    @property
    def is_from_client(self) -> bool | None:
        return None if self.flow.client is None else self.flow.client == self.source


# The plain form of a MessageRecord: the frame, time and route, and the message as BER and decoded.
Sighting: TypeAlias = tuple[int, int | None, Route, bytes, PlainMessage]


@dataclass(slots=True)
class Note:
    """What a lower layer knows that bears on a connection's operations. It is no record."""

    frame: int
    route: Route
    kind: Literal["loss", "principal", "certificate", "reset", "closed"]
    text: str = ""


@dataclass(slots=True)
class NextFile:
    """A file starts or the last one ends. Only the `carried` connections go on, and 0 is UDP."""

    name: str | None
    carried: frozenset[int]


Found: TypeAlias = Sighting | EventRecord | Note | NextFile

# A filled hole can release megabytes at once, and decoded messages take ten times their BER.
MAX_DECODED = 256


class Parked:
    """Valid messages of one frame that wait as BER, behind `MAX_DECODED` other records."""

    __slots__ = ("frame", "time_ns", "route", "data")

    def __init__(self, frame: int, time_ns: int | None, route: Route) -> None:
        self.frame = frame
        self.time_ns = time_ns
        self.route = route
        self.data = bytearray()


class Capture:
    """The options, the frame in hand, and the records that wait to be yielded."""

    def __init__(self, ports: frozenset[int], limits: Limits, keys: Keys) -> None:
        self.ports = ports
        self.limits = limits
        self.keys = keys
        self.is_live = False  # so a key may be logged after its packets are seen
        self.frame = 0  # counted on through all files
        self.time_ns: int | None = None
        self.records: list[Sighting | Parked | EventRecord | Note] = []
        self.unread: Counter[str] = Counter()  # frames, by what is wrong with them

    def selects(self, *ports: int) -> bool:
        return not self.ports or not self.ports.isdisjoint(ports)

    def expects_ldap(self, *ports: int) -> bool:
        return not (self.ports or _LDAP_PORTS).isdisjoint(ports)

    def park(self, frame: int, time_ns: int | None, route: Route, ber: bytes) -> None:
        last = self.records[-1]
        if not (isinstance(last, Parked) and (last.frame, last.route) == (frame, route)):
            self.records.append(last := Parked(frame, time_ns, route))
        last.data += ber

    def count_unread(self, what: str) -> None:
        """Only the first frame of each kind is an event."""
        self.unread[what] += 1
        if self.unread[what] == 1:
            self.report("unsupported", f"frames {what} are not read")

    def report(self, event: EventKind, detail: str, size: int | None = None) -> None:
        """An event that belongs to no conversation."""
        place = self.time_ns, self.frame, None, None, None, 0
        self.records.append(EventRecord(*place, event, detail, size))


class Flow:
    """What both directions of a conversation know."""

    __slots__ = (
        *("capture", "is_ldap", "client", "has_start", "unanswered"),
        *("has_sasl", "has_verified_sasl", "kerberos", "handshake", "told"),
    )

    def __init__(self, capture: Capture, is_ldap: bool) -> None:
        self.capture = capture
        self.is_ldap = is_ldap  # by its port, or since a message was read
        self.client: Endpoint | None = None
        self.has_start = False
        self.unanswered: set[int] = set()  # the IDs of some of its open requests
        self.has_sasl = self.has_verified_sasl = False
        self.kerberos: Kerberos | None = None
        self.handshake: Handshake | None = None
        self.told: tuple[str, ...] = ()  # the kinds of notice that TLS has given

    def kerberos_state(self) -> Kerberos:
        self.kerberos = self.kerberos or Kerberos(self.capture.keys.keytab)
        return self.kerberos
