"""Walks a pyasn1 spec once, into plain nodes that the rest of `_ber` works from.

The plain value of each kind of node:

    boolean: bool    integer: int    null: None    octets: bytes    text: str
    oid: its contents octets         any: its whole encoding        list: tuple of items
    sequence: tuple of fields, with None for an absent OPTIONAL     choice: (name, value)
    explicit: the value inside the tag
"""

from functools import cache
from typing import Any, NamedTuple

from pyasn1.type import constraint, univ

from ldapwire._ber.tlv import CONSTRUCTED, tag_name
from ldapwire.specs.filter import LDAPString

REQUIRED: Any = object()

_KINDS = (  # a subclass stands before its base
    (univ.Choice, "choice"),
    (univ.Any, "any"),
    (univ.Boolean, "boolean"),
    (univ.Integer, "integer"),
    (univ.Null, "null"),
    (LDAPString, "text"),
    (univ.OctetString, "octets"),
    (univ.ObjectIdentifier, "oid"),
    (univ.SequenceOfAndSetOfBase, "list"),
    (univ.Sequence, "sequence"),
)


class Field(NamedTuple):
    name: str
    node: "Node"
    absent: Any = REQUIRED  # the plain value when the field is left out


class Node:
    __slots__ = ("spec", "kind", "tag", "fields", "item", "low", "high", "recursive")
    item: "Node"  # of a list, or inside an explicit tag

    def __init__(self, spec: Any, kind: str, tag: int) -> None:
        self.spec = spec
        self.kind = kind
        self.tag = tag  # 0 for a choice or any
        self.fields: tuple[Field, ...] = ()  # of a sequence, or a choice's alternatives
        self.low, self.high = _bounds(spec.subtypeSpec)  # of an integer, or a size
        self.recursive = isinstance(getattr(type(spec), "componentType", None), property)

    def __getitem__(self, name: str) -> "Node":
        return next(field.node for field in self.fields if field.name == name)

    def accepts(self, tag: int) -> bool:
        if self.kind == "choice":
            return any(field.node.accepts(tag) for field in self.fields)
        return self.kind == "any" or tag == self.tag

    def size_objection(self, value: bytes) -> str | None:
        if self.low <= len(value) <= self.high:
            return None
        wanted = self.low if self.low == self.high else f"{self.low} to {self.high}"
        return f"found {len(value)} bytes; expected {wanted}"

    def mismatch(self, tag: int | None) -> str:
        """Words for finding `tag`, or the end, where this node should stand."""
        found = "the end" if tag is None else f"{tag_name(tag)} (tag {tag:02x})"
        if self.tag:
            return f"found {found}; expected {tag_name(self.tag)} (tag {self.tag:02x})"
        tags = ", ".join(f"{field.node.tag:02x}" for field in self.fields)
        wanted = f"a {type(self.spec).__name__} (tag {tags})" if tags else "a value"
        return f"found {found}; expected {wanted}"


@cache
def plan(spec_class: type) -> Node:
    return _walk(spec_class(), {})


def _walk(spec: Any, seen: dict[int, Node]) -> Node:
    if id(spec) in seen:
        return seen[id(spec)]
    kind = next((kind for base, kind in _KINDS if isinstance(spec, base)), "opaque")
    tags = [tag.tagClass | tag.tagFormat | tag.tagId for tag in spec.tagSet.superTags]
    node = outer = Node(spec, kind, 0 if kind in ("choice", "any") else tags.pop(0))
    for tag in tags:
        inner, outer = outer, Node(spec, "explicit", tag | CONSTRUCTED)
        outer.item, inner.recursive = inner, False
    seen[id(spec)] = outer
    if kind == "list":
        node.item = _walk(spec.componentType, seen)
    elif kind in ("sequence", "choice"):
        node.fields = tuple(
            Field(named.name, _walk(named.asn1Object, seen), _absent(named))
            for named in spec.componentType.namedTypes
        )
    return outer


def _absent(named: Any) -> Any:
    if not named.isDefaulted:
        return None if named.isOptional else REQUIRED
    spec = named.asn1Object
    if isinstance(spec, univ.Integer):
        return bool(spec) if isinstance(spec, univ.Boolean) else int(spec)
    if isinstance(spec, univ.OctetString) and not isinstance(spec, LDAPString):
        return bytes(spec)
    return str(spec) if isinstance(spec, LDAPString) else spec


def _bounds(constraints: Any) -> tuple[float, float]:
    if isinstance(constraints, constraint.ValueRangeConstraint):  # size constraints too
        return constraints.start, constraints.stop
    low, high = float("-inf"), float("inf")
    if isinstance(constraints, constraint.ConstraintsIntersection):
        for part in constraints:
            part_low, part_high = _bounds(part)
            low, high = max(low, part_low), min(high, part_high)
    return low, high
