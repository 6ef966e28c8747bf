"""Filters as values, and between text and BER."""

import pickle

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import ldapwire as lw
from ldapwire import (
    And,
    DecodeError,
    EncodeError,
    EqualityMatch,
    ExtensibleMatch,
    Filter,
    Not,
    Or,
    ParseError,
    Present,
    Substrings,
    ber_to_filter,
    escape_filter_value,
    filter_to_ber,
)
from ldapwire.schema.secrets import _SECRET_SET
from tests.support.certificates import tlv
from tests.support.libldap import filter_encoder
from tests.support.strategies import encodings, filter_texts
from tests.support.tools import missing


@pytest.fixture(scope="module")
def libldap():
    return filter_encoder() or missing("needs libldap (Debian package ldap-utils)")


@settings(max_examples=600)
@given(text=filter_texts)
def test_the_bytes_are_those_of_libldap(libldap, text):
    assert filter_to_ber(text, dialect="rfc4515") == Filter.parse(text).to_ber() == libldap(text)


@given(filter_texts, st.none() | st.integers(0, 3), st.booleans())
def test_text_round_trips(text, indent, ascii):
    ber = filter_to_ber(text)
    written = ber_to_filter(ber, indent=indent, ascii=ascii)
    assert written == Filter.from_ber(ber).format(indent=indent, ascii=ascii)
    assert filter_to_ber(written) == ber
    assert written.isascii() or not ascii


@given(encodings("Filter"))
def test_any_filter_from_the_wire_parses_back(ber):
    value = Filter.from_ber(ber)
    again = Filter.parse(ber_to_filter(ber))
    has_empty_end = any(b"" in (n.initial, n.final) for n in value.walk() if type(n) is Substrings)
    assert again == value or has_empty_end
    assert list(map(type, again.walk())) == list(map(type, value.walk()))
    assert pickle.loads(pickle.dumps(value)) == value


@given(st.binary(max_size=12) | st.text(max_size=8).map(str.encode))
def test_a_value_is_never_syntax(value):
    expected = tlv(0xA3, tlv(4, b"cn"), tlv(4, value))
    assert EqualityMatch("cn", value).to_ber() == expected
    assert filter_to_ber(f"(cn={escape_filter_value(value)})", dialect="rfc4515") == expected


def test_raw_bytes_need_not_be_utf8():
    assert filter_to_ber(b"(a=\xff)", dialect="rfc4515").hex() == "a3060401610401ff"


def test_operators_combine():
    a, b, c = (Present(name) for name in "abc")
    assert str(a & b & ~(a | c)) == "(&(a=*)(b=*)(!(|(a=*)(c=*))))"
    assert a & b == And([a, b]) != And([b, a])
    assert len({a | b, Or((a, b)), a & b}) == 2


def test_indent_puts_each_item_on_its_own_line():
    expected = "(&\n  (a=1)\n  (!\n    (b=2)\n  )\n  (|)\n)"
    assert Filter.parse("(&(a=1)(!(b=2))(|))").format(indent=2) == expected


def test_values_work_in_match_and_are_immutable():
    match value := Filter.parse("(&(!(a=b*c*d)))"):
        case And([Not(Substrings(attribute, initial, middle, final))]):
            assert (attribute, initial, middle, final) == ("a", b"b", (b"c",), b"d")
        case _:
            pytest.fail("no match")
    with pytest.raises(AttributeError):
        value.filters = ()


@pytest.mark.parametrize(
    "build",
    [
        lambda: Present("a)(b"),
        lambda: EqualityMatch("", "x"),
        lambda: Substrings("a"),
        lambda: ExtensibleMatch(None, "x"),
        lambda: ExtensibleMatch("a", "x", "r:=y"),
    ],
)
def test_constructors_validate(build):
    with pytest.raises(EncodeError):
        build()


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("(&amp;(a=1))", "XML"),
        ("\u201c(a=1)\u201d", "typographic"),
        ("(a!=1)", r"\(!\(a=b\)\)"),
        ("(a=1)(b=2)", "join filters"),
        ("(cn=lab (old))", r"write \\28"),
    ],
)
def test_errors_name_the_fix(text, words):
    with pytest.raises(ParseError, match=words):
        filter_to_ber(text)


def test_decode_errors_name_the_field_and_a_mix_up():
    with pytest.raises(
        DecodeError, match=r"offset 7 in Filter.or\[0\].equalityMatch.assertionValue"
    ):
        ber_to_filter(bytes.fromhex("a108a306040161050131"))
    with pytest.raises(DecodeError, match="looks like an LDAP message"):
        ber_to_filter(bytes.fromhex("30050201014200"))


@pytest.mark.parametrize("name", sorted(_SECRET_SET))
def test_a_password_stays_out_of_repr(name):
    assert "hunter2" not in repr(~EqualityMatch(name.upper() + ";x", "hunter2"))


@pytest.mark.parametrize(
    ("text", "simple"),
    [
        ("(&(a=1))", "(a=1)"),
        ("(!(!(a=1)))", "(a=1)"),
        ("(&(a=1)(&(b=2)(a=1)))", "(&(a=1)(b=2))"),
        ("(&(a=1)(|))", "(|)"),
        ("(|(a=1)(!(&)))", "(a=1)"),
        ("(|(a=1)(!(a=1)))", "(|(a=1)(!(a=1)))"),  # Undefined when `a` is unknown
    ],
)
def test_simplify_drops_only_what_changes_no_result(text, simple):
    assert str(Filter.parse(text).simplify()) == simple


def test_a_long_chain_stays_flat_and_its_parts_unchanged():
    items = [EqualityMatch("a", number) for number in range(50_000)]
    chain = start = items[0] | items[1]
    for item in items[2:]:
        chain |= item
    assert (chain, start) == (lw.Or(items), lw.Or(items[:2]))
    assert (start | start).filters == (*items[:2], *items[:2])


def test_rewrite_goes_from_the_bottom_up():
    seen = []

    def drop_b(part):
        seen.append(str(part))
        return Filter.parse("(&)") if part == Filter.parse("b=2") else part

    assert str(Filter.parse("(|(!(b=2))(a=1)(|))").rewrite(drop_b)) == "(|(!(&))(a=1)(|))"
    assert seen == ["(b=2)", "(!(&))", "(a=1)", "(|)", "(|(!(&))(a=1)(|))"]
    with pytest.raises(TypeError, match="must give a Filter"):
        Filter.parse("a=1").rewrite(lambda part: None)
