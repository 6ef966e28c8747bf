"""What the annotation of a structure's field says, and whether a spec has a place for it."""

import re
import types
import typing
from collections.abc import Iterable
from typing import Any, NamedTuple

from ldapwire._ber.plan import Node, plan
from ldapwire.filter.values import Filter
from ldapwire.protocol.enums import OpenEnum
from ldapwire.specs.filter import Filter as FilterSpec

_KINDS = {str: ("text", "octets"), bytes: ("octets", "text"), int: ("integer",), bool: ("boolean",)}


class Member(NamedTuple):
    """A field of a structure, beside what its spec says about it."""

    name: str
    key: str  # its name in the RFC, and in JSON
    type: Any  # without `| None`
    optional: bool
    node: Node | None
    may_be_left_out: bool  # on the wire, where an empty tuple stands for that


def alternatives(annotation: Any) -> tuple[Any, ...]:
    is_union = typing.get_origin(annotation) in (types.UnionType, typing.Union)
    return typing.get_args(annotation) if is_union else (annotation,)


def item_type(annotation: Any) -> Any:
    """X for `tuple[X, ...]`, and None for anything else."""
    return typing.get_args(annotation)[0] if typing.get_origin(annotation) is tuple else None


def check_fit(name: str, fields: dict[str, Any], node: Node, base: type) -> None:
    """`base` is the class that structures derive from."""
    places = [(field.node, field.absent is None) for field in node.fields]
    if node.kind != "sequence":
        places = [] if node.kind == "null" or not fields else [(node, False)]
    if len(fields) != len(places):
        spec = type(node.spec).__name__
        raise TypeError(f"{name} has {len(fields)} fields, and its spec {spec} has {len(places)}")
    own, named = _letters(fields), _letters(field.name for field in node.fields)
    if own != named and sorted(own) == sorted(named):
        raise TypeError(f"{name} has the fields of its spec in another order")
    for (field, annotation), (place, is_optional) in zip(fields.items(), places, strict=True):
        options = [option for option in alternatives(annotation) if option is not types.NoneType]
        may_be_none = len(options) < len(alternatives(annotation))
        if may_be_none != is_optional and (may_be_none or not item_type(annotation)):
            raise TypeError(f"{name}.{field} must allow None exactly if its spec is OPTIONAL")
        if is_optional and place.untagged().kind == "null":  # both would be None inside
            raise TypeError(f"{name}.{field} is an OPTIONAL NULL, which is not supported")
        if not all(_fits(option, place, base) for option in options):
            spec = type(place.spec).__name__
            raise TypeError(f"{name}.{field} has no place in the spec, which has {spec} there")


def _letters(names: Iterable[str]) -> list[str]:
    return [re.sub("[-_]", "", name).lower() for name in names]


def _fits(annotation: Any, node: Node, base: type) -> bool:
    node = node.untagged()
    if annotation in _KINDS:
        return node.kind in _KINDS[annotation]
    if item := item_type(annotation):
        return node.kind == "list" and _fits(item, node.item, base)
    if annotation is Filter:
        return isinstance(node.spec, FilterSpec)
    if not isinstance(annotation, type):
        return False
    if issubclass(annotation, OpenEnum):
        return node.kind == "integer"
    if not issubclass(annotation, base):
        return False
    spec: Any = getattr(annotation, "_spec", None)
    if node.kind != "choice" or (spec is not None and isinstance(node.spec, spec)):
        return (
            spec is not None
            and isinstance(node.spec, spec)
            and _is_alike(node, plan(spec).untagged())
        )
    # An alternative is told by its spec's class. A base class, or an unknown one, has no spec.
    return spec is None or [type(field.node.spec) for field in node.fields].count(spec) == 1


def _is_alike(one: Node, other: Node) -> bool:
    """A subclass of a spec may have another tag, but not other contents."""
    if one.kind in ("octets", "text"):
        return (one.kind, one.codec) == (other.kind, other.codec)
    own, others = ([field.name for field in node.fields] for node in (one, other))
    return one.kind == other.kind and own == others
