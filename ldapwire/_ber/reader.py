"""Builds a reader from a spec: one small object for each node of its plan.

Each reads contents octets into a plain value. Its parent reads the header and looks the tag up
in a table. A short length (X.690 8.1.3.4) is read in the parent's loop: as a call, it would cost
the pure build a quarter of its speed.
"""

import sys
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from ldapwire._ber.plan import REQUIRED, Node, Rule, plan
from ldapwire._ber.tlv import (
    CONSTRUCTED,
    INDEFINITE,
    any_span,
    check_oid,
    check_value,
    definite_span,
    indefinite_in_ldap,
    tag_name,
    trailing_bytes,
    walk_value,
)
from ldapwire.errors import DecodeError
from ldapwire.limits import PARTS_OF_A_STRUCTURE, too_deep, too_many

MAX_INTEGER_BYTES = 16
_OWN_LEVELS = 2  # of a filter's item, which `Limits.nesting` does not count


class Reader:
    """Reads whole encodings of a spec.

    LDAP has definite lengths only; X.501 names may be `indefinite`. `extensible` holds for each
    sequence that has no rule.
    """

    def __init__(
        self,
        spec: type,
        rules: Mapping[type, Rule] | None = None,
        *,
        indefinite: bool = False,
        extensible: bool = False,
    ) -> None:
        builder = _Builder(rules or {}, indefinite, extensible)
        self.name = spec.__name__
        self.root = _OnlyElement(builder.place(plan(spec)))

    def read(self, data: bytes, nesting: int, parts: int = sys.maxsize) -> Any:
        cursor = _Cursor.__new__(_Cursor)
        cursor.levels, cursor.parts = nesting, parts
        try:
            return self.root.read(data, 0, len(data), cursor)
        except DecodeError as error:
            _enter(error, self.name)
            raise


class _Cursor:
    """One input while it is read: what is left of `Limits.nesting` and of `Limits.parts`."""

    __slots__ = ("at", "levels", "parts")
    at: int  # of the element that is read next
    levels: int
    parts: int

    def descend(self, at: int) -> None:
        if self.levels == 0:
            raise too_deep("filter operators", f"offset {at}")
        self.levels -= 1


class _Contents:
    def read(self, data: bytes, start: int, stop: int, cursor: _Cursor) -> Any:
        raise NotImplementedError


class _Octets(_Contents):
    def read(self, data: bytes, start: int, stop: int, cursor: _Cursor) -> Any:
        return data[start:stop]


class _Text(_Contents):
    def read(self, data: bytes, start: int, stop: int, cursor: _Cursor) -> Any:
        # Peers do send other encodings. Surrogate escapes keep those bytes.
        return data[start:stop].decode("utf-8", "surrogateescape")


class _Boolean(_Contents):
    def read(self, data: bytes, start: int, stop: int, cursor: _Cursor) -> Any:
        if stop - start != 1:  # X.690 8.2.1
            raise DecodeError(f"found a BOOLEAN of {stop - start} bytes; expected 1", start)
        return data[start] != 0


class _Null(_Contents):
    def read(self, data: bytes, start: int, stop: int, cursor: _Cursor) -> Any:
        if stop != start:  # X.690 8.8.2
            raise DecodeError(f"found a NULL of {stop - start} bytes; expected 0", start)
        return None


class _Oid(_Contents):
    def read(self, data: bytes, start: int, stop: int, cursor: _Cursor) -> Any:
        check_oid(data, start, stop)
        return data[start:stop]


class _Any(_Contents):
    """Is given the whole element, header included."""

    def read(self, data: bytes, start: int, stop: int, cursor: _Cursor) -> Any:
        if data[start] & CONSTRUCTED:  # else its header, which has been read, says all
            check_value(data, start, stop, cursor.levels)
        return data[start:stop]


