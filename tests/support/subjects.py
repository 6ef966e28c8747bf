"""Names to show to the real tools, as DER."""

import random
import warnings
from functools import cache
from pathlib import Path

import cryptography_vectors
from cryptography import x509

from tests.support.certificates import roots, tlv
from tests.support.strategies import OIDS, name_ber


def generated(count, codecs, alphabet):
    chance = random.Random(4514)

    def ava():
        tag = chance.choice([*codecs])
        text = "".join(chance.choices(alphabet, k=chance.randrange(7)))
        text = text.replace("😀", "") if tag == 0x1E else text
        return chance.choice([*OIDS]), tlv(tag, text.encode(codecs[tag], "ignore"))

    def rdn():
        return [ava() for _ in range(chance.choice([1, 1, 2, 3]))]

    return [name_ber([rdn() for _ in range(chance.randrange(1, 4))]) for _ in range(count)]


@cache
def real():
    """The subjects of certifi's roots and of cryptography-vectors' certificates."""
    folder = Path(cryptography_vectors.__file__).parent / "x509"
    files = [path.read_bytes() for path in sorted(folder.rglob("*")) if path.is_file()]
    found = {}
    for data in roots() + files:
        load = (
            x509.load_pem_x509_certificate if b"BEGIN" in data else x509.load_der_x509_certificate
        )
        try:
            with warnings.catch_warnings(action="ignore"):
                found[load(data).subject.public_bytes()] = None
        except (ValueError, TypeError, KeyError, x509.InvalidVersion):
            continue  # no certificate, or one that is there to be refused
    return list(found)
