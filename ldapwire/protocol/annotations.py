"""What the annotation of a structure's field says, and whether a spec has a place for it."""

import types
import typing
from typing import Any

from ldapwire._ber.plan import Node
from ldapwire.filter.values import Filter
from ldapwire.protocol.enums import OpenEnum
from ldapwire.specs.filter import Filter as FilterSpec

_KINDS = {str: ("text", "octets"), bytes: ("octets", "text"), int: ("integer",), bool: ("boolean",)}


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
    for (field, annotation), (place, is_optional) in zip(fields.items(), places, strict=True):
        options = [option for option in alternatives(annotation) if option is not types.NoneType]
        may_be_none = len(options) < len(alternatives(annotation))
        if may_be_none != is_optional and (may_be_none or not item_type(annotation)):
            raise TypeError(f"{name}.{field} must allow None exactly if its spec is OPTIONAL")
        if not all(_fits(option, place, base) for option in options):
            spec = type(place.spec).__name__
            raise TypeError(f"{name}.{field} has no place in the spec, which has {spec} there")


def _fits(annotation: Any, node: Node, base: type) -> bool:
    while node.kind == "explicit":
        node = node.item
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
    # A base class and an unknown alternative have no spec of their own.
    return node.kind == "choice" or (spec is not None and isinstance(node.spec, spec))
