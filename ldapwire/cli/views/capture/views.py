"""The views of `ldapwire capture`: what each does with the records of the files."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from ldapwire._text import printable
from ldapwire.ad.values import explainer
from ldapwire.capture.conversations import Sighting
from ldapwire.capture.findings import Found, NextFile, Note, SealedBuffer
from ldapwire.capture.message_kinds import CHANGES
from ldapwire.capture.operations.joined import Joined
from ldapwire.capture.operations.joining import Joiner
from ldapwire.capture.operations.keeping import Keeper
from ldapwire.capture.operations.selection import Selection
from ldapwire.capture.pipeline import Reader
from ldapwire.capture.records import FAILURES, EventKind, EventRecord
from ldapwire.cli.console import Console, count_of
from ldapwire.cli.views.capture import csv_rows, json_lines, lines
from ldapwire.cli.views.capture.summary import Summary
from ldapwire.cli.views.capture.terminal import Table
from ldapwire.directory.ldif_records import LdifWriter, comment
from ldapwire.errors import EncodeError
from ldapwire.protocol.json_writer import JsonWriter
from ldapwire.protocol.message import build_message

MAX_SEALED_CONNECTIONS = 10_000
_MAX_REASONS = 5
_UNREAD = {
    "sealed": ("sealed SASL buffer", ""),
    "tls": ("TLS connection", ""),
    "gap": ("gap", ""),
    "malformed": ("malformed message", ""),
    "dropped": ("dropped by a bound", "dropped by a bound"),
}


class View:
    """Joins and selects. Each subclass says what is written."""

    def __init__(
        self, console: Console, reader: Reader, selection: Selection, show_secrets: bool, many: bool
    ) -> None:
        self.console = console
        self.reader = reader
        self.selection = selection
        self.show_secrets = show_secrets
        self.many_files = many
        self.joiner = Joiner(show_secrets, self.add_event)
        self.messages = 0
        self.events: Counter[str] = Counter()
        self.reasons: dict[str, None] = {}  # why connections stay closed, for views without events
        self.start()

    def start(self) -> None:
        """Set up what a subclass keeps."""

    def take(self, records: Iterator[Found]) -> None:
        selection, joiner, done = self.selection, self.joiner, self.joiner.done
        add_message = self.message_taker()
        for found in filter(selection.has_host, records) if selection.is_host else records:
            if type(found) is Sighting:
                self.messages += 1
                add_message(found)
            elif isinstance(found, EventRecord):
                self.add_event(found)
            elif isinstance(found, SealedBuffer):
                self.add_sealed(found)
            elif isinstance(found, Note | NextFile):
                joiner.add_note(found)
                self.write_finished()
                self.add_note(found)
            if done:
                self.write_finished()

    def write_finished(self) -> None:
        for joined in self.joiner.done:
            if self.selection.verdict(joined):
                self.write_exchange(joined)
            else:
                self.pass_over(joined)
        self.joiner.done.clear()

    def message_taker(self) -> Callable[[Sighting], object]:
        return self.joiner.add

    def add_event(self, event: EventRecord) -> None:
        self.events[event.event] += 1
        is_shown = self.selection.has_event(event) and self.write_event(event)
        if not is_shown and event.event in ("tls", "sealed") and len(self.reasons) < _MAX_REASONS:
            self.reasons[printable(event.detail)] = None

    def add_sealed(self, buffer: SealedBuffer) -> None:
        self.add_event(buffer.event)

    def add_note(self, note: Note | NextFile) -> None:
        """A file starts, or a connection ends."""

    def write_event(self, event: EventRecord) -> bool:
        """Whether this view shows events. The closing line counts them in any case."""
        return False

    def write_exchange(self, joined: Joined) -> None:
        raise NotImplementedError

    def pass_over(self, joined: Joined) -> None:
        """It is finished, and not selected."""

    def finish(self) -> None:
        events = self.events
        unread = [count_of(n, *_UNREAD[event]) for event, n in events.items() if event in _UNREAD]
        unread += [
            f"{count_of(n, 'frame')} {what}" for what, n in self.reader.capture.unread.items()
        ]
        failures = [
            count_of(events[event], noun) for event, noun in FAILURES.items() if events[event]
        ]
        closing = ", ".join([count_of(self.messages, "LDAP message"), *failures])
        for reason in self.reasons:
            self.console.note(f"ldapwire: {reason}")
        if self.messages or events or not self.console.status:
            self.console.note(closing + (f"; not read: {', '.join(unread)}" if unread else ""))


@dataclass(slots=True)
class _SealedRun:
    """The sealed buffers of one connection so far."""

    first: SealedBuffer
    count: int = 0
    size: int = 0


class TextView(View):
    """One line for each operation or event, and one for all sealed buffers of a connection."""

    def start(self) -> None:
        self.table = Table(self.console) if self.console.width else None
        self.sealed: dict[int, _SealedRun] = {}

    def add_note(self, note: Note | NextFile) -> None:
        if isinstance(note, NextFile):
            for connection in [n for n in self.sealed if n not in note.carried]:
                self.write_sealed(connection)
            if self.many_files and note.name is not None:
                self.console.line(f"==> {printable(note.name)} <==")
        elif note.kind == "closed" and note.route.connection in self.sealed:
            self.write_sealed(note.route.connection)

    def write_event(self, event: EventRecord) -> bool:
        if event.event != "sealed":
            self.write_event_line(event)
        return True

    def add_sealed(self, buffer: SealedBuffer) -> None:
        self.add_event(event := buffer.event)
        if not self.selection.has_event(event):
            return
        if (run := self.sealed.get(event.connection)) is None:
            run = self.sealed[event.connection] = _SealedRun(buffer)
        run.count += 1
        run.size += event.size or 0
        if len(self.sealed) > MAX_SEALED_CONNECTIONS:
            self.write_sealed(next(iter(self.sealed)))

    def write_sealed(self, connection: int) -> None:
        run = self.sealed.pop(connection)
        amount = f"{count_of(run.count, 'SASL buffer')} of {run.size:,} bytes in all"
        self.write_event_line(replace(run.first.event, detail=f"{amount}, {run.first.how}"))

    def write_event_line(self, event: EventRecord) -> None:
        if self.table:
            self.table.add_event(event)
        else:
            self.console.line(lines.event_line(event))

    def write_exchange(self, joined: Joined) -> None:
        if self.table:
            self.table.add_exchange(joined)
        else:
            self.console.line(lines.exchange_line(joined))


class CsvView(View):
    def start(self) -> None:
        self.has_header = False

    def add_note(self, note: Note | NextFile) -> None:
        if isinstance(note, NextFile) and note.name is not None and not self.has_header:
            self.has_header, columns = True, csv_rows.COLUMNS
            self.console.line(csv_rows.line(("file", *columns) if self.many_files else columns))

    def write_exchange(self, joined: Joined) -> None:
        if self.many_files:
            name, frame = self.reader.locate(joined.frame)
            cells = printable(name), *csv_rows.cells(joined, frame)
        else:
            cells = csv_rows.cells(joined, joined.frame)
        self.console.line(csv_rows.line(cells))


class SummaryView(View):
    def start(self) -> None:
        self.summary = Summary(self.console)
        self.joiner.with_shapes = True

    def write_event(self, event: EventRecord) -> bool:
        self.summary.add_event(event)
        return True

    def write_exchange(self, joined: Joined) -> None:
        self.summary.add(joined)

    def finish(self) -> None:
        for line in self.summary.lines():
            self.console.line(line)
        super().finish()


class _MessageView(View):
    """Writes messages as they come, but keeps those whose selection depends on their result."""

    def start(self) -> None:
        self.keeper = Keeper(self.reader.capture.limits)

    def message_taker(self) -> Callable[[Sighting], object]:
        return self.add_message

    def add_message(self, sighting: Sighting) -> None:
        joined = self.joiner.add(sighting)
        if not self.shows(sighting) or (verdict := self.selection.verdict(joined)) is False:
            return
        if self.joiner.is_new and (
            not verdict or self.waits(sighting) or (self.keeper.size and joined in self.keeper)
        ):
            self.keeper.keep(joined, sighting)
        elif verdict:
            self.write_message(sighting)

    def shows(self, sighting: Sighting) -> bool:
        names = self.selection.names
        return not names or sighting.kind in names

    def waits(self, sighting: Sighting) -> bool:
        return False

    def write_message(self, sighting: Sighting) -> None:
        raise NotImplementedError

    def write_exchange(self, joined: Joined) -> None:
        sightings, shortfall = self.keeper.release(joined)
        for sighting in sightings:
            self.write_message(sighting)
        if shortfall:
            self.report(joined, "dropped", shortfall)

    def report(self, place: Sighting | Joined, event: EventKind, detail: str) -> None:
        """What was selected and cannot be written is told under any selection."""
        self.events[event] += 1
        self.write_event(place.route.event(place.frame, place.time_ns, event, detail))

    def pass_over(self, joined: Joined) -> None:
        self.keeper.release(joined)


class JsonView(_MessageView):
    def start(self) -> None:
        super().start()
        self.writer = JsonWriter(self.show_secrets)

    def message_taker(self) -> Callable[[Sighting], object]:
        if self.selection.needs_joining:
            return self.add_message
        return self.write_if_shown if self.selection.names else self.write_message

    def write_if_shown(self, sighting: Sighting) -> None:
        if self.shows(sighting):
            self.write_message(sighting)

    def write_message(self, sighting: Sighting) -> None:
        place = self.reader.locate(sighting.frame) if self.many_files else (None, sighting.frame)
        self.console.write(json_lines.message_line(self.writer, sighting, *place))

    def write_event(self, event: EventRecord) -> bool:
        name, event = self.reader.located(event)
        self.console.line(json_lines.event_line(event, name if self.many_files else None))
        return True


class LdifView(_MessageView):
    """The line of the text view is a comment: above a change, and below a search's entries."""

    def start(self) -> None:
        super().start()
        self.writer = LdifWriter(self.show_secrets, explainer)

    def shows(self, sighting: Sighting) -> bool:
        kind = sighting.kind
        return self.joiner.is_new and (kind == "searchResEntry" or kind in CHANGES)

    def waits(self, sighting: Sighting) -> bool:
        return sighting.kind in CHANGES

    def write_message(self, sighting: Sighting) -> None:
        try:
            if sighting.kind == "searchResEntry":
                name, attributes = sighting.fields[:2]
                oids = [oid for oid, *_ in sighting.controls] if sighting.controls else ()
                record = self.writer.content(name, attributes, oids)
            else:
                record = self.writer.record(build_message(sighting.message))
            self.console.write(record.encode())
        except EncodeError as error:
            self.report(sighting, "malformed", str(error))

    def write_event(self, event: EventRecord) -> bool:
        if event.event == "sealed":
            return False
        self.console.line(comment(lines.event_line(event)) + "\n")
        return True

    def write_exchange(self, joined: Joined) -> None:
        is_change = joined.operation != "search" and joined in self.keeper
        if is_change:
            self.console.line(comment(lines.exchange_line(joined)))
        if is_change or self.selection.needs_joining:
            super().write_exchange(joined)
        if joined.operation == "search":
            self.console.line(comment(lines.exchange_line(joined)) + "\n")
