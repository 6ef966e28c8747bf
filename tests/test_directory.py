"""Matching, `Entry` and schemas, against a live slapd."""

import io
import pickle

import pytest

import ldapwire as lw
from ldapwire import DEFAULT_REGISTRY, Attribute, Change, Entry, Filter, ModifyError, SearchRequest
from tests.support import directory
from tests.support.client import Client
from tests.support.slapd import SUFFIX, ldap_tool, slapd

ADD, DELETE, REPLACE, INCREMENT = lw.ModifyOperation


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    folder = tmp_path_factory.mktemp("slapd")
    with slapd(folder, [], "overlay memberof") as port, Client(port) as client:
        client.bind()
        for dn, attributes in directory.entries():
            relax = lw.Control("1.3.6.1.4.1.4203.666.5.12")
            assert client.result(Entry(dn, attributes).to_add_request(), relax).result_code == 0
        client.port = port
        yield client


def search(client, *arguments, **options):
    replies = client.ask(SearchRequest(*arguments, **options))[:-1]
    return [Entry.from_message(reply) for reply in replies]


@pytest.fixture(scope="module")
def registry(server):
    subschema = ldap_tool("ldapsearch", server.port, "-b", "cn=subschema", "-s", "base", "+")
    return DEFAULT_REGISTRY.extend_from_schema(subschema)


def test_agreement_on_generated_filters(server, registry):
    held = [  # slapd adds these two to its replies, and its own filters never see them
        lw.Entry(e.dn, {n: e[n] for n in e if n not in ("subschemaSubentry", "contextCSN")})
        for e in search(server, SUFFIX, attributes=["*", "+"])
    ]
    texts = directory.filters(held, 3000)
    differing = {registry: [], DEFAULT_REGISTRY: []}
    for text in texts:
        filter = Filter.parse(text)
        theirs = {entry.dn for entry in search(server, SUFFIX, filter=filter, attributes=["1.1"])}
        for each, missed in differing.items():
            matches = filter.matcher(registry=each)
            if {entry.dn for entry in held if matches(entry)} != theirs:
                missed.append(text)
    loaded, built_in = (1 - len(missed) / len(texts) for missed in differing.values())
    print(f"{len(held)} entries: {loaded:.1%} with the schema, {built_in:.1%} without")
    assert loaded >= 0.99, sorted(differing[registry], key=len)[:25]
    assert built_in >= 0.96, sorted(differing[DEFAULT_REGISTRY], key=len)[:25]


@pytest.mark.parametrize(
    "names",
    ["", "*", "+", "1.1", "1.1 sn", "* +", "name", "CN;LANG-DE", "cn;lang-", "2.5.4.4 nothing"],
)
def test_select_gives_what_slapd_returns(server, names):
    everything = search(server, SUFFIX, attributes=["*", "+"])
    assert [e.select(names.split()) for e in everything] == search(
        server, SUFFIX, attributes=names.split()
    )


@pytest.mark.parametrize("scope", lw.Scope)
@pytest.mark.parametrize("base", [SUFFIX, f"OU=people, {SUFFIX}"])
def test_in_scope_reaches_what_slapd_does(server, base, scope):
    ours = {entry.dn for entry in search(server, SUFFIX) if entry.in_scope(base, scope)}
    assert ours == {entry.dn for entry in search(server, base, scope)}


PERSON = {
    "objectClass": ["inetOrgPerson", "posixAccount"],
    "uid": ["x", "y"],
    "cn": "Ann Example",
    "sn": "Example",
    "uidNumber": 5,
    "gidNumber": 5,
    "homeDirectory": "/x",
    "jpegPhoto": b"\xff",
    "manager": "cn=a,o=b",
}


