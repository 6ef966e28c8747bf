"""Names as values, and between text, BER and pyasn1."""

import pickle

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pyasn1.codec.der.decoder import decode
from pyasn1.type import char, univ
from pyasn1_modules import rfc5280

import ldapwire as lw
from ldapwire import (
    AVA,
    DN,
    RDN,
    DecodeError,
    EncodeError,
    LDAPWireError,
    ParseError,
    ber_to_dn,
    dn_to_ber,
    escape_dn_value,
    specs,
    x509,
)
from tests.support.certificates import certificate, roots, tlv
from tests.support.strategies import name_ber, names, texts

EXACT_DIALECTS = "rfc4514", "rfc2253", "rfc1779", "rfc1485", "openssl-oneline", "openssl-rfc2253"


def test_every_root_returns_byte_for_byte():
    subjects = [x509.read_names(der)[0].subject.to_ber() for der in roots()]
    assert len(subjects) > 100
    for der, subject in zip(roots(), subjects, strict=True):
        assert subject in der
        assert dn_to_ber(ber_to_dn(subject, exact=True)) == subject


@given(names, st.sampled_from(EXACT_DIALECTS), st.booleans())
def test_exact_text_gives_the_same_bytes(ber, dialect, ascii):
    text = ber_to_dn(ber, dialect=dialect, exact=True, ascii=ascii)
    assert dn_to_ber(text, dialect=dialect) == ber
    assert text.isascii() or not ascii


@given(names, st.sampled_from(["openssl", "dotnet"]))
def test_exact_never_gives_other_bytes(ber, dialect):
    try:
        text = ber_to_dn(ber, dialect=dialect, exact=True)
    except EncodeError as error:
        assert dialect in str(error)
    else:
        assert dn_to_ber(text, dialect=dialect) == ber


@given(names)
def test_text_reads_back_as_a_matching_name(ber):
    dn = DN.from_ber(ber)
    assert ber_to_dn(ber) == str(dn)
    assert DN.parse(str(dn), dialect="rfc4514") == dn == DN.parse(dn.normalized())
    assert pickle.loads(pickle.dumps(dn)).to_ber() == dn.to_ber() == ber


@given(texts, st.booleans())
def test_an_escaped_value_is_one_value(value, ascii):
    text = f"CN={escape_dn_value(value, ascii=ascii)},O=b"
    expected = name_ber([[("O", b"\x0c\x01b")], [("CN", tlv(0x0C, value.encode()))]])
    assert dn_to_ber(text, dialect="rfc4514") == DN.parse(text).to_ber() == expected


def test_text_and_ber_may_be_bytes_but_hex_is_no_ber():
    ber = bytes.fromhex("300d310b300906035504030c02c3a9")
    assert dn_to_ber("CN=é".encode()) == ber
    assert {ber_to_dn(kind(ber)) for kind in (bytes, bytearray, memoryview)} == {"CN=é"}
    with pytest.raises(TypeError, match=r"bytes.fromhex"):
        ber_to_dn(ber.hex())
    with pytest.raises(ParseError, match=r"position 4.*e9.*UTF-8"):
        dn_to_ber(b"CN=\xc3\xa9\xe9")
    with pytest.raises(ParseError, match=r"position 3.*surrogate"):
        dn_to_ber("CN=\ud800")


def test_prefer_printable_applies_only_where_the_text_fits():
    assert dn_to_ber("CN=a", prefer_printable=True).hex() == "300c310a30080603550403130161"
    assert dn_to_ber("CN=_", prefer_printable=True).hex() == "300c310a300806035504030c015f"


@pytest.mark.parametrize(
    ("text", "kind", "words"),
    [
        ("/O=b/CN=a", ParseError, "openssl"),
        ("C=N_", EncodeError, "C=#0c024e5f"),
        ("madeUp=a", EncodeError, "no known OID"),
        ("CN=\u201ca, b\u201d", ParseError, "typographic"),
        ("O=A &amp; B", ParseError, "XML"),
        ("(cn=a)", ParseError, "search filter"),
        ("<GUID=00>;CN=a", ParseError, "ExtendedDN"),
    ],
)
def test_errors_name_the_fix(text, kind, words):
    with pytest.raises(kind, match=words):
        dn_to_ber(text)


def test_decode_errors_name_the_field_and_a_mix_up():
    with pytest.raises(DecodeError) as caught:
        ber_to_dn(bytes.fromhex("300c310a30080c035504030c0161"))
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.offset, error.path) == (6, "RDNSequence[0][0].type")
    with pytest.raises(DecodeError, match="looks like a certificate"):
        ber_to_dn(certificate(b"0\0"))


def test_spelling_is_kept_and_an_unknown_type_prints():
    assert str(DN.parse("cn=a, madeUp = b")) == "cn=a,madeUp=b"


