"""Runs a command over its argument, or over each item of a file. A bad item stops no other."""

import io
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Generic, NamedTuple

import click

from ldapwire._gzip import unpacked
from ldapwire._ldapsearch import Failure
from ldapwire._ldif import starts_ldif
from ldapwire._lines import Bound, Line, checked_text, read_lines
from ldapwire._text import count_of, escaped_octets, printable
from ldapwire.cli.console import Console
from ldapwire.cli.input import columns, files, kinds, pasted, text_items
from ldapwire.cli.input.failures import Failures
from ldapwire.cli.input.files import STANDARD_INPUT
from ldapwire.cli.input.kinds import Kind, Wanted
from ldapwire.cli.input.text_items import Content, Item
from ldapwire.errors import LDAPWireError
from ldapwire.limits import Limits
from ldapwire.schema.registry import DEFAULT_REGISTRY, Registry

if TYPE_CHECKING:
    from ldapwire.directory.entry import Entry
    from ldapwire.protocol.message import Message

_NAMES = Wanted("a name's text", (kinds.NAME_TEXT, kinds.LDIF), note_on_error=columns.note_on_error)
_FILTERS = Wanted("a filter's text", (kinds.FILTER_TEXT, kinds.NAME_TEXT))  # `cn=a` is both
_DOCUMENTS = Wanted("JSON", (kinds.JSON,))
_RECORDS = Wanted("LDIF", (kinds.LDIF,), is_private=True)
_VALUES = Wanted("text", (kinds.NAME_TEXT, kinds.FILTER_TEXT))
_LIMITS_OF_BER = {
    kinds.NAME_BER: "dn_bytes",
    kinds.FILTER_BER: "filter_bytes",
    kinds.MESSAGE_BER: "message_bytes",
}
_ROOM_FOR_A_LABEL = 1024


class Reading(NamedTuple, Generic[Content]):
    """How a command gets the items out of its input."""

    wanted: Wanted
    from_argument: Callable[[str], Iterable[Item[Content]]]
    from_file: Callable[[io.BufferedReader], Iterable[Item[Content]]]


