"""Searches a stream that is out of step for a place where reading can resume."""

from dataclasses import dataclass
from typing import NamedTuple

from ldapwire.capture import sasl
from ldapwire.capture.boundaries import (
    HEADER_BYTES,
    MESSAGE_TAG,
    NEED_MORE,
    NO,
    find_candidate,
    measure_message,
)
from ldapwire.capture.flows import Flow
from ldapwire.capture.records import EventKind
from ldapwire.errors import LDAPWireError
from ldapwire.protocol.wire import PlainMessage, read_message

_BEFORE_SIGNED_DATA = sasl.LENGTH_BYTES + sasl.NTLM_HEADER_BYTES


@dataclass(slots=True)
class Loss:
    """Bytes that could not be read. They become one event when reading resumes."""

    event: EventKind
    cause: str
    frame: int
    time_ns: int | None
    missing: int = 0
    passed_over: int = 0
    wasted: int = 0  # on candidates that did not decode

    @property
    def size(self) -> int:
        return self.missing + self.passed_over


class Place(NamedTuple):
    """The start of a message or SASL buffer if `found`, and else of the bytes to look at again."""

    at: int
    found: bool
    size: int = 0  # of the message, or how many bytes the next look needs
    message: PlainMessage | None = None


def search(
    data: bytes, floor: int, loss: Loss, flow: Flow, *, final: bool, sasl_too: bool
) -> Place:
    """With `final`, no more data will come."""
    end, position, limit = len(data), floor, flow.capture.limits.message_bytes
    while found := find_candidate(data, position):
        at, position = found.start(), found.start() + 1
        if data[at] != MESSAGE_TAG:
            at -= sasl.LENGTH_BYTES
            if sasl_too and not final and at >= floor and _is_sasl(data, at, limit):
                return Place(at, True)
            continue
        size = measure_message(data, at)
        if size == NO or size > limit:
            continue
        if size == NEED_MORE or size > end - at:
            if not final:
                return Place(at if size else max(floor, at - _BEFORE_SIGNED_DATA), False, size)
        elif message := _decode(data, at, at + size, flow):
            return Place(at, True, size, message)
        elif loss.wasted + size < 8 * (end + loss.passed_over):
            loss.wasted += size
        else:
            position = at + size  # false starts inside each other would cost quadratic time
    return Place(end if final else max(floor, end - HEADER_BYTES), False)


def _is_sasl(data: bytes, at: int, limit: int) -> bool:
    stop = at + sasl.buffer_size(data, at)
    if not sasl.starts(data, at) or stop - at > limit:
        return False
    if not data.startswith(sasl.NTLM_VERSION, at + sasl.LENGTH_BYTES):
        return True
    # NTLM's four bytes are common in any binary data, so it takes more to believe them.
    start = at + _BEFORE_SIGNED_DATA
    return start < min(stop, len(data)) and (stop == len(data) or measure_message(data, start) > 0)


def _decode(data: bytes, at: int, stop: int, flow: Flow) -> PlainMessage | None:
    # A message inside another protocol, such as a capture that is being downloaded, has that
    # protocol's bytes after it. One that spans two SASL buffers has a header inside it.
    followed = stop == len(data) or data[stop] < 4 or measure_message(data, stop) != NO
    if not (followed or flow.is_ldap) or sasl.has_kerberos_header(data, at, stop):
        return None
    try:
        return read_message(data[at:stop], flow.capture.limits)
    except LDAPWireError:
        return None
