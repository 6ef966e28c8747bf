"""The `auto` dialect, and names and certificates as people paste them."""

import base64
import json
import urllib.parse

import pytest
from cryptography import x509 as theirs
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey
from cryptography.hazmat.primitives.serialization import Encoding, NoEncryption, PrivateFormat
from hypothesis import given

from ldapwire import DN, DecodeError, LDAPWireError, ParseError, ber_to_dn, x509
from tests.support.certificates import pem
from tests.support.strategies import names
from tests.support.tools import VECTORS

SVC = "CN=svc,O=Acme,C=US"
COMMA = r"CN=Zoë,O=Acme\, Inc.,C=US"


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("subject=CN=svc,O=Acme,C=US", SVC),
        ("Subject=CN=svc,O=Acme,C=US", SVC),
        ("subject= C=US, O=Acme, CN=svc\r\n", SVC),
        ("        Subject: C = US, O = Acme, CN = svc", SVC),
        ("        Issuer: C=US, O=Acme, CN=svc", SVC),
        ("Issuer: C=US, O=Acme, CN=svc/emailAddress=a@b", "emailAddress=a@b," + SVC),
        ("Issuer: EMAILADDRESS=a@b, CN=svc, O=Acme, C=US", "emailAddress=a@b," + SVC),
        ("Subject: CN=svc, O=Acme, S=Ohio", "CN=svc,O=Acme,ST=Ohio"),
        ("Subject: CN=svc, OID.2.5.4.97=x", "CN=svc,organizationIdentifier=x"),
        ("   i:/C=US/O=Acme/CN=svc", SVC),
        ("DirName:/C=US/O=Acme/CN=svc", SVC),
        ("depth=0 C = US, O = Acme, CN = svc", SVC),
        ("*  subject: C=US; O=Acme; CN=svc", SVC),
        (r'subject=C = US, O = "Acme, Inc.", CN = Zo\C3\AB', COMMA),
        (r"subject=CN=Zo\C3\AB,O=Acme\, Inc.,C=US", COMMA),
        ('subject=O=ООО "Ромашка", CN=a', r"CN=a,O=ООО \"Ромашка\""),
        ("subject=O=Acme, Inc.", r"O=Acme\, Inc."),
        ("subject=", ""),
        ("subject=a,o=b", "subject=a,o=b"),
        ('Owner: CN=Zoë, O="Acme, Inc.", C=US', COMMA),
        (r"/C=US/O=Acme, Inc./CN=Zo\xC3\xAB", COMMA),
        (r"/C=US/O=Acme, Inc./CN=Zo\x5CxC3\x5CxAB", COMMA),
        ("/CN=host/n.test", "CN=host/n.test"),
        ("C=US\r\nO=Acme\\, Inc.\r\nCN=Zoë\r\n", COMMA),
        ("CN=svc,\n O=Acme,\n C=US", SVC),
        ("countryName  = US\norganizationName = Acme, Inc.\ncommonName = Zo\\EB", COMMA),
        (f"'{SVC}'", SVC),
        (f"“{SVC}”", SVC),
        ('"/C=US/O=Acme/CN=svc"', SVC),
        (r'"CN=Zoë,O=\"Acme, Inc.\",C=US"', COMMA),
        (r'"CN=Zoë,O=Acme\\, Inc.,C=US"', COMMA),
        (r"CN=Zo\xc3\xab,O=Acme\\, Inc.,C=US", COMMA),
        (r"CN=Zo\\C3\\AB,O=Acme\\, Inc.,C=US", COMMA),
        (r"CN=Zoë,O=\x22Acme, Inc.\x22,C=US", COMMA),
        (r"CN=a\/b\\,DC=x", r"CN=a/b\\,DC=x"),
        (r"CN=a\\x5C", r"CN=a\\x5C"),
        (f'By=spiffe://a;Hash=ab;Subject="{SVC}";URI=', SVC),
        ('CN="ООО ""Ромашка""", ИНН ЮЛ=77, ОГРН=10', r"CN=ООО \"Ромашка\",INNLE=77,OGRN=10"),
        ("СНИЛС=1, ИНН=2, ОГРНИП=3", "SNILS=1,INN=2,OGRNIP=3"),
        ("incorporationState=a", "jurisdictionST=a"),
    ],
)
def test_evidence_picks_the_reading(text, meant):
    assert DN.parse(text, dialect="auto") == DN.parse(meant, dialect="rfc4514")


@pytest.mark.parametrize(
    ("text", "dialects"),
    [
        ("/CN=localhost/", ["openssl", "openssl-subj"]),
        ("/C=US/ST=/CN=a", ["openssl", "openssl-subj"]),
        (r"/O=a\, b", ["openssl", "openssl-subj"]),
        ("Issuer: CN=svc, O=Acme", ["openssl-text", "keytool"]),
        ('subject=O="a, b", CN=c', ["openssl-text", "openssl-oneline"]),
        ("subject=C=US, CN=a/emailAddress=b", ["openssl-text", "openssl-oneline"]),
        ('Subject="C=US,CN=a";Issuer="CN=b"', ["lenient", "root-first"]),
    ],
)
def test_two_readings_are_refused_with_the_flag_for_each(cli, text, dialects):
    status, out, err = cli("dn", "convert", text)
    assert (status, out) == (2, "")
    assert all(f"' with --from {dialect}" in err for dialect in dialects), err


@pytest.mark.parametrize(
    "text",
    ['Hash=a;Subject="CN=a",Hash=b;Subject="CN=b"', "Hash=a;URI=b", r"CN=a\x2Cb", "CN=a\nb\nO=c,"],
)
def test_what_has_no_one_reading_is_refused(text):
    with pytest.raises(ParseError):
        DN.parse(text, dialect="auto")


