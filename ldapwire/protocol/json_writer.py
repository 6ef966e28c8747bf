"""Plain messages to the JSON text of docs/json.md. The keys are the specs' field names.

There is one small object for each shape that a structure's annotations give. Each adds its text,
which is ASCII, to one buffer.
"""

import re
from functools import cache, lru_cache
from json.encoder import encode_basestring_ascii
from typing import Any, TypeAlias

from ldapwire._ber.plan import Node, plan
from ldapwire.errors import LDAPWireError
from ldapwire.filter import wire as filter_wire
from ldapwire.filter.tree import UNKNOWN, Tree, asserts_secret, items, without_secrets
from ldapwire.filter.values import Filter
from ldapwire.filter.writer import write
from ldapwire.limits import DEFAULT_LIMITS, Limits
from ldapwire.protocol.annotations import item_type
from ldapwire.protocol.controls import Control
from ldapwire.protocol.enums import OpenEnum
from ldapwire.protocol.operations import Operation
from ldapwire.protocol.payload import Carrier
from ldapwire.protocol.structure import Extensible, Structure, choice_names, members
from ldapwire.protocol.wire import PlainMessage
from ldapwire.schema.secrets import names_secret
from ldapwire.specs.message import ProtocolOp

Json: TypeAlias = Any

_HIDDEN = b'{"hidden": true}'
_is_binary = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\udc80-\udcff]").search


def _add_octets(data: bytes, out: bytearray) -> None:
    """A string, or else an object with the hex."""
    for octet in data:
        if octet < 0x23 or octet == 0x5C or octet > 0x7E:
            if octet == 0x20 or octet == 0x21:
                continue
            text = data.decode("utf-8", "surrogateescape")
            out.extend(_hex(data) if _is_binary(text) else _string(text))
            return
    out.append(0x22)
    out.extend(data)
    out.append(0x22)


def _string(text: str) -> bytes:
    return encode_basestring_ascii(text).encode()


def _hex(data: bytes) -> bytes:
    return b'{"hex": "%s"}' % data.hex().encode()


class _Shape:
    def write(self, plain: Any, out: bytearray) -> None:
        raise NotImplementedError


class _Text(_Shape):
    def write(self, plain: Any, out: bytearray) -> None:
        text: str = plain
        _add_octets(text.encode("utf-8", "surrogateescape"), out)


class _Octets(_Shape):
    def write(self, plain: Any, out: bytearray) -> None:
        _add_octets(plain, out)


class _Number(_Shape):
    def __init__(self, names: dict[int, bytes]) -> None:
        self.names = names

    def write(self, plain: Any, out: bytearray) -> None:
        out.extend(self.names.get(plain) or b"%d" % plain)


class _Filter(_Shape):
    def __init__(self, show_secrets: bool) -> None:
        self.show_secrets = show_secrets

    def write(self, plain: Any, out: bytearray) -> None:
        tree: Tree = plain
        text, has_secret, needs_hex = write(tree), False, False
        for item in items(tree):
            choice, inside = item
            has_secret = has_secret or (not self.show_secrets and asserts_secret(item))
            if choice is UNKNOWN:
                needs_hex = True
            elif choice == "substrings" and not needs_hex:  # text cannot show an empty end
                _, parts = inside
                needs_hex = not parts or ("initial", b"") in parts or ("final", b"") in parts
        if has_secret and (shown := write(without_secrets(tree))) != text:
            out.extend(b'{"hidden": true, "text": %s}' % _string(shown))
        elif needs_hex:
            digits = filter_wire.encode(tree).hex().encode()
            out.extend(b'{"hex": "%s", "text": %s}' % (digits, _string(text)))
        else:
            out.extend(_string(text))


class _List(_Shape):
    def __init__(self, item: _Shape) -> None:
        self.item = item

    def write(self, plain: Any, out: bytearray) -> None:
        before = b"["
        for one in plain:
            out.extend(before)
            self.item.write(one, out)
            before = b", "
        out.extend(b"]" if plain else b"[]")


class _Member:
    def __init__(self, name: str, key: str, shape: _Shape, may_be_left_out: bool) -> None:
        self.name = name
        self.first = f'"{key}": '.encode()
        self.later = b", " + self.first
        self.shape = shape
        self.may_be_left_out = may_be_left_out


