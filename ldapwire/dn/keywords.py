"""The keywords for attribute types that are no part of any one tool."""

from ldapwire._ber.oid import arcs

PILOT = "0.9.2342.19200300.100.1"
RFC1485_KEYWORDS = arcs("2.5.4", "3 CN 7 L 8 ST 10 O 11 OU 6 C")
RFC1779_KEYWORDS = RFC1485_KEYWORDS | arcs("2.5.4", "9 STREET")
RFC4514_KEYWORDS = RFC1779_KEYWORDS | arcs(PILOT, "25 DC 1 UID")  # RFC 4514 3

# Short names from Windows, Java, GnuTLS, NSS and old OpenSSL. They are in no LDAP schema.
ALIASES = {
    "e": "1.2.840.113549.1.9.1",
    "s": "2.5.4.8",
    "g": "2.5.4.42",
    "t": "2.5.4.12",
    "i": "2.5.4.43",
    "dnq": "2.5.4.46",
    "generation": "2.5.4.44",
    "pobox": "2.5.4.18",
    "phone": "2.5.4.20",
    "jurisdictionofincorporationlocalityname": "1.3.6.1.4.1.311.60.2.1.1",
    "jurisdictionofincorporationstateorprovincename": "1.3.6.1.4.1.311.60.2.1.2",
    "jurisdictionofincorporationcountryname": "1.3.6.1.4.1.311.60.2.1.3",
    "incorporationlocality": "1.3.6.1.4.1.311.60.2.1.1",
    "incorporationstate": "1.3.6.1.4.1.311.60.2.1.2",
    "incorporationcountry": "1.3.6.1.4.1.311.60.2.1.3",
}
# How Windows writes the types of Russian qualified certificates, and their names here.
CYRILLIC = {
    "ИНН ЮЛ": "INNLE",
    "ИНН ФЛ": "INN",
    "ИННЮЛ": "INNLE",
    "ИНН": "INN",
    "ОГРНИП": "OGRNIP",
    "ОГРН": "OGRN",
    "СНИЛС": "SNILS",
}
