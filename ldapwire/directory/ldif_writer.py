"""`to_ldif`: entries and messages as records of RFC 2849. No value can forge a line."""

import base64
import re
from collections.abc import Callable, Iterable, Iterator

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
# RFC 2849's SAFE-STRING, without control characters or a space at the end (note 8).
_is_safe = re.compile(rb"(?![ :<])[ -~]*+(?<! )").fullmatch
_is_description = re.compile(DESCRIPTION).fullmatch
_CHANGES = ops.AddRequest, ops.ModifyRequest, ops.DelRequest, ops.ModifyDNRequest
WITH_LDIF = ops.SearchResultEntry, *_CHANGES


def to_ldif(entry_or_message: Entry | Message | ops.Operation, *, show_secrets: bool = True) -> str:
    """One LDIF record, with the blank line that ends it, so that records can be joined.

    It takes an Entry, or a message that returns, adds, modifies, renames or deletes one. With
    `show_secrets=False`, a comment stands in place of each password.

    >>> print(to_ldif(Entry("o=Acme", {"o": "Acme", "l": "Köln"})), end="")
    dn: o=Acme
    o: Acme
    l:: S8O2bG4=
    <BLANKLINE>
    """
    return LdifWriter(show_secrets).record(entry_or_message)


def comment(text: str) -> str:
    return f"# {printable(text)}"


def _line(name: str, value: bytes | str) -> str:
    octets = value.encode("utf-8", "surrogateescape") if isinstance(value, str) else value
    if _is_safe(octets):
        text = f"{name}: {octets.decode()}" if octets else f"{name}:"
    else:
        text = f"{name}:: {base64.b64encode(octets).decode()}"
    if len(text) <= _WIDTH:
        return text
    rest = [text[at : at + _WIDTH - 1] for at in range(_WIDTH, len(text), _WIDTH - 1)]
    return "\n ".join([text[:_WIDTH], *rest])


def _checked(description: str) -> str:
    if not _is_description(description) or description.lower() == "dn":
        raise EncodeError(f"LDIF cannot hold the attribute description {shorten(description)}")
    return description


class LdifWriter:
    def __init__(
        self, show_secrets: bool, explain: Callable[[str, bytes], str | None] | None = None
    ) -> None:
        """`explain` gives a comment for a value of an attribute."""
        self.show_secrets = show_secrets
        self.explain = explain

    def record(self, given: Entry | Message | ops.Operation) -> str:
        if isinstance(given, Entry):
            lines = self.content(given._name, list(given.items()), ())
        elif isinstance(given, Message):
            lines = self.operation(given.op, given.controls)
        elif isinstance(given, ops.Operation):
            lines = self.operation(given, ())
        else:
            raise TypeError(f"expected an Entry or a Message, not {type(given).__name__}")
        return "\n".join(lines) + "\n\n"

    def content(
        self, name: str, pairs: list[tuple[str, tuple[bytes, ...]]], controls: Iterable[Control]
    ) -> Iterator[str]:
        """A content record has no place for controls, so a comment names them."""
        yield _line("dn", name)
        yield from (comment(f"control: {control.oid}") for control in controls)
        # Straight after the name, these two would make it a change record.
        has_started = False
        for description, values in sorted(pairs, key=lambda pair: _is_keyword(pair[0])):
            if values and _is_keyword(description) and not has_started:
                raise EncodeError(f"LDIF cannot hold an entry that has only {description}")
            has_started |= bool(values) and not self.hides(description)
            yield from self.attribute(description, values)

    def operation(self, op: ops.Operation, controls: Iterable[Control]) -> Iterator[str]:
        if isinstance(op, ops.SearchResultEntry):
            pairs = [(attribute.type, attribute.values) for attribute in op.attributes]
            yield from self.content(op.object_name, pairs, controls)
            return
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

    def attribute(self, description: str, values: tuple[bytes, ...]) -> Iterator[str]:
        if not values:
            yield comment(f"{description}: (no values)")
        for value in values:
            if self.hides(description):
                yield comment(f"{description}: {HIDDEN}")
                continue
            if self.explain and (meaning := self.explain(description, value)):
                yield comment(f"{description}: {meaning}")
            yield _line(_checked(description), value)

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


def _is_keyword(description: str) -> bool:
    return description.lower() in ("changetype", "control")
