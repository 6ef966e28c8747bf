"""The ASN.1 character string types (X.680 41), between text and BER."""

from typing import Literal, TypeAlias

from pyasn1.type import char, univ

from ldapwire._ber.tlv import CONSTRUCTED, any_span, encode, tag_name, walk_value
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
_ASCII = bytes(range(0x80)).decode()
_LETTERS_AND_DIGITS = "".join(filter(str.isalnum, _ASCII))


class StringType:
    def __init__(
        self,
        codec: str,
        alphabet: str = "",
        highest: int = 0x10FFFF,
        *,
        reads_any_ascii: bool = False,
    ) -> None:
        """`alphabet` has the characters of a type that has only a part of ASCII."""
        self.codec = codec
        self.reads_any_ascii = reads_any_ascii
        self.is_bytewise = codec == "utf-8"
        self.highest = 0x7F if alphabet else highest
        self.has_all = not alphabet and highest == 0x10FFFF
        self.lacks = bytes([c not in (alphabet or _ASCII) for c in _ASCII])

    def first_foreign(self, text: str) -> str | None:
        if not self.has_all:
            for c in text:
                code = ord(c)
                if code > self.highest or (code < 0x80 and self.lacks[code]):
                    return c
        return None

    def encode(self, text: str) -> bytes:
        return text.encode() if self.is_bytewise else text.encode(self.codec)

    def decode(self, data: bytes, start: int) -> str | None:
        """The text of data[start:], or None if that is not valid for the type."""
        try:
            if self.is_bytewise:  # named here, the codec needs no look-up
                text = data[start:].decode("utf-8")
            else:
                text = data[start:].decode(self.codec)
        except UnicodeDecodeError:
            return None
        if self.reads_any_ascii:
            return text if text.isascii() else None
        return text if self.first_foreign(text) is None else None


# These three switch character sets with ISO 2022 escapes. Only their initial set, ASCII, is read.
_ISO_2022 = StringType("utf-8", "".join([c for c in _ASCII if c not in "\x0e\x0f\x1b"]))
_VISIBLE = StringType("utf-8", _ASCII[0x20:0x7F])

STRING_TYPES = {
    UTF8: StringType("utf-8"),
    NUMERIC: StringType("utf-8", "0123456789 "),
    # Real certificates have `&`, `*`, `_` and `@` in it.
    PRINTABLE: StringType("utf-8", _LETTERS_AND_DIGITS + " '()+,-./:=?", reads_any_ascii=True),
    TELETEX: StringType("utf-8"),  # else Latin-1: what issuers put there, whatever T.61 says
    VIDEOTEX: _ISO_2022,
    IA5: StringType("utf-8", highest=0x7F, reads_any_ascii=True),
    GRAPHIC: _VISIBLE,
    VISIBLE: _VISIBLE,
    GENERAL: _ISO_2022,
    UNIVERSAL: StringType("utf-32-be"),
    BMP: StringType("utf-16-be", highest=0xFFFF),
}
_SINGLE_BYTE = frozenset((PRINTABLE, TELETEX, IA5, VISIBLE, NUMERIC))
_BY_TAG = [STRING_TYPES.get(tag) for tag in range(256)]

TAGS: dict[str, int] = {
    "DirectoryString": UTF8,  # RFC 5280 4.1.2.4
    "UTF8String": UTF8,
    "PrintableString": PRINTABLE,
    "IA5String": IA5,
    "NumericString": NUMERIC,
    "BMPString": BMP,
}


def string_type_of(spec: object) -> StringType | None:
    """Of a pyasn1 spec, whatever its tag."""
    for tag, string_type in STRING_TYPES.items():
        if isinstance(spec, getattr(char, tag_name(tag))):
            return string_type
    return None


def encode_text(text: str, tag: int) -> bytes:
    string_type = _BY_TAG[tag]
    assert string_type is not None
    return encode(tag, string_type.encode(text))


def can_hold(tag: int, text: str) -> bool:
    string_type = _BY_TAG[tag]
    return string_type is not None and string_type.first_foreign(text) is None


def split_value(ber: bytes) -> tuple[int, bytes]:
    """A valid value's tag and contents. A constructed string is joined (X.690 8.23.6)."""
    tag = ber[0]
    if ber[1] < 0x80 and tag < 0x1F:
        return tag, ber[2:]
    primitive = tag & ~CONSTRUCTED
    if primitive != tag and (primitive in STRING_TYPES or primitive == OCTET_STRING):
        joined = bytearray()
        for segment_tag, start, length in walk_value(ber, 0, len(ber), MAX_NESTING):
            if segment_tag & ~CONSTRUCTED not in (OCTET_STRING, primitive):
                break
            if not segment_tag & CONSTRUCTED:
                joined += ber[start : start + length]
        else:
            return primitive, bytes(joined)
    start, stop, _ = any_span(ber, 0, len(ber))
    return tag, ber[start:stop]


def decode_string(ber: bytes) -> str | None:
    """A value's text, or None if it is no character string or is not valid for its type."""
    tag, data, start = ber[0], ber, 2
    if tag >= 0x1F or ber[1] >= 0x80:
        (tag, data), start = split_value(ber), 0
    string_type = _BY_TAG[tag]
    if string_type is None:
        return None
    text = string_type.decode(data, start)
    return data[start:].decode("latin-1") if text is None and tag == TELETEX else text


def decode_like_openssl(ber: bytes) -> str | None:
    """A value's text as OpenSSL reads it: each single-byte type is Latin-1, unchecked."""
    if ber[0] == UTF8:
        return decode_string(ber)
    tag, contents = split_value(ber)
    if tag in _SINGLE_BYTE:
        return contents.decode("latin-1")
    return decode_string(ber) if tag in (UTF8, BMP, UNIVERSAL) else None
