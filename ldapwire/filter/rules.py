"""The matching rules that filter evaluation knows (RFC 4517 4.2), found by name or OID."""

import math
import operator
import re
from collections.abc import Callable
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

from ldapwire._text import DESCR, NUMERICOID
from ldapwire.dn.keys import text_keys
from ldapwire.schema import preparation
from ldapwire.schema.preparation import Position, for_substrings
from ldapwire.schema.registry import Registry
from ldapwire.schema.rule_names import rule_name

# What a value is compared as, or None if it is not valid for the rule's syntax.
Key: TypeAlias = Callable[[bytes, Registry], Any]
_Syntax: TypeAlias = Callable[[str], object]  # whether text is valid


def _pattern(regex: str) -> _Syntax:
    return re.compile(regex).fullmatch


_PRINTABLE = _pattern(r"[A-Za-z0-9 '()+,\-./:=?]+")
_ANY_TEXT = bool  # any but the empty one
_IA5 = str.isascii
_NUMERIC = _pattern(r"[0-9 ]+")
_INTEGER = _pattern(r"0|-?[1-9][0-9]*")
_TIME = (
    r"([0-9]{4})([0-9]{2})([0-9]{2})([01][0-9]|2[0-3])(?:([0-5][0-9])([0-5][0-9]|60)?)?"
    r"(?:[.,]([0-9]{1,100}))?(?:Z|([+-])([01][0-9]|2[0-3])([0-5][0-9])?)"
)


class Rule(NamedTuple):
    syntax: str  # rules with the same syntax apply to the same attributes
    key: Key
    test: Callable[[Any, Any], bool | None] = operator.eq  # on the stored and the asserted key
    if_absent: bool | None = False


class SubstringRule(NamedTuple):
    syntax: str
    key: Callable[[bytes, Position], str | None]


def _text(value: bytes, is_valid: _Syntax) -> str | None:
    try:
        text = value.decode()
    except UnicodeDecodeError:
        return None
    return text if is_valid(text) else None


def _key(is_valid: _Syntax, canonical: Callable[[str], Any]) -> Callable[[bytes, Any], Any]:
    """For a rule that needs neither the registry nor a substring's position."""

    def key(value: bytes, unused: object) -> Any:
        text = _text(value, is_valid)
        return None if text is None else canonical(text)

    return key


def _octets(value: bytes, registry: Registry) -> bytes:
    return value


def _name(value: bytes, registry: Registry) -> tuple[str, ...] | None:
    """The keys of its RDNs, from the root."""
    try:
        return text_keys(value.decode(), registry, 0)
    except UnicodeDecodeError:
        return None


def _below(least: int, most: float) -> Callable[[tuple[str, ...], tuple[str, ...]], bool]:
    """For a stored name that lies so many levels below the asserted one."""
    return lambda stored, base: (
        least <= len(stored) - len(base) <= most and stored[: len(base)] == base
    )


def _text_or_octets(value: bytes, registry: Registry) -> bytes:
    """For an unknown type, whose values may be binary."""
    try:
        return preparation.case_ignore(value.decode()).encode()
    except UnicodeDecodeError:
        return value


def _name_and_uid(value: bytes, registry: Registry) -> tuple[tuple[str, ...], bytes] | None:
    name, sharp, uid = value.rpartition(b"#")
    if not (sharp and re.fullmatch(rb"'[01]*'B", uid)):
        name, uid = value, b""
    key = _name(name, registry)
    return None if key is None else (key, uid)


def _seconds(text: str) -> Fraction | None:
    """RFC 4517 3.3.13. A fraction belongs to the last unit that is written."""
    found = re.fullmatch(_TIME, text)
    assert found
    year, month, day, hour, minute, second, fraction, sign, zone_hour, zone_minute = found.groups()
    try:
        # The calendar repeats after 400 years, and `date` has no year 0.
        cycles, year_in_cycle = divmod(int(year), 400)
        days = date(2000 + year_in_cycle, int(month), int(day)).toordinal() + 146097 * cycles
    except ValueError:
        return None
    unit = 1 if second else 60 if minute else 3600
    zone = (int(zone_hour or 0) * 60 + int(zone_minute or 0)) * (-60 if sign == "-" else 60)
    whole = ((days * 24 + int(hour)) * 60 + int(minute or 0)) * 60 + int(second or 0) - zone
    return whole + Fraction(f"0.{fraction or 0}") * unit


def _same_oid(stored: str, asserted: str) -> bool | None:
    # A name and a dotted OID may well stand for one thing.
    return stored == asserted if stored[0].isdigit() == asserted[0].isdigit() else None


def _spaced(is_valid: _Syntax, *, fold_case: bool) -> Callable[[bytes, Position], str | None]:
    def key(value: bytes, position: Position) -> str | None:
        text = _text(value, is_valid)
        return None if text is None else for_substrings(text, fold_case, position)

    return key


_case_ignore_part = _spaced(_ANY_TEXT, fold_case=True)


def _postal_lines(value: bytes) -> list[bytes]:
    """RFC 4517 3.3.28: a dollar sign and a backslash are escaped within a line."""
    return [
        re.sub(rb"\\(24|5[Cc])", lambda escape: bytes.fromhex(escape[1].decode()), line)
        for line in value.split(b"$")
    ]


def _address(value: bytes, registry: Registry) -> tuple[str | None, ...] | None:
    lines = tuple(_ignore(line, registry) if line else "" for line in _postal_lines(value))
    return None if None in lines or not value else lines


