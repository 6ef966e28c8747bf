"""GUIDs and SIDs, between their bytes and their text."""

import re
import struct
from collections.abc import Callable

from ldapwire._ber.tlv import BytesLike, as_bytes
from ldapwire._text import as_text, count_of, unexpected
from ldapwire.errors import DecodeError

SID_TYPES = frozenset(
    """objectSid sIDHistory securityIdentifier mS-DS-CreatorSID msDS-QuotaTrustee syncWithSID
    tokenGroups tokenGroupsGlobalAndUniversal tokenGroupsNoGCAcceptable""".lower().split()
)
_GUID_SHAPE = "xxxxxxxx-xxxx-xxxx-xxxx-xxxxxxxxxxxx"
_MAX_SUB_AUTHORITIES = 15  # [MS-DTYP] 2.4.2.2


def _swap_guid_fields(raw: bytes) -> bytes:
    """[MS-DTYP] 2.3.4.2: the first three fields are little-endian."""
    return raw[3::-1] + raw[5:3:-1] + raw[7:5:-1] + raw[8:]


def guid_to_bytes(text: str | bytes) -> bytes:
    """The 16 bytes that `objectGUID` holds, for a GUID with dashes and optional braces."""
    text = as_text(text)
    shape = f"{{{_GUID_SHAPE}}}" if text.startswith("{") else _GUID_SHAPE
    for position, wanted in enumerate(shape):
        found = text[position : position + 1]
        if not found or found not in ("0123456789abcdefABCDEF" if wanted == "x" else wanted):
            raise unexpected(text, position, f"a GUID of the form {shape}")
    if len(text) > len(shape):
        raise unexpected(text, len(shape), "the end of the GUID")
    return _swap_guid_fields(bytes.fromhex(text.strip("{}").replace("-", "")))


def bytes_to_guid(data: BytesLike) -> str:
    """The text of an `objectGUID` value, with dashes. Any length but 16 is a DecodeError."""
    raw = as_bytes(data)
    if len(raw) != 16:
        raise DecodeError(
            f"found {count_of(len(raw), 'byte')}; expected the 16 of a GUID", min(len(raw), 16)
        )
    digits = _swap_guid_fields(raw).hex()
    return "-".join((digits[:8], digits[8:12], digits[12:16], digits[16:20], digits[20:]))


def sid_to_bytes(text: str | bytes) -> bytes:
    """The bytes that `objectSid` holds, for a SID such as S-1-5-32-544 ([MS-DTYP] 2.4.2)."""
    text = as_text(text)
    head = re.match(r"[Ss]-1-(?:0[xX]([0-9A-Fa-f]{1,12})|([0-9]{1,15}))", text)
    if head is None or (authority := int(head[1], 16) if head[1] else int(head[2])) >> 48:
        raise unexpected(text, 0, "a SID that starts with S-1- and a 48-bit authority")
    parts: list[int] = []
    position = head.end()
    while position < len(text):
        part = re.compile(r"-([0-9]{1,10})").match(text, position)
        if part is None or int(part[1]) >> 32 or len(parts) == _MAX_SUB_AUTHORITIES:
            raise unexpected(text, position, "at most 15 32-bit numbers, each after a hyphen")
        parts.append(int(part[1]))
        position = part.end()
    return bytes((1, len(parts))) + authority.to_bytes(6) + struct.pack(f"<{len(parts)}I", *parts)


def bytes_to_sid(data: BytesLike) -> str:
    """The text of an `objectSid` value, such as S-1-5-32-544. Bad bytes are a DecodeError."""
    raw = as_bytes(data)
    if len(raw) < 8 or raw[0] != 1 or raw[1] > _MAX_SUB_AUTHORITIES:
        raise DecodeError("expected a SID: revision 1, a count up to 15 and an authority", 0)
    if len(raw) != (size := 8 + 4 * raw[1]):
        raise DecodeError(
            f"found {count_of(len(raw), 'byte')}; expected {size} for this SID's count", 1
        )
    authority = int.from_bytes(raw[2:8])
    written = f"0x{authority:012X}" if authority >> 32 else str(authority)
    return "-".join(("S-1", written, *map(str, struct.unpack(f"<{raw[1]}I", raw[8:]))))


def identifier_reader(attribute: str) -> Callable[[bytes], str] | None:
    """For the attributes that Active Directory keeps a GUID or SID in."""
    name = attribute.lower().partition(";")[0]
    if name.endswith("guid") or name == "invocationid":
        return bytes_to_guid
    return bytes_to_sid if name.endswith("sid") or name in SID_TYPES else None


def readable_identifier(attribute: str, value: bytes) -> str | None:
    read = identifier_reader(attribute)
    try:
        return read(value) if read else None
    except DecodeError:
        return None
