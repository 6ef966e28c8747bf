"""One immutable class for each choice of Filter (RFC 4511 4.5.1).

The modules that convert and evaluate filters import these classes, so the methods that call
them import them when they run.
"""

from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any, ClassVar, Self, TypeAlias

from ldapwire._ber.objects import ber_to_object, object_to_ber
from ldapwire._ber.tlv import BytesLike
from ldapwire._frozen import Frozen, assign
from ldapwire.dn.registry import DEFAULT_REGISTRY, Registry
from ldapwire.errors import EncodeError, LimitError
from ldapwire.filter.grammar import (
    LENIENT_ATTRIBUTE,
    LENIENT_OID,
    FilterDialect,
    as_octets,
    checked_name,
)
from ldapwire.filter.secrets import HIDDEN, is_secret
from ldapwire.limits import DEFAULT_LIMITS, MAX_NESTING, WIDEST_LIMITS, Limits
from ldapwire.specs import filter as specs

if TYPE_CHECKING:
    from ldapwire.dn.name import DN

Value: TypeAlias = str | BytesLike
Entry: TypeAlias = Mapping[str, Value | Iterable[Value]]


class Filter(Frozen):
    """A search filter. Two filters are `==` when their BER is the same."""

    __slots__ = ()
    __match_args__: ClassVar[tuple[str, ...]] = ()

    def __init__(self) -> None:
        raise TypeError("use Filter.parse, or the class of a choice such as EqualityMatch")

    @staticmethod
    def parse(
        text: str | bytes, *, dialect: FilterDialect = "lenient", limits: Limits = DEFAULT_LIMITS
    ) -> "Filter":
        """Read text."""
        from ldapwire.filter.parser import parse

        return parse(text, dialect, limits)

    @staticmethod
    def from_ber(data: BytesLike, *, limits: Limits = DEFAULT_LIMITS) -> "Filter":
        """Read BER."""
        from ldapwire.filter.wire import decode

        return decode(data, limits)

    @staticmethod
    def from_asn1(obj: Any, *, limits: Limits = DEFAULT_LIMITS) -> "Filter":
        """Read a pyasn1 Filter."""
        return Filter.from_ber(object_to_ber(obj), limits=limits)

    def format(self, *, indent: int | None = None, ascii: bool = False) -> str:
        """Write RFC 4515 text. With `indent`, each component has a line; `lenient` reads that."""
        from ldapwire.filter.writer import write

        return write(self, indent, ascii)

    def to_ber(self) -> bytes:
        """The BER that RFC 4511 5.1 prescribes."""
        from ldapwire.filter.wire import encode

        return encode(self)

    def to_asn1(self) -> Any:
        """The filter as a `ldapwire.specs.Filter`."""
        return ber_to_object(specs.Filter, self.to_ber())

    def matches(
        self,
        entry: Entry,
        *,
        dn: "DN | str | None" = None,
        registry: Registry = DEFAULT_REGISTRY,
    ) -> bool | None:
        """Evaluate on a mapping of attributes to values: True, False, or None for Undefined.

        `dn` is the entry's name, for items with `:dn`.
        """
        from ldapwire.filter.evaluation import evaluate

        return evaluate(self, entry, dn, registry)

    def walk(self) -> Iterator["Filter"]:
        """This filter and every one inside it, in the order of the text."""
        waiting: list[Filter] = [self]
        while waiting:
            node = waiting.pop()
            yield node
            waiting += reversed(node._children())

    def simplify(self) -> "Filter":
        """A filter with the same result on every entry, Undefined included, and no redundancy."""
        from ldapwire.filter.rewriting import simplify

        return simplify(self)

    def _children(self) -> tuple["Filter", ...]:
        return ()

    def __and__(self, other: "Filter") -> "And":
        return And._join(self, other) if isinstance(other, Filter) else NotImplemented

    def __or__(self, other: "Filter") -> "Or":
        return Or._join(self, other) if isinstance(other, Filter) else NotImplemented

    def __invert__(self) -> "Not":
        return Not(self)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Filter):
            return NotImplemented
        return type(self) is type(other) and self.to_ber() == other.to_ber()

    def __hash__(self) -> int:
        return hash(self.to_ber())

    def __str__(self) -> str:
        return self.format()

    def __repr__(self) -> str:
        if is_secret(attribute := getattr(self, "attribute", None)):
            return f"{type(self).__name__}({attribute!r}, {HIDDEN})"
        arguments = [repr(getattr(self, name)) for name in self.__match_args__]
        return f"{type(self).__name__}({', '.join(arguments)})"

    def __reduce__(self) -> tuple[object, ...]:
        return restore, (self.to_ber(),)


