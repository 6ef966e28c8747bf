"""One immutable class for each choice of Filter (RFC 4511 4.5.1). Each wraps a plain tree."""

from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING, Any, ClassVar, Self

from ldapwire._ber.objects import ber_to_object, object_to_ber
from ldapwire._ber.tlv import BytesLike
from ldapwire._frozen import Formatted
from ldapwire._pydantic import PydanticField
from ldapwire.dn.name import DN
from ldapwire.errors import DecodeError, EncodeError, LimitError
from ldapwire.filter import parser, tree, wire, writer
from ldapwire.filter.entries import Attributes, ResultEntry
from ldapwire.filter.grammar import (
    LENIENT_ATTRIBUTE,
    LENIENT_OID,
    FilterDialect,
    checked_name,
)
from ldapwire.filter.runs import Runs, concatenated, flattened
from ldapwire.filter.tree import Tree
from ldapwire.limits import DEFAULT_LIMITS, MAX_NESTING, WIDEST_LIMITS, Limits
from ldapwire.schema.registry import Registry
from ldapwire.schema.secrets import HIDDEN
from ldapwire.schema.values import Value, value_octets
from ldapwire.specs import filter as specs

if TYPE_CHECKING:
    from ldapwire.filter.matcher import Matcher


class Filter(Formatted, PydanticField):
    r"""The base of the search filters. Two filters are `==` when their BER is the same.

    Get one from `parse` or `from_ber`, or build it from the subclasses, which take values without
    escapes. `&`, `|` and `~` combine filters, and `str` gives RFC 4515 text.

    As a pydantic field it takes text, and its JSON is that text.

    >>> people = Filter.parse("(objectClass=person)") & ~EqualityMatch("cn", "a*")
    >>> print(people)
    (&(objectClass=person)(!(cn=a\2a)))
    >>> people.matches({"objectClass": ["person"], "cn": ["b"]})
    True
    """

    __slots__ = ("_tree",)
    __match_args__: ClassVar[tuple[str, ...]] = ()
    _choice: ClassVar[str | None]
    _tree: Tree

    def __init__(self) -> None:
        raise TypeError("use Filter.parse, or the class of a choice such as EqualityMatch")

    @staticmethod
    def parse(
        text: str | bytes, *, dialect: FilterDialect = "lenient", limits: Limits = DEFAULT_LIMITS
    ) -> "Filter":
        """Read text, in a `dialect` of `filter_to_ber`. Bad text raises ParseError."""
        return wrap(parser.parse(text, dialect, limits))

    @staticmethod
    def from_ber(data: BytesLike, *, limits: Limits = DEFAULT_LIMITS) -> "Filter":
        """Read the BER of one filter. Bad bytes raise DecodeError."""
        return wrap(wire.decode(data, limits))

    @staticmethod
    def from_asn1(obj: Any, *, limits: Limits = DEFAULT_LIMITS) -> "Filter":
        """Read a pyasn1 Filter."""
        return Filter.from_ber(object_to_ber(obj), limits=limits)

    def format(self, *, indent: int | None = None, ascii: bool = False) -> str:
        """Write RFC 4515 text. With `indent`, each component has a line; `lenient` reads that."""
        return writer.write(self._tree, indent, ascii)

    def to_ber(self) -> bytes:
        """The BER that RFC 4511 5.1 prescribes."""
        return wire.encode(self._tree)

    def to_asn1(self) -> Any:
        """The filter as a `ldapwire.specs.Filter`."""
        return ber_to_object(specs.Filter, self.to_ber())

    def matches(
        self,
        entry: Attributes | ResultEntry,
        *,
        dn: DN | str | bytes | None = None,
        registry: Registry | None = None,
        assume_text: bool = False,
    ) -> bool | None:
        """Evaluate on an entry: True, False, or None for Undefined (RFC 4511 4.5.1.7).

        The entry is an Entry, a SearchResultEntry, or a mapping of attributes to values, whose
        name is `dn`. Without a `registry`, it is an Entry's own or else the default.

        A type that the registry lacks is Undefined, unless the entry has it and the registry is
        no server's own: then it compares as case-ignored text. With `assume_text` it always does.

        >>> Filter.parse("(&(objectClass=person)(uidNumber>=1000))").matches(
        ...     {"objectClass": "inetOrgPerson", "uidNumber": 5000}
        ... )
        True
        """
        return self.matcher(registry=registry, assume_text=assume_text)(entry, dn)

    def matcher(self, *, registry: Registry | None = None, assume_text: bool = False) -> "Matcher":
        """Prepare the filter once for many entries. `matcher(entry, dn=None)` is then `matches`."""
        from ldapwire.filter.matcher import Matcher  # no conversion needs it

        return Matcher(self._tree, registry, assume_text)

    def walk(self) -> Iterator["Filter"]:
        """This filter and every one inside it, in the order of the text."""
        waiting: list[Filter] = [self]
        while waiting:
            node = waiting.pop()
            yield node
            waiting += reversed(node._children())

    def rewrite(self, function: Callable[["Filter"], "Filter"]) -> "Filter":
        """The filter with each part replaced by what `function` gives for it, from the bottom up.

        An operator is given with its parts already replaced.

        >>> def rename(part):
        ...     return Present("sAMAccountName") if part == Present("uid") else part
        >>> print(Filter.parse("(&(uid=*)(!(cn=a)))").rewrite(rename))
        (&(sAMAccountName=*)(!(cn=a)))
        """
        done: list[Filter] = []
        for part in self._bottom_up():
            if isinstance(part, _Operator):
                first = len(done) - len(part._children())
                part, done[first:] = part._with_children(tuple(done[first:])), []
            done.append(result := function(part))
            if not isinstance(result, Filter):
                raise TypeError(f"the function must give a Filter, not {type(result).__name__}")
        return done.pop()

    def _bottom_up(self) -> Iterator["Filter"]:
        backwards, waiting = [], [self]
        while waiting:
            backwards.append(part := waiting.pop())
            waiting += part._children()
        return reversed(backwards)

    def simplify(self) -> "Filter":
        """A filter with the same result on every entry, Undefined included, and no redundancy."""
        return wrap(tree.simplify(self._tree))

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
        if tree.asserts_secret(self._tree):
            return f"{type(self).__name__}({tree.attribute_of(self._tree)!r}, {HIDDEN})"
        arguments = [repr(getattr(self, name)) for name in self.__match_args__]
        return f"{type(self).__name__}({', '.join(arguments)})"

    def __reduce__(self) -> tuple[object, ...]:
        return restore, (self.to_ber(),)


