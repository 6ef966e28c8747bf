"""What a value is compared as, for each syntax: text, or None if the value is not valid.

Keys are equal where the values match, and sort as the values do. Users store them, through
`matching_key`, so their forms are fixed.
"""

import re
from collections.abc import Callable
from typing import Any, TypeAlias

from ldapwire.ad.identifiers import sid_to_bytes
from ldapwire.dn.active_directory import ExtendedDN
from ldapwire.dn.keys import text_keys
from ldapwire.errors import LDAPWireError, ParseError
from ldapwire.schema import preparation, syntaxes
from ldapwire.schema.preparation import Position, for_substrings
from ldapwire.schema.registry import Registry
from ldapwire.schema.rule_names import RULES
from ldapwire.schema.times import read_time

Key: TypeAlias = Callable[[bytes, Registry], Any]
PartKey: TypeAlias = Callable[[bytes, Position], str | None]

_NINES_COMPLEMENT = str.maketrans("0123456789", "9876543210")
_MOST_MASK_DIGITS = 101
_match_first_component = re.compile(rb"\s*+\(\s*+(?:'([^']*+)'|([^\s()]++))").match


def ignore_part(value: bytes, position: Position) -> str | None:
    return _text_part(value, True, position)


def exact_part(value: bytes, position: Position) -> str | None:
    return _text_part(value, False, position)


def _text_part(value: bytes, fold_case: bool, position: Position) -> str | None:
    try:
        return for_substrings(value.decode(), fold_case, position) if value else None
    except UnicodeDecodeError:
        return None


def ignore_ia5_part(value: bytes, position: Position) -> str | None:
    return for_substrings(value.decode(), True, position) if value.isascii() else None


def exact_ia5_part(value: bytes, position: Position) -> str | None:
    return for_substrings(value.decode(), False, position) if value.isascii() else None


# A whole text has the form that substrings are looked for in, so one key serves all three rules.
def ignore(value: bytes, unused: object) -> str | None:
    return _text_part(value, True, "value")


def exact(value: bytes, unused: object) -> str | None:
    return _text_part(value, False, "value")


def ignore_ia5(value: bytes, unused: object) -> str | None:
    return ignore_ia5_part(value, "value")


def exact_ia5(value: bytes, unused: object) -> str | None:
    return exact_ia5_part(value, "value")


def text_or_octets(value: bytes, unused: object) -> str:
    """For an unknown type, whose values may be binary."""
    try:
        return for_substrings(value.decode(), True, "value")
    except UnicodeDecodeError:
        return value.hex()


def numeric(value: bytes, unused: object) -> str | None:
    return preparation.numeric_string(value.decode()) if syntaxes.is_numeric(value) else None


def telephone(value: bytes, unused: object) -> str | None:
    return preparation.telephone_number(value.decode()) if syntaxes.is_printable(value) else None


def address(value: bytes, unused: object) -> str | None:
    """RFC 4517 4.2.12: no part may match across two lines. Preparation leaves no line feed."""
    lines = [
        ignore_part(re.sub(rb"\\(24|5[Cc])", _unescaped, line) or b" ", "value")
        for line in value.split(b"$")
    ]
    return None if None in lines or not value else "\n".join(filter(None, lines))


def _unescaped(escape: re.Match[bytes]) -> bytes:
    return bytes.fromhex(escape[1].decode())


def address_part(value: bytes, position: Position) -> str | None:
    return address(value, None) if position == "value" else ignore_part(value, position)


def octets(value: bytes, unused: object) -> str:
    return value.hex()


def sid(value: bytes, unused: object) -> str:
    """Active Directory takes a SID's text too."""
    try:
        return (sid_to_bytes(value) if value[:4].upper() == b"S-1-" else value).hex()
    except ParseError:
        return value.hex()


def boolean(value: bytes, unused: object) -> str | None:
    return value.decode() if syntaxes.is_boolean(value) else None


def boolean_in_any_case(value: bytes, unused: object) -> str | None:
    return boolean(value.upper(), None)


