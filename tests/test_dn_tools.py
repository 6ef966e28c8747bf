"""The tools' dialects and hashes, against the real openssl command and real Java."""

import random

import pytest

from ldapwire import DN, ber_to_dn, x509
from tests.support.certificates import certificate, roots, tlv
from tests.support.strategies import AWKWARD, CODECS, OIDS, name_ber
from tests.support.tools import program, run

NAMEOPTS = {"openssl": "compat", "openssl-oneline": "oneline", "openssl-rfc2253": "RFC2253"}
JAVA = """
import java.util.*;
public class Names {
    public static void main(String[] arguments) throws Exception {
        var hex = HexFormat.of();
        for (var lines = new Scanner(System.in); lines.hasNext(); ) {
            var name = new javax.security.auth.x500.X500Principal(hex.parseHex(lines.next()));
            System.out.println(hex.formatHex(name.getName().getBytes("UTF-8")));
        }
    }
}
"""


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


def root_subjects():
    return [x509.read_names(der)[0].subject.to_ber() for der in roots()]


# OpenSSL refuses a certificate with a VisibleString in a name.
OPENSSL_CODECS = {tag: codec for tag, codec in CODECS.items() if tag != 0x1A}


@pytest.mark.parametrize("dialect", NAMEOPTS)
@pytest.mark.parametrize("source", ["roots", "generated"])
def test_openssl_prints_and_hashes_the_same(source, dialect):
    openssl = program("openssl", "openssl")
    subjects = root_subjects() if source == "roots" else generated(120, OPENSSL_CODECS, AWKWARD)
    for ber in subjects:
        options = "-subject", "-nameopt", NAMEOPTS[dialect], "-subject_hash", "-subject_hash_old"
        said = run(openssl, "x509", "-inform", "DER", "-noout", *options, input=certificate(ber))
        dn = DN.from_ber(ber)
        text = dn.format(dialect=dialect)
        hashes = x509.subject_hash(dn), x509.subject_hash_old(dn)
        assert said.splitlines() == [f"subject={text}", *hashes]
        if source == "roots":
            assert DN.parse(said.splitlines()[0], dialect=dialect) == dn


def test_the_hash_of_a_known_name():
    assert x509.subject_hash(DN.parse("CN=Demo CA")) == "55788290"


def test_java_prints_the_same(tmp_path):
    """Left out are the differences that docs/dialects.md lists."""
    (tmp_path / "Names.java").write_text(JAVA)
    codecs = {tag: "ascii" if tag == 0x14 else c for tag, c in CODECS.items() if tag != 0x1E}
    subjects = root_subjects() + generated(1000, codecs, list(filter(str.isprintable, AWKWARD)))
    java, lines = program("java", "default-jdk-headless"), "\n".join(map(bytes.hex, subjects))
    program("javac", "default-jdk-headless")
    said = run(java, tmp_path / "Names.java", input=lines.encode()).split()
    theirs = [bytes.fromhex(line).decode() for line in said]
    assert [ber_to_dn(ber, dialect="rfc2253") for ber in subjects] == theirs


@pytest.mark.parametrize(
    ("text", "written"),
    [
        ("CN=#1e0200e9", "CN=é"),
        ("CN=#1401e9", "CN=é"),
        (r"CN=a\0Ab", r"CN=a\0Ab"),
    ],
)
def test_deliberate_differences_from_java(text, written):
    assert DN.parse(text).format(dialect="rfc2253") == written


# What Microsoft's documentation of CertNameToStr says is quoted.
@pytest.mark.parametrize(
    "value", [" a", "a ", "a,b", "a+b", "a=b", "a\nb", "<a", "a>", "#a", "a;", ""]
)
def test_dotnet_quotes(value):
    dn = DN.parse(f'CN="{value}", S=x', dialect="dotnet")
    assert (dn.values("CN"), dn.values("ST")) == ((value,), ("x",))
    assert dn.format(dialect="dotnet") == f'CN="{value}", S=x'


def test_openssl_names_are_case_sensitive():
    oids = [next(iter(rdn)).oid for rdn in DN.parse("/uid=a/UID=b", dialect="openssl")]
    assert oids == ["0.9.2342.19200300.100.1.1", "0.9.2342.19200300.100.1.44"]
