"""The subjects and issuers of certificates, requests and CRLs."""

import warnings
from importlib.resources import files

import pytest
from cryptography import x509 as theirs

from ldapwire import (
    DN,
    DecodeError,
    LDAPWireError,
    dn_to_ber,
    x509,
)
from tests.support import vectors
from tests.support.certificates import bundle, certificate, crl, pem, request, tlv

SAMPLES = files("cryptography_vectors") / "x509"
A, B = dn_to_ber("CN=a"), dn_to_ber("CN=b")
LOADERS = [
    getattr(theirs, f"load_{form}_x509_{kind}")
    for form in ("pem", "der")
    for kind in ("certificate", "csr", "crl")
]


def summary(data):
    return [
        (n.kind, n.subject and str(n.subject), n.issuer and str(n.issuer))
        for n in x509.read_names(data)
    ]


def test_each_kind_is_read_from_der_and_pem():
    items = [
        (certificate(A, B), "CERTIFICATE", ("certificate", "CN=a", "CN=b")),
        (request(A), "NEW CERTIFICATE REQUEST", ("request", "CN=a", None)),
        (crl(B), "X509 CRL", ("crl", None, "CN=b")),
        (bundle(certificate(B, A)), "PKCS7", ("certificate", "CN=b", "CN=a")),
    ]
    for der, _, expected in items:
        assert summary(der) == [expected]
    text = "notes\n".join(
        [pem(b"key", "PRIVATE KEY"), *(pem(der, label) for der, label, _ in items)]
    )
    assert summary(text) == summary(text.replace("\n", "\r\n").encode()) == [i[2] for i in items]


def test_a_name_keeps_its_bytes_and_an_oddity_elsewhere_does_no_harm():
    odd = bytes.fromhex("3081173115" + "3009060355040b0c026262" + "300806035504030c0161")
    assert x509.read_names(certificate(odd, serial=b""))[0].subject.to_ber() == odd


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b"", "an empty file"),
        (b"hello\n", "plain text"),
        (b"<!DOCTYPE html>", "HTML"),
        (pem(b"secret", "PRIVATE KEY"), "private key"),
        (tlv(0x30, tlv(2, b"\0"), tlv(0x30), tlv(4, b"secret")), "a private key"),
        (A, "a distinguished name"),
        (vectors.CAPTURE.read_bytes(), "a packet capture"),
        (certificate(A)[:-9], "truncated"),
        (pem(certificate(A))[:-30], "no END line"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 30 else "",
)
def test_other_files_are_named(data, words):
    with pytest.raises(DecodeError, match=words) as caught:
        x509.read_names(data)
    assert "secret" not in str(caught.value) and "c2VjcmV0" not in str(caught.value)


def walk(folder):
    for entry in folder.iterdir():
        yield from walk(entry) if entry.is_dir() else [entry]


def cryptography_names(data):
    for load in LOADERS:
        try:
            with warnings.catch_warnings(action="ignore"):
                loaded = load(data)
                return {
                    f: getattr(loaded, f).public_bytes()
                    for f in ("subject", "issuer")
                    if hasattr(loaded, f)
                }
        except Exception:  # it refuses in many ways, and only what it accepts is compared
            continue
    return None


def test_everything_that_cryptography_reads_reads_the_same():
    count = 0
    for path in walk(SAMPLES):
        if expected := cryptography_names(path.read_bytes()):
            count += 1
            found = x509.read_names(path.read_bytes())
            assert any(
                all(getattr(names, field) == DN.from_ber(ber) for field, ber in expected.items())
                for names in found
            ), path.name
    assert count > 700


def test_nothing_else_in_those_samples_escapes_as_another_error():
    refused = []
    for path in walk(SAMPLES / "custom"):
        try:
            x509.read_names(path.read_bytes())
        except LDAPWireError:
            refused.append(path.name)
    # The one certificate among them has a name whose value is not BER.
    assert [name for name in refused if "key" not in name] == ["name_attribute_unsupported_tag.pem"]


# PKITS 4.3: NIST's file names give the verdicts.
@pytest.mark.parametrize(
    ("leaf", "authority"),
    [
        ("InvalidNameChainingTest1", "GoodCA"),
        ("InvalidNameChainingOrderTest2", "NameOrderingCA"),
        ("ValidNameChainingWhitespaceTest3", "GoodCA"),
        ("ValidNameChainingWhitespaceTest4", "GoodCA"),
        ("ValidNameChainingCapitalizationTest5", "GoodCA"),
        ("ValidNameUIDsTest6", "UIDCA"),
        ("ValidRFC3280MandatoryAttributeTypesTest7", "RFC3280MandatoryAttributeTypesCA"),
        ("ValidRFC3280OptionalAttributeTypesTest8", "RFC3280OptionalAttributeTypesCA"),
        ("ValidUTF8StringEncodedNamesTest9", "UTF8StringEncodedNamesCA"),
        (
            "ValidRolloverfromPrintableStringtoUTF8StringTest10",
            "RolloverfromPrintableStringtoUTF8StringCA",
        ),
        ("ValidUTF8StringCaseInsensitiveMatchTest11", "UTF8StringCaseInsensitiveMatchCA"),
    ],
)
def test_names_chain_as_pkits_says(leaf, authority):
    def read(name):
        return x509.read_names((SAMPLES / "PKITS_data" / "certs" / name).read_bytes())[0]

    chains = read(f"{leaf}EE.crt").issuer == read(f"{authority}Cert.crt").subject
    assert chains == leaf.startswith("Valid")


def test_a_known_name_has_openssls_hash():
    assert x509.subject_hash(DN.parse("CN=Demo CA")) == "55788290"
