"""distinguishedNameMatch, the tree of names, and why two names differ."""

import pytest

from ldapwire import AVA, DN, LDAPWireError, compare_dns
from ldapwire.dn.lint import objections

parse = DN.parse


@pytest.mark.parametrize(
    ("a", "b"),
    [
        ("CN=Ab", "commonName=aB"),
        ("CN=a", "2.5.4.3=#130141"),
        ("CN=a+O=b", "O=b+CN=a"),
        (r"CN=\ a   b\ ", "CN=a b"),  # RFC 4518 2.6.1
        (r"CN=a\09b", "CN=a\u00a0b"),  # 2.2: mapped to a space
        ("CN=a\u00adb\u200b", "CN=ab"),  # 2.2: mapped to nothing
        ("CN=Straße", "CN=STRASSE"),  # RFC 3454 B.2
        ("CN=e\u0301", "CN=É"),  # 2.3
        ("CN=\ufb01\uff21", "CN=fia"),
        ("x121Address=1 2", "x121Address=12"),  # 2.6.2
        (r"telephoneNumber=\+1 555-01", r"telephoneNumber=\+155501"),  # 2.6.3
        ("madeUp=A", "MADEUP=a"),
        (r"member=CN=A\, O=B", r"member=cn=a\,o=b"),
    ],
)
def test_names_that_match(a, b):
    assert parse(a) == parse(b)
    assert (hash(parse(a)), parse(a).normalized()) == (hash(parse(b)), parse(b).normalized())


@pytest.mark.parametrize(
    ("a", "b"),
    [
        ("CN=a,O=b", "O=b,CN=a"),
        ("CN=a+O=b", "CN=a,O=b"),
        ("CN=a+CN=a", "CN=a"),
        ("CN=a b", "CN=ab"),
        ("CN=a", "CN=\u0430"),
        ("CN=a", "CN=#040161"),
        (r"CN=\#0500", "CN=#0500"),
        (r"CN=a\,O=b", "CN=a,O=b"),
        ("labeledURI=A", "labeledURI=a"),  # caseExactMatch
    ],
)
def test_names_that_differ(a, b):
    assert parse(a) != parse(b)
    assert parse(a).normalized() != parse(b).normalized()


def test_the_normalized_form_is_fixed_since_users_store_it():
    dn = parse("SN=Ünal + CN=A  B, E=X@y.test, madeUp=Z, O=#020105")
    assert dn.normalized() == "2.5.4.4=ünal+cn=a b,1.2.840.113549.1.9.1=x@y.test,madeup=z,o=#020105"


def test_the_tree():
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


def test_values_by_type():
    dn = parse("CN=a,OU=b+2.5.4.11=c,organizationalUnitName=#020105")
    assert dn.values("ou") == dn.values("2.5.4.11") == ("b", "c", b"\x02\x01\x05")
    assert dn.values("O") == ()


@pytest.mark.parametrize(
    ("a", "b", "verdict", "reasons"),
    [
        ("CN=a", "cn=#0c0161", "identical", []),
        ("CN=a,O=b", "CN=a,O=#130162", "matching", [("string-type", 1)]),
        ("CN=a", "CN=A", "matching", [("case", 0)]),
        ("CN=a b", "CN=a  b", "matching", [("spaces", 0)]),
        ("CN=é", "CN=e\u0301", "matching", [("unicode-form", 0)]),
        ("CN=a", "CN=#0c810161", "matching", [("encoding", 0)]),
        ("mobile=1-2", "mobile=12", "matching", [("punctuation", 0)]),
        ("CN=a,O=b", "O=b,CN=a", "different", [("reversed-order", None)]),
        ("CN=a,O=b,L=c", "O=b,CN=a,L=c", "different", [("rdn-order", None)]),
        ("CN=a,O=b", "CN=a,O=c", "different", [("value", 1)]),
        ("CN=a", "O=a", "different", [("type", 0)]),
        ("CN=a,O=b", "O=b", "different", [("rdn-count", None), ("value", 0)]),
    ],
)
def test_compare(a, b, verdict, reasons):
    result = compare_dns(parse(a), parse(b))
    assert (result.verdict, [(d.kind, d.rdn) for d in result.differences]) == (verdict, reasons)


UNSORTED = DN.from_ber(bytes.fromhex("301731153009060355040b0c026262300806035504030c0161"))


def test_compare_names_an_unsorted_set_and_a_look_alike():
    [reason] = compare_dns(UNSORTED, parse("CN=a+OU=bb")).differences
    assert reason.kind == "value-order"
    assert "CYRILLIC" in str(compare_dns(parse("CN=a"), parse("CN=\u0430")).differences[0])


@pytest.mark.parametrize(
    ("dn", "words"),
    [
        (parse("CN=" + "a" * 65), "size bound of 64"),
        (parse("C=NZL"), "exactly 2"),
        (parse("C=#0c024e5a"), "wrong string type"),
        (parse("CN=#140161"), "deprecated"),
        (parse(r"CN=a\00b"), "embedded NUL"),
        (parse("CN=#1301e9"), "not valid for PrintableString"),
        (parse("CN=#130140"), "outside the alphabet of PrintableString"),
        (parse("CN=ZoÃ«"), "doubly encoded UTF-8, for 'Zoë'"),
        (parse("CN=â‚¬"), "doubly encoded UTF-8, for '€'"),
        (parse("O="), "is empty"),
        (UNSORTED, "not sorted"),
    ],
)
def test_what_rfc5280_objects_to(dn, words):
    [objection] = objections(dn)
    assert words in objection


def test_a_good_name_gets_no_objection():
    assert not list(objections(parse("CN=" + "é" * 64 + ",O=#130161,C=NZ,DC=a")))
