"""The matching rules that are known by OID as well as by name (RFC 4517 4.2)."""

from typing import NamedTuple

from ldapwire.schema.tables import rows_of, syntax_oid

# The rest of the OID, the name, and the syntax of an assertion as `tables` writes one.
_RULES = {
    "2.5.13": """
        0 objectIdentifierMatch 38; 1 distinguishedNameMatch 12; 2 caseIgnoreMatch 15
        3 caseIgnoreOrderingMatch 15; 4 caseIgnoreSubstringsMatch 58; 5 caseExactMatch 15
        6 caseExactOrderingMatch 15; 7 caseExactSubstringsMatch 58; 8 numericStringMatch 36
        9 numericStringOrderingMatch 36; 10 numericStringSubstringsMatch 58
        11 caseIgnoreListMatch 41; 12 caseIgnoreListSubstringsMatch 58; 13 booleanMatch 7
        14 integerMatch 27; 15 integerOrderingMatch 27; 16 bitStringMatch 6; 17 octetStringMatch 40
        18 octetStringOrderingMatch 40; 20 telephoneNumberMatch 50
        21 telephoneNumberSubstringsMatch 58; 23 uniqueMemberMatch 34; 27 generalizedTimeMatch 24
        28 generalizedTimeOrderingMatch 24; 29 integerFirstComponentMatch 27
        30 objectIdentifierFirstComponentMatch 38; 31 directoryStringFirstComponentMatch 15
        34 certificateExactMatch 1.3.6.1.1.15.1
    """,
    "1.3.6.1.4.1.1466.109.114": """
        1 caseExactIA5Match 26; 2 caseIgnoreIA5Match 26; 3 caseIgnoreIA5SubstringsMatch 58
    """,
    "1.3.6.1.1.16": "2 UUIDMatch 1.3.6.1.1.16.1; 3 UUIDOrderingMatch 1.3.6.1.1.16.1",
    "1.3.6.1.4.1.4203": """
        1.2.1 caseExactIA5SubstringsMatch 26; 666.11.2.2 CSNMatch 1.3.6.1.4.1.4203.666.11.2.1
        666.11.2.3 CSNOrderingMatch 1.3.6.1.4.1.4203.666.11.2.1; 666.4.8 dnOneLevelMatch 12
        666.4.9 dnSubtreeMatch 12; 666.4.10 dnSubordinateMatch 12; 666.4.11 dnSuperiorMatch 12
    """,
    # Active Directory's LDAP_MATCHING_RULE_BIT_AND, _BIT_OR and _IN_CHAIN.
    "1.2.840.113556.1.4": """
        803 integerBitAndMatch 27; 804 integerBitOrMatch 27; 1941 inChainMatch 12
    """,
}


class KnownRule(NamedTuple):
    oid: str
    name: str
    syntax: str


_KNOWN = [KnownRule(oid, name, syntax_oid(syntax)) for oid, (name, syntax) in rows_of(_RULES)]
RULES = {key: rule for rule in _KNOWN for key in (rule.oid, rule.name.lower())}


def rule_name(name_or_oid: str) -> str:
    """In lower case. An unknown OID stays as it is."""
    rule = RULES.get(name_or_oid)
    return (rule.name if rule else name_or_oid).lower()


def syntax_of_rule(name_or_oid: str | None) -> str | None:
    rule = RULES.get((name_or_oid or "").lower())
    return rule.syntax if rule else None
