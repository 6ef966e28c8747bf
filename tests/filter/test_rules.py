"""Each matching rule at its edges, by RFC 4517 4.2 and [MS-ADTS] 3.1.1.3.4.4."""

import pickle

import pytest

import ldapwire as lw
from ldapwire import ACTIVE_DIRECTORY_REGISTRY, Entry, Filter, Registry

UUID = "597ae2f6-16a6-1027-98f4-d28b5365dc14"
CSN = "20200101120000.000000Z#00000a#000#000000"
BIT_AND = "1.2.840.113556.1.4.803"


@pytest.mark.parametrize(
    ("text", "attributes", "result"),
    [
        ("(cn:caseExactSubstringsMatch:=A\\2ab\\2ac\\2aD)", {"cn": "AxbxcxD"}, True),
        ("(cn:caseExactSubstringsMatch:=A\\2ab\\2ac\\2aD)", {"cn": "AxcxD"}, False),
        ("(cn:caseExactSubstringsMatch:=A\\2ab\\2ac\\2aD)", {"cn": "AxbxD"}, False),
        ("(cn:caseExactSubstringsMatch:=A\\2aD)", {"cn": "axd"}, False),
        ("(cn=ab*cd)", {"cn": "abcd"}, True),
        ("(mail=A*)", {"mail": "a@b"}, True),
        ("(mail=a*)", {"mail": "aé@b"}, None),
        ("(telephoneNumber=1)", {"telephoneNumber": "é"}, None),
        ("(postalAddress=a)", {"postalAddress": b"a$\xff"}, None),
        ("(x500UniqueIdentifier='01'B)", {"x500UniqueIdentifier": "'01'B"}, True),
        ("(x500UniqueIdentifier=01)", {"x500UniqueIdentifier": "01"}, None),
        (f"(entryUUID={UUID.upper()})", {"entryUUID": UUID}, True),
        ("(entryUUID=a)", {"entryUUID": "a"}, None),
        (f"(entryCSN={CSN})", {"entryCSN": CSN}, True),
        ("(entryCSN=a)", {"entryCSN": "a"}, None),
        ("(uniqueMember=cn=a\\5c#b#'1'B)", {"uniqueMember": "CN=A\\#B#'1'B"}, True),
        ("(uniqueMember=cn=a#b)", {"uniqueMember": "cn=a#B"}, True),
        ("(uniqueMember=cn=a#'1'B)", {"uniqueMember": "cn=a#'0'B"}, False),
        ("(uniqueMember=x#'1'B)", {"uniqueMember": "x#'1'B"}, None),
        ("(member=cn=a)", {"member": f"<GUID={UUID}>"}, None),
        ("(objectClass=top)", {"objectClass": "unheardOf"}, True),
        ("(objectClass=unheardOf)", {"objectClass": "1.2.3"}, None),
        ("(objectClass=1.2.3)", {"objectClass": "unheardOf"}, None),
        ("(objectClass=1.2.3)", {"objectClass": "1.2.4"}, False),
        ("(objectClass=1.2.3)", {"objectClass": "person"}, False),
        ("(objectClass=person)", {"objectClass": "1.2.3"}, False),
        ("(objectClass=a b)", {"objectClass": "a b"}, None),
        ("(supportedControl=unheardOf)", {"supportedControl": "1.2.3"}, None),
        ("(supportedControl=unheardOf)", {"supportedControl": "UNHEARDOF"}, True),
        ("(attributeTypes=cn)", {"attributeTypes": "( 2.5.4.3 NAME 'cn' )"}, True),
        ("(attributeTypes=sn)", {"attributeTypes": "( 2.5.4.3 NAME 'cn' )"}, False),
        ("(:caseIgnoreMatch:=1)", {"uidNumber": "1"}, False),
        ("(:caseIgnoreMatch:=a)", {"cn": "b"}, False),
        ("(custom:dn:=b)", {"custom": "c"}, False),
    ],
)
def test_a_rule_at_its_edge(text, attributes, result):
    assert Filter.parse(text).matches(Entry("o=a", attributes)) is result


