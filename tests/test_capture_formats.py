"""File formats, link layers and IP."""

import gzip
import io
import struct

import pytest

from ldapwire import DecodeError, DelRequest, Endpoint, Message, read_capture
from ldapwire.capture.network import fragments
from tests.support import packets
from tests.support.packets import (
    CLIENT,
    SERVER,
    START,
    TCP,
    UDP,
    ethernet,
    ip,
    outline,
    pcap,
    pcapng,
    records,
    tcp,
    udp,
)
from tests.support.tools import program, run

MESSAGE = Message(7, DelRequest("cn=" + "a" * 200))
BER = MESSAGE.to_ber()
V4, V6 = (CLIENT, SERVER), (("2001:db8::1", 50000), ("2001:db8::2", 389))
OUTER = ("198.51.100.1", 1), ("198.51.100.2", 4789)
PACKET, PACKET6 = (ip(*ends, TCP, tcp(*ends, 1, BER)) for ends in (V4, V6))
FRAME = ethernet(PACKET)


def gre(header, payload):
    return ethernet(ip(*OUTER, 47, bytes.fromhex(header) + payload))


LINKS = {
    "Ethernet with padding": (1, FRAME + bytes(6)),
    "Ethernet, IPv6": (1, ethernet(PACKET6)),
    "two VLAN tags": (1, bytes(12) + bytes.fromhex("88a8000181000002") + FRAME[12:]),
    "SLL": (113, bytes.fromhex("000000010006") + bytes(8) + FRAME[12:]),
    "SLL2": (276, bytes.fromhex("86dd00000000000100010006") + bytes(8) + PACKET6),
    "loopback, little-endian": (0, b"\x02\0\0\0" + PACKET),
    "loopback, big-endian IPv6": (108, b"\0\0\0\x18" + PACKET6),
    "raw IP": (101, PACKET),
    "raw IPv6": (229, PACKET6),
    "IPv4 options": (
        101,
        b"\x46\0" + (len(PACKET) + 4).to_bytes(2) + PACKET[4:20] + b"\1" * 4 + PACKET[20:],
    ),
    "IPv6 options": (101, ip(*V6, 60, b"\x06\0\1\4\0\0\0\0" + PACKET6[40:])),
    "zero IP length": (1, ethernet(ip(*V4, TCP, PACKET[20:], length=0))),
    "CLDAP": (1, ethernet(ip(*V4, UDP, udp(*V4, BER)))),
    "IP in IP": (1, ethernet(ip(*OUTER, 41, PACKET6))),
    "VXLAN": (1, ethernet(ip(*OUTER, UDP, udp(*OUTER, b"\x08" + bytes(7) + FRAME)))),
    "GRE with a key": (1, gre("2000080000000001", PACKET)),
    "ERSPAN II": (1, gre("100088be00000001" + "10" + "00" * 7, FRAME)),
    "ERSPAN III": (1, gre("100022eb00000001" + "20" + "00" * 11, FRAME)),
}


@pytest.mark.parametrize("name", LINKS)
def test_link_layers(name):
    link_type, frame = LINKS[name]
    [record] = records(pcap([frame], link_type))
    assert (record.message, record.destination.port) == (MESSAGE, 389)
    assert record.source in (Endpoint(*CLIENT), Endpoint(*V6[0]))


def test_tshark_reads_those_frames_too():
    interfaces = [(link_type, b"") for link_type, _ in LINKS.values()]
    capture = pcapng([(n, n, frame) for n, (_, frame) in enumerate(LINKS.values())], interfaces)
    options = "-o", "tcp.analyze_sequence_numbers:false", "-o", "tcp.desegment_tcp_streams:false"
    said = run(
        program("tshark", "tshark"), "-nr-", *options, "-Tfields", "-eldap.messageID", input=capture
    )
    assert dict(zip(LINKS, said.splitlines(), strict=True)) == dict.fromkeys(LINKS, "7")


def test_a_zero_ipv6_length():
    assert outline(pcap([ip(*V6, TCP, PACKET6[40:], length=0)], 101)) == [7]


def test_an_unknown_link_type_is_reported_once():
    [event] = records(pcap([FRAME] * 3, 127))
    assert (event.event, event.source) == ("unsupported", None) and "127" in event.detail


