"""Names the kind of some bytes, for errors about input that was given to the wrong reader."""

import re
from collections.abc import Callable
from functools import cache

from ldapwire._ber import tlv
from ldapwire._ber.locate import element_at, first_tags
from ldapwire.errors import DecodeError, LDAPWireError

CERTIFICATE = "a certificate, request or CRL"
MESSAGE = "an LDAP message"
FILTER = "a search filter"
NAME = "a distinguished name"
CAPTURE = "a packet capture"
PKCS7 = "a PKCS #7 message"
TEXT = "plain text"
UNKNOWN_BER = "damaged or unknown BER"
UNKNOWN = "binary data of an unknown kind"

_READERS = {
    CERTIFICATE: "`ldapwire cert` or ldapwire.x509.read_names",
    MESSAGE: "`ldapwire message decode` or Message.from_ber",
    FILTER: "`ldapwire filter decode` or ber_to_filter",
    NAME: "`ldapwire dn decode` or ber_to_dn",
    CAPTURE: "`ldapwire capture` or read_capture",
}
_EDITCAP = "convert it with `editcap -F pcapng FILE out.pcapng`"
_FROM_ETL = "convert it with `etl2pcapng FILE out.pcapng`, or pktmon's with `pktmon etl2pcap FILE`"
_SIGNATURES = (
    (rb"\Z", "an empty file"),
    (rb"\xd4\xc3\xb2\xa1|\xa1\xb2\xc3\xd4|\x4d\x3c\xb2\xa1|\xa1\xb2\x3c\x4d|\n\r\r\n", CAPTURE),
    (rb"\x1f\x8b", "gzip data"),
    (rb"\x28\xb5\x2f\xfd", "Zstandard data: unpack it with `zstd -d FILE`"),
    (rb"\x04\x22\x4d\x18|\x02\x21\x4c\x18", "LZ4 data: unpack it with `lz4 -d FILE`"),
    (rb"\xfd7zXZ", "xz data: unpack it with `xz -d FILE`"),
    (rb"BZh[1-9]", "bzip2 data: unpack it with `bzip2 -d FILE`"),
    (rb"PK\x03\x04", "a ZIP archive"),
    (rb"GMBU|RTSS", f"a Network Monitor (NetMon) capture: {_EDITCAP}"),
    (rb"snoop\0\0\0", f"a snoop capture: {_EDITCAP}"),
    # It has no magic number, but a buffer's header and then the event WMI_LOG_TYPE_HEADER.
    (rb"(?s).{72}\x02\0[\x01\x02]\xc0..\0\0", f"a Windows event trace (ETL): {_FROM_ETL}"),
    (rb"\xfe\xed\xfe\xed|\xce\xce\xce\xce", "a Java keystore (keytool -list -rfc prints its PEM)"),
    (rb"%PDF", "a PDF document"),
    (rb"\x89PNG|\xff\xd8\xff|GIF8", "an image"),
    (rb"\x7fELF|MZ\x90", "a program"),
    (rb"(?i)\s*<(!doctype|html|\?xml)", "an HTML or XML page"),
    (rb"ssh-[a-z0-9]+ |ecdsa-sha2-", "an SSH public key"),
    (rb"\s*-----BEGIN ", "PEM text"),
    (rb"\s*[{\[]\s*[\"{]", "JSON"),
)
# The tags of the elements inside an outer SEQUENCE.
_SHAPES = (
    (rb"\x30\x30\x03", CERTIFICATE),
    (rb"\x02[\x40-\x7f].*", MESSAGE),
    (rb"\x31+", NAME),
    (rb"\x02\x30\x30?", "a PKCS #12 file (openssl pkcs12 -nokeys prints its certificates)"),
    (rb"\x02\x30\x04.*|\x02{3,}|\x02\x04.*|\x30\x04", "a private key"),
    (rb"\x30\x03|\x02\x02", "a public key"),
    (rb"\x06\xa0", PKCS7),
    (rb"\x0a\xa0?", "an OCSP response"),
)


@cache
def _matcher(shape: bytes) -> Callable[[bytes], object]:
    return re.compile(shape, re.DOTALL).fullmatch


def looks_like(data: bytes) -> str:
    for signature, kind in () if data.startswith(b"0") else _SIGNATURES:  # none has that byte
        if re.match(signature, data[:256]):
            return kind
    try:
        outer = element_at(data, 0, len(data))
        if data[0] == 0x30:
            tags = first_tags(data, outer, 16)
            for shape, kind in _SHAPES:
                if _matcher(shape)(tags):
                    return kind
        elif outer.after == len(data) and 0x80 <= data[0] & ~tlv.CONSTRUCTED <= 0x89:
            return FILTER
    except LDAPWireError:
        pass
    if not re.search(rb"[\x00-\x08\x0e-\x1f]", data[:1024]):
        return TEXT
    return UNKNOWN_BER if data[0] == 0x30 else UNKNOWN


def kind_hint(data: bytes, wanted: str) -> str:
    """What to add to an error, to name the kind of data that was found."""
    return _mix_up_hint(data, wanted) or f" (this looks like {looks_like(data)})"


def name_mix_up(error: DecodeError, data: bytes, wanted: str) -> None:
    """If the data belongs to another of our readers, make the error say so, once."""
    if not error._names_kind and (hint := _mix_up_hint(data, wanted)):
        error.reason += hint
        error._names_kind = True


def _mix_up_hint(data: bytes, wanted: str) -> str:
    kind = looks_like(data)
    if kind == wanted or kind not in _READERS:
        return ""
    return f" (this looks like {kind}: use {_READERS[kind]})"
