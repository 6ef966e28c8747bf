"""Schema files and subschema entries."""

import pickle
import re

import pytest

from ldapwire import DEFAULT_REGISTRY, DN, Filter, LimitError, ParseError, Registry, dn_to_ber
from tests.support.slapd import SCHEMAS
from tests.support.tools import missing

SCHEMA = """
objectidentifier example 1.2.3
attributetype ( example:5 NAME 'pin' SUP badge )
attributetype ( example:4 NAME ( 'badge' 'badgeId' )
# a comment inside a definition
    DESC 'a person's (first) badge'
    EQUALITY caseExactIA5Match
    SYNTAX 1.3.6.1.4.1.1466.115.121.1.26{8} SINGLE-VALUE )
objectclass ( example:6 NAME 'holder' MAY badge )
"""
LDIF = """dn: cn=schema
attributeTypes: ( 1.2.3.4 NAME ( 'badge' 'badgeId' ) EQUALITY caseExactIA5Ma
 tch SYNTAX '1.3.6.1.4.1.1466.115.121.1.26' )
olcAttributeTypes:: ezB9KCAxLjIuMy41IE5BTUUgJ3BpbicgU1VQIGJhZGdlICk=
"""


@pytest.mark.parametrize("text", [SCHEMA, LDIF, SCHEMA.replace("\n", "\r\n").encode()])
def test_a_subtype_inherits(text):
    registry = DEFAULT_REGISTRY.extend_from_schema(text)
    assert dn_to_ber("pin=k", registry=registry).hex() == "300c310a300806032a030516016b"
    assert DN.parse("pin=k", registry=registry) != DN.parse("pin=K", registry=registry)
    assert registry.get("BADGEID").oid == registry.get("pin").superior == "1.2.3.4"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("\nattributetype ( 1.2.3 NAME 'a' SUP nothing )", "line 2: SUP 'nothing' is unknown"),
        ("attributetype ( 1.2.3 NAME 'a' SUP a )", "its own superior"),
        ("attributetype ( 1.2.3 NAME 'a'", "parenthesis closed"),
        ("attributetype ( macro:1 NAME 'a' )", "expected a dotted OID"),
        ("attributetype ( 1.2.3 NAME 'a' )\nattributtype ( 1.2.4 NAME 'b' )", "line 2"),
        ("dn: cn=schema\nattributTypes: ( 1.2.4 NAME 'b' )", "line 2: found 'attributTypes'"),
        ("attributetype ( 1.2.3 NAME 'a' )\n\n  SUP name )", "line 3"),
        ("objectclass ( 1.2.3 NAME 'a' MUTS b )", "'MUTS'"),
        ("attributetype ( 1.2.3 NAEM 'a' )", "'NAEM'"),
        ("hello", "no definitions"),
    ],
)
def test_a_bad_definition_is_refused_with_its_reason(text, words):
    with pytest.raises(ParseError, match=words):
        DEFAULT_REGISTRY.extend_from_schema(text)


@pytest.fixture
def installed():
    return sorted(SCHEMAS.glob("*.*")) or missing(f"needs {SCHEMAS} (Debian package slapd)")


def test_every_file_of_slapd_loads(installed):
    for path in installed:
        if path.suffix in (".schema", ".ldif"):
            text = path.read_text(encoding="utf-8")
            registry = DEFAULT_REGISTRY.extend_from_schema(text)
            for oid, name in re.findall(r"(?m)^attributetype \( ([0-9.]+)\s+NAME '([^']+)'", text):
                assert registry.get(name).oid == oid


