"""TLS handshakes that fail, and secrets inside a pcapng file."""

import io
import ipaddress
import ssl
import struct

import pytest
from cryptography import x509

import ldapwire as lw
from tests.capture.traffic import DELETE, ask, events_in, exchanges_in
from tests.support import tls
from tests.support.packets import CLIENT, Connection, block, outline, pcapng

SUITES = [None, "ECDHE-ECDSA-AES128-GCM-SHA256"]
HOSTS = [x509.DNSName("dc1.example.test"), x509.IPAddress(ipaddress.ip_address("192.0.2.2"))]
NAMES = "subject CN=ldap.example.test, the alternative names dc1.example.test 192.0.2.2 and"


@pytest.fixture
def contexts(tmp_path):
    own = tls.identity(tmp_path, elliptic=True, hosts=HOSTS)
    return lambda suite: tls.contexts([own], tmp_path / "k", suite)


def cut_after(conversation, count):
    """The first frames, with the link set back to their end."""
    frames, link = conversation.frames[:count], conversation.link
    for frame in conversation.frames[count:]:
        link.next[link.client if frame[29] == 1 else link.server] -= len(frame) - 54
    return frames, link


@pytest.mark.parametrize("suite", SUITES)
@pytest.mark.parametrize("has_keys", [False, True])
@pytest.mark.parametrize(
    ("count", "how", "end", "words"),
    [
        (3, "reset", "server", "the server reset the connection first, after the client's hello"),
        (3, "fin", "server", "the server closed the connection first, after the client's hello"),
        (4, "reset", "client", "the client reset the connection first, after the server's answer"),
    ],
)
def test_a_handshake_that_is_cut_off_is_one_failure(
    contexts, tmp_path, suite, has_keys, count, how, end, words
):
    # One frame for each flight, also with the large key shares of OpenSSL 3.5.
    conversation = tls.Conversation(*contexts(suite), size=9000, name="dc2.example.test")
    frames, link = cut_after(conversation, count)
    frames += getattr(link, how)(getattr(link, end)) + link.send(b"\x15\3\3\0\2\2\x32")
    [event] = events_in(frames, keylog=tmp_path / "k" if has_keys else None)
    assert event.event == "handshake" and f"{words}; the client asked for dc2." in event.detail
    assert (NAMES in event.detail) == (count == 4 and bool(suite or has_keys))


def test_an_alert_comes_with_the_names(contexts):
    client, server = contexts(SUITES[1])
    client.verify_mode = ssl.CERT_REQUIRED
    [event] = events_in(tls.Conversation(client, server, name="dc2.example.test").frames)
    assert "unknown_ca (48); the client asked for dc2.example.test;" in event.detail
    assert NAMES in event.detail


@pytest.mark.parametrize("suite", SUITES)
def test_a_handshake_whose_end_only_the_capture_missed_has_not_failed(contexts, suite):
    conversation = tls.Conversation(*contexts(suite))
    frames, closing = conversation.frames, conversation.link.close()
    for count in range(3, len(frames) + 1):
        assert set(outline(frames[:count] + closing)) - {"gap"} == {"tls"}


def with_secrets(frames, position, secrets):
    header = len(pcapng([]))
    before, after = (
        pcapng([(0, 0, f) for f in part]) for part in (frames[:position], frames[position:])
    )
    return (
        before + block(10, struct.pack("<II", 0x544C534B, len(secrets)) + secrets) + after[header:]
    )


@pytest.mark.parametrize("suite", SUITES)
def test_secrets_may_stand_anywhere(cli, contexts, tmp_path, suite):
    conversation = tls.Conversation(*contexts(suite))
    conversation.say(conversation.client, lw.Message(1, DELETE))
    conversation.say(conversation.server, lw.Message(1, lw.DelResponse()))
    frames, secrets = conversation.frames + conversation.link.close(), (tmp_path / "k").read_bytes()
    for position in range(len(frames) + 1):
        data = with_secrets(frames, position, secrets)
        (tmp_path / "file").write_bytes(data)
        file = io.BytesIO(b"junk" + data)
        file.seek(4)
        assert [e.result for e in lw.read_exchanges(file)] == [0] and outline(data) == [1, 1]
        assert cli("capture", tmp_path / "file").err == "2 LDAP messages\n"
        is_in_time = position < len(frames) - 1  # a pipe cannot be read ahead
        assert (cli("capture", "-", input=data).err == "2 LDAP messages\n") == is_in_time


@pytest.mark.parametrize("bad", [b"CLIENT_RANDOM 00\n", b"\xff\xfd?\n", b"CLIENT_RANDOM x y\n"])
def test_a_bad_line_of_secrets_costs_only_itself(contexts, tmp_path, bad):
    conversation = tls.Conversation(*contexts(None))
    conversation.say(conversation.client, lw.Message(1, DELETE))
    data = with_secrets(conversation.frames, 0, bad * 2 + (tmp_path / "k").read_bytes())
    message, event = lw.read_capture(io.BytesIO(data))
    assert message.message.op == DELETE and event.event == "secrets"
    assert "line 1: " in event.detail and event.detail.endswith("so are 1 more")


@pytest.mark.parametrize("suite", SUITES)
@pytest.mark.parametrize("lost", [2, 3])
def test_a_lost_step_of_start_tls_costs_only_itself(contexts, tmp_path, suite, lost):
    link = Connection()
    frames = link.open() + ask(link, 1, lw.StartTLS().to_request(), lw.ExtendedResponse())
    conversation = tls.Conversation(*contexts(suite), link)
    conversation.say(conversation.client, lw.Message(2, DELETE))
    conversation.say(conversation.server, lw.Message(2, lw.DelResponse()))
    frames += conversation.frames + link.close()
    del frames[lost]
    found = exchanges_in(frames, keylog=tmp_path / "k")
    assert not any(e.failed for e in found) and [e.result for e in found if e.id == 2] == [0]
    assert [event.event for event in events_in(frames, keylog=tmp_path / "k")] == ["gap"]


@pytest.mark.parametrize("suite", SUITES)
def test_whoever_sends_close_notify_first_has_closed(contexts, tmp_path, suite):
    conversation = tls.Conversation(*contexts(suite))
    conversation.say(conversation.client, lw.Message(1, DELETE))
    conversation.in_turns(conversation.server.unwrap)
    [found] = exchanges_in(conversation.frames + conversation.link.close(), keylog=tmp_path / "k")
    assert found.reason == "the server closed the connection"


def test_an_alert_that_answers_a_health_check_is_no_failure(contexts, tmp_path):
    conversation = tls.Conversation(*contexts(SUITES[1]))
    conversation.frames += conversation.link.fin(CLIENT)
    conversation.pipes[2].write_eof()
    conversation.in_turns(conversation.server.read)
    assert events_in(conversation.frames, keylog=tmp_path / "k") == []
