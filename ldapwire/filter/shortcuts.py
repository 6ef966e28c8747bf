"""Direct conversions for small filters with plain attribute names, without building values.

Each returns None for anything else, valid or not, and the general path takes over. Tests hold
the two paths equal. The tags come from the spec.
"""

import re

from ldapwire._ber.plan import plan
from ldapwire._ber.tlv import encode, short_headers
from ldapwire.filter.grammar import escape_octets
from ldapwire.filter.parser import unescape
from ldapwire.specs.filter import Filter

_MAX_SIZE = 1 << 14

_FILTER = plan(Filter)
_AND, _OR, _NOT, _EQUALITY, _SUBSTRINGS, _GREATER, _LESS, _PRESENT, _APPROX, _EXTENSIBLE = (
    _FILTER[name].tag
    for name in (
        *("and", "or", "not", "equalityMatch", "substrings", "greaterOrEqual", "lessOrEqual"),
        *("present", "approxMatch", "extensibleMatch"),
    )
)
_STRING = _FILTER["equalityMatch"]["attributeDesc"].tag
_PARTS = _FILTER["substrings"]["substrings"]
_INITIAL, _ANY, _FINAL = (_PARTS.item[name].tag for name in ("initial", "any", "final"))
_RULE, _TYPE, _VALUE = (
    _FILTER["extensibleMatch"][name].tag for name in ("matchingRule", "type", "matchValue")
)

_HEADERS = {tag: short_headers(tag) for tag in (_AND, _OR, _NOT, _EQUALITY, _STRING, _PRESENT)}
_OPERATOR_TAGS = {b"&": _AND, b"|": _OR, b"!": _NOT}
_COMPARISON_TAGS = {ord(">"): _GREATER, ord("<"): _LESS, ord("~"): _APPROX}
_OPERATORS = {_AND: "(&", _OR: "(|", _NOT: "(!"}
_SYMBOLS = {_EQUALITY: "=", _GREATER: ">=", _LESS: "<=", _APPROX: "~="}

_NAME = r"[A-Za-z][A-Za-z0-9-]*+"
_NUMERIC_RULE = r"[0-2](?:\.(?:0|[1-9][0-9]*+))+"
# An operator, or an item and the parentheses that close after it. Escapes are checked apart.
_is_plain = re.compile(
    rf"(?:\((?:[&|!](?=\()|{_NAME}(?:=[^()\0]*+|(?:[<>~]|:{_NUMERIC_RULE}:)=[^()*\0]*+)\)++))+"
).fullmatch
_bad_escape = re.compile(r"\\(?![0-9A-Fa-f]{2})").search
_is_name = re.compile(_NAME).fullmatch
_is_numeric_rule = re.compile(_NUMERIC_RULE).fullmatch
# On Latin-1 text, one character for each byte.
_not_plain = re.compile(r"[^ -'+-\[\]-~]").search


def text_to_ber(text: str, nesting: int) -> bytes | None:
    has_escapes = "\\" in text
    if len(text) > _MAX_SIZE or not _is_plain(text) or (has_escapes and _bad_escape(text)):
        return None
    strings, equalities = _HEADERS[_STRING], _HEADERS[_EQUALITY]
    tag = 0
    children: list[bytes] = []
    enclosing: list[tuple[int, list[bytes]]] = []
    for piece in text.encode("utf-8", "surrogateescape")[1:].split(b"("):
        if piece in _OPERATOR_TAGS:
            if len(enclosing) == nesting:
                return None
            enclosing.append((tag, children))
            tag, children = _OPERATOR_TAGS[piece], []
            continue
        item = piece.rstrip(b")")
        name, _, value = item.partition(b"=")
        size = len(item) + 3
        if size > 0x7F or has_escapes or 0x2A in value or name[-1] in b"<>~:":
            children.append(_encode_item(name, value))
        else:
            children.append(
                equalities[size] + strings[len(name)] + name + strings[len(value)] + value
            )
        closed = len(piece) - len(item)
        while closed := closed - 1:
            if not enclosing or (tag == _NOT and len(children) != 1):
                return None
            contents = b"".join(children)
            size = len(contents)
            whole = _HEADERS[tag][size] + contents if size < 0x80 else encode(tag, contents)
            tag, children = enclosing.pop()
            children.append(whole)
    return children[0] if len(children) == 1 and not enclosing else None


def _octets(tag: int, value: bytes) -> bytes:
    if 0x5C in value:
        value = unescape(value.decode("utf-8", "surrogateescape"))
    return short_headers(tag)[len(value)] + value if len(value) < 0x80 else encode(tag, value)