def bit_string(value: bytes, unused: object) -> str | None:
    return value.decode() if syntaxes.is_bit_string(value) else None


def uuid(value: bytes, unused: object) -> str | None:
    return value.decode().lower() if syntaxes.is_uuid(value) else None


def csn(value: bytes, unused: object) -> str | None:
    return value.decode().lower() if syntaxes.is_csn(value) else None


def integer(value: bytes, unused: object) -> str | None:
    """The digits follow their count, and that its own. LDAP has no limit on them."""
    if not syntaxes.is_integer(value):
        return None
    digits = value.decode().lstrip("-")
    count = str(len(digits))
    sized = f"{len(count)}{count}{digits}"
    return f"n{sized.translate(_NINES_COMPLEMENT)}" if value.startswith(b"-") else f"p{sized}"


def mask(value: bytes, unused: object) -> int | None:
    return int(value) if len(value) <= _MOST_MASK_DIGITS and syntaxes.is_integer(value) else None


def mask_of_32_bits(value: bytes, unused: object) -> int | None:
    """Active Directory takes a word with its top bit set as signed or as unsigned."""
    number = mask(value, None)
    if number is None or not -(1 << 31) <= number < 1 << 32:
        return None
    return number - (1 << 32) if number >= 1 << 31 else number


def integer_of_32_bits(value: bytes, unused: object) -> str | None:
    number = mask_of_32_bits(value, None)
    return None if number is None else integer(b"%d" % number, None)


def time(value: bytes, unused: object) -> str | None:
    """Seconds since two years before the year 1, so that the year 0 has no negative ones."""
    moment = read_time(value)
    return moment and f"{moment.seconds + 2 * 366 * 86400:012}.{moment.fraction}"


def rdns(value: bytes, registry: Registry) -> tuple[str, ...] | None:
    """The keys of a name's RDNs, from the root. Active Directory can put a GUID before it."""
    try:
        if not value.startswith(b"<GUID="):
            return text_keys(value.decode(), registry, 0)
        extended = ExtendedDN.parse(value, registry=registry).dn
    except (UnicodeDecodeError, LDAPWireError):
        return None
    return None if extended is None else extended._keys_from_root()


def name(value: bytes, registry: Registry) -> str | None:
    """It is `DN.normalized()`."""
    keys = rdns(value, registry)
    return None if keys is None else ",".join(keys[::-1])


def split_uid(value: bytes) -> tuple[bytes, bytes]:
    """RFC 4517 3.3.21: the name, and the bit string or nothing."""
    before, sharp, uid = value.rpartition(b"#")
    return (before, uid) if sharp and syntaxes.is_bit_string(uid) else (value, b"")


def name_and_uid(value: bytes, registry: Registry) -> str | None:
    before, uid = split_uid(value)
    key = name(before, registry)
    return f"{key}\n{uid.decode()}" if uid and key is not None else key


def oid(value: bytes, registry: Registry) -> str | None:
    """RFC 4517 4.2.26: a name stands for its OID. One that a server lacks is Undefined."""
    if not syntaxes.is_oid(value):
        return None
    text = value.decode().lower()
    known = registry.get(text) or registry.object_class(text) or RULES.get(text)
    if known is not None:
        return known.oid.lower()
    return None if registry._is_closed and not text[0].isdigit() else text


def object_class(value: bytes, registry: Registry) -> str | None:
    """A schema that was read without its classes does not say which there are."""
    hierarchy, text = registry._hierarchy(), value.decode("utf-8", "replace")
    is_all_known = registry._is_closed and bool(hierarchy.by_name_or_oid)
    if hierarchy.get(text) is None and (is_all_known or not syntaxes.is_oid(value)):
        return None
    return hierarchy.key(text)


def first_component(key: Key) -> Key:
    """Of a definition in parentheses. Any other value is taken for the component itself."""

    def of_first(value: bytes, registry: Registry) -> Any:
        found = _match_first_component(value)
        return key(found[1] or found[2] or b"" if found else value, registry)

    return of_first
