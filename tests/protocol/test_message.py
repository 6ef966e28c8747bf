"""Messages as values."""

import pickle

import pytest
from hypothesis import given, settings

import ldapwire as lw
from ldapwire import EncodeError, Message
from tests.support.strategies import encodings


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


def test_substrings_without_parts_pass_through():
    ber = bytes.fromhex(
        "3024020102631f04036f3d610a01020a0103020100020100010100a407040375696430003000"
    )
    message = lw.Message.from_ber(ber)
    for copy in (pickle.loads(pickle.dumps(message)), lw.Message.from_dict(message.to_dict())):
        assert copy.to_ber() == ber
    assert message.op.filter.matches({"uid": "a"}) is None
