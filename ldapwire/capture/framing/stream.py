"""Cuts the ordered bytes of one direction into messages.

A stream is either in step, where each message or SASL buffer starts at the end of the last, or
it has a `loss` and searches for a message that decodes whole. What SASL buffers hold is an `inner`
stream of its own, since a message can span several. Once TLS starts, a `tunnel` takes all bytes.
"""

from functools import partial

from ldapwire.capture.context import MAX_DECODED, Capture, note_unread
from ldapwire.capture.conversations import UDP, Route, Sighting
from ldapwire.capture.findings import Note, SealedBuffer
from ldapwire.capture.framing import proxy_header
from ldapwire.capture.framing.boundaries import (
    HEADER_BYTES,
    MESSAGE_TAG,
    NO,
    may_start_anything,
    measure_message,
    starts_anything,
)
from ldapwire.capture.framing.resuming import search
from ldapwire.capture.framing.tunnel import Tunnel
from ldapwire.capture.losses import Loss, amounts_lost, content_in
from ldapwire.capture.records import EventKind
from ldapwire.capture.security import sasl, tls_records
from ldapwire.capture.security.protection import Protection
from ldapwire.capture.security.sasl_session import Damaged, Opened, Sealed
from ldapwire.errors import LDAPWireError, LimitError
from ldapwire.protocol.wire import PlainMessage, message_size, read_message

_LARGE = 1024  # a wrong claim of more would hold up, or copy, too many of the messages after it
_PADDING = 32  # by which an estimate of what a layer lost can be off
_WIRE, _IN_TLS, _IN_SASL = range(3)


