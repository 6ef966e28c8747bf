"""Tag-length-value primitives (X.690 8.1).

A tag is its first identifier octet. `plan` refuses a spec with a tag number over 30, so the longer
form is only ever stepped over.
"""

from collections.abc import Iterator
from typing import TypeAlias

from ldapwire.errors import DecodeError
from ldapwire.limits import MAX_NESTING, too_deep, too_large

BytesLike: TypeAlias = bytes | bytearray | memoryview

CONSTRUCTED = 0x20
INDEFINITE = -1
_SHORT_HEADERS: list[list[bytes] | None] = [None] * 256  # by tag and size, made on first use
_ONE_OCTET_LENGTHS = [b"\x81%c" % size for size in range(0x100)]

_UNIVERSAL_NAMES = {
    0: "end-of-contents",
    1: "BOOLEAN",
    2: "INTEGER",
    3: "BIT STRING",
    4: "OCTET STRING",
    5: "NULL",
    6: "OBJECT IDENTIFIER",
    10: "ENUMERATED",
    12: "UTF8String",
    16: "SEQUENCE",
    17: "SET",
    18: "NumericString",
    19: "PrintableString",
    20: "TeletexString",
    21: "VideotexString",
    22: "IA5String",
    23: "UTCTime",
    24: "GeneralizedTime",
    25: "GraphicString",
    26: "VisibleString",
    27: "GeneralString",
    28: "UniversalString",
    30: "BMPString",
}


def tag_name(tag: int) -> str:
    number = tag & 0x1F
    if tag < 0x40 and number in _UNIVERSAL_NAMES:
        return _UNIVERSAL_NAMES[number]
    tag_class = ("UNIVERSAL ", "APPLICATION ", "", "PRIVATE ")[tag >> 6]
    return f"[{tag_class}{'31+' if number == 0x1F else number}]"


def as_bytes(data: BytesLike, limit: int | None = None, what: str = "") -> bytes:
    """Check a BER argument, before any copy of it is made."""
    if type(data) is bytes:
        size = len(data)
    elif isinstance(data, BytesLike):
        size = memoryview(data).nbytes
    else:
        fix = " (use bytes.fromhex for hex)" if isinstance(data, str) else ""
        raise TypeError(f"expected bytes, bytearray or memoryview, not {type(data).__name__}{fix}")
    if limit is not None and size > limit:
        raise too_large(what, limit, f"{what.lower()}_bytes")
    return data if type(data) is bytes else bytes(memoryview(data))


def peek_header(data: bytes | bytearray, at: int, end: int) -> tuple[int, int] | None:
    """Where the contents start and their length, or None if the header runs past `end`."""
    start = at + 1
    if start >= end:
        return None
    if data[at] & 0x1F == 0x1F:
        if data[start] == 0x80 or data[start] < 0x1F:  # 8.1.2.2, 8.1.2.4.2 c
            raise DecodeError("found a tag number that is not in its shortest form", at)
        while start < end and data[start] & 0x80:
            start += 1
        start += 1
        if start >= end:
            return None
    length = data[start]
    start += 1
    if length < 0x80:
        return start, length
    if length == 0x80:
        return start, INDEFINITE
    if length == 0xFF:  # 8.1.3.5 c
        raise DecodeError("found the reserved length octet ff; expected a length", start - 1)
    after = start + length - 0x80
    if after > end:
        return None
    size = 0
    for octet_at in range(start, after):
        size = size * 0x100 + data[octet_at]
    return after, size


def read_header(data: bytes, at: int, end: int) -> tuple[int, int]:
    """Like `peek_header`, for an element that must lie wholly before `end`."""
    header = peek_header(data, at, end)
    if header is None:
        raise truncated("found the end; expected a tag and a length", at)
    start, length = header
    if data[at] & ~CONSTRUCTED == 0:  # 8.1.5
        raise DecodeError("found the end-of-contents tag; expected a value", at)
    if length == INDEFINITE and not data[at] & CONSTRUCTED:  # 8.1.3.2 a
        raise DecodeError("found an indefinite length on a primitive value", at)
    if length > end - start:
        claimed = f"{length:,}" if length < 1 << 64 else "an impossible number of"
        raise truncated(f"{tag_name(data[at])} claims {claimed} bytes; found {end - start:,}", at)
    return header


