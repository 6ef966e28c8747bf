"""pcap and pcapng files to frames, one at a time, reading no further than each needs."""

import gzip
import io
import struct
import zlib
from collections.abc import Callable, Iterator
from typing import IO, Any, NamedTuple, TypeAlias

from ldapwire._ber.sniff import CAPTURE, kind_hint
from ldapwire._sources import binary
from ldapwire.errors import DecodeError, ParseError

# The number from 1, the time in nanoseconds, the link type, the bytes, and how many more bytes
# the packet had on the wire.
Frame: TypeAlias = tuple[int, int | None, int, bytes, int]

NO_PACKET = -1  # the link type of a record that Wireshark numbers, but that is no packet
_MAX_RECORD = 16 << 20  # a larger claim is damage
_BILLION = 10**9
_CHUNK = 1 << 16

# The byte order, and the nanoseconds in a tick.
_PCAP_MAGICS = {
    b"\xd4\xc3\xb2\xa1": ("<", 1000),
    b"\xa1\xb2\xc3\xd4": (">", 1000),
    b"\x4d\x3c\xb2\xa1": ("<", 1),
    b"\xa1\xb2\x3c\x4d": (">", 1),
}
_BYTE_ORDERS = {b"\x4d\x3c\x2b\x1a": "<", b"\x1a\x2b\x3c\x4d": ">"}
_SECTION_MAGIC = b"\n\r\r\n"
_INTERFACE, _OBSOLETE_PACKET, _SIMPLE_PACKET, _ENHANCED_PACKET = 1, 2, 3, 6
_SECRETS, _TLS_KEY_LOG = 10, 0x544C534B
_PACKET_LAYOUTS = {_ENHANCED_PACKET: "IIIII", _OBSOLETE_PACKET: "H2xIIII"}
_NUMBERED_BLOCKS = 9, 0xBAD, 0x40000BAD  # journal entries and custom blocks
_TIME_RESOLUTION, _TIME_OFFSET = 9, 14
_MAX_INTERFACES = 1 << 16


class _Chunks(io.RawIOBase):
    """Gives back `head`, then whatever the file has ready, so that a pipe is not waited on."""

    def __init__(self, head: bytes, file: Any) -> None:
        self.head = head
        self.read_some = getattr(file, "read1", file.read)
        self.offset = 0

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        if self.head:
            data, self.head = self.head[: len(buffer)], self.head[len(buffer) :]
        else:
            try:
                data = binary(self.read_some(len(buffer)))
            except (EOFError, zlib.error, gzip.BadGzipFile) as error:
                state = "truncated" if isinstance(error, EOFError) else "damaged"
                raise DecodeError(f"the gzip data is {state}: {error}", self.offset) from None
        buffer[: len(data)] = data
        self.offset += len(data)
        return len(data)


def read_frames(file: IO[bytes], add_key_log: Callable[[bytes], object] = bool) -> Iterator[Frame]:
    """Every frame before any damage, and then a DecodeError. Offsets are those after gunzip."""
    stream = io.BufferedReader(_Chunks(b"", file), _CHUNK)
    magic = stream.read(4)
    if magic.startswith(b"\x1f\x8b"):
        unpacked = gzip.GzipFile(fileobj=io.BufferedReader(_Chunks(magic, stream)))
        stream = io.BufferedReader(_Chunks(b"", unpacked), 1 << 14)
        magic = stream.read(4)
    if magic in _PCAP_MAGICS:
        return _pcap_frames(stream, magic)
    if magic == _SECTION_MAGIC:
        return _Pcapng(stream, add_key_log).frames()
    hint = kind_hint(magic + stream.read1(), CAPTURE)
    raise DecodeError("expected a pcap or pcapng file" + hint, 0)


def _truncated(what: str, wanted: int, found: bytes, offset: int) -> DecodeError:
    return DecodeError(f"truncated: {what} needs {wanted:,} bytes; found {len(found):,}", offset)