@pytest.mark.parametrize(
    "changes",
    [
        [(ADD, "mail", "a@b"), (ADD, "MAIL", "c@d"), (DELETE, "rfc822Mailbox", "A@B")],
        [(ADD, "commonName", "ann  EXAMPLE")],
        [(ADD, "mail", "a@b", "A@B")],
        [(ADD, "mail")],
        [(ADD, "mail", "é")],
        [(ADD, "cn;lang-de", "Ann Example")],
        [(ADD, "uidNumber", "6")],
        [(ADD, "uidNumber", "6"), (DELETE, "uidNumber", "5")],
        [(ADD, "jpegPhoto", "a")],
        [(ADD, "objectClass", "2.16.840.1.113730.3.2.2")],
        [(DELETE, "jpegPhoto", b"\xff")],
        [(DELETE, "jpegPhoto")],
        [(DELETE, "mail")],
        [(DELETE, "sn", "other")],
        [(DELETE, "manager", "CN=A, O=B")],
        [(DELETE, "uid", "y")],
        [(DELETE, "uid", "X")],
        [(DELETE, "objectClass")],
        [(REPLACE, "uid", "z")],
        [(REPLACE, "uid", "X")],
        [(REPLACE, "mail"), (REPLACE, "manager")],
        [(REPLACE, "sn", "a", "A")],
        [(REPLACE, "sn", "")],
        [(REPLACE, "uidNumber", "05")],
        [(INCREMENT, "uidNumber", "-7")],
        [(INCREMENT, "uidNumber", "1", "2")],
        [(INCREMENT, "uidNumber", "a")],
        [(INCREMENT, "sn", "1")],
        [(INCREMENT, "shadowMin", "1")],
        [(7, "sn", "a")],
    ],
    ids=str,
)
def test_apply_does_what_slapd_does(server, changes):
    entry = Entry(f"uid=x,{SUFFIX}", PERSON)
    request = lw.ModifyRequest(entry.dn, [Change(op, Attribute(n, v)) for op, n, *v in changes])
    assert server.result(entry.to_add_request()).result_code == 0
    code = server.result(request).result_code
    [theirs] = search(server, entry.dn)
    server.result(lw.DelRequest(entry.dn))
    try:
        ours = lw.ResultCode.SUCCESS, entry.apply(request)
    except ModifyError as error:
        ours = pickle.loads(pickle.dumps(error)).result_code, entry
    assert ours == (code, theirs)


@pytest.mark.parametrize("options", [[], ["-L"], ["-LLL"], ["-E", "pr=50/noprompt"]])
def test_what_ldapsearch_saves_is_read(server, options):
    saved = ldap_tool("ldapsearch", server.port, *options, "-b", SUFFIX)
    assert set(lw.read_ldif(io.StringIO(saved))) == set(search(server, SUFFIX))


def test_an_entry_is_a_value():
    entry = Entry("CN=a, O=b", {"cn": "a", "CN": [b"b"], "x;B;a": True, "userPassword": "pw"})
    assert dict(entry) == {"cn": (b"a", b"b"), "x;B;a": (b"TRUE",), "userPassword": (b"pw",)}
    assert entry["X;a;b"] and 5 not in entry and "pw'" not in repr(entry)
    copy = pickle.loads(pickle.dumps(entry))
    assert {copy, Entry.from_message(entry.to_search_result_entry())} == {entry}
    assert copy.to_add_request().entry == "CN=a, O=b"


@pytest.mark.parametrize(
    ("text", "attributes", "result"),
    [
        ("x=A  b", {"X": "a b"}, True),
        (r"x=\ff", {"x": b"\xff"}, True),
        ("x;lang-de=a", {"x": "a"}, False),
        ("x=*", {}, None),
        ("nsAccountLock=true", {"nsAccountLock": True}, True),
        ("objectCategory=user", {"objectCategory": "CN=Person,CN=Schema,DC=a"}, True),
        (
            "objectCategory=organizationalUnit",
            {"objectCategory": "CN=Organizational-Unit,DC=a"},
            True,
        ),
        ("objectCategory=group", {"objectCategory": "CN=Person,CN=Schema,DC=a"}, False),
        ("objectSid=S-1-1-0", {"objectSid": lw.sid_to_bytes("S-1-1-1")}, False),
        ("member:1.2.840.113556.1.4.1941:=cn=b", {"member": "cn=a"}, None),
        ("member:1.2.840.113556.1.4.1941:=cn=b", {}, None),
        ("member=CN=7", {"member": [f"cn={n}" for n in range(40)]}, True),
        ("member=CN=x", {"member": ["no name", *(f"cn={n}" for n in range(40))]}, None),
        ("postalAddress=*$5*", {"postalAddress": r"a$b \245"}, True),
        ("entryDN=O=A", {}, True),
    ],
)
def test_every_form_of_entry_gives_the_same(text, attributes, result):
    entry, matches = Entry("o=a", attributes), Filter.parse(text).matcher()
    forms = entry, entry, entry.to_search_result_entry()
    assert [*map(matches, forms), matches(attributes, dn="o=a")] == [result] * 4
