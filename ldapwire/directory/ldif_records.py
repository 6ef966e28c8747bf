"""Writes entries and messages as records of RFC 2849. No value can forge a line."""

import re
from binascii import b2a_base64
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, TypeAlias

from ldapwire._ldif import is_description
from ldapwire._memo import remembered
from ldapwire._text import NUMERICOID, printable, shorten
from ldapwire.directory.entry import Entry
from ldapwire.errors import EncodeError
from ldapwire.protocol import operations as ops
from ldapwire.protocol.controls import Control
from ldapwire.protocol.enums import ModifyOperation
from ldapwire.protocol.message import Message
from ldapwire.schema.secrets import HIDDEN, holds_secret, may_hold_secret

_WIDTH = 76
_KEYWORDS = "dn", "changetype", "control"
_CHANGES = ops.AddRequest, ops.ModifyRequest, ops.DelRequest, ops.ModifyDNRequest
WITH_LDIF = ops.SearchResultEntry, *_CHANGES
_DISABLED = "# This change is commented out, since a secret in it is hidden."
Explain: TypeAlias = Callable[[bytes], str | None]


def comment(text: str) -> str:
    return f"# {printable(text)}"


def _as_comments(text: str) -> str:
    return re.sub(r"(?m)^(?!#)", "# ", text)


def _line(name: str, value: str | bytes) -> str:
    octets = value.encode("utf-8", "surrogateescape") if isinstance(value, str) else value
    if not octets:
        text = f"{name}:"
    elif _is_safe(octets):
        text = f"{name}: {octets.decode()}"
    else:
        text = f"{name}:: {b2a_base64(octets, newline=False).decode()}"
    if len(text) <= _WIDTH:
        return text
    rest = [text[at : at + _WIDTH - 1] for at in range(_WIDTH, len(text), _WIDTH - 1)]
    return "\n ".join([text[:_WIDTH], *rest])


def _is_safe(octets: bytes) -> bool:
    """RFC 2849's SAFE-STRING, without control characters or a space at the end (note 8)."""
    for octet in octets:
        if octet < 0x20 or octet > 0x7E:
            return False
    return octets[0] not in b" :<" and octets[-1] != 0x20


def _checked(description: str) -> str:
    if not is_description(description) or description.lower() == "dn":
        raise EncodeError(f"LDIF cannot hold the attribute description {shorten(description)}")
    return description


class _Traits:
    """Of an attribute description."""

    def __init__(self, may_hide: bool, is_ordinary: bool, explain: Explain | None) -> None:
        self.may_hide = may_hide
        self.is_ordinary = is_ordinary  # valid, and no keyword
        self.explain = explain


