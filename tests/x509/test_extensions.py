"""The names inside a certificate's extensions."""

import pytest
from cryptography import x509 as theirs
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey
from cryptography.hazmat.primitives.serialization import Encoding

from ldapwire import DecodeError, x509

KEY = Ed25519PrivateKey.generate()


def their_name(text):
    return theirs.Name.from_rfc4514_string(text)


def test_names_in_extensions_are_read_only_when_asked_for(cli):
    def general(text):
        return [theirs.DNSName("a.test"), theirs.DirectoryName(their_name(text))]

    point = theirs.DistributionPoint(general("CN=point"), None, None, general("CN=signer"))
    builder = theirs.CertificateSigningRequestBuilder().subject_name(their_name("CN=a"))
    for extension in (
        theirs.SubjectAlternativeName(general("CN=alt,O=b")),
        theirs.IssuerAlternativeName(general("CN=other")),
        theirs.NameConstraints(general("O=in"), general("O=out")),
        theirs.AuthorityKeyIdentifier(b"1", general("CN=root"), 1),
        theirs.CRLDistributionPoints([point]),
    ):
        builder = builder.add_extension(extension, False)
    der = builder.sign(KEY, None).public_bytes(Encoding.DER)
    assert cli("cert", "--extensions", input=der).out.splitlines() == [
        "subject: CN=a",
        "subjectAltName: CN=alt,O=b",
        "issuerAltName: CN=other",
        "nameConstraints.permittedSubtrees: O=in",
        "nameConstraints.excludedSubtrees: O=out",
        "authorityKeyIdentifier: CN=root",
        "cRLDistributionPoints.fullName: CN=point",
        "cRLDistributionPoints.cRLIssuer: CN=signer",
    ]
    damaged = der.replace(b"\x82\x06a.test", b"\x8f\x06a.test", 1)
    assert x509.read_names(damaged)[0].extensions == ()
    with pytest.raises(DecodeError, match="subjectAltName"):
        x509.read_names(damaged, extensions=True)
