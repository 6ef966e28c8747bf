"""The `auto` dialect, on names as people paste them."""

import pytest
from hypothesis import given

from ldapwire import DN, LDAPWireError, ParseError, ber_to_dn
from tests.support.strategies import names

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
