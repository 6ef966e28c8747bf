"""One direction of a TLS connection: what its records hold goes on to a stream of its own."""

from collections.abc import Callable
from typing import Protocol

from ldapwire.capture.context import Capture
from ldapwire.capture.conversations import Route
from ldapwire.capture.findings import Note
from ldapwire.capture.framing.boundaries import MESSAGE_TAG, measure_message
from ldapwire.capture.security.protection import TLS_1_2, TLS_1_3
from ldapwire.capture.security.tls_handshake import NO_KEY_LOG, Handshake
from ldapwire.capture.security.tls_records import Notice, Side

_ENCRYPTED = "the connection is encrypted with TLS"


class Inner(Protocol):
    """What a tunnel needs of a `Stream`, which in turn holds the tunnel."""

    ignored: bool

    def start(self) -> None: ...
    def feed(self, data: bytes, frame: int, time_ns: int | None) -> None: ...
    def interrupt(self, size: int) -> None: ...
    def finish(self) -> None: ...
    def buffered(self) -> int: ...


class Tunnel:
    def __init__(
        self, capture: Capture, route: Route, new_stream: Callable[[Route], Inner]
    ) -> None:
        self.capture = capture
        self.route = route
        self.conversation = conversation = route.conversation
        if conversation.handshake is None:
            conversation.handshake = Handshake(capture.keys.keylog, capture.is_live)
        self.side = Side(conversation.handshake)
        self.new_stream = new_stream
        self.inner: Inner | None = None  # until there is data, and the version is known

    def start(self, data: bytes, frame: int, time_ns: int | None) -> None:
        if not self.capture.keys.keylog.is_given:
            self._tell(Notice("tls", NO_KEY_LOG), frame, time_ns)
        self.feed(data, frame, time_ns)

    def ends_before(self, data: bytes) -> bool:
        """RFC 4511 4.14.3: LDAP may go on after TLS is closed."""
        if not data or data[0] != MESSAGE_TAG or self.side.is_inside_record():
            return False
        return measure_message(data, 0) > 0

    def feed(
        self, piece: bytes | int, frame: int, time_ns: int | None, final: bool = False
    ) -> None:
        """`piece` is bytes, or how many are missing."""
        # What waited for a key keeps the frame and the time at which it arrived.
        for (its_frame, its_time_ns), found in self.side.feed(piece, (frame, time_ns), final):
            if isinstance(found, Notice):
                self._tell(found, its_frame, its_time_ns)
                continue
            inner = self.inner or self._open_inner()
            inner.feed(found, its_frame, its_time_ns)
            if inner.ignored and not self.conversation.is_ldap:
                self.side.is_stopped = True

    def finish(self, frame: int, time_ns: int | None) -> None:
        self.feed(b"", frame, time_ns, final=True)
        if self.inner:
            self.inner.finish()
        elif not (self.conversation.told or self.side.handshake.has_opened):
            self._tell(Notice("tls", "the capture has no end to its handshake"), *self.side.when)

    def buffered(self) -> int:
        return self.side.buffered() + (self.inner.buffered() if self.inner else 0)

    def _open_inner(self) -> Inner:
        version = TLS_1_3 if self.side.handshake.is_tls13 else TLS_1_2
        self.inner = self.new_stream(self.route.inside(version))
        self.inner.start()
        return self.inner

    def _tell(self, notice: Notice, frame: int, time_ns: int | None) -> None:
        kind, detail = notice.kind, notice.detail
        if kind == "certificate":
            self.capture.queue.append(Note(frame, self.route, kind, detail))
        elif notice.size:
            self.capture.report_on(self.route, frame, time_ns, kind, detail, notice.size)
            (self.inner or self._open_inner()).interrupt(notice.content_size)
        elif kind not in self.conversation.told:  # both directions find the same
            self.conversation.told += (kind,)
            detail = f"{_ENCRYPTED}: {detail}" if kind == "tls" else detail
            self.capture.report_on(self.route, frame, time_ns, kind, detail)
