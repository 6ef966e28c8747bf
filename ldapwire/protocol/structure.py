"""The base of every value in a message: a frozen dataclass whose fields mirror a spec's.

From the annotations and the spec come its validation (here), its BER (`binding`) and its JSON
(`json_writer`, `json_reader`). So a new structure is one spec and one class.
"""

import dataclasses
import operator
import types
import typing
from collections.abc import Callable
from dataclasses import field
from functools import cache, reduce
from typing import Any, ClassVar, NamedTuple, TypeAlias, TypeVar, dataclass_transform

from ldapwire._ber.plan import REQUIRED, Node, plan
from ldapwire._ber.reader import MAX_INTEGER_BYTES, check_extensions
from ldapwire._ber.tlv import definite_span, trailing_bytes
from ldapwire.dn.name import DN
from ldapwire.errors import DecodeError, EncodeError
from ldapwire.filter.grammar import as_octets
from ldapwire.protocol.annotations import alternatives, check_fit, item_type
from ldapwire.schema.secrets import HIDDEN

_T = TypeVar("_T")
# The values of a structure in order, or its plain value. Text and bytes are the same in both.
Fields: TypeAlias = Any


def per_class(build: Callable[[Any], _T]) -> Callable[[Any], _T]:
    """`functools.cache`, whose own annotation takes a dataclass type for unhashable."""
    return cache(build)


class Member(NamedTuple):
    """A field of a structure, beside what its spec says about it."""

    name: str
    key: str  # its name in the RFC, and in JSON
    type: Any  # without `| None`
    optional: bool
    node: Node | None
    may_be_left_out: bool  # on the wire, where an empty tuple stands for that


@dataclass_transform(frozen_default=True, field_specifiers=(field,))
class Structure:
    """The base of the frozen dataclasses whose fields mirror a pyasn1 spec.

    A subclass names its spec, as in `class Key(Structure, spec=KeySpec)`. That is a SEQUENCE with
    the same fields in the same order, or else the type of the class's one field. Use it for a
    part of your own `TypedControl` or `TypedRequest`.
    """

    _spec: ClassVar[type | None] = None

    def __init_subclass__(cls, spec: type | None = None) -> None:
        cls._spec = spec or cls._spec
        dataclasses.dataclass(frozen=True, repr=False)(cls)
        if not cls.__module__.startswith("ldapwire."):  # tests hold our own classes to it
            cls._check_fit()

    @classmethod
    def _check_fit(cls) -> None:
        """A field with no place in the spec would be dropped."""
        if cls._spec is not None:
            check_fit(cls.__name__, _own_fields(cls), plan(cls._spec), Structure)

    def __post_init__(self) -> None:
        values = self.__dict__
        for member in members(type(self)):
            value = values[member.name]
            if not (value is None and member.optional):
                place = f"{type(self).__name__}.{member.name}"
                node = None if member.may_be_left_out else member.node  # then it may be empty
                values[member.name] = _checked(value, member.type, node, place)

    def _fields(self) -> Fields:
        return tuple([self.__dict__[member.name] for member in members(type(self))])

    @staticmethod
    def _secrets(fields: Fields) -> tuple[str, ...]:
        """The names of the fields whose values must not be shown."""
        return ()

    def __repr__(self) -> str:
        secrets = self._secrets(self._fields())
        shown = [
            f"{name}={HIDDEN if name in secrets and value else repr(value)}"
            for name in (member.name for member in members(type(self)))
            for value in [getattr(self, name)]
        ]
        if extensions := getattr(self, "extensions", b""):
            shown.append(f"extensions={extensions!r}")
        return f"{type(self).__name__}({', '.join(shown)})"


class Extensible(Structure):
    """A SEQUENCE. `extensions` keeps the BER of unknown trailing components (RFC 4511 4)."""

    extensions: bytes = field(default=b"", kw_only=True)

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.extensions != b"":
            self.__dict__["extensions"] = data = as_octets(self.extensions)
            try:
                check_extensions(plan(self._spec), data, 0, len(data))
            except DecodeError as error:
                raise EncodeError(f"{type(self).__name__}.extensions: {error}") from None


