"""The syntaxes of RFC 4517 3.3, RFC 4523, RFC 2307 and [MS-ADTS] 3.1.1.2.2.2."""

import re
from collections.abc import Callable
from typing import NamedTuple, TypeAlias

from ldapwire._ber import tlv
from ldapwire._ber.strings import StringTypeName
from ldapwire._text import DESCR, NUMERICOID, any_run_of
from ldapwire.errors import LDAPWireError
from ldapwire.limits import MAX_NESTING
from ldapwire.schema.tables import syntax_oid
from ldapwire.schema.times import read_time

Check: TypeAlias = Callable[[bytes], object]  # whether a value is valid

BOOLEAN, DN, TIME, INTEGER, NAME_AND_UID, OCTETS = map(syntax_oid, "7 12 24 27 34 40".split())
UUID, LARGE_INTEGER = "1.3.6.1.1.16.1", "1.2.840.113556.1.4.906"


def _pattern(regex: str) -> Check:
    return re.compile(regex.encode()).fullmatch


def is_text(value: bytes) -> bool:
    try:
        return bool(value.decode())
    except UnicodeDecodeError:
        return False


def _is_sequence(value: bytes) -> bool:
    try:
        tlv.check_value(value, 0, len(value), MAX_NESTING)
    except LDAPWireError:
        return False
    return value[0] == 0x30


def _is_address(value: bytes) -> bool:
    """slapd takes an empty line too."""
    return is_text(value) and not re.search(rb"\\(?!24|5[Cc])", value)


_PRINTABLE = r"[A-Za-z0-9 '()+,\-./:=?]"
_METHOD = "(?i:any|mhs|physical|telex|teletex|g3fax|g4fax|ia5|videotex|telephone)"
_NIS_FIELD = "[A-Za-z0-9.;-]*+"

is_printable = _pattern(f"{_PRINTABLE}++")
is_numeric = _pattern("[0-9 ]++")
is_integer = _pattern("0|-?[1-9][0-9]*+")
is_boolean = _pattern("TRUE|FALSE")
is_bit_string = _pattern("'[01]*+'B")
is_oid = _pattern(f"{DESCR}|{NUMERICOID}")
is_uuid = _pattern(r"[0-9A-Fa-f]{8}(?:-[0-9A-Fa-f]{4}){3}-[0-9A-Fa-f]{12}")
is_csn = _pattern(r"[0-9]{14}[0-9A-Fa-f.#Z]++")
_is_printable_list = _pattern(f"{_PRINTABLE}++" + any_run_of(rf"\${_PRINTABLE}++"))
_is_delivery_method = _pattern(_METHOD + any_run_of(rf" *+\$ *+{_METHOD}"))
_is_definition = _pattern(r"(?s)\( *+\S.*\)")


class Syntax(NamedTuple):
    description: str
    is_valid: Check | None = None  # a name is checked where names are known
    # A kind of `tables`, for a definition that names no rules, as in Active Directory.
    kind: str | None = None
    string_type: StringTypeName | None = None
    is_text: bool = True
    needs_binary: bool = False  # the option of RFC 4522


def _octets(description: str, kind: str | None = None) -> Syntax:
    return Syntax(description, kind=kind, is_text=False)


def _ber(description: str) -> Syntax:
    return Syntax(description, _is_sequence, is_text=False, needs_binary=True)


_BY_ARC_OR_OID = {
    "3": Syntax("Attribute Type Description", _is_definition),
    "4": _octets("Audio"),
    "5": _octets("Binary", "octets"),
    "6": Syntax("Bit String", is_bit_string, "bits"),
    "7": Syntax("Boolean", is_boolean, "boolean"),
    "8": _ber("X.509 Certificate"),
    "9": _ber("X.509 Certificate List"),
    "10": _ber("X.509 Certificate Pair"),
    "11": Syntax("Country String", _pattern(f"{_PRINTABLE}{{2}}"), "any-text", "PrintableString"),
    "12": Syntax("DN", kind="dn"),
    "14": Syntax("Delivery Method", _is_delivery_method),
    "15": Syntax("Directory String", is_text, "any-text", "DirectoryString"),
    "16": Syntax("DIT Content Rule Description", _is_definition),
    "17": Syntax("DIT Structure Rule Description", _is_definition),
    "21": Syntax("Enhanced Guide"),
    "22": Syntax("Facsimile Telephone Number", _is_printable_list),
    "23": _octets("Fax"),
    "24": Syntax("Generalized Time", read_time, "time"),
    "25": Syntax("Guide"),
    "26": Syntax("IA5 String", bytes.isascii, "ia5-member", "IA5String"),
    "27": Syntax("INTEGER", is_integer, "integer"),
    "28": _octets("JPEG"),
    "30": Syntax("Matching Rule Description", _is_definition),
    "31": Syntax("Matching Rule Use Description", _is_definition),
    "34": Syntax("Name And Optional UID", kind="member"),
    "35": Syntax("Name Form Description", _is_definition),
    "36": Syntax("Numeric String", is_numeric, "numeric", "NumericString"),
    "37": Syntax("Object Class Description", _is_definition),
    "38": Syntax("OID", is_oid, "oid"),
    "39": Syntax("Other Mailbox", bytes.isascii),
    "40": _octets("Octet String", "octets"),
    "41": Syntax("Postal Address", _is_address, "lines"),
    "44": Syntax("Printable String", is_printable, "exact-text", "PrintableString"),
    "45": Syntax("SubtreeSpecification"),
    "49": _ber("X.509 Supported Algorithm"),
    "50": Syntax("Telephone Number", is_printable, "phone", "PrintableString"),
    "51": _octets("Teletex Terminal Identifier"),
    "52": Syntax("Telex Number", _is_printable_list),
    "53": Syntax("UTC Time", kind="exact-text"),
    "54": Syntax("LDAP Syntax Description", _is_definition),
    "58": Syntax("Substring Assertion"),
    UUID: Syntax("UUID", is_uuid, "uuid"),
    "1.3.6.1.1.1.0.0": Syntax(
        "NIS Netgroup Triple", _pattern(rf"\({_NIS_FIELD},{_NIS_FIELD},{_NIS_FIELD}\)")
    ),
    "1.3.6.1.4.1.4203.666.11.2.1": Syntax("CSN", is_csn),
    "1.2.840.113556.1.4.903": Syntax("DN with Binary", is_text, "any-text"),
    "1.2.840.113556.1.4.904": Syntax("DN with String", is_text, "any-text"),
    "1.2.840.113556.1.4.905": Syntax("Teletex String", is_text, "any-text", "DirectoryString"),
    LARGE_INTEGER: Syntax("Large Integer", is_integer, "integer"),
    "1.2.840.113556.1.4.907": _octets("Security Descriptor", "octets"),
    "1.2.840.113556.1.4.1221": Syntax("OR Name", kind="dn"),
    "1.2.840.113556.1.4.1362": Syntax("Case-Sensitive String", is_text, "exact-text"),
}
SYNTAXES = {syntax_oid(key): syntax for key, syntax in _BY_ARC_OR_OID.items()}
_UNKNOWN = _octets("")


def find_syntax(oid: str | None) -> Syntax:
    """An unknown one takes any octets."""
    return SYNTAXES.get(oid or "", _UNKNOWN)
