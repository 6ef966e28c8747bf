"""A parsed template, as a tree of forms. Each gives its part of a plain filter, given the fills."""

from collections.abc import Iterator
from itertools import islice
from typing import Any

from ldapwire.errors import EncodeError
from ldapwire.filter.tree import GROUPS, Tree
from ldapwire.schema.descriptions import describer
from ldapwire.schema.preparation import case_ignore, telephone_number
from ldapwire.schema.registry import DEFAULT_REGISTRY
from ldapwire.schema.values import Value, value_octets


class Form:
    def filled(self, fills: list[Value]) -> Any:
        raise NotImplementedError


class _Constant(Form):
    def __init__(self, plain: Any) -> None:
        self.plain = plain

    def filled(self, fills: list[Value]) -> Any:
        return self.plain


class _Tuple(Form):
    def __init__(self, forms: list[Form]) -> None:
        self.forms = forms

    def filled(self, fills: list[Value]) -> Any:
        return tuple([form.filled(fills) for form in self.forms])


class _Value(Form):
    def __init__(self, attribute: str, pieces: list[bytes | int]) -> None:
        self.attribute = attribute
        self.pieces = [piece for piece in pieces if piece != b""]  # a number stands for that fill

    def filled(self, fills: list[Value]) -> Any:
        return b"".join(
            [
                each if isinstance(each, bytes) else value_octets(fills[each], self.attribute)
                for each in self.pieces
            ]
        )


class _Substrings(Form):
    """Without the empty parts, and never one that matches every value."""

    def __init__(self, attribute: str, parts: Form) -> None:
        self.attribute = attribute
        self.parts = parts
        known = describer(DEFAULT_REGISTRY)(attribute).type
        is_phone = known is not None and known.substring == "telephoneNumberSubstringsMatch"
        self.significant = telephone_number if is_phone else case_ignore  # RFC 4518 2.6

    def filled(self, fills: list[Value]) -> Any:
        parts = [(place, part) for place, part in self.parts.filled(fills) if part]
        if not parts:
            raise EncodeError(f"an empty value would make this match every {self.attribute}")
        if not isinstance(self.parts, _Constant) and self.is_blank(parts):
            raise EncodeError(f"a blank value would make this match every {self.attribute}")
        return "substrings", (self.attribute, tuple(parts))

    def is_blank(self, parts: list[tuple[str, bytes]]) -> bool:
        for _, part in parts:
            if self.significant(part.decode("utf-8", "surrogateescape")):
                return False
        return True


def form_of(tree: Tree, mark: bytes, places: Iterator[int | None]) -> Form:
    """A run between two marks in a value is the next of `places`: a fill, or None for `%`."""
    choice, inside = tree
    if choice in GROUPS:
        return _tuple(choice, _tuple(*[form_of(child, mark, places) for child in inside]))
    if choice == "not":
        return _tuple(choice, form_of(inside, mark, places))
    if choice == "present":
        return _Constant(tree)
    if choice == "extensibleMatch":
        rule, attribute, value, dn_attributes = inside
        form = _value(attribute or "", value, mark, places)
        return _tuple(choice, _tuple(rule, attribute, form, dn_attributes))
    attribute, asserted = inside
    if choice != "substrings":
        return _tuple(choice, _tuple(attribute, _value(attribute, asserted, mark, places)))
    parts = [_tuple(place, _value(attribute, part, mark, places)) for place, part in asserted]
    return _Substrings(attribute, _tuple(*parts))


def _tuple(*fields: Any) -> Form:
    forms = [field if isinstance(field, Form) else _Constant(field) for field in fields]
    return _settled(_Tuple(forms), all(isinstance(form, _Constant) for form in forms))


def _value(attribute: str, marked: bytes, mark: bytes, places: Iterator[int | None]) -> Form:
    pieces: list[bytes | int] = list(marked.split(mark))
    pieces[1::2] = [b"%" if place is None else place for place in islice(places, len(pieces) // 2)]
    return _settled(_Value(attribute, pieces), all(isinstance(piece, bytes) for piece in pieces))


def _settled(form: Form, is_constant: bool) -> Form:
    return _Constant(form.filled([])) if is_constant else form
