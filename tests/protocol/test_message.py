"""Messages as values."""

import dataclasses
import inspect
import pickle
from copy import copy as shallow_copy
from copy import deepcopy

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
        (lambda: lw.Attribute("cn", [1.5]), TypeError),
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


@pytest.mark.parametrize(
    ("given", "held"),
    [
        (7, (b"7",)),
        ("ab", (b"ab",)),
        (bytearray(b"ab"), (b"ab",)),
        (None, ()),
        (lw.DN.parse("cn=a,o=b"), (b"cn=a,o=b",)),
        ([True, -1, lw.RDN.parse("cn=a")], (b"TRUE", b"-1", b"cn=a")),
    ],
)
def test_an_attribute_takes_the_values_that_an_entry_takes(given, held):
    assert lw.Attribute("a", given).values == lw.Entry("o=a", {"a": given})["a"] == held


def test_asserted_values_take_numbers_and_passwords_do_not():
    assert lw.CompareAssertion("uidNumber", 7).value == lw.VLVByValue(7).value == b"7"
    for build in (lw.SimpleCredentials, lambda value: lw.PasswordModify(new_password=value)):
        with pytest.raises(TypeError):
            build(7)


def test_a_rename_takes_an_rdn():
    assert lw.ModifyDNRequest("cn=a", lw.RDN.parse(r"cn=b\,c"), True).new_rdn == r"cn=b\,c"


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: lw.Attribute(), "missing 1 required"),
        (lambda: lw.Attribute("a", [], b""), "positional arguments but 4"),
        (lambda: lw.Attribute("a", type="b"), "multiple values"),
        (lambda: lw.Attribute("a", vals=[]), "unexpected keyword argument 'vals'"),
    ],
)
def test_a_wrong_call_is_refused_as_python_refuses_it(call, words):
    with pytest.raises(TypeError, match=words):
        call()


def test_a_constructor_keeps_its_signature():
    assert list(inspect.signature(lw.Attribute).parameters) == ["type", "values", "extensions"]


@pytest.mark.parametrize(
    "look",
    [
        *(vars, hash, repr, dataclasses.asdict, dataclasses.replace, shallow_copy, deepcopy),
        lambda op: pickle.loads(pickle.dumps(op)),
        lambda op: b"_unbuilt" in pickle.dumps(op),
        lambda op: op.attributes is op.attributes,
        lambda op: Message(1, op).to_ber(),
        lambda op: (lw.Entry.from_message(op), op.attributes, lw.Entry.from_message(op)),
    ],
)
def test_an_entry_that_was_read_is_like_one_that_was_made(look):
    made = lw.SearchResultEntry("o=a", [lw.Attribute("o", ["a"], extensions=b"\x85\0")])
    made = dataclasses.replace(made, extensions=b"\x86\0")
    assert look(Message.from_ber(Message(1, made).to_ber()).op) == look(made)
