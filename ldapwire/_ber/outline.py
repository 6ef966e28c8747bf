"""Locates the elements of an encoding without decoding them, and names them from a spec."""

from collections.abc import Iterator
from typing import NamedTuple

from ldapwire._ber import tlv
from ldapwire._ber.plan import REQUIRED, Node
from ldapwire.errors import DecodeError
from ldapwire.limits import too_deep


class Element(NamedTuple):
    at: int
    start: int  # of the contents
    stop: int
    after: int  # beyond `stop` when an end-of-contents follows


def element_at(data: bytes, at: int, end: int) -> Element:
    return Element(at, *tlv.any_span(data, at, end))


def children(data: bytes, parent: Element) -> Iterator[Element]:
    at = parent.start
    while at < parent.stop:
        child = element_at(data, at, parent.stop)
        yield child
        at = child.after


def locate_fields(node: Node, data: bytes, parent: Element, last: str) -> dict[str, Element]:
    """A SEQUENCE's fields, as far as `last`. Nothing inside or after them is looked at."""
    if data[parent.at] != node.tag:
        raise DecodeError(node.mismatch(data[parent.at]), parent.at)
    found = {}
    at = parent.start
    for name, field, absent in node.fields:
        tag = data[at] if at < parent.stop else None
        if tag is not None and field.accepts(tag):
            found[name] = element_at(data, at, parent.stop)
            at = found[name].after
        elif absent is REQUIRED:
            raise DecodeError(field.mismatch(tag), at, name)
        if name == last:
            break
    return found


class Row(NamedTuple):
    """One element of an outline. The contents stop early where the data does."""

    depth: int
    name: str
    node: Node | None  # None where the spec has nothing to say
    at: int
    start: int
    stop: int
    length: int  # as claimed; tlv.INDEFINITE for that form


def outline(node: Node, data: bytes, nesting: int) -> Iterator[Row]:
    """Every element in order, reading into damaged ones as far as the headers allow."""
    return _Outline(data, nesting).rows(0, len(data), 0, node, type(node.spec).__name__)


class _Outline:
    def __init__(self, data: bytes, nesting: int) -> None:
        self.data = data
        self.max_depth = nesting + 4  # the levels of a name or an item, beside those counted
        self.after = 0  # where the element that was read last ends

    def rows(self, at: int, end: int, depth: int, node: Node | None, name: str) -> Iterator[Row]:
        data = self.data
        header = tlv.peek_header(data, at, end)
        if header is None:
            self.after = end
            return
        if depth > self.max_depth:
            raise too_deep("BER values", f"offset {at}")
        start, length = header
        stop = end if length == tlv.INDEFINITE else min(start + length, end)
        if node and not node.accepts(data[at]):
            node, name = None, "?"
        elif node and node.kind == "choice":
            name, node, _ = next(field for field in node.fields if field.node.accepts(data[at]))
        yield Row(depth, name, node, at, start, stop, length)
        if data[at] & tlv.CONSTRUCTED:
            fields = iter(node.fields if node else ())
            at = start
            while at < stop:
                if length == tlv.INDEFINITE and data.startswith(b"\0\0", at, stop):
                    yield Row(depth + 1, "", None, at, at + 2, at + 2, 0)
                    stop = at + 2
                    break
                child, label = None, ""
                if node and node.kind in ("list", "explicit"):
                    child, label = node.item, type(node.item.spec).__name__
                for field in fields:
                    if field.absent is REQUIRED or field.node.accepts(data[at]):
                        child, label = field.node, field.name
                        break
                yield from self.rows(at, stop, depth + 1, child, label)
                at = self.after
        self.after = stop