class _Object(_Shape):
    def __init__(self, cls: Any, writer: "JsonWriter") -> None:
        self.writer = writer
        self.members = [
            _Member(m.name, m.key, writer.shape(m.type, m.node), m.may_be_left_out)
            for m in members(cls)
        ]
        self.is_sequence = cls._spec is not None and plan(cls._spec).kind == "sequence"
        may_hide = not writer.show_secrets and cls._secrets is not Structure._secrets
        self.secrets = cls._secrets if may_hide else None
        self.carried = cls._carried if issubclass(cls, Carrier) else None

    def write(self, plain: Any, out: bytearray) -> None:
        out.extend(b"{")
        self.write_members(plain, out, True)
        out.extend(b"}")

    def write_members(self, plain: Any, out: bytearray, is_first: bool) -> None:
        fields = plain if self.is_sequence else (plain,)
        secrets = None if self.secrets is None else self.secrets(fields)
        for index, member in enumerate(self.members):
            value = fields[index]
            if value is None or (member.may_be_left_out and not value):
                continue
            out.extend(member.first if is_first else member.later)
            is_first = False
            if not (secrets and value and member.name in secrets):
                member.shape.write(value, out)
            elif isinstance(value, tuple):
                self.write_with_secrets(fields, index, out)
            else:
                out.extend(_HIDDEN)
        if self.is_sequence and len(fields) > len(self.members):
            shown = (
                _HIDDEN if secrets and "extensions" in secrets else self.writer.unknown(fields[-1])
            )
            out.extend(b'%s"extensions": %s' % (b"" if is_first else b", ", shown))

    def write_with_secrets(self, fields: Any, index: int, out: bytearray) -> None:
        """Of a list of values, those are shown that would be if they stood alone."""
        assert self.secrets
        before = b"["
        for value in fields[index]:
            out.extend(before)
            if self.secrets((*fields[:index], (value,), *fields[index + 1 :])):
                out.extend(_HIDDEN)
            else:
                _add_octets(value, out)
            before = b", "
        out.extend(b"]")

    def write_decoded(self, fields: Any, out: bytearray, limits: Limits) -> None:
        """What a control or an extended operation carries."""
        if self.carried is None:
            return
        try:
            carried = self.carried(fields, limits)
        except LDAPWireError as error:
            out.extend(b', "malformed": ' + _string(str(error)))
            return
        if carried is not None:
            cls, plain = carried
            if cls._spec is not None and plan(cls._spec).kind == "choice":
                named = choice_names(cls, plan(cls._spec))
                chosen, plain = plain
                cls = {name: sub for sub, name in named.items()}[chosen]
            out.extend(b', "decoded": {"type": ' + _string(cls.__name__))
            self.writer.structure(cls).write_members(plain, out, False)
            out.extend(b"}")


class _OnlyValue(_Object):
    """An alternative with one field is written as that field's value."""

    def write(self, plain: Any, out: bytearray) -> None:
        member = self.members[0]
        if plain and self.secrets is not None and self.secrets((plain,)):
            out.extend(_HIDDEN)
        else:
            member.shape.write(plain, out)


class _Choice(_Shape):
    def __init__(self, alternatives: dict[str | None, _Shape]) -> None:
        self.alternatives = alternatives

    def write(self, plain: Any, out: bytearray) -> None:
        name, chosen = plain
        shape = self.alternatives[name]
        out.extend(b"{%s: " % _string(name or "unknown"))
        shape.write(chosen, out)
        out.extend(b"}")


@lru_cache(16)
def _limits_for_each(count: int) -> Limits:
    """A message's controls share one bound, or together their values could fill the memory."""
    return Limits(parts=DEFAULT_LIMITS.parts // count)


class JsonWriter:
    def __init__(self, show_secrets: bool) -> None:
        self.show_secrets = show_secrets
        self.structures: dict[type, _Object] = {}
        self.control = self.structure(Control)
        named = choice_names(Operation, plan(ProtocolOp))
        self.operations = {
            name: (b'"id": %d, "op": ' + _string(name or "unknown"), self.structure(cls))
            for cls, name in named.items()
        }

    def message(self, message: PlainMessage, opening: bytes = b"{") -> bytearray:
        """The message's keys follow `opening`, which may hold others."""
        message_id, (name, fields), controls, response_name = message[:4]
        out = bytearray()
        label, operation = self.operations[name]
        out.extend(opening)
        out.extend(label % message_id)
        operation.write_members(fields, out, False)
        operation.write_decoded(fields, out, DEFAULT_LIMITS)
        if controls:
            self.write_controls(controls, out)
        if response_name is not None:
            out.extend(b', "envelopeResponseName": ')
            _add_octets(response_name.encode("utf-8", "surrogateescape"), out)
        if len(message) > 4:
            out.extend(b', "envelopeExtensions": ' + self.unknown(message[4]))
        out.extend(b"}")
        return out

    def unknown(self, ber: bytes) -> bytes:
        """Trailing components. One wrong length can turn a change of password into some."""
        return _HIDDEN if not self.show_secrets and names_secret(ber) else _hex(ber)

    def write_controls(self, controls: tuple[Any, ...], out: bytearray) -> None:
        before, limits = b', "controls": [{', _limits_for_each(len(controls))
        for control in controls:
            out.extend(before)
            self.control.write_members(control, out, True)
            self.control.write_decoded(control, out, limits)
            before = b"}, {"
        out.extend(b"}]")

    def structure(self, cls: Any) -> _Object:
        if cls not in self.structures:
            self.structures[cls] = _Object(cls, self)
        return self.structures[cls]

    def shape(self, annotation: Any, node: Node | None) -> _Shape:
        if annotation is str:
            return _Text()
        if annotation is bytes:
            return _Octets()
        if annotation in (int, bool):
            return _Number({False: b"false", True: b"true"} if annotation is bool else {})
        if annotation is Filter:
            return _Filter(self.show_secrets)
        if item := item_type(annotation):
            return _List(self.shape(item, node.item if node else None))
        if node and node.kind in ("choice", "explicit"):
            return _Choice(
                {
                    name: (_Object if issubclass(cls, Extensible) else _OnlyValue)(cls, self)
                    for cls, name in choice_names(annotation, node).items()
                }
            )
        if node and issubclass(annotation, OpenEnum):
            return _Number(
                {number: _string(name) for name, number in node.spec.namedValues.items()}
            )
        return self.structure(annotation)


json_writer = cache(JsonWriter)