def _encode_item(name: bytes, value: bytes) -> bytes:
    if value == b"*":
        return _octets(_PRESENT, name)
    if 0x2A in value:
        initial, *middle, final = value.split(b"*")
        parts = _octets(_INITIAL, initial) if initial else b""
        for part in middle:
            parts += _octets(_ANY, part)
        if final:
            parts += _octets(_FINAL, final)
        return encode(_SUBSTRINGS, _octets(_STRING, name) + encode(_PARTS.tag, parts))
    if name[-1] == 0x3A:
        name, rule, _ = name.split(b":")
        fields = _octets(_RULE, rule) + _octets(_TYPE, name) + _octets(_VALUE, value)
        return encode(_EXTENSIBLE, fields)
    tag = _COMPARISON_TAGS.get(name[-1])
    return encode(
        tag or _EQUALITY, _octets(_STRING, name[:-1] if tag else name) + _octets(_STRING, value)
    )


def ber_to_text(data: bytes, nesting: int) -> str | None:
    if not 0 < len(data) <= _MAX_SIZE:
        return None
    latin = data.decode("latin-1")
    text = ""
    at, end = 0, len(data)
    # For each open operator: where its parent ends, and whether the parent holds just one filter.
    enclosing: list[tuple[int, bool]] = []
    only_one = True
    try:
        while True:
            tag, size = data[at], data[at + 1]
            at += 2
            if size > 0x7F:
                if not 0x80 < size <= 0x84:
                    return None
                length_at, at = at, at + size - 0x80
                size = int.from_bytes(data[length_at:at])
            stop = at + size
            if stop > end or (only_one and stop != end):
                return None
            if tag in _OPERATORS:
                if len(enclosing) == nesting or not size:
                    return None
                enclosing.append((end, only_one))
                end, only_one = stop, tag == _NOT
                text += _OPERATORS[tag]
                continue
            if tag in _SYMBOLS:
                middle = at + 2 + data[at + 1]
                if data[at] != _STRING or data[middle] != _STRING or data[at + 1] > 0x7F:
                    return None
                if not data[middle + 1] == stop - middle - 2 < 0x80:
                    return None
                name, value = latin[at + 2 : middle], latin[middle + 2 : stop]
                if _not_plain(value):
                    value = escape_octets(data[middle + 2 : stop])
                text += f"({name}{_SYMBOLS[tag]}{value})"
            elif tag == _PRESENT:
                name = latin[at:stop]
                text += f"({name}=*)"
            else:
                name, rest = _write_other(data, tag, at, stop)
                text += f"({name}{rest})"
            if not (name.isalpha() and name.isascii()) and not _is_name(name):
                return None
            at = stop
            while at == end:
                if not enclosing:
                    return text
                end, only_one = enclosing.pop()
                text += ")"
    except LookupError:
        return None


def _field(data: bytes, tag: int, at: int, end: int) -> int:
    """Where the element with this tag and a short length stops."""
    stop = at + 2 + data[at + 1]
    if data[at] != tag or data[at + 1] > 0x7F or stop > end:
        raise LookupError
    return stop


def _write_other(data: bytes, tag: int, at: int, end: int) -> tuple[str, str]:
    """The attribute of a substring or extensible item, and the text after it."""
    if tag == _SUBSTRINGS:
        stop = _field(data, _STRING, at, end)
        name = data[at + 2 : stop].decode("latin-1")
        first = at = stop + 2
        if _field(data, _PARTS.tag, stop, end) != end or at == end:
            raise LookupError
        pattern = "=" if data[at] == _INITIAL else "=*"
        while at < end:
            tag = data[at]
            stop = _field(data, tag, at, end)
            in_place = at == first if tag == _INITIAL else stop == end and tag == _FINAL
            if not (in_place or tag == _ANY) or stop == at + 2:
                raise LookupError
            pattern += escape_octets(data[at + 2 : stop]) + ("" if tag == _FINAL else "*")
            at = stop
        return name, pattern
    rule_stop = _field(data, _RULE, at, end)
    name_stop = _field(data, _TYPE, rule_stop, end)
    rule = data[at + 2 : rule_stop].decode("latin-1")
    if tag != _EXTENSIBLE or _field(data, _VALUE, name_stop, end) != end:
        raise LookupError
    if not _is_numeric_rule(rule):
        raise LookupError
    value = escape_octets(data[name_stop + 2 : end])
    return data[rule_stop + 2 : name_stop].decode("latin-1"), f":{rule}:={value}"
