"""A self-relative security descriptor ([MS-DTYP] 2.4.6) as SDDL (2.5.1), in Samba's order.

A SID of a domain is written in full, since a descriptor does not say which domain is meant.
"""

import struct

from ldapwire.ad.identifiers import bytes_to_guid, bytes_to_sid
from ldapwire.errors import DecodeError


def _pairs(text: str) -> list[tuple[str, str]]:
    words = text.split()
    return list(zip(words[::2], words[1::2], strict=True))


def _masks(text: str) -> dict[int, str]:
    return {int(mask, 16): name for name, mask in _pairs(text)}


_ALIASES = {
    f"S-1-{sid}": name
    for name, sid in _pairs("""
        WD 1-0  CO 3-0  CG 3-1  OW 3-4  NU 5-2  IU 5-4  SU 5-6  AN 5-7  ED 5-9  PS 5-10  AU 5-11
        RC 5-12  SY 5-18  LS 5-19  NS 5-20  WR 5-33  BA 5-32-544  BU 5-32-545  BG 5-32-546
        PU 5-32-547  AO 5-32-548  SO 5-32-549  PO 5-32-550  BO 5-32-551  RE 5-32-552  RU 5-32-554
        RD 5-32-555  NO 5-32-556  MU 5-32-558  LU 5-32-559  IS 5-32-568  CY 5-32-569  ER 5-32-573
        CD 5-32-574  RA 5-32-575  ES 5-32-576  MS 5-32-577  HA 5-32-578  AA 5-32-579  RM 5-32-580
        UD 5-84-0-0-0-0-0  AC 15-2-1  LW 16-4096  ME 16-8192  MP 16-8448  HI 16-12288
        SI 16-16384  AS 18-1  SS 18-2
    """)
}
_TYPES = _masks("A 0  D 1  AU 2  AL 3  OA 5  OD 6  OU 7  OL 8  ML 11  SP 13")
_OBJECT_TYPES = 5, 6, 7, 8
_ACE_FLAGS = _masks("OI 1  CI 2  NP 4  IO 8  ID 10  SA 40  FA 80")
_RIGHTS = _masks("""
    RP 10  WP 20  CR 100  CC 1  DC 2  LC 4  LO 80  RC 20000  WO 80000  WD 40000  SD 10000  DT 40
    SW 8  GA 10000000  GR 80000000  GW 40000000  GX 20000000
""")
_ACL_FLAGS = _masks("P 1000  AR 100  AI 400")  # a SACL's stand one bit higher
_DACL_PRESENT, _SACL_PRESENT, _SELF_RELATIVE = 0x4, 0x10, 0x8000


def sddl(data: bytes) -> str:
    """A DecodeError for damage, and for what these letters cannot say, such as a condition."""
    revision, control, owner, group, sacl, dacl = _unpack("<BxH4I", data, 0)
    if revision != 1 or not control & _SELF_RELATIVE:
        raise DecodeError("expected a self-relative security descriptor of revision 1", 0)
    parts = [f"{mark}:{_sid(data, at)}" for mark, at in (("O", owner), ("G", group)) if at]
    if control & _DACL_PRESENT:
        parts.append("D:" + _acl(data, dacl, control))
    if control & _SACL_PRESENT:
        parts.append("S:" + _acl(data, sacl, control >> 1))
    return "".join(parts)


def _unpack(layout: str, data: bytes, at: int) -> tuple[int, ...]:
    if at + struct.calcsize(layout) > len(data):
        raise DecodeError("a security descriptor is cut short", at)
    return struct.unpack_from(layout, data, at)


def _letters(names: dict[int, str], word: int) -> str:
    return "".join(name for bit, name in names.items() if word & bit)


def _sid(data: bytes, at: int) -> str:
    [count] = _unpack("<xB", data, at)
    sid = bytes_to_sid(data[at : at + 8 + 4 * count])
    return _ALIASES.get(sid, sid)


def _acl(data: bytes, start: int, control: int) -> str:
    parts = [_letters(_ACL_FLAGS, control)]
    if not start:
        return parts[0] + "NO_ACCESS_CONTROL"
    size, count = _unpack("<2xHH2x", data, start)
    acl, at = data[start : start + size], 8
    for _ in range(count):
        [size] = _unpack("<2xH", acl, at)
        parts.append(_ace(acl[at : (at := at + size)]))
    return "".join(parts)


def _ace(ace: bytes) -> str:
    kind, flags, mask = _unpack("<BB2xI", ace, 0)
    if kind not in _TYPES or flags & ~sum(_ACE_FLAGS):
        raise DecodeError(f"cannot write an ACE of type {kind} with flags {flags:#x}", 0)
    guids, at = ["", ""], 8
    if kind in _OBJECT_TYPES:
        [present], at = _unpack("<I", ace, 8), 12
        for index in (0, 1):
            if present >> index & 1:
                guids[index] = bytes_to_guid(ace[at : (at := at + 16)])
    rights = f"0x{mask:08x}" if mask & ~sum(_RIGHTS) else _letters(_RIGHTS, mask)
    fields = _TYPES[kind], _letters(_ACE_FLAGS, flags), rights, *guids, _sid(ace, at)
    return f"({';'.join(fields)})"
