"""The example proxy, between OpenLDAP's clients and slapd."""

import socket

import pytest

import ldapwire as lw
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
