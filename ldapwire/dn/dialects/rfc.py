"""The dialects of the RFCs, and `lenient`, which reads them all."""

from ldapwire._ber import strings
from ldapwire._text import HEXPAIR, NUMERICOID, any_run_of
from ldapwire.dn import escaping
from ldapwire.dn.dialects.model import Dialect, Style, Syntax
from ldapwire.dn.keywords import CYRILLIC, RFC1485_KEYWORDS, RFC1779_KEYWORDS, RFC4514_KEYWORDS

WHITE = " \t\r\n"
WINDOWS_TYPE = rf"(?:[Oo][Ii][Dd]\.|){NUMERICOID}|{'|'.join(CYRILLIC)}"
_DIGITS = r"[0-9]++" + any_run_of(r"\.[0-9]++")

# RFC 4514 3: pair = ESC ( ESC / special / hexpair )
RFC4514_SYNTAX = Syntax(
    stops='\0"+,;<>', escapable='\\"+,;<> #=', hex_escape="", outer_spaces="refused"
)
QUOTED = any_run_of(r'[^"\\]++', rf'\\(?:[\\"+,;<> #=]|{HEXPAIR})')

# Tabs and line breaks next to a plain value belong to it in RFC 4514, so they do here.
LENIENT_SYNTAX = RFC4514_SYNTAX._replace(
    separators=",;",
    oid=WINDOWS_TYPE,
    quoted=QUOTED,
    outer_spaces="ignored",
    at_start=WHITE,
    before_equals=" ",
    after_equals=" ",
    around_plus=WHITE,
    around_separator=WHITE,
    at_end=WHITE,
    brackets=True,
)
# Sections 3 and 4, with one-letter types and `\ ` as RFC 4514 appendix B mends them.
RFC2253_SYNTAX = LENIENT_SYNTAX._replace(
    stops='"+,;<>=#',
    oid=rf"(?:oid\.|OID\.|){_DIGITS}",
    at_start="",
    around_plus=" ",
    at_end=" ",
    brackets=False,
)

# RFC 1779 2.3: <optional-space> ::= ( <CR> ) *( " " ), where <CR> is any line break here.
_FOLD = r" *+(?:\r\n?|\n)? *+"
_OLD_PAIR = r'\\[,=+<>#;\\"\r\n]'
_RFC1779 = Syntax(
    stops=',=+<>#;"\r\n',
    separators=",;",
    trailing=",;",
    oid=rf"(?:OID|oid)\.{_DIGITS}",
    old_keywords=True,
    escapable=',=+<>#;\\"\r\n',
    quoted=any_run_of(r'[^"\\]++', _OLD_PAIR),
    at_start=" ",
    before_equals=" ",
    after_equals=" ",
    around_plus=" ",
    around_separator=" ",
    at_end=" ",
    folds=True,
    brackets=True,
)
# In RFC 1485 a quote is a <special>, so it may stand inside quotes where it cannot end them.
_RFC1485 = _RFC1779._replace(
    oid=rf"OID\.{_DIGITS}",
    quoted=any_run_of(r'[^"\\]++', _OLD_PAIR, rf'"(?!{_FOLD}(?:[,;+>]|\Z))'),
)

RFC1779_STYLE = Style(
    escaping.quote_rfc1779,
    rdn_separator=", ",
    ava_separator=" + ",
    oid_prefix="OID.",
    hex_escapes=False,
)
_JAVA_TEXT = frozenset(
    (strings.UTF8, strings.PRINTABLE, strings.TELETEX, strings.IA5, strings.GENERAL, strings.BMP)
)


def _java_text(ber: bytes) -> str | None:
    return strings.decode_string(ber) if ber[0] in _JAVA_TEXT else None


_RFC4514_STYLE = Style(escaping.escape_rfc4514, is_unambiguous=True)

LENIENT = Dialect("lenient", LENIENT_SYNTAX, None)
RFC4514 = Dialect("rfc4514", RFC4514_SYNTAX, _RFC4514_STYLE)
DIALECTS = (
    LENIENT,
    RFC4514,
    Dialect("rfc2253", RFC2253_SYNTAX, Style(escaping.escape_java, _java_text), RFC4514_KEYWORDS),
    Dialect("rfc1779", _RFC1779, RFC1779_STYLE, RFC1779_KEYWORDS),
    Dialect("rfc1485", _RFC1485, RFC1779_STYLE, RFC1485_KEYWORDS),
    Dialect("root-first", LENIENT_SYNTAX, _RFC4514_STYLE, root_first=True),
)
