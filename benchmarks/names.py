"""DN conversions on the subjects of certifi's roots, each made unique by a number."""

import base64
import itertools
import re
import warnings
from functools import partial
from pathlib import Path

import certifi
from cryptography import x509
from ldap.dn import str2dn
from ldap3.utils.dn import parse_dn
from pyasn1.codec.ber.decoder import decode
from pyasn1_modules import rfc5280

import ldapwire
from benchmarks.timing import Peer, race
from ldapwire import DN
from ldapwire.dn.dialects.table import WRITABLE

_numbers = itertools.count()


def _numbered(name: x509.Name) -> x509.Name:
    *rest, last = name
    if last.oid != x509.NameOID.COUNTRY_NAME:
        value = f"{last.value[:56]} {next(_numbers)}"
        return x509.Name([*rest, x509.NameAttribute(last.oid, value, last._type)])
    return x509.Name([*name, x509.NameAttribute(x509.NameOID.COMMON_NAME, str(next(_numbers)))])


def _generic_names(der: bytes) -> object:
    signed = decode(der, asn1Spec=rfc5280.Certificate())[0]["tbsCertificate"]
    return signed["subject"], signed["issuer"]


def main() -> None:
    pem = Path(certifi.where()).read_bytes()
    with warnings.catch_warnings(action="ignore"):  # of serial numbers that are not positive
        subjects = [root.subject for root in x509.load_pem_x509_certificates(pem)]

    dialects = [name for name in WRITABLE if name not in ("rfc4514", "ad-canonical")]

    def texts() -> list[str]:
        return [_numbered(name).rfc4514_string() for name in subjects * 8]

    def encodings() -> list[bytes]:
        return [_numbered(name).public_bytes() for name in subjects * 4]

    race(
        "DN text to BER",
        texts,
        Peer("ldapwire dn_to_ber", ldapwire.dn_to_ber),
        Peer("cryptography", lambda text: x509.Name.from_rfc4514_string(text).public_bytes(), 10),
        Peer("ldap3 parse_dn (parses only)", _parse_with_ldap3),
    )
    plain_text = Peer("cryptography", lambda der: x509.Name.from_bytes(der).rfc4514_string(), 6)
    race(
        "DN BER to text",
        encodings,
        Peer("ldapwire ber_to_dn", ldapwire.ber_to_dn),
        plain_text,
        Peer("pyasn1 (decodes only)", lambda der: decode(der, asn1Spec=rfc5280.Name())),
    )
    race(
        "DN BER to text, with other options",
        encodings,
        plain_text._replace(name="cryptography, plain text", target=3),
        Peer("exact=True", partial(ldapwire.ber_to_dn, exact=True)),
        *[Peer(name, partial(ldapwire.ber_to_dn, dialect=name)) for name in dialects],
        one_peer=True,
    )
    race(
        "DN BER to a value",
        encodings,
        Peer("ldapwire DN.from_ber", DN.from_ber),
        Peer("cryptography", x509.Name.from_bytes, 5),
    )
    race(
        "DN text to a value",
        texts,
        Peer("ldapwire DN.parse", DN.parse),
        Peer("python-ldap str2dn (C)", str2dn, 0.7),
    )
    race(
        "DN text to a value, and a read of every value",
        texts,
        Peer("ldapwire", lambda text: [ava.text for rdn in DN.parse(text) for ava in rdn]),
        Peer("cryptography", lambda text: [a.value for a in x509.Name.from_rfc4514_string(text)]),
        Peer(
            "python-ldap (C)", lambda text: [value for rdn in str2dn(text) for _, value, _ in rdn]
        ),
    )
    race(
        "DN text to its hash",
        texts,
        Peer("ldapwire hash(DN.parse(...))", lambda text: hash(DN.parse(text))),
        Peer("cryptography", lambda text: hash(x509.Name.from_rfc4514_string(text)), 5),
    )
    blocks = re.findall(rb"BEGIN CERTIFICATE-----([^-]+)", pem)
    race(
        "Subject and issuer of each root in certifi's bundle",
        lambda: list(map(base64.b64decode, blocks)),
        Peer("ldapwire x509.read_names", ldapwire.x509.read_names),
        Peer("pyasn1", _generic_names, 5),
    )


def _parse_with_ldap3(text: str) -> object:
    """It refuses dotted types, so those few names cost it nothing."""
    return parse_dn(text) if "." not in text.partition("=")[0] and ",2.5" not in text else None
