"""The views of `ldapwire capture`: what each does with the records of a file."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import IO

from ldapwire._text import printable
from ldapwire.capture.exchanges import OPERATIONS, Exchange, Joiner
from ldapwire.capture.flows import Capture, Sighting
from ldapwire.capture.reader import read_sightings
from ldapwire.capture.records import EventRecord
from ldapwire.cli.console import Console, count_of
from ldapwire.cli.views import capture_lines
from ldapwire.cli.views.capture_json import JsonLines
from ldapwire.cli.views.capture_summary import Summary
from ldapwire.limits import DEFAULT_LIMITS

_EVENT_NOUNS = {
    "sealed": ("sealed SASL buffer", ""),
    "tls": ("TLS connection", ""),
    "gap": ("gap", ""),
    "malformed": ("malformed message", ""),
    "dropped": ("dropped by a bound", "dropped by a bound"),
    "unsupported": ("unsupported link type", ""),
}


@dataclass(frozen=True)
class Choice:
    """What the options select."""

    names: set[str]  # of messages
    is_host: Callable[[str], bool] | None
    ports: frozenset[int]
    show_secrets: bool

    def read(self, file: IO[bytes]) -> Iterator[Sighting | EventRecord]:
        found = read_sightings(file, Capture(self.ports, DEFAULT_LIMITS))
        return filter(self.has_host, found) if self.is_host else found

    def has_host(self, found: Sighting | EventRecord) -> bool:
        assert self.is_host
        route = found if isinstance(found, EventRecord) else found[2]
        ends = route.source, route.destination
        return any(end is None or self.is_host(end.address) for end in ends)


class TextView:
    """One line for each operation or event. The other views change what is written."""

    def __init__(self, console: Console, choice: Choice, many: bool) -> None:
        self.console = console
        self.choice = choice
        self.operations = {OPERATIONS[name] for name in choice.names}
        self.many_files = many
        self.messages = 0
        self.events: Counter[str] = Counter()

    def read(self, path: str, file: IO[bytes]) -> None:
        self.start_file(path)
        joiner = Joiner(self.choice.show_secrets, self.add_event)
        try:
            for record in self.choice.read(file):
                if isinstance(record, EventRecord):
                    self.add_event(record)
                    continue
                self.messages += 1
                for exchange in joiner.add(record):
                    self.add_exchange(exchange)
        finally:
            for exchange in joiner.finish():
                self.add_exchange(exchange)

    def add_event(self, event: EventRecord) -> None:
        self.events[event.event] += 1
        if not self.operations:
            self.write_event(event)

    def add_exchange(self, exchange: Exchange) -> None:
        if not self.operations or exchange.operation in self.operations:
            self.write_exchange(exchange)

    def start_file(self, path: str) -> None:
        if self.many_files:
            self.console.line(f"==> {printable(path)} <==")

    def write_event(self, event: EventRecord) -> None:
        self.console.line(capture_lines.event_line(event))

    def write_exchange(self, exchange: Exchange) -> None:
        self.console.line(capture_lines.exchange_line(exchange))

    def finish(self) -> None:
        unread = [count_of(count, *_EVENT_NOUNS[event]) for event, count in self.events.items()]
        closing = f"; not read: {', '.join(unread)}" if unread else ""
        if self.messages or unread or not self.console.status:
            self.console.note(count_of(self.messages, "LDAP message") + closing)


class JsonView(TextView):
    def read(self, path: str, file: IO[bytes]) -> None:
        self.lines = lines = JsonLines(self.choice.show_secrets, path if self.many_files else None)
        names, write = self.choice.names, self.console.write
        for record in self.choice.read(file):
            if isinstance(record, EventRecord):
                self.add_event(record)
                continue
            self.messages += 1
            if not names or (record[4][1][0] or "unknown") in names:
                write(lines.message(record))

    def write_event(self, event: EventRecord) -> None:
        self.console.line(self.lines.event(event))


class CsvView(TextView):
    path = ""  # of the file in hand

    def start_file(self, path: str) -> None:
        if not self.path:
            self.console.line(
                capture_lines.csv_line(("file",) * self.many_files + capture_lines.CSV_COLUMNS)
            )
        self.path = printable(path)

    def write_event(self, event: EventRecord) -> None:
        """The closing line counts it."""

    def write_exchange(self, exchange: Exchange) -> None:
        cells = (self.path,) * self.many_files + capture_lines.csv_cells(exchange)
        self.console.line(capture_lines.csv_line(cells))


class SummaryView(CsvView):
    def __init__(self, console: Console, choice: Choice, many: bool) -> None:
        super().__init__(console, choice, many)
        self.summary = Summary()

    def start_file(self, path: str) -> None:
        """One summary covers all files."""

    def write_exchange(self, exchange: Exchange) -> None:
        self.summary.add(exchange)

    def finish(self) -> None:
        for line in self.summary.lines():
            self.console.line(line)
        super().finish()
