"""`Filter.matches`, by RFC 4511 4.5.1.7 and against slapd."""

import pickle

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import ldapwire as lw
from ldapwire import DEFAULT_REGISTRY, Entry, Filter, SearchRequest, SearchResultEntry
from tests.support.client import Client
from tests.support.slapd import LOADED_SCHEMAS, ROOT_ENTRY, SUFFIX, slapd
from tests.support.strategies import nested

ENTRY = {
    "CN": ["Ann  Example", "Zoë"],
    "description;lang-de": "Hallo",
    "uidNumber": "10",
    "userAccountControl": b"514",
    "member": ["cn=A, o=B"],
    "telephoneNumber": "+64 3-555",
    "createTimestamp": "20200101120000Z",
    "isDeleted": "TRUE",
    "userPassword": b"\xffA",
    "custom": "x",
}


@pytest.mark.parametrize(
    ("text", "result"),
    [
        ("(commonName= ann example )", True),
        ("(2.5.4.3=ZOE\u0308)", True),
        ("(name=zoë)", True),
        ("(sn=zoë)", False),
        ("(cn=a*n e*ple)", True),
        ("(cn=zo*oë)", False),
        ("(cn=*nn*n*)", False),
        ("(cn=*an*ne*)", False),
        ("(cn=*n*n*)", True),
        ("(cn:caseExactMatch:=zoë)", False),
        ("(:caseExactMatch:=Zoë)", True),
        ("(description=hallo)", True),
        ("(description;LANG-DE=hallo)", True),
        ("(cn;lang-de=*)", False),
        ("(uidNumber>=9)", True),
        ("(uidNumber=010)", None),
        ("(userAccountControl:1.2.840.113556.1.4.803:=2)", True),
        ("(userAccountControl:1.2.840.113556.1.4.803:=3)", False),
        ("(userAccountControl:1.2.840.113556.1.4.804:=3)", True),
        ("(member=CN=a,O=b)", True),
        ("(member=no name)", None),
        ("(member:1.2.840.113556.1.4.1941:=cn=A,o=B)", True),
        ("(telephoneNumber=+643555)", True),
        ("(createTimestamp=202001011300+0100)", True),
        ("(createTimestamp=202001011030-0130)", True),
        ("(createTimestamp<=2020010111.99Z)", False),
        ("(isDeleted=TRUE)", True),
        ("(isDeleted=true)", None),
        (r"(userPassword=\ffa)", False),
        ("(cn>=a)", None),
        ("(custom=x)", True),
        ("(custom=*)", True),
        ("(shoeSize=*)", None),
        ("(!(custom=x))", False),
        ("(|(custom=x)(cn=*))", True),
        ("(&(custom=x)(sn=*))", False),
        ("(o:dn:=acme)", True),
        ("(o=acme)", False),
        ("(&)", True),
        ("(|)", False),
    ],
)
def test_a_result_is_true_false_or_undefined(text, result):
    assert Filter.parse(text).matches(ENTRY, dn="cn=Zoë,o=Acme") is result


def person(number, cn, **others):
    entry = {"objectClass": ["inetOrgPerson", "extensibleObject"], "uid": [f"u{number}"]}
    values = {name.replace("_", ";lang-"): [value] for name, value in others.items()}
    return f"uid=u{number},{SUFFIX}", entry | {"cn": cn, "sn": [cn[0].split()[-1]]} | values


PEOPLE = [
    person(
        1, ["Ann Example"], uidNumber="10", mail="Ann@Example.test", telephoneNumber="+64 3-555"
    ),
    person(2, ["ann  example", "Zoë"], uidNumber="-3", seeAlso="CN=A, O=B", description_de="Hallo"),
    person(3, ["Bob Builder"], uidNumber="7", homeDirectory="/home/Bob", x121Address="12 34"),
    person(4, ["ZOË B"], dnQualifier="m", description="hallo", userPassword="Pw", seeAlso="o=b"),
    person(5, ["Time Keeper"], shadowMax="6", pwdLockout="TRUE", createTimestamp="20200101120000Z"),
]
ASSERTIONS = {
    "cn commonName name sn 2.5.4.3 description description;lang-de cn;lang-de": (
        "=*|=ann example|= ANN  EXAMPLE |=zoë|=zoe\u0308|=hallo|=a*|=*e|=*b*|=a*x*e|=*n e*|>=b|<=b"
        "|:=zoë|:caseExactMatch:=Zoë|:caseExactMatch:=zoë|:1.2.3:=x|=\\ff"
    ),
    "uidNumber": "=*|=10|=010|=x|>=7|<=7|>=-5|=1*|:1.2.840.113556.1.4.803:=2"
    "|:1.2.840.113556.1.4.804:=9|:integerOrderingMatch:=8|:caseIgnoreMatch:=10",
    "mail homeDirectory": "=*|=ann@example.TEST|=/home/Bob|=/home/bob|=*example*|=é",
    "telephoneNumber x121Address": "=*|=+643555|=1234|=*355*|=*23*|>=1",
    "seeAlso distinguishedName": "=cn=a,o=b|=O=B|=no name|=*b|>=o=a",
    "dnQualifier": "=M|>=a|<=a|>=M",
    "userPassword": "=Pw|=pw|=P*",
    "dc uid o": ":dn:=EXAMPLE|:dn:=u2|:=example|:dn:=ex",
    "noSuchType": "=*|=x|>=x|=x*|:=x",
}
ITEMS = [
    f"({attribute}{assertion})"
    for attributes, assertions in ASSERTIONS.items()
    for attribute in attributes.split()
    for assertion in assertions.split("|")
] + [
    "(:caseExactMatch:=Zoë)",
    "(:dn:caseIgnoreIA5Match:=EXAMPLE)",
    "(createTimestamp<=2021010100Z)",
]


