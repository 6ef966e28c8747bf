"""`FilterTemplate`: a filter with placeholders, parsed once and then filled with values."""

import re
from collections.abc import Iterator
from functools import partial

from ldapwire._frozen import Frozen, assign
from ldapwire._text import as_text
from ldapwire.errors import EncodeError, ParseError
from ldapwire.filter.attributes import Value, value_octets
from ldapwire.filter.parser import parse
from ldapwire.filter.tree import GROUPS, Tree
from ldapwire.filter.values import Filter, wrap
from ldapwire.limits import DEFAULT_LIMITS, WIDEST_LIMITS, Limits

_NAME = r"[A-Za-z0-9_]++"
_PLACEHOLDER = re.compile(
    rf"%[s%]|\{{\}}|%\(({_NAME})\)s|\{{\{{ ?({_NAME}) ?\}}\}}|\$?\{{({_NAME})\}}"
)
_NOT_IN_UTF8 = bytes(range(0xF5, 0x100))


class FilterTemplate(Frozen):
    """A filter whose values have placeholders: `%s`, `{}`, `{0}`, `{name}` or `%(name)s`.

    What fills a placeholder is always a value, so it can never change the filter's structure.

    >>> print(FilterTemplate("(|(mail=%s)(uid=%s))").fill("a*"))
    (|(mail=a\\2a)(uid=a\\2a))
    """

    __slots__ = ("text", "_tree", "_mark", "_places")
    __match_args__ = ("text",)
    text: str
    _tree: Tree
    _mark: bytes
    _places: tuple[str, ...]  # in order: a name, a number, "%" for itself, or "" for the next

    def __init__(self, text: str | bytes, *, limits: Limits = DEFAULT_LIMITS) -> None:
        text = as_text(text, limits.filter_bytes, "filter")
        # Each placeholder is parsed as a run of one byte that no value holds.
        escaped = {escape.lower() for escape in re.findall(r"\\[Ff][0-9A-Fa-f]", text)}
        mark = next((byte for byte in _NOT_IN_UTF8 if f"\\{byte:x}" not in escaped), None)
        if mark is None:
            raise ParseError("the template has too many binary escapes; fill those values in", 0)
        places, fence = [], chr(0xDC00 + mark)

        def marked(found: re.Match[str]) -> str:
            places.append("%" if found[0] == "%%" else found[1] or found[2] or found[3] or "")
            return fence + "x" * (len(found[0]) - 2) + fence

        data = _PLACEHOLDER.sub(marked, text).encode("utf-8", "surrogateescape")
        try:
            assign(self, "_tree", parse(data, "lenient", limits))
        except ParseError as error:
            if ascii(fence) not in error.reason:
                raise
            raise ParseError("found a placeholder outside a value", error.position) from None
        assign(self, "text", text)
        assign(self, "_mark", bytes((mark,)))
        assign(self, "_places", tuple(places))

    def fill(self, /, *values: Value, **named: Value) -> Filter:
        """The filter with these values. A single value fills every `%s`.

        A missing value is an EncodeError, and so is an empty one that would leave a presence test.
        """
        unnumbered = self._places.count("")
        if unnumbered and len(values) not in (1, unnumbered):
            reason = f"found {len(values)} values; expected one, or {unnumbered} for the template"
            raise EncodeError(reason)
        given = {str(number): value for number, value in enumerate(values)} | named | {"%": "%"}
        if missing := [place for place in self._places if place and place not in given]:
            raise EncodeError(f"found no value for the placeholder {{{missing[0]}}}")
        in_turn = iter(values * unnumbered if len(values) == 1 else values)
        fills = (value_octets(given[place] if place else next(in_turn)) for place in self._places)
        return wrap(self._filled(self._tree, fills))

    def _filled(self, tree: Tree, fills: Iterator[bytes]) -> Tree:
        choice, inside = tree
        if choice in GROUPS:
            return choice, tuple([self._filled(child, fills) for child in inside])
        if choice == "not":
            return choice, self._filled(inside, fills)
        if choice == "present":
            return tree
        if choice == "extensibleMatch":
            return choice, (*inside[:2], self._value(inside[2], fills), inside[3])
        if choice != "substrings":
            return choice, (inside[0], self._value(inside[1], fills))
        parts = [(place, self._value(part, fills)) for place, part in inside[1]]
        if not any(part for _, part in parts):
            raise EncodeError(f"an empty value would make this match every {inside[0]}")
        return choice, (inside[0], tuple([part for part in parts if part[1]]))

    def _value(self, marked: bytes, fills: Iterator[bytes]) -> bytes:
        pieces = marked.split(self._mark)
        pieces[1::2] = [next(fills) for _ in pieces[1::2]]
        return b"".join(pieces)

    def __eq__(self, other: object) -> bool:
        return self.text == other.text if isinstance(other, FilterTemplate) else NotImplemented

    def __hash__(self) -> int:
        return hash(self.text)

    def __repr__(self) -> str:
        return f"FilterTemplate({self.text!r})"

    def __reduce__(self) -> tuple[object, ...]:
        return partial(FilterTemplate, limits=WIDEST_LIMITS), (self.text,)