@given(names)
def test_an_rfc4514_string_keeps_its_meaning(ber):
    text = ber_to_dn(ber)
    assert repr(DN.parse(text, dialect="auto").rdns) == repr(DN.parse(text, dialect="rfc4514").rdns)


def test_the_library_does_not_guess_by_default():
    assert DN.parse("subject=CN=a").rdns[0].avas[0].type == "subject"
    with pytest.raises(LDAPWireError, match="only read"):
        DN().format(dialect="auto")
    with pytest.raises(LDAPWireError, match="only written"):
        DN.parse("a.test/b", dialect="ad-canonical")


def test_the_dialect_that_was_taken_is_named_once(cli):
    outcome = cli("dn", "convert", input="/O=a/CN=b\nCN=c\n/CN=d\n")
    assert outcome == (0, "CN=b,O=a\nCN=c\nCN=d\n", "ldapwire: read as openssl\n")


MULTILINE = "    countryName               = US\n    commonName                = a\n"


@pytest.mark.parametrize(
    ("text", "options", "out"),
    [
        (f"subject=\n{MULTILINE}issuer=\n{MULTILINE}CN=b\n", [], "CN=a,C=US\nCN=a,C=US\nCN=b\n"),
        (f"{MULTILINE}\n{MULTILINE}".replace("\n", "\r\n"), [], "CN=a,C=US\nCN=a,C=US\n"),
        ("C=US\nCN=a\n\nCN=b\n", ["--from", "node"], "CN=a,C=US\nCN=b\n"),
        ("C=US\nCN = a\n  CN = b\n", [], "C=US\nCN=a\nCN=b\n"),
        ("# a list\n CN=a\n CN=b\n", [], "CN=a\nCN=b\n"),
        ("# cn=a,\n o=b\n\n# c\n d\ndn: cn=e \n", [], "cn=e\n"),
        ("CN=a\\ \t\nCN=b\\\\ \n", ["--from", "rfc4514"], "CN=a\\ \nCN=b\\\\\n"),
    ],
)
def test_lines_are_grouped_into_names(cli, text, options, out):
    assert cli("dn", "convert", *options, input=text)[:2] == (0, out)


def test_compare_and_explain_read_the_same_way(cli, tmp_path):
    leaf, saved = VECTORS / "leaf.pem", tmp_path / "name.txt"
    saved.write_text("issuer=C = NZ, CN = demo ca\r\n", encoding="utf-16")
    assert cli("dn", "compare", "--field", "issuer", leaf, saved).status == 0
    for source in (
        ["--field", "issuer", leaf],
        ["-f", saved],
        ["--dialect", "node", "C=NZ\nCN=demo ca"],
    ):
        assert "text: CN=demo ca,C=NZ\n" in cli("dn", "explain", *source).out
    assert "CN=svc" in cli("dn", "explain", input=leaf.read_bytes()).out


@pytest.mark.parametrize("control", "\u061c\u200e\u200f\u202a\u202e\u2066\u2069")
def test_no_command_prints_a_bidi_control(cli, control):
    name, escaped = f"CN=a{control}", "\\" + control.encode().hex("\\")
    assert cli("dn", "convert", name).out == f"CN=a{escaped.upper()}\n"
    assert cli("filter", "format", f"({name})").out == f"(CN=a{escaped})\n"
    assert cli("dn", "convert", "--to", "dotnet", name).status == 2
    for arguments in (
        ["dn", "explain", name],
        ["dn", "compare", name, "CN=b"],
        ["filter", "explain", f"({name})"],
    ):
        assert control not in "".join(cli(*arguments)[1:])


@pytest.mark.parametrize("form", ["{!r}", "bytearray({!r}),", "{!r} "])
def test_pythons_bytes_are_ber(cli, form):
    ber = DN.parse("CN=é'\\\"\\\\=\\0A").to_ber()
    for data in (ber, ber.hex().encode(), base64.encodebytes(ber)):
        assert cli("dn", "decode", form.format(data)).out == "CN=é'\\\"\\\\=\\0A\n"


def test_many_dumps_share_the_bound_on_repeats(cli):
    dump = "00000000  30 00 00 00 00 00 00 00  00 00 00 00 00 00 00 00\n*\n00900000\n"
    assert cli("dn", "decode", input=dump * 3).err.count("repeat over the limit") == 2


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
def test_a_certificate_as_it_is_carried(text, count, encoding):
    assert x509.read_names(text.encode(encoding)) == x509.read_names(DER) * count


def test_a_cut_certificate_is_not_passed_over():
    with pytest.raises(DecodeError, match=r"base64 value 2.*truncated"):
        x509.read_names(f"<a>{BARE}</a><a>{BARE[:200]}</a>")


def their_name(text):
    return theirs.Name.from_rfc4514_string(text)


def test_the_names_in_extensions(cli):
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


@pytest.mark.parametrize(
    ("old_key", "same_name"),
    [
        ("1.2.643.100.4=1 2", "INNLE=1  2"),
        ("innle=1", "1.2.643.100.4=1"),
        ("incorporationcountry=us", "jurisdictionC=US"),
        ("cn=#1303412642", "CN=a&b"),
    ],
)
def test_keys_of_release_0_1_migrate(old_key, same_name):
    assert DN.parse(old_key).normalized() == DN.parse(same_name).normalized()
    assert not old_key[0].isdigit() or DN.parse(same_name).normalized() == old_key
