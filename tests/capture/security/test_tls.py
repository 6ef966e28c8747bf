"""TLS conversations that OpenSSL makes anew on each run."""

import io
import ssl

import pytest

import ldapwire as lw
from ldapwire import Message
from tests.capture.traffic import PHOTO
from tests.support import tls
from tests.support.packets import CLIENT, SERVER, Connection, messages, outline, pcap, records

NO_ENCRYPT_THEN_MAC = 1 << 19
BIND = Message(1, lw.BindRequest("cn=me", lw.SimpleCredentials("pw")))
TALK = [
    *(BIND, Message(1, lw.BindResponse()), Message(2, lw.SearchRequest("o=a"))),
    Message(2, lw.SearchResultEntry("o=a", [lw.Attribute("jpegPhoto", [PHOTO])])),
    *(Message(2, lw.SearchResultDone()), Message(3, lw.UnbindRequest())),
]


def tls12_suites():
    """All with AES or ChaCha20 that need no more than a certificate."""
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.set_ciphers("AES:CHACHA20:!PSK:!SRP:!DH:!aNULL:@SECLEVEL=0")
    return [suite["name"] for suite in context.get_ciphers() if suite["protocol"] != "TLSv1.3"]


@pytest.fixture(scope="module")
def identities(tmp_path_factory):
    folder = tmp_path_factory.mktemp("tls")
    return [tls.identity(folder), tls.identity(folder, elliptic=True)]


def talk(conversation, script=TALK):
    for message in script:
        is_request = type(message.op).__name__.endswith("Request")
        conversation.say(conversation.client if is_request else conversation.server, message)
    return conversation.frames


@pytest.mark.parametrize("options", [0, NO_ENCRYPT_THEN_MAC])
@pytest.mark.parametrize("suite", [None, *tls12_suites()])
def test_each_suite_is_opened(identities, tmp_path, suite, options):
    frames = talk(tls.Conversation(*tls.contexts(identities, tmp_path / "k", suite, options)))
    found = records(frames, keylog=tmp_path / "k")
    assert [record.message for record in found] == TALK
    assert {record.protection for record in found} == {"TLS 1.2" if suite else "TLS 1.3"}


@pytest.mark.parametrize("suite", [None, "AES128-SHA", "ECDHE-RSA-CHACHA20-POLY1305"])
def test_any_one_lost_packet_costs_only_its_messages(identities, tmp_path, suite):
    conversation = tls.Conversation(*tls.contexts(identities, tmp_path / "k", suite))
    start, frames = len(conversation.frames), talk(conversation)
    for number in range(start, len(frames) - 2):
        found = records(frames[:number] + frames[number + 1 :], keylog=tmp_path / "k")
        opened = [r.message for r in found if isinstance(r, lw.MessageRecord)]
        assert len(opened) == len(TALK) - 1 and all(message in TALK for message in opened)
        assert {r.event for r in found if isinstance(r, lw.EventRecord)} == {"gap"}


def test_messages_inside_a_value_stay_a_value_after_a_lost_record(identities, tmp_path):
    forged = Message(2, lw.SearchResultEntry("cn=forged")).to_ber() * 4000
    entry = Message(2, lw.SearchResultEntry("o=a", [lw.Attribute("jpegPhoto", [forged])]))
    conversation = tls.Conversation(*tls.contexts(identities, tmp_path / "k"))
    frames = talk(conversation, [TALK[2], entry, TALK[4]])
    del frames[-25]
    assert messages(frames, keylog=tmp_path / "k") == [TALK[2], TALK[4]]


@pytest.mark.parametrize("suite", [None, "AES128-GCM-SHA256"])
def test_start_tls_and_its_closure_are_followed_in_tiny_segments(identities, tmp_path, suite):
    link = Connection(CLIENT, (SERVER[0], 10389))
    asked = [Message(9, lw.StartTLS().to_request()), Message(9, lw.ExtendedResponse())]
    frames = link.open() + link.send(asked[0].to_ber()) + link.reply(asked[1].to_ber())
    conversation = tls.Conversation(*tls.contexts(identities, tmp_path / "k", suite), link, 3)
    talk(conversation, TALK[:2])
    conversation.in_turns(conversation.client.unwrap, conversation.server.unwrap)
    frames += conversation.frames + link.send(TALK[-1].to_ber())
    found = records(frames, keylog=tmp_path / "k")
    assert [record.message for record in found] == [*asked, *TALK[:2], TALK[-1]]
    assert [bool(record.protection) for record in found] == [False, False, True, True, False]


@pytest.mark.parametrize("suite", [None, "AES128-GCM-SHA256"])
def test_external_binds_as_the_certificate_s_subject(identities, tmp_path, suite):
    client, server = tls.contexts(identities, tmp_path / "k", suite)
    client.load_cert_chain(own := tls.identity(tmp_path, "CN=Zoë,O=Acme", elliptic=True))
    server.load_verify_locations(own)
    server.verify_mode = ssl.CERT_REQUIRED
    script = [TALK[2], TALK[4], Message(1, lw.BindRequest("", lw.SaslCredentials("EXTERNAL")))]
    data = pcap(talk(tls.Conversation(client, server), [*script, TALK[1], TALK[-1]]))
    users = [e.user for e in lw.read_exchanges(io.BytesIO(data), keylog=tmp_path / "k")]
    assert users == ["", "CN=Zoë,O=Acme", "CN=Zoë,O=Acme"]


@pytest.mark.parametrize("suite", [None, "AES128-GCM-SHA256"])
def test_a_failed_handshake_gives_its_alert(cli, identities, tmp_path, suite):
    client, server = tls.contexts(identities, tmp_path / "k", suite)
    client.verify_mode = ssl.CERT_REQUIRED
    data = pcap(tls.Conversation(client, server).frames)
    out = cli("capture", "--failed", "--keylog", tmp_path / "k", "-", input=data).out
    assert out.count("\n") == 1 and "handshake failed: the client sent the alert unknown_ca" in out


def test_another_protocol_in_tls_gives_nothing(identities, tmp_path):
    link = Connection(CLIENT, (SERVER[0], 443))
    frames = link.open()
    conversation = tls.Conversation(*tls.contexts(identities, tmp_path / "k"), link)
    conversation.client.write(b"POST / HTTP/1.1\r\nHost: example.test\r\n\r\n" + BIND.to_ber())
    conversation.carry()
    frames += conversation.frames
    assert outline(frames, keylog=tmp_path / "k") == outline(frames) == []
    assert outline(frames, keylog=io.BytesIO()) == ["tls"]
