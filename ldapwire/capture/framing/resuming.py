"""Searches a stream that is out of step for a place where reading can resume.

A value can hold the bytes of a message. So what is found must go in the right direction, must not
be the contents of a string, and after a gap must lead on, message by message, to the data's end.
"""

from typing import NamedTuple

from ldapwire.capture.conversations import Route
from ldapwire.capture.framing.boundaries import (
    HEADER_BYTES,
    MESSAGE_TAG,
    NEED_MORE,
    NO,
    find_candidate,
    measure_message,
)
from ldapwire.capture.losses import Loss
from ldapwire.capture.message_kinds import REQUESTS
from ldapwire.capture.security import sasl, tls_records
from ldapwire.errors import LDAPWireError
from ldapwire.limits import Limits
from ldapwire.protocol.wire import PlainMessage, read_message

_BEFORE_SIGNED_DATA = sasl.LENGTH_BYTES + sasl.NTLM_HEADER_BYTES
_LONGEST_SASL_TRAILER = 25
# An OCTET STRING's tag with the mark of a long length, and the size of that length.
_STRING_HEADERS = (b"\x04", 1), *((bytes((0x04, 0x80 + size)), size) for size in (1, 2, 3, 4))


class Place(NamedTuple):
    """The start of a message or SASL buffer if `found`, and else of the bytes to look at again."""

    at: int
    found: bool
    size: int = 0  # of the message, or how many bytes the next look needs
    message: PlainMessage | None = None


def search(
    data: bytes,
    floor: int,
    loss: Loss,
    route: Route,
    limits: Limits,
    *,
    final: bool,
    sasl_too: bool,
) -> Place:
    """With `final`, no more data will come."""
    end, position, limit = len(data), floor, limits.message_bytes
    session = route.conversation.sasl
    # The trailer of a signed buffer cannot be told from the rest of a value.
    is_strict = loss.event != "malformed" and not (sasl_too and session.is_negotiated)
    run_ends: dict[int, int] = {}
    while found := find_candidate(data, position):
        at, position = found.start(), found.start() + 1
        if data[at] != MESSAGE_TAG:
            at -= sasl.LENGTH_BYTES
            if sasl_too and not final and at >= floor and _is_sasl(data, at, limit):
                return Place(at, True)
            continue
        size = measure_message(data, at)
        if size == NO or size > limit or (sasl_too and session.is_verified):
            continue
        if size == NEED_MORE or size > end - at:
            if not final:
                return Place(at if size else max(floor, at - _BEFORE_SIGNED_DATA), False, size)
        elif (after := _end_of_impostors(data, at, run_ends, is_strict, sasl_too)) is not None:
            position = after
        elif message := _decode(data, at, at + size, route, limits):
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


def _end_of_run(data: bytes, at: int, known: dict[int, int]) -> int:
    """`known` has that for each boundary passed so far, so that no run is walked twice."""
    passed = [at]
    while at not in known and (size := measure_message(data, at, any_operation=True)) > 0:
        passed.append(at := at + size)
        if at >= len(data):
            break
    end = known.get(at, at)
    known.update(dict.fromkeys(passed, end))
    return end


def _end_of_impostors(
    data: bytes, at: int, run_ends: dict[int, int], is_strict: bool, sasl_too: bool
) -> int | None:
    """Where the run of messages at `at` ends, if it is only a value."""
    string_ends = {
        at + int.from_bytes(data[at - size : at])
        for header, size in _STRING_HEADERS
        if at >= len(header) + size and data.startswith(header, at - size - len(header))
    }
    after = _end_of_run(data, at, run_ends)
    if inside := [end for end in string_ends if end > at and run_ends.get(end) == after]:
        return min(inside)
    if after >= len(data) or not is_strict or measure_message(data, after) == NEED_MORE:
        return None
    # Signed data may have padding or a checksum after it, and StartTLS has TLS.
    is_framed = sasl_too and (tls_records.starts(data, after) or _starts_sasl_soon(data, after))
    return None if is_framed else after


def _starts_sasl_soon(data: bytes, at: int) -> bool:
    return any(sasl.starts(data, start) for start in range(at, at + _LONGEST_SASL_TRAILER))


def _decode(data: bytes, at: int, stop: int, route: Route, limits: Limits) -> PlainMessage | None:
    # A message inside another protocol, such as a capture that is being downloaded, has that
    # protocol's bytes after it. One that spans two SASL buffers has a header inside it.
    followed = (
        stop == len(data) or data[stop] <= sasl.MAX_FIRST_BYTE or measure_message(data, stop) != NO
    )
    if not (followed or route.conversation.is_ldap) or sasl.has_kerberos_header(data, at, stop):
        return None
    try:
        message = read_message(data[at:stop], limits)
    except LDAPWireError:
        return None
    _id, (kind, _fields) = message[:2]
    return message if route.is_from_client in (None, kind in REQUESTS) else None
