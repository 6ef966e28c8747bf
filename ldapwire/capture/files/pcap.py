"""The frames of a pcap file."""

import io
from collections.abc import Iterator

from ldapwire.capture.files.frames import CHUNK, MAX_RECORD, Frame, truncated
from ldapwire.errors import DecodeError

# Whether the file is little-endian, and the nanoseconds in a tick.
MAGICS = {
    b"\xd4\xc3\xb2\xa1": (True, 1000),
    b"\xa1\xb2\xc3\xd4": (False, 1000),
    b"\x4d\x3c\xb2\xa1": (True, 1),
    b"\xa1\xb2\x3c\x4d": (False, 1),
}
_FILE_HEADER = 24
_HEADER = 16  # of a frame: its seconds, its ticks, its size here and its size on the wire


def frames(stream: io.BufferedIOBase, magic: bytes) -> Iterator[Frame]:
    """`magic` has been read from the stream already."""
    is_little, tick = MAGICS[magic]
    if len(header := magic + stream.read(_FILE_HEADER - len(magic))) < _FILE_HEADER:
        raise truncated("the file header", _FILE_HEADER, header, 0)
    link_type = _word(header, 20, is_little) & 0xFFFF
    number, offset, rest = 1, _FILE_HEADER, b""
    # Frames are cut out of whatever has arrived. Two reads for each would cost three times as much.
    while more := stream.read1(CHUNK):
        chunk, at = rest + more, 0
        while (frame := _frame(chunk, at, is_little, tick, number, link_type)) is not None:
            yield frame
            _, _, _, data, _ = frame
            number, at = number + 1, at + _HEADER + len(data)
        offset, rest = offset + at, chunk[at:]
        if len(rest) >= _HEADER:  # the rest of this frame is worth waiting for
            size = _word(rest, 8, is_little)
            if size > MAX_RECORD:
                raise DecodeError(f"damaged: frame {number} claims {size:,} bytes", offset)
            rest += stream.read(_HEADER + size - len(rest))
            if (frame := _frame(rest, 0, is_little, tick, number, link_type)) is None:
                raise truncated(f"frame {number}", size, rest[_HEADER:], offset)
            yield frame
            number, offset, rest = number + 1, offset + len(rest), b""
    if rest:
        raise truncated(f"the header of frame {number}", _HEADER, rest, offset)


def _frame(
    chunk: bytes, at: int, is_little: bool, tick: int, number: int, link_type: int
) -> Frame | None:
    """None unless it is whole."""
    start = at + _HEADER
    if start > len(chunk) or start + (size := _word(chunk, at + 8, is_little)) > len(chunk):
        return None
    time_ns = _word(chunk, at, is_little) * 1_000_000_000 + _word(chunk, at + 4, is_little) * tick
    cut = _word(chunk, at + 12, is_little) - size
    return number, time_ns, link_type, chunk[start : start + size], cut


def _word(data: bytes, at: int, is_little: bool) -> int:
    a, b, c, d = data[at], data[at + 1], data[at + 2], data[at + 3]
    return d << 24 | c << 16 | b << 8 | a if is_little else a << 24 | b << 16 | c << 8 | d
