"""What the layers share while a capture is read."""

from collections import Counter
from collections.abc import Iterable

from ldapwire.capture.conversations import Route, Sighting
from ldapwire.capture.findings import Delay, Note, Parked, SealedBuffer
from ldapwire.capture.ports import checked_ports
from ldapwire.capture.records import EventKind, EventRecord
from ldapwire.capture.security.keys import Keys
from ldapwire.limits import Limits

# LDAP, LDAPS and Active Directory's global catalog. Content decides what is a message. A port
# only decides whether unreadable bytes are worth a record.
_LDAP_PORTS = frozenset({389, 636, 3268, 3269})
_LOSSES = "gap", "malformed", "dropped"
# A filled hole can release megabytes at once. Behind so many others, a message is parked.
MAX_DECODED = 256


class Capture:
    """The options, the frame in hand, and the queue of what waits to be yielded."""

    def __init__(self, ports: Iterable[int], limits: Limits, keys: Keys) -> None:
        self.ports = checked_ports(ports)
        self.limits = limits
        self.keys = keys
        self.is_live = False  # so a key may be logged after its packets are seen
        self.frame = 0  # counted on through all files
        self.time_ns: int | None = None
        self.queue: list[Sighting | Parked | EventRecord | SealedBuffer | Delay | Note] = []
        self.unread: Counter[str] = Counter()  # frames, by what is wrong with them
        self.limits_met: set[str | None] = set()  # the fields of `Limits` that dropped a message

    def selects(self, *ports: int) -> bool:
        return not self.ports or not self.ports.isdisjoint(ports)

    def expects_ldap(self, *ports: int) -> bool:
        return not (self.ports or _LDAP_PORTS).isdisjoint(ports)

    def park(self, sighting: Sighting) -> None:
        last = self.queue[-1]
        if not (isinstance(last, Parked) and last.has_place_of(sighting)):
            self.queue.append(last := Parked(sighting))
        last.data += sighting.ber

    def count_unread(self, what: str) -> None:
        """Only the first frame of each kind is an event."""
        self.unread[what] += 1
        if self.unread[what] == 1:
            self.report("unsupported", f"frames {what} are not read")

    def report(self, event: EventKind, detail: str, size: int | None = None) -> None:
        """An event that belongs to no conversation."""
        place = self.time_ns, self.frame, None, None, None, 0
        self.queue.append(EventRecord(*place, event, detail, size))

    def report_on(
        self,
        route: Route,
        frame: int,
        time_ns: int | None,
        event: EventKind,
        detail: str,
        size: int | None = None,
        sent_before: int = 0,
    ) -> None:
        """An event of a conversation, unless that is of another protocol.

        What a loss took was `sent_before` that frame, or else by the end of its own.
        """
        # Whoever gives a key log wants to hear of what it did not open, on any port.
        if route.conversation.is_ldap or (event == "tls" and self.keys.keylog.is_given):
            self.queue.append(route.event(frame, time_ns, event, detail, size))
            if event in _LOSSES:
                self.queue.append(Note(frame, route, "loss"))
                note_unread(route, sent_before or frame + 1)


def note_unread(route: Route, sent_before: int) -> None:
    """Bytes of this direction that were sent before that frame cannot be read."""
    if not route.is_from_client:
        route.conversation.note_lost_responses(sent_before)
