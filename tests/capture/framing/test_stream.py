"""Finding LDAP by its content, and passing over what is malformed."""

import random

import pytest

import ldapwire as lw
from ldapwire import Limits, Message
from tests.capture.traffic import ELSEWHERE, ber
from tests.support import packets, vectors
from tests.support.certificates import roots
from tests.support.packets import CLIENT, SERVER, Connection, outline, records, rfc4121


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


def test_a_malformed_first_message_is_told_without_a_handshake():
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


TLS_RECORD = b"\x16\x03\x01\x00\x05hello"
OTHER_PROTOCOLS = {
    "HTTP that carries LDAP": b"POST / HTTP/1.1\r\n\r\n" + ber(1, 2),
    "a download of a capture": b"\0" * 9 + vectors.CAPTURE.read_bytes(),
    "SNMP": bytes.fromhex(
        "302602010104067075626c6963a019020101020100020100300e300c06082b060102010101000500"
    ),
    "certificates": b"".join(roots()),
    "TLS": TLS_RECORD,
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


def test_tls_without_keys_is_one_event_and_ldap_may_follow_it():
    link, secure = Connection(), Connection(server=(SERVER[0], 636))
    frames = link.open() + link.send(Message(1, lw.StartTLS().to_request()).to_ber())
    frames += (
        link.reply(Message(1, lw.ExtendedResponse()).to_ber())
        + link.send(TLS_RECORD)
        + link.reply(TLS_RECORD * 9, 7)
    )
    assert outline(frames) == [1, 1, "tls"]
    assert outline([*frames[:2], frames[4]]) == ["gap", "tls"]
    assert outline(frames + link.send(ber(2))) == [1, 1, "tls", 2]
    assert (
        outline(secure.open() + secure.send(TLS_RECORD))
        == outline(secure.send(b"\x17" + TLS_RECORD[1:]))
        == ["tls"]
    )
