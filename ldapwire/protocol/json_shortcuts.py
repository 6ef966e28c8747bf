"""From BER straight to JSON text, for the messages that make up most of a capture.

Each function gives None for anything unusual, valid or not, and `JsonWriter` takes over. Tests
hold the two paths equal. Tags and enumerated names come from the spec.
"""

import re
from collections.abc import Callable
from json.encoder import encode_basestring_ascii

from ldapwire._ber.plan import Node, plan
from ldapwire._ber.tlv import encode
from ldapwire.filter.secrets import is_secret, mentions_secret
from ldapwire.filter.shortcuts import ber_to_text
from ldapwire.limits import DEFAULT_LIMITS
from ldapwire.protocol.json_writer import octets_to_json
from ldapwire.protocol.shortcuts import split_attributes
from ldapwire.specs.message import LDAPMessage

_MAX_SIZE = 1 << 20  # under every default limit

_ENVELOPE = plan(LDAPMessage)
_OPERATIONS = _ENVELOPE["protocolOp"]
_SEARCH, _DONE = _OPERATIONS["searchRequest"], _OPERATIONS["searchResDone"]
_SEQUENCE, _INTEGER = _ENVELOPE.tag, _ENVELOPE["messageID"].tag
_STRING = _SEARCH["baseObject"].tag
_SIMPLE = _OPERATIONS["bindRequest"]["authentication"]["simple"].tag

# What stands in a JSON string as it is.
_PLAIN = bytes(sorted(set(range(0x20, 0x7F)) - set(b'"\\')))
_VERSION_3 = encode(_INTEGER, b"\3")
_NO_TEXTS = encode(_STRING, b"") * 2


def _names(node: Node) -> dict[bytes, bytes]:
    """By the encoding of each small value."""
    named = node.spec.namedValues.items()
    return {encode(node.tag, bytes([n])): name.encode() for name, n in named if n < 0x80}


_RESULTS = {
    code + _NO_TEXTS: b', "resultCode": "%s", "matchedDN": "", "diagnosticMessage": ""' % name
    for code, name in _names(_DONE["resultCode"]).items()
}
_SCOPES_AND_ALIASES = {
    scope + aliases: b'"scope": "%s", "derefAliases": "%s"' % (scope_name, aliases_name)
    for scope, scope_name in _names(_SEARCH["scope"]).items()
    for aliases, aliases_name in _names(_SEARCH["derefAliases"]).items()
}
_LIMIT = rb"\x%02x(?:\x01([\x00-\x7f])|\x02([\x00-\x7f].))" % _INTEGER
_search_options = re.compile(
    rb"(.{6})%s%s\x%02x\x01(.)" % (_LIMIT, _LIMIT, _SEARCH["typesOnly"].tag), re.DOTALL
).match


def message_to_json(data: bytes, at: int) -> tuple[bytes, int] | None:
    """The JSON members of the message at `at`, and where it ends. Secrets are hidden."""
    try:
        if data[at] != _SEQUENCE:
            return None
        start, end = _span(data, at)
        size = data[start + 1]
        at = start + 2 + size
        if data[start] != _INTEGER or not 0 < size <= 4 or data[start + 2] > 0x7F:
            return None
        message_id = data[at - 1] if size == 1 else int.from_bytes(data[start + 2 : at])
        name, write = _WRITERS[data[at]]
        start, stop = _span(data, at)
        if stop != end or end > len(data) or end - at > _MAX_SIZE:
            return None
        members = write(data, start, stop)
    except LookupError:
        return None
    return (
        None if members is None else (b'"id": %d, "op": "%s"%s' % (message_id, name, members), end)
    )


def _span(data: bytes, at: int) -> tuple[int, int]:
    """The caller checks that the element ends where it should."""
    if (size := data[at + 1]) < 0x80:
        return at + 2, at + 2 + size
    if size == 0x81:
        return at + 3, at + 3 + data[at + 2]
    if not 0x80 < size <= 0x84:
        raise LookupError
    start = at + size - 0x7E
    return start, start + int.from_bytes(data[at + 2 : start])


