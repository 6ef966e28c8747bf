"""`ldapwire cert`."""

import json

from tests.support.certificates import certificate, crl, pem

CN_A = "300c310a300806035504030c0161"


def test_cert_passes_over_a_key_and_a_damaged_block(cli):
    name = bytes.fromhex(CN_A)
    text = pem(b"hunter2", "PRIVATE KEY") + pem(b"0\x05") + pem(crl(name)) + pem(certificate(name))
    status, out, err = cli("cert", "-", input=text)
    assert (status, out) == (2, "issuer: CN=a\n\nsubject: CN=a\nissuer: CN=a\n")
    assert "PEM block 2" in err
    document = json.loads(cli("cert", "--json", "--all-dialects", "-", input=certificate(name)).out)
    assert (document["subjectHex"], document["issuerDialects"]["openssl"]) == (CN_A, "/CN=a")