class UnknownAlternative(Structure):
    """An alternative that a CHOICE does not have, as one whole BER element."""

    _choice: ClassVar[type]
    ber: bytes

    def __post_init__(self) -> None:
        super().__post_init__()
        try:
            if (after := definite_span(self.ber, 0, len(self.ber))[2]) < len(self.ber):
                raise trailing_bytes(after, len(self.ber))
        except DecodeError as error:
            raise EncodeError(f"{type(self).__name__}.ber: {error}") from None
        if plan(self._choice).accepts(self.ber[0]):
            raise EncodeError(f"{type(self).__name__}.ber: this tag has a class of its own")


def _own_fields(cls: Any) -> dict[str, Any]:
    own = {
        field.name: field.type for field in dataclasses.fields(cls) if field.name != "extensions"
    }
    if any(isinstance(annotation, str) for annotation in own.values()):
        hints = typing.get_type_hints(cls)
        return {name: hints[name] for name in own}
    return own


@per_class
def members(cls: Any) -> tuple[Member, ...]:
    node = plan(cls._spec) if cls._spec else None
    found = []
    for index, (name, annotation) in enumerate(_own_fields(cls).items()):
        key, field_node, absent = _camel_case(name), node, REQUIRED
        if node and node.kind == "sequence":
            key, field_node, absent = node.fields[index]
        options = list(alternatives(annotation))
        optional = types.NoneType in options
        if optional:
            options.remove(types.NoneType)
            annotation = reduce(operator.or_, options)
        left_out = absent is None and not optional
        found.append(Member(name, key, annotation, optional, field_node, left_out))
    return tuple(found)


def _camel_case(name: str) -> str:
    first, *rest = name.split("_")
    return first + "".join("ID" if word == "id" else word.title() for word in rest)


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
            package = cls.__module__.rpartition(".")[0]
            waiting += [sub for sub in cls.__subclasses__() if sub.__module__.startswith(package)]
    order = [*names.values(), None]
    return dict(sorted(found.items(), key=lambda pair: order.index(pair[1])))


def _checked(value: Any, annotation: Any, node: Node | None, place: str) -> Any:
    """The value as the field keeps it: text becomes UTF-8 bytes, a DN text, a list a tuple."""
    if annotation is str and isinstance(value, str | DN):
        return _checked_text(str.__str__(str(value)), place)
    if annotation is bytes and isinstance(value, str | bytes | bytearray | memoryview):
        octets = as_octets(value)
        if node and node.kind == "octets" and (objection := node.size_objection(octets)):
            raise EncodeError(f"{place}: {objection}")
        return octets
    if item := item_type(annotation):
        if isinstance(value, str | bytes | dict) or not hasattr(value, "__iter__"):
            raise TypeError(f"{place}: expected a tuple or list, not {type(value).__name__}")
        items = tuple([_checked(one, item, node.item if node else None, place) for one in value])
        if not items and node and node.low > 0:
            raise EncodeError(f"{place}: found no items; expected at least one")
        return items
    if annotation is not bool and isinstance(annotation, type) and issubclass(annotation, int):
        if isinstance(value, int) and not isinstance(value, bool):
            return annotation(_checked_range(value, node, place))
    elif isinstance(value, annotation):
        return value
    expected = " or ".join(option.__name__ for option in alternatives(annotation))
    fix = {"Control": "; call its to_control()", "Filter": "; use Filter.parse"}.get(expected, "")
    if hasattr(value, "to_request"):
        fix = "; call its to_request()"
    raise TypeError(f"{place}: expected {expected}, not {type(value).__name__}{fix}")


def _checked_text(text: str, place: str) -> str:
    if text.isascii():
        return text
    try:
        # Surrogate escapes stand for bytes. Any that form UTF-8 are read as the reader would.
        return text.encode("utf-8", "surrogateescape").decode("utf-8", "surrogateescape")
    except UnicodeEncodeError as error:
        raise EncodeError(f"{place}: found a lone surrogate at position {error.start}") from None


def _checked_range(value: int, node: Node | None, place: str) -> int:
    bound = 1 << 8 * MAX_INTEGER_BYTES - 1
    if not -bound <= value < bound:
        raise EncodeError(f"{place}: found an integer of over {MAX_INTEGER_BYTES} bytes")
    if node and not node.low <= value <= node.high:
        raise EncodeError(f"{place}: found {value}; expected {node.low} to {node.high}")
    return value
