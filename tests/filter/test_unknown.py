"""Items that are whole BER but no valid filter, in a message (RFC 4511 4.5.1.7)."""

import pickle

import pytest

import ldapwire as lw
from ldapwire import Filter, Message, UnknownFilter
from tests.support.certificates import tlv
from tests.support.client import Client
from tests.support.slapd import SUFFIX, slapd

# What ldap3 or JNDI sends for `(=x)`, `(=*)`, `(>=x)`, `(=x*)` and `(:dn:=x)`, and new choices.
ANSWERED = "a3050400040178 8700 a5050400040178 a40704003003800178 aa03040178 8b0178".split()
ANSWERED += ["a9068301788401ff"]
OTHERS = "a300 a381050400040178 a309040161040178040179 a40b0401613006820178800179 bf1f00 8000"
ODD = [bytes.fromhex(item) for item in ANSWERED + OTHERS.split()]


def search(filter):
    fields = bytes.fromhex("04000a01000a0100020100020100010100") + filter + b"\x30\x00"
    return tlv(0x30, b"\x02\x01\x01" + tlv(0x63, fields))


@pytest.mark.parametrize("item", ODD, ids=bytes.hex)
def test_it_is_kept_wherever_it_stands(item):
    odd, known = UnknownFilter(item), lw.Present("o")
    for ber, filter, result in (
        (item, odd, None),
        (tlv(0xA2, item), ~odd, None),
        (tlv(0xA1, item + known.to_ber()), odd | known, True),
        (tlv(0xA0, known.to_ber() + tlv(0xA2, item)), known & ~odd, None),
    ):
        message = Message.from_ber(search(ber))
        assert message.op.filter == filter and message.to_ber() == search(ber)
        assert filter.matches({"o": "a"}) is filter.simplify().matches({"o": "a"}) is result
        assert (
            Message.from_dict(message.to_dict()) == message == pickle.loads(pickle.dumps(message))
        )
        assert filter.rewrite(lambda part: part) == filter
        assert lw.Assertion(filter).to_control().decode().filter == filter
        with pytest.raises(lw.DecodeError):
            Filter.from_ber(ber)
        for dialect in ("lenient", "rfc4515"):
            with pytest.raises(lw.ParseError):
                Filter.parse(str(filter), dialect=dialect)
    assert (str(odd), odd.ber) == (f"(?#{item.hex()})", item)


@pytest.mark.parametrize("item", ["a303040961", "aa0104", "aa0430800000", "a200", "a2048700 8700"])
def test_broken_ber_and_a_broken_operator_are_still_refused(item):
    with pytest.raises(lw.DecodeError):
        Message.from_ber(search(bytes.fromhex(item)))
    with pytest.raises(lw.EncodeError):
        UnknownFilter(bytes.fromhex(item))


def test_a_valid_filter_is_no_unknown_one():
    with pytest.raises(lw.EncodeError, match="Present"):
        UnknownFilter(b"\x87\x01a")


def test_one_that_names_a_password_is_hidden():
    item = tlv(0xA9, b"\x81\x00\x82\x0cuserPassword\x83\x07hunter2")
    message = Message.from_ber(search(tlv(0xA2, item)))
    shown = repr(message) + str(message.to_dict())
    assert "hidden" in shown and "hunter2" not in shown and b"hunter2".hex() not in shown


def test_slapd_takes_them_for_undefined_too(tmp_path):
    with slapd(tmp_path, []) as port, Client(port) as client:
        for item in ANSWERED:
            odd = UnknownFilter(bytes.fromhex(item))
            for filter, count in (odd, 0), (~odd, 0), (odd | lw.Present("o"), 1):
                *found, done = client.ask(lw.SearchRequest(SUFFIX, filter=filter))
                assert (len(found), done.op.result_code) == (count, 0), filter


def test_its_depth_is_limited_and_no_url_holds_one():
    deep = tlv(0xAA, tlv(0x30, tlv(0x30, b"")))
    with pytest.raises(lw.LimitError, match="nesting"):
        Message.from_ber(search(deep), limits=lw.Limits(nesting=0))
    with pytest.raises(lw.EncodeError, match="UnknownFilter"):
        lw.LDAPURL("a.test", filter=~UnknownFilter(deep))
