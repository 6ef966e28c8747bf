"""LDAP URLs."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import ldapwire as lw
from ldapwire import (
    DN,
    LDAPURL,
    EqualityMatch,
    Filter,
    ParseError,
    Scope,
    URLExtension,
    escape_dn_value,
)
from tests.support.strategies import texts
from tests.support.tools import program, run

MICHIGAN = "o=University of Michigan,c=US"
MANAGER = "e-bindname", "cn=Manager,dc=example,dc=com"


# RFC 4516 4
@pytest.mark.parametrize(
    ("text", "url"),
    [
        ("ldap:///o=University%20of%20Michigan,c=US", LDAPURL(dn=MICHIGAN)),
        (
            "ldap://ldap1.example.net/o=University%20of%20Michigan,c=US?postalAddress",
            LDAPURL("ldap1.example.net", None, MICHIGAN, ["postalAddress"]),
        ),
        (
            "ldap://ldap1.example.net:6666/o=University%20of%20Michigan,c=US??sub?(cn=Babs%20Jensen)",
            LDAPURL("ldap1.example.net", 6666, MICHIGAN, (), 2, Filter.parse("(cn=Babs Jensen)")),
        ),
        (
            "LDAP://ldap1.example.com/c=GB?objectClass?ONE",
            LDAPURL("ldap1.example.com", None, "c=GB", ["objectClass"], Scope.SINGLE_LEVEL),
        ),
        (
            "ldap://ldap2.example.com/o=Question%3f,c=US?mail",
            LDAPURL("ldap2.example.com", None, "o=Question?,c=US", ["mail"]),
        ),
        (
            "ldap://ldap3.example.com/o=Babsco,c=US???(four-octet=%5c00%5c00%5c00%5c04)",
            LDAPURL(
                "ldap3.example.com",
                dn="o=Babsco,c=US",
                filter=EqualityMatch("four-octet", b"\0\0\0\4"),
            ),
        ),
        (
            "ldap://ldap.example.com/o=An%20Example%5C2C%20Inc.,c=US",
            LDAPURL("ldap.example.com", dn=r"o=An Example\2C Inc.,c=US"),
        ),
        ("ldap://ldap.example.net", LDAPURL("ldap.example.net")),
        ("ldap://ldap.example.net/?", LDAPURL("ldap.example.net", dn="")),
        (
            "ldap:///??sub??!e-bindname=cn=Manager%2cdc=example%2cdc=com",
            LDAPURL(scope=2, extensions=[URLExtension(*MANAGER, True)]),
        ),
        ("ldaps://[2001:db8::7]:636", LDAPURL("2001:db8::7", 636, scheme="ldaps")),
    ],
)
def test_the_rfcs_examples_parse_and_read_back(text, url):
    assert LDAPURL.parse(text) == LDAPURL.parse(str(url)) == url


@given(texts, st.binary(max_size=5), texts)
def test_any_value_round_trips(name, value, extension):
    dn = DN.parse("cn=" + escape_dn_value(name))
    url = LDAPURL("h", 1, dn, ["a"], 1, EqualityMatch("a", value), [URLExtension("x", extension)])
    assert LDAPURL.parse(str(url)) == url
    assert str(url).isascii() and not set(str(url)) & set(' #"<>\\')


def test_openldap_reads_what_we_write():
    url = LDAPURL("h.test", 1, r"cn=é?\,#", ["cn", "sn"], 2, Filter.parse(r"(a=? \28%)"))
    said = run(program("ldapurl", "ldap-utils"), "-H", url).splitlines()
    assert said[1:] == [
        "host: h.test",
        "port: 1",
        r"dn: cn=é?\,#",
        "selector: cn",
        "selector: sn",
        "scope: sub",
        r"filter: (a=? \28%)",
    ]


@pytest.mark.parametrize(
    ("text", "position"),
    [
        ("http://h/", 0),
        ("ldap://h:99999/", 9),
        ("ldap://h/o=100%", 14),
        ("ldap://h/o=%C3%A9,,c=b", 18),
        ("ldap://h/o=a??deep", 14),
        ("ldap://h/???(a=1", 16),
        ("ldap://h/?????", 13),
    ],
)
def test_errors_have_their_place(text, position):
    with pytest.raises(ParseError) as caught:
        LDAPURL.parse(text)
    assert caught.value.position == position


@pytest.mark.parametrize(
    "url",
    ["LDAP://CN=a,DC=b", "ldap://a/o=b ldap://c/o=b", "ldap://a:1,b:2/", "ldap://a,ldaps://b"],
)
def test_what_is_not_one_url_is_refused(url):
    with pytest.raises(lw.ParseError, match=r"ADsPath|list of servers"):
        lw.LDAPURL.parse(url)


@pytest.mark.parametrize(("zone", "host"), [("eth0", "eth0"), ("12", "12"), ("a%2Fb", "a/b")])
def test_an_ipv6_address_may_have_a_zone(zone, host):
    """RFC 6874 2"""
    url = lw.LDAPURL.parse(text := f"ldap://[fe80::1%25{zone}]:389/o=a")
    assert (url.host, url.port, str(url)) == (f"fe80::1%{host}", 389, text)


@pytest.mark.parametrize("zone", ["%eth0", "%12", "%25"])
def test_a_zone_follows_an_escaped_percent_sign(zone):
    with pytest.raises(lw.ParseError, match="%25"):
        lw.LDAPURL.parse(f"ldap://[fe80::1{zone}]/")
