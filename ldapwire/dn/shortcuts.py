"""Direct conversions for the usual name: single-valued RDNs of standard types and short strings.

Each returns None for anything else, valid or not, and the general path takes over. Tests hold
the two paths equal. The tags come from the spec.
"""

import re
from collections.abc import Callable
from functools import cache
from typing import TypeAlias

from ldapwire._ber.plan import plan
from ldapwire._ber.tlv import encode, short_headers
from ldapwire.dn import strings
from ldapwire.dn.escaping import NEEDS_ESCAPE, escape_rfc4514
from ldapwire.dn.registry import DEFAULT_REGISTRY, oid_contents
from ldapwire.specs.name import RDNSequence

_SEQUENCE = plan(RDNSequence)
_NAME_TAG, _RDN_TAG, _AVA_TAG = _SEQUENCE.tag, _SEQUENCE.item.tag, _SEQUENCE.item.item.tag
_OID_TAG = _SEQUENCE.item.item["type"].tag
_UTF8, _PRINTABLE, _IA5 = strings.UTF8, strings.PRINTABLE, strings.IA5

_FindForeign: TypeAlias = Callable[[bytes], object]
_not_printable: _FindForeign = re.compile(strings.STRING_TYPES[_PRINTABLE].foreign.encode()).search
_needs_escape = NEEDS_ESCAPE.search
# What is left after splitting at commas: any of these needs the scanner. `\,` is taken out first.
_unusual = re.compile(rb'[\x00"+;<>\\]').search
_ESCAPED_COMMA = b"\xff"  # no UTF-8 text has this byte

# The start of an RDN, for each length of what follows it.
_RDN_HEADERS = tuple(bytes((_RDN_TAG, size + 2, _AVA_TAG, size)) for size in range(0x7E))


@cache
def _encoded_types() -> dict[bytes, tuple[bytes, int, tuple[bytes, ...]]]:
    """By usual spellings: the encoded OID, the string tag and that tag's headers."""
    types = {}
    for known in DEFAULT_REGISTRY:
        tag = strings.TAGS.get(known.string_type or "")
        if tag in (_UTF8, _PRINTABLE, _IA5):
            entry = encode(_OID_TAG, oid_contents(known.oid)), tag, short_headers(tag)
            for name in known.names:
                types[name.encode()] = types[name.lower().encode()] = entry
    return types


@cache
def _written_types() -> dict[bytes, str]:
    """By encoded OID: the name and the equals sign."""
    return {encode(_OID_TAG, oid_contents(t.oid)): t.name + "=" for t in DEFAULT_REGISTRY}


def text_to_ber(text: str) -> bytes | None:
    data = text.encode()
    has_escapes = "\\" in text
    if has_escapes:
        data = data.replace(b"\\,", _ESCAPED_COMMA)
    if _unusual(data):
        return None
    types = _encoded_types()
    parts: list[bytes] = []
    for rdn in reversed(data.split(b",")):
        name, _, value = rdn.partition(b"=")
        if name not in types or not value or value[0] in b" #" or value[-1] == 0x20:
            return None
        if has_escapes:
            value = value.replace(_ESCAPED_COMMA, b",")
        oid, tag, headers = types[name]
        if tag != _UTF8 and (not value.isascii() if tag == _IA5 else _not_printable(value)):
            return None
        size = len(oid) + 2 + len(value)
        if size >= 0x7E:
            return None
        parts += _RDN_HEADERS[size], oid, headers[len(value)], value
    return encode(_NAME_TAG, b"".join(parts))


def ber_to_text(data: bytes) -> str | None:
    end = len(data)
    if end < 4 or data[0] != _NAME_TAG or data[1] == 0x80 or data[1] > 0x82:
        return None
    at = 2 if data[1] < 0x80 else data[1] - 0x7E
    if (data[1] if at == 2 else int.from_bytes(data[2:at])) != end - at:
        return None
    types = _written_types()
    rdns = []
    try:
        while at < end:
            size = data[at + 3]
            if data[at : at + 4] != _RDN_HEADERS[size]:
                return None
            value_at = at + 6 + data[at + 5]
            name = types[data[at + 4 : value_at]]
            at += size + 4
            if at > end or data[value_at + 1] != at - value_at - 2:
                return None
            tag, value = data[value_at], data[value_at + 2 : at]
            if tag == _PRINTABLE:
                if _not_printable(value):
                    return None
            elif tag != _UTF8 and (tag != _IA5 or not value.isascii()):
                return None
            text = value.decode()
            rdns.append(name + (escape_rfc4514(text) if _needs_escape(text) else text))
    except (LookupError, UnicodeDecodeError):
        return None
    rdns.reverse()
    return ",".join(rdns)
