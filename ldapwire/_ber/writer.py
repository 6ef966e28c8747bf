"""Builds a writer from a spec: one closure for each node of its plan.

The output has the shortest definite lengths, TRUE as ff and no DEFAULT values (RFC 4511 5.1).
Lists keep their order. Values are trusted: their constructors validate them.
"""

from collections.abc import Callable
from typing import Any, TypeAlias

from ldapwire._ber.plan import Bindings, Node, plan
from ldapwire._ber.tlv import encode, short_headers

Writer: TypeAlias = Callable[[Any], bytes]


def build_writer(spec_class: type, bindings: Bindings) -> Writer:
    return _Compiler(bindings).writer(plan(spec_class))


def _integer_contents(value: int) -> bytes:
    size = (value + (value < 0)).bit_length() // 8 + 1  # X.690 8.3.2
    return value.to_bytes(size, signed=True)


_CONTENTS: dict[str, Writer] = {
    "integer": _integer_contents,
    "boolean": lambda value: b"\xff" if value else b"\0",
    "null": lambda value: b"",
    "oid": bytes,
}


def _string_writer(tag: int, is_text: bool) -> Writer:
    headers = short_headers(tag)

    def write(value: Any) -> bytes:
        contents: bytes = value.encode("utf-8", "surrogateescape") if is_text else value
        size = len(contents)
        return headers[size] + contents if size < 0x80 else encode(tag, contents)

    return write


def _list_writer(tag: int, write_item: Writer) -> Writer:
    headers = short_headers(tag)

    def write(items: Any) -> bytes:
        encoded = []
        for item in items:  # map() or a comprehension would cost one more frame a level
            encoded.append(write_item(item))
        contents = b"".join(encoded)
        size = len(contents)
        return headers[size] + contents if size < 0x80 else encode(tag, contents)

    return write


def _tagged_writer(tag: int, write_contents: Writer) -> Writer:
    return lambda value: encode(tag, write_contents(value))


class _Compiler:
    def __init__(self, bindings: Bindings) -> None:
        self.bindings = bindings
        self.choices: dict[Node, Writer] = {}

    def writer(self, node: Node) -> Writer:
        if node.kind == "choice":
            return self.choices.get(node) or self.choice(node)
        binding = node.binding(self.bindings)
        if node.kind == "sequence":
            return self.sequence(node, binding.split if binding else tuple)
        if node.kind in ("octets", "text"):
            write = _string_writer(node.tag, node.kind == "text")
        elif node.kind == "list":
            write = _list_writer(node.tag, self.writer(node.item))
        elif node.kind == "explicit":
            write = _tagged_writer(node.tag, self.writer(node.item))
        elif node.kind == "any":
            write = bytes
        else:
            write = _tagged_writer(node.tag, _CONTENTS[node.kind])
        if binding is None:
            return write
        split = binding.split
        return lambda value: write(split(value))

    def choice(self, node: Node) -> Writer:
        binding = node.binding(self.bindings)
        split = binding.split if binding else None
        alternatives: dict[str | None, Writer] = {None: bytes}

        def write(value: Any) -> bytes:
            name, chosen = split(value) if split else value
            return alternatives[name](chosen)

        # Noted before it is filled, so that a recursive spec finds its own writer.
        self.choices[node] = write
        for name, alternative, _ in node.fields:
            alternatives[name] = self.writer(alternative)
        return write

    def sequence(self, node: Node, split: Callable[[Any], Any]) -> Writer:
        places = [(self.writer(field.node), field.absent) for field in node.fields]
        places.append((bytes, b""))  # unknown trailing components, where `split` gives them
        tag, headers = node.tag, short_headers(node.tag)

        def write(value: Any) -> bytes:
            contents = b""
            for (write_field, absent), field in zip(places, split(value)):  # noqa: B905
                if field is not absent:
                    contents += write_field(field)
            size = len(contents)
            return headers[size] + contents if size < 0x80 else encode(tag, contents)

        return write