def test_values_are_immutable_checked_and_matchable():
    dn = DN([RDN([AVA("CN", "a,b")]), RDN([AVA("O", ber=b"\x02\x01\x05")])])
    assert str(dn) == r"CN=a\,b,O=#020105"
    match dn:
        case DN([RDN([AVA("CN", text)]), RDN([AVA("O", None)])]):
            assert text == "a,b"
        case _:
            pytest.fail("no match")
    with pytest.raises(AttributeError):
        dn.rdns = ()
    for build in (lambda: AVA("C N", "a"), lambda: AVA("CN", ber=b"\x0c"), lambda: RDN([])):
        with pytest.raises(LDAPWireError):
            build()
    with pytest.raises(TypeError, match=r"DN.parse"):
        DN("CN=a")


@pytest.mark.parametrize(
    ("digits", "kind", "value"),
    [
        ("0c02c3a9", char.UTF8String, "é"),
        ("130161", char.PrintableString, "a"),
        ("1401e9", char.TeletexString, "é"),
        ("1e0200e9", char.BMPString, "é"),
        ("020105", univ.Integer, "5"),
        ("06032a0304", univ.ObjectIdentifier, "1.2.3.4"),
        ("800161", univ.Any, "\x80\x01a"),
    ],
)
def test_an_ava_offers_its_pyasn1_value(digits, kind, value):
    made = AVA("CN", ber=bytes.fromhex(digits)).to_asn1()
    assert (type(made), str(made)) == (kind, value)


@pytest.mark.parametrize("open_types", [False, True])
def test_a_name_from_pyasn1_modules_keeps_its_bytes(open_types):
    ber = dn_to_ber("CN=a+OU=bb,C=NZ")
    for spec in (rfc5280.Name(), rfc5280.RDNSequence()):
        assert (
            DN.from_asn1(decode(ber, asn1Spec=spec, decodeOpenTypes=open_types)[0]).to_ber() == ber
        )


def test_a_spec_without_a_value_is_no_empty_name():
    with pytest.raises(EncodeError, match="no value"):
        DN.from_asn1(specs.RDNSequence())


def test_an_indefinite_value_passes_through_pyasn1_whole():
    dn = DN.parse("CN=#30800c01610000")
    assert DN.from_asn1(dn.to_asn1()).to_ber() == dn.to_ber()


parse = DN.parse


def test_a_name_knows_its_place_in_the_tree():
    dn, base = parse("CN=a,OU=b,O=c"), parse("o=C")
    assert [str(each) for each in dn.ancestors()] == ["OU=b,O=c", "O=c", ""]
    assert (str(dn.parent), DN().parent) == ("OU=b,O=c", None)
    assert str(base.child(AVA("CN", "x,y"))) == r"CN=x\,y,o=C"
    assert dn.is_descendant_of(base) and not base.is_descendant_of(base)
    assert base.is_descendant_of(base, or_self=True)
    assert not parse(r"CN=a\,O=c").is_descendant_of(base)
    assert str(dn.relative_to(base)) == "CN=a,OU=b"
    with pytest.raises(LDAPWireError, match="does not lie below"):
        base.relative_to(dn)


def test_sorting_puts_parents_first_and_keeps_subtrees_together():
    ordered = ["", "O=a", "CN=z,O=a", "CN=a,CN=z,O=a", "O=a b", "O=B"]
    assert [str(dn) for dn in sorted(map(parse, reversed(ordered)))] == ordered


def test_values_are_found_by_any_name_of_their_type():
    dn = parse("CN=a,OU=b+2.5.4.11=c,organizationalUnitName=#020105")
    assert dn.values("ou") == dn.values("2.5.4.11") == ("b", "c", b"\x02\x01\x05")
    assert dn.values("O") == ()


def test_a_name_is_indexed_and_joined_in_the_order_of_its_text():
    dn, base = DN.parse("cn=a+sn=b,ou=c,o=d"), DN.parse("dc=e")
    assert (dn[0], dn[-1]) == (RDN.parse("sn=b+cn=a"), RDN.parse("o=d"))
    assert [str(name) for name in (dn[1:], dn[5:], dn[::-1])] == [
        "ou=c,o=d",
        "",
        "o=d,ou=c,cn=a+sn=b",
    ]
    assert str(dn[:1] + base) == str(dn[0] + base) == "cn=a+sn=b,dc=e"
    with pytest.raises(IndexError):
        dn[3]
    with pytest.raises(TypeError):
        dn + "dc=e"


def test_a_part_of_a_name_keeps_the_bytes_of_its_values():
    ber = bytes.fromhex("308118310a30080603550403130161310a30080603550403140162")
    dn = DN.from_ber(ber)
    assert dn[:].to_ber() == ber
    assert (dn[:1] + dn[1:]).to_ber() == b"0" + ber[2:]


@pytest.mark.parametrize("text", ["", "cn=a,o=b"])
def test_an_rdn_is_exactly_one_level(text):
    with pytest.raises(lw.ParseError, match="expected one"):
        RDN.parse(text)


def test_a_name_with_many_types_does_not_crowd_out_later_ones():
    many = ",".join(f"1.2.{number}=a" for number in range(2100))
    for read in (DN.parse, lambda text: DN.from_ber(lw.dn_to_ber(text))):
        assert len(read(many)) == 2100
        [[one], [other]] = read("1.3.3.7=a,1.3.3.7=b")
        assert one._kind is other._kind
