"""The DN dialects, as data for the one scanner in `parser` and the one writer in `writer`."""

from collections.abc import Callable, Mapping
from typing import Literal, NamedTuple, TypeAlias

from ldapwire._ber import tlv
from ldapwire._text import DESCR, HEXPAIR, NUMERICOID, any_run_of
from ldapwire.dn import escaping, strings
from ldapwire.errors import LDAPWireError

WritableDialect: TypeAlias = Literal[
    "rfc4514",
    "rfc2253",
    "rfc1779",
    "rfc1485",
    "openssl",
    "openssl-oneline",
    "openssl-rfc2253",
    "dotnet",
]
DialectName: TypeAlias = Literal["lenient"] | WritableDialect


class Syntax(NamedTuple):
    """How a dialect is read. The strings are regexes."""

    type: str
    plain: str  # a value without quotes
    separator: str  # group 1 is the plus sign
    escape: str = ""  # group 1 is a run of hex escapes, group 2 an escaped character
    quoted: str = ""  # what stands between quotes
    equals: str = "="
    opening: str = ""  # before the first RDN
    closing: str = ""  # after the last
    brackets: bool = False  # the name may stand in <...>
    hexstring: str = "#"  # what starts a #hexstring
    outer_spaces: Literal["refused", "ignored", "kept"] = "ignored"
    space: str = " "  # the characters that `outer_spaces` is about


class Style(NamedTuple):
    """How a dialect is written."""

    escape: Callable[[str], str | None]  # None where only the # form can hold the text
    read_text: Callable[[bytes], str | None] | None = None  # where the tool reads BER its own way
    rdn_separator: str = ","
    ava_separator: str = "+"
    equals: str = "="
    opening: str = ""
    oid_prefix: str = ""
    oid_takes_hex: bool = True  # RFC 4514 2.4
    hex_escapes: bool = True  # \C3\A9 is available
    hexstring: Callable[[bytes], str] | None = bytes.hex
    hexstring_is_ber: bool = True  # so `exact` can rely on it


class Dialect(NamedTuple):
    name: str
    syntax: Syntax
    style: Style | None
    keywords: Mapping[str, str] | None = None  # by OID; None for the registry's names
    tool: Literal["", "openssl", "dotnet"] = ""  # whose keywords are not the registry's
    root_first: bool = False
    reverses_avas: bool = False


def _arcs(prefix: str, rows: str) -> dict[str, str]:
    words = rows.split()
    return {f"{prefix}.{arc}": name for arc, name in zip(words[::2], words[1::2], strict=True)}


_PILOT = "0.9.2342.19200300.100.1"
_RFC1485_KEYWORDS = _arcs("2.5.4", "3 CN 7 L 8 ST 10 O 11 OU 6 C")
_RFC1779_KEYWORDS = _RFC1485_KEYWORDS | _arcs("2.5.4", "9 STREET")
KEYWORDS = _RFC1779_KEYWORDS | _arcs(_PILOT, "25 DC 1 UID")  # RFC 4514 3

# OpenSSL 3's short names for attribute types, as `openssl list -objects` prints them.
_OPENSSL_KEYWORDS = {
    **_arcs(
        "2.5.4",
        """3 CN 4 SN 5 serialNumber 6 C 7 L 8 ST 9 street 10 O 11 OU 12 title 13 description
        14 searchGuide 15 businessCategory 16 postalAddress 17 postalCode 18 postOfficeBox
        19 physicalDeliveryOfficeName 20 telephoneNumber 21 telexNumber
        22 teletexTerminalIdentifier 23 facsimileTelephoneNumber 24 x121Address
        25 internationaliSDNNumber 26 registeredAddress 27 destinationIndicator
        28 preferredDeliveryMethod 29 presentationAddress 30 supportedApplicationContext 31 member
        32 owner 33 roleOccupant 34 seeAlso 35 userPassword 36 userCertificate 37 cACertificate
        38 authorityRevocationList 39 certificateRevocationList 40 crossCertificatePair 41 name
        42 GN 43 initials 44 generationQualifier 45 x500UniqueIdentifier 46 dnQualifier
        47 enhancedSearchGuide 48 protocolInformation 49 distinguishedName 50 uniqueMember
        51 houseIdentifier 52 supportedAlgorithms 53 deltaRevocationList 54 dmdName 65 pseudonym
        72 role 97 organizationIdentifier 98 c3 99 n3 100 dnsName""",
    ),
    **_arcs(
        _PILOT,
        """1 UID 2 textEncodedORAddress 3 mail 4 info 5 favouriteDrink 6 roomNumber 7 photo
        8 userClass 9 host 10 manager 11 documentIdentifier 12 documentTitle 13 documentVersion
        14 documentAuthor 15 documentLocation 20 homeTelephoneNumber 21 secretary 22 otherMailbox
        23 lastModifiedTime 24 lastModifiedBy 25 DC 26 aRecord 27 pilotAttributeType27 28 mXRecord
        29 nSRecord 30 sOARecord 31 cNAMERecord 37 associatedDomain 38 associatedName
        39 homePostalAddress 40 personalTitle 41 mobileTelephoneNumber 42 pagerTelephoneNumber
        43 friendlyCountryName 44 uid 45 organizationalStatus 46 janetMailbox
        47 mailPreferenceOption 48 buildingName 49 dSAQuality 50 singleLevelQuality
        51 subtreeMinimumQuality 52 subtreeMaximumQuality 53 personalSignature 54 dITRedirect
        55 audio 56 documentPublisher""",
    ),
    **_arcs(
        "1.2.840.113549.1.9",
        """1 emailAddress 2 unstructuredName 3 contentType 4 messageDigest 5 signingTime
        6 countersignature 7 challengePassword 8 unstructuredAddress
        9 extendedCertificateAttributes 14 extReq 15 SMIME-CAPS 20 friendlyName 21 localKeyID""",
    ),
    **_arcs(
        "1.3.6.1.5.5.7.9",
        """1 id-pda-dateOfBirth 2 id-pda-placeOfBirth 3 id-pda-gender
        4 id-pda-countryOfCitizenship 5 id-pda-countryOfResidence""",
    ),
    **_arcs("1.3.6.1.4.1.311.60.2.1", "1 jurisdictionL 2 jurisdictionST 3 jurisdictionC"),
    **_arcs("1.2.643", "3.131.1.1 INN 100.1 OGRN 100.3 SNILS 100.5 OGRNIP"),
}
# The friendly names that .NET has on every platform.
_DOTNET_KEYWORDS = {
    **_arcs(
        "2.5.4",
        """3 CN 4 SN 5 SERIALNUMBER 6 C 7 L 8 S 9 STREET 10 O 11 OU 12 T 13 Description
        17 PostalCode 18 POBox 20 Phone 24 X21Address 42 G 43 I 46 dnQualifier""",
    ),
    **_arcs(_PILOT, "25 DC"),
    **_arcs("1.2.840.113549.1.9", "1 E"),
}

