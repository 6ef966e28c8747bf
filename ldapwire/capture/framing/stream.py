"""Turns the ordered bytes of one direction into records.

A stream is either in step, where each message or SASL buffer starts at the end of the last, or
it has a `loss` and searches for a message that decodes whole. What TLS records or SASL buffers
hold is an `inner` stream of its own, since a message can span several.
"""

from typing import Any

from ldapwire.capture.flows import MAX_DECODED, Capture, Flow, Note, Route
from ldapwire.capture.framing.boundaries import (
    HEADER_BYTES,
    MESSAGE_TAG,
    NO,
    measure_message,
    starts_anything,
)
from ldapwire.capture.framing.resuming import Loss, search
from ldapwire.capture.losses import amounts_lost, content_in
from ldapwire.capture.message_kinds import REQUESTS, WITHOUT_RESULT
from ldapwire.capture.records import Endpoint, EventKind, EventRecord
from ldapwire.capture.security import sasl, tls_records
from ldapwire.capture.security.kerberos import MECHANISMS
from ldapwire.capture.security.tls_handshake import NO_KEY_LOG, Handshake
from ldapwire.errors import LDAPWireError, LimitError
from ldapwire.protocol.wire import PlainMessage, message_size, read_message

_LARGE = 1024  # a wrong claim of more would hold up, or copy, too many of the messages after it
_WIRE, _IN_TLS, _IN_SASL = range(3)
_MAX_UNANSWERED = 64  # enough to tell that a reset left some open
_PADDING = 32
_LOSSES = "gap", "malformed", "dropped"
_ENCRYPTED = "the connection is encrypted with TLS"


