"""TCP reassembly, finding LDAP by its content, SASL, and the bounds."""

import pickle
import random
import struct

import pytest

import ldapwire as lw
from ldapwire import Limits, Message, read_capture
from ldapwire.capture.files.formats import read_frames
from ldapwire.capture.network import connections, tcp
from tests.support import packets, vectors
from tests.support.certificates import roots
from tests.support.packets import (
    CLIENT,
    SERVER,
    Connection,
    messages,
    ntlm,
    outline,
    pcap,
    records,
    rfc1964,
    rfc4121,
)

ELSEWHERE = SERVER[0], 8389
TLS = b"\x16\x03\x01\x00\x05hello"


def ber(*ids):
    return b"".join(Message(n, lw.DelRequest(f"cn={'a' * 60}")).to_ber() for n in ids)


SIZE = len(ber(1))


def by_direction(found):
    grouped = {}
    for record in found:
        grouped.setdefault((record.source, record.destination), []).append(record.message)
    return grouped


@pytest.mark.parametrize("seed", range(20))
def test_the_recorded_capture_split_reordered_and_duplicated(seed):
    chance, frames = random.Random(seed), []
    with vectors.CAPTURE.open("rb") as file:
        for *_, frame, _ in read_frames(file):
            ports, sequence, ack, words, flags = struct.unpack_from(">4sIIBB", frame, 34)
            ends = [("127.0.0.1", port) for port in struct.unpack(">HH", ports)]
            data, size = frame[34 + (words >> 4) * 4 :], chance.choice([1, 3, 20, 500])
            for at in range(0, len(data) or 1, size):
                piece = data[at : at + size + chance.choice([0, 0, 4])]  # some overlap
                frames += [
                    packets.segment(*ends, sequence + at, piece, flags, ack)
                ] * chance.choice([1, 1, 2])
    frames = [
        frame for _, frame in sorted((n + chance.uniform(0, 9), f) for n, f in enumerate(frames))
    ]
    assert by_direction(records(frames)) == by_direction(read_capture(vectors.CAPTURE))


def test_the_recorded_capture_encodes_to_its_own_bytes():
    found, data = list(read_capture(vectors.CAPTURE)), vectors.CAPTURE.read_bytes()
    assert len(found) == 41 and all(record.message.to_ber() in data for record in found)
    assert pickle.loads(pickle.dumps(found)) == found


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize("has_syn", [True, False])
def test_a_full_shuffle_across_the_wrap(seed, has_syn):
    link = Connection(start=2**32 - 100)
    opening, frames = link.open(), link.send(ber(1, 2, 3, 4), 25)
    random.Random(seed).shuffle(frames)
    found = outline(opening + frames) if has_syn else sorted(outline(frames))
    assert found == [1, 2, 3, 4]


def test_bytes_that_were_passed_on_stand_against_an_overlap():
    link = Connection()
    frames = [
        *link.open(),
        *link.send(ber(1)[:40]),
        packets.segment(CLIENT, SERVER, 1031, b"x" * 10 + ber(1)[40:]),
    ]
    assert messages(frames) == [Message.from_ber(ber(1))]


@pytest.mark.parametrize(("start", "closed"), [(1000, True), (500, False), (3_000_000_000, False)])
def test_reused_ports(start, closed):
    first, second = Connection(), Connection(start=start)
    frames = first.open() + first.send(ber(1)) + (first.close() if closed else [])
    found = records(frames + frames[2:3] + second.open() + second.send(ber(2)))
    assert [(record.connection, record.message.id) for record in found] == [(1, 1), (2, 2)]


@pytest.mark.parametrize("start", [500, 3_000_000_000])
def test_reused_ports_without_a_handshake(start):
    later = Connection(start=10**6 - 50_000 if start == 500 else start).send(
        ber(*range(2, 100)), SIZE
    )
    assert outline(Connection(start=10**6).send(ber(1)) + later) == list(range(1, 100))


@pytest.mark.parametrize("server", [SERVER, ELSEWHERE])
def test_a_start_in_mid_stream(server):
    found = records(Connection(server=server).send(ber(1, 2, 3)[9:], 50))
    assert (found[0].event, found[0].size) == ("gap", SIZE - 9)
    assert [record.message.id for record in found[1:]] == [2, 3]


@pytest.mark.parametrize(
    ("lost", "expected"), [(2, [1, "gap", 3, 4]), (4, [1, "gap", 4]), (9, [1, 2, 3, "gap"])]
)
def test_reading_resumes_after_a_gap(lost, expected):
    link = Connection()
    opening, frames = link.open(), link.send(ber(1, 2, 3, 4), 30)
    del frames[lost + (lost == 2)]
    assert outline(opening + frames + link.close()) == expected


