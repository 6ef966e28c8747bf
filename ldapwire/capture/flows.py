"""What the layers share: the capture that is being read, and each conversation in it."""

import socket
from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

from ldapwire.capture.records import Endpoint, EventKind, EventRecord, Record, Transport
from ldapwire.limits import Limits

if TYPE_CHECKING:
    from ldapwire.capture.streams import Stream

# LDAP, LDAPS and Active Directory's global catalog. Content decides what is a message. A port
# only decides whether unreadable bytes are worth a record.
_LDAP_PORTS = frozenset({389, 636, 3268, 3269})


class Written(NamedTuple):
    """A message that a shortcut has turned into output, without building its value."""

    frame: int
    output: bytes


# A filled hole can release megabytes at once, and values take twenty times the memory of their BER.
MAX_DECODED = 256


class Parked(NamedTuple):
    """A valid message that waits as BER, behind `MAX_DECODED` other records."""

    frame: int
    place: tuple[int | None, int, Endpoint, Endpoint, Transport, int]
    ber: bytes
    signed: bool


class Capture:
    """The options, the frame in hand, and the records that wait to be yielded."""

    def __init__(self, ports: frozenset[int], limits: Limits) -> None:
        self.ports = ports
        self.limits = limits
        self.frame = 0
        self.time_ns: int | None = None
        self.records: list[Record | Written | Parked] = []
        # Offered each message first. It may add a `Written` and return where the message ends.
        self.shortcut: Callable[[Stream, bytes, int], int] | None = None

    def selects(self, *ports: int) -> bool:
        return not self.ports or not self.ports.isdisjoint(ports)

    def expects_ldap(self, *ports: int) -> bool:
        return not (self.ports or _LDAP_PORTS).isdisjoint(ports)

    def report(self, event: EventKind, detail: str, size: int | None = None) -> None:
        """An event that belongs to no conversation."""
        place = self.time_ns, self.frame, None, None, None, 0
        self.records.append(EventRecord(*place, event, detail, size))


class Flow:
    """What both directions of a conversation know."""

    __slots__ = ("capture", "transport", "number", "is_ldap", "has_sasl", "has_tls")

    def __init__(self, capture: Capture, transport: Transport, number: int, is_ldap: bool) -> None:
        self.capture = capture
        self.transport = transport
        self.number = number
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
