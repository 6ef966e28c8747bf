"""Certificates as headers, JSON, XML and configuration files carry them."""

import base64
import json
import urllib.parse

import pytest
from cryptography import x509 as theirs
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey
from cryptography.hazmat.primitives.serialization import Encoding, NoEncryption, PrivateFormat

from ldapwire import DecodeError, x509
from tests.support.certificates import pem
from tests.support.tools import VECTORS

KEY = Ed25519PrivateKey.generate()
DER = theirs.load_pem_x509_certificate((VECTORS / "leaf.pem").read_bytes()).public_bytes(
    Encoding.DER
)
BARE, PEM = base64.b64encode(DER).decode(), pem(DER)
KEY_PEM = KEY.private_bytes(Encoding.PEM, PrivateFormat.PKCS8, NoEncryption())
WRAPPED = base64.encodebytes(DER).decode()


def encoded(text):
    return base64.b64encode(text.encode()).decode()


@pytest.mark.parametrize(
    ("text", "count"),
    [
        (BARE, 1),
        (f"{BARE.rstrip('=')}\n{BARE}", 2),
        (f"X-Forwarded-Tls-Client-Cert: {urllib.parse.quote_plus(f'{BARE},{BARE}')}", 2),
        (f"Client-Cert: :{BARE}:", 1),
        (urllib.parse.quote(PEM, safe="+/="), 1),
        (urllib.parse.quote_plus(PEM), 1),
        (urllib.parse.quote(urllib.parse.quote(PEM)), 1),
        ("X-SSL-Cert: " + PEM.replace("\n", " "), 1),
        (json.dumps({"pem": PEM}).replace("/", "\\/").replace("+", "\\u002B"), 1),
        (json.dumps({"x5c": [BARE, BARE]}), 2),
        (encoded("Bag Attributes\n" + PEM), 1),
        (encoded(BARE), 1),
        (f"ca-data: {encoded(PEM * 2)}\nkey-data: {encoded(KEY_PEM.decode())}\nuser: a", 2),
        (f"<ds:X509Certificate>\n{WRAPPED}</ds:X509Certificate>".replace("\n", "&#13;\n  "), 1),
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_certificate_reads_the_same_however_it_is_carried(text, count, encoding):
    assert x509.read_names(text.encode(encoding)) == x509.read_names(DER) * count


def test_a_cut_certificate_is_not_passed_over():
    with pytest.raises(DecodeError, match=r"base64 value 2.*truncated"):
        x509.read_names(f"<a>{BARE}</a><a>{BARE[:200]}</a>")