@pytest.fixture(scope="module")
def directory(tmp_path_factory):
    with slapd(tmp_path_factory.mktemp("slapd"), PEOPLE) as port, Client(port) as client:
        client.bind()
        yield (
            client,
            DEFAULT_REGISTRY.extend_from_schema(*(path.read_bytes() for path in LOADED_SCHEMAS)),
        )


def both_pick(directory, text):
    client, registry = directory
    filter = Filter.parse(text)
    replies = client.ask(SearchRequest(SUFFIX, filter=filter, attributes=["1.1"]))
    theirs = {m.op.object_name for m in replies if isinstance(m.op, SearchResultEntry)}
    entries = [ROOT_ENTRY, *PEOPLE]
    for variant in (filter, filter.simplify()):
        ours = {dn for dn, entry in entries if variant.matches(entry, dn=dn, registry=registry)}
        assert ours == theirs, text


@pytest.mark.parametrize("item", ITEMS)
def test_each_item_and_its_negation_pick_what_slapd_picks(directory, item):
    both_pick(directory, item)
    both_pick(directory, f"(!{item})")


# Each is listed in docs/conformance.md.
@pytest.mark.parametrize(
    "text",
    [
        "(!(objectClass=noSuchClass))",
        "(cn~=an exampl)",
        "(!(cn;x-unknown=a))",
        "(!(seeAlso=noSuchType=a))",
        "(cn=*n * e*)",
        "(sn=* *)",
        r"(cn=ann\09example)",
        r"(cn:caseIgnoreSubstringsMatch:=a\2a)",
    ],
)
def test_the_documented_differences_from_slapd_hold(directory, text):
    with pytest.raises(AssertionError):
        both_pick(directory, text)


@settings(max_examples=300)
@given(text=nested(st.sampled_from(ITEMS)))
def test_nested_items_pick_what_slapd_picks(directory, text):
    both_pick(directory, text)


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
        ("member=CN=a", {"member": f"<GUID={'0' * 32}>;<SID=S-1-1-0>;cn=A"}, True),
        ("l=a", {"l": [], "l;range=0-0": "a"}, True),
        ("l=z", {"l": [], "l;range=0-0": "a"}, None),
        ("l=z", {"l;range=1-*": "a"}, None),
        ("l=z", {"l;range=0-*": "a"}, False),
        ("l=z", {"l;range=1-*": "b", "l;range=0-0": "a"}, False),
        ("l=z", {"l;range=2-*": "b", "l;range=0-0": "a"}, None),
        ("sn=z", {"l;range=0-0": "a"}, False),
        ("name=z*", {"l;range=0-19": list("abcdefghijklmnopqrst")}, None),
        ("l=z", {"l;range=0-19": list("abcdefghijklmnopqrst")}, None),
        ("l;range=0-0=b", {"l;range=0-0": "a", "l;range=1-*": "b"}, None),
        ("objectClasses=person", {"objectClasses": "( 2.5.6.6 NAME 'person' )"}, True),
        ("objectClasses=2.5.6.60", {"objectClasses": "( 2.5.6.6 NAME 'person' )"}, False),
        (r"objectClasses=\28 2.5.6.6 \29", {"objectClasses": "( 2.5.6.6 )"}, None),
        ("dITStructureRules=1", {"dITStructureRules": "( 10 FORM a )"}, False),
        ("x:directoryStringFirstComponentMatch:=A b", {"x": "( 'a  B' 1 )"}, True),
    ],
)
def test_every_form_of_entry_gives_the_same(text, attributes, result):
    entry, matches = Entry("o=a", attributes), Filter.parse(text).matcher()
    forms = entry, entry, entry.to_search_result_entry()
    assert [*map(matches, forms), matches(attributes, dn="o=a")] == [result] * 4


@pytest.mark.parametrize("text", ["(entryDN=o=a)", "(entryDN:dnSubtreeMatch:=o=a)", "(o:dn:=a)"])
def test_an_entry_name_that_is_not_utf8_is_undefined(text):
    assert Filter.parse(text).matches(lw.SearchResultEntry(b"o=\xff")) is None


def test_a_matcher_can_be_pickled_with_its_options():
    exact = lw.AttributeType("1.2.3", ["pin"], equality="caseExactMatch")
    wanted = Filter.parse("(!" * 99 + "(|(pin=a)(other=a))" + ")" * 99)
    results = [
        pickle.loads(pickle.dumps(wanted.matcher(**options)))({"pin": "A"})
        for options in (
            {},
            {"registry": lw.Registry([exact])},
            {"registry": lw.Registry([exact]), "assume_text": True},
        )
    ]
    assert results == [False, None, True]
