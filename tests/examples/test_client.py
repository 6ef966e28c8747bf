"""The example client, against slapd."""

import socket
import ssl
from concurrent.futures import ThreadPoolExecutor

import pytest

import ldapwire as lw
from tests.support import kerberos, tls
from tests.support.slapd import ADMIN, PASSWORD, SUFFIX, slapd
from tests.support.tools import module

PEOPLE = [(f"cn={n},{SUFFIX}", {"objectClass": ["person"], "sn": ["x"]}) for n in range(250)]
BELOW = lw.SearchRequest(SUFFIX, lw.Scope.SINGLE_LEVEL)


def test_it_starts_tls_binds_and_pages(example, tmp_path, monkeypatch, capsys):
    client, identity = example("client"), tls.identity(tmp_path, "CN=localhost", elliptic=True)
    settings = f"TLSCertificateFile {identity}\nTLSCertificateKeyFile {identity}\nsecurity tls=1"
    with slapd(tmp_path, PEOPLE, settings) as port:
        monkeypatch.setattr("getpass.getpass", lambda: PASSWORD)
        client.main("localhost", port, identity, ADMIN, SUFFIX, "(cn=7)")
        assert capsys.readouterr().out.startswith(f"dn: cn=7,{SUFFIX}\n")
        with client.Client("localhost", port) as connection:
            connection.start_tls(ssl.create_default_context(cafile=identity))
            with pytest.raises(client.Refused, match="INVALID_CREDENTIALS"):
                connection.bind(ADMIN, "wrong")
            begun = connection.responses(BELOW)
            next(begun)
            begun.close()
            found = [str(entry.dn).lower() for entry in connection.search(BELOW, 100)]
    assert sorted(found) == sorted(dn for dn, _ in PEOPLE)


@pytest.mark.parametrize("log", ["", "syncprov-sessionlog 100"])
def test_a_copy_follows_the_directory(example, tmp_path, log):
    client = example("client")
    rounds = [
        [lw.Entry(dn, held).to_add_request() for dn, held in PEOPLE[:5]],
        [],
        [lw.ModifyRequest(PEOPLE[0][0], [lw.Change(2, lw.Attribute("sn", "y"))])],
        [lw.DelRequest(PEOPLE[1][0]), lw.ModifyDNRequest(PEOPLE[2][0], "cn=new", True)],
        [lw.DelRequest(PEOPLE[3][0])],
    ]
    with slapd(tmp_path, [], sync=log) as port, client.Client("127.0.0.1", port) as connection:
        connection.bind(ADMIN, PASSWORD)
        copy = client.Copy(BELOW)
        for changes in rounds:
            for change in changes:
                connection.ask(change)
            copy.refresh(connection)
            assert set(copy.entries.values()) == set(connection.search(BELOW)) and copy.cookie
    assert len(copy.entries) == 3


@pytest.mark.parametrize("count", [0, 3, 1500, 3001])
def test_it_joins_ranges(example, count):
    """The server is a stand-in for Active Directory ([MS-ADTS] 3.1.1.3.1.3.3)."""
    members = [b"cn=%d" % number for number in range(count)]

    def serve():
        session = lw.ServerSession()
        with listener.accept()[0] as connection:
            while (
                type((request := session.receive(connection.recv(9999))[0]).op) is lw.SearchRequest
            ):
                low = int(request.op.attributes[0].partition("=")[2].partition("-")[0] or 0)
                high = low + 1499 if low + 1500 < count else "*"
                name = f"member;range={low}-{high}" if count > 1500 else "member"
                part = [lw.Attribute(name, members[low : low + 1500])] if count else []
                session.send(request, lw.SearchResultEntry("cn=g", part))
                session.respond(request)
                connection.sendall(session.data_to_send())

    with socket.create_server(("127.0.0.1", 0)) as listener, ThreadPoolExecutor() as pool:
        served = pool.submit(serve)
        with example("client").Client(*listener.getsockname()) as client:
            assert client.all_values("cn=g", "member") == members
    served.result()


@pytest.mark.parametrize(
    "kind",
    ["aes256-cts", *(pytest.param(k, marks=pytest.mark.long) for k in ("aes256-sha2", "rc4-hmac"))],
)
def test_kerberos_seals_what_it_exchanges_with_slapd(example, tmp_path, monkeypatch, kind):
    module("gssapi")
    settings = "sasl-host localhost\nsasl-secprops maxbufsize=2048"
    long_search = lw.SearchRequest(SUFFIX, filter=lw.Filter.parse(f"(|(sn=x)(sn={'y' * 9000}))"))
    with (
        kerberos.realm(tmp_path, kind, monkeypatch.setenv),
        slapd(tmp_path, PEOPLE, settings) as port,
        kerberos.relay(port, frames := []) as relay,
        example("client").Client("localhost", relay) as client,
    ):
        for _ in range(2):  # the second bind runs inside the first one's layer
            example("gssapi_bind").bind(client)
            [answer] = client.ask(lw.WhoAmI().to_request())
            assert answer.op.response_value.startswith(b"dn:uid=alice,")
            assert len(list(client.search(long_search))) == len(PEOPLE)
    assert len(frames) > 20 and "objectClass" not in repr(frames)


def test_a_result_before_bad_bytes_is_not_lost(example):
    with socket.create_server(("127.0.0.1", 0)) as listener:
        client = example("client").Client(*listener.getsockname())
        with listener.accept()[0] as server, client:
            responses = lw.SearchResultEntry("o=a"), lw.SearchResultDone()
            server.sendall(b"".join(lw.Message(1, op).to_ber() for op in responses) + b"junk")
            assert len(client.ask(BELOW)) == 2
