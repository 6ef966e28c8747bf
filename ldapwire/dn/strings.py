"""The ASN.1 character string types (X.680 41), between text and BER."""

import re
from typing import Literal, NamedTuple, TypeAlias

from pyasn1.type import char, univ

from ldapwire._ber import tlv
from ldapwire.limits import MAX_NESTING

StringTypeName: TypeAlias = Literal[
    "DirectoryString", "UTF8String", "PrintableString", "IA5String", "NumericString", "BMPString"
]

UTF8: int = char.UTF8String.tagSet[0].tagId
NUMERIC: int = char.NumericString.tagSet[0].tagId
PRINTABLE: int = char.PrintableString.tagSet[0].tagId
TELETEX: int = char.TeletexString.tagSet[0].tagId
VIDEOTEX: int = char.VideotexString.tagSet[0].tagId
IA5: int = char.IA5String.tagSet[0].tagId
GRAPHIC: int = char.GraphicString.tagSet[0].tagId
VISIBLE: int = char.VisibleString.tagSet[0].tagId
GENERAL: int = char.GeneralString.tagSet[0].tagId
UNIVERSAL: int = char.UniversalString.tagSet[0].tagId
BMP: int = char.BMPString.tagSet[0].tagId
OCTET_STRING: int = univ.OctetString.tagSet[0].tagId
BIT_STRING: int = univ.BitString.tagSet[0].tagId


class StringType(NamedTuple):
    codec: str
    foreign: str = ""  # a regex for a character that the codec has and the type has not

    def first_foreign(self, text: str) -> str | None:
        found = re.search(self.foreign, text) if self.foreign else None
        return found[0] if found else None


# These three switch character sets with ISO 2022 escapes. Only their initial set, ASCII, is read.
_ISO_2022 = StringType("ascii", r"[\x0e\x0f\x1b]")

STRING_TYPES = {
    UTF8: StringType("utf-8"),
    NUMERIC: StringType("ascii", r"[^0-9 ]"),
    PRINTABLE: StringType("ascii", r"[^A-Za-z0-9 '()+,\-./:=?]"),
    TELETEX: StringType("utf-8"),  # else Latin-1: what issuers put there, whatever T.61 says
    VIDEOTEX: _ISO_2022,
    IA5: StringType("ascii", r"[^\x00-\x7f]"),
    GRAPHIC: StringType("ascii", r"[^ -~]"),
    VISIBLE: StringType("ascii", r"[^ -~]"),
    GENERAL: _ISO_2022,
    UNIVERSAL: StringType("utf-32-be"),
    BMP: StringType("utf-16-be", "[\U00010000-\U0010ffff]"),
}

TAGS: dict[str, int] = {
    "DirectoryString": UTF8,  # RFC 5280 4.1.2.4
    "UTF8String": UTF8,
    "PrintableString": PRINTABLE,
    "IA5String": IA5,
    "NumericString": NUMERIC,
    "BMPString": BMP,
}


def split_value(ber: bytes) -> tuple[int, bytes]:
    """A valid value's tag and contents. A constructed string is joined (X.690 8.23.6)."""
    tag = ber[0]
    if ber[1] < 0x80 and tag < 0x1F:
        return tag, ber[2:]
    primitive = tag & ~tlv.CONSTRUCTED
    if primitive != tag and (primitive in STRING_TYPES or primitive == OCTET_STRING):
        joined = bytearray()
        for segment_tag, start, length in tlv.walk_value(ber, 0, len(ber), MAX_NESTING):
            if segment_tag & ~tlv.CONSTRUCTED not in (OCTET_STRING, primitive):
                break
            if not segment_tag & tlv.CONSTRUCTED:
                joined += ber[start : start + length]
        else:
            return primitive, bytes(joined)
    start, stop, _ = tlv.any_span(ber, 0, len(ber))
    return tag, ber[start:stop]


def decode_string(ber: bytes) -> str | None:
    """A value's text, or None if it is no character string or is not valid for its type."""
    tag, contents = split_value(ber)
    string_type = STRING_TYPES.get(tag)
    if string_type is None:
        return None
    try:
        text = contents.decode(string_type.codec)
    except UnicodeDecodeError:
        return contents.decode("latin-1") if tag == TELETEX else None
    return None if string_type.first_foreign(text) else text


def decode_like_openssl(ber: bytes) -> str | None:
    """A value's text as OpenSSL reads it: each single-byte type is Latin-1, unchecked."""
    tag, contents = split_value(ber)
    if tag in (PRINTABLE, TELETEX, IA5, VISIBLE, NUMERIC):
        return contents.decode("latin-1")
    return decode_string(ber) if tag in (UTF8, BMP, UNIVERSAL) else None


def decode_any_ascii(ber: bytes) -> str | None:
    """Like `decode_string`, but a PrintableString may hold `*`, `@` or `&`, as real ones do."""
    tag, contents = split_value(ber)
    return contents.decode() if tag == PRINTABLE and contents.isascii() else decode_string(ber)