_WHITE = r"[ \t\r\n]*+"
_TYPE = f"{DESCR}|{NUMERICOID}"
_DIGITS = r"[0-9]++" + any_run_of(r"\.[0-9]++")

# RFC 4514 3: pair = ESC ( ESC / special / hexpair )
_PAIR = rf'\\(?:[\\"+,;<> #=]|{HEXPAIR})'
_PAIR_ESCAPE = rf"((?:\\{HEXPAIR}|(?!))++)|\\(.)"
_QUOTED = any_run_of(r'[^"\\]++', _PAIR)

_RFC4514 = Syntax(
    type=_TYPE,
    plain=any_run_of(r'[^\x00"+,;<>\\]++', _PAIR),
    separator=r"(\+)|,",
    escape=_PAIR_ESCAPE,
    outer_spaces="refused",
)
# Tabs and line breaks next to a plain value belong to it in RFC 4514, so they do here.
_LENIENT = _RFC4514._replace(
    type=rf"(?i:oid\.){NUMERICOID}|{_TYPE}",
    separator=rf"{_WHITE}(?:(\+)|[,;]){_WHITE}",
    quoted=_QUOTED,
    equals=" *+= *+",
    opening=_WHITE,
    closing=_WHITE,
    brackets=True,
    outer_spaces="ignored",
)
# Sections 3 and 4, with one-letter types and `\ ` as RFC 4514 appendix B mends them.
_RFC2253 = _LENIENT._replace(
    type=rf"(?:oid\.|OID\.|){_DIGITS}|{DESCR}",
    plain=any_run_of(r'[^"+,;<>\\=#]++', _PAIR),
    separator=rf" *+(\+) *+|{_WHITE}[,;]{_WHITE}",
    opening="",
    closing=" *+",
    brackets=False,
)

# RFC 1779 2.3: <optional-space> ::= ( <CR> ) *( " " ), where <CR> is any line break here.
_FOLD = r" *+(?:\r\n?|\n)? *+"
_OLD_PAIR = r'\\[,=+<>#;\\"\r\n]'
_OLD_KEY = r"[A-Za-z0-9]++" + any_run_of(" ++[A-Za-z0-9]++")
_RFC1779 = Syntax(
    type=rf"(?:OID|oid)\.{_DIGITS}|{_OLD_KEY}",
    plain=any_run_of(r'[^,=+<>#;\\"\r\n]++', _OLD_PAIR),
    separator=rf"{_FOLD}(?:(\+)|[,;]){_FOLD}",
    escape=r"((?!))|\\(.)",
    quoted=any_run_of(r'[^"\\]++', _OLD_PAIR),
    equals=f"{_FOLD}={_FOLD}",
    opening=" *+",
    closing=f"(?:{_FOLD}[,;]{_FOLD}| *+)",
    brackets=True,
)
# In RFC 1485 a quote is a <special>, so it may stand inside quotes where it cannot end them.
_RFC1485 = _RFC1779._replace(
    type=rf"OID\.{_DIGITS}|{_OLD_KEY}",
    quoted=any_run_of(r'[^"\\]++', _OLD_PAIR, rf'"(?!{_FOLD}(?:[,;+>]|\Z))'),
)