class _Integer(_Contents):
    def __init__(self, node: Node) -> None:
        self.low = node.low
        self.high = node.high

    def read(self, data: bytes, start: int, stop: int, cursor: _Cursor) -> Any:
        if stop == start or stop - start > MAX_INTEGER_BYTES:  # X.690 8.3.1
            reason = f"found an integer of {stop - start} bytes; expected 1 to {MAX_INTEGER_BYTES}"
            raise DecodeError(reason, start)
        first = data[start]
        value = first if first < 0x80 else first - 0x100
        for at in range(start + 1, stop):
            value = value * 0x100 + data[at]
        if self.low <= value <= self.high:
            return value
        raise DecodeError(f"found {value}; expected {self.low} to {self.high}", start)


class _Alternative(_Contents):
    def __init__(self, name: str | None, inner: _Contents) -> None:
        self.name = name
        self.inner = inner

    def read(self, data: bytes, start: int, stop: int, cursor: _Cursor) -> Any:
        return self.name, self.inner.read(data, start, stop, cursor)


class _Kept(_Contents):
    """An alternative with no name. It is given the whole element, header included."""

    def read(self, data: bytes, start: int, stop: int, cursor: _Cursor) -> Any:
        for _, contents_at, length in walk_value(data, start, stop, cursor.levels + _OWN_LEVELS):
            if length == INDEFINITE:
                raise indefinite_in_ldap(contents_at - 2)
        return None, data[start:stop]


class _AlternativeOrKept(_Alternative):
    def read(self, data: bytes, start: int, stop: int, cursor: _Cursor) -> Any:
        at = cursor.at
        try:
            return self.name, self.inner.read(data, start, stop, cursor)
        except DecodeError as invalid:
            try:
                return _Kept().read(data, at, stop, cursor)
            except DecodeError:
                raise invalid from None  # which names the field


class _Checked(_Contents):
    def __init__(self, objection: Callable[[Any], str | None], inner: _Contents) -> None:
        self.objection = objection
        self.inner = inner

    def read(self, data: bytes, start: int, stop: int, cursor: _Cursor) -> Any:
        value = self.inner.read(data, start, stop, cursor)
        reason = self.objection(value)
        if reason is not None:
            raise DecodeError(reason, start)
        return value


class _Place:
    """What may stand in one place: a reader by tag, and one for whole elements with other tags."""

    def __init__(self, node: Node, indefinite: bool) -> None:
        self.node = node
        self.indefinite = indefinite
        self.by_tag: list[_Contents | None] = [None] * 256
        self.other: _Contents | None = None

    def span(self, data: bytes, at: int, end: int) -> tuple[int, int, int]:
        """Where the contents start and stop, and where the next element starts."""
        if self.indefinite and at + 1 < end and data[at + 1] == 0x80:
            return any_span(data, at, end)
        return definite_span(data, at, end)

    def read_other(self, data: bytes, end: int, cursor: _Cursor) -> Any:
        at = cursor.at
        if self.other is None or at == end:
            raise self.mismatch(data, at, end)
        _, _, cursor.at = self.span(data, at, end)
        return self.other.read(data, at, cursor.at, cursor)

    def mismatch(self, data: bytes, at: int, end: int) -> DecodeError:
        return DecodeError(self.node.mismatch(data[at] if at < end else None), at)

    def enter(self, error: DecodeError, tag: int) -> None:
        if self.node.kind == "choice":
            for field in self.node.fields:
                if field.node.tag == tag:
                    _enter(error, field.name)


class _OnlyElement(_Contents):
    def __init__(self, place: _Place) -> None:
        self.place = place

    def read(self, data: bytes, start: int, stop: int, cursor: _Cursor) -> Any:
        place, cursor.at = self.place, start
        reader = place.by_tag[data[start]] if start < stop else None
        if reader is None:
            other = place.read_other(data, stop, cursor)
            if cursor.at < stop:
                raise trailing_bytes(cursor.at, stop)
            return other
        first, last, after = place.span(data, start, stop)
        if after < stop:
            raise trailing_bytes(after, stop)
        try:
            return reader.read(data, first, last, cursor)
        except DecodeError as error:
            place.enter(error, data[start])
            raise