class LdifWriter:
    def __init__(
        self, show_secrets: bool, explainer: Callable[[str], Explain | None] | None = None
    ) -> None:
        """`explainer` gives, for an attribute, what turns each of its values into a comment."""
        self.show_secrets = show_secrets
        self.explainer = explainer
        self.traits = remembered(self.traits_of)

    def traits_of(self, description: str) -> _Traits:
        is_ordinary = bool(is_description(description)) and description.lower() not in _KEYWORDS
        explain = self.explainer(description) if self.explainer else None
        return _Traits(not self.show_secrets and may_hold_secret(description), is_ordinary, explain)

    def record(self, given: Entry | Message | ops.Operation) -> str:
        if isinstance(given, Entry):
            return self.content(given._name, given._values.items(), ())
        if not isinstance(given, Message | ops.Operation):
            raise TypeError(f"expected an Entry or a Message, not {type(given).__name__}")
        op, controls = (given.op, given.controls) if isinstance(given, Message) else (given, ())
        if isinstance(op, ops.SearchResultEntry):
            pairs = [(attribute.type, attribute.values) for attribute in op.attributes]
            return self.content(op.object_name, pairs, [control.oid for control in controls])
        text = "\n".join(self.operation(op, controls))
        if self.hides_part_of(op, controls):
            # Without that part, the record would do something else: a delete that has lost its
            # assertion is unconditional.
            text = f"{_DISABLED}\n{_as_comments(text)}"
        return text + "\n\n"

    def hides_part_of(self, op: ops.Operation, controls: Iterable[Control]) -> bool:
        attributes: Iterable[ops.Attribute] = ()
        if isinstance(op, ops.AddRequest):
            attributes = op.attributes
        elif isinstance(op, ops.ModifyRequest):
            attributes = [change.modification for change in op.changes]
        return any(map(self.hides_control, controls)) or any(map(self.hides_values, attributes))

    def content(self, name: str, pairs: Iterable[Any], control_oids: Sequence[str]) -> str:
        """A content record has no place for controls, so a comment names them."""
        lines = [_line("dn", name)]
        lines += [comment(f"control: {oid}") for oid in control_oids]
        last = []  # straight after the name, `changetype` or `control` would make it a change
        for pair in pairs:
            description, values = pair[:2]  # one from the wire may have extensions
            traits = self.traits(description)
            if traits.is_ordinary:
                self.add_attribute(lines, description, values, traits)
            else:
                last.append((description, values))
        has_value = bool(last) and len([line for line in lines if line[0] != "#"]) > 1
        for description, values in last:
            if values and not has_value and description.lower() in ("changetype", "control"):
                raise EncodeError(f"LDIF cannot hold an entry that has only {shorten(description)}")
            self.add_attribute(lines, description, values, self.traits(description))
        return "\n".join(lines) + "\n\n"

    def operation(self, op: ops.Operation, controls: Iterable[Control]) -> Iterator[str]:
        if not isinstance(op, _CHANGES):
            raise EncodeError(f"a {type(op).__name__} has no LDIF form")
        yield _line("dn", op.object if isinstance(op, ops.ModifyRequest) else op.entry)
        yield from map(self.control, controls)
        if isinstance(op, ops.AddRequest):
            yield "changetype: add"
            for attribute in op.attributes:
                yield from self.attribute(attribute.type, attribute.values)
        elif isinstance(op, ops.ModifyRequest):
            yield "changetype: modify"
            for change in op.changes:
                yield from self.change(change)
        elif isinstance(op, ops.ModifyDNRequest):
            yield from ("changetype: modrdn", _line("newrdn", op.new_rdn))
            yield f"deleteoldrdn: {op.delete_old_rdn:d}"
            if op.new_superior is not None:
                yield _line("newsuperior", op.new_superior)
        else:
            yield "changetype: delete"

    def hides_values(self, attribute: ops.Attribute) -> bool:
        if self.show_secrets or not attribute.values:
            return False
        return holds_secret(attribute.type, attribute.values)

    def hides_control(self, control: Control) -> bool:
        return not self.show_secrets and bool(control._secrets(control._fields()))

    def add_attribute(
        self, lines: list[str], description: str, values: tuple[bytes, ...], traits: _Traits
    ) -> None:
        if not values:
            lines.append(comment(f"{description}: (no values)"))
        for value in values:
            if traits.may_hide and holds_secret(description, [value]):
                lines.append(comment(f"{description}: {HIDDEN}"))
                continue
            if traits.explain is not None and (meaning := traits.explain(value)):
                lines.append(comment(f"{description}: {meaning}"))
            lines.append(_line(description if traits.is_ordinary else _checked(description), value))

    def attribute(self, description: str, values: tuple[bytes, ...]) -> list[str]:
        lines: list[str] = []
        self.add_attribute(lines, description, values, self.traits(description))
        return lines

    def change(self, change: ops.Change) -> Iterator[str]:
        if not ModifyOperation.ADD <= change.operation <= ModifyOperation.INCREMENT:
            raise EncodeError(f"LDIF has no word for the operation {int(change.operation)}")
        word, attribute = change.operation.name.lower(), change.modification
        if self.hides_values(attribute):
            yield comment(f"{word}: {attribute.type}: {HIDDEN}")
            return
        yield _line(word, _checked(attribute.type))
        yield from self.attribute(attribute.type, attribute.values) if attribute.values else ()
        yield "-"

    def control(self, control: Control) -> str:
        if not re.fullmatch(NUMERICOID, control.oid):
            raise EncodeError(f"LDIF cannot hold the control {shorten(control.oid)}")
        head = f"control: {control.oid} {str(control.critical).lower()}"
        if self.hides_control(control):
            return comment(f"{head}: {HIDDEN}")
        return head if control.value is None else _line(head, control.value)
