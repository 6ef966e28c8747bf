import re

import pytest

from ldapwire import DEFAULT_REGISTRY, DN, ParseError, Registry, dn_to_ber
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
        ("attributetype ( a-oid NAME 'a' )", "expected a dotted OID"),
        ("attributetype ( 1.2.3 NAEM 'a' )", "'NAEM'"),
        ("hello", "no definitions"),
    ],
)
def test_errors(text, words):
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
        assert theirs.equality == ours.equality, ours.name
