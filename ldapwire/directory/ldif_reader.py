"""`read_ldif`: the records of RFC 2849, as entries and messages."""

import io
import itertools
import os
import re
from collections.abc import Iterable, Iterator
from typing import IO, Any

from ldapwire._lines import Line, read_lines
from ldapwire._text import NUMERICOID, shorten
from ldapwire.directory.entry import Entry
from ldapwire.directory.ldif_lines import Field, records, value_of
from ldapwire.errors import LimitError, ParseError
from ldapwire.limits import DEFAULT_LIMITS, Limits
from ldapwire.protocol import operations as ops
from ldapwire.protocol.controls import Control
from ldapwire.protocol.enums import ModifyOperation
from ldapwire.protocol.message import Message

_OPERATIONS = {operation.name.lower(): operation for operation in ModifyOperation}
# What ldapsearch writes among the entries: a continuation reference, and the search's result.
_NOT_ENTRIES = "ref", "search"


def read_ldif(
    path_or_file: str | os.PathLike[str] | IO[bytes] | IO[str],
    *,
    allow_files: bool = False,
    encoding: str | None = None,
    limits: Limits = DEFAULT_LIMITS,
) -> Iterator[Entry | Message]:
    """Yield an Entry for each content record of an LDIF file, and a Message for each change.

    The file is streamed. It is UTF-8, or UTF-16 where it shows that, unless `encoding` names
    another. A value given as `:< file:///...` is read only with `allow_files`. Messages are
    numbered from 1. A bad record raises a ParseError that names its line.

    >>> import io
    >>> list(read_ldif(io.StringIO("dn: o=Acme\\no: Acme\\n")))
    [Entry('o=Acme', {'o': [b'Acme']})]
    """
    source, longest = path_or_file, limits.message_bytes
    if isinstance(source, str | os.PathLike):
        with open(source, "rb") as file:
            yield from read_records(read_lines(file, encoding, longest), allow_files, limits)
    elif not hasattr(source, "read"):
        kind = type(source).__name__
        raise TypeError(f"expected a path or a file, not {kind}; wrap bytes in io.BytesIO")
    else:
        is_text = isinstance(source.read(0), str)
        buffered: io.BufferedReader = io.BufferedReader(_Octets(source))
        lines = read_lines(buffered, "utf-8" if is_text else encoding, longest)
        yield from read_records(lines, allow_files, limits)


