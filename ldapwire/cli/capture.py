"""`ldapwire capture`."""

import gc
import ipaddress
import os
import sys
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import lru_cache
from typing import IO

import click

from ldapwire.capture.flows import Capture, Written
from ldapwire.capture.reader import read_capture, read_records
from ldapwire.capture.records import EventRecord, MessageRecord, Record
from ldapwire.cli import capture_views as views
from ldapwire.cli import files, options
from ldapwire.cli.capture_json import JsonLines
from ldapwire.cli.capture_summary import Summary
from ldapwire.cli.console import Console, count_of, printable
from ldapwire.cli.exchanges import OPERATIONS, Exchange, Joiner
from ldapwire.errors import LDAPWireError
from ldapwire.limits import DEFAULT_LIMITS
from ldapwire.protocol.message import OPERATION_NAMES

_LONG_FILE = 4 << 20
_SHORT_NAMES = list(dict.fromkeys(OPERATIONS.values()))
_EVENT_NOUNS = {
    "sealed": ("sealed SASL buffer", ""),
    "tls": ("TLS connection", ""),
    "gap": ("gap", ""),
    "malformed": ("malformed message", ""),
    "dropped": ("dropped by a bound", "dropped by a bound"),
    "unsupported": ("unsupported link type", ""),
}


def _message_names(ctx: click.Context, param: click.Parameter, values: tuple[str, ...]) -> set[str]:
    chosen = set()
    for word in (word.strip().lower() for value in values for word in value.split(",")):
        names = {name for name, op in OPERATIONS.items() if word in (name.lower(), op.lower())}
        if not names:
            known = ", ".join(_SHORT_NAMES)
            raise click.BadParameter(
                f"{word!r} is not one of {known}, or a name like searchRequest"
            )
        chosen |= names
    return chosen


def _host_test(
    ctx: click.Context, param: click.Parameter, values: tuple[str, ...]
) -> Callable[[str], bool] | None:
    try:
        networks = [ipaddress.ip_network(value.strip("[]"), strict=False) for value in values]
    except ValueError as error:
        raise click.BadParameter(f"{error}; names are not looked up") from None

    @lru_cache(4096)
    def is_chosen(address: str) -> bool:
        return any(ipaddress.ip_address(address) in network for network in networks)

    return is_chosen if networks else None


@click.command("capture")
@click.argument("paths", metavar="FILE...", nargs=-1, required=True)
@click.option("--json", "as_json", is_flag=True, help="Write one line of JSON for each message.")
@click.option("--csv", "as_csv", is_flag=True, help="Write the operations as CSV.")
@click.option("--summary", is_flag=True, help="Write counts, slow searches and filter shapes.")
@click.option(
    "--op",
    "--operation",
    "names",
    metavar="NAME",
    multiple=True,
    callback=_message_names,
    help=f"Only this operation: {', '.join(_SHORT_NAMES)}. Repeatable.",
)
@click.option(
    "--host",
    "is_chosen_host",
    metavar="ADDRESS",
    multiple=True,
    callback=_host_test,
    help="Only to or from this IP address or network. Repeatable.",
)
@click.option(
    "--port",
    "ports",
    type=click.IntRange(0, 65535),
    metavar="N",
    multiple=True,
    help="Only to or from this port. Repeatable.",
)
@options.show_secrets
@click.pass_obj
def command(
    console: Console,
    paths: tuple[str, ...],
    as_json: bool,
    as_csv: bool,
    summary: bool,
    names: set[str],
    is_chosen_host: Callable[[str], bool] | None,
    ports: tuple[int, ...],
    show_secrets: bool,
) -> None:
    """The LDAP operations in packet captures.

    Each FILE is pcap or pcapng, gzipped or not, and - is standard input. LDAP is found on any port.

    \b
    Examples:
      ldapwire capture dc.pcapng
      ldapwire capture --op search --host 192.0.2.7 --csv dc.pcapng
      tcpdump -U -w - port 389 | ldapwire capture -
    """
    if as_json + as_csv + summary > 1:
        raise click.UsageError("choose one of --json, --csv and --summary")
    # Connections live long and are no garbage, so frequent collections would only rescan them.
    gc.set_threshold(50_000)
    kind = _Json if as_json else _Csv if as_csv else _Summarized if summary else _Text
    view = kind(
        console, _Choice(names, is_chosen_host, frozenset(ports), show_secrets), len(paths) > 1
    )
    try:
        for path in paths:
            try:
                with (
                    _progress(console, path, summary) as on_read,
                    files.open_input(path, on_read) as file,
                ):
                    view.read(path, file)
            except LDAPWireError as error:
                console.fail(error, files.display_name(path))
    except KeyboardInterrupt:  # the usual end of a live capture
        view.finish()
        raise
    view.finish()


