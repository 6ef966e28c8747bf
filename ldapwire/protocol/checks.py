"""What a structure's constructor checks and converts: one small object for each field.

They are made once for a class, from its annotations and its spec. Each gives the value as the
field keeps it: text becomes bytes, a name text, a list a tuple, and a subclass its plain value.
"""

import dataclasses
import sys
from collections.abc import Iterable
from dataclasses import MISSING
from typing import Any

from pyasn1.error import PyAsn1Error
from pyasn1.type import univ

from ldapwire._ber.plan import Node, has_only_bounds, plan
from ldapwire._ber.reader import MAX_INTEGER_BYTES, check_extensions
from ldapwire._ber.strings import OCTET_STRING, string_type_of
from ldapwire._text import as_octets, count_of
from ldapwire.errors import DecodeError, EncodeError
from ldapwire.filter.values import Filter
from ldapwire.protocol.annotations import Member, alternatives, item_type
from ldapwire.schema.values import NameValue, value_octets, values_octets
from ldapwire.specs.controls import VLVByValue
from ldapwire.specs.filter import AssertionValue

_INTEGER_BOUND = 1 << 8 * MAX_INTEGER_BYTES - 1


class _Check:
    """That the value is of its annotation's class."""

    def __init__(self, place: str, annotation: Any) -> None:
        self.place = place
        self.annotation = annotation

    def checked(self, value: Any) -> Any:
        if isinstance(value, self.annotation):
            return value
        raise self.wrong_type(value)

    def checked_among(self, value: Any, earlier: dict[str, Any]) -> Any:
        """`earlier` has the structure's fields before this one."""
        return self.checked(value)

    def wrong_type(self, value: Any) -> TypeError:
        expected = " or ".join([option.__name__ for option in alternatives(self.annotation)])
        fix = "; use Filter.parse" if self.annotation is Filter else ""
        for method in ("to_control", "to_request"):
            fix = f"; call its {method}()" if hasattr(value, method) else fix
        return TypeError(f"{self.place}: expected {expected}, not {type(value).__name__}{fix}")

    def invalid(self, reason: object) -> EncodeError:
        return EncodeError(f"{self.place}: {reason}")


class _Text(_Check):
    def checked(self, value: Any) -> Any:
        if type(value) is not str:
            value = self.converted(value)
        if value.isascii():
            return value
        try:
            # Surrogate escapes stand for bytes. Any that form UTF-8 are read as the reader would.
            return value.encode("utf-8", "surrogateescape").decode("utf-8", "surrogateescape")
        except UnicodeEncodeError as error:
            raise self.invalid(f"found a lone surrogate at position {error.start}") from None

    def converted(self, value: Any) -> str:
        if isinstance(value, str):
            return str.__str__(value)
        if isinstance(value, NameValue):
            return value._text()
        if isinstance(value, bytes):
            return str(value, "utf-8", "surrogateescape")
        raise self.wrong_type(value)


class _Octets(_Check):
    def checked(self, value: Any) -> Any:
        if isinstance(value, (bytes, str, bytearray, memoryview)):
            return as_octets(value)
        raise self.wrong_type(value)


class _AttributeValue(_Check):
    def checked(self, value: Any) -> Any:
        return self.checked_among(value, {})

    def checked_among(self, value: Any, earlier: dict[str, Any]) -> Any:
        attribute = earlier.get("type") or earlier.get("attribute")
        try:
            return self.octets(value, attribute if isinstance(attribute, str) else "")
        except TypeError as error:
            raise TypeError(f"{self.place}: {error}") from None

    def octets(self, value: Any, attribute: str) -> Any:
        return value_octets(value, attribute)


class _AttributeValues(_AttributeValue):
    def octets(self, value: Any, attribute: str) -> Any:
        return values_octets(value, attribute)


class _Constrained(_Check):
    """A string whose spec gives it a size, an alphabet, an encoding or a set of values."""

    def __init__(self, inner: _Check, node: Node) -> None:
        _Check.__init__(self, inner.place, inner.annotation)
        self.inner = inner
        self.node = node

    def checked(self, value: Any) -> Any:
        kept, node = self.inner.checked(value), self.node
        is_text = isinstance(value, str) or isinstance(kept, str)
        try:
            errors = "strict" if node.is_character_string else "surrogateescape"
            text = kept if isinstance(kept, str) else kept.decode() if is_text else None
            octets = kept if text is None else text.encode(node.codec, errors)
            objection = self.objection(octets)
        except UnicodeError as error:
            objection = f"{type(node.spec).__name__} cannot hold this value: {error}"
        if objection:
            raise self.invalid(objection)
        return kept if isinstance(kept, str) else octets

    def objection(self, octets: bytes) -> str | None:
        node = self.node
        string_type = string_type_of(node.spec)
        if string_type is None:
            return node.size_objection(octets) or spec_objection(node, octets)
        text = octets.decode(node.codec)
        if (foreign := string_type.first_foreign(text)) is not None:
            return f"{type(node.spec).__name__} cannot hold {foreign!r}"
        return spec_objection(node, text)


def spec_objection(node: Node, value: Any) -> str | None:
    try:
        node.spec.subtypeSpec(value)
    except PyAsn1Error:
        return f"the value breaks a constraint of {type(node.spec).__name__}"
    return None


