"""Java's X500Principal, apart from `getName()`, which is `rfc2253`."""

from ldapwire._ber import strings
from ldapwire._ber.oid import arcs
from ldapwire.dn import escaping
from ldapwire.dn.dialects.model import Dialect, Style
from ldapwire.dn.dialects.rfc import LENIENT_SYNTAX, RFC1779_STYLE
from ldapwire.dn.keywords import RFC4514_KEYWORDS
from ldapwire.dn.types import Name, Pair
from ldapwire.dn.wire import value_ber

KEYTOOL_KEYWORDS = {
    **RFC4514_KEYWORDS,
    **arcs("2.5.4", "4 SURNAME 5 SERIALNUMBER 12 T 42 GIVENNAME 43 INITIALS 44 GENERATION 46 DNQ"),
    "1.2.840.113549.1.9.1": "EMAILADDRESS",
    "1.3.6.1.4.1.42.2.11.2.1": "IP",
}
_LOWER_KEYWORDS = {oid: name.lower() for oid, name in RFC4514_KEYWORDS.items()}
_NOT_KEYTOOL_TEXT = frozenset((strings.NUMERIC, strings.VISIBLE, strings.GRAPHIC, strings.VIDEOTEX))
_CANONICAL_TEXT = frozenset((strings.UTF8, strings.PRINTABLE))

_SYNTAX = LENIENT_SYNTAX._replace(stops='"+,;<>', brackets=False)


def _keytool_text(ber: bytes) -> str | None:
    return None if ber[0] in _NOT_KEYTOOL_TEXT else strings.decode_string(ber)


def _canonical_text(ber: bytes) -> str | None:
    text = strings.decode_string(ber) if ber[0] in _CANONICAL_TEXT else None
    return text.lower() if text and text.isascii() else text


def _canonical_order(pair: Pair) -> tuple[bool, bytes]:
    """Pairs with a keyword come first. Java compares their text by UTF-16 units."""
    keyword, ber = _LOWER_KEYWORDS.get(pair[0].oid or ""), value_ber(pair)
    text = _canonical_text(ber) if keyword else None
    value = "#" + ber.hex() if text is None else escaping.fold_java_canonical(text)
    return keyword is None, f"{keyword or pair[0].oid}={value}".encode("utf-16-be")


def _sorted_rdns(name: Name) -> Name:
    if sum(map(len, name)) == len(name):
        return name
    return tuple([tuple(sorted(rdn, key=_canonical_order)) for rdn in name])


DIALECTS = (
    Dialect(
        "keytool",
        _SYNTAX._replace(opening=r"\s*+(?:(?:Owner|Issuer|Subject):\s*+)?"),
        RFC1779_STYLE._replace(
            escape=escaping.quote_keytool, read_text=_keytool_text, oid_takes_hex=False
        ),
        KEYTOOL_KEYWORDS,
        "ignored",
    ),
    Dialect(
        "java-canonical",
        _SYNTAX,
        Style(escaping.fold_java_canonical, _canonical_text, _sorted_rdns),
        _LOWER_KEYWORDS,
    ),
)