class _Negation(_OnlyElement):
    """An explicit tag around the type that holds it."""

    def read(self, data: bytes, start: int, stop: int, cursor: _Cursor) -> Any:
        cursor.descend(start)
        cursor.parts -= 1
        if cursor.parts < 0:
            raise too_many(f"offset {start}")
        value = _OnlyElement.read(self, data, start, stop, cursor)
        cursor.levels += 1
        return value


class _List(_Contents):
    def __init__(self, node: Node, place: _Place, may_be_empty: bool) -> None:
        self.place = place
        self.may_be_empty = may_be_empty or node.low < 1
        self.has_octets = isinstance(place.by_tag[node.item.tag], _Octets)  # which need no call
        self.parts_each = PARTS_OF_A_STRUCTURE if node.item.untagged().kind == "sequence" else 1

    def read(self, data: bytes, start: int, stop: int, cursor: _Cursor) -> Any:
        if start == stop and not self.may_be_empty:
            raise DecodeError("found no items; expected at least one", start)
        place, at, tag = self.place, start, -1
        items: list[Any] | None = None  # most lists have one item, and need none
        try:
            while at < stop:
                cursor.parts -= self.parts_each
                if cursor.parts < 0:
                    raise too_many(f"offset {at}")
                tag, cursor.at = data[at], at
                reader = place.by_tag[tag]
                if reader is None:
                    item = place.read_other(data, stop, cursor)
                    at = cursor.at
                else:
                    first = at + 2
                    size = data[at + 1] if first <= stop else 0x80
                    if size < 0x80 and first + size <= stop:
                        at = last = first + size
                    else:
                        first, last, at = place.span(data, at, stop)
                    if self.has_octets:
                        item = data[first:last]
                    else:
                        item = reader.read(data, first, last, cursor)
                if items is None:
                    if at == stop:
                        return (item,)
                    items = []
                items.append(item)
        except DecodeError as error:
            place.enter(error, tag)
            _enter(error, f"[{len(items or ())}]")
            raise
        return () if items is None else tuple(items)


class _Group(_List):
    """A list of the type that holds it."""

    def read(self, data: bytes, start: int, stop: int, cursor: _Cursor) -> Any:
        cursor.descend(start)
        items = _List.read(self, data, start, stop, cursor)
        cursor.levels += 1
        return items


class _Sequence(_Contents):
    def __init__(self, node: Node, places: list[_Place], extensible: bool) -> None:
        self.node = node
        self.places = places
        self.count = len(places)
        self.absent = [field.absent for field in node.fields]
        self.extensible = extensible

    def read(self, data: bytes, start: int, stop: int, cursor: _Cursor) -> Any:
        cursor.at = start
        if self.count == 2:  # as most have, and a pair needs no list
            values: tuple[Any, ...] = (
                self.field(0, data, stop, cursor),
                self.field(1, data, stop, cursor),
            )
        else:
            values = self.fields(data, stop, cursor)
        if cursor.at == stop:
            return values
        check_extensions(self.node, data, cursor.at, stop, self.extensible)
        return *values, data[cursor.at : stop]

    def fields(self, data: bytes, stop: int, cursor: _Cursor) -> tuple[Any, ...]:
        values = self.absent[:]
        for index in range(self.count):
            if cursor.at < stop or values[index] is REQUIRED:
                values[index] = self.field(index, data, stop, cursor)
        return tuple(values)

    def field(self, index: int, data: bytes, stop: int, cursor: _Cursor) -> Any:
        """Read one at `cursor.at`, and move that past it."""
        place, at = self.places[index], cursor.at
        tag = data[at] if at < stop else 0  # no spec has the tag 0
        reader = place.by_tag[tag]
        try:
            if reader is None:
                absent = self.absent[index]
                return place.read_other(data, stop, cursor) if absent is REQUIRED else absent
            first = at + 2
            size = data[at + 1] if first <= stop else 0x80
            if size < 0x80 and first + size <= stop:
                after = last = first + size
            else:
                first, last, after = place.span(data, at, stop)
            value = reader.read(data, first, last, cursor)
        except DecodeError as error:
            place.enter(error, tag)
            _enter(error, self.node.fields[index].name)
            raise
        cursor.at = after
        return value


