"""The keywords for attribute types that are no part of any one tool."""


def arcs(prefix: str, rows: str) -> dict[str, str]:
    """Keywords by OID, from pairs of a last arc and a keyword."""
    words = rows.split()
    return {f"{prefix}.{arc}": name for arc, name in zip(words[::2], words[1::2], strict=True)}


PILOT = "0.9.2342.19200300.100.1"
RFC1485_KEYWORDS = arcs("2.5.4", "3 CN 7 L 8 ST 10 O 11 OU 6 C")
RFC1779_KEYWORDS = RFC1485_KEYWORDS | arcs("2.5.4", "9 STREET")
RFC4514_KEYWORDS = RFC1779_KEYWORDS | arcs(PILOT, "25 DC 1 UID")  # RFC 4514 3

# Short names from Windows, Java and old OpenSSL. They are in no LDAP schema.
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
}
