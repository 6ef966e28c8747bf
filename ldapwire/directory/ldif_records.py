"""Writes entries and messages as records of RFC 2849. No value can forge a line."""

import re
from binascii import b2a_base64
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, TypeAlias

from ldapwire._memo import remembered
from ldapwire._text import NUMERICOID, printable, shorten
from ldapwire.directory.entry import Entry
from ldapwire.directory.ldif_lines import DESCRIPTION
from ldapwire.errors import EncodeError
from ldapwire.protocol import operations as ops
from ldapwire.protocol.controls import Control
from ldapwire.protocol.enums import ModifyOperation
from ldapwire.protocol.message import Message
from ldapwire.schema.secrets import HIDDEN, is_secret

_WIDTH = 76
_KEYWORDS = "dn", "changetype", "control"
_is_description = re.compile(DESCRIPTION).fullmatch
_CHANGES = ops.AddRequest, ops.ModifyRequest, ops.DelRequest, ops.ModifyDNRequest
WITH_LDIF = ops.SearchResultEntry, *_CHANGES
Explain: TypeAlias = Callable[[bytes], str | None]


def comment(text: str) -> str:
    return f"# {printable(text)}"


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
    if not _is_description(description) or description.lower() == "dn":
        raise EncodeError(f"LDIF cannot hold the attribute description {shorten(description)}")
    return description


class LdifWriter:
    def __init__(
        self, show_secrets: bool, explainer: Callable[[str], Explain | None] | None = None
    ) -> None:
        """`explainer` gives, for an attribute, what turns each of its values into a comment."""
        self.show_secrets = show_secrets
        self.explainer = explainer
        self.traits = remembered(self.traits_of)

    def traits_of(self, description: str) -> tuple[bool, bool, Explain | None]:
        """Whether its values are hidden, whether it is an ordinary name, and what explains them."""
        is_ordinary = bool(_is_description(description)) and description.lower() not in _KEYWORDS
        return (
            self.hides(description),
            is_ordinary,
            self.explainer(description) if self.explainer else None,
        )

    def record(self, given: Entry | Message | ops.Operation) -> str:
        if isinstance(given, Entry):
            return self.content(given._name, list(given.items()), ())
        if not isinstance(given, Message | ops.Operation):
            raise TypeError(f"expected an Entry or a Message, not {type(given).__name__}")
        op, controls = (given.op, given.controls) if isinstance(given, Message) else (given, ())
        if isinstance(op, ops.SearchResultEntry):
            pairs = [(attribute.type, attribute.values) for attribute in op.attributes]
            return self.content(op.object_name, pairs, [control.oid for control in controls])
        return "\n".join(self.operation(op, controls)) + "\n\n"

    def content(self, name: str, pairs: Sequence[Any], control_oids: Sequence[str]) -> str:
        """A content record has no place for controls, so a comment names them."""
        lines = [_line("dn", name)]
        lines += [comment(f"control: {oid}") for oid in control_oids]
        last = []  # straight after the name, `changetype` or `control` would make it a change
        for pair in pairs:
            if self.traits(pair[0])[1]:
                self.add_attribute(lines, pair[0], pair[1])
            else:
                last.append(pair)
        has_value = bool(last) and len([line for line in lines if line[0] != "#"]) > 1
        for pair in last:
            if pair[1] and not has_value and pair[0].lower() in _KEYWORDS[1:]:
                raise EncodeError(f"LDIF cannot hold an entry that has only {shorten(pair[0])}")
            self.add_attribute(lines, pair[0], pair[1])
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

    def hides(self, description: str) -> bool:
        return not self.show_secrets and is_secret(description)

    def add_attribute(self, lines: list[str], description: str, values: tuple[bytes, ...]) -> None:
        is_hidden, is_ordinary, explain = self.traits(description)
        if not values:
            lines.append(comment(f"{description}: (no values)"))
        for value in values:
            if is_hidden:
                lines.append(comment(f"{description}: {HIDDEN}"))
                continue
            if explain is not None and (meaning := explain(value)):
                lines.append(comment(f"{description}: {meaning}"))
            lines.append(_line(description if is_ordinary else _checked(description), value))

    def attribute(self, description: str, values: tuple[bytes, ...]) -> list[str]:
        lines: list[str] = []
        self.add_attribute(lines, description, values)
        return lines

    def change(self, change: ops.Change) -> Iterator[str]:
        if not ModifyOperation.ADD <= change.operation <= ModifyOperation.INCREMENT:
            raise EncodeError(f"LDIF has no word for the operation {int(change.operation)}")
        word, attribute = change.operation.name.lower(), change.modification
        if attribute.values and self.hides(attribute.type):
            # Without its values, a replace or a delete would remove the attribute.
            yield comment(f"{word}: {attribute.type}: {HIDDEN}")
            return
        yield _line(word, _checked(attribute.type))
        yield from self.attribute(attribute.type, attribute.values) if attribute.values else ()
        yield "-"

    def control(self, control: Control) -> str:
        if not re.fullmatch(NUMERICOID, control.oid):
            raise EncodeError(f"LDIF cannot hold the control {shorten(control.oid)}")
        head = f"control: {control.oid} {str(control.critical).lower()}"
        if not self.show_secrets and control._secrets(control._fields()):
            return comment(f"{head}: {HIDDEN}")
        return head if control.value is None else _line(head, control.value)
