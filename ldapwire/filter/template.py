"""`FilterTemplate`: a filter with placeholders, parsed once and then filled with values."""

import itertools
import re
from functools import partial

from ldapwire._frozen import Frozen, assign
from ldapwire._text import as_text, count_of
from ldapwire.errors import EncodeError, ParseError
from ldapwire.filter.filling import Form, form_of
from ldapwire.filter.parser import parse
from ldapwire.filter.values import Filter, wrap
from ldapwire.limits import DEFAULT_LIMITS, PARTS_OF_A_STRUCTURE, WIDEST_LIMITS, Limits, too_many
from ldapwire.schema.values import Value

_NAME = r"[A-Za-z0-9_]++"
_PLACEHOLDER = re.compile(
    rf"%[s%]|\{{\}}|%\(({_NAME})\)s|\{{\{{ ?({_NAME}) ?\}}\}}|\$?\{{({_NAME})\}}"
)
_is_number = re.compile("0|[1-9][0-9]{0,9}").fullmatch
_NOT_IN_UTF8 = bytes(range(0xF5, 0x100))


class FilterTemplate(Frozen):
    """A filter whose values have placeholders: `%s`, `{}`, `{0}`, `{name}` or `%(name)s`.

    What fills a placeholder is always a value, so it can never change the filter's structure.

    >>> print(FilterTemplate("(|(mail=%s)(uid=%s))").fill("a*"))
    (|(mail=a\\2a)(uid=a\\2a))
    """

    __slots__ = ("text", "_form", "_keys", "_unnumbered", "_positions")
    __match_args__ = ("text",)
    text: str
    _form: Form
    # Each distinct placeholder: its name or number as text, or the index of a `%s` among its kind.
    _keys: tuple[str | int, ...]
    _unnumbered: int
    _positions: dict[str, int]  # of the placeholders that are numbers

    def __init__(self, text: str | bytes, *, limits: Limits = DEFAULT_LIMITS) -> None:
        text = as_text(text, limits.filter_bytes, "filter")
        # Each placeholder is parsed as a run of one byte that no value holds.
        mark = _unused_byte(text)
        fence = mark.decode("utf-8", "surrogateescape")
        indexes: dict[str | int, int] = {}  # in `_keys`
        places: list[int | None] = []  # None for a percent sign
        turns = itertools.count()

        def marked(found: re.Match[str]) -> str:
            if PARTS_OF_A_STRUCTURE * (len(places) + 1) > limits.parts:
                raise too_many(f"position {found.start()}")
            if found[0] == "%%":
                places.append(None)
            else:
                key = found[1] or found[2] or found[3] or next(turns)
                places.append(indexes.setdefault(key, len(indexes)))
            return fence + "x" * (len(found[0]) - 2) + fence

        fenced = _PLACEHOLDER.sub(marked, text)
        try:
            tree = parse(fenced.encode("utf-8", "surrogateescape"), "lenient", limits)
        except ParseError as error:
            if not fenced.startswith(fence, error.position):
                raise
            raise ParseError("found a placeholder outside a value", error.position) from None
        numbers = [key for key in indexes if isinstance(key, str) and _is_number(key)]
        assign(self, "text", text)
        assign(self, "_form", form_of(tree, mark, iter(places)))
        assign(self, "_keys", tuple(indexes))
        assign(self, "_unnumbered", next(turns))
        assign(self, "_positions", {key: int(key) for key in numbers})

    def fill(self, /, *values: Value, **named: Value) -> Filter:
        """The filter with these values. A single value fills every `%s`.

        It is an EncodeError if a value is missing, if a positional one has no place, or if an
        empty or blank one would leave a presence test. Names that it lacks are passed over.
        """
        if self._unnumbered and len(values) not in (1, self._unnumbered):
            expected = f"one, or {self._unnumbered} for the template"
            raise EncodeError(f"found {count_of(len(values), 'value')}; expected {expected}")
        fills = []
        for key in self._keys:
            if isinstance(key, int):
                value = values[key % len(values)]
            elif key in named:
                value = named[key]
            elif self._positions.get(key, len(values)) < len(values):
                value = values[self._positions[key]]
            else:
                raise EncodeError(f"found no value for the placeholder {{{key}}}")
            fills.append(value)
        if not self._unnumbered:
            self._refuse_unused(values, named)
        return wrap(self._form.filled(fills))

    def _refuse_unused(self, values: tuple[Value, ...], named: dict[str, Value]) -> None:
        if not self._keys and (values or named):
            raise EncodeError("found a value, but no placeholder such as %s, {0} or {name}")
        for number in range(len(values)):
            if (key := str(number)) not in self._positions or key in named:
                raise EncodeError(f"value {number} has no place: expected a %s or {{{number}}}")

    def __eq__(self, other: object) -> bool:
        return self.text == other.text if isinstance(other, FilterTemplate) else NotImplemented

    def __hash__(self) -> int:
        return hash(self.text)

    def __repr__(self) -> str:
        return f"FilterTemplate({self.text!r})"

    def __reduce__(self) -> tuple[object, ...]:
        return partial(FilterTemplate, limits=WIDEST_LIMITS), (self.text,)


def _unused_byte(text: str) -> bytes:
    escaped = {escape.lower() for escape in set(re.findall(r"\\[Ff][0-9A-Fa-f]", text))}
    for byte in _NOT_IN_UTF8:
        if f"\\{byte:x}" not in escaped:
            return bytes((byte,))
    raise ParseError("the template has too many binary escapes; fill those values in", 0)