def restore(ber: bytes) -> Filter:
    """Pickles name this function. BER spares them a recursion for each level."""
    return Filter.from_ber(ber, limits=WIDEST_LIMITS)


def _attribute(description: str | bytes) -> str:
    return checked_name(description, LENIENT_ATTRIBUTE, "an attribute description")


class _Operator(Filter):
    __slots__ = ("_levels",)
    _levels: int  # unset on a filter that was read, since the reader has bounded it

    def _nesting(self) -> int:
        deepest = 0
        waiting: list[tuple[Filter, int]] = [(self, 0)]
        while waiting:
            node, above = waiting.pop()
            if hasattr(node, "_levels"):
                deepest = max(deepest, above + node._levels)
            elif isinstance(node, _Operator):
                deepest = max(deepest, above + 1)
                waiting += [(child, above + 1) for child in node._children()]
        return deepest

    def _check(self) -> None:
        if not all(isinstance(child, Filter) for child in self._children()):
            raise TypeError("an operator takes Filter values; to read text, use Filter.parse")
        assign(self, "_levels", self._nesting())
        if self._levels > MAX_NESTING:
            raise LimitError(f"a filter cannot have more than {MAX_NESTING} nested operators")

    def __repr__(self) -> str:
        pieces = []
        waiting: list[Filter | str] = [self]
        while waiting:
            match waiting.pop():
                case Not(child):
                    pieces.append("Not(")
                    waiting += ")", child
                case Group(children) as group:
                    pieces.append(f"{type(group).__name__}([")
                    waiting.append("])")
                    waiting += [part for child in reversed(children) for part in (", ", child)][1:]
                case other:
                    pieces.append(other if isinstance(other, str) else repr(other))
        return "".join(pieces)


class Group(_Operator):
    """What `And` and `Or` share."""

    __slots__ = ("filters",)
    __match_args__ = ("filters",)
    filters: tuple[Filter, ...]

    def __init__(self, filters: Iterable[Filter] = ()) -> None:
        assign(self, "filters", tuple(filters))
        self._check()

    @classmethod
    def _make(cls, filters: tuple[Filter, ...]) -> Self:
        made = cls.__new__(cls)
        assign(made, "filters", filters)
        return made

    @classmethod
    def _join(cls, *sides: Filter) -> Self:
        """Flat, so that a long chain of `|` is one level deep."""
        parts = [side if isinstance(side, cls) else cls([side]) for side in sides]
        joined = cls._make(parts[0].filters + parts[1].filters)
        assign(joined, "_levels", max(part._nesting() for part in parts))
        return joined

    def _children(self) -> tuple[Filter, ...]:
        return self.filters


class And(Group):
    """`(&...)`. With no filters it is always true (RFC 4526)."""

    __slots__ = ()


class Or(Group):
    """`(|...)`. With no filters it is always false (RFC 4526)."""

    __slots__ = ()


class Not(_Operator):
    """`(!...)`."""

    __slots__ = ("filter",)
    __match_args__ = ("filter",)
    filter: Filter

    def __init__(self, filter: Filter) -> None:
        assign(self, "filter", filter)
        self._check()

    @classmethod
    def _make(cls, filter: Filter) -> Self:
        made = cls.__new__(cls)
        assign(made, "filter", filter)
        return made

    def _children(self) -> tuple[Filter, ...]:
        return (self.filter,)


