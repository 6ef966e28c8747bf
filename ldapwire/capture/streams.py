"""Turns the ordered bytes of one direction into records.

A stream is either in step, where each message or SASL buffer starts at the end of the last, or
it has a `loss` and searches for a message that decodes whole. The data of signed SASL buffers is
a stream of its own, since a message can span several.
"""

from ldapwire.capture import sasl
from ldapwire.capture.boundaries import (
    HEADER_BYTES,
    MESSAGE_TAG,
    NO,
    measure_message,
    starts_anything,
    starts_tls,
)
from ldapwire.capture.flows import MAX_DECODED, Capture, Flow, Route
from ldapwire.capture.records import Endpoint, EventKind, EventRecord
from ldapwire.capture.resync import Loss, search
from ldapwire.errors import LDAPWireError, LimitError
from ldapwire.protocol.wire import PlainMessage, message_size, read_message

_LARGE = 1024  # a wrong claim of more would hold up, or copy, too many of the messages after it


class Stream:
    def __init__(self, flow: Flow, route: Route, signed: bool = False) -> None:
        self.flow = flow
        self.route = route
        self.frame = 0
        self.time_ns: int | None = None
        self.is_signed = signed
        self.inner: Stream | None = None
        self.buffer = bytearray()
        self.need = 0  # the size of the buffer that is worth another look
        self.skip = 0  # what remains of a message that cannot be read
        self.loss: Loss | None = None
        self.unproven = False  # the first bytes must show LDAP
        self.ignored = False  # they did not
        self.in_tls = False

    def start(self) -> None:
        """Say that the next bytes are the first that were sent."""
        self.unproven = True

    def feed(self, data: bytes, frame: int, time_ns: int | None) -> None:
        self.frame, self.time_ns = frame, time_ns
        if self.loss or self.in_tls or self.ignored:
            data = self._screen(data)
        if self.buffer:
            self.buffer += data
            if len(self.buffer) < self.need:
                return
            data, self.buffer = bytes(self.buffer), bytearray()
        if (at := self._read(data, False)) < len(data):
            self.buffer += data[at:]

    def gap(self, size: int, frame: int, time_ns: int | None, cut: bool = False) -> None:
        """Say that bytes are missing: an unknown number at the start of a capture, if 0."""
        self.frame, self.time_ns = frame, time_ns
        if self.in_tls or self.ignored:
            return
        in_message = not self.loss and self.buffer and measure_message(bytes(self.buffer), 0) > 0
        remaining = self.need - len(self.buffer) if in_message else self.skip
        cause = "packets are cut short" if cut else "packets are missing"
        self._abandon_buffer(cause if size else "the capture starts inside a message")
        assert self.loss
        self.loss.missing += size
        self.skip, self.unproven = max(remaining - size, 0), False

    def finish(self) -> None:
        # What follows in a stream of signed data comes after a gap in the stream around it.
        unsettled = self.buffer or self.loss or self.inner or self.is_signed
        if unsettled and not (self.in_tls or self.ignored):
            self._abandon_buffer("the stream ends inside a message")
            self._report_loss()
            self._lose("gap", "reading resumed inside a message")

    def buffered(self) -> int:
        return len(self.buffer) + (self.inner.buffered() if self.inner else 0)

    def report_drop(self, detail: str) -> None:
        capture = self.flow.capture
        self._report("dropped", detail, None, capture.frame, capture.time_ns)

    def _report(
        self, event: EventKind, detail: str, size: int | None, frame: int, time_ns: int | None
    ) -> None:
        if self.flow.is_ldap:
            route = self.route
            ends = route.source, route.destination, route.transport, route.connection
            self.flow.capture.records.append(
                EventRecord(time_ns, frame, *ends, event, detail, size)
            )

    def _lose(self, event: EventKind, cause: str) -> Loss:
        if self.loss is None or not self.loss.size:
            self.loss = Loss(event, cause, self.frame, self.time_ns)
        return self.loss

    def _report_loss(self) -> None:
        loss, self.loss = self.loss, None
        if loss and loss.size:
            counts = (loss.missing, "not captured"), (loss.passed_over, "passed over")
            amounts = ", ".join(f"{count:,} bytes {fate}" for count, fate in counts if count)
            detail = f"{loss.cause}; {amounts}"
            self._report(loss.event, detail, loss.size, loss.frame, loss.time_ns)

    def _abandon_buffer(self, cause: str) -> None:
        """Read what can be read of the buffer, since nothing will continue it."""
        data, self.buffer, self.need = bytes(self.buffer), bytearray(), 0
        if self.inner:
            self.inner.finish()
        if self.loss is None and data and (self.unproven or measure_message(data, 0) != NO):
            self._lose("gap", cause).passed_over += len(data)
        elif data:
            self._lose("gap", cause)
            self._read(data, True)
        self._lose("gap", cause)

    def _screen(self, data: bytes) -> bytes:
        """What is worth reading of a segment, for a stream that is not in step."""
        if self.ignored:
            if not self.flow.is_ldap:
                return b""
            self.ignored = False
            self._lose("malformed", "the first bytes are not LDAP").passed_over += self.skip
            self.skip = 0
        elif self.in_tls:  # RFC 4511 4.14.3: LDAP may go on after TLS is closed
            self.in_tls = not data or measure_message(data, 0) <= 0
            return b"" if self.in_tls else data
        if self.skip and self.loss:
            count = min(self.skip, len(data))
            self.skip -= count
            self.loss.passed_over += count
            return data[count:]
        if starts_tls(data) and self.need <= HEADER_BYTES:
            self._enter_tls()
            return b""
        lost_nothing = self.loss and not (self.loss.size or self.buffer)
        if lost_nothing and self.flow.is_ldap and not self.inner and measure_message(data, 0) > 0:
            self.loss = None  # so a first message that is malformed is reported as that
        return data

    def _enter_tls(self) -> None:
        if self.loss and self.loss.missing and not self.flow.has_tls:  # it may have been plain
            self._report_loss()
        self.in_tls, self.buffer, self.loss = True, bytearray(), None
        if not self.flow.has_tls:
            self.flow.has_tls = True
            detail = "the connection is encrypted with TLS"
            self._report("tls", detail, None, self.frame, self.time_ns)

    def _read(self, data: bytes, final: bool) -> int:
        """Returns where the bytes start that must wait for more."""
        at, end = 0, len(data)
        if self.unproven and not self.flow.is_ldap and not starts_anything(data):
            if end < HEADER_BYTES and (not data or data[0] < 4 or measure_message(data, 0) != NO):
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
                after = self._step(data, at)
                if after == at and not self.loss:
                    if not final:
                        return at
                    self._lose("gap", "the stream ends inside a message")
            at = after
        return at

    def _wait(self, at: int, need: int) -> int:
        self.need = need
        return at

    def _step(self, data: bytes, at: int) -> int:
        """Read what starts at `at`, and return where it ends. Else wait, or start a loss."""
        available = len(data) - at
        if data[at] == MESSAGE_TAG:
            try:
                size = message_size(data, at)
                if size is None:
                    return self._wait(at, available + 1)
                if size > _LARGE and measure_message(data, at, any_operation=True) == NO:
                    self._lose("malformed", "the lengths in a message's header disagree")
                    return at
                if size > available:
                    return self._wait_for_message(data, at, size)
                ber = data[at : at + size]
                self._add_message(read_message(ber, self.flow.capture.limits), ber)
            except LDAPWireError as error:
                event: EventKind = "dropped" if isinstance(error, LimitError) else "malformed"
                if (size := measure_message(data, at, any_operation=True)) <= 0 or size > available:
                    self._lose(event, str(error))
                    return at
                self._report(event, str(error), size, self.frame, self.time_ns)
            return at + size
        if not self.is_signed:
            if starts_tls(data, at):
                self._enter_tls()
                return len(data)
            if data[at] < 4 and (self.flow.has_sasl or sasl.starts(data, at)) and available >= 4:
                return self._read_sasl(data, at)
            if (data[at] < 4 and available < HEADER_BYTES) or available < 4:
                return self._wait(at, available + 1)
        self._lose("malformed", f"found the byte {data[at]:02x} where a message should start")
        return at

    def _wait_for_message(self, data: bytes, at: int, size: int) -> int:
        limit = self.flow.capture.limits.message_bytes
        if size > limit:
            cause = f"a message claims over the limit of {limit:,} bytes (Limits.message_bytes)"
            self._lose("dropped", cause)
        return self._wait(at, size)

    def _add_message(self, message: PlainMessage, ber: bytes) -> None:
        flow = self.flow
        flow.is_ldap = True
        choice, fields = message[1]
        if choice == "bindRequest" and fields[2][0] != "simple":
            flow.has_sasl = True
        signed = self.is_signed or (self.inner is not None and self.loss is not None)
        records = flow.capture.records
        if len(records) < MAX_DECODED:
            records.append((self.frame, self.time_ns, self.route, signed, message))
        else:
            flow.capture.park(self.frame, self.time_ns, self.route, signed, ber)

    def _read_sasl(self, data: bytes, at: int) -> int:
        size = sasl.buffer_size(data, at)
        if size > len(data) - at:
            return self._wait_for_message(data, at, size)
        mechanism, plain = sasl.unwrap(data[at + sasl.LENGTH_BYTES : at + size])
        if mechanism == "NTLM" and not (self.inner or (plain and measure_message(plain, 0) > 0)):
            plain = None
        if plain is None:
            detail = f"a SASL buffer is sealed with {mechanism}"
            self._report("sealed", detail, size, self.frame, self.time_ns)
            return at + size
        if self.inner is None:
            self.inner = Stream(self.flow, self.route, True)
            self.inner.gap(0, self.frame, self.time_ns)
        self.inner.feed(plain, self.frame, self.time_ns)
        return at + size

    def _search(self, data: bytes, at: int, final: bool) -> int:
        """Pass over bytes until reading can resume, which ends the loss. Returns how far it got."""
        while loss := self.loss:
            place = search(data, at, loss, self.flow, final=final, sasl_too=not self.is_signed)
            loss.passed_over += place.at - at
            if not place.found:
                return self._wait(place.at, place.size)
            self.flow.is_ldap |= place.message is not None
            self._report_loss()
            at = place.at + place.size
            if place.message:
                if self.inner:  # this is the rest of a signed buffer, so the search goes on
                    self._lose("gap", "the rest of a SASL buffer is unreadable")
                self._add_message(place.message, data[place.at : at])
        return at


def read_datagram(
    capture: Capture,
    source: Endpoint,
    destination: Endpoint,
    is_ldap: bool,
    payload: bytes,
    missing: int,
) -> None:
    """CLDAP: one or more whole messages."""
    stream = Stream(Flow(capture, is_ldap), Route(source, destination, "udp", 0))
    stream.start()
    stream.feed(payload, capture.frame, capture.time_ns)
    if missing > 0:
        stream.gap(missing, capture.frame, capture.time_ns, cut=True)
    stream.finish()
