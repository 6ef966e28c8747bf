"""Recognizers made from the RFCs' ABNF, and text on either side of their edge."""

import abnf
from hypothesis import strategies as st

from ldapwire import ParseError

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
