"""The forms that OpenSSL prints and takes."""

from ldapwire._ber import strings, tlv
from ldapwire.dn import escaping
from ldapwire.dn.dialects.model import Dialect, Style, Syntax, upper_hex
from ldapwire.dn.dialects.rfc import QUOTED, RFC4514_SYNTAX
from ldapwire.dn.keywords import PILOT, arcs

# OpenSSL 3's short names for attribute types, as `openssl list -objects` prints them.
_KEYWORDS = {
    **arcs(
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
    **arcs(
        PILOT,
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
    **arcs(
        "1.2.840.113549.1.9",
        """1 emailAddress 2 unstructuredName 3 contentType 4 messageDigest 5 signingTime
        6 countersignature 7 challengePassword 8 unstructuredAddress
        9 extendedCertificateAttributes 14 extReq 15 SMIME-CAPS 20 friendlyName 21 localKeyID""",
    ),
    **arcs(
        "1.3.6.1.5.5.7.9",
        """1 id-pda-dateOfBirth 2 id-pda-placeOfBirth 3 id-pda-gender
        4 id-pda-countryOfCitizenship 5 id-pda-countryOfResidence""",
    ),
    **arcs("1.3.6.1.4.1.311.60.2.1", "1 jurisdictionL 2 jurisdictionST 3 jurisdictionC"),
    **arcs("1.2.643", "3.131.1.1 INN 100.1 OGRN 100.3 SNILS 100.5 OGRNIP"),
}

# What `openssl x509` prints before a name.
_LABEL = r"\s*+(?:(?:subject|issuer)=|(?:Subject|Issuer):|) *+"
# Before 3.0 OpenSSL escaped neither `/` nor `+`.
_SLASH = Syntax(
    stops="/+",
    separators="/",
    type_must_follow=True,
    escapable="/+",
    hex_escape="x",
    lone_backslash=True,
    hexstring="(?!)",
    outer_spaces="kept",
    opening=rf"{_LABEL}(?:/(?!\Z)|\Z)",
)
_RFC2253 = RFC4514_SYNTAX._replace(opening=_LABEL, hexstring=r"#(?! *+(?:[,+]|\Z))")
_ONELINE = _RFC2253._replace(
    quoted=QUOTED,
    outer_spaces="ignored",
    before_equals=" ",
    after_equals=" ",
    around_plus=" ",
    around_separator=" ",
    at_end=" ",
)


def _octets(ber: bytes) -> str:
    tag, contents = strings.split_value(ber)
    if tag == strings.BIT_STRING:
        contents = contents[1:]
    return (ber if tag & tlv.CONSTRUCTED else contents).decode("latin-1")


_SLASH_STYLE = Style(
    escaping.escape_slash_form,
    _octets,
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
    hexstring=upper_hex,
)
_RFC2253_STYLE = Style(escaping.escape_openssl, strings.decode_like_openssl, hexstring=upper_hex)

DIALECTS = (
    Dialect("openssl", _SLASH, _SLASH_STYLE, _KEYWORDS, "kept", root_first=True),
    Dialect("openssl-oneline", _ONELINE, _ONELINE_STYLE, _KEYWORDS, "kept", root_first=True),
    Dialect("openssl-rfc2253", _RFC2253, _RFC2253_STYLE, _KEYWORDS, "kept", reverses_avas=True),
)
