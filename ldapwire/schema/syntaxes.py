"""What follows from an attribute type's SYNTAX (RFC 4517 3.3, [MS-ADTS] 3.1.1.2.2.2)."""

from ldapwire._ber.oid import arcs
from ldapwire._ber.strings import StringTypeName

_LDAP, _ACTIVE_DIRECTORY = "1.3.6.1.4.1.1466.115.121.1", "1.2.840.113556.1.4"

STRING_TYPES: dict[str, StringTypeName] = {
    f"{_LDAP}.11": "PrintableString",  # Country String
    f"{_LDAP}.15": "DirectoryString",
    f"{_LDAP}.26": "IA5String",
    f"{_LDAP}.36": "NumericString",
    f"{_LDAP}.44": "PrintableString",
    f"{_LDAP}.50": "PrintableString",  # Telephone Number
    f"{_ACTIVE_DIRECTORY}.905": "DirectoryString",  # its case-insensitive string
}
# For a definition that names no rules, as in Active Directory: a kind of `standard_types`.
KINDS = {
    **arcs(
        _LDAP,
        """5 octets 6 bits 7 boolean 11 any-text 12 dn 15 any-text 24 time 26 ia5-member 27 integer
        34 member 36 numeric 38 oid 40 octets 41 lines 44 exact-text 50 phone 53 exact-text""",
    ),
    **arcs(
        _ACTIVE_DIRECTORY,
        "903 any-text 904 any-text 905 any-text 906 integer 907 octets 1221 dn 1362 exact-text",
    ),
    "1.3.6.1.1.16.1": "uuid",
}