class Stream:
    def __init__(self, capture: Capture, route: Route, layer: int = _WIRE) -> None:
        self.capture = capture
        self.conversation = route.conversation
        self.route = route
        self.layer = layer
        self.frame = 0
        self.time_ns: int | None = None
        self.buffer = bytearray()
        self.need = 0  # the size of the buffer that is worth another look
        self.skip = 0  # what remains of a message that cannot be read
        self.loss: Loss | None = None
        self.may_have_header = layer == _WIRE and route.connection != UDP  # of a proxy
        self.unproven = False  # the first bytes must show LDAP
        self.ignored = False  # they did not
        self.tunnel: Tunnel | None = None
        self.inner: Stream | None = None
        self.inner_protection: Protection | None = None
        self.last_sizes = 0, 0  # of a SASL buffer, and of its data

    # What the layer around it calls

    def start(self) -> None:
        """Say that the next bytes are the first that were sent."""
        self.unproven = True

    def feed(self, data: bytes, frame: int, time_ns: int | None) -> None:
        self.frame, self.time_ns = frame, time_ns
        if self.may_have_header and not (data := self._after_header(data)):
            return
        if self.tunnel:
            if not self.tunnel.ends_before(data):
                self.tunnel.feed(data, frame, time_ns)
                return
            self.tunnel.finish(frame, time_ns)
            self.tunnel = self.conversation.handshake = self.conversation.leaving = None
        elif self.loss or self.ignored:
            data = self._screen(data)
        if self.buffer:
            self.buffer += data
            if len(self.buffer) < self.need:
                return
            data, self.buffer = bytes(self.buffer), bytearray()
        if (at := self._read(data, False)) < len(data):
            self.buffer += data[at:]

    def gap(
        self, size: int, frame: int, time_ns: int | None, cut: bool = False, sent_before: int = 0
    ) -> None:
        """Say that bytes are missing: an unknown number at the start of a capture, if 0."""
        self.frame, self.time_ns = frame, time_ns
        if size:
            self.may_have_header = False
        if self.tunnel:
            self.tunnel.feed(size, frame, time_ns)
        elif not self.ignored:
            remaining = self._remaining()
            cause = "packets are cut short" if cut else "packets are missing"
            loss = self._abandon_buffer(cause if size else "the capture starts inside a message")
            loss.miss(size, sent_before or frame + 1)
            self.skip, self.unproven = max(remaining - size, 0), False

    def interrupt(self, size: int) -> None:
        """Say that the layer around this stream has lost about so many of its bytes."""
        if not self.ignored:
            remaining = self._remaining()
            self.finish()
            self.skip, self.unproven = max(remaining - size, 0), False

    def finish(self) -> None:
        self.may_have_header = False
        if self.tunnel:
            self.tunnel.finish(self.frame, self.time_ns)
        # What follows in an inner stream comes after a loss in the stream around it.
        elif (self.buffer or self.loss or self.inner or self.layer != _WIRE) and not self.ignored:
            self._abandon_buffer("the stream ends inside a message")
            self._report_loss()
            self._lose("gap", "reading resumed inside a message")

    def buffered(self) -> int:
        inside = self.tunnel or self.inner
        return len(self.buffer) + (inside.buffered() if inside else 0)

    def is_behind(self) -> bool:
        """Whether it has lost bytes that are not reported yet, or holds some for want of a key."""
        inside = self.tunnel or self.inner
        return bool((self.loss and self.loss.size) or (inside and inside.is_behind()))

    def report(self, event: EventKind, detail: str) -> None:
        """An event of the frame in hand."""
        self.capture.report_on(self.route, self.capture.frame, self.capture.time_ns, event, detail)

    # Reading in step

    def _after_header(self, data: bytes) -> bytes:
        """The first bytes without their PROXY header. They wait until that is whole."""
        self.buffer += data
        if (header := proxy_header.read(data := bytes(self.buffer))) is None:
            return b""
        self.buffer, self.may_have_header = bytearray(), False
        if header.size:
            conversation = self.conversation
            conversation.client, conversation.claimed_client = self.route.source, header.client
            conversation.has_start, self.unproven, self.loss = True, True, None
        return data[header.size :]

    def _read(self, data: bytes, final: bool) -> int:
        """Returns where the bytes start that must wait for more."""
        at, end = 0, len(data)
        if self.unproven and not self.conversation.is_ldap and not starts_anything(data):
            if may_start_anything(data):
                return self._wait(0, end + 1)
            self.ignored, self.skip = True, end
            return end
        self.unproven = False
        while at < end:
            if self.loss:
                after = self._search(data, at, final)
                if self.loss:
                    return after
            else:
                is_message = data[at] == MESSAGE_TAG
                after = self._read_message(data, at) if is_message else self._read_layer(data, at)
                if after == at and not self.loss:
                    if not final:
                        return at
                    self._lose("gap", "the stream ends inside a message")
            at = after
        return at

    def _read_message(self, data: bytes, at: int) -> int:
        """Returns where it ends. Else it waits or starts a loss, and returns `at`."""
        available = len(data) - at
        try:
            size = message_size(data, at)
            if size is None:
                return self._wait(at, available + 1)
            if size > _LARGE and measure_message(data, at, any_operation=True) == NO:
                self._lose("malformed", "the lengths in a message's header disagree")
                return at
            if size > available:
                return self._wait_for_message(at, size)
            ber = data[at : at + size]
            self._add_message(self.route, read_message(ber, self.capture.limits), ber)
        except LDAPWireError as error:
            event: EventKind = "malformed"
            if isinstance(error, LimitError):
                event = "dropped"
                self.capture.limits_met.add(error._field)
            if (size := measure_message(data, at, any_operation=True)) <= 0 or size > available:
                self._lose(event, str(error))
                return at
            self.capture.report_on(self.route, self.frame, self.time_ns, event, str(error), size)
        return at + size

    def _add_message(self, route: Route, message: PlainMessage, ber: bytes) -> None:
        sighting = Sighting(
            self.frame, self.time_ns, route, self.conversation.mishaps, ber, message
        )
        queue = self.capture.queue
        if principal := self.conversation.follow(sighting):
            queue.append(Note(self.frame, self.route, "principal", principal))
        if len(queue) < MAX_DECODED:
            queue.append(sighting)
        else:
            self.capture.park(sighting)

    def _wait(self, at: int, need: int) -> int:
        self.need = need
        return at

    def _wait_for_message(self, at: int, size: int) -> int:
        limit = self.capture.limits.message_bytes
        if size > limit:
            cause = f"a message claims over the limit of {limit:,} bytes (Limits.message_bytes)"
            self.capture.limits_met.add("message_bytes")
            self._lose("dropped", cause)
        return self._wait(at, size)

    # Handing over to TLS and SASL

    def _read_layer(self, data: bytes, at: int) -> int:
        """As `_read_message`, for bytes that start none."""
        available = len(data) - at
        if self.layer == _WIRE and tls_records.starts(data, at):
            self._enter_tunnel(data[at:])
            return len(data)
        if self.layer != _IN_SASL:
            if available < sasl.LENGTH_BYTES:
                return self._wait(at, available + 1)
            if data[at] <= sasl.MAX_FIRST_BYTE:
                if self.conversation.sasl.is_negotiated or sasl.starts(data, at):
                    return self._read_sasl(data, at)
                if available < HEADER_BYTES:
                    return self._wait(at, available + 1)
        self._lose("malformed", f"found the byte {data[at]:02x} where a message should start")
        return at

    def _enter_tunnel(self, data: bytes) -> None:
        is_first = tls_records.starts_hello(data) or not self.conversation.handshake
        if self.loss and self.loss.missing and is_first:
            self._report_loss()  # it may have been plain
        elif self.loss and self.loss.size:
            note_unread(self.route, self.loss.sent_before)
        self._interrupt_inner(0)
        self.buffer, self.need, self.loss, self.inner = bytearray(), 0, None, None
        self.tunnel = Tunnel(self.capture, self.route, partial(Stream, self.capture, layer=_IN_TLS))
        self.tunnel.feed(data, self.frame, self.time_ns)

    def _read_sasl(self, data: bytes, at: int) -> int:
        size = sasl.buffer_size(data, at)
        if size > len(data) - at:
            return self._wait_for_message(at, size)
        token = data[at + sasl.LENGTH_BYTES : at + size]
        found = self.conversation.sasl.open(token, self._looks_plain)
        if isinstance(found, Opened):
            self._feed_inner(found.data, found.protection, size)
        else:
            self._report_unopened(found, size)
            self._interrupt_inner(size)
        return at + size

    def _looks_plain(self, data: bytes) -> bool:
        return self.inner is not None or measure_message(data, 0) > 0

    def _feed_inner(self, data: bytes, protection: Protection, buffer_size: int) -> None:
        if self.inner is None or protection is not self.inner_protection:
            self._interrupt_inner(0)
            self.inner = Stream(self.capture, self.route.inside(protection), _IN_SASL)
            self.inner.gap(0, self.frame, self.time_ns)
            self.inner_protection = protection
        self.last_sizes = buffer_size, len(data)
        self.inner.feed(data, self.frame, self.time_ns)

    def _interrupt_inner(self, lost: int) -> None:
        if self.inner:
            self.inner.interrupt(content_in(lost, *self.last_sizes))

    def _report_unopened(self, buffer: Sealed | Damaged, size: int) -> None:
        route, frame, time_ns = self.route, self.frame, self.time_ns
        if isinstance(buffer, Damaged):
            self.capture.report_on(route, frame, time_ns, "malformed", buffer.detail, size)
        elif self.conversation.is_ldap:
            event = route.event(frame, time_ns, "sealed", f"a SASL buffer is {buffer.how}", size)
            self.capture.queue.append(SealedBuffer(event, buffer.how))
            if self.conversation.unanswered:
                note_unread(route, frame + 1)

    # Losing step, and finding it again

    def _lose(self, event: EventKind, cause: str) -> Loss:
        if self.loss is None or not self.loss.size:
            self.loss = Loss(event, cause, self.frame, self.time_ns)
        return self.loss

    def _remaining(self) -> int:
        """How many more bytes belong to the message in hand, if that is known."""
        in_message = not self.loss and self.buffer and measure_message(bytes(self.buffer), 0) > 0
        return self.need - len(self.buffer) if in_message else self.skip

    def _abandon_buffer(self, cause: str) -> Loss:
        """Read what can be read of the buffer, since nothing will continue it."""
        data, self.buffer, self.need = bytes(self.buffer), bytearray(), 0
        self._interrupt_inner(0)
        if self.loss is None and data and (self.unproven or measure_message(data, 0) != NO):
            self._lose("gap", cause).pass_over(len(data), self.frame)
        elif data:
            self._lose("gap", cause)
            self._read(data, True)
        return self._lose("gap", cause)

    def _screen(self, data: bytes) -> bytes:
        """What is worth reading of a segment, for a stream that is not in step."""
        is_ldap = self.conversation.is_ldap
        if self.ignored:
            if not is_ldap:
                return b""
            self.ignored = False
            self._lose("malformed", "the first bytes are not LDAP").pass_over(self.skip, self.frame)
            self.skip = 0
        is_estimate = self.layer != _WIRE and 0 < self.skip <= _PADDING
        if is_estimate and measure_message(data, 0) not in (NO, self.skip):
            self.skip = 0  # this record starts with a message
        if self.skip and self.loss:
            count = min(self.skip, len(data))
            self.skip -= count
            self.loss.pass_over(count, self.frame)
            return data[count:]
        if self.layer == _WIRE and tls_records.starts(data) and self.need <= HEADER_BYTES:
            self._enter_tunnel(data)
            return b""
        lost_nothing = self.loss and not (self.loss.size or self.buffer)
        if lost_nothing and is_ldap and not self.inner and measure_message(data, 0) > 0:
            self.loss = None  # so a first message that is malformed is reported as that
        return data

    def _search(self, data: bytes, at: int, final: bool) -> int:
        """Pass over bytes until reading can resume, which ends the loss. Returns how far it got."""
        limits, sasl_too = self.capture.limits, self.layer != _IN_SASL
        while loss := self.loss:
            place = search(data, at, loss, self.route, limits, final=final, sasl_too=sasl_too)
            loss.pass_over(place.at - at, self.frame)
            if not place.found:
                return self._wait(place.at, place.size)
            self.conversation.is_ldap |= place.message is not None
            self._report_loss()
            at = place.at + place.size
            if place.message:
                route = self.route.in_doubt() if loss.passed_over else self.route
                if self.inner:  # this is the rest of a signed buffer, so the search goes on
                    self._lose("gap", "the rest of a SASL buffer is unreadable")
                    route = self.inner.route
                self._add_message(route, place.message, data[place.at : at])
        return at

    def _report_loss(self) -> None:
        loss, self.loss = self.loss, None
        if loss and loss.size:
            detail = f"{loss.cause}; {amounts_lost(loss.missing, loss.passed_over)}"
            place = self.route, loss.frame, loss.time_ns
            self.capture.report_on(*place, loss.event, detail, loss.size, loss.sent_before)
            self._interrupt_inner(loss.size)
