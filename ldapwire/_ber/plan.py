"""Walks a pyasn1 spec once, into plain nodes that the rest of `_ber` works from.

The plain value of each kind of node:

    boolean: bool    integer: int    null: None    octets: bytes    text: str
    oid: its contents octets         any: its whole encoding        list: tuple of items
    sequence: tuple of fields, with None for an absent OPTIONAL     choice: (name, value)
    explicit: the value inside the tag
"""

import codecs
from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

from pyasn1.type import char, constraint, univ

from ldapwire._ber.tlv import CONSTRUCTED, tag_name
from ldapwire.specs.text import LDAPString

REQUIRED: Any = object()
_EVERY_TAG = frozenset(range(0x100))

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


class Node:
    __slots__ = ("spec", "kind", "tag", "tags", "fields", "item", "low", "high", "recursive")
    item: "Node"  # of a list, or inside an explicit tag

    def __init__(self, spec: Any, kind: str, tag: int) -> None:
        self.spec = spec
        self.kind = kind
        self.tag = tag  # 0 for a choice or any
        self.tags = _EVERY_TAG if kind == "any" else frozenset([tag])  # that it may start with
        self.fields: tuple[Field, ...] = ()  # of a sequence, or a choice's alternatives
        self.low, self.high = _bounds(spec.subtypeSpec)  # of an integer, or a size
        self.recursive = isinstance(getattr(type(spec), "componentType", None), property)

    def __getitem__(self, name: str) -> "Node":
        return next(field.node for field in self.fields if field.name == name)

    def accepts(self, tag: int) -> bool:
        return tag in self.tags

    def untagged(self) -> "Node":
        """What stands inside any explicit tags."""
        return self.item.untagged() if self.kind == "explicit" else self

    @property
    def is_character_string(self) -> bool:
        return isinstance(self.spec, char.AbstractCharacterString)

    @property
    def codec(self) -> str:
        """Of text in a string. LDAP has UTF-8 where pyasn1 would fall back on Latin-1."""
        is_stated = self.is_character_string or self.spec.encoding != univ.OctetString.encoding
        return codecs.lookup(self.spec.encoding).name if is_stated else "utf-8"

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


class Field(NamedTuple):
    name: str
    node: Node
    absent: Any = REQUIRED  # the plain value when the field is left out


class Rule(NamedTuple):
    """What ASN.1 notation does not say about one spec class."""

    # Takes the plain value, and gives the reason to refuse it, or None.
    objection: Callable[[Any], str | None] | None = None
    # A sequence's unknown trailing components become one more field, as bytes. A choice's
    # unknown alternative becomes (None, its whole encoding).
    extensible: bool = False
    may_be_empty: bool = False  # a list, whatever its SIZE says
    # In a choice, an unknown or invalid alternative becomes (None, its whole encoding) if that is
    # well-formed BER. An alternative that holds the choice again must still be valid.
    keeps_invalid: bool = False


@cache
def plan(spec_class: type) -> Node:
    return _walk(spec_class(), {})


def _walk(spec: Any, seen: dict[int, Node]) -> Node:
    if id(spec) in seen:
        return seen[id(spec)]
    kind = next((kind for base, kind in _KINDS if isinstance(spec, base)), "opaque")
    tags = [_identifier(spec, tag) for tag in spec.tagSet.superTags]
    own = 0 if kind in ("choice", "any") else tags.pop(0)
    node = outer = Node(spec, kind, own | CONSTRUCTED if kind in ("list", "sequence") else own)
    for tag in tags:
        inner, outer = outer, Node(spec, "explicit", tag | CONSTRUCTED)
        outer.item, inner.recursive = inner, False
    seen[id(spec)] = outer
    if kind == "list":
        node.item = _walk(spec.componentType, seen)
    elif kind in ("sequence", "choice"):
        node.fields = tuple(_field(named, seen) for named in spec.componentType.namedTypes)
    if kind == "choice":
        node.tags = frozenset().union(*[field.node.tags for field in node.fields])
    return outer


def _identifier(spec: Any, tag: Any) -> int:
    if tag.tagId > 30:  # X.690 8.1.2.4
        raise TypeError(f"{type(spec).__name__} has the tag number {tag.tagId}; the most is 30")
    return int(tag.tagClass | tag.tagFormat | tag.tagId)


def _field(named: Any, seen: dict[int, Node]) -> Field:
    node = _walk(named.asn1Object, seen)
    if named.isDefaulted:
        return Field(named.name, node, _plain(node.untagged(), named.asn1Object))
    return Field(named.name, node, None if named.isOptional else REQUIRED)


def _plain(node: Node, value: Any) -> Any:
    """The plain value of a DEFAULT. That of a kind which no field can have stays as it is."""
    if node.kind == "list":
        return tuple([_plain(node.item.untagged(), item) for item in value])
    if node.kind == "choice":
        return value.getName(), _plain(node[value.getName()].untagged(), value.getComponent())
    if node.kind == "sequence":
        parts = [value.getComponentByName(field.name, None, False) for field in node.fields]
        return tuple(
            field.absent if part is None else _plain(field.node.untagged(), part)
            for field, part in zip(node.fields, parts, strict=True)
        )
    convert = {"boolean": bool, "integer": int, "octets": bytes, "text": str}.get(node.kind)
    return convert(value) if convert else value


def _bounds(constraints: Any) -> tuple[float, float]:
    if isinstance(constraints, constraint.ValueRangeConstraint):  # size constraints too
        return constraints.start, constraints.stop
    low, high = float("-inf"), float("inf")
    if isinstance(constraints, constraint.ConstraintsIntersection):
        for part in constraints:
            part_low, part_high = _bounds(part)
            low, high = max(low, part_low), min(high, part_high)
    return low, high


def has_only_bounds(constraints: Any) -> bool:
    """Whether a node's `low` and `high` say all that these constraints do."""
    if isinstance(constraints, constraint.ConstraintsIntersection):
        return all(map(has_only_bounds, constraints))
    return isinstance(constraints, constraint.ValueRangeConstraint)