@pytest.mark.parametrize("order", "<>")
def test_clocks(order):
    for nanoseconds, tick in ((False, 1000), (True, 1)):
        [record] = records(pcap([b"", FRAME], 1, order, nanoseconds, step=5))
        assert (record.frame, record.time_ns) == (2, START * 10**9 + 5 * tick)
    binary = struct.pack(order + "HHB3x", 9, 1, 0x80 | 10) + struct.pack(order + "HHq", 14, 8, 100)
    first = pcapng([(1, 1536, PACKET)], [(1, b""), (101, binary)], order)
    second = pcapng([(0, 2_000_001, ethernet(PACKET6))], order="<>".replace(order, ""))
    found = [(r.frame, r.time_ns) for r in records(first + second)]
    assert found == [(1, 101_500_000_000), (2, 2_000_001_000)]


def stream_of(count):
    link = packets.Connection()
    return link.open() + link.send(BER * count, len(BER))


class Trickle(io.RawIOBase):
    """A pipe that has few bytes ready at a time, and notes how far it was read."""

    def __init__(self, data):
        self.data = io.BytesIO(data)

    def read(self, size=-1):
        return self.data.read(min(size, 5))


@pytest.mark.parametrize("write", [pcap, lambda frames: pcapng([(0, 0, f) for f in frames])])
def test_a_record_comes_before_the_next_packet_is_read(write):
    pipe = Trickle(write(stream_of(3)))
    assert next(read_capture(pipe)).message == MESSAGE
    assert pipe.data.tell() < len(write(stream_of(1))) + 10


def test_paths_gzip_and_wrong_arguments(tmp_path):
    path = tmp_path / "a.pcap.gz"
    path.write_bytes(gzip.compress(pcap(stream_of(2))))
    assert [len(list(read_capture(each))) for each in (path, str(path))] == [2, 2]
    for wrong in (b"bytes", io.StringIO("text")):
        with pytest.raises(TypeError, match="binary file"):
            list(read_capture(wrong))


WHOLE, WHOLE_NG = pcap(stream_of(3)), pcapng([(0, 0, frame) for frame in stream_of(3)])


@pytest.mark.parametrize(
    ("data", "count", "words"),
    [
        (WHOLE[:-1], 2, "truncated: frame 5"),
        (WHOLE + b"\0", 3, "truncated: the header of frame 6"),
        (WHOLE + b"\xff" * 16, 3, "damaged: frame 6"),
        (WHOLE_NG[:-1], 2, "truncated: the block after frame 4"),
        (WHOLE_NG[:-1] + b"\1", 2, "lengths before and after"),
        (WHOLE_NG + packets.block(6, b"\x09" + bytes(19)), 3, "interface 9"),
        (WHOLE_NG + packets.block(6, b""), 3, "too short"),
        (gzip.compress(WHOLE, 0)[:-20], 2, "gzip data is truncated"),
        (gzip.compress(WHOLE)[:-8] + bytes(8), 3, "gzip data is damaged"),
        (b"", 0, "an empty file"),
        (b"No.  Time  Source\n", 0, "plain text"),
        (BER, 0, "an LDAP message"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_damage_gives_all_that_came_before(data, count, words):
    found = []
    with pytest.raises(DecodeError, match=words):
        found.extend(read_capture(io.BytesIO(data)))
    assert [record.message for record in found] == [MESSAGE] * count


def fragmented(ends, protocol, payload, identification=1):
    places = [(identification, at, at + 64 < len(payload)) for at in range(0, len(payload), 64)]
    return [ethernet(ip(*ends, protocol, payload[p[1] : p[1] + 64], fragment=p)) for p in places]


@pytest.mark.parametrize("ends", [V4, V6])
def test_fragments_in_any_order(ends):
    for protocol, payload in ((UDP, udp(*ends, BER)), (TCP, tcp(*ends, 1, BER))):
        frames = fragmented(ends, protocol, payload)
        assert outline(frames) == outline(frames[::-1]) == outline(frames[:2] + frames[1:]) == [7]
        assert outline(frames[:-1]) == ["gap"]


def test_the_bound_on_fragments_is_reported(monkeypatch):
    monkeypatch.setattr(fragments, "MAX_DATAGRAMS", 2)
    frames = [fragmented(V4, UDP, udp(*V4, BER), number)[1] for number in range(5)]
    assert outline(frames) == ["dropped", "unsupported", "dropped", "dropped"]
