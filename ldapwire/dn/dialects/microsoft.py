""".NET's X500DistinguishedName."""

from ldapwire._ber import strings
from ldapwire._text import any_run_of
from ldapwire.dn import escaping
from ldapwire.dn.dialects.model import Dialect, Syntax, upper_hex
from ldapwire.dn.dialects.rfc import PREFIXED_OID, RFC1779_STYLE, WHITE
from ldapwire.dn.keywords import PILOT, arcs

# The friendly names that .NET has on every platform.
_KEYWORDS = {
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
    oid=PREFIXED_OID,
    quoted=any_run_of(r'[^"]++', '""'),
    space=_SPACE,
    at_start=WHITE,
    before_equals=WHITE,
    after_equals=_SPACE,
    around_plus=WHITE,
    around_separator=WHITE,
    at_end=WHITE,
)


def _hex(ber: bytes) -> str:
    tag, contents = strings.split_value(ber)
    return upper_hex(contents if tag == strings.OCTET_STRING else ber)


_STYLE = RFC1779_STYLE._replace(
    escape=escaping.quote_dotnet,
    read_text=strings.decode_any_ascii,
    oid_takes_hex=False,
    hexstring=_hex,
    hexstring_is_ber=False,
)

DIALECTS = (Dialect("dotnet", _WINDOWS, _STYLE, _KEYWORDS, "ignored"),)
