"""The example proxy, between OpenLDAP's clients and slapd."""

import socket

import pytest

import ldapwire as lw
from tests.support.client import Client
from tests.support.slapd import SUFFIX, ldap_tool, slapd

ANN = f"cn=a,{SUFFIX}"


@pytest.fixture
def ports(start, tmp_path):
    ann = ANN, {"objectClass": ["person"], "cn": ["a"], "sn": ["One"], "sn;lang-de": ["Eins"]}
    with slapd(tmp_path, [ann]) as behind:
        yield start("proxy.py", "127.0.0.1", behind, "family", "sn"), behind


@pytest.mark.parametrize(
    "filter",
    [
        "(FAMILY=one)",
        "(&(family=*)(!(family=x*)))",
        "(family;lang-de~=Eins)",
        "(family:2.5.13.5:=One)",
    ],
)
def test_a_search_has_the_other_name(ports, filter):
    proxy, _ = ports
    found = ldap_tool("ldapsearch", proxy, "-LLL", "-b", SUFFIX, filter, "family")
    assert found == f"dn: {ANN}\nfamily: One\nfamily;lang-de: Eins\n\n"


def test_so_have_a_change_and_a_comparison(ports):
    proxy, behind = ports
    change = f"dn: {ANN}\nchangetype: modify\nadd: family\nfamily: Two\n"
    ldap_tool("ldapmodify", proxy, input=change.encode())
    assert "sn: Two" in ldap_tool("ldapsearch", behind, "-b", ANN)
    assert ldap_tool("ldapcompare", proxy, ANN, "family:two", check=False).returncode == 6
    assert ldap_tool("ldapwhoami", proxy, "-ZZ", check=False).returncode == 1


def test_requests_sent_at_once_keep_their_ids(ports):
    proxy, _ = ports
    odd = lw.SearchRequest(ANN, filter=lw.UnknownFilter(b"\x87\0") | lw.Present("family"))
    ops = {9: lw.BindRequest(), 5: odd, 6: lw.AbandonRequest(5), 7: odd}
    reader, heard = lw.MessageReader(), []
    with socket.create_connection(("127.0.0.1", proxy), 30) as connection:
        connection.sendall(b"".join(lw.Message(*pair).to_ber() for pair in ops.items()))
        while len(heard) < 3:
            heard += reader.feed(connection.recv(9999) or b"closed")
    assert [message.id for message in heard] == [9, 7, 7]


def test_a_bind_that_it_refuses_ends_the_earlier_one(ports):
    proxy, _ = ports
    with Client(proxy) as client:
        client.bind()
        assert client.result(lw.BindRequest("", lw.SaslCredentials("PLAIN"))).result_code == 7
        assert not client.result(lw.WhoAmI().to_request()).response_value


def test_an_item_that_only_slapd_can_read_is_not_passed_on(ports):
    mistagged = lw.UnknownFilter(b"\xa3\x09\x80\x02sn\x81\x03One")
    for port, count in zip(ports, (0, 1), strict=True):
        with Client(port) as client:
            assert len(client.ask(lw.SearchRequest(ANN, filter=mistagged))[:-1]) == count
