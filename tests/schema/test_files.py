"""Schema files and subschema entries."""

import gzip
import pickle
import re
from pathlib import Path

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


def result(text, entry, registry, **options):
    return Filter.parse(text).matches(entry, registry=registry, **options)


def test_a_servers_schema_has_nothing_of_ours():
    registry = Registry.from_schema(
        SCHEMA, "attributetype ( 2.5.4.0 NAME 'objectClass' EQUALITY objectIdentifierMatch )"
    )
    assert [known.name for known in registry] == ["pin", "badge", "objectClass"]
    entry = {"cn": "a", "objectClass": ["holder", "person"]}
    for text in ("cn=a", "cn=*", "cn:caseExactMatch:=a", "objectClass=person"):
        assert result(text, entry, registry) is None
    assert result(":caseIgnoreMatch:=a", entry, registry) is False
    assert result("objectClass=1.2.3.6", entry, registry)
    assert result("cn=A", entry, pickle.loads(pickle.dumps(registry.extend([]))), assume_text=True)
    with pytest.raises(ParseError, match="SUP 'name' is unknown"):
        Registry.from_schema("attributetype ( 1.2.3 NAME 'site' SUP name )")


def test_what_is_loaded_wins():
    registry = DEFAULT_REGISTRY.extend_from_schema(
        ACTIVE_DIRECTORY.replace("1.2.3.1 NAME 'uid'", "1.2.840.113556.1.4.1 NAME 'name'"),
        "attributetype ( 1.3.6.1.1.1.1.0 NAME 'uidNumber' EQUALITY integerMatch SYNTAX 1.2.3 )",
    )
    assert result("name=a", {"cn": "a", "title": "a", "name": "b"}, registry) is False
    assert result("2.5.4.41=a", {"title": "a"}, registry)
    assert result("uidNumber>=1", {"uidNumber": 2}, registry) is None


def test_every_field_is_read():
    known = Registry.from_schema(
        r"""attributetype ( 1.2.3 NAME 'a' DESC 'it\27s \5c' OBSOLETE SYNTAX 1.2.4{8} COLLECTIVE
        SINGLE-VALUE NO-USER-MODIFICATION USAGE dsaoperation X-A ( 'b' 'c' ) )"""
    ).get("a")
    assert (known.description, known.syntax, known.syntax_length) == ("it's \\", "1.2.4", 8)
    assert known.obsolete and known.collective and known.single_value and known.no_user_modification
    assert (known.usage, known.extensions) == ("dSAOperation", (("X-A", ("b", "c")),))


def test_slapds_folder_loads_with_what_slapd_has_built_in(installed):
    registry = Registry.from_schema(SCHEMAS)
    assert result(
        "(&(name=a)(objectClass=person))", {"sn": "A", "objectClass": "inetOrgPerson"}, registry
    )
    assert "sudoUser" not in registry


def test_a_folder_loads_as_389_ds_ships_it(tmp_path, cli):
    (tmp_path / "99user.ldif").write_text("# yours\ndn: cn=schema\n")
    (tmp_path / "98empty.ldif").write_text("")
    (tmp_path / "README").write_text("hello")
    (tmp_path / "00.ldif").write_text("dn: cn=schema\nattributeTypes: ( site_OID.1 NAME 'site' )\n")
    registry = Registry.from_schema(tmp_path)
    assert [known.oid for known in pickle.loads(pickle.dumps(registry))] == ["site_OID.1"]
    assert (
        cli("filter", "match", "--schema", tmp_path, "(!(site=*))", input="dn: o=a\n").status == 0
    )
    (tmp_path / "50bad.ldif").write_text("dn: cn=schema\nattributeTypes: ( 1.2 NAEM 'a' )\n")
    with pytest.raises(ParseError, match=r"50bad\.ldif: in the definition on line 2"):
        Registry.from_schema(Path(tmp_path))
    assert "50bad.ldif: in the def" in cli("dn", "encode", "--schema", tmp_path, "o=a").err
    with pytest.raises(ParseError, match="text 2: found no definitions"):
        Registry.from_schema(SCHEMA, "dn: o=a\no: a\n")


@pytest.mark.parametrize("texts", [(), ("",), ("dn: cn=Subschema\n",)])
def test_a_servers_schema_cannot_be_empty(texts):
    with pytest.raises(ParseError, match="no definitions"):
        Registry.from_schema(*texts)


def test_a_long_chain_of_types_is_followed():
    chain = [f"attributetype ( 1.2.{n} NAME 't{n}' SUP t{n - 1} )" for n in range(1, 5000)]
    registry = DEFAULT_REGISTRY.extend_from_schema(
        "attributetype ( 1.2.0 NAME 't0' SUP cn )", "\n".join(chain)
    )
    assert [
        result(f"{name}=a", {"t2500": "a"}, registry) for name in ("name", "t2499", "t2501", "sn")
    ] == [True, True, False, False]


def test_a_macro_may_come_after_its_use():
    uses = "objectclass ( my:1 NAME 'x' )\nattributetype ( my NAME 'y' SYNTAX my:2 )"
    registry = Registry.from_schema(uses, "objectidentifier my 1.2.3")
    known = registry.get("y")
    assert (registry.object_class("x").oid, known.oid, known.syntax) == (
        "1.2.3.1",
        "1.2.3",
        "1.2.3.2",
    )
    assert DEFAULT_REGISTRY.extend_from_schema("objectclass ( my:1 NAME 'x' )").object_class("x")


def test_a_quoted_syntax_alone_is_no_sign_of_active_directory():
    text = "attributeTypes: ( 1.2.3 NAME 'x' SYNTAX '1.3.6.1.4.1.1466.115.121.1.27' )\n"
    results = [
        result("x=5000000000", {"x": 5000000000}, Registry.from_schema(before + text))
        for before in ("", ACTIVE_DIRECTORY)
    ]
    assert results == [True, None]


def test_a_schema_may_be_gzipped(tmp_path, cli):
    (path := tmp_path / "schema.ldif.gz").write_bytes(gzip.compress(LDIF.encode()))
    assert Registry.from_schema(path) == Registry.from_schema(LDIF)
    assert cli("dn", "encode", "--schema", path, "pin=k").status == 0
    with pytest.raises(ParseError, match="give a pathlib"):
        Registry.from_schema(str(path))
