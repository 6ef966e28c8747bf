"""What a user's spec asks of a structure's fields together, and of the structures among them."""

from functools import cache
from typing import Any

from ldapwire._ber.plan import Node
from ldapwire.errors import EncodeError
from ldapwire.protocol.checks import Constructor, spec_objection
from ldapwire.protocol.structure import Structure, is_ours, members, members_at


@cache
def _constructor_at(cls: Any, node: Node) -> Constructor:
    return Constructor(cls, members_at(cls, node), None)


def check_components(value: Structure, node: Node) -> None:
    cls, is_sequence = type(value), node.kind == "sequence"
    is_constrained = is_sequence and node.spec.subtypeSpec
    if is_constrained and (objection := spec_objection(node, _as_components(value))):
        raise EncodeError(f"{cls.__name__}: {objection}")
    for index, member in enumerate(members(cls)):
        _check_placed(vars(value)[member.name], node.fields[index].node if is_sequence else node)


def _check_placed(value: object, node: Node) -> None:
    """A structure's place may have constraints that its own spec lacks."""
    node = node.untagged()
    if isinstance(value, tuple):
        for item in value:
            _check_placed(item, node.item)
    elif isinstance(value, Structure) and value._spec and not is_ours(type(value)):
        cls: Any = type(value)
        is_alternative = node.kind == "choice" and not isinstance(node.spec, value._spec)
        for place in _alternatives(node, value._spec) if is_alternative else [node]:
            _constructor_at(cls, place).check(dict(vars(value)))
            check_components(value, place)


def _alternatives(choice: Node, spec: type) -> list[Node]:
    return [field.node.untagged() for field in choice.fields if type(field.node.spec) is spec]


def _as_components(value: Any) -> Any:
    """A structure as pyasn1's WITH COMPONENTS reads it: a dict of those that are present."""
    if not isinstance(value, Structure):
        return value
    return {
        member.key: _as_components(held)
        for member, held in zip(members(type(value)), value._fields(), strict=True)
        if held is not None and (held or not member.may_be_left_out)
    }
