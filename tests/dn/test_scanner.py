"""The strict dialects accept what the RFCs' ABNF accepts, and no more."""

from hypothesis import given, settings
from hypothesis import strategies as st

from ldapwire import DN
from tests.support.grammars import near, recognizer, we_accept
from tests.support.strategies import soup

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


DN_PIECES = ["", *' #"+,;<>\\=.0-\0\né', "\\41", "\\ ", "\\\\", "OID."]
_values = soup("a", "é", "b c", "\\,", "\\ ", "\\#", "\\C3\\A9", "\t") | st.sampled_from(
    ["#0500", '"a,"']
)
_pairs = st.builds("{}={}".format, st.sampled_from(["CN", "a-1", "2.5.4.3", "0.10"]), _values)
_joined = st.builds(str.join, st.sampled_from(",+"), st.lists(_pairs, max_size=2))
dn_texts = near(near(_joined, DN_PIECES), DN_PIECES)
DN_GRAMMARS = {"rfc4514": recognizer(RFC4514), "rfc2253": recognizer(RFC2253)}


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
