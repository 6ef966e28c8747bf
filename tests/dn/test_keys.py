"""distinguishedNameMatch, and the keys that users store."""

import pytest

from ldapwire import DN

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
def test_matching_names_have_one_hash_and_one_key(a, b):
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
def test_different_names_have_different_keys(a, b):
    assert parse(a) != parse(b)
    assert parse(a).normalized() != parse(b).normalized()


def test_the_normalized_form_is_fixed_since_users_store_it():
    dn = parse("SN=Ünal + CN=A  B, E=X@y.test, madeUp=Z, O=#020105")
    assert dn.normalized() == "2.5.4.4=ünal+cn=a b,1.2.840.113549.1.9.1=x@y.test,madeup=z,o=#020105"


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