class Stream:
    def __init__(self, route: Route, layer: int = _WIRE) -> None:
        self.flow = route.flow
        self.route = route
        self.layer = layer
        self.frame = 0
        self.time_ns: int | None = None
        self.inner: Stream | None = None
        self.inner_kind: tuple[str | None, bool] | None = None
        self.last_sizes = 0, 0  # of a SASL buffer, and of its data
        self.buffer = bytearray()
        self.need = 0  # the size of the buffer that is worth another look
        self.skip = 0  # what remains of a message that cannot be read
        self.loss: Loss | None = None
        self.unproven = False  # the first bytes must show LDAP
        self.ignored = False  # they did not
        self.tls: tls_records.Side | None = None

    def start(self) -> None:
        """Say that the next bytes are the first that were sent."""
        self.unproven = True

    def feed(self, data: bytes, frame: int, time_ns: int | None) -> None:
        self.frame, self.time_ns = frame, time_ns
        if self.loss or self.tls or self.ignored:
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
        if self.tls:
            self._read_tls(size)
        elif not self.ignored:
            remaining = self._remaining()
            cause = "packets are cut short" if cut else "packets are missing"
            self._abandon_buffer(cause if size else "the capture starts inside a message")
            assert self.loss
            self.loss.missing += size
            self.skip, self.unproven = max(remaining - size, 0), False

    def finish(self) -> None:
        if self.tls:
            self._finish_tls()
        # What follows in an inner stream comes after a loss in the stream around it.
        elif (self.buffer or self.loss or self.inner or self.layer) and not self.ignored:
            self._abandon_buffer("the stream ends inside a message")
            self._report_loss()
            self._lose("gap", "reading resumed inside a message")

    def interrupt(self, size: int) -> None:
        """Say that the layer around this stream has lost about so many of its bytes."""
        if not self.ignored:
            remaining = self._remaining()
            self.finish()
            self.skip, self.unproven = max(remaining - size, 0), False

    def buffered(self) -> int:
        in_layers = sum(layer.buffered() for layer in (self.inner, self.tls) if layer)
        return len(self.buffer) + in_layers

    def _remaining(self) -> int:
        in_message = not self.loss and self.buffer and measure_message(bytes(self.buffer), 0) > 0
        return self.need - len(self.buffer) if in_message else self.skip

    def report(self, event: EventKind, detail: str) -> None:
        """An event of the frame in hand."""
        capture = self.flow.capture
        self._report(event, detail, None, capture.frame, capture.time_ns)

    def _report(
        self, event: EventKind, detail: str, size: int | None, frame: int, time_ns: int | None
    ) -> None:
        # Whoever gives a key log wants to hear of what it did not open, on any port.
        if self.flow.is_ldap or (event == "tls" and self.flow.capture.keys.keylog.is_given):
            route = self.route
            ends = route.source, route.destination, route.transport, route.connection
            records = self.flow.capture.records
            records.append(EventRecord(time_ns, frame, *ends, event, detail, size))
            if event in _LOSSES:
                records.append(Note(frame, route, "loss"))

    def _lose(self, event: EventKind, cause: str) -> Loss:
        if self.loss is None or not self.loss.size:
            self.loss = Loss(event, cause, self.frame, self.time_ns)
        return self.loss

    def _report_loss(self) -> None:
        loss, self.loss = self.loss, None
        if loss and loss.size:
            detail = f"{loss.cause}; {amounts_lost(loss.missing, loss.passed_over)}"
            self._report(loss.event, detail, loss.size, loss.frame, loss.time_ns)
            self._interrupt_inner(loss.size)

    def _interrupt_inner(self, lost: int) -> None:
        if self.inner:
            self.inner.interrupt(content_in(lost, *self.last_sizes))

    def _abandon_buffer(self, cause: str) -> None:
        """Read what can be read of the buffer, since nothing will continue it."""
        data, self.buffer, self.need = bytes(self.buffer), bytearray(), 0
        self._interrupt_inner(0)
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
        elif self.tls:  # RFC 4511 4.14.3: LDAP may go on after TLS is closed
            if self.tls.is_inside_record() or not data or measure_message(data, 0) <= 0:
                self._read_tls(data)
                return b""
            self._finish_tls()
            self.tls = self.inner = self.flow.handshake = None
            return data
        if (
            self.layer
            and 0 < self.skip <= _PADDING
            and measure_message(data, 0) not in (NO, self.skip)
        ):
            self.skip = 0  # it was an estimate, and this record starts with a message
        if self.skip and self.loss:
            count = min(self.skip, len(data))
            self.skip -= count
            self.loss.passed_over += count
            return data[count:]
        if self.layer == _WIRE and tls_records.starts(data) and self.need <= HEADER_BYTES:
            self._enter_tls(data)
            return b""
        lost_nothing = self.loss and not (self.loss.size or self.buffer)
        if lost_nothing and self.flow.is_ldap and not self.inner and measure_message(data, 0) > 0:
            self.loss = None  # so a first message that is malformed is reported as that
        return data

    def _enter_tls(self, data: bytes) -> None:
        flow, capture = self.flow, self.flow.capture
        if self.loss and self.loss.missing and not flow.handshake:  # it may have been plain
            self._report_loss()
        self._interrupt_inner(0)
        self.buffer, self.need, self.loss, self.inner = bytearray(), 0, None, None
        flow.handshake = flow.handshake or Handshake(capture.keys.keylog, capture.is_live)
        self.tls = tls_records.Side(flow.handshake)
        if not capture.keys.keylog.is_given:
            self._tell(tls_records.Notice("tls", NO_KEY_LOG), (self.frame, self.time_ns))
        self._read_tls(data)

    def _read_tls(self, piece: bytes | int, final: bool = False) -> None:
        assert self.tls
        for when, found in self.tls.feed(piece, (self.frame, self.time_ns), final):
            if self.inner is None and (isinstance(found, bytes) or found.size):
                version = "TLS 1.3" if self.tls.handshake.is_tls13 else "TLS 1.2"
                self.inner = Stream(self.route.inside(version), _IN_TLS)
                self.inner.start()
            if isinstance(found, tls_records.Notice):
                self._tell(found, when)
            elif self.inner:
                self.inner.feed(found, *when)
                self.tls.is_stopped |= self.inner.ignored and not self.flow.is_ldap

    def _finish_tls(self) -> None:
        self._read_tls(b"", final=True)
        assert self.tls
        if self.inner:
            self.inner.finish()
        elif not (self.flow.told or self.tls.handshake.has_opened):
            self._tell(
                tls_records.Notice("tls", "the capture has no end to its handshake"), self.tls.when
            )

    def _tell(self, notice: tls_records.Notice, when: tls_records.When) -> None:
        kind, detail, flow = notice.kind, notice.detail, self.flow
        if kind == "certificate":
            flow.capture.records.append(Note(when[0], self.route, kind, detail))
        elif notice.size and self.inner:
            self._report(kind, detail, notice.size, *when)
            self.inner.interrupt(notice.content_size)
        elif kind not in flow.told:  # both directions find the same
            flow.told += (kind,)
            self._report(kind, f"{_ENCRYPTED}: {detail}" if kind == "tls" else detail, None, *when)

    def _read(self, data: bytes, final: bool) -> int:
        """Returns where the bytes start that must wait for more."""
        at, end = 0, len(data)
        if self.unproven and not self.flow.is_ldap and not starts_anything(data):
            may_start = data[:1] in b"\0\1\2\3\x16" or measure_message(data, 0) != NO
            if end < HEADER_BYTES and may_start:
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
        if self.layer != _IN_SASL:
            if self.layer == _WIRE and tls_records.starts(data, at):
                self._enter_tls(data[at:])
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
        if choice not in WITHOUT_RESULT:
            self._follow(message[0], choice, fields)
        route = self.inner.route if self.inner and self.loss else self.route
        records = flow.capture.records
        if len(records) < MAX_DECODED:
            records.append((self.frame, self.time_ns, route, ber, message))
        else:
            flow.capture.park(self.frame, self.time_ns, route, ber)

    def _follow(self, message_id: int, choice: str | None, fields: Any) -> None:
        """Keep what the connection has to know of a request or a result."""
        flow = self.flow
        if choice not in REQUESTS:
            flow.unanswered.discard(message_id)
            if choice == "bindResponse" and fields[4]:
                flow.kerberos_state().read_token(fields[4])
            return
        if flow.client is None:
            flow.client = self.route.source
        if choice == "abandonRequest":
            flow.unanswered.discard(fields)
        elif choice != "unbindRequest" and len(flow.unanswered) < _MAX_UNANSWERED:
            flow.unanswered.add(message_id)
        if choice == "bindRequest" and fields[2][0] != "simple":
            flow.has_sasl = True
            mechanism, token = fields[2][1][:2] if fields[2][0] == "sasl" else ("", b"")
            is_kerberos = mechanism.upper() in MECHANISMS
            if is_kerberos and (client := flow.kerberos_state().read_token(token or b"")):
                flow.capture.records.append(Note(self.frame, self.route, "principal", client))

    def _read_sasl(self, data: bytes, at: int) -> int:
        size = sasl.buffer_size(data, at)
        if size > len(data) - at:
            return self._wait_for_message(data, at, size)
        token = data[at + sasl.LENGTH_BYTES : at + size]
        mechanism, plain = sasl.unwrap(token)
        is_sealed, layer = plain is None, None
        event: EventKind = "sealed"
        detail = f"a SASL buffer is sealed with {mechanism}"
        if mechanism == "Kerberos":
            kerberos = self.flow.kerberos_state()
            if (verified := kerberos.unwrap(token, is_sealed)) is not None:
                plain, layer = verified, "Kerberos sealed" if is_sealed else "Kerberos signed"
                self.flow.has_verified_sasl = True
            elif reason := kerberos.missing_key():
                detail += f": {reason}"
            else:
                plain, event, detail = None, "malformed", "a SASL buffer fails its checksum"
        elif self.flow.has_verified_sasl:
            plain, event, detail = None, "malformed", "a SASL buffer has no Kerberos header"
        elif not (self.inner or (plain and measure_message(plain, 0) > 0)):
            plain = None  # NTLM's header does not say
        if plain is None:
            self._report(event, detail, size, self.frame, self.time_ns)
            self._interrupt_inner(size)
            return at + size
        if self.inner is None or (layer, is_sealed) != self.inner_kind:
            self._interrupt_inner(0)
            self.inner = Stream(self.route.inside(layer, not is_sealed), _IN_SASL)
            self.inner.gap(0, self.frame, self.time_ns)
            self.inner_kind = layer, is_sealed
        self.last_sizes = size, len(plain)
        self.inner.feed(plain, self.frame, self.time_ns)
        return at + size

    def _search(self, data: bytes, at: int, final: bool) -> int:
        """Pass over bytes until reading can resume, which ends the loss. Returns how far it got."""
        while loss := self.loss:
            place = search(data, at, loss, self.route, final=final, sasl_too=self.layer != _IN_SASL)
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
    stream = Stream(Route(Flow(capture, is_ldap), source, destination, 0))
    stream.start()
    stream.feed(payload, capture.frame, capture.time_ns)
    if missing > 0:
        stream.gap(missing, capture.frame, capture.time_ns, cut=True)
    stream.finish()