class _Octets(io.RawIOBase):
    """Any file as bytes. Closing this leaves the caller's file open."""

    def __init__(self, file: IO[bytes] | IO[str]) -> None:
        self.read_some = getattr(file, "read1", file.read)

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        data = self.read_some(len(buffer) // 4 or 1)  # a character can take four bytes
        octets = data.encode("utf-8", "surrogatepass") if isinstance(data, str) else data
        buffer[: len(octets)] = octets
        return len(octets)


def read_records(
    lines: Iterable[Line], allow_files: bool, limits: Limits
) -> Iterator[Entry | Message]:
    numbers = itertools.count(1)
    for fields in records(lines, limits.message_bytes):
        if fields[0].name.lower() == "version":  # also where files were joined
            if fields[0].rest.strip() != "1":
                raise fields[0].error("expected version 1")
            del fields[0]
        if fields and fields[0].name.lower() not in _NOT_ENTRIES:
            yield _Record(fields, allow_files, limits.message_bytes).read(numbers)


class _Record:
    def __init__(self, fields: list[Field], allow_files: bool, room: int) -> None:
        self.waiting = fields[::-1]
        self.last = fields[0]
        self.allow_files = allow_files
        self.room = room  # for its values

    def take(self, name: str) -> Field | None:
        if self.waiting and self.waiting[-1].name.lower() == name:
            self.last = self.waiting.pop()
            return self.last
        return None

    def need(self, name: str) -> Field:
        if field := self.take(name):
            return field
        raise self.unexpected(f"'{name}:'")

    def unexpected(self, expected: str) -> ParseError:
        if not self.waiting:
            return self.last.error(f"found the end of the record; expected {expected}")
        field = self.waiting[-1]
        fix = " (a blank line must come before it)" if field.name.lower() == "dn" else ""
        return field.error(f"found {shorten(field.name)}; expected {expected}{fix}")

    def value(self, field: Field) -> bytes:
        value = value_of(field, self.allow_files, self.room)
        self.room -= len(value)
        return value

    def text(self, field: Field) -> str:
        return self.value(field).decode("utf-8", "surrogateescape")

    def read(self, numbers: Iterator[int]) -> Entry | Message:
        name = self.text(first := self.need("dn"))
        controls = []
        while field := self.take("control"):
            controls.append(self.control(field))
        change = self.take("changetype")
        if change is None and not controls:
            attributes = self.attributes()
            try:
                return Entry(name, attributes)
            except (ParseError, LimitError) as error:
                raise first.error(f"the name is invalid: {error}") from None
        op = self.operation(self.text(change).strip().lower() if change else "add", name)
        if self.waiting:
            raise self.unexpected("the end of the record")
        return Message(next(numbers), op, tuple(controls))

    def control(self, field: Field) -> Control:
        """control = "control:" FILL ldap-oid 0*1(1*SPACE ("true" / "false")) 0*1(value-spec)"""
        found = re.fullmatch(
            rf"(?is) *+({NUMERICOID})(?: ++(true|false))? *+(?::(.*))?", field.rest
        )
        if found is None:
            raise field.error("expected a control's OID, then true or false, then any value")
        value = None if found[3] is None else self.value(field._replace(rest=found[3]))
        return Control(found[1], (found[2] or "").lower() == "true", value)

    def operation(self, kind: str, name: str) -> ops.Operation:
        kind = kind.removeprefix("ntdsschema")  # as ldifde has it
        if kind == "add":
            pairs = self.attributes().items()
            return ops.AddRequest(name, tuple(ops.Attribute(n, tuple(held)) for n, held in pairs))
        if kind == "delete":
            return ops.DelRequest(name)
        if kind == "modify":
            return ops.ModifyRequest(name, tuple(self.changes()))
        if kind not in ("modrdn", "moddn", "rename"):
            raise self.last.error(f"found {shorten(kind)}; expected add, delete, modify or modrdn")
        new_rdn = self.text(self.need("newrdn"))
        if (delete := self.text(self.need("deleteoldrdn")).strip()) not in ("0", "1"):
            raise self.last.error("expected 0 or 1")
        superior = self.take("newsuperior")
        return ops.ModifyDNRequest(name, new_rdn, delete == "1", superior and self.text(superior))

    def attributes(self) -> dict[str, list[bytes]]:
        """Values join the first line that has their description, in any case."""
        spellings: dict[str, str] = {}
        values: dict[str, list[bytes]] = {}
        while self.waiting:
            if (lowered := self.waiting[-1].name.lower()) in ("dn", "-"):
                raise self.unexpected("an attribute")
            field = self.waiting.pop()
            values.setdefault(spellings.setdefault(lowered, field.name), []).append(
                self.value(field)
            )
        return values

    def changes(self) -> Iterator[ops.Change]:
        """mod-spec = ("add:" / "delete:" / "replace:") FILL description *attrval-spec "-" """
        while self.waiting:
            kind = self.waiting[-1].name.lower()
            if kind not in _OPERATIONS:
                raise self.unexpected("add, delete, replace or increment")
            description = self.text(self.need(kind)).strip()
            if not description:
                raise self.last.error("expected an attribute description")
            values = []
            while self.waiting and not self.take("-"):
                field = self.take(description.lower())
                if field is None:
                    raise self.unexpected(f"{shorten(description)} or '-'")
                values.append(self.value(field))
            if values or kind != "add":  # adding nothing is no change, and ldapmodify sends none
                yield ops.Change(_OPERATIONS[kind], ops.Attribute(description, tuple(values)))