def _enter(error: DecodeError, step: str) -> None:
    error.path = step + ("." if error.path[:1] not in ("", "[") else "") + error.path


def check_extensions(node: Node, data: bytes, at: int, end: int, extensible: bool = True) -> None:
    """RFC 4511 4: components that a SEQUENCE does not know may trail it."""
    # An optional field that is repeated, misplaced or in the wrong form is no extension.
    own = [field.node.tag | CONSTRUCTED for field in node.fields if field.absent is not REQUIRED]
    while at < end:
        tag = data[at]
        if not extensible or tag | CONSTRUCTED in own:
            found = f"{tag_name(tag)} (tag {tag:02x})"
            raise DecodeError(f"found {found}; expected the end of the SEQUENCE", at)
        at = definite_span(data, at, end)[2]


def _undecodable(codec: str, octets: bytes) -> str | None:
    """For a wide encoding, in which surrogate escapes cannot keep invalid bytes."""
    try:
        octets.decode(codec)
    except UnicodeDecodeError:
        return f"found bytes that are not {codec}"
    return None


_PRIMITIVES = {"octets": _Octets, "text": _Text, "boolean": _Boolean, "null": _Null, "oid": _Oid}


class _Builder:
    def __init__(self, rules: Mapping[type, Rule], indefinite: bool, extensible: bool) -> None:
        self.rules = rules
        self.indefinite = indefinite
        self.usual = Rule(None, extensible)
        self.places: dict[Node, _Place] = {}

    def place(self, node: Node) -> _Place:
        if node in self.places:
            return self.places[node]
        # Noted before it is filled, so that a recursive spec finds its own table.
        place = self.places[node] = _Place(node, self.indefinite)
        if node.kind == "choice":
            rule = self.rules.get(type(node.spec), Rule())
            for name, alternative, _ in node.fields:
                may_be_kept = rule.keeps_invalid and not alternative.recursive
                for tag, reader in self.readers_by_tag(alternative).items():
                    kind = _AlternativeOrKept if may_be_kept else _Alternative
                    place.by_tag[tag] = kind(name, reader)
            if rule.keeps_invalid:
                place.other = _Kept()
            elif rule.extensible:
                place.other = _Alternative(None, _Octets())
        elif node.kind == "any":
            place.other = _Any()
        else:
            place.by_tag[node.tag] = self.contents(node)
        return place

    def readers_by_tag(self, node: Node) -> dict[int, _Contents]:
        if node.kind != "choice":
            return {node.tag: self.contents(node)}
        return {tag: reader for tag, reader in enumerate(self.place(node).by_tag) if reader}

    def contents(self, node: Node) -> _Contents:
        objection, extensible, may_be_empty, _ = self.rules.get(type(node.spec), self.usual)
        reader: _Contents
        if node.kind == "sequence":
            reader = _Sequence(node, [self.place(field.node) for field in node.fields], extensible)
        elif node.kind == "list":
            reader = (_Group if node.recursive else _List)(
                node, self.place(node.item), may_be_empty
            )
        elif node.kind == "explicit":
            reader = (_Negation if node.recursive else _OnlyElement)(self.place(node.item))
        elif node.kind == "integer":
            reader = _Integer(node)
        else:
            reader = _PRIMITIVES[node.kind]()
            if node.kind == "octets" and node.codec.startswith(("utf-16", "utf-32")):
                reader = _Checked(partial(_undecodable, node.codec), reader)
            elif node.kind == "octets" and node.low > 0 and not node.is_character_string:
                reader = _Checked(node.size_objection, reader)
        return _Checked(objection, reader) if objection else reader
