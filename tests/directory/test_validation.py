"""`validate`, and `apply` with it, give slapd's result codes."""

from contextlib import nullcontext

import pytest

import ldapwire as lw
from ldapwire import DEFAULT_REGISTRY, Attribute, Change, Entry, ModifyError, Registry, ResultCode
from tests.support import changes
from tests.support.served import search, serving, subschema
from tests.support.slapd import SUFFIX

COUNTS = [200, pytest.param(4000, marks=pytest.mark.long)]


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with serving(tmp_path_factory.mktemp("slapd"), people=0) as client:
        yield client


@pytest.fixture(scope="module")
def registries(server):
    return Registry.from_schema(subschema(server)), DEFAULT_REGISTRY


def outcome(action):
    try:
        return ResultCode.SUCCESS, action()
    except ModifyError as error:
        return error.result_code, None


def take_out(server):
    """The entry under test, which is deleted."""
    found = search(server, SUFFIX, filter=lw.Filter.parse("(!(ou=*))"), scope=1)
    for entry in found:
        assert server.result(lw.DelRequest(entry.dn)).result_code == 0
    return found


@pytest.mark.parametrize("count", COUNTS)
def test_generated_changes_end_as_on_slapd(server, registries, count):
    codes, differing = set(), []
    for request in changes.requests(count):
        assert server.result(changes.PERSON.to_add_request()).result_code == 0
        codes.add(code := server.result(request).result_code)
        [theirs] = take_out(server)
        for registry in registries:
            entry = Entry(changes.PERSON.dn, changes.PERSON, registry=registry)
            ours, after = outcome(lambda: entry.apply(request, validate=True))  # noqa: B023
            # slapd writes names in its own way, so the values are compared by their rules.
            if ours != code or (after and keys(after.select()) != keys(theirs)):
                differing.append((code.name, ours.name, request))
    assert differing == []
    assert len(codes) >= 9


def keys(entry):
    return entry.dn, {
        (DEFAULT_REGISTRY.get(name.partition(";")[0]).oid, lw.matching_key(name, value) or value)
        for name, values in entry.items()
        for value in values
    }


@pytest.mark.parametrize("count", COUNTS)
def test_generated_entries_are_refused_as_by_slapd(server, registries, count):
    codes, differing = set(), []
    for name, attributes in changes.new_entries(count):
        codes.add(code := server.result(Entry(name, attributes).to_add_request()).result_code)
        take_out(server)
        for registry in registries:
            ours, _ = outcome(Entry(name, attributes, registry=registry).validate)
            if ours != code:
                differing.append((code.name, ours.name, name, attributes))
    assert differing == []
    assert len(codes) >= 7


RULES = DEFAULT_REGISTRY.extend_from_schema("""
attributetype ( 1.2.3.1 NAME 'old' OBSOLETE SUP name )
objectclass ( 1.2.3.2 NAME 'retired' OBSOLETE AUXILIARY )
objectclass ( 1.2.3.3 NAME 'vague' ABSTRACT )
ditcontentrule ( 2.5.6.14 NAME 'device' AUX uidObject MUST l MAY mail NOT owner )
""")


@pytest.mark.parametrize(
    ("classes", "attributes", "words"),
    [  # RFC 4512 2.4 and 4.1.6
        ("device uidObject", {"l": "a", "mail": "a", "uid": "a"}, None),
        ("device", {}, "'l' is required by device"),
        ("device", {"l": "a", "owner": "o=a"}, "'owner' is not allowed"),
        ("device dcObject", {"l": "a", "dc": "a"}, "does not allow the class dcObject"),
        ("room retired", {}, "retired is obsolete"),
        ("room vague", {}, "vague is abstract"),
        ("room extensibleObject", {"old": "a"}, "'old' is obsolete"),
    ],
)
def test_content_rules_and_the_kinds_of_class_count(classes, attributes, words):
    entry = Entry("cn=a", {"objectClass": classes.split()} | attributes, registry=RULES)
    with pytest.raises(ModifyError, match=words) if words else nullcontext():
        entry.validate()


def test_the_servers_own_attributes_do_not_stand_in_the_way_of_a_change():
    entry = Entry("cn=a", {"objectClass": "room", "cn": "a", "creatorsName": "o=a"})
    assert entry.apply([Change(0, Attribute("roomNumber", 1))], validate=True)["roomNumber"] == (
        b"1",
    )
