"""LDAPString (RFC 4511 4.1.2). It stands apart so that a name needs no other LDAP spec."""

from pyasn1.type import univ


class LDAPString(univ.OctetString):
    encoding = "utf-8"
