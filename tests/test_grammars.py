"""The strict dialects accept what the RFCs' ABNF accepts, and no more."""

import abnf
from hypothesis import given, settings
from hypothesis import strategies as st

from ldapwire import DN, Filter, ParseError, filter_to_ber
from tests.support.strategies import filter_texts, soup

# RFC 4512 1.4 and 2.5. The grammars run on characters, so UTFMB is any that is not ASCII.
COMMON = """
oid = descr / numericoid
descr = ALPHA *keychar
keychar = ALPHA / DIGIT / "-"
numericoid = number 1*( "." number )
number = DIGIT / ( %x31-39 1*DIGIT )
UTFMB = %x80-10FFFF
hexpair = HEXDIG HEXDIG
"""
RFC4514 = r"""
start = [ rdn *( "," rdn ) ]
rdn = ava *( "+" ava )
ava = oid "=" ( string / hexstring )
string = [ ( leadchar / pair ) [ *( stringchar / pair ) ( trailchar / pair ) ] ]
leadchar = %x01-1F / %x21 / %x24-2A / %x2D-3A / %x3D / %x3F-5B / %x5D-7F / UTFMB
trailchar = %x01-1F / %x21 / %x23-2A / %x2D-3A / %x3D / %x3F-5B / %x5D-7F / UTFMB
stringchar = %x01-21 / %x23-2A / %x2D-3A / %x3D / %x3F-5B / %x5D-7F / UTFMB
pair = "\" ( "\" / DQUOTE / "+" / "," / ";" / "<" / ">" / " " / "#" / "=" / hexpair )
hexstring = "#" 1*hexpair
"""
# Section 3 with section 4's spaces, semicolons and OID., and the mends of RFC 4514 appendix B.
RFC2253 = r"""
start = [ rdn *( white ( "," / ";" ) white rdn ) *" " ]
white = *( " " / HTAB / CR / LF )
rdn = ava *( *" " "+" *" " ava )
ava = ( descr / [ %s"oid." / %s"OID." ] 1*DIGIT *( "." 1*DIGIT ) ) *" " "=" *" " string
string = *( stringchar / pair ) / "#" 1*hexpair / DQUOTE *( quotechar / pair ) DQUOTE
stringchar = %x00-21 / %x24-2A / %x2D-3A / %x3F-5B / %x5D-7F / UTFMB
quotechar = %x00-21 / %x23-5B / %x5D-7F / UTFMB
pair = "\" ( "\" / DQUOTE / "+" / "," / ";" / "<" / ">" / " " / "#" / "=" / hexpair )
"""
# With RFC 4526's empty lists.
RFC4515 = r"""
start = "(" ( "&" *start / "|" *start / "!" start / simple / substring / extensible ) ")"
simple = attr ( "=" / "~=" / ">=" / "<=" ) value
substring = attr "=" value "*" *( value "*" ) value
extensible = ( attr [ ":dn" ] [ ":" oid ] / [ ":dn" ] ":" oid ) ":=" value
attr = oid *( ";" 1*keychar )
value = *( %x01-27 / %x2B-5B / %x5D-7F / UTFMB / "\" hexpair )
"""


def recognizer(grammar):
    rules = type("Rules", (abnf.Rule,), {})
    for line in filter(None, (COMMON + grammar).splitlines()):
        rules.create(line)

    def accepts(text):
        try:
            rules("start").parse_all(text)
        except abnf.ParseError:
            return False
        return True

    return accepts


def we_accept(kind, text, dialect):
    try:
        kind.parse(text, dialect=dialect)
    except ParseError as error:
        # These two rules on values are in the RFCs' prose, and the ABNF cannot state them.
        return None if "UTF-8" in error.reason or "one BER value" in error.reason else False
    return True


def near(valid, pieces):
    """Valid text, or that with a piece put in or a character taken out."""

    def change(text, place, piece, cut):
        place %= len(text) + 1
        return text[:place] + piece + text[place + cut :]

    return valid | st.builds(
        change, valid, st.integers(0, 99), st.sampled_from(pieces), st.booleans()
    )


DN_PIECES = ["", *' #"+,;<>\\=.0-\0\né', "\\41", "\\ ", "\\\\", "OID."]
_values = soup("a", "é", "b c", "\\,", "\\ ", "\\#", "\\C3\\A9", "\t") | st.sampled_from(
    ["#0500", '"a,"']
)
_pairs = st.builds("{}={}".format, st.sampled_from(["CN", "a-1", "2.5.4.3", "0.10"]), _values)
_joined = st.builds(str.join, st.sampled_from(",+"), st.lists(_pairs, max_size=2))
dn_texts = near(near(_joined, DN_PIECES), DN_PIECES)
DN_GRAMMARS = {"rfc4514": recognizer(RFC4514), "rfc2253": recognizer(RFC2253)}
in_rfc4515 = recognizer(RFC4515)


@settings(max_examples=1000)
@given(dn_texts)
def test_dn_dialects_follow_their_abnf(text):
    for dialect, accepts in DN_GRAMMARS.items():
        assert we_accept(DN, text, dialect) in (accepts(text), None), dialect


@settings(max_examples=1000)
@given(dn_texts)
def test_lenient_reads_every_rfc4514_name_the_same(text):
    if we_accept(DN, text, "rfc4514"):
        assert repr(DN.parse(text).rdns) == repr(DN.parse(text, dialect="rfc4514").rdns)


@settings(max_examples=600)
@given(near(filter_texts.filter(lambda text: len(text) < 60), ["", *"()&|!*:;=\\.0_ \0", ":DN"]))
def test_rfc4515_follows_its_abnf_and_lenient_reads_the_same(text):
    assert we_accept(Filter, text, "rfc4515") == in_rfc4515(text)
    if in_rfc4515(text):
        ber = Filter.parse(text, dialect="rfc4515").to_ber()
        assert ber == Filter.parse(text).to_ber() == filter_to_ber(text, dialect="rfc4515")
