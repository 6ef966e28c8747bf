"""The key derivations and cipher modes, against the test vectors of their RFCs."""

import hashlib

import pytest

from ldapwire.capture.security import kerberos_ciphers as krb
from ldapwire.capture.security import primitives, tls_ciphers
from tests.support.tools import program, run

H = bytes.fromhex


@pytest.mark.parametrize(
    ("text", "folded"),
    [
        ("012345", "be072631276b1955"),
        ("password", "78a07b6caf85fa"),
        ("Rough Consensus, and Running Code", "bb6ed30870b7f0e0"),
        ("password", "59e4a8ca7c0385c3c37b3f6d2000247cb6e6bd5b3e"),
        ("Q", "518a54a215a8452a518a54a215a8452a518a54a215"),
        ("kerberos", "6b65726265726f737b9b5b2b93132b93"),
    ],
)
def test_n_fold_agrees_with_rfc3961_a1(text, folded):
    assert krb.n_fold(text.encode(), len(folded) // 2) == H(folded)


@pytest.mark.parametrize(
    "encrypted",
    [
        "c6353568f2bf8cb4d8a580362da7ff7f97",
        "fc00783e0efdb2c1d445d4c8eff7ed2297687268d6ecccc0c07b25e25ecfe5",
        "39312523a78662d5be7fcbcc98ebf5a897687268d6ecccc0c07b25e25ecfe584",
    ],
)
def test_ciphertext_stealing_agrees_with_rfc3962_b(encrypted):
    plain = krb.decrypt_cts(primitives.Aes(b"chicken teriyaki"), H(encrypted))
    assert plain == b"I would like the General Gau's Chicken"[: len(encrypted) // 2]


@pytest.mark.parametrize(
    ("kind", "derived"),
    [
        (17, "42263c6e89f4fc28b8df68ee09799f15"),
        (18, "fe697b52bc0d3ce14432ba036a92e65bbb52280990a2fa27883998d72af30161"),
    ],
)
def test_derivation_agrees_with_rfc3962_b(kind, derived):
    base = hashlib.pbkdf2_hmac("sha1", b"password", b"ATHENA.MIT.EDUraeburn", 1, len(derived) // 2)
    assert krb.AesKey(kind, base).derive_for(b"kerberos", len(base)) == H(derived)


def test_aes128_sha256_agrees_with_rfc8009_a():
    key = krb.make_key(19, H("3705D96080C17728A0E800EAB6E0D23C"))
    assert key.derive(2, krb.CHECKSUM) == H("B31A018A48F54776F403E9A396325DC3")
    assert key.derive(2, krb.ENCRYPTION) == H("9B197DD1E8C5609D6E67C3E37C62C72E")
    assert key.derive(2, krb.INTEGRITY) == H("9FDA0E56AB2D85E1569A688696C26A6C")
    assert key.checksum(2, bytes(range(21))) == H("D78367186643D67B411CBA9139FC1DEE")
    encrypted = H("EF85FB890BB8472F4DAB20394DCA781DAD877EDA39D50C870C0D5A0A8E48C718")
    assert (key.decrypt(2, encrypted), key.decrypt(3, encrypted)) == (b"", None)


def test_aes256_sha384_agrees_with_rfc8009_a():
    key = krb.make_key(20, H("6D404D37FAF79F9DF0D33568D320669800EB4836472EA8A026D16B7182460C52"))
    assert key.derive(2, krb.CHECKSUM) == H("EF5718BE86CC84963D8BBB5031E9F5C4BA41F28FAF69E73D")
    assert key.derive(2, krb.INTEGRITY) == H("69B16514E3CD8E56B82010D5C73012B622C4D00FFC23ED1F")
    assert key.checksum(2, bytes(range(21))) == H(
        "45EE791567EEFCA37F4AC1E0222DE80D43C3BFA06699672A"
    )


def test_the_traffic_keys_agree_with_rfc8448_3():
    secret = H("b67b7d690cc16c4e75e54213cb2d37b4e9c912bcded9105d42befd59d391ad38")
    assert tls_ciphers.expand_label("sha256", secret, b"key", 16) == H(
        "3fce516009c21727d0f2e4e86ee403bc"
    )
    assert tls_ciphers.expand_label("sha256", secret, b"iv", 12) == H("5d313eb2671276ee13000b30")


@pytest.mark.parametrize("name", ["sha256", "sha384"])
def test_the_prf_of_tls12_agrees_with_openssl(name):
    """RFC 5246 has no vectors."""
    options = [f"-kdfopt={option}" for option in (f"digest:{name}", "secret:s", "seed:label seed")]
    theirs = run(program("openssl", "openssl"), "kdf", "-keylen", 100, *options, "TLS1-PRF")
    assert tls_ciphers.prf(name, b"s", b"label seed", 100) == H(theirs.strip().replace(":", ""))