def restore(ber: bytes) -> Filter:
    """Pickles name this function. BER spares them a recursion for each level."""
    return wrap(wire.decode(ber, WIDEST_LIMITS, as_sent=True))


def _attribute(description: str | bytes) -> str:
    return checked_name(description, LENIENT_ATTRIBUTE, "an attribute description")


class _Operator(Filter):
    # Each is unset until it is needed, on a filter that was read.
    __slots__ = ("_levels", "_wrapped")
    _levels: int
    _wrapped: tuple[Filter, ...]

    def _fill(self, children: tuple[Filter, ...]) -> None:
        if not all(isinstance(child, Filter) for child in children):
            raise TypeError("an operator takes Filter values; to read text, use Filter.parse")
        below = [child._nesting() for child in children if isinstance(child, _Operator)]
        if (levels := 1 + max(below, default=0)) > MAX_NESTING:
            raise LimitError(f"a filter cannot have more than {MAX_NESTING} nested operators")
        trees = tuple([child._tree for child in children])
        self._tree = self._choice, trees[0] if self._choice == "not" else trees
        self._levels = levels
        self._wrapped = children

    def _with_children(self, children: tuple[Filter, ...]) -> Self:
        made = object.__new__(type(self))
        made._fill(children)
        return made

    def _nesting(self) -> int:
        if not hasattr(self, "_levels"):
            self._levels = tree.nesting(self._tree)
        return self._levels

    def _children(self) -> tuple[Filter, ...]:
        if not hasattr(self, "_wrapped"):
            self._wrapped = tuple(map(wrap, tree.children(self._tree)))
        return self._wrapped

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

    __slots__ = ("_runs",)
    __match_args__ = ("filters",)
    _runs: Runs  # the children of a join, from which its tree is made when that is needed

    def __init__(self, filters: Iterable[Filter] = ()) -> None:
        self._fill(tuple(filters))

    @property
    def filters(self) -> tuple[Filter, ...]:
        """The filters inside, in order."""
        return self._children()

    @classmethod
    def _join(cls, *sides: Filter) -> Self:
        """Flat, so that a long chain of `|` is one level deep."""
        left, right = (side if isinstance(side, cls) else cls([side]) for side in sides)
        joined = cls.__new__(cls)
        joined._runs = concatenated(left._child_runs(), right._child_runs())
        joined._levels = max(left._nesting(), right._nesting())
        return joined

    def _child_runs(self) -> Runs:
        return getattr(self, "_runs", None) or (tree.children(self._tree),)

    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> Tree:
            """A join's tree is made on first use, so that a long chain of joins stays fast."""
            if name != "_tree":
                raise AttributeError(f"{type(self).__name__!r} object has no attribute {name!r}")
            self._tree = self._choice, flattened(self._runs)
            return self._tree