class _Integer(_Check):
    def __init__(self, place: str, annotation: Any, node: Node) -> None:
        _Check.__init__(self, place, annotation)
        self.node = node
        self.low, self.high = max(node.low, -_INTEGER_BOUND), min(node.high, _INTEGER_BOUND - 1)
        self.is_constrained = not has_only_bounds(node.spec.subtypeSpec)

    def checked(self, value: Any) -> Any:
        if type(value) is not int:
            if not isinstance(value, int) or isinstance(value, bool):
                raise self.wrong_type(value)
            value = int.__index__(value)
        if not self.low <= value <= self.high:
            raise self.out_of_range(value)
        if self.is_constrained and (objection := spec_objection(self.node, value)):
            raise self.invalid(objection)
        return value

    def out_of_range(self, value: int) -> EncodeError:
        if not -_INTEGER_BOUND <= value < _INTEGER_BOUND:
            return self.invalid(f"found an integer of over {MAX_INTEGER_BYTES} bytes")
        return self.invalid(f"found {value}; expected {self.node.low} to {self.node.high}")


class _Enum(_Integer):
    def __init__(self, place: str, annotation: Any, node: Node) -> None:
        _Integer.__init__(self, place, annotation, node)
        self.known = {member.value: member for member in annotation}

    def checked(self, value: Any) -> Any:
        number = _Integer.checked(self, value)
        member = self.known.get(number)
        return self.annotation(number) if member is None else member


class _Items(_Check):
    def __init__(self, item: _Check, node: Node | None, may_be_empty: bool) -> None:
        _Check.__init__(self, item.place, tuple)
        self.item = item
        self.low = node.low if node else 0
        self.high = node.high if node else float("inf")
        self.may_be_empty = may_be_empty

    def checked(self, value: Any) -> Any:
        if not isinstance(value, (tuple, list)) and (
            isinstance(value, (str, bytes, dict, NameValue)) or not hasattr(value, "__iter__")
        ):
            raise TypeError(f"{self.place}: expected a tuple or list, not {type(value).__name__}")
        items = tuple([self.item.checked(one) for one in value])
        if self.low <= len(items) <= self.high or (self.may_be_empty and not items):
            return items
        if not items:
            raise self.invalid("found no items; expected at least one")
        raise self.invalid(
            f"found {count_of(len(items), 'item')}; expected {self.low} to {self.high}"
        )


class _Extensions(_Check):
    def __init__(self, place: str, node: Node) -> None:
        _Check.__init__(self, place, bytes)
        self.node = node

    def checked(self, value: Any) -> Any:
        data = as_octets(value)
        try:
            if data:
                check_extensions(self.node, data, 0, len(data))
        except DecodeError as error:
            raise self.invalid(error) from None
        return data


def _check(place: str, annotation: Any, node: Node | None, may_be_empty: bool = False) -> _Check:
    """`node` is None for a class without a spec."""
    node = node and node.untagged()
    if item := item_type(annotation):
        if node and item is bytes and _is_attribute_value(node.item):
            return _AttributeValues(place, annotation)
        return _Items(_check(place, item, node.item if node else None), node, may_be_empty)
    if annotation in (str, bytes):
        return _string_check(place, annotation, node)
    if annotation is not bool and isinstance(annotation, type) and issubclass(annotation, int):
        kind = _Integer if annotation is int else _Enum
        return kind(place, annotation, node or plan(univ.Integer))
    return _Check(place, annotation)


def _is_attribute_value(node: Node) -> bool:
    """Passwords have that spec too, under tags of their own."""
    return isinstance(node.spec, VLVByValue) or (
        isinstance(node.spec, AssertionValue) and node.tag == OCTET_STRING
    )


def _string_check(place: str, annotation: type, node: Node | None) -> _Check:
    if node and annotation is bytes and _is_attribute_value(node):
        return _AttributeValue(place, annotation)
    check = (_Text if annotation is str else _Octets)(place, annotation)
    if node and (node.spec.subtypeSpec or node.is_character_string or node.codec != "utf-8"):
        return _Constrained(check, node)
    return check


class _Field:
    def __init__(self, cls: Any, name: str, check: _Check, optional: bool) -> None:
        self.name = name
        self.check = check
        self.optional = optional
        declared = {each.name: each for each in dataclasses.fields(cls)}
        positional = [each.name for each in declared.values() if not each.kw_only]
        self.default = declared[name].default
        self.position = positional.index(name) if name in positional else sys.maxsize

    def checked(self, value: Any, earlier: dict[str, Any]) -> Any:
        return None if value is None and self.optional else self.check.checked_among(value, earlier)


class Constructor:
    """Checks the fields of one class. `extensible` is the node of one that keeps `extensions`."""

    def __init__(self, cls: Any, members: Iterable[Member], extensible: Node | None) -> None:
        self.fields = []
        for name, _, annotation, optional, node, may_be_left_out in members:
            check = _check(f"{cls.__name__}.{name}", annotation, node, may_be_left_out)
            self.fields.append(_Field(cls, name, check, optional))
        if extensible:
            check = _Extensions(f"{cls.__name__}.extensions", extensible)
            self.fields.append(_Field(cls, "extensions", check, False))

    def check(self, values: dict[str, Any]) -> None:
        """For fields that are set already."""
        for field in self.fields:
            values[field.name] = field.checked(values[field.name], values)

    def fill(self, values: dict[str, Any], given: tuple[Any, ...], named: dict[str, Any]) -> bool:
        """Set the fields from a call's arguments. False if those do not fit the signature."""
        unused = len(given) + len(named)
        for field in self.fields:
            if field.position < len(given):
                value, unused = field.checked(given[field.position], values), unused - 1
            elif field.name in named:
                value, unused = field.checked(named[field.name], values), unused - 1
            elif (value := field.default) is MISSING:
                return False
            values[field.name] = value
        return unused == 0
