"""Locates the elements of an encoding without decoding them."""

from collections.abc import Iterator
from functools import cache

from ldapwire._ber.plan import REQUIRED, Node
from ldapwire._ber.tlv import any_span
from ldapwire.errors import DecodeError


class Element:
    __slots__ = ("at", "start", "stop", "after")
    at: int
    start: int  # of the contents
    stop: int
    after: int  # beyond `stop` when an end-of-contents follows


def element_at(data: bytes, at: int, end: int) -> Element:
    element = Element.__new__(Element)
    element.at = at
    element.start, element.stop, element.after = any_span(data, at, end)
    return element


def children(data: bytes, parent: Element) -> Iterator[Element]:
    at = parent.start
    while at < parent.stop:
        child = element_at(data, at, parent.stop)
        yield child
        at = child.after


def first_tags(data: bytes, parent: Element, most: int) -> bytes:
    """Those of the first children."""
    tags, at = bytearray(), parent.start
    while at < parent.stop and len(tags) < most:
        tags.append(data[at])
        at = element_at(data, at, parent.stop).after
    return bytes(tags)


@cache
def _layout(node: Node) -> list[tuple[str, frozenset[int], bool]]:
    return [(name, inner.tags, absent is REQUIRED) for name, inner, absent in node.fields]


def locate_fields(node: Node, data: bytes, parent: Element, last: str) -> dict[str, Element]:
    """A SEQUENCE's fields, as far as `last`. Nothing inside or after them is looked at."""
    if data[parent.at] != node.tag:
        raise DecodeError(node.mismatch(data[parent.at]), parent.at)
    found = {}
    at = parent.start
    for name, tags, is_required in _layout(node):
        tag = data[at] if at < parent.stop else None
        if tag in tags:
            found[name] = element = element_at(data, at, parent.stop)
            at = element.after
        elif is_required:
            raise DecodeError(node[name].mismatch(tag), at, name)
        if name == last:
            break
    return found
