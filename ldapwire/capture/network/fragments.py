"""Joins IP fragments (RFC 791, RFC 8200 4.5), within bounds."""

from bisect import insort
from collections.abc import Callable, Iterator
from typing import NamedTuple

NO_PROTOCOL = -1
MAX_DATAGRAMS = 1024
MAX_BYTES = 4 << 20
_MAX_PIECES = 256
_TIMEOUT_NS = 60 * 10**9  # after this, an identification may belong to another datagram


class Key(NamedTuple):
    """What the fragments of one datagram have in common."""

    addresses: bytes
    identification: int
    protocol: int = 0  # only in IPv4


class Datagram(NamedTuple):
    addresses: bytes
    protocol: int
    payload: bytes
    missing: int  # at least this many bytes after the payload were never seen


class _Partial:
    def __init__(self, time_ns: int) -> None:
        self.time_ns = time_ns
        self.protocol = NO_PROTOCOL  # RFC 8200 4.5: only the first fragment's counts
        self.pieces: list[tuple[int, bytes]] = []
        self.held = 0
        self.size: int | None = None  # known from the last fragment

    def joined(self) -> bytes:
        """As far as the first hole."""
        payload = bytearray()
        for offset, piece in self.pieces:
            if offset > len(payload):
                break
            payload += piece[len(payload) - offset :]
        return bytes(payload[: self.size])


class Fragments:
    """A datagram that is given up on comes out cut short, like one cut by a snap length."""

    def __init__(self, report_drop: Callable[[str, int], None]) -> None:
        self.report_drop = report_drop
        self.partials: dict[Key, _Partial] = {}
        self.held = 0

    def add(
        self, key: Key, protocol: int, offset: int, piece: bytes, is_last: bool, time_ns: int
    ) -> Iterator[Datagram]:
        while self.partials:
            oldest, partial = next(iter(self.partials.items()))
            if time_ns - partial.time_ns <= _TIMEOUT_NS:
                break
            yield self.take(oldest)
        partial = self.partials.setdefault(key, _Partial(time_ns))
        if offset == 0:
            partial.protocol = protocol
        insort(partial.pieces, (offset, piece))
        partial.held += len(piece)
        self.held += len(piece)
        if is_last:
            partial.size = offset + len(piece)
        if partial.size is not None and partial.held >= partial.size == len(partial.joined()):
            yield self.take(key)
        elif len(partial.pieces) > _MAX_PIECES:
            yield self.drop(key)
        while len(self.partials) > MAX_DATAGRAMS or self.held > MAX_BYTES:
            yield self.drop(next(iter(self.partials)))

    def drop(self, key: Key) -> Datagram:
        detail = "too many IP fragments are waiting: gave up on one datagram"
        self.report_drop(detail, self.partials[key].held)
        return self.take(key)

    def take(self, key: Key) -> Datagram:
        partial = self.partials.pop(key)
        self.held -= partial.held
        payload = partial.joined()
        missing = 1 if partial.size is None else partial.size - len(payload)
        return Datagram(key.addresses, partial.protocol, payload, missing)

    def finish(self) -> Iterator[Datagram]:
        return map(self.take, list(self.partials))
