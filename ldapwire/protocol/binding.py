"""Between structures and their plain values, by following the annotations down from a class.

The reader has checked a plain value, so `build` goes around the constructors.
"""

from typing import Any

from ldapwire._ber.plan import Node, plan
from ldapwire.errors import DecodeError
from ldapwire.filter.values import Filter, wrap
from ldapwire.protocol.annotations import Member, item_type
from ldapwire.protocol.deferred import UNBUILT, Deferred
from ldapwire.protocol.enums import OpenEnum
from ldapwire.protocol.structure import Structure, choice_names, members, per_class


class Binding:
    def build(self, plain: Any) -> Any:
        raise NotImplementedError

    def split(self, value: Any) -> Any:
        raise NotImplementedError


class _Filter(Binding):
    def build(self, plain: Any) -> Any:
        return wrap(plain)

    def split(self, value: Any) -> Any:
        return value._tree


class _Recoded(Binding):
    """Text in an OCTET STRING, or bytes in an LDAPString."""

    def __init__(self, codec: str) -> None:
        self.codec = codec

    def build(self, plain: Any) -> Any:
        recode = plain.encode if isinstance(plain, str) else plain.decode
        return recode(self.codec, "surrogateescape")

    def split(self, value: Any) -> Any:
        return self.build(value)


class _Enum(Binding):
    def __init__(self, cls: type[OpenEnum]) -> None:
        self.cls = cls
        self.known = {member.value: member for member in cls}

    def build(self, plain: Any) -> Any:
        member = self.known.get(plain)
        return self.cls(plain) if member is None else member

    def split(self, value: Any) -> Any:
        return value


class _List(Binding):
    def __init__(self, item: Binding) -> None:
        self.item = item

    def build(self, plain: Any) -> Any:
        return tuple([self.item.build(one) for one in plain])

    def split(self, value: Any) -> Any:
        return tuple([self.item.split(one) for one in value])


class _Field:
    def __init__(self, cls: type, member: Member) -> None:
        self.name = member.name
        self.inner = _binding(member.type, member.node)  # None where the plain value is the value
        self.may_be_left_out = member.may_be_left_out
        self.may_be_absent = member.optional or member.may_be_left_out
        self.is_plain = self.inner is None and not self.may_be_left_out
        is_deferred = isinstance(vars(cls).get(member.name), Deferred)
        self.build_later = self.inner.build if self.inner and is_deferred else None

    def build(self, plain: Any) -> Any:
        if plain is None and self.may_be_absent:
            return () if self.may_be_left_out else None
        return plain if self.inner is None else self.inner.build(plain)

    def split(self, value: Any) -> Any:
        if value is None or (self.may_be_left_out and not value):
            return None
        return value if self.inner is None else self.inner.split(value)


class _Sequence(Binding):
    def __init__(self, cls: type[Structure]) -> None:
        self.cls = cls
        self.fields = [_Field(cls, member) for member in members(cls)]
        self.count = len(self.fields)

    def build(self, plain: Any) -> Any:
        cls = self.cls
        made = cls.__new__(cls)
        values, given = made.__dict__, plain
        index = 0  # `enumerate` is slow in the pure build
        for field in self.fields:
            if field.is_plain:
                values[field.name] = given[index]
            elif field.build_later is None:
                values[field.name] = field.build(given[index])
            else:
                values[UNBUILT] = field.name, field.build_later, given[index]
            index += 1  # noqa: SIM113
        if len(given) > self.count:
            values["extensions"] = given[-1]
        return made

    def split(self, value: Any) -> Any:
        values = value.__dict__
        plain = []
        for field in self.fields:
            plain.append(field.split(values[field.name]))
        extensions = values.get("extensions")
        if extensions:
            plain.append(extensions)
        return tuple(plain)


class _Wrapper(_Sequence):
    """A class whose one field, or none, stands for its whole spec."""

    def build(self, plain: Any) -> Any:
        made = self.cls.__new__(self.cls)
        for field in self.fields:
            made.__dict__[field.name] = field.build(plain)
        return made

    def split(self, value: Any) -> Any:
        for field in self.fields:
            return field.split(value.__dict__[field.name])
        return None


class _Choice(Binding):
    def __init__(self, names: dict[Any, str | None]) -> None:
        self.names = names
        self.by_name = {name: binding(cls) for cls, name in names.items()}

    def build(self, plain: Any) -> Any:
        name, chosen = plain
        alternative = self.by_name.get(name)
        if alternative is None:
            raise DecodeError(f"found the alternative {name}, which has no class", 0)
        return alternative.build(chosen)

    def split(self, value: Any) -> Any:
        cls = type(value)
        if cls not in self.names:  # a user's subclass
            cls = [base for base in cls.__mro__ if base in self.names][0]  # noqa: RUF015
        name = self.names[cls]
        alternative = self.by_name[name]
        return name, alternative.split(value)


def _binding(annotation: Any, node: Node | None) -> Binding | None:
    node = node and node.untagged()
    if node and (annotation, node.kind) in ((str, "octets"), (bytes, "text")):
        return _Recoded(node.codec)
    if annotation in (str, bytes, int, bool):
        return None
    if annotation is Filter:
        return _Filter()
    if item := item_type(annotation):
        inner = _binding(item, node.item if node else None)
        return None if inner is None else _List(inner)
    if node and node.kind == "choice":
        return _Choice(choice_names(annotation, node))
    return _Enum(annotation) if issubclass(annotation, OpenEnum) else binding(annotation)


def _class_binding(cls: type[Structure]) -> Binding:
    node = plan(cls._spec) if cls._spec else None
    if node and node.kind == "choice" and not members(cls):
        return _Choice(choice_names(cls, node))
    return _Sequence(cls) if node and node.kind == "sequence" else _Wrapper(cls)


binding = per_class(_class_binding)