def test_a_message_inside_a_lost_messages_value_is_not_invented():
    link, entry = Connection(), lw.SearchResultEntry("", [lw.Attribute("a", [b"x" * 99 + ber(66)])])
    opening, frames = link.open(), link.send(Message(1, entry).to_ber() + ber(2), 50)
    assert outline(opening + frames[:1] + frames[2:]) == ["gap", 2]


def test_a_hole_is_given_up_on_before_the_end():
    link = Connection()
    opening, (_, *frames) = link.open(), link.send(ber(1, 2), SIZE)
    other = Connection(("192.0.2.9", 1)).send(ber(3) * 400, SIZE)
    found = outline(pcap(opening + frames + link.reply(ber(9)) + other, step=10_000))
    assert found.count(3) == 400 and found.index("gap") < found.index(2) < 300


def test_a_snap_length_leaves_gaps():
    link = Connection()
    frames = link.open() + link.send(ber(1, 2)) + link.send(ber(3))
    found = records(pcap(frames, snap=54 + SIZE + 5))
    assert [found[0].message.id, found[1].size, found[2].message.id] == [1, SIZE, 3]
    assert "cut short" in found[1].detail


@pytest.mark.parametrize(
    "bad",
    [
        bytes.fromhex("30090201026504" + "0a010005"),
        b"junk" * 20,
        bytes.fromhex("3082ffff0201024200"),
    ],
)
def test_a_malformed_message_costs_only_itself(bad):
    link = Connection()
    found = records(link.open() + link.send(ber(1) + bad + ber(3)))
    assert [found[0].message.id, found[1].size, found[2].message.id] == [1, len(bad), 3]


def test_a_malformed_first_message_without_a_handshake():
    [event] = records(Connection().send(bytes.fromhex("300902010265040a010005")))
    assert event.event == "malformed" and "matchedDN" in event.detail


def test_a_wrong_length_does_not_hold_up_what_follows():
    link, other = Connection(), Connection((CLIENT[0], 1))
    frames = link.open() + link.send(bytes.fromhex("3083ffffff0201024200") + ber(1))
    assert outline(frames + other.send(ber(2))) == ["malformed", 1, 2]


def test_a_message_over_the_limit_is_reported():
    link, large = Connection(), Message(2, lw.DelRequest("a" * 5000)).to_ber()
    frames = link.open() + link.send(ber(1) + large + ber(3), 1000)
    assert outline(frames, limits=Limits(message_bytes=2000)) == [1, "dropped", 3]


OTHER_PROTOCOLS = {
    "HTTP that carries LDAP": b"POST / HTTP/1.1\r\n\r\n" + ber(1, 2),
    "a download of a capture": b"\0" * 9 + vectors.CAPTURE.read_bytes(),
    "SNMP": bytes.fromhex(
        "302602010104067075626c6963a019020101020100020100300e300c06082b060102010101000500"
    ),
    "certificates": b"".join(roots()),
    "TLS": TLS,
    "Kerberos-sealed Kafka": rfc4121(b"x" * 50, sealed=True),
    "noise": random.Random(1).randbytes(1 << 20),
}


@pytest.mark.parametrize("name", OTHER_PROTOCOLS)
def test_other_protocols_give_nothing(name):
    link, data = Connection(server=ELSEWHERE), OTHER_PROTOCOLS[name]
    opening, frames = link.open(), link.send(data)
    datagram = packets.ip(
        CLIENT, ELSEWHERE, packets.UDP, packets.udp(CLIENT, ELSEWHERE, data[:1400])
    )
    assert records([*opening, *frames, packets.ethernet(datagram)]) == []
    if "HTTP" not in name:  # without its start, that is LDAP after some lost bytes
        assert records(frames) == []


def test_ports_narrow():
    frames = Connection().send(ber(1)) + Connection(server=ELSEWHERE).send(ber(2))
    assert (outline(frames), outline(frames, ports=[8389])) == ([1, 2], [2])


READERS = pytest.mark.parametrize("read", [lw.read_capture, lw.read_exchanges])


@READERS
@pytest.mark.parametrize(
    "ports", [["389"], [b"389"], [True], [389.0], [None], [389, "636"], "389", "", b"389", 389]
)
def test_ports_of_a_wrong_type_are_refused(read, ports):
    with pytest.raises(TypeError, match="ports: expected"):
        next(read(vectors.CAPTURE, ports=ports))


@READERS
@pytest.mark.parametrize("port", [-1, 65536, 10**5000], ids=["negative", "too high", "huge"])
def test_a_port_out_of_range_is_refused(read, port):
    with pytest.raises(lw.LDAPWireError, match="expected 0 to 65535"):
        next(read(vectors.CAPTURE, ports=[port]))


