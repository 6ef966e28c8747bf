""".NET's X500DistinguishedName, and Active Directory's canonical name."""

from ldapwire._ber import strings
from ldapwire._ber.oid import arcs
from ldapwire._text import any_run_of
from ldapwire.dn import escaping
from ldapwire.dn.dialects.model import Dialect, Style, Syntax, upper_hex
from ldapwire.dn.dialects.openssl import LONG_NAMES
from ldapwire.dn.dialects.rfc import RFC1779_STYLE, WHITE, WINDOWS_TYPE
from ldapwire.dn.keywords import PILOT
from ldapwire.dn.types import Name
from ldapwire.dn.wire import value_text
from ldapwire.errors import EncodeError

# The friendly names that .NET has on every platform.
KEYWORDS = {
    **arcs(
        "2.5.4",
        """3 CN 4 SN 5 SERIALNUMBER 6 C 7 L 8 S 9 STREET 10 O 11 OU 12 T 13 Description
        17 PostalCode 18 POBox 20 Phone 24 X21Address 42 G 43 I 46 dnQualifier""",
    ),
    **arcs(PILOT, "25 DC"),
    **arcs("1.2.840.113549.1.9", "1 E"),
}

_SPACE = " \t\n\v\f\r"
_WINDOWS = Syntax(
    stops=",;+",
    separators=",;",
    oid=WINDOWS_TYPE,
    quoted=any_run_of(r'[^"]++', '""'),
    space=_SPACE,
    before_equals=WHITE,
    after_equals=_SPACE,
    around_plus=WHITE,
    around_separator=WHITE,
    at_end=WHITE,
    opening=r"[ \t\r\n]*+(?:(?:Subject|Issuer) *+: *+)?",
)


def _hex(ber: bytes) -> str:
    tag, contents = strings.split_value(ber)
    return upper_hex(contents if tag == strings.OCTET_STRING else ber)


_STYLE = RFC1779_STYLE._replace(
    escape=escaping.quote_dotnet,
    read_text=strings.decode_string,
    oid_takes_hex=False,
    hexstring=_hex,
    hexstring_is_ber=False,
)

_UNIX = _WINDOWS._replace(stops=",;", plus="", trailing=",;", hexstring="(?!)")
_UNIX_TEXT = frozenset(
    (strings.UTF8, strings.PRINTABLE, strings.IA5, strings.BMP, strings.TELETEX, strings.NUMERIC)
)


def _unix_text(ber: bytes) -> str | None:
    text = strings.decode_string(ber) if ber[0] in _UNIX_TEXT else None
    return text and text.rstrip("\0")


def _with_dns_name(name: Name) -> Name:
    """The DC values at the root become one, with dots. A domain alone ends with a slash."""
    if sum(map(len, name)) > len(name):
        raise EncodeError("the ad-canonical dialect cannot write an RDN of several values")
    labels = []
    for [(kind, value)] in reversed(name):
        if kind.key != "dc" or (label := value_text((kind, value))) is None:
            break
        labels.append(label)
    if not labels:
        raise EncodeError("the ad-canonical dialect needs a name that ends with DC values")
    [(dc, _)] = name[-1]
    return *(name[: -len(labels)] or [((dc, ""),)]), ((dc, ".".join(labels[::-1])),)


_CANONICAL_STYLE = Style(
    escaping.escape_ad_canonical,
    arrange=_with_dns_name,
    rdn_separator="/",
    with_types=False,
    hex_escapes=False,
    hexstring=None,
    hexstring_is_ber=False,
)

DIALECTS = (
    Dialect("dotnet", _WINDOWS, _STYLE, KEYWORDS, "ignored"),
    # On Linux, .NET asks OpenSSL for the names that it lacks.
    Dialect(
        "dotnet-unix",
        _UNIX,
        _STYLE._replace(read_text=_unix_text),
        {**LONG_NAMES, **KEYWORDS},
        "ignored",
    ),
    Dialect("ad-canonical", None, _CANONICAL_STYLE, root_first=True),
)
