"""`Entry`, against a live slapd."""

import io
import pickle
from types import SimpleNamespace

import pytest
from hypothesis import given
from hypothesis import strategies as st

import ldapwire as lw
from ldapwire import Attribute, Change, Entry, ModifyError
from tests.support.changes import PERSON
from tests.support.served import search, serving
from tests.support.slapd import SUFFIX

ADD, DELETE, REPLACE, INCREMENT = lw.ModifyOperation


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with serving(tmp_path_factory.mktemp("slapd")) as client:
        yield client


@pytest.mark.parametrize(
    "names",
    [
        "",
        "*",
        "+",
        "1.1",
        "1.1 sn",
        "* +",
        "name",
        "CN;LANG-DE",
        "cn;lang-",
        "2.5.4.4 nothing",
        "@person",
        "@posixAccount mail",
        "@extensibleObject",
        "@noSuchClass",
    ],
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
    entry = PERSON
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


SITES = lw.DEFAULT_REGISTRY.extend_from_schema(
    "attributetype ( 1.2.3.9 NAME ( 'site' 'place' ) SUP name EQUALITY caseExactMatch )"
)


def test_an_entry_keeps_its_registry():
    [entry] = lw.read_ldif(io.StringIO("dn: site=a\nsite: a\nsite: A\n"), registry=SITES)
    message = entry.to_search_result_entry()
    made = [
        pickle.loads(pickle.dumps(entry)),
        entry.select(["name"]),
        entry.apply([]),
        Entry.from_message(message, registry=SITES),
        Entry(lw.DN.parse("site=a"), entry, registry=SITES),
    ]
    matches = lw.Filter.parse("(name=a)").matcher()
    for each in made:
        assert (each, each.registry, each.dn[0].avas[0].oid) == (entry, SITES, "1.2.3.9")
        assert (matches(each), matches(message)) == (True, False)
    assert lw.Filter.parse("(name=a)").matches(entry, registry=lw.DEFAULT_REGISTRY) is False


@pytest.mark.parametrize(
    ("own", "other", "base", "expected"),
    [
        (SITES, lw.DEFAULT_REGISTRY, "place=a,O=X", True),
        (SITES, lw.DEFAULT_REGISTRY, "1.2.3.9=a,o=x", True),
        (SITES, lw.DEFAULT_REGISTRY, "site=A,o=x", False),
        (lw.DEFAULT_REGISTRY, SITES, "place=a,o=x", True),
        (SITES, SITES, "site=a,o=y", False),
        (SITES, SITES, "cn=a,o=x", False),
    ],
)
def test_a_name_and_a_base_may_come_from_different_registries(own, other, base, expected):
    entry = Entry(lw.DN.parse("cn=b,site=a,o=x", registry=own))
    assert entry.in_scope(lw.DN.parse(base, registry=other), lw.Scope.SINGLE_LEVEL) is expected


def test_only_a_base_search_reaches_the_root_dse():
    assert [Entry("").in_scope("", scope) for scope in lw.Scope] == [True, False, False, False]


@pytest.mark.parametrize(
    ("held", "wanted", "returned"),
    [  # Samba gives the first five.
        ("member", "0-0", {"member;range=0-0": "a"}),
        ("member", "1-2", {"member;range=1-*": "bc"}),
        ("member", "2-20", {"member;range=2-*": "c"}),
        ("member", "3-*", {}),
        ("member", "2-1", {}),
        ("member;range=5-7", "6-*", {"member;range=6-7": "bc"}),
        ("member;Range=5-*", "5-5", {"member;range=5-5": "a"}),
    ],
)
def test_select_serves_a_range(held, wanted, returned):
    selected = Entry("o=a", {held: list("abc")}).select([f"member;range={wanted}", "member"])
    assert {name: b"".join(values).decode() for name, values in selected.items()} == returned


def test_a_change_that_depends_on_unseen_values_is_refused():
    entry = Entry("o=a", {"l": [], "l;range=0-0": "a", "o": "a"})
    for operation in (ADD, DELETE):
        with pytest.raises(ModifyError, match="only in part"):
            entry.apply([Change(operation, Attribute("l", "b"))])
    assert dict(entry.apply([Change(REPLACE, Attribute("l", "b"))])) == {"l": (b"b",), "o": (b"a",)}
    with pytest.raises(lw.LDAPWireError, match="only a part"):
        entry.diff(entry)
    whole = Entry("o=a", {"l;range=0-0": "a", "l;range=1-*": "b"})
    assert dict(whole.apply([Change(DELETE, Attribute("l", "A"))])) == {"l": (b"b",)}


@pytest.mark.parametrize(
    ("record", "code"),
    [
        ("dn: CN=A\nchangetype: modify\nadd: sn\nsn: b", 0),
        ("dn: cn=a\ncontrol: 1.2.3\nchangetype: modify\nadd: sn\nsn: b", 0),
        ("dn: cn=a\ncontrol: 1.2.3 true\nchangetype: modify\nadd: sn\nsn: b", 12),
        ("dn: cn=b\nchangetype: modify\nadd: sn\nsn: b", 32),
        ("dn: cn=b\nchangetype: modrdn\nnewrdn: cn=c\ndeleteoldrdn: 1", 32),
        ("dn: a\nchangetype: modify", 34),
        ("dn: cn=a\nchangetype: delete", 53),
    ],
)
def test_apply_takes_a_record_for_this_entry(record, code):
    [message] = lw.read_ldif(io.StringIO(record))
    try:
        outcome = Entry("cn=a", {"cn": "a"}).apply(message)["sn"]
    except ModifyError as error:
        outcome = error.result_code
    assert outcome == (code or (b"b",))


def test_a_rename_reaches_the_attributes_that_repeat_the_name():
    request, new = lw.ModifyDNRequest("CN=a,DC=x", "CN=b", True, "DC=y"), (b"CN=b,DC=y",)
    held = {"cn": "a", "name": "a", "distinguishedName": "CN=a,DC=x"}
    renamed = Entry("CN=a,DC=x", held, registry=lw.ACTIVE_DIRECTORY_REGISTRY).apply(request)
    assert dict(renamed) == {"cn": (b"b",), "name": (b"b",), "distinguishedName": new}
    renamed = Entry("CN=a,DC=x", held | {"entryDN": "CN=a,DC=x"}).apply(request)
    assert (renamed["name"], renamed["entryDN"]) == ((b"a",), new)


VALUES = st.lists(st.sampled_from("1 2 3 4 5 6 a A".split()), min_size=1, unique_by=str.lower)
CONTENTS = st.dictionaries(st.sampled_from("sn sn;lang-de jpegPhoto madeUp".split()), VALUES)


@given(CONTENTS, CONTENTS)
def test_apply_takes_a_diff_to_the_other_entry(before, after):
    a, b = Entry("o=a", before), Entry("O=A", after)
    assert a.apply(a.diff(b)) == b and b.diff(b) == []


@pytest.mark.parametrize(
    ("name", "before", "after", "changes"),
    [
        ("sn", "", "a", [(ADD, "a")]),
        ("sn", "ab", "", [(DELETE, "")]),
        ("sn", "a", "A", [(REPLACE, "A")]),
        ("sn", "ab", "ba", []),
        ("sn", "ab", "a", [(DELETE, "b")]),
        ("sn", "abc", "a", [(REPLACE, "a")]),
        ("sn", "ab", "ac", [(REPLACE, "ac")]),
        ("sn", "abc", "abd", [(DELETE, "c"), (ADD, "d")]),
        ("sn", "aAbc", "abc", [(REPLACE, "abc")]),
        ("jpegPhoto", "ab", "abc", [(REPLACE, "abc")]),
        ("shadowMin", "12x", "12", [(REPLACE, "12")]),
    ],
)
def test_a_diff_has_the_fewest_values(name, before, after, changes):
    a, b = (Entry("o=a", {name: list(values)}) for values in (before, after))
    assert a.diff(b) == [Change(op, Attribute(name, list(values))) for op, values in changes]


def test_a_diff_cannot_rename():
    with pytest.raises(lw.LDAPWireError, match="ModifyDNRequest"):
        Entry("o=a").diff(Entry("o=b"))


def test_a_diff_that_apply_would_refuse_is_refused():
    with pytest.raises(ModifyError, match="repeated"):
        Entry("o=a").diff(Entry("o=a", {"sn": ["x", "X"]}))


def test_select_serves_each_range_that_it_can_and_refuses_others():
    entry = Entry("o=a", {"l;range=0-1": ["a", "b"]})
    assert list(entry.select(["l;range=0-0", "l;range=1-5"])) == ["l;range=0-0", "l;range=1-1"]
    with pytest.raises(lw.LDAPWireError, match="only a part"):
        entry.select(["l;range=2-*"])


def test_a_rename_knows_a_names_own_spellings():
    renamed = Entry("E=a@b", {"emailAddress": "a@b"}).apply(
        lw.ModifyDNRequest("E=a@b", "E=c@d", True)
    )
    assert dict(renamed) == {"emailAddress": (b"c@d",)}


@pytest.mark.parametrize("target", ["<SID=S-1-5-11>", f"<GUID={'0' * 32}>"])
def test_a_request_may_name_its_entry_by_an_identifier(target):
    request = lw.ModifyRequest(target, [])
    own = {"objectSid": lw.sid_to_bytes("S-1-5-11"), "objectGUID": bytes(16)}
    for entry in (Entry("o=a"), Entry("o=a", own)):
        assert entry.apply(request) == entry
    with pytest.raises(ModifyError, match="another entry"):
        Entry("o=a", dict.fromkeys(own, b"other")).apply(request)


def test_a_change_keeps_held_values_that_are_invalid_or_there_twice():
    held = ["a@b", "A@B", "é", "ü"]
    changed = Entry("o=a", {"o": "a", "mail": held}).apply(
        [lw.Change(0, lw.Attribute("mail", "c"))]
    )
    assert changed["mail"] == tuple(value.encode() for value in [*held, "c"])


@pytest.mark.parametrize("held", ["x", "1" * 601])
def test_only_a_number_of_a_usual_size_is_incremented(held):
    with pytest.raises(lw.ModifyError, match="is no integer"):
        Entry("o=a", {"o": "a", "custom": held}).apply([lw.Change(3, lw.Attribute("custom", 1))])
