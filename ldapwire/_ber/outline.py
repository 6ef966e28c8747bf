"""Lists the elements of an encoding, damaged or not, and names them from a spec."""

from collections.abc import Iterator
from typing import NamedTuple

from ldapwire._ber import tlv
from ldapwire._ber.plan import REQUIRED, Node
from ldapwire.limits import too_deep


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
