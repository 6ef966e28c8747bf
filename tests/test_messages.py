"""Messages as values, in streams and as JSON."""

import json
import pickle

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import ldapwire as lw
from ldapwire import DecodeError, EncodeError, LimitError, Message, MessageReader
from ldapwire.limits import DEFAULT_LIMITS
from ldapwire.protocol.json_writer import JsonWriter
from ldapwire.protocol.wire import read_message
from tests.support import vectors
from tests.support.strategies import encodings

UNBIND = bytes.fromhex("30050201014200")
STREAM = [bytes.fromhex(digits) for digits in vectors.valid("message", "ber")]


def with_long_lengths(ber):
    """As Active Directory writes it: four octets for the length of each constructed element."""
    out = b""
    while ber:
        start = 2 + (ber[1] - 0x80 if ber[1] > 0x7F else 0)
        stop = start + (int.from_bytes(ber[2:start]) if start > 2 else ber[1])
        if ber[0] & 0x20:
            contents = with_long_lengths(ber[start:stop])
            out += bytes([ber[0], 0x84]) + len(contents).to_bytes(4) + contents
        else:
            out += ber[:stop]
        ber = ber[stop:]
    return out


@settings(max_examples=400)
@given(encodings("LDAPMessage"))
def test_json_pickles_and_long_lengths_keep_the_value(ber):
    message = Message.from_ber(ber)
    assert Message.from_dict(message.to_dict(show_secrets=True)) == message
    assert pickle.loads(pickle.dumps(message)) == message
    again = Message.from_ber(with_long_lengths(ber))
    assert (again, hash(again)) == (message, hash(message))


@given(encodings("LDAPMessage"), st.booleans())
def test_the_json_text_is_what_the_standard_library_writes(ber, show_secrets):
    text = JsonWriter(show_secrets).message(read_message(ber, DEFAULT_LIMITS)).decode()
    assert json.dumps(json.loads(text)) == text


@given(st.lists(st.integers(1, 200), min_size=1))
def test_any_chunking_gives_the_same_messages(sizes):
    reader, data, found = MessageReader(), b"".join(STREAM), []
    while data:
        found += reader.feed(data[: sizes[0]])
        data, sizes = data[sizes[0] :], sizes[1:] + sizes[:1]
    reader.close()
    assert found == list(map(Message.from_ber, STREAM))


def test_too_few_bytes_are_no_error_until_the_end():
    reader = MessageReader()
    assert (reader.feed(UNBIND[:-1]), reader.unread, reader.error) == ([], 6, None)
    with pytest.raises(DecodeError, match="truncated"):
        reader.close()


def test_good_messages_before_a_bad_one_are_not_lost():
    reader = MessageReader()
    assert (
        reader.feed(UNBIND * 2 + bytes.fromhex("3003020101"))
        == [Message(1, lw.UnbindRequest())] * 2
    )
    assert reader.error.offset == 19
    with pytest.raises(DecodeError, match=r"offset 19 in LDAPMessage.protocolOp"):
        reader.feed(b"")


def test_invalid_and_oversized_input_is_refused_from_its_header():
    with pytest.raises(DecodeError, match="looks like TLS"):
        MessageReader().feed(b"\x16\x03")
    with pytest.raises(LimitError, match="message_bytes"):
        MessageReader().feed(bytes.fromhex("308404000000"))


def test_unread_bytes_can_be_taken_back():
    reader = MessageReader()
    assert len(reader.feed(UNBIND * 2 + b"\x16\x03\x01", max_messages=1)) == 1
    assert reader.take_unread() == UNBIND + b"\x16\x03\x01"
    assert len(reader.feed(UNBIND + b"\0\0\0\x20")) == 1
    assert (reader.take_unread(), reader.error) == (b"\0\0\0\x20", None)


