"""Binds structures to their specs, by following the annotations down from a root class."""

from collections.abc import Callable, Iterator
from operator import attrgetter
from typing import Any

from ldapwire._ber.plan import Binding, Node, plan
from ldapwire._ber.reader import Reader, build_reader
from ldapwire._ber.writer import Writer, build_writer
from ldapwire.filter import wire as filter_wire
from ldapwire.filter.values import Filter
from ldapwire.protocol import shortcuts
from ldapwire.protocol.enums import OpenEnum
from ldapwire.protocol.structure import (
    Structure,
    UnknownAlternative,
    alternatives,
    item_type,
    members,
    per_class,
)
from ldapwire.specs.message import PartialAttributeList


@per_class
def reader(root: type[Structure]) -> Reader:
    assert root._spec
    return build_reader(root._spec, _bindings(root))


@per_class
def writer(root: type[Structure]) -> Writer:
    assert root._spec
    return build_writer(root._spec, _bindings(root))


def _bindings(root: type[Structure]) -> dict[type, Binding]:
    attribute_list = Binding(None, tuple, shortcut=shortcuts.attribute_list)
    return dict(_bind(root, plan(root._spec))) | {PartialAttributeList: attribute_list}


def _bind(annotation: Any, node: Node) -> Iterator[tuple[type, Binding]]:
    spec = type(node.spec)
    if annotation is Filter:
        yield from filter_wire.BINDINGS.items()
    elif item := item_type(annotation):
        yield from _bind(item, node.item)
    elif node.kind in ("choice", "explicit"):
        names = choice_names(annotation, node)
        unknown = next((cls for cls, name in names.items() if name is None), None)
        yield spec, Binding(unknown and _wrap(unknown), _chooser(names), unknown is not None)
        for cls in names:
            if cls is not unknown:
                yield from _bind(cls, plan(cls._spec))
    elif issubclass(annotation, OpenEnum):
        yield spec, Binding(_enum_lookup(annotation), int)
    elif issubclass(annotation, Structure):
        yield spec, _sequence(annotation) if node.kind == "sequence" else _wrapper(annotation)
        for member in members(annotation):
            if member.node and member.type not in (str, bytes, int, bool):
                yield from _bind(member.type, member.node)


def choice_names(annotation: Any, node: Node) -> dict[Any, str | None]:
    """The class of each alternative of a CHOICE. The one for unknown alternatives has no name."""
    choice = node.item if node.kind == "explicit" else node
    names = {type(field.node.spec): field.name for field in choice.fields}
    waiting, found = list(alternatives(annotation)), {}
    while waiting:
        cls = waiting.pop()
        if cls._spec in names or issubclass(cls, UnknownAlternative):
            found[cls] = names.get(cls._spec)
        else:
            waiting += [sub for sub in cls.__subclasses__() if sub.__module__ == cls.__module__]
    return found


def _chooser(names: dict[Any, str | None]) -> Callable[[Any], tuple[str | None, Any]]:
    def choose(value: Any) -> tuple[str | None, Any]:
        cls = type(value)
        name = names[cls if cls in names else next(base for base in cls.__mro__ if base in names)]
        return name, value if name else value.ber

    return choose


def _enum_lookup(cls: type[OpenEnum]) -> Callable[[int], OpenEnum]:
    known = {member.value: member for member in cls}
    return lambda value: known[value] if value in known else cls(value)


def _wrap(cls: type[Structure]) -> Callable[[Any], Structure]:
    names = [member.name for member in members(cls)]

    def build(plain: Any) -> Structure:
        made = object.__new__(cls)
        for name in names:
            made.__dict__[name] = plain
        return made

    return build


def _wrapper(cls: type[Structure]) -> Binding:
    names = [member.name for member in members(cls)]
    return Binding(_wrap(cls), attrgetter(*names) if names else lambda value: None)


def _sequence(cls: type[Structure]) -> Binding:
    """The reader has checked the values, so `build` goes around the constructor."""
    names = (*[member.name for member in members(cls)], "extensions")
    lists = [(i, member.name) for i, member in enumerate(members(cls)) if member.may_be_left_out]
    get, new = attrgetter(*names), object.__new__

    def build(*plain: Any) -> Structure:
        made = new(cls)
        values = made.__dict__
        values.update(zip(names, plain))  # noqa: B905 (extensions are seldom there)
        for _, name in lists:
            if values[name] is None:
                values[name] = ()
        return made

    def split(value: Structure) -> list[Any]:
        plain = list(get(value))
        for index, _ in lists:
            plain[index] = plain[index] or None
        return plain

    return Binding(build, split if lists else get, extensible=True)