class And(Group):
    """`(&...)`. With no filters it is always true (RFC 4526)."""

    __slots__ = ()
    _choice = "and"


class Or(Group):
    """`(|...)`. With no filters it is always false (RFC 4526)."""

    __slots__ = ()
    _choice = "or"


class Not(_Operator):
    """`(!...)`, which `~filter` also gives. The negation of Undefined is Undefined."""

    __slots__ = ()
    __match_args__ = ("filter",)
    _choice = "not"

    def __init__(self, filter: Filter) -> None:
        self._fill((filter,))

    @property
    def filter(self) -> Filter:
        """The filter that is negated."""
        return self._children()[0]


class _Item(Filter):
    """A choice whose first field is an attribute description."""

    __slots__ = ()

    @property
    def attribute(self) -> str:
        """The attribute description, with any options."""
        return tree.attribute_of(self._tree) or ""


class Comparison(_Item):
    """What the four choices that hold an AttributeValueAssertion share."""

    __slots__ = ()
    __match_args__ = ("attribute", "value")

    def __init__(self, attribute: str | bytes, value: Value) -> None:
        attribute = _attribute(attribute)
        self._tree = self._choice, (attribute, value_octets(value, attribute))

    @property
    def value(self) -> bytes:
        """The asserted value, without escapes."""
        _, (_, value) = self._tree
        return bytes(value)


class EqualityMatch(Comparison):
    """`(attribute=value)`. The value is given without escapes, and is kept as bytes."""

    __slots__ = ()
    _choice = "equalityMatch"


class GreaterOrEqual(Comparison):
    """`(attribute>=value)`, by the type's ordering rule. The value is given without escapes."""

    __slots__ = ()
    _choice = "greaterOrEqual"


class LessOrEqual(Comparison):
    """`(attribute<=value)`, by the type's ordering rule. The value is given without escapes."""

    __slots__ = ()
    _choice = "lessOrEqual"


class ApproxMatch(Comparison):
    """`(attribute~=value)`. A server chooses what is close, and `matches` takes it for equality."""

    __slots__ = ()
    _choice = "approxMatch"


class Present(_Item):
    """`(attribute=*)`, which is true of an entry that has any value of the attribute."""

    __slots__ = ()
    __match_args__ = ("attribute",)
    _choice = "present"

    def __init__(self, attribute: str | bytes) -> None:
        self._tree = self._choice, _attribute(attribute)

    def __repr__(self) -> str:
        return f"Present({self.attribute!r})"


