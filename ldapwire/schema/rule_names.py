"""The matching rules that are known by OID as well as by name (RFC 4517 4.2)."""

from ldapwire._ber.oid import arcs

_NAMES = {
    "2.5.13": """
        0 objectIdentifierMatch 1 distinguishedNameMatch 2 caseIgnoreMatch 3 caseIgnoreOrderingMatch
        4 caseIgnoreSubstringsMatch 5 caseExactMatch 6 caseExactOrderingMatch
        7 caseExactSubstringsMatch 8 numericStringMatch 9 numericStringOrderingMatch
        10 numericStringSubstringsMatch 11 caseIgnoreListMatch 12 caseIgnoreListSubstringsMatch
        13 booleanMatch 14 integerMatch 15 integerOrderingMatch 16 bitStringMatch
        17 octetStringMatch 18 octetStringOrderingMatch 20 telephoneNumberMatch
        21 telephoneNumberSubstringsMatch 23 uniqueMemberMatch 27 generalizedTimeMatch
        28 generalizedTimeOrderingMatch
    """,
    "1.3.6.1.4.1.1466.109.114": """
        1 caseExactIA5Match 2 caseIgnoreIA5Match 3 caseIgnoreIA5SubstringsMatch
    """,
    "1.3.6.1.1.16": "2 UUIDMatch 3 UUIDOrderingMatch",
    "1.3.6.1.4.1.4203": """
        1.2.1 caseExactIA5SubstringsMatch 666.11.2.2 CSNMatch 666.11.2.3 CSNOrderingMatch
        666.4.8 dnOneLevelMatch 666.4.9 dnSubtreeMatch 666.4.10 dnSubordinateMatch
        666.4.11 dnSuperiorMatch
    """,
    # Active Directory's LDAP_MATCHING_RULE_BIT_AND, _BIT_OR and _IN_CHAIN.
    "1.2.840.113556.1.4": "803 integerBitAndMatch 804 integerBitOrMatch 1941 inChainMatch",
}
_BY_OID = {oid: name for prefix, rows in _NAMES.items() for oid, name in arcs(prefix, rows).items()}


def rule_name(name_or_oid: str) -> str:
    """In lower case. An unknown OID stays as it is."""
    return _BY_OID.get(name_or_oid, name_or_oid).lower()
