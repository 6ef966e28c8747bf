"""A client made of ldapwire and a socket, against real OpenLDAP."""

import socket
import threading
import time

import pytest

import ldapwire as lw
from ldapwire import Attribute, ResultCode, SearchRequest
from tests.support.client import Client
from tests.support.slapd import ADMIN, SUFFIX, ldap_tool, slapd

NAMES = ["d", "b", "e", "a", "c"]
PEOPLE = [(f"cn={n},{SUFFIX}", {"objectClass": ["person"], "cn": [n], "sn": [n]}) for n in NAMES]
ELSEWHERE = (
    f"ou=far,{SUFFIX}",
    {
        "objectClass": ["referral", "extensibleObject"],
        "ou": ["far"],
        "ref": ["ldap://far.test/ou=far"],
    },
)
EVERYONE = SearchRequest(SUFFIX, filter=lw.Filter.parse("(objectClass=person)"), attributes=["cn"])
BY_NAME = lw.SortRequest([lw.SortKey("cn", "caseIgnoreOrderingMatch")])


@pytest.fixture
def port(tmp_path):
    with slapd(tmp_path, [*PEOPLE, ELSEWHERE]) as port:
        yield port


@pytest.fixture
def client(port):
    with Client(port) as client:
        client.bind()
        yield client


def names(replies):
    entries = [m.op for m in replies if isinstance(m.op, lw.SearchResultEntry)]
    return [entry.attributes[0].values[0].decode() for entry in entries]


def test_slapd_takes_every_update(client):
    dn, renamed = f"cn=Zoë,{SUFFIX}", f"cn=z,cn=a,{SUFFIX}"
    attributes = [Attribute("objectClass", ["person"]), Attribute("sn", ["x"])]
    assert client.result(lw.AddRequest(dn, attributes)) == lw.AddResponse()
    change = lw.Change(lw.ModifyOperation.REPLACE, Attribute("sn", ["y"]))
    reads = lw.PreReadRequest(["sn"]), lw.PostReadRequest(["sn"])
    [reply] = client.ask(lw.ModifyRequest(dn, [change]), *reads)
    assert reply.op == lw.ModifyResponse()
    assert reply.control(lw.PreReadResponse).attributes == (Attribute("sn", ["x"]),)
    assert reply.control(lw.PostReadResponse) == lw.PostReadResponse(dn, [Attribute("sn", ["y"])])
    compared = client.result(lw.CompareRequest(dn, lw.CompareAssertion("sn", "Y")))
    assert compared == lw.CompareResponse(ResultCode.COMPARE_TRUE)
    assert (
        client.result(lw.ModifyDNRequest(dn, "cn=z", True, f"cn=a,{SUFFIX}"))
        == lw.ModifyDNResponse()
    )
    refused = client.result(lw.DelRequest(renamed), lw.Assertion(lw.EqualityMatch("sn", "x")))
    assert refused.result_code == ResultCode.ASSERTION_FAILED
    assert client.result(lw.DelRequest(renamed)) == lw.DelResponse()
    assert client.result(lw.DelRequest(dn)) == lw.DelResponse(ResultCode.NO_SUCH_OBJECT, SUFFIX)
    client.send(lw.UnbindRequest())
    assert client.receive() is None


def test_sorted_results_come_in_pages(client):
    pages, cookie, retries = [], b"", 100
    while cookie or not pages:
        replies = client.ask(EVERYONE, lw.ManageDsaIT(), BY_NAME, lw.PagedResults(2, cookie))
        # slapd frees its sort a moment after it has sent a page.
        if replies[-1].op.result_code == ResultCode.BUSY and (retries := retries - 1):
            time.sleep(0.05)
            continue
        assert replies[-1].control(lw.SortResponse) == lw.SortResponse()
        pages.append(names(replies))
        cookie = replies[-1].control(lw.PagedResults).cookie
    assert pages == [["a", "b"], ["c", "d"], ["e"]]


@pytest.mark.parametrize("target", [lw.VLVByOffset(3), lw.VLVByValue("c")])
def test_a_virtual_list_view_gives_its_window(client, target):
    replies = client.ask(EVERYONE, lw.ManageDsaIT(), BY_NAME, lw.VLVRequest(1, 1, target))
    view = replies[-1].control(lw.VLVResponse)
    assert (names(replies), view.target_position, view.content_count) == (["b", "c", "d"], 3, 5)


def test_references_and_referrals_give_their_urls(client):
    [reference] = [m.op for m in client.ask(EVERYONE) if isinstance(m.op, lw.SearchResultReference)]
    assert lw.LDAPURL.parse(reference.uris[0]) == lw.LDAPURL("far.test", dn="ou=far", scope=2)
    result = client.result(lw.DelRequest(f"cn=x,{ELSEWHERE[0]}"))
    assert (result.result_code, result.referral) == (10, ("ldap://far.test/cn=x,ou=far",))


