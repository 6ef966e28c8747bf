"""Names the kind of some bytes, for errors about input that was given to the wrong reader."""

import re
from itertools import islice

from ldapwire._ber import tlv
from ldapwire._ber.outline import children, element_at
from ldapwire.errors import LDAPWireError

CERTIFICATE = "a certificate, request or CRL"
MESSAGE = "an LDAP message"
FILTER = "a search filter"
NAME = "a distinguished name"
CAPTURE = "a packet capture"
PKCS7 = "a PKCS #7 message"
TEXT = "plain text"

_READERS = {
    CERTIFICATE: "`ldapwire cert` or ldapwire.x509.read_names",
    MESSAGE: "`ldapwire message decode` or Message.from_ber",
    FILTER: "`ldapwire filter decode` or ber_to_filter",
    NAME: "`ldapwire dn decode` or ber_to_dn",
    CAPTURE: "`ldapwire capture` or read_capture",
}
_SIGNATURES = (
    (rb"\Z", "an empty file"),
    (rb"\xd4\xc3\xb2\xa1|\xa1\xb2\xc3\xd4|\x4d\x3c\xb2\xa1|\xa1\xb2\x3c\x4d|\n\r\r\n", CAPTURE),
    (rb"\x1f\x8b", "gzip data"),
    (rb"\x28\xb5\x2f\xfd", "Zstandard data"),
    (rb"\xfd7zXZ", "xz data"),
    (rb"BZh[1-9]", "bzip2 data"),
    (rb"PK\x03\x04", "a ZIP archive"),
    (rb"GMBU", "a Network Monitor capture (editcap converts it to pcapng)"),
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


def looks_like(data: bytes) -> str:
    for signature, kind in _SIGNATURES:
        if re.match(signature, data[:256]):
            return kind
    try:
        outer = element_at(data, 0, len(data))
        if data[0] == 0x30:
            tags = bytes(data[child.at] for child in islice(children(data, outer), 16))
            for shape, kind in _SHAPES:
                if re.fullmatch(shape, tags, re.DOTALL):
                    return kind
        elif outer.after == len(data) and 0x80 <= data[0] & ~tlv.CONSTRUCTED <= 0x89:
            return FILTER
    except LDAPWireError:
        pass
    if not re.search(rb"[\x00-\x08\x0e-\x1f]", data[:1024]):
        return TEXT
    return "damaged or unknown BER" if data[0] == 0x30 else "binary data of an unknown kind"


def kind_hint(data: bytes, wanted: str) -> str:
    """Like `mix_up_hint`, and data that none of our readers takes is named as well."""
    return mix_up_hint(data, wanted) or f" (this looks like {looks_like(data)})"


def mix_up_hint(data: bytes, wanted: str) -> str:
    """What to add to an error if the data belongs to another of our readers."""
    kind = looks_like(data)
    if kind == wanted or kind not in _READERS:
        return ""
    return f" (this looks like {kind}: use {_READERS[kind]})"
