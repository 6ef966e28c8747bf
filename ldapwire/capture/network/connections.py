"""The table of TCP connections: which one a segment belongs to, and the bounds on them all."""

from itertools import chain, islice

from ldapwire.capture.context import Capture
from ldapwire.capture.conversations import Conversation, Route
from ldapwire.capture.findings import Note
from ldapwire.capture.framing.stream import Stream
from ldapwire.capture.network.addresses import endpoints, reverse
from ldapwire.capture.network.tcp import Direction

MAX_CONNECTIONS = 8192
MAX_BUFFERED = 16 << 20  # over all connections, beside the largest
_SWEEP_BYTES = 4 << 20
_SERVER_PORTS = 389, 636  # no client has one of these
_RETRANSMISSION_NS = 120 * 10**9
_FIN, _SYN, _RST, _ACK = 0x01, 0x02, 0x04, 0x10
_FIN_SYN_RST = _FIN | _SYN | _RST


class Connections:
    """A closed connection stays in the table, so that its retransmissions are known as such."""

    def __init__(self, capture: Capture) -> None:
        self.capture = capture
        self.sides: dict[bytes, Direction] = {}
        self.waiting: dict[Direction, None] = {}  # on a hole
        # From an earlier file, and not yet seen in this one.
        self.carried: dict[bytes, Direction] = {}
        self.carried_until_ns = 0
        self.count = 0
        self.until_sweep = _SWEEP_BYTES

    def add(self, key: bytes, sequence: int, ack: int, flags: int, data: bytes, size: int) -> None:
        """`size` is that of the payload on the wire. `key` has the addresses and the ports."""
        side = self.sides.get(key)
        if side is None and key in self.carried:
            side = self.resume(key, sequence, flags, size)
        if (
            side is not None
            and sequence == side.next & 0xFFFFFFFF
            and not (
                flags & _FIN_SYN_RST or side.first is None or side.pending or side.peer.pending
            )
        ):
            if not size:  # the usual acknowledgement, and the usual segment
                return
            if size == len(data) and self.until_sweep > 0:
                side.next += size
                side.last_frame = frame = self.capture.frame
                self.until_sweep -= size
                side.stream.feed(data, frame, self.capture.time_ns)
                return
        if flags & _RST:
            if side:
                self.reset(side)
            return
        if flags & _SYN:
            sequence = sequence + 1 & 0xFFFFFFFF
            if side is None or not side.fits_syn(sequence, bool(flags & _ACK)):
                side = self.open(key, flags)
            if side:
                side.syn(sequence)
                route = side.stream.route
                route.conversation.client = route.destination if flags & _ACK else route.source
                route.conversation.has_start = True
        elif size and (side is None or not side.is_near(sequence)):
            side = self.open(key, flags)
        if side is None:
            return
        if size:
            side.last_frame = self.capture.frame
            side.add(sequence, data, size)
            if (until_sweep := self.until_sweep - size - 100) < 0:
                until_sweep = self.sweep()
            self.until_sweep = until_sweep
        elif not side.closed:
            side.note_position(sequence)
        if flags & _FIN:
            if side.peer.closed and not side.closed:
                self.note_end(side)
            side.closed = True
        if side.pending:
            self.waiting[side] = None
        if side.peer.pending and flags & _ACK:
            side.peer.note_ack(ack)

    def reset(self, side: Direction) -> None:
        if side.closed and side.peer.closed:
            return
        side.closed = side.peer.closed = True
        route, conversation = side.stream.route, side.stream.conversation
        if side.next < 0 and side.peer.saw_syn and not route.is_from_client:
            side.stream.report("refused", "the server refused the connection")
        elif conversation.unanswered:
            end = "client" if route.is_from_client else "server"
            side.stream.report("reset", f"the {end} reset the connection with requests open")
            self.capture.queue.append(Note(self.capture.frame, route, "reset", end))
        self.note_end(side)

    def note_end(self, side: Direction) -> None:
        if side.stream.conversation.is_ldap and not (side.pending or side.peer.pending):
            self.capture.queue.append(Note(self.capture.frame, side.stream.route, "closed"))

    def carry_over(self) -> frozenset[int]:
        """At the end of a file that the next may continue. Gives the open connections."""
        self.sides, self.carried = self.carried | self.sides, {}
        for key, side in [entry for entry in self.sides.items() if entry[1].opened]:
            if side.closed and side.peer.closed:
                self.close(key)
        self.sides, self.carried = {}, self.sides
        self.carried_until_ns = self.capture.time_ns or 0
        return frozenset(side.stream.route.connection for side in self.carried.values())

    def resume(self, key: bytes, sequence: int, flags: int, size: int) -> Direction | None:
        """None if this segment shows that the file only has the same addresses and ports."""
        side = self.sides[key] = self.carried.pop(key)
        self.sides[reverse(key)] = self.carried.pop(reverse(key), side.peer)
        since_ns = (self.capture.time_ns or 0) - self.carried_until_ns
        is_old = (
            (size > 1 or since_ns <= 0)
            and side.first is not None
            and side.position(sequence) < side.next
        )
        if flags & (_SYN | _ACK) == _SYN or (is_old and not 0 < since_ns < _RETRANSMISSION_NS):
            self.close(key)
            return None
        return side

    def open(self, key: bytes, flags: int) -> Direction | None:
        ports = int.from_bytes(key[-4:-2]), int.from_bytes(key[-2:])
        if not self.capture.selects(*ports):
            return None
        if key in self.sides:
            self.close(key)
        elif len(self.sides) + len(self.carried) >= 2 * MAX_CONNECTIONS:
            self.evict()
        # A client's own port may happen to be 3268.
        servers = ports if not flags & _SYN else ports[:1] if flags & _ACK else ports[1:]
        expected = self.capture.expects_ldap(*(ports if self.capture.ports else servers))
        self.count += 1
        conversation = Conversation(self.capture.keys, expected)
        source, destination = endpoints(key)
        if (ports[0] in _SERVER_PORTS) != (ports[1] in _SERVER_PORTS):
            conversation.client = destination if ports[0] in _SERVER_PORTS else source
        side = Direction(Stream(self.capture, Route(conversation, source, destination, self.count)))
        side.peer = peer = Direction(
            Stream(self.capture, Route(conversation, destination, source, self.count))
        )
        peer.peer, side.opened, peer.opened = side, True, False
        side.last_frame = peer.last_frame = self.capture.frame
        self.sides[reverse(key)] = peer
        self.sides[key] = side
        return side

    def close(self, key: bytes) -> None:
        side = self.sides.pop(key)
        self.sides.pop(reverse(key), None)
        for direction in (side, side.peer):
            direction.finish()
            self.waiting.pop(direction, None)
        side.peer = None  # or the pair would wait for the cycle collector

    def evict(self) -> None:
        """Forget the closed ones first, then other protocols, and only then a few idle ones."""
        self.sides, self.carried = self.carried | self.sides, {}
        ranked = sorted(
            (
                not (side.closed or side.peer.closed),
                side.stream.conversation.is_ldap,
                max(side.last_frame, side.peer.last_frame),
                key,
            )
            for key, side in self.sides.items()
            if side.opened
        )
        for count, (is_open, is_ldap, _, key) in enumerate(ranked[: len(ranked) // 2 + 1]):
            if is_open and is_ldap:
                if count > len(ranked) // 8:
                    break
                detail = f"over {MAX_CONNECTIONS:,} connections are open: forgot this idle one"
                self.sides[key].stream.report("dropped", detail)
            self.close(key)

    def sweep(self) -> int:
        """Bound the bytes that all connections hold. Returns how many may come before the next."""
        sides = chain(self.carried.values(), self.sides.values())
        holding = [(size, side) for side in sides if (size := side.buffered())]
        holding.sort(key=lambda entry: entry[1].last_frame)
        largest = max(holding, key=lambda entry: entry[0], default=None)
        total = sum(entry[0] for entry in holding if entry is not largest)
        small = total // (2 * len(holding) or 1)  # giving these up would free next to nothing
        for size, side in holding:
            if total > MAX_BUFFERED and size >= small and (size, side) != largest:
                total -= size
                while side.pending:  # each hole is reported as a gap
                    side.skip_hole()
                if 2 * side.buffered() > size:
                    bound = f"{MAX_BUFFERED >> 20} MiB"
                    side.stream.report(
                        "dropped", f"over {bound} of messages are unfinished: gave one up"
                    )
                    side.finish()
        return _SWEEP_BYTES

    def check_holes(self) -> None:
        """Give up on holes that have waited too long. Called for each frame, so it takes turns."""
        side = next(iter(self.waiting))
        del self.waiting[side]
        while side.pending and side.has_waited_enough():
            side.skip_hole()
        if side.pending:
            self.waiting[side] = None

    def ldap_is_waiting(self) -> bool:
        latest = islice(reversed(self.waiting), 16)
        return any(side.pending and side.stream.conversation.is_ldap for side in latest)

    def finish(self) -> None:
        for side in chain(self.carried.values(), self.sides.values()):
            side.finish()