def test_slapd_answers_extended_operations(client):
    user, who_am_i = PEOPLE[0][0], lw.WhoAmI().to_request()
    assert client.result(who_am_i).response_value == f"dn:{ADMIN}".encode()
    proxied = client.result(who_am_i, lw.ProxiedAuthorization(f"dn:{user}"))
    assert proxied.response_value == f"dn:{user}".encode()
    response = client.result(lw.PasswordModify(user).to_request())
    password = lw.PasswordModifyResponse.from_response(response).generated_password
    [reply] = client.ask(
        lw.BindRequest(user, lw.SimpleCredentials(password)), lw.PasswordPolicyRequest()
    )
    assert (reply.op, reply.control(lw.PasswordPolicyResponse)) == (
        lw.BindResponse(),
        lw.PasswordPolicyResponse(),
    )
    assert client.result(lw.StartTLS().to_request()).result_code == ResultCode.PROTOCOL_ERROR
    sasl = lw.BindRequest("", lw.SaslCredentials("NO-SUCH"))
    assert client.result(sasl).result_code == ResultCode.AUTH_METHOD_NOT_SUPPORTED


def test_content_sync_can_be_cancelled_and_abandoned(client):
    def start():
        search, states = client.send(EVERYONE, lw.SyncRequest(lw.SyncMode.REFRESH_AND_PERSIST)), []
        while not isinstance((reply := client.receive()).op, lw.IntermediateResponse):
            states.append(reply.control(lw.SyncState))
        assert reply.op.decode().refresh_done
        assert [state.state for state in states if state][:5] == [lw.SyncEntryState.ADD] * 5
        return search

    client.result(lw.DelRequest(ELSEWHERE[0]), lw.ManageDsaIT())
    search = start()
    cancel = client.send(lw.Cancel(search).to_request())
    results = {m.id: m.op.result_code for m in (client.receive(), client.receive())}
    assert results == {search: ResultCode.CANCELED, cancel: ResultCode.SUCCESS}
    client.send(lw.AbandonRequest(start()))
    done = client.ask(EVERYONE, lw.SyncRequest(lw.SyncMode.REFRESH_ONLY))[-1]
    assert done.control(lw.SyncDone).cookie.startswith(b"rid=")


def relay(source, destination, recorded):
    while chunk := source.recv(65536):
        recorded += chunk
        destination.sendall(chunk)


def test_traffic_of_ldap_utils_returns_byte_for_byte(port):
    changes = f"dn: cn=a,{SUFFIX}\nchangetype: modify\nadd: description\ndescription: é\n\n"
    changes += f"dn: cn=b,{SUFFIX}\nchangetype: modrdn\nnewrdn: cn=x\ndeleteoldrdn: 1\n\n"
    changes += f"dn: cn=y,{SUFFIX}\nchangetype: add\nobjectClass: person\nsn: y\n\n"
    changes += f"dn: cn=y,{SUFFIX}\nchangetype: delete\n"
    commands = [
        ("ldapsearch", "-b", SUFFIX, "-E", "pr=2/noprompt", "(|(!(cn:dn:=a))(sn=*a*b))", "*", "+"),
        ("ldapsearch", "-b", "cn=Subschema", "-s", "base", "+"),
        ("ldapmodify", "-e", "postread=cn", "-e", "assert=(objectClass=*)"),
        ("ldapcompare", f"cn=a,{SUFFIX}", "sn:a"),
        ("ldappasswd", f"cn=a,{SUFFIX}"),
    ]
    streams = bytearray(), bytearray()

    def proxy(listener):
        with listener.accept()[0] as near, socket.create_connection(("127.0.0.1", port)) as far:
            replies = threading.Thread(target=relay, args=(far, near, streams[1]))
            replies.start()
            relay(near, far, streams[0])
            replies.join()

    for name, *arguments in commands:
        with socket.create_server(("127.0.0.1", 0)) as listener:
            thread = threading.Thread(target=proxy, args=(listener,), daemon=True)
            thread.start()
            ldap_tool(
                name, listener.getsockname()[1], *arguments, check=False, input=changes.encode()
            )
            thread.join(30)
    kinds = set()
    for stream in streams:
        reader = lw.MessageReader()
        messages = [m for at in range(len(stream)) for m in reader.feed(stream[at : at + 1])]
        assert messages == lw.MessageReader().feed(stream)
        assert b"".join(message.to_ber() for message in messages) == stream
        kinds |= {type(message.op) for message in messages}
    assert len(kinds) == 19  # all but abandon and the intermediate response