def _lines(value: bytes, position: Position) -> str | None:
    """RFC 4517 4.2.12: no part may match across two lines. Preparation leaves no NUL."""
    if position != "value":
        return _case_ignore_part(value, position)
    lines = [_case_ignore_part(line, position) for line in _postal_lines(value)]
    return None if None in lines else "\0".join(filter(None, lines))


_ignore = _key(_ANY_TEXT, preparation.case_ignore)
_exact = _key(_ANY_TEXT, preparation.case_exact)
_numeric = _key(_NUMERIC, preparation.numeric_string)
_integer = _key(_INTEGER, Decimal)  # int() has a limit on digits, and LDAP has none
_bits = _key(_pattern(r"0|-?[1-9][0-9]{0,99}"), int)
_oid = _key(_pattern(f"{DESCR}|{NUMERICOID}"), str.lower)
_time = _key(_pattern(_TIME), _seconds)
_uuid = _key(_pattern(r"[0-9A-Fa-f]{8}(?:-[0-9A-Fa-f]{4}){3}-[0-9A-Fa-f]{12}"), str.lower)
_csn = _key(_pattern(r"[0-9]{14}[0-9A-Fa-f.#Z]++"), str.lower)

_RULES: dict[str, Rule | SubstringRule] = {
    "objectIdentifierMatch": Rule("oid", _oid, _same_oid),
    "distinguishedNameMatch": Rule("dn", _name),
    "caseIgnoreMatch": Rule("text", _ignore),
    "caseIgnoreOrderingMatch": Rule("text", _ignore, operator.lt),
    "caseIgnoreSubstringsMatch": SubstringRule("text", _case_ignore_part),
    "caseExactMatch": Rule("text", _exact),
    "caseExactOrderingMatch": Rule("text", _exact, operator.lt),
    "caseExactSubstringsMatch": SubstringRule("text", _spaced(_ANY_TEXT, fold_case=False)),
    "numericStringMatch": Rule("numeric", _numeric),
    "numericStringOrderingMatch": Rule("numeric", _numeric, operator.lt),
    "numericStringSubstringsMatch": SubstringRule(
        "numeric", _key(_NUMERIC, preparation.numeric_string)
    ),
    "caseIgnoreListMatch": Rule("lines", _address),
    "caseIgnoreListSubstringsMatch": SubstringRule("lines", _lines),
    "booleanMatch": Rule("boolean", _key(_pattern("TRUE|FALSE"), str)),
    "integerMatch": Rule("integer", _integer),
    "integerOrderingMatch": Rule("integer", _integer, operator.lt),
    "bitStringMatch": Rule("bits", _key(_pattern("'[01]*'B"), str)),
    "octetStringMatch": Rule("octets", _octets),
    "octetStringOrderingMatch": Rule("octets", _octets, operator.lt),
    "telephoneNumberMatch": Rule("phone", _key(_PRINTABLE, preparation.telephone_number)),
    "telephoneNumberSubstringsMatch": SubstringRule(
        "phone", _key(_PRINTABLE, preparation.telephone_number)
    ),
    "uniqueMemberMatch": Rule("member", _name_and_uid),
    "generalizedTimeMatch": Rule("time", _time),
    "generalizedTimeOrderingMatch": Rule("time", _time, operator.lt),
    "caseExactIA5Match": Rule("ia5", _key(_IA5, preparation.case_exact)),
    "caseIgnoreIA5Match": Rule("ia5", _key(_IA5, preparation.case_ignore)),
    "caseIgnoreIA5SubstringsMatch": SubstringRule("ia5", _spaced(_IA5, fold_case=True)),
    "caseExactIA5SubstringsMatch": SubstringRule("ia5", _spaced(_IA5, fold_case=False)),
    "UUIDMatch": Rule("uuid", _uuid),
    "UUIDOrderingMatch": Rule("uuid", _uuid, operator.lt),
    "CSNMatch": Rule("csn", _csn),
    "CSNOrderingMatch": Rule("csn", _csn, operator.lt),
    "dnOneLevelMatch": Rule("dn", _name, _below(1, 1)),
    "dnSubtreeMatch": Rule("dn", _name, _below(0, math.inf)),
    "dnSubordinateMatch": Rule("dn", _name, _below(1, math.inf)),
    "dnSuperiorMatch": Rule("dn", _name, lambda stored, name: _below(1, math.inf)(name, stored)),
    # One entry shows a direct member. It cannot show that there is no longer chain.
    "inChainMatch": Rule("dn", _name, if_absent=None),
    "integerBitAndMatch": Rule("integer", _bits, lambda stored, mask: stored & mask == mask),
    "integerBitOrMatch": Rule("integer", _bits, lambda stored, mask: stored & mask != 0),
}
_BY_NAME = {name.lower(): rule for name, rule in _RULES.items()}
# The rules of a type that the registry lacks.
UNKNOWN_TEXT: dict[str, Rule | SubstringRule] = {
    "equality": Rule("text", _text_or_octets),
    "ordering": Rule("text", _text_or_octets, operator.lt),
    "substring": _RULES["caseIgnoreSubstringsMatch"],
}


def find_rule(name_or_oid: str | None) -> Rule | SubstringRule | None:
    return _BY_NAME.get(rule_name(name_or_oid)) if name_or_oid else None