def _word(data: bytes, at: int, is_little: bool) -> int:
    a, b, c, d = data[at], data[at + 1], data[at + 2], data[at + 3]
    return d << 24 | c << 16 | b << 8 | a if is_little else a << 24 | b << 16 | c << 8 | d


def _pcap_frame(
    chunk: bytes, at: int, is_little: bool, tick: int, number: int, link_type: int
) -> Frame | None:
    """None unless it is whole."""
    if at + 16 > len(chunk) or at + 16 + (size := _word(chunk, at + 8, is_little)) > len(chunk):
        return None
    time_ns = _word(chunk, at, is_little) * 1_000_000_000 + _word(chunk, at + 4, is_little) * tick
    cut = _word(chunk, at + 12, is_little) - size
    return number, time_ns, link_type, chunk[at + 16 : at + 16 + size], cut


def _pcap_frames(stream: io.BufferedIOBase, magic: bytes) -> Iterator[Frame]:
    order, tick = _PCAP_MAGICS[magic]
    is_little = order == "<"
    if len(header := magic + stream.read(20)) < 24:
        raise _truncated("the file header", 24, header, 0)
    link_type = struct.unpack_from(order + "I", header, 20)[0] & 0xFFFF
    number, offset, rest = 0, 24, b""
    # Frames are cut out of whatever has arrived. Two reads for each would cost three times as much.
    while more := stream.read1(_CHUNK):
        chunk, at = rest + more, 0
        while (frame := _pcap_frame(chunk, at, is_little, tick, number + 1, link_type)) is not None:
            number, at = number + 1, at + 16 + len(frame[3])
            yield frame
        offset, rest = offset + at, chunk[at:]
        if len(rest) >= 16:  # the rest of this frame is worth waiting for
            size = _word(rest, 8, is_little)
            if size > _MAX_RECORD:
                raise DecodeError(f"damaged: frame {number + 1} claims {size:,} bytes", offset)
            rest += stream.read(16 + size - len(rest))
            if (frame := _pcap_frame(rest, 0, is_little, tick, number + 1, link_type)) is None:
                raise _truncated(f"frame {number + 1}", size, rest[16:], offset)
            number, offset, rest = number + 1, offset + len(rest), b""
            yield frame
    if rest:
        raise _truncated(f"the header of frame {number + 1}", 16, rest, offset)


class _Interface(NamedTuple):
    link_type: int
    snap_length: int
    ticks_per_second: int
    offset_ns: int