class Substrings(_Item):
    """`(attribute=initial*any*any*final)`. It needs at least one part, given without escapes.

    >>> print(Substrings("cn", "a", ["b"]))
    (cn=a*b*)
    """

    __slots__ = ()
    __match_args__ = ("attribute", "initial", "any", "final")
    _choice = "substrings"

    def __init__(
        self,
        attribute: str | bytes,
        initial: Value | None = None,
        any: Iterable[Value] = (),
        final: Value | None = None,
    ) -> None:
        attribute = _attribute(attribute)
        given = [("any", part) for part in ([any] if isinstance(any, Value) else any)]
        if initial is not None:
            given.insert(0, ("initial", initial))
        if final is not None:
            given.append(("final", final))
        parts = [(place, value_octets(part, attribute)) for place, part in given]
        if not parts:
            raise EncodeError("Substrings needs an initial, any or final part; or use Present")
        self._tree = self._choice, (attribute, tuple(parts))

    def _pattern(self) -> tree.Pattern:
        _, (_, parts) = self._tree
        return tree.pattern_of(parts)

    @property
    def initial(self) -> bytes | None:
        """What a value must start with."""
        return self._pattern().initial

    @property
    def any(self) -> tuple[bytes, ...]:
        """What a value must hold, in this order."""
        return self._pattern().any

    @property
    def final(self) -> bytes | None:
        """What a value must end with."""
        return self._pattern().final


class ExtensibleMatch(Filter):
    """`(attribute:dn:rule:=value)`. It needs an attribute, a rule or both."""

    __slots__ = ()
    __match_args__ = ("attribute", "value", "rule", "dn_attributes")
    _choice = "extensibleMatch"

    def __init__(
        self,
        attribute: str | bytes | None,
        value: Value,
        rule: str | bytes | None = None,
        dn_attributes: bool = False,
    ) -> None:
        if attribute is None and rule is None:
            raise EncodeError("ExtensibleMatch needs an attribute or a rule (RFC 4511 4.5.1.7.7)")
        attribute = None if attribute is None else _attribute(attribute)
        value = value_octets(value, attribute or "")
        rule = None if rule is None else checked_name(rule, LENIENT_OID, "a matching rule")
        self._tree = self._choice, (rule, attribute, value, bool(dn_attributes))

    def _fields(self) -> tree.Extensible:
        _, fields = self._tree
        return tree.Extensible._make(fields)

    @property
    def rule(self) -> str | None:
        """The matching rule's name or OID. None stands for the attribute's equality rule."""
        return self._fields().rule

    @property
    def attribute(self) -> str | None:
        """The attribute description. None stands for every attribute that suits the rule."""
        return self._fields().attribute

    @property
    def value(self) -> bytes:
        """The asserted value, without escapes."""
        return self._fields().value

    @property
    def dn_attributes(self) -> bool:
        """Whether the values in the entry's name count as well."""
        return self._fields().dn_attributes


class UnknownFilter(Filter):
    """An item of a message's filter that is whole BER but no valid filter, such as `(=x)`.

    It is Undefined on every entry, and is written back as it came. Its text, `(?#hex)`, is
    refused by `Filter.parse`.
    """

    __slots__ = ()
    __match_args__ = ("ber",)
    _choice = tree.UNKNOWN

    def __init__(self, ber: BytesLike) -> None:
        try:
            self._tree = choice, _ = wire.decode(ber, WIDEST_LIMITS, as_sent=True)
        except DecodeError as error:
            raise EncodeError(f"UnknownFilter.ber: {error}") from None
        if choice is not tree.UNKNOWN:
            raise EncodeError(f"UnknownFilter.ber: this is read as {_CLASSES[choice].__name__}")

    @property
    def ber(self) -> bytes:
        """The whole element, with its tag."""
        return self.to_ber()

    def __repr__(self) -> str:
        return f"UnknownFilter({HIDDEN if tree.asserts_secret(self._tree) else repr(self.ber)})"


_KINDS: list[type[Filter]] = [And, Or, Not, Present, Substrings, ExtensibleMatch, UnknownFilter]
_CLASSES = {cls._choice: cls for cls in _KINDS + list(Comparison.__subclasses__())}
_new = object.__new__


def wrap(plain: Tree) -> Filter:
    choice, _ = plain
    made = _new(_CLASSES[choice])
    made._tree = plain
    return made