@dataclass(frozen=True)
class _Choice:
    """What the options select."""

    names: set[str]  # of messages
    is_host: Callable[[str], bool] | None
    ports: frozenset[int]
    show_secrets: bool

    def has_host(self, record: Record) -> bool:
        ends = record.source, record.destination
        return not self.is_host or any(end is None or self.is_host(end.address) for end in ends)


@contextmanager
def _progress(console: Console, path: str, is_quiet: bool) -> Iterator[Callable[[int], object]]:
    """What to do before each read: show how far it is, or else print what has been read."""
    size = os.path.getsize(path) if os.path.isfile(path) else 0
    # A bar would be torn by results on the same terminal.
    if size < _LONG_FILE or not sys.stderr.isatty() or (sys.stdout.isatty() and not is_quiet):
        yield lambda size: console.flush()
        return
    with click.progressbar(length=size, label=printable(path), file=sys.stderr) as bar:
        yield bar.update


class _Text:
    """One line for each operation or event. The other views change what is written."""

    def __init__(self, console: Console, choice: _Choice, many: bool) -> None:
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
            for record in filter(self.choice.has_host, read_capture(file, ports=self.choice.ports)):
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
        self.console.line(views.event_line(event))

    def write_exchange(self, exchange: Exchange) -> None:
        self.console.line(views.exchange_line(exchange))

    def finish(self) -> None:
        unread = [count_of(count, *_EVENT_NOUNS[event]) for event, count in self.events.items()]
        closing = f"; not read: {', '.join(unread)}" if unread else ""
        if self.messages or unread or not self.console.status:
            self.console.note(count_of(self.messages, "LDAP message") + closing)


class _Json(_Text):
    def read(self, path: str, file: IO[bytes]) -> None:
        self.lines = lines = JsonLines(self.choice.show_secrets, path if self.many_files else None)
        capture = Capture(self.choice.ports, DEFAULT_LIMITS)
        names, write = self.choice.names, self.console.write
        if not (names or self.choice.is_host or self.choice.show_secrets):
            capture.shortcut = lines.shortcut
        for record in read_records(file, capture):
            if isinstance(record, Written):
                self.messages += 1
                write(record.output)
            elif not self.choice.has_host(record):
                continue
            elif isinstance(record, MessageRecord):
                self.messages += 1
                if not names or OPERATION_NAMES[type(record.message.op)] in names:
                    self.console.line(lines.message(record))
            else:
                self.add_event(record)

    def write_event(self, event: EventRecord) -> None:
        self.console.line(self.lines.event(event))


class _Csv(_Text):
    path = ""  # of the file in hand

    def start_file(self, path: str) -> None:
        if not self.path:
            self.console.line(views.csv_line(("file",) * self.many_files + views.CSV_COLUMNS))
        self.path = printable(path)

    def write_event(self, event: EventRecord) -> None:
        """The closing line counts it."""

    def write_exchange(self, exchange: Exchange) -> None:
        cells = (self.path,) * self.many_files + views.csv_cells(exchange)
        self.console.line(views.csv_line(cells))


class _Summarized(_Csv):
    def __init__(self, console: Console, choice: _Choice, many: bool) -> None:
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