@pytest.mark.parametrize(
    ("rule", "levels"),
    [("dnOneLevelMatch", [1]), ("dnSubtreeMatch", [0, 1, 2]), ("dnSubordinateMatch", [1, 2])],
)
def test_slapds_rules_for_scopes_reach_their_levels(rule, levels):
    wanted = Filter.parse(f"(member:{rule}:=o=a)")
    assert [n for n in range(3) if wanted.matches({"member": "cn=x," * n + "O=A"})] == levels
    assert wanted.matches({"member": "cn=x,o=b"}) is False


@pytest.mark.parametrize(
    ("text", "result"),
    [
        (f"(groupType={-(2**31)})", True),
        (f"(groupType={2**31})", True),
        (f"(groupType={-(2**31) - 1})", None),
        (f"(groupType={2**32})", None),
        (f"(groupType:{BIT_AND}:={2**31})", True),
        (f"(groupType<={2**31 - 1})", True),
        ("(isDeleted=true)", True),
        ("(anr=ann)", True),
        ("(anr=bob)", False),
        ("(ou:dn:=Staff)", False),
    ],
)
def test_active_directorys_rules(text, result):
    attributes = {"groupType": -(2**31), "isDeleted": "TRUE", "sn": "Ann", "givenName": "x"}
    entry = Entry("ou=Staff", attributes, registry=ACTIVE_DIRECTORY_REGISTRY)
    assert Filter.parse(text).matches(entry) is result


def test_a_servers_own_schema_decides_what_exists():
    registry = Registry.from_schema(
        "attributetype ( 2.5.4.0 NAME 'objectClass' EQUALITY objectIdentifierMatch )\n"
        "attributetype ( 1.2.3 NAME 'kind' EQUALITY objectIdentifierMatch )\n"
        "objectclass ( 1.2.4 NAME 'thing' )\n"
    )
    entry = Entry("kind=a", {"objectClass": "other", "kind": ["1.2.9"], "x": 1}, registry=registry)
    texts = "kind=1.2.9", "kind=1.2.8", "kind=other", "objectClass=other", "x=1"
    assert [Filter.parse(text).matches(entry) for text in texts] == [True, False, None, None, None]


def test_many_values_give_the_answers_of_few():
    members = [f"cn={number}" for number in range(20)]
    attributes = {"member": members, "member;x-old": "cn=old", "owner": [*members[1:], "no name"]}
    entry = Entry("o=a", attributes | {"uidNumber": range(20)})
    results = {"member=CN=0": True, "member=cn=x": False, "member=cn=old": True}
    results |= {"owner=cn=0": None, "owner=cn=1": True, "uidNumber>=-1": True}
    assert {text: Filter.parse(text).matches(entry) for text in results} == results


def test_a_name_that_is_given_goes_before_the_entrys_own():
    wanted = Filter.parse("(o:dn:=given)")
    for entry in Entry("o=own"), lw.SearchResultEntry("o=own"):
        assert (wanted.matches(entry), wanted.matches(entry, dn="o=given")) == (False, True)


def test_a_type_without_a_rule_suits_the_rules_of_its_syntax():
    schema = "attributetype ( 1.2.3 NAME 'x' SYNTAX 1.3.6.1.4.1.1466.115.121.1.15 )"
    entry = Entry("x=a", {"x": "A"}, registry=Registry.from_schema(schema))
    results = [Filter.parse(f"(x:{rule}:=a)").matches(entry) for rule in ("2.5.13.2", "2.5.13.14")]
    assert results == [True, None]


def test_a_matcher_of_a_filter_as_it_was_sent_can_be_pickled():
    search = "301f020101631a04000a01000a0100020100020100010100a40504016f30003000"
    no_parts = lw.Message.from_ber(bytes.fromhex(search)).op.filter
    assert pickle.loads(pickle.dumps(no_parts.matcher()))({"o": "a"}) is None


def test_the_keys_that_users_store_are_in_lower_case():
    assert [lw.matching_key("entryUUID", UUID.upper()), lw.matching_key("entryCSN", CSN)] == [
        UUID,
        CSN.lower(),
    ]
