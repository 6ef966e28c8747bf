"""Builds a writer from a spec: one small object for each node of its plan.

The output has the shortest definite lengths, TRUE as ff and no DEFAULT values (RFC 4511 5.1).
Lists keep their order. Plain values are trusted: parsers and constructors have validated them.
"""

from typing import Any

from ldapwire._ber.plan import REQUIRED, Node, plan
from ldapwire._ber.tlv import long_length


class Writer:
    """Writes whole encodings of a spec."""

    def __init__(self, spec: type) -> None:
        self.root = _element(plan(spec), {})

    def write(self, value: Any) -> bytes:
        out = bytearray()
        self.root.write(value, out)
        return b"" + out  # in half the time of `bytes(out)`


class _Element:
    def __init__(self, tag: int) -> None:
        self.tag = tag

    def write(self, value: Any, out: bytearray) -> None:
        raise NotImplementedError


def _primitive(tag: int, contents: bytes, out: bytearray) -> None:
    out.append(tag)
    size = len(contents)
    if size < 0x80:
        out.append(size)
    else:
        out.extend(long_length(size))
    out.extend(contents)


def _open(tag: int, out: bytearray) -> int:
    """Start a constructed element. Returns where its contents start."""
    out.append(tag)
    out.append(0)
    return len(out)


def _close(start: int, out: bytearray) -> None:
    size = len(out) - start
    if size < 0x80:
        out[start - 1] = size
    else:
        out[start - 1 : start] = long_length(size)


class _Octets(_Element):
    def write(self, value: Any, out: bytearray) -> None:
        _primitive(self.tag, value, out)


class _Text(_Element):
    def write(self, value: Any, out: bytearray) -> None:
        text: str = value
        try:
            contents = text.encode()  # twice as fast as with an error handler
        except UnicodeEncodeError:
            contents = text.encode("utf-8", "surrogateescape")
        _primitive(self.tag, contents, out)


def _integer_contents(value: int) -> bytes:
    size = (~value if value < 0 else value).bit_length() // 8 + 1  # X.690 8.3.2
    return value.to_bytes(size, signed=value < 0)


_SMALL_INTEGERS = {value: _integer_contents(value) for value in range(0x80)}


class _Integer(_Element):
    def write(self, value: Any, out: bytearray) -> None:
        _primitive(self.tag, _SMALL_INTEGERS.get(value) or _integer_contents(value), out)


class _Boolean(_Element):
    def write(self, value: Any, out: bytearray) -> None:
        _primitive(self.tag, b"\xff" if value else b"\0", out)


class _Null(_Element):
    def write(self, value: Any, out: bytearray) -> None:
        _primitive(self.tag, b"", out)


class _Encoded(_Element):
    def write(self, value: Any, out: bytearray) -> None:
        encoded: bytes = value
        out.extend(encoded)


class _Explicit(_Element):
    def __init__(self, tag: int, inner: _Element) -> None:
        self.tag = tag
        self.inner = inner

    def write(self, value: Any, out: bytearray) -> None:
        start = _open(self.tag, out)
        self.inner.write(value, out)
        _close(start, out)


class _List(_Explicit):
    def write(self, value: Any, out: bytearray) -> None:
        start = _open(self.tag, out)
        for item in value:
            self.inner.write(item, out)
        _close(start, out)


class _Sequence(_Element):
    def __init__(self, node: Node, fields: list[_Element]) -> None:
        self.tag = node.tag
        # Unknown trailing components may follow, as one more field.
        self.fields = [*fields, _Encoded(0)]
        self.absent = [*[field.absent for field in node.fields], None]

    def write(self, value: Any, out: bytearray) -> None:
        start = _open(self.tag, out)
        for index, item in enumerate(value):
            absent = self.absent[index]
            if item is not absent and (absent is REQUIRED or item != absent):
                field = self.fields[index]
                field.write(item, out)
        _close(start, out)


class _Choice(_Element):
    def __init__(self) -> None:
        self.alternatives: dict[str | None, _Element] = {None: _Encoded(0)}

    def write(self, value: Any, out: bytearray) -> None:
        name, chosen = value
        alternative = self.alternatives[name]
        alternative.write(chosen, out)


_PRIMITIVES = {
    "octets": _Octets,
    "oid": _Octets,
    "text": _Text,
    "integer": _Integer,
    "boolean": _Boolean,
    "null": _Null,
    "any": _Encoded,
}


def _element(node: Node, choices: dict[Node, _Choice]) -> _Element:
    if node.kind == "sequence":
        return _Sequence(node, [_element(field.node, choices) for field in node.fields])
    if node.kind == "list":
        return _List(node.tag, _element(node.item, choices))
    if node.kind == "explicit":
        return _Explicit(node.tag, _element(node.item, choices))
    if node.kind != "choice":
        return _PRIMITIVES[node.kind](node.tag)
    if node not in choices:
        # Noted before it is filled, so that a recursive spec finds its own writer.
        choice = choices[node] = _Choice()
        for field in node.fields:
            choice.alternatives[field.name] = _element(field.node, choices)
    return choices[node]