def test_the_standard_types_agree_with_openldap(installed):
    """OpenLDAP's files are read here without our defaults, but for the three built-in superiors."""
    built_in = Registry(map(DEFAULT_REGISTRY.get, ("name", "distinguishedName")))
    texts = [
        (SCHEMAS / f"{n}.schema").read_text() for n in ("core", "cosine", "nis", "inetorgperson")
    ]
    shared = [(k, DEFAULT_REGISTRY.get(k.oid)) for k in built_in.extend_from_schema(*texts)]
    shared = [(theirs, ours) for theirs, ours in shared if ours]
    assert len(shared) > 70
    for theirs, ours in shared:
        assert DEFAULT_REGISTRY.get(theirs.name) is ours
        assert ours.equality in (theirs.equality, None)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
@pytest.mark.parametrize("end", ["\r\n", "\r", " \n"])
def test_a_schema_reads_the_same_however_it_is_saved(encoding, end):
    saved = ("\n" + SCHEMA + "\n\n").replace("\n", end).encode(encoding)
    assert list(DEFAULT_REGISTRY.extend_from_schema(saved)) == list(
        DEFAULT_REGISTRY.extend_from_schema(SCHEMA)
    )


ACTIVE_DIRECTORY = """dn: CN=Aggregate,CN=Schema,CN=Configuration,DC=corp,DC=test
objectClass: subSchema
attributeTypes: ( 2.5.4.3 NAME 'cn' SYNTAX '1.3.6.1.4.1.1466.115.121.1.15' SINGLE-VALUE )
attributeTypes: ( 1.2.3.1 NAME 'uid' SYNTAX '1.3.6.1.4.1.1466.115.121.1.15' )
attributeTypes: ( 1.2.3.2 NAME 'big' SYNTAX '1.2.840.113556.1.4.906' )
attributeTypes: ( 1.2.3.3 NAME 'link' SYNTAX '1.3.6.1.4.1.1466.115.121.1.12' )
objectClasses: ( 1.2.3.4 NAME 'robot' SUP computer STRUCTURAL MAY (big$link ) )
dITContentRules: ( 1.2.3.4 NAME 'robot' AUX ( posixAccount ) )
extendedAttributeInfo: ( 1.2.3.2 NAME 'big' PROPERTY-GUID '00' INDEXED )
"""


@pytest.mark.parametrize(
    "text",
    [
        "cn=A*",
        "uid=*B",
        "big>=9",
        "link=O=A",
        "objectClass=person",
        "objectClass=1.2.3.4",
    ],
)
def test_rules_follow_from_the_syntax(text):
    entry = {"cn": "ab", "uid": "ab", "big": 10, "link": "o = a", "objectClass": "robot"}
    registry = DEFAULT_REGISTRY.extend_from_schema(ACTIVE_DIRECTORY)
    for each in (registry, pickle.loads(pickle.dumps(registry))):
        assert Filter.parse(text).matches(entry, registry=each)


@pytest.mark.parametrize(
    ("text", "schema", "key"),
    [
        ("entryUUID=A", "", "entryuuid=a"),
        ("1.3.6.1.1.16.4=A", "", "entryuuid=a"),
        ("sudoUser=Ann  B+managedBy=CN=A", "", "managedby=cn=a+sudouser=ann b"),
        ("link=CN = A", ACTIVE_DIRECTORY, "1.2.3.3=cn = a"),
        (
            "sudoUser=A",
            "attributetype ( 1.3.6.1.4.1.15953.9.1.1 NAME 'sudoUser' )",
            "1.3.6.1.4.1.15953.9.1.1=a",
        ),
        ("nsPort=A", "attributeTypes: ( nsPort-oid NAME 'nsPort' )", "nsport=a"),
    ],
)
def test_what_the_registry_learns_changes_no_stored_key(text, schema, key):
    registry = DEFAULT_REGISTRY.extend_from_schema(schema) if schema else DEFAULT_REGISTRY
    dn = DN.parse(text, registry=registry)
    assert dn.normalized() == pickle.loads(pickle.dumps(dn)).normalized() == key


def test_a_schema_past_the_limit_is_refused():
    with pytest.raises(LimitError, match="over the limit"):
        DEFAULT_REGISTRY.extend_from_schema(bytes((64 << 20) + 1))
