"""The `auto` dialect, on names as people paste them."""

import pytest
from hypothesis import given

from ldapwire import DN, LDAPWireError, ParseError, ber_to_dn, guess_dn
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
        ("  Subject: CN=svc, O=Acme, C=US", SVC),
        ("        Subject: CN=svc, O=Acme, C=US", "C=US,O=Acme,CN=svc"),
        ("depth=0, C=US, O=Acme, CN=svc", SVC),
        ('  subject:  "C=US, O=Acme, Inc., CN=Zoë"', COMMA),
        ('        Subject: "CN=svc,O=Ac\n            me,C=US"', SVC),
        ("subject=C=US; O=Acme; CN=svc", SVC),
        ("C=NL\nL='s-Hertogenbosch", "L='s-Hertogenbosch,C=NL"),
        ("CN=Server #1,O=Acme", "CN=Server #1,O=Acme"),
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


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("Subject: CN=svc, O=Acme, C=US", "2 ways: 'C=US,O=Acme,CN=svc' as .*, or 'CN=svc,O=A"),
        ("Subject: C=US,O=Acme,CN=svc", "2 ways: .* as step"),
        ("  Subject: C=US, O=Acme, CN=svc", "2 ways"),
        ("subject=CN=a\nissuer=CN=b", "position 13: found a second label"),
        ("Owner: CN=a Issuer: CN=b", "position 12: found a second label"),
        ("subject=CN=a\nnotAfter=Jan 1", "line break"),
        ("C = US  # the country\nCN = svc", "found '#': in a config file"),
        ('C = US\nO = "Acme"', "in a config file"),
        ("C = US\nO = 'Acme'", "in a config file"),
        ("C = US\nCN = $ENV::HOST", "in a config file"),
        ("subject=\n    C=US\n    CN=a\nserial=01", "position 27: found a line without the indent"),
        ("C = US\nprompt = no", "'prompt' looks like a setting"),
        ("C = US\nCN = a#comment", "in a config file"),
        ("CN = a, O = b #comment", "in a config file"),
        ("/C=US/CN=a # comment", "in a config file"),
        ("subject=O=Acme,OU=Eng,CN=svc", "2 ways: .* as step"),
        ("subject=C=US,O=Acme, Inc.,CN=a", "found ',O=', whose meaning depends"),
        ("subject=CN = svc,O = Acme,C = US", "found ',O = ', whose meaning depends"),
        (r"subject=O=\U6771, CN=a", "whose meaning depends"),
        ("subject=\n    commonName = \\C3\\A9", "whose meaning depends"),
        ('subject: "CN=svc,O=Acme,C=US"', "2 ways"),
        ("depth=0, C=US, CN=svc, serial=1234", "OpenVPN's serial number"),
        ("base = dc=example,dc=test", "looks like a setting"),
        ("CN = UTF8STRING:a, O = UTF8STRING:b", "string types without its label"),
        ("subject=CN = UTF8STRING:a, O = b", "before some values"),
        ('  subject:  "C=US, CN=Zo??"', "strongSwan also prints"),
        ("depth=0, error=self signed certificate: CN=a", "other words"),
    ],
)
def test_doubt_and_text_that_is_no_part_of_the_name(text, reason):
    with pytest.raises(ParseError, match=reason):
        guess_dn(text)


def test_shown_types_count():
    guess = guess_dn("subject=O = BMPSTRING:b, CN = PRINTABLESTRING:a")
    expected = "3019 310b 3009 060355040a 1e020062 310a 3008 0603550403 130161"
    assert (guess.dialect, guess.dn.to_ber()) == ("openssl-oneline", bytes.fromhex(expected))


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


def test_a_keyword_of_another_tool_does_not_reverse_a_name_after_openssls_label():
    with pytest.raises(ParseError, match="reads in 2 ways"):
        DN.parse("subject=C=US, O=c, E=a@b", dialect="auto")