# What `openssl x509` prints before a name.
_LABEL = r"\s*+(?:(?:subject|issuer)=|(?:Subject|Issuer):|) *+"
# Before 3.0 OpenSSL escaped neither `/` nor `+`. They separate only where `type=` follows.
_NEXT_TYPE = f"(?:{_TYPE})="
_OPENSSL_SLASH = Syntax(
    type=_TYPE,
    plain=any_run_of(r"[^/+\\]++", r"\\[/+]?", f"[/+](?!{_NEXT_TYPE})"),
    separator=r"(\+)|/",
    escape=rf"((?:\\x{HEXPAIR}|(?!))++)|\\([/+])",
    opening=rf"{_LABEL}(?:/(?!\Z)|\Z)",
    hexstring="(?!)",
    outer_spaces="kept",
)
_OPENSSL_RFC2253 = _RFC4514._replace(opening=_LABEL, hexstring=r"#(?! *+(?:[,+]|\Z))")
_OPENSSL_ONELINE = _OPENSSL_RFC2253._replace(
    separator=r" *+(?:(\+)|,) *+",
    quoted=_QUOTED,
    equals=" *+= *+",
    closing=" *+",
    outer_spaces="ignored",
)
_DOTNET = Syntax(
    type=rf"(?i:oid\.){NUMERICOID}|{_TYPE}",
    plain=r"[^,;+]*+",
    separator=rf"{_WHITE}(?:(\+)|[,;]){_WHITE}",
    quoted=any_run_of(r'[^"]++', '""'),
    equals=rf"{_WHITE}=[ \t-\r]*+",
    opening=_WHITE,
    closing=_WHITE,
    space=" \t\n\v\f\r",
)

_JAVA_TEXT = strings.UTF8, strings.PRINTABLE, strings.TELETEX, strings.IA5, strings.GENERAL


def _java_text(ber: bytes) -> str | None:
    return strings.decode_any_ascii(ber) if ber[0] in (*_JAVA_TEXT, strings.BMP) else None


def _openssl_octets(ber: bytes) -> str:
    tag, contents = strings.split_value(ber)
    if tag == strings.BIT_STRING:
        contents = contents[1:]
    return (ber if tag & tlv.CONSTRUCTED else contents).decode("latin-1")


def _upper_hex(ber: bytes) -> str:
    return ber.hex().upper()


def _dotnet_hex(ber: bytes) -> str:
    tag, contents = strings.split_value(ber)
    return _upper_hex(contents if tag == strings.OCTET_STRING else ber)


_RFC1779_STYLE = Style(
    escaping.quote_rfc1779,
    rdn_separator=", ",
    ava_separator=" + ",
    oid_prefix="OID.",
    hex_escapes=False,
)
_SLASH_STYLE = Style(
    escaping.escape_slash_form,
    _openssl_octets,
    rdn_separator="/",
    opening="/",
    oid_takes_hex=False,
    hexstring=None,
    hexstring_is_ber=False,
)
_ONELINE_STYLE = Style(
    escaping.quote_openssl,
    strings.decode_like_openssl,
    rdn_separator=", ",
    ava_separator=" + ",
    equals=" = ",
    oid_takes_hex=False,
    hexstring=_upper_hex,
)
_DOTNET_STYLE = _RFC1779_STYLE._replace(
    escape=escaping.quote_dotnet,
    read_text=strings.decode_any_ascii,
    oid_takes_hex=False,
    hexstring=_dotnet_hex,
    hexstring_is_ber=False,
)

LENIENT = Dialect("lenient", _LENIENT, None)
RFC4514 = Dialect("rfc4514", _RFC4514, Style(escaping.escape_rfc4514))

DIALECTS = {
    dialect.name: dialect
    for dialect in (
        LENIENT,
        RFC4514,
        Dialect("rfc2253", _RFC2253, Style(escaping.escape_java, _java_text), KEYWORDS),
        Dialect("rfc1779", _RFC1779, _RFC1779_STYLE, _RFC1779_KEYWORDS),
        Dialect("rfc1485", _RFC1485, _RFC1779_STYLE, _RFC1485_KEYWORDS),
        Dialect("openssl", _OPENSSL_SLASH, _SLASH_STYLE, _OPENSSL_KEYWORDS, "openssl", True),
        Dialect(
            "openssl-oneline", _OPENSSL_ONELINE, _ONELINE_STYLE, _OPENSSL_KEYWORDS, "openssl", True
        ),
        Dialect(
            "openssl-rfc2253",
            _OPENSSL_RFC2253,
            Style(escaping.escape_openssl, strings.decode_like_openssl, hexstring=_upper_hex),
            _OPENSSL_KEYWORDS,
            "openssl",
            reverses_avas=True,
        ),
        Dialect("dotnet", _DOTNET, _DOTNET_STYLE, _DOTNET_KEYWORDS, "dotnet"),
    )
}


def find_dialect(name: str) -> Dialect:
    if name not in DIALECTS:
        raise LDAPWireError(f"found the DN dialect {name!r}; expected {', '.join(DIALECTS)}")
    return DIALECTS[name]