@READERS
def test_a_subclass_of_int_is_a_port_by_its_value(read):
    class Port(int):
        __hash__ = object.__hash__

    whole = list(read(vectors.CAPTURE))
    assert whole and list(read(vectors.CAPTURE, ports=iter([0, Port(3890), 65535]))) == whole


def test_exchanges_need_a_source():
    with pytest.raises(TypeError, match="at least one"):
        next(lw.read_exchanges())


def test_tls():
    link, secure = Connection(), Connection(server=(SERVER[0], 636))
    frames = link.open() + link.send(Message(1, lw.StartTLS().to_request()).to_ber())
    frames += (
        link.reply(Message(1, lw.ExtendedResponse()).to_ber())
        + link.send(TLS)
        + link.reply(TLS * 9, 7)
    )
    assert outline(frames) == [1, 1, "tls"]
    assert outline([*frames[:2], frames[4]]) == ["gap", "tls"]
    assert outline(frames + link.send(ber(2))) == [1, 1, "tls", 2]
    assert (
        outline(secure.open() + secure.send(TLS))
        == outline(secure.send(b"\x17" + TLS[1:]))
        == ["tls"]
    )


WRAPS = [
    rfc4121,
    lambda d: rfc4121(d, 12),
    lambda d: rfc4121(d, 999),
    rfc1964,
    lambda d: rfc1964(d, 8),
    ntlm,
]


@pytest.mark.parametrize("wrap", WRAPS)
@pytest.mark.parametrize(
    ("has_syn", "server"), [(True, SERVER), (False, SERVER), (False, ELSEWHERE)]
)
@pytest.mark.parametrize("size", [7, 1400])
def test_signed_buffers_without_their_bind(wrap, has_syn, server, size):
    link, data = Connection(server=server), ber(1, 2, 3)
    frames = link.open()[: 2 * has_syn] + link.send(wrap(data[:100]) + wrap(data[100:]), size)
    assert [(record.message.id, record.signed) for record in records(frames)] == [
        (n, True) for n in (1, 2, 3)
    ]


def test_a_gap_inside_a_signed_buffer_costs_only_what_it_touches():
    link = Connection()
    opening = link.open() + link.send(rfc4121(ber(1), 12))
    frames = link.send(rfc4121(ber(2, 3, 4, 5), 12) + rfc4121(ber(6), 12), 20)
    del frames[7]
    found = outline(opening + frames)
    assert [item for item in found if item != "gap"] == [1, 2, 4, 5, 6] and "gap" in found


@pytest.mark.parametrize(
    "sealed", [rfc4121(ber(1), sealed=True), rfc1964(ber(1), sealed=True), ntlm(b"\x9c" * 40)]
)
def test_sealed_buffers_are_reported(sealed):
    link = Connection()
    opening, frames = link.open(), link.send(sealed * 2, len(sealed))
    for capture in (opening + frames, frames):
        assert [(record.event, record.size) for record in records(capture)] == [
            ("sealed", len(sealed))
        ] * 2


def test_a_burst_of_messages_comes_whole():
    link, data = Connection(), ber(*range(1, 1000))
    opening, (late, *frames) = link.open(), link.send(data, 1400)
    assert messages([*opening, *frames, late]) == lw.MessageReader().feed(data)


def test_the_bound_on_a_hole(monkeypatch):
    monkeypatch.setattr(tcp, "MAX_PENDING_BYTES", 3 * SIZE)
    link = Connection()
    opening, (late, *frames) = link.open(), link.send(ber(1, 2, 3, 4, 5), SIZE)
    assert outline([*opening, *frames, late]) == ["gap", 2, 3, 4, 5]


def test_the_bound_on_connections_is_reported_only_for_open_ldap(monkeypatch):
    monkeypatch.setattr(connections, "MAX_CONNECTIONS", 4)
    links = [Connection((CLIENT[0], port)) for port in range(1, 7)]
    assert outline([f for link in links for f in link.send(ber(1)) + link.close()]) == [1] * 6
    found = outline([f for link in links for f in link.send(ber(1))] + links[0].send(ber(2)))
    assert (found.count(1), found.count(2), found.count("dropped")) == (6, 1, 3)


def test_the_bound_on_unfinished_messages_is_reported(monkeypatch):
    monkeypatch.setattr(connections, "MAX_BUFFERED", 1 << 20)
    start = Message(1, lw.DelRequest("a" * (2 << 20))).to_ber()[: 1 << 20]
    links = [Connection((CLIENT[0], port)) for port in range(1, 7)]
    found = outline([frame for link in links for frame in link.open() + link.send(start)])
    assert "dropped" in found and found.count("gap") == 6
