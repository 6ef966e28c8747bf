"""Runs a command over its argument, or over each item of a file. A bad item stops no other."""

import io
import os
import re
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

import click

from ldapwire._encodings import marked_encoding
from ldapwire._gzip import unpacked
from ldapwire._ldapsearch import Failure
from ldapwire._ldif import starts_ldif
from ldapwire._lines import Bound, Line, checked_text, read_lines
from ldapwire._text import count_of, escaped_octets, printable
from ldapwire.cli.console import Console
from ldapwire.cli.input import files, pasted, text_items
from ldapwire.cli.input.files import STANDARD_INPUT
from ldapwire.cli.input.text_items import Content, Item
from ldapwire.errors import LDAPWireError, ParseError
from ldapwire.limits import Limits
from ldapwire.schema.registry import DEFAULT_REGISTRY, Registry

if TYPE_CHECKING:
    from ldapwire.directory.entry import Entry
    from ldapwire.protocol.message import Message


def is_raw(head: bytes) -> bool:
    """Every name and message has a control byte among its first, and a filter a high first one."""
    found = re.match(rb"(?s)[\x80-\xbf]|.{0,15}?[\x00-\x08\x0e-\x19]", head)
    return found is not None and not marked_encoding(head)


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
        if self.argument is None and self.path is None and (not sys.stdin or sys.stdin.isatty()):
            raise click.UsageError("give an argument, --file F, or a pipe")
        if self.path is None and self.argument in (None, STANDARD_INPUT):
            self.argument, self.path = None, STANDARD_INPUT

    def each_text(
        self,
        group: Callable[[Iterable[Line]], Iterator[Item[str]]],
        limit: int,
        handle: Callable[[str, int | None], None],
        *,
        is_file_text: Callable[[str], object] | None = None,
    ) -> None:
        """`handle` takes an item and the number of its line.

        An argument is one item, unless `is_file_text` says that it is to be read as a file is.
        """

        def from_file(file: io.BufferedReader) -> Iterator[Item[str]]:
            return group(read_lines(unpacked(file), self.encoding, Bound(limit + 1024, "")))

        def from_argument(text: str) -> Iterable[Item[str]]:
            if is_file_text and is_file_text(text):
                return group(Line(*numbered) for numbered in enumerate(text.splitlines(), 1))
            return [Item(text, ())]

        self._run(from_argument, from_file, lambda text, n: handle(checked_text(text), n))

    def each_name(self, dialect: str, handle: Callable[[str, int | None], None]) -> None:
        def has_several(text: str) -> bool:
            is_ldif = starts_ldif(text.partition("\n")[0])
            return bool(is_ldif) or (dialect == "auto" and text_items.has_labelled_lines(text))

        group = partial(text_items.names, dialect=dialect)
        self.each_text(group, self.limits.dn_bytes, handle, is_file_text=has_several)

    def each_ber(
        self,
        input_format: str,
        limit: int,
        handle: Callable[[bytes, int | None], None],
        handle_raw: Callable[[io.BufferedReader], None] | None = None,
    ) -> None:
        """A raw file is one item, unless `handle_raw` is there to read it as a stream."""

        def from_file(file: io.BufferedReader) -> Iterable[Item[bytes]]:
            if input_format == "raw" or (input_format == "auto" and is_raw(file.peek(16))):
                if handle_raw is None:
                    return [Item(file.read(limit + 1), ())]
                handle_raw(file)
                return []
            lines = read_lines(file, self.encoding, Bound(3 * limit + 1024, ""))
            return pasted.ber_items(lines, input_format)

        if input_format == "raw" and self.argument is not None:
            raise click.UsageError("raw BER cannot be an argument; use --file")
        self._run(lambda text: [pasted.one_value(text, input_format)], from_file, handle)

    def each_ldif(
        self,
        allow_files: bool,
        handle: "Callable[[Entry | Message], None]",
        registry: Registry = DEFAULT_REGISTRY,
    ) -> None:
        """A bad record ends the file, since what follows may depend on it."""
        from ldapwire.directory.ldif_parser import Options
        from ldapwire.directory.ldif_reader import read_records

        def from_file(file: io.BufferedReader, encoding: str | None) -> list[Item[str]]:
            options = Options(encoding, allow_files, registry, self.limits, self.note_failure)
            for record in read_records(file, options):
                handle(record)
            return []

        self._run(
            lambda text: from_file(io.BufferedReader(io.BytesIO(escaped_octets(text))), None),
            lambda file: from_file(file, self.encoding),
            lambda content, line: None,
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
        except LDAPWireError:
            return b""  # reading it will say why
        return self._file.peek(1)

    def whole(self) -> bytes:
        if self.path is None:
            return (self.argument or "").encode("utf-8", "replace")
        with self._open(self.path) as file:
            return files.read_all(file)

    def _open(self, path: str) -> AbstractContextManager[io.BufferedReader]:
        if self._file is not None:
            return nullcontext(self._file)
        return files.open_input(path, lambda size: self.console.flush())

    def _run(
        self,
        from_argument: Callable[[str], Iterable[Item[Content]]],
        from_file: Callable[[io.BufferedReader], Iterable[Item[Content]]],
        handle: Callable[[Content, int | None], None],
    ) -> None:
        if self.path is None:
            text = files.argument_text(self.argument or "", self.encoding)
            self._handle_all(from_argument(text), handle)
            if self.console.status and os.path.isfile(text):
                self.console.note("ldapwire: to read the file of that name, use --file")
            return
        try:
            with self._open(self.path) as file:
                if not file.peek(1):
                    self.console.note(
                        f"ldapwire: {printable(files.display_name(self.path))} is empty"
                    )
                    return
                self._handle_all(from_file(file), handle)
        except LDAPWireError as error:
            self.console.fail(error, files.display_name(self.path))

    def _handle_all(
        self, items: Iterable[Item[Content]], handle: Callable[[Content, int | None], None]
    ) -> None:
        for content, numbers, error, text, failure, self.neighbour in items:
            if failure is not None:
                self.note_failure(failure)
                continue
            if error is None:
                try:
                    handle(content, numbers[0] if numbers and self.path else None)
                    continue
                except LDAPWireError as raised:
                    error, text = raised, content if isinstance(content, str) else None
            place = [files.display_name(self.path)] if self.path else []
            if numbers and self.path:
                row = (
                    text.count("\n", 0, error.position)
                    if text and isinstance(error, ParseError)
                    else 0
                )
                place.append(f"line {numbers[min(row, len(numbers) - 1)]}")
            self.console.fail(error, ", ".join(place), text)
