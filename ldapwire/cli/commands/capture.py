"""`ldapwire capture`."""

import gc
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import click

from ldapwire._text import printable
from ldapwire.capture.context import Capture
from ldapwire.capture.operations.selection import Selection
from ldapwire.capture.pipeline import Reader, in_reading_order
from ldapwire.capture.security.keys import Keys
from ldapwire.cli.commands import capture_options, options
from ldapwire.cli.commands.group import Command
from ldapwire.cli.console import INTERRUPTED, Console
from ldapwire.cli.input import files, kinds
from ldapwire.cli.views.capture import by_message, by_operation
from ldapwire.cli.views.capture.summary import Form, SummaryView
from ldapwire.cli.views.capture.view import View
from ldapwire.errors import LDAPWireError

_LONG_FILE = 4 << 20
_VIEWS: dict[tuple[str, ...], type[View]] = {
    (): by_operation.TextView,
    ("as_csv",): by_operation.CsvView,
    ("as_json",): by_message.JsonView,
    ("as_ldif",): by_message.LdifView,
}
_SUMMARIES: dict[tuple[str, ...], Form] = {
    ("summary",): "text",
    ("as_json", "summary"): "json",
    ("as_html",): "html",
    ("as_html", "summary"): "html",
}
_WANTED = kinds.Wanted(kinds.CAPTURE.name, (kinds.CAPTURE,))
_FLAGS = "as_csv", "as_html", "as_json", "as_ldif", "summary"


@click.command("capture", cls=Command)
@click.argument(
    "paths",
    metavar="FILE...",
    nargs=-1,
    required=True,
    type=options.PATH,
    callback=options.expand_on_windows,
)
@click.option("--json", "as_json", is_flag=True, help="Write one line of JSON for each message.")
@click.option("--csv", "as_csv", is_flag=True, help="Write the operations as CSV.")
@click.option("--ldif", "as_ldif", is_flag=True, help="Write the entries and changes as LDIF.")
@click.option(
    "--summary", is_flag=True, help="Write what is wrong, then counts and latencies. Takes --json."
)
@click.option("--html", "as_html", is_flag=True, help="Write the summary as a page with charts.")
@capture_options.selecting
@capture_options.ports
@click.option(
    *("--keylog", "keylogs"),
    metavar="FILE",
    type=options.PATH,
    multiple=True,
    help="Open TLS with this key log (SSLKEYLOGFILE). Repeatable.",
)
@click.option(
    *("--keytab", "keytabs"),
    metavar="FILE",
    type=options.PATH,
    multiple=True,
    help="Open Kerberos with the service's keytab. Repeatable.",
)
@options.show_secrets
@options.limits
@click.pass_obj
def command(
    console: Console,
    /,
    paths: tuple[str, ...],
    ports: tuple[int, ...],
    keylogs: tuple[str, ...],
    keytabs: tuple[str, ...],
    show_secrets: bool,
    **given: Any,
) -> None:
    """The LDAP operations in packet captures.

    Each FILE is pcap or pcapng, gzipped or not, and - is standard input. LDAP is found on any port.
    The files of a ring buffer are read as one capture. Options that select can be combined.

    \b
    Examples:
      ldapwire capture dc.pcapng
      ldapwire capture --failed --op bind dc.pcapng
      ldapwire capture --html dc.pcapng > report.html
      ldapwire capture --keytab dc.keytab --user alice --csv dc.pcapng
      tcpdump --immediate-mode -U -w - port 389 | ldapwire capture -
    """
    chosen = tuple(flag for flag in _FLAGS if given.pop(flag))
    if chosen not in _VIEWS and chosen not in _SUMMARIES:
        raise click.UsageError("choose one of --json, --csv, --ldif, --html and --summary [--json]")
    if show_secrets and "as_html" in chosen:
        raise click.UsageError("a report is for passing on, so --html takes no --show-secrets")
    _WANTED.refuse_data_for_paths(paths)
    selection = Selection(**given)
    capture_options.refuse_contradictions(selection, "as_ldif" in chosen)
    if kinds.CAPTURE in map(kinds.of_path, keylogs + keytabs):
        raise click.UsageError("--keylog and --keytab take keys, and one of them has a capture")
    try:
        keys = Keys(keylogs, keytabs)
    except OSError as error:
        raise LDAPWireError(f"{error.filename}: cannot be read: {error.strerror}") from None
    gc.freeze()  # what is loaded by now stays, so no collection need look at it
    reader = Reader(Capture(ports, console.limits, keys))
    shared = console, reader, selection, show_secrets
    form = _SUMMARIES.get(chosen)
    view = SummaryView(*shared, form) if form else _VIEWS[chosen](*shared, many=len(paths) > 1)
    try:
        for path in in_reading_order(paths):
            head = b""
            try:
                with (
                    _progress(console, path, is_quiet=bool(form)) as on_read,
                    files.open_input(path, on_read) as file,
                ):
                    head = file.peek(1)
                    view.take(reader.read(file, path, path if _is_file(path) else None))
            except LDAPWireError as error:
                console.fail(_WANTED.explained(error, head), files.display_name(path))
                if isinstance(view, SummaryView):
                    view.add_damage(files.display_name(path), error)
    except KeyboardInterrupt:  # the usual end of a live capture
        console.status = INTERRUPTED
    view.take(reader.finish())
    view.finish()


def _is_file(path: str) -> bool:
    return path != files.STANDARD_INPUT and os.path.isfile(path)


@contextmanager
def _progress(console: Console, path: str, is_quiet: bool) -> Iterator[Callable[[int], object]]:
    """What to do before each read: show how far it is, or else print what has been read."""
    size = os.path.getsize(path) if _is_file(path) else 0
    # A bar would be torn by results on the same terminal.
    if size < _LONG_FILE or not sys.stderr.isatty() or (sys.stdout.isatty() and not is_quiet):
        yield lambda size: console.flush()
        return
    with click.progressbar(length=size, label=printable(path), file=sys.stderr) as bar:
        yield bar.update