def definite_span(data: bytes, at: int, end: int) -> tuple[int, int, int]:
    """Where an LDAP element's contents start and stop, and where the next element starts."""
    start = at + 2
    if start <= end and data[at] & 0xDF and data[at] & 0x1F < 0x1F:  # a usual tag
        size = data[at + 1]
        # Lengths of up to four octets are machine integers. `read_header` takes any.
        if 0x80 < size <= 0x84 and start + size - 0x80 <= end:
            start += size - 0x80
            size = 0
            for octet_at in range(at + 2, start):
                size = size * 0x100 + data[octet_at]
        elif size >= 0x80:
            size = end
        if size <= end - start:
            return start, start + size, start + size
    start, length = read_header(data, at, end)
    if length == INDEFINITE:
        raise indefinite_in_ldap(at)
    return start, start + length, start + length


def indefinite_in_ldap(at: int) -> DecodeError:
    return DecodeError("found an indefinite length; LDAP needs a definite one (RFC 4511 5.1)", at)


def any_span(data: bytes, at: int, end: int) -> tuple[int, int, int]:
    """Like `definite_span`, and an indefinite length is followed to its end (8.1.3.6)."""
    if at + 1 < end and data[at + 1] != 0x80 and data[at] & 0x1F != 0x1F:
        return definite_span(data, at, end)
    start, length = read_header(data, at, end)
    if length != INDEFINITE:
        return start, start + length, start + length
    at, unclosed = start, 1
    while unclosed:
        if data.startswith(b"\0\0", at, end):
            at, unclosed = at + 2, unclosed - 1
            continue
        if at >= end:
            raise truncated("found the end; expected end-of-contents (0000)", at)
        at, length = read_header(data, at, end)
        if length != INDEFINITE:
            at += length
        elif (unclosed := unclosed + 1) > 2 * MAX_NESTING:
            raise too_deep("BER values", f"offset {at}")
    return start, at - 2, at


def walk_value(data: bytes, at: int, end: int, nesting: int) -> Iterator[tuple[int, int, int]]:
    """Check that data[at:end] is exactly one value. Yield each element's tag, start and length."""
    # Each open element is where it must stop by, and whether an end-of-contents closes it.
    unclosed: list[tuple[int, bool]] = []
    while True:
        stop = unclosed[-1][0] if unclosed else end
        start, length = read_header(data, at, stop)
        yield data[at], start, length
        if not data[at] & CONSTRUCTED:
            at = start + length
        elif len(unclosed) >= nesting:
            raise too_deep("BER values", f"offset {at}")
        else:
            unclosed.append((stop, True) if length == INDEFINITE else (start + length, False))
            at = start
        while unclosed:
            stop, indefinite = unclosed[-1]
            if indefinite and data.startswith(b"\0\0", at, stop):
                at += 2
            elif indefinite or at < stop:
                break
            unclosed.pop()
        else:
            if at < end:
                raise trailing_bytes(at, end)
            return


def check_value(data: bytes, at: int, end: int, nesting: int) -> None:
    """Check that data[at:end] is exactly one complete BER value."""
    if at < end and not data[at] & CONSTRUCTED:
        after = definite_span(data, at, end)[2]
        if after < end:
            raise trailing_bytes(after, end)
    else:
        for _ in walk_value(data, at, end, nesting):
            pass


def check_oid(data: bytes, start: int, stop: int) -> None:
    if start == stop or data[stop - 1] & 0x80:
        raise DecodeError("found an OBJECT IDENTIFIER that is empty or ends inside an arc", start)
    for at in range(start, stop):
        if data[at] == 0x80 and (at == start or data[at - 1] < 0x80):  # 8.19.2
            raise DecodeError("found an OBJECT IDENTIFIER arc with a leading zero octet", at)


def truncated(reason: str, at: int) -> DecodeError:
    error = DecodeError(f"truncated: {reason}", at)
    error._is_truncated = True
    return error


def trailing_bytes(at: int, end: int) -> DecodeError:
    count = "1 byte" if end - at == 1 else f"{end - at:,} bytes"
    return DecodeError(f"found {count} after the value; expected the end", at)


def long_length(size: int) -> bytes:
    """The shortest length octets for a size of 128 or more (10.1)."""
    if size < 0x100:
        return _ONE_OCTET_LENGTHS[size]
    octets = bytearray()
    while size:
        octets.append(size & 0xFF)
        size >>= 8
    octets.append(0x80 | len(octets))
    octets.reverse()
    return bytes(octets)


def encode(tag: int, contents: bytes) -> bytes:
    """An element with the shortest definite length."""
    size = len(contents)
    if size >= 0x80:
        return bytes((tag,)) + long_length(size) + contents
    return _short_headers(tag)[size] + contents


def _short_headers(tag: int) -> list[bytes]:
    headers = _SHORT_HEADERS[tag]
    if headers is None:
        headers = _SHORT_HEADERS[tag] = [bytes((tag, size)) for size in range(0x80)]
    return headers
