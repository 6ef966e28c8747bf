"""OBJECT IDENTIFIER contents (X.690 8.19) and their dotted form."""

from ldapwire._text import shorten
from ldapwire.errors import EncodeError, LimitError

ALWAYS_DECODED = 300  # bytes, for an arc within the 640 digits that Python always converts
_ARC_TOO_LONG = "an OID arc has more digits than Python converts (sys.set_int_max_str_digits)"


def decode_oid(contents: bytes) -> str:
    """The dotted form of contents that passed `tlv.check_oid`."""
    arcs, arc = [], 0
    for octet in contents:
        arc = arc << 7 | octet & 0x7F
        if octet < 0x80:
            arcs.append(arc)
            arc = 0
    root = min(arcs[0] // 40, 2)  # 8.19.4
    try:
        return ".".join(map(str, (root, arcs[0] - 40 * root, *arcs[1:])))
    except ValueError:
        raise LimitError(_ARC_TOO_LONG) from None


def encode_oid(dotted: str) -> bytes:
    try:
        arcs = list(map(int, dotted.split(".")))
    except ValueError:
        raise LimitError(_ARC_TOO_LONG) from None
    if len(arcs) < 2 or arcs[0] > 2 or (arcs[0] < 2 and arcs[1] > 39):
        raise EncodeError(
            f"{shorten(dotted)} is no valid OID: expected 0.n or 1.n with n under 40, or 2.n"
        )
    contents = bytearray()
    for arc in (40 * arcs[0] + arcs[1], *arcs[2:]):
        if arc > 0x7F:
            for shift in range((arc.bit_length() - 1) // 7 * 7, 0, -7):
                contents.append(arc >> shift & 0x7F | 0x80)
        contents.append(arc & 0x7F)
    return bytes(contents)


def arcs(prefix: str, rows: str) -> dict[str, str]:
    """Names by OID, from pairs of a last arc and a name."""
    words = rows.split()
    return {f"{prefix}.{arc}": name for arc, name in zip(words[::2], words[1::2], strict=True)}
