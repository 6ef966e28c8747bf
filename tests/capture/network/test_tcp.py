"""Putting the segments of one direction in order."""

import random
import struct

import pytest

import ldapwire as lw
from ldapwire import Message, read_capture
from ldapwire.capture.files.formats import read_frames
from ldapwire.capture.network import tcp
from tests.capture.traffic import DELETE, DELETED, SIZE, ask, ber
from tests.support import packets, vectors
from tests.support.packets import CLIENT, SERVER, Connection, messages, outline, pcap, records


def by_direction(found):
    grouped = {}
    for record in found:
        grouped.setdefault((record.source, record.destination), []).append(record.message)
    return grouped


@pytest.mark.parametrize("seed", range(20))
def test_split_reordered_and_duplicated_segments_give_the_same_messages(seed):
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


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize("has_syn", [True, False])
def test_shuffled_segments_are_put_in_order_across_the_wrap(seed, has_syn):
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


@pytest.mark.parametrize("byte", [b"\0", b"0", b"x"])
@pytest.mark.parametrize("repeats", [1, 3])
def test_a_keep_alive_is_no_gap(byte, repeats):
    link = Connection()
    probe = [
        packets.segment(CLIENT, SERVER, 999, byte),
        packets.segment(SERVER, CLIENT, 7_001_000, ack=1000),
    ]
    assert outline(probe * repeats + ask(link, 1, DELETE, DELETED)) == [1, 1]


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


def test_a_burst_of_messages_comes_whole():
    link, data = Connection(), ber(*range(1, 1000))
    opening, (late, *frames) = link.open(), link.send(data, 1400)
    assert messages([*opening, *frames, late]) == lw.MessageReader().feed(data)


def test_a_hole_becomes_a_gap_at_the_bound(monkeypatch):
    monkeypatch.setattr(tcp, "MAX_PENDING_BYTES", 3 * SIZE)
    link = Connection()
    opening, (late, *frames) = link.open(), link.send(ber(1, 2, 3, 4, 5), SIZE)
    assert outline([*opening, *frames, late]) == ["gap", 2, 3, 4, 5]
