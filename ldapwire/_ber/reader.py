"""Builds a reader from a spec: one closure for each node of its plan.

A closure reads contents octets. Its parent reads the header and looks the tag up in a table, so
a CHOICE costs no call. The short length form is read in line, since it is most of the work.
"""

from collections.abc import Callable
from typing import Any, TypeAlias

from ldapwire._ber import tlv
from ldapwire._ber.oid import check_oid
from ldapwire._ber.plan import REQUIRED, Bindings, Node, Read, Rejected, plan
from ldapwire.errors import DecodeError
from ldapwire.limits import too_deep

# Reads one whole encoding, nested no deeper than the second argument.
Reader: TypeAlias = Callable[[bytes, int], Any]
# The reader for each tag that can stand in a place, and one for whole elements with other tags.
_Choices: TypeAlias = tuple[dict[int, Read], Read | None]

MAX_INTEGER_BYTES = 16


def build_reader(spec_class: type, bindings: Bindings, *, indefinite: bool = False) -> Reader:
    """A reader for the spec. LDAP has definite lengths only; X.501 names may be `indefinite`."""
    node = plan(spec_class)
    read = _Compiler(bindings, indefinite).only_element(node)

    def read_whole(data: bytes, nesting: int) -> Any:
        try:
            return read(data, 0, len(data), nesting)
        except DecodeError as error:
            _enter(error, spec_class.__name__)
            raise

    return read_whole


def _enter(error: DecodeError, step: str) -> None:
    error.path = step + ("." if error.path[:1] not in ("", "[") else "") + error.path


def _read_octets(data: bytes, start: int, stop: int, room: int) -> bytes:
    return data[start:stop]


def _read_text(data: bytes, start: int, stop: int, room: int) -> str:
    # Peers do send other encodings. Surrogate escapes keep those bytes.
    return data[start:stop].decode("utf-8", "surrogateescape")


def _read_boolean(data: bytes, start: int, stop: int, room: int) -> bool:
    if stop - start != 1:  # X.690 8.2.1
        raise DecodeError(f"found a BOOLEAN of {stop - start} bytes; expected 1", start)
    return data[start] != 0


def _read_null(data: bytes, start: int, stop: int, room: int) -> None:
    if stop != start:  # X.690 8.8.2
        raise DecodeError(f"found a NULL of {stop - start} bytes; expected 0", start)


def _read_oid(data: bytes, start: int, stop: int, room: int) -> bytes:
    check_oid(data, start, stop)
    return data[start:stop]


def _read_any(data: bytes, at: int, end: int, room: int) -> bytes:
    tlv.check_value(data, at, end, room)
    return data[at:end]


_PRIMITIVES: dict[str, Read] = {
    "octets": _read_octets,
    "text": _read_text,
    "boolean": _read_boolean,
    "null": _read_null,
    "oid": _read_oid,
}


def _integer_reader(node: Node) -> Read:
    low, high = node.low, node.high

    def read(data: bytes, start: int, stop: int, room: int) -> int:
        size = stop - start
        if size == 1 and data[start] < 0x80:
            value = data[start]
        elif 0 < size <= MAX_INTEGER_BYTES:  # X.690 8.3.1
            value = int.from_bytes(data[start:stop], signed=True)
        else:
            reason = f"found an integer of {size} bytes; expected 1 to {MAX_INTEGER_BYTES}"
            raise DecodeError(reason, start)
        if low <= value <= high:
            return value
        raise DecodeError(f"found {value}; expected {low} to {high}", start)

    return read


def _then(read: Read, build: Callable[[Any], Any]) -> Read:
    def read_and_build(data: bytes, start: int, stop: int, room: int) -> Any:
        try:
            return build(read(data, start, stop, room))
        except Rejected as rejection:
            raise DecodeError(str(rejection), start) from None

    return read_and_build


def _labelled(read: Read, name: str) -> Read:
    return lambda data, start, stop, room: (name, read(data, start, stop, room))


def _plain_fields(*values: Any) -> tuple[Any, ...]:
    return values