@dataclass
class Input:
    console: Console
    argument: str | None
    path: str | None
    encoding: str | None
    neighbour: str = ""  # of the item that is being handled
    _file: io.BufferedReader | None = None

    @property
    def limits(self) -> Limits:
        return self.console.limits

    def __post_init__(self) -> None:
        if self.argument is not None and self.path is not None:
            raise click.UsageError("give an argument or --file, not both")
        if self.argument is None and self.path is None and sys.stdin.isatty():
            raise click.UsageError("give an argument, --file F, or a pipe")
        if self.path is None and self.argument in (None, STANDARD_INPUT):
            self.argument, self.path = None, STANDARD_INPUT

    def each_name(self, dialect: str, handle: Callable[[str, int | None], None]) -> None:
        """`handle` takes an item and the number of its line, here and below."""
        noted: set[str] = set()

        def has_several(text: str) -> bool:
            is_ldif = starts_ldif(text.partition("\n")[0])
            return bool(is_ldif) or (dialect == "auto" and text_items.has_labelled_lines(text))

        def handle_and_note(text: str, line: int | None) -> None:
            handle(text, line)
            if line and (note := columns.note_on_name(text)) and note not in noted:
                noted.add(note)
                self.console.note(printable(f"ldapwire: {files.place(self.path, line)}: {note}"))

        group = partial(text_items.names, dialect=dialect)
        self._each_text(_NAMES, group, self._bound("dn_bytes"), handle_and_note, has_several)

    def each_filter(self, handle: Callable[[str, int | None], None]) -> None:
        group = partial(text_items.filters, limits=self.limits)
        self._each_text(_FILTERS, group, self._bound("filter_bytes"), handle)

    def each_document(self, handle: Callable[[str, int | None], None]) -> None:
        group = partial(text_items.json_documents, limits=self.limits)
        self._each_text(_DOCUMENTS, group, self._bound("message_bytes", 3), handle)

    def each_value(self, limit: str, handle: Callable[[str, int | None], None]) -> None:
        """Every line as it stands, since a blank, a `#` or a space is data here."""

        def from_file(file: io.BufferedReader) -> Iterator[Item[str]]:
            for number, text, error in read_lines(file, self.encoding, self._bound(limit)):
                yield Item(text, (number,), error)

        reading = Reading(_VALUES, lambda text: [Item(text, ())], from_file)
        self._run(reading, lambda text, line: handle(checked_text(text), line))

    def each_ber(
        self,
        kind: Kind,
        input_format: str,
        handle: Callable[[bytes, int | None], None],
        handle_raw: Callable[[io.BufferedReader], None] | None = None,
    ) -> None:
        """A raw file is one item, unless `handle_raw` is there to read it as a stream."""
        limit = _LIMITS_OF_BER[kind]

        def from_file(file: io.BufferedReader) -> Iterable[Item[bytes]]:
            if input_format == "raw" or (input_format == "auto" and pasted.is_raw(file.peek(16))):
                if handle_raw is None:
                    return [Item(file.read(getattr(self.limits, limit) + 1), ())]
                handle_raw(file)
                return []
            lines = read_lines(file, self.encoding, self._bound(limit, 3))
            return pasted.ber_items(lines, input_format)

        if input_format == "raw" and self.argument is not None:
            raise click.UsageError("raw BER cannot be an argument; use --file")
        wanted = Wanted(
            kind.name, (kind, kinds.HEX, kinds.DUMP), is_private=kind is kinds.MESSAGE_BER
        )
        self._run(
            Reading(wanted, lambda text: [pasted.one_value(text, input_format)], from_file), handle
        )

    def each_ldif(
        self,
        allow_files: bool,
        handle: "Callable[[Entry | Message], None]",
        registry: Registry = DEFAULT_REGISTRY,
    ) -> None:
        """A bad record ends the file, since what follows may depend on it."""
        from ldapwire.directory.ldif_parser import Options
        from ldapwire.directory.ldif_reader import read_records

        def read(file: io.BufferedReader, encoding: str | None) -> None:
            options = Options(encoding, allow_files, registry, self.limits, self.note_failure)
            for record in read_records(file, options):
                handle(record)

        def from_file(file: io.BufferedReader) -> list[Item[str]]:
            head = file.peek(1)
            try:
                read(file, self.encoding)
            except LDAPWireError as error:
                raise _RECORDS.explained(error, head) from None
            return []

        self._run(
            Reading(_RECORDS, lambda text: [Item(text, ())], from_file),
            lambda text, line: read(io.BufferedReader(io.BytesIO(escaped_octets(text))), None),
        )

    def each_entry(
        self, allow_files: bool, handle: "Callable[[Entry], None]", registry: Registry
    ) -> None:
        """ldifde exports entries as additions. Other changes are passed over."""
        from ldapwire.directory.entry import Entry
        from ldapwire.protocol.operations import AddRequest

        changes = 0

        def handle_record(record: "Entry | Message") -> None:
            nonlocal changes
            if type(record) is Entry:
                handle(record)
            elif isinstance(op := getattr(record, "op", None), AddRequest):
                handle(Entry.from_message(op, registry=registry, limits=self.limits))
            else:
                changes += 1

        self.each_ldif(allow_files, handle_record, registry)
        if changes:
            self.console.note(f"ldapwire: passed over {count_of(changes, 'change record')}")

    def note_failure(self, failure: Failure) -> None:
        place = f"{files.display_name(self.path)}, " if self.path else ""
        self.console.note(printable(f"ldapwire: {place}{failure}"))

    def head(self) -> bytes:
        """The first bytes of the file, which stay unread."""
        try:
            self._file = click.get_current_context().with_resource(
                self._open(self.path or STANDARD_INPUT)
            )
            return self._file.peek(1)
        except LDAPWireError:
            return b""  # reading it will say why

    def whole(self) -> bytes:
        if self.path is None:
            return (self.argument or "").encode("utf-8", "replace")
        with self._open(self.path) as file:
            return files.read_all(file, self.limits)

    @contextmanager
    def _open(self, path: str) -> Iterator[io.BufferedReader]:
        if self._file is not None:
            yield self._file
            return
        with files.open_input(path, lambda size: self.console.flush()) as file:
            yield unpacked(file)

    def _bound(self, limit: str, times: int = 1) -> Bound:
        return Bound(times * getattr(self.limits, limit) + _ROOM_FOR_A_LABEL, limit)

    def _each_text(
        self,
        wanted: Wanted,
        group: Callable[[Iterable[Line]], Iterator[Item[str]]],
        bound: Bound,
        handle: Callable[[str, int | None], None],
        is_file_text: Callable[[str], object] | None = None,
    ) -> None:
        """An argument is one item, unless `is_file_text` says to read it as a file."""

        def from_file(file: io.BufferedReader) -> Iterator[Item[str]]:
            return group(text_items.without_pem_bodies(read_lines(file, self.encoding, bound)))

        def from_argument(text: str) -> Iterable[Item[str]]:
            if is_file_text and is_file_text(text):
                return group(Line(*numbered) for numbered in enumerate(text.splitlines(), 1))
            return [Item(text, ())]

        def handle_checked(text: str, line: int | None) -> None:
            if kind := kinds.of_base64(text):
                raise wanted.refusal(kind)
            handle(checked_text(text), line)

        self._run(Reading(wanted, from_argument, from_file), handle_checked)

    def _run(
        self, reading: Reading[Content], handle: Callable[[Content, int | None], None]
    ) -> None:
        wanted = reading.wanted
        if self.path is None:
            text = files.argument_text(self.argument or "", self.encoding)
            self._handle_all(reading.from_argument(text), handle, wanted)
            return
        try:
            with self._open(self.path) as file:
                if not (head := file.peek(1)):
                    self.console.note(f"ldapwire: {printable(files.place(self.path))} is empty")
                elif not self.encoding and (kind := wanted.other(kinds.of_binary(head))):
                    raise wanted.refusal(kind)
                else:
                    self._handle_all(reading.from_file(file), handle, wanted)
        except LDAPWireError as error:
            self.console.fail(error, files.place(self.path))

    def _handle_all(
        self,
        items: Iterable[Item[Content]],
        handle: Callable[[Content, int | None], None],
        wanted: Wanted,
    ) -> None:
        failures = Failures(self.console, wanted, self.path, self.argument)
        for index, item in enumerate(items):
            if item.failure is not None:
                self.note_failure(item.failure)
                continue
            content, self.neighbour, error = item.content, item.neighbour, item.error
            if error is None:
                try:
                    handle(content, item.numbers[0] if item.numbers and self.path else None)
                    continue
                except LDAPWireError as raised:
                    error = raised
                    item = item._replace(text=content if isinstance(content, str) else None)
            kind = failures.add(item, error)
            if kind and kind.fills_a_file and index == 0 and self.path:
                self.console.note("  the rest is not read")
                break
        failures.finish()
