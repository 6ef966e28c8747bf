"""The strict dialect accepts what the RFC's ABNF does, and the lenient one reads logs too."""

import pytest
from hypothesis import given, settings

import ldapwire as lw
from ldapwire import Filter, ParseError, filter_to_ber
from tests.support.grammars import near, recognizer, we_accept
from tests.support.strategies import filter_texts

# With RFC 4526's empty lists.
RFC4515 = r"""
start = "(" ( "&" *start / "|" *start / "!" start / simple / substring / extensible ) ")"
simple = attr ( "=" / "~=" / ">=" / "<=" ) value
substring = attr "=" value "*" *( value "*" ) value
extensible = ( attr [ ":dn" ] [ ":" oid ] / [ ":dn" ] ":" oid ) ":=" value
attr = oid *( ";" 1*keychar )
value = *( %x01-27 / %x2B-5B / %x5D-7F / UTFMB / "\" hexpair )
"""


in_rfc4515 = recognizer(RFC4515)


@settings(max_examples=600)
@given(near(filter_texts.filter(lambda text: len(text) < 60), ["", *"()&|!*:;=\\.0_ \0", ":DN"]))
def test_rfc4515_follows_its_abnf_and_lenient_reads_the_same(text):
    assert we_accept(Filter, text, "rfc4515") == in_rfc4515(text)
    if in_rfc4515(text):
        ber = Filter.parse(text, dialect="rfc4515").to_ber()
        assert ber == Filter.parse(text).to_ber() == filter_to_ber(text, dialect="rfc4515")


@pytest.mark.parametrize(
    ("logged", "meant"),
    [
        (
            "( | (a|12) ( b & -2 ) )",
            "(|(a:1.2.840.113556.1.4.804:=12)(b:1.2.840.113556.1.4.803:=-2))",
        ),
        ("(&(?=true)(!(?=false))(?a>=1))", "(&(&)(!(|))(a>=1))"),
        ("(((&((a=1)))))", "(&(a=1))"),
    ],
)
def test_only_the_lenient_dialect_reads_a_logged_filter(logged, meant):
    assert Filter.parse(logged) == Filter.parse(meant, dialect="rfc4515")
    with pytest.raises(ParseError):
        Filter.parse(logged, dialect="rfc4515")


@pytest.mark.parametrize("text", ["(?=undefined)", "((a=1)(b=2))", "(a&b)", "(" * 5000])
def test_what_a_log_does_not_keep_is_refused(text):
    with pytest.raises(lw.LDAPWireError):
        Filter.parse(text)
