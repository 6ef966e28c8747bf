"""Input at a limit works in every way, and input past it is refused."""

import copy
import pickle

import pytest

import ldapwire as lw
from ldapwire import DN, Filter, LimitError, Limits, Message
from tests.support.certificates import tlv


def nested_text(operator, depth):
    return f"({operator}" * depth + "(cn=a)" + ")" * depth


def nested_ber(tag, depth, inner=b"\x87\x01a"):
    for _ in range(depth):
        inner = tlv(tag, inner)
    return inner


@pytest.mark.parametrize("operator", "&|!")
@pytest.mark.parametrize("depth", [100, 200])
def test_a_filter_at_the_nesting_limit_works_in_every_way(operator, depth):
    options = {"limits": Limits(nesting=depth)} if depth != 100 else {}
    text = nested_text(operator, depth)
    value, ber = Filter.parse(text, **options), lw.filter_to_ber(text, **options)
    again = Filter.from_ber(ber, **options)
    assert (value, hash(value), str(value)) == (
        again,
        hash(again),
        lw.ber_to_filter(ber, **options),
    )
    assert repr(value).count("(") == len(list(value.walk())) == depth + 1
    assert pickle.loads(pickle.dumps(value)) == copy.deepcopy(value) == value
    assert Filter.from_asn1(value.to_asn1(), **options) == value
    assert value.matches({"cn": "a"}) is True and str(value.simplify()) == "(cn=a)"
    message = Message(1, lw.SearchRequest("", filter=value))
    assert Message.from_asn1(message.to_asn1(), **options) == pickle.loads(pickle.dumps(message))


def test_a_name_at_the_nesting_limit_works_in_every_way():
    dn = DN.parse("CN=#" + nested_ber(0x30, 100, b"").hex())
    assert DN.from_asn1(dn.to_asn1()) == pickle.loads(pickle.dumps(dn)) == DN.parse(str(dn))
    assert dn.rdns[0].avas[0].to_asn1().isValue


def test_the_command_works_at_the_nesting_limit(cli):
    ber = Message(1, lw.SearchRequest("", filter=Filter.parse(nested_text("!", 100)))).to_ber()
    assert nested_text("!", 100) in cli("message", "decode", input=ber).out
    assert cli("filter", "explain", nested_text("&", 100)).out.count(" and\n") == 100
    assert "Limits.nesting" in cli("filter", "explain", input=nested_ber(0xA0, 5000)).err


@pytest.mark.parametrize(
    ("convert", "build", "field"),
    [
        (lw.filter_to_ber, lambda: nested_text("&", 101), "nesting"),
        (lw.filter_to_ber, lambda: "(!" * 10**6, "nesting"),
        (lw.ber_to_filter, lambda: nested_ber(0xA2, 101), "nesting"),
        (lw.ber_to_filter, lambda: nested_ber(0xA1, 5000), "nesting"),
        (lw.dn_to_ber, lambda: "CN=#" + nested_ber(0x30, 101, b"").hex(), "nesting"),
        (lw.ber_to_dn, lambda: b"\x30\x80" * 10**5, "nesting"),
        (lw.dn_to_ber, lambda: "CN=" + "é" * (1 << 19), "dn_bytes"),
        (lw.ber_to_dn, lambda: bytes((1 << 20) + 1), "dn_bytes"),
        (lw.filter_to_ber, lambda: "(a=" + "a" * (16 << 20), "filter_bytes"),
        (lw.ber_to_filter, lambda: bytes((16 << 20) + 1), "filter_bytes"),
        (Message.from_ber, lambda: bytes((64 << 20) + 1), "message_bytes"),
        (lw.dn_to_ber, lambda: "1.2" + ".1" * 1024 + "=a", "oid_bytes"),
        (lw.dn_to_ber, lambda: "1.2." + "9" * 10**5 + "=a", "oid_bytes"),
        (
            lw.ber_to_dn,
            lambda: tlv(0x30, tlv(0x31, tlv(0x30, tlv(6, b"\1" * 1025), b"\5\0"))),
            "oid_bytes",
        ),
    ],
)
def test_input_past_a_default_limit_is_refused(convert, build, field):
    with pytest.raises(LimitError, match=f"Limits.{field}"):
        convert(build())


def test_limits_can_be_changed():
    assert lw.dn_to_ber("CN=a", limits=Limits(dn_bytes=4))
    with pytest.raises(LimitError):
        lw.dn_to_ber("CN=ab", limits=Limits(dn_bytes=4))
    with pytest.raises(LimitError):
        lw.filter_to_ber("(!(a=1))", limits=Limits(nesting=0))
    with pytest.raises(LimitError, match="200 at most"):
        Limits(nesting=201)


def test_a_filter_inside_a_message_is_refused_before_it_is_decoded():
    limits, filter = Limits(filter_bytes=9), Filter.parse("(cn=x)")
    ber = Message(1, lw.SearchRequest("o=long name", filter=filter)).to_ber()
    assert Message.from_ber(ber, limits=limits).op.filter == filter
    with pytest.raises(LimitError, match="filter_bytes"):
        Message.from_ber(ber.replace(b"\4\2cn", b"????"), limits=Limits(filter_bytes=8))


def test_constructors_cannot_nest_without_bound():
    value = lw.Present("a")
    with pytest.raises(LimitError):
        for _ in range(201):
            value = ~value


def test_large_flat_input_round_trips():
    text = "(|" + "".join(f"(a={number})" for number in range(100_000)) + ")"
    assert lw.ber_to_filter(lw.filter_to_ber(text)) == text
    message = Message(1, lw.AddRequest("", [lw.Attribute("a", [b"v"] * 100_000)]))
    assert Message.from_ber(message.to_ber()) == message
