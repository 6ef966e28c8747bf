"""`Entry`, against a live slapd."""

import pickle
from types import SimpleNamespace

import pytest

import ldapwire as lw
from ldapwire import Attribute, Change, Entry, ModifyError
from tests.support.served import search, serving
from tests.support.slapd import SUFFIX

ADD, DELETE, REPLACE, INCREMENT = lw.ModifyOperation


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with serving(tmp_path_factory.mktemp("slapd")) as client:
        yield client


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


def test_an_entry_is_a_value():
    entry = Entry("CN=a, O=b", {"cn": "a", "CN": [b"b"], "x;B;a": True, "userPassword": "pw"})
    assert dict(entry) == {"cn": (b"a", b"b"), "x;B;a": (b"TRUE",), "userPassword": (b"pw",)}
    assert entry["X;a;b"] and 5 not in entry and "pw'" not in repr(entry)
    copy = pickle.loads(pickle.dumps(entry))
    assert {copy, Entry.from_message(entry.to_search_result_entry())} == {entry}
    assert copy.to_add_request().entry == "CN=a, O=b"


def test_an_entry_cannot_be_changed():
    entry = Entry("o=a", {"o": "a"})
    for name in ("dn", "other"):
        with pytest.raises(AttributeError):
            setattr(entry, name, None)


def test_a_name_and_foreign_attributes_are_checked_at_once():
    with pytest.raises(lw.ParseError):
        Entry.from_message(lw.SearchResultEntry("no name"))
    with pytest.raises(TypeError):
        Entry("o=a", [SimpleNamespace(type="o", values=[1.5])])


def test_a_description_that_is_not_utf8_survives_selection_and_pickling():
    entry = Entry.from_message(lw.SearchResultEntry("o=a", [lw.Attribute(b"\xff", "a")]))
    copy = pickle.loads(pickle.dumps(entry.select()))
    assert copy.to_add_request().attributes == (lw.Attribute(b"\xff", "a"),)