class _Pcapng:
    """Each section has its own byte order and interfaces, and each interface its own clock."""

    def __init__(
        self, stream: "io.BufferedReader[_Chunks]", add_key_log: Callable[[bytes], object]
    ) -> None:
        self.stream = stream
        self.add_key_log = add_key_log
        self.order = "<"
        self.interfaces: list[_Interface] = []
        self.number = 0
        self.offset = 0

    def damaged(self, reason: str) -> DecodeError:
        return DecodeError(f"damaged after frame {self.number}: {reason}", self.offset)

    def frames(self) -> Iterator[Frame]:
        """Blocks are cut out of whatever has arrived, like the frames of a pcap file."""
        chunk, at = _SECTION_MAGIC, 0
        while True:
            if at == len(chunk):
                chunk, at = self.stream.read1(_CHUNK), 0
                if not chunk:
                    return
            if at + 12 > len(chunk):
                chunk, at = self.completed(chunk[at:], 12), 0
            if chunk.startswith(_SECTION_MAGIC, at):
                self.choose_order(chunk[at + 8 : at + 12])
            kind, size = self.unpack_header(chunk, at)
            if size % 4 or not 12 <= size <= _MAX_RECORD:
                raise self.damaged(f"a block claims {size:,} bytes")
            if at + size > len(chunk):
                chunk, at = self.completed(chunk[at:], size), 0
            block, at = chunk[at : at + size], at + size
            if block[-4:] != block[4:8]:
                raise self.damaged("the lengths before and after a block differ")
            try:
                if kind in _PACKET_LAYOUTS:
                    yield self.packet(block, _PACKET_LAYOUTS[kind])
                elif kind == _SIMPLE_PACKET:
                    yield self.simple_packet(block)
                elif kind == _INTERFACE:
                    self.add_interface(block)
                elif kind == _SECRETS:
                    self.add_secrets(block)
                elif kind in _NUMBERED_BLOCKS:
                    self.number += 1
                    yield self.number, None, NO_PACKET, b"", 0
                elif block.startswith(_SECTION_MAGIC):
                    self.start_section(block)
            except struct.error:
                raise self.damaged(f"a block of type {kind} is too short for its fields") from None
            self.offset += size

    def completed(self, start: bytes, size: int) -> bytes:
        if len(data := start + self.stream.read(size - len(start))) < size:
            raise _truncated(f"the block after frame {self.number}", size, data, self.offset)
        return data

    def choose_order(self, mark: bytes) -> None:
        if mark not in _BYTE_ORDERS:
            raise self.damaged("a section header has no byte-order mark")
        self.order = _BYTE_ORDERS[mark]
        self.unpack_header = struct.Struct(self.order + "II").unpack_from

    def start_section(self, block: bytes) -> None:
        major, minor = struct.unpack_from(self.order + "HH", block, 12)
        if major != 1:
            raise DecodeError(f"found pcapng version {major}.{minor}; expected 1", self.offset)
        self.interfaces = []

    def add_interface(self, block: bytes) -> None:
        if len(self.interfaces) == _MAX_INTERFACES:
            raise self.damaged(f"a section has over {_MAX_INTERFACES:,} interfaces")
        link_type, snap_length = struct.unpack_from(self.order + "H2xI", block, 8)
        ticks, seconds, at = 10**6, 0, 16
        while at + 8 <= len(block):
            code, size = struct.unpack_from(self.order + "HH", block, at)
            if code == 0:
                break
            if code == _TIME_RESOLUTION and size == 1:
                ticks = (2 if block[at + 4] & 0x80 else 10) ** (block[at + 4] & 0x7F)
            elif code == _TIME_OFFSET and size == 8:
                [seconds] = struct.unpack_from(self.order + "q", block, at + 4)
            at += 4 + size + -size % 4
        self.interfaces.append(_Interface(link_type, snap_length, ticks, seconds * _BILLION))

    def add_secrets(self, block: bytes) -> None:
        kind, size = struct.unpack_from(self.order + "II", block, 8)
        if size > len(block) - 20:
            raise self.damaged(f"secrets claim {size:,} bytes, more than their block has")
        if kind == _TLS_KEY_LOG:
            try:
                self.add_key_log(block[16 : 16 + size])
            except ParseError as error:
                raise self.damaged(str(error)) from None

    def interface(self, index: int) -> _Interface:
        if index >= len(self.interfaces):
            raise self.damaged(f"a packet names interface {index}, which nothing describes")
        return self.interfaces[index]

    def packet(self, block: bytes, layout: str) -> Frame:
        index, high, low, size, wire_size = struct.unpack_from(self.order + layout, block, 8)
        link_type, _, ticks, offset_ns = self.interface(index)
        if size > len(block) - 32:
            raise self.damaged(f"a packet claims {size:,} bytes, more than its block has")
        self.number += 1
        time_ns = (high << 32 | low) * _BILLION // ticks + offset_ns
        return self.number, time_ns, link_type, block[28 : 28 + size], wire_size - size

    def simple_packet(self, block: bytes) -> Frame:
        [wire_size] = struct.unpack_from(self.order + "I4x", block, 8)
        link_type, snap_length, _, _ = self.interface(0)
        size = min(wire_size, snap_length or wire_size, len(block) - 16)
        self.number += 1
        return self.number, None, link_type, block[12 : 12 + size], wire_size - size