def _string(data: bytes, at: int) -> tuple[bytes, int]:
    if data[at] != _STRING:
        raise LookupError
    start, stop = _span(data, at)
    return _octets(data[start:stop]), stop


def _octets(value: bytes) -> bytes:
    if not value.translate(None, _PLAIN):
        return b'"%s"' % value
    if isinstance(written := octets_to_json(value), str):
        return encode_basestring_ascii(written).encode()
    return b'{"hex": "%s"}' % value.hex().encode()


def _last_sequence(data: bytes, at: int, end: int) -> int:
    """Where its contents start."""
    start, stop = _span(data, at)
    if data[at] != _SEQUENCE or stop != end:
        raise LookupError
    return start


def _entry(data: bytes, at: int, end: int) -> bytes | None:
    name, at = _string(data, at)
    columns = split_attributes(data, _last_sequence(data, at, end), end)
    if columns is None:
        return None
    descriptions, value_sets = columns
    words = b" ".join(descriptions).decode("latin-1")
    if mentions_secret(words) and any(map(is_secret, words.split(" "))):
        return None
    pairs = zip(descriptions, map(b'", "'.join, value_sets))  # noqa: B905
    text = b'"]}, {"type": "'.join(map(b'", "vals": ["'.join, pairs))
    # If nothing needs an escape, only the quotes that were just added are left over.
    quotes = 6 * len(descriptions) + 2 * sum(map(len, value_sets)) - 4
    if all(value_sets) and len(text.translate(None, _PLAIN)) == quotes:
        return b', "objectName": %s, "attributes": [{"type": "%s"]}]' % (name, text)
    attributes = [
        b'{"type": %s, "vals": [%s]}' % (_octets(description), b", ".join(map(_octets, values)))
        for description, values in zip(descriptions, value_sets, strict=True)
    ]
    return b', "objectName": %s, "attributes": [%s]' % (name, b", ".join(attributes))


def _simple_bind(data: bytes, at: int, end: int) -> bytes | None:
    if not data.startswith(_VERSION_3, at):
        return None
    name, at = _string(data, at + len(_VERSION_3))
    start, stop = _span(data, at)
    if data[at] != _SIMPLE or stop != end:
        return None
    password = b'{"hidden": true}' if start < stop else b'""'
    return b', "version": 3, "name": %s, "authentication": {"simple": %s}' % (name, password)


def _search(data: bytes, at: int, end: int) -> bytes | None:
    base, at = _string(data, at)
    options = _search_options(data, at)
    if options is None:
        return None
    enums, size, long_size, time, long_time, types_only = options.groups()
    filter_end = _span(data, options.end())[1]
    filter = ber_to_text(data[options.end() : filter_end], DEFAULT_LIMITS.nesting)
    if filter is None or mentions_secret(filter):
        return None
    attributes, at = [], _last_sequence(data, filter_end, end)
    while at < end:
        attribute, at = _string(data, at)
        attributes.append(attribute)
    if at != end:
        return None
    return (
        b', "baseObject": %s, %s, "sizeLimit": %d, "timeLimit": %d, "typesOnly": %s,'
        b' "filter": %s, "attributes": [%s]'
    ) % (
        base,
        _SCOPES_AND_ALIASES[enums],
        int.from_bytes(size or long_size),
        int.from_bytes(time or long_time),
        b"true" if types_only[0] else b"false",
        encode_basestring_ascii(filter).encode(),
        b", ".join(attributes),
    )


def _result(data: bytes, at: int, end: int) -> bytes | None:
    return _RESULTS.get(data[at:end])


def _unbind(data: bytes, at: int, end: int) -> bytes | None:
    return b"" if at == end else None


_BY_NAME: dict[str, Callable[[bytes, int, int], bytes | None]] = {
    "bindRequest": _simple_bind,
    "unbindRequest": _unbind,
    "searchRequest": _search,
    "searchResEntry": _entry,
    **{
        name: _result
        for name, node, _ in _OPERATIONS.fields
        if node.fields[:1] and node.fields[0].name == "resultCode"
    },
}
_WRITERS = {_OPERATIONS[name].tag: (name.encode(), write) for name, write in _BY_NAME.items()}