class Comparison(Filter):
    """What the four choices that hold an AttributeValueAssertion share."""

    __slots__ = ("attribute", "value")
    __match_args__ = ("attribute", "value")
    attribute: str
    value: bytes
    _symbol: ClassVar[str]

    def __init__(self, attribute: str | bytes, value: Value) -> None:
        assign(self, "attribute", _attribute(attribute))
        assign(self, "value", as_octets(value))

    @classmethod
    def _make(cls, attribute: str, value: bytes) -> Self:
        made = cls.__new__(cls)
        assign(made, "attribute", attribute)
        assign(made, "value", value)
        return made


class EqualityMatch(Comparison):
    """`(attribute=value)`."""

    __slots__ = ()
    _symbol = "="


class GreaterOrEqual(Comparison):
    """`(attribute>=value)`."""

    __slots__ = ()
    _symbol = ">="


class LessOrEqual(Comparison):
    """`(attribute<=value)`."""

    __slots__ = ()
    _symbol = "<="


class ApproxMatch(Comparison):
    """`(attribute~=value)`."""

    __slots__ = ()
    _symbol = "~="


class Present(Filter):
    """`(attribute=*)`."""

    __slots__ = ("attribute",)
    __match_args__ = ("attribute",)
    attribute: str

    def __init__(self, attribute: str | bytes) -> None:
        assign(self, "attribute", _attribute(attribute))

    @classmethod
    def _make(cls, attribute: str) -> Self:
        made = cls.__new__(cls)
        assign(made, "attribute", attribute)
        return made

    def __repr__(self) -> str:
        return f"Present({self.attribute!r})"


class Substrings(Filter):
    """`(attribute=initial*any*any*final)`."""

    __slots__ = ("attribute", "initial", "any", "final")
    __match_args__ = ("attribute", "initial", "any", "final")
    attribute: str
    initial: bytes | None
    any: tuple[bytes, ...]
    final: bytes | None

    def __init__(
        self,
        attribute: str | bytes,
        initial: Value | None = None,
        any: Iterable[Value] = (),
        final: Value | None = None,
    ) -> None:
        middle = tuple(map(as_octets, [any] if isinstance(any, Value) else any))
        if initial is None and final is None and not middle:
            raise EncodeError("Substrings needs an initial, any or final part; or use Present")
        first, last = (None if part is None else as_octets(part) for part in (initial, final))
        self._fill(_attribute(attribute), first, middle, last)

    def _fill(
        self, attribute: str, initial: bytes | None, any: tuple[bytes, ...], final: bytes | None
    ) -> Self:
        assign(self, "attribute", attribute)
        assign(self, "initial", initial)
        assign(self, "any", any)
        assign(self, "final", final)
        return self

    @classmethod
    def _make(
        cls, attribute: str, initial: bytes | None, any: tuple[bytes, ...], final: bytes | None
    ) -> Self:
        return cls.__new__(cls)._fill(attribute, initial, any, final)


class ExtensibleMatch(Filter):
    """`(attribute:dn:rule:=value)`. It needs an attribute, a rule or both."""

    __slots__ = ("attribute", "value", "rule", "dn_attributes")
    __match_args__ = ("attribute", "value", "rule", "dn_attributes")
    attribute: str | None
    value: bytes
    rule: str | None
    dn_attributes: bool

    def __init__(
        self,
        attribute: str | bytes | None,
        value: Value,
        rule: str | bytes | None = None,
        dn_attributes: bool = False,
    ) -> None:
        if attribute is None and rule is None:
            raise EncodeError("ExtensibleMatch needs an attribute or a rule (RFC 4511 4.5.1.7.7)")
        self._fill(
            None if attribute is None else _attribute(attribute),
            as_octets(value),
            None if rule is None else checked_name(rule, LENIENT_OID, "a matching rule"),
            bool(dn_attributes),
        )

    def _fill(self, attribute: str | None, value: bytes, rule: str | None, dn: bool) -> Self:
        assign(self, "attribute", attribute)
        assign(self, "value", value)
        assign(self, "rule", rule)
        assign(self, "dn_attributes", dn)
        return self

    @classmethod
    def _make(cls, attribute: str | None, value: bytes, rule: str | None, dn: bool) -> Self:
        return cls.__new__(cls)._fill(attribute, value, rule, dn)