class _Compiler:
    def __init__(self, bindings: Bindings, indefinite: bool) -> None:
        self.bindings = bindings
        self.span = tlv.any_span if indefinite else tlv.definite_span
        self.compiled: dict[Node, _Choices] = {}

    def choices(self, node: Node) -> _Choices:
        if node in self.compiled:
            return self.compiled[node]
        table: dict[int, Read] = {}
        binding = node.binding(self.bindings)
        other: Read | None = _read_any if node.kind == "any" else None
        if node.kind == "choice" and binding and binding.extensible and binding.build:
            other = _then(_read_octets, binding.build)
        # Noted before it is filled, so that a recursive spec finds its own table.
        self.compiled[node] = table, other
        if node.kind == "choice":
            for name, alternative, _ in node.fields:
                if alternative.binding(self.bindings):
                    table[alternative.tag] = self.contents(alternative)
                else:
                    table[alternative.tag] = _labelled(self.contents(alternative), name)
        elif node.tag:
            table[node.tag] = self.contents(node)
        return table, other

    def contents(self, node: Node) -> Read:
        build, _, extensible, shortcut = node.binding(self.bindings) or (None, None, False, None)
        if node.kind == "sequence":
            read = self.sequence(node, build or _plain_fields, extensible)
        else:
            if node.kind == "list":
                read = self.list(node)
            elif node.kind == "explicit":
                read = self.only_element(node.item, node.recursive)
            elif node.kind == "integer":
                read = _integer_reader(node)
            else:
                read = _PRIMITIVES[node.kind]
            if build:
                read = _then(read, build)
        return shortcut(read) if shortcut else read

    def only_element(self, node: Node, recursive: bool = False) -> Read:
        table, _ = self.choices(node)
        span = self.span

        def read(data: bytes, at: int, end: int, room: int) -> Any:
            if recursive and (room := room - 1) < 0:
                raise too_deep("filter operators", f"offset {at}")
            if at == end or (read_contents := table.get(data[at])) is None:
                raise DecodeError(node.mismatch(data[at] if at < end else None), at)
            if at + 2 <= end and data[at + 1] == end - at - 2 < 0x80:
                start, stop = at + 2, end
            else:
                start, stop, after = span(data, at, end)
                if after < end:
                    raise tlv.trailing_bytes(after, end)
            try:
                return read_contents(data, start, stop, room)
            except DecodeError as error:
                _enter_alternative(error, node, data[at])
                raise

        return read

    def list(self, node: Node) -> Read:
        table, _ = self.choices(node.item)
        span, recursive, may_be_empty = self.span, node.recursive, node.low < 1

        def read(data: bytes, at: int, end: int, room: int) -> tuple[Any, ...]:
            if recursive and (room := room - 1) < 0:
                raise too_deep("filter operators", f"offset {at}")
            items = []
            try:
                while at < end:
                    tag = data[at]
                    if (read_item := table.get(tag)) is None:
                        raise DecodeError(node.item.mismatch(tag), at)
                    start = at + 2
                    if start <= end and (size := data[at + 1]) < 0x80 and start + size <= end:
                        at = stop = start + size
                    else:
                        start, stop, at = span(data, at, end)
                    items.append(read_item(data, start, stop, room))
            except DecodeError as error:
                _enter_alternative(error, node.item, tag)
                _enter(error, f"[{len(items)}]")
                raise
            if items or may_be_empty:
                return tuple(items)
            raise DecodeError("found no items; expected at least one", at)

        return read

    def sequence(self, node: Node, build: Callable[..., Any], extensible: bool) -> Read:
        places = [(*self.choices(field.node), field.absent) for field in node.fields]
        span = self.span

        def read(data: bytes, at: int, end: int, room: int) -> Any:
            first, tag = at, None
            values = []
            try:
                for table, other, absent in places:
                    tag = data[at] if at < end else None
                    if tag in table:
                        start = at + 2
                        if start <= end and (size := data[at + 1]) < 0x80 and start + size <= end:
                            at = stop = start + size
                        else:
                            start, stop, at = span(data, at, end)
                        values.append(table[tag](data, start, stop, room))
                    elif absent is not REQUIRED:
                        values.append(absent)
                    elif other and tag is not None:
                        start, at = at, span(data, at, end)[2]
                        values.append(other(data, start, at, room))
                    else:
                        raise DecodeError(node.fields[len(values)].node.mismatch(tag), at)
            except DecodeError as error:
                field = node.fields[len(values)]
                _enter_alternative(error, field.node, tag)
                _enter(error, field.name)
                raise
            if at < end:
                check_extensions(node, data, at, end, extensible)
                values.append(data[at:end])
            try:
                return build(*values)
            except Rejected as rejection:
                raise DecodeError(str(rejection), first) from None

        return read


def _enter_alternative(error: DecodeError, node: Node, tag: int | None) -> None:
    if node.kind == "choice":
        for name, alternative, _ in node.fields:
            if alternative.tag == tag:
                _enter(error, name)


def check_extensions(node: Node, data: bytes, at: int, end: int, extensible: bool = True) -> None:
    """RFC 4511 4: components that a SEQUENCE does not know may trail it."""
    while at < end:
        tag = data[at]
        # An optional field that is repeated, misplaced or in the wrong form is no extension.
        if not extensible or any(
            field.absent is not REQUIRED and (field.node.tag ^ tag) & ~tlv.CONSTRUCTED == 0
            for field in node.fields
        ):
            found = f"{tlv.tag_name(tag)} (tag {tag:02x})"
            raise DecodeError(f"found {found}; expected the end of the SEQUENCE", at)
        at = tlv.definite_span(data, at, end)[2]