def test_an_unknown_enum_value_is_kept():
    code = lw.SearchResultDone(9999).result_code
    assert (type(code), code, pickle.loads(pickle.dumps(code))) == (lw.ResultCode, 9999, 9999)


@pytest.mark.parametrize(
    ("build", "error"),
    [
        (lambda: Message(-1, lw.UnbindRequest()), EncodeError),
        (lambda: Message(2**31, lw.UnbindRequest()), EncodeError),
        (lambda: Message(1, lw.LDAPResult()), TypeError),
        (lambda: Message(1, lw.UnbindRequest(), [lw.ManageDsaIT()]), TypeError),
        (lambda: lw.SearchRequest("o=a", filter="(a=1)"), TypeError),
        (lambda: lw.Attribute("cn", "not a list"), TypeError),
        (lambda: lw.SearchResultReference([]), EncodeError),
        (lambda: lw.DelRequest("\ud800"), EncodeError),
        (lambda: lw.UnknownOperation(b"\x42\x00"), EncodeError),
        (lambda: lw.SearchResultDone(extensions=b"\x04"), EncodeError),
    ],
)
def test_constructors_validate(build, error):
    with pytest.raises(error):
        build()


def test_constructors_take_lists_text_and_names():
    made = lw.AddRequest(lw.DN.parse("cn=é"), [lw.Attribute("cn", ["é"])])
    assert made == lw.AddRequest("cn=é", (lw.Attribute("cn", (b"\xc3\xa9",)),))


SECRET = b"hunter2"
_password = lw.Attribute("userPassword;binary", [SECRET])
_guess = lw.EqualityMatch("USERPASSWORD", SECRET)


@pytest.mark.parametrize(
    "message",
    [
        Message(1, op)
        for op in (
            lw.BindRequest("cn=a", lw.SimpleCredentials(SECRET)),
            lw.BindRequest("", lw.SaslCredentials("PLAIN", b"\0a\0" + SECRET)),
            lw.BindRequest("", lw.SicilyResponse(SECRET)),
            lw.BindResponse(server_sasl_creds=SECRET),
            lw.AddRequest("cn=a", [_password]),
            lw.SearchResultEntry("cn=a", [_password]),
            lw.ModifyRequest("cn=a", [lw.Change(2, lw.Attribute("unicodePwd", [SECRET]))]),
            lw.CompareRequest("cn=a", lw.CompareAssertion("2.5.4.35", SECRET)),
            lw.SearchRequest("", filter=~_guess),
            lw.PasswordModify("cn=a", SECRET, SECRET).to_request(),
            lw.PasswordModifyResponse(SECRET).to_response(),
        )
    ]
    + [
        Message(1, lw.DelRequest("cn=a"), [control.to_control()])
        for control in (lw.Assertion(_guess), lw.PreReadResponse("cn=a", [_password]))
    ],
)
def test_secrets_are_hidden_and_hidden_json_is_refused(message):
    hidden = message.to_dict()
    for text in (repr(message), json.dumps(hidden)):
        assert SECRET.decode() not in text and SECRET.hex() not in text
    with pytest.raises(EncodeError, match="--show-secrets"):
        Message.from_dict(hidden)
    assert Message.from_dict(message.to_dict(show_secrets=True)) == message


@pytest.mark.parametrize(
    ("document", "words"),
    [
        ({"op": "unbindRequest"}, "id: found nothing"),
        ({"id": 1, "op": "unbind"}, "expected one of"),
        ({"id": 1, "op": "delRequest"}, "'entry' is missing"),
        ({"id": 1, "op": "delRequest", "entry": "", "entyr": ""}, "'entyr'"),
        (
            {"id": 1, "op": "searchRequest", "baseObject": "", "filter": "("},
            "filter: at position 1",
        ),
        ({"id": True, "op": "unbindRequest"}, "expected an integer"),
    ],
)
def test_bad_json_names_its_place(document, words):
    with pytest.raises(EncodeError, match=words):
        Message.from_dict(document)
