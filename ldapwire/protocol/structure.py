"""The base of every value in a message: a frozen dataclass whose fields mirror a spec's.

From the annotations and the spec come its validation (`checks`), its BER (`binding`) and its JSON
(`json_writer`, `json_reader`). So a new structure is one spec and one class.
"""

import dataclasses
import operator
import types
import typing
from collections.abc import Callable
from dataclasses import field
from functools import cache, reduce, wraps
from typing import Any, ClassVar, TypeAlias, TypeVar, dataclass_transform

from ldapwire._ber.plan import REQUIRED, Node, plan
from ldapwire._ber.tlv import definite_span, trailing_bytes
from ldapwire.errors import DecodeError, EncodeError
from ldapwire.protocol.annotations import Member, alternatives, check_fit
from ldapwire.protocol.checks import Constructor
from ldapwire.schema.secrets import HIDDEN, names_secret

_T = TypeVar("_T")
# The values of a structure in order, or its plain value. Text and bytes are the same in both.
Fields: TypeAlias = Any


def per_class(build: Callable[[Any], _T]) -> Callable[[Any], _T]:
    """`functools.cache`, whose own annotation takes a dataclass type for unhashable."""
    return cache(build)


def is_ours(cls: type) -> bool:
    return cls.__module__.startswith("ldapwire.")


def _replace_init(cls: Any) -> None:
    """A frozen dataclass takes longer to set its fields than we take to check them.

    Its own `__init__` still words the error of a wrong call. It also serves users' classes, which
    may have all that dataclasses offer, and reach the same checks through `__post_init__`.
    """
    declared = cls.__init__
    constructor: Constructor | None = None  # made on first use, to keep start-up short
    has_own_check = cls._check_whole is not Structure._check_whole

    @wraps(declared)
    def __init__(self: "Structure", /, *arguments: Any, **named: Any) -> None:
        nonlocal constructor
        constructor = constructor or _constructor(cls)
        if type(self) is not cls or not constructor.fill(self.__dict__, arguments, named):
            declared(self, *arguments, **named)
        elif has_own_check:
            self._check_whole()

    cls.__init__ = __init__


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
        if is_ours(cls):  # tests hold our own classes to their specs
            _replace_init(cls)
        else:
            cls._check_fit()

    @classmethod
    def _check_fit(cls) -> None:
        """A field with no place in the spec would be dropped."""
        if cls._spec is not None:
            check_fit(cls.__name__, _own_fields(cls), plan(cls._spec), Structure)

    def __post_init__(self) -> None:
        _constructor(type(self)).check(self.__dict__)
        self._check_whole()

    def _check_whole(self) -> None:
        """What a class asks beyond the types of its fields."""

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
            is_hidden = "extensions" in secrets or names_secret(extensions)
            shown.append(f"extensions={HIDDEN if is_hidden else repr(extensions)}")
        return f"{type(self).__name__}({', '.join(shown)})"


class Extensible(Structure):
    """A SEQUENCE. `extensions` keeps the BER of unknown trailing components (RFC 4511 4)."""

    extensions: bytes = field(default=b"", kw_only=True)


class UnknownAlternative(Structure):
    """An alternative that a CHOICE does not have, as one whole BER element."""

    _choice: ClassVar[type]
    ber: bytes

    @staticmethod
    def _secrets(fields: Fields) -> tuple[str, ...]:
        ber, *_ = fields
        return ("ber",) if names_secret(ber) else ()

    def _check_whole(self) -> None:
        try:
            _, _, after = definite_span(self.ber, 0, len(self.ber))
            if after < len(self.ber):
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
    return members_at(cls, plan(cls._spec) if cls._spec else None)


def members_at(cls: Any, node: Node | None) -> tuple[Member, ...]:
    """`node` is the class's own spec, or the like one of a place where it stands."""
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
    choice = node.untagged()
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
    return {cls: found[cls] for cls in sorted(found, key=lambda cls: order.index(found[cls]))}


@per_class
def _constructor(cls: Any) -> Constructor:
    extensible = plan(cls._spec) if issubclass(cls, Extensible) and cls._spec else None
    return Constructor(cls, members(cls), extensible)
