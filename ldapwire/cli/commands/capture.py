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
from ldapwire.capture.ports import MAX_PORT
from ldapwire.capture.security.keys import Keys
from ldapwire.cli.commands import capture_options, options
from ldapwire.cli.console import INTERRUPTED, Console
from ldapwire.cli.input import files
from ldapwire.cli.views.capture import views
from ldapwire.errors import LDAPWireError

_LONG_FILE = 4 << 20
_VIEWS = {
    "as_json": views.JsonView,
    "as_csv": views.CsvView,
    "as_ldif": views.LdifView,
    "summary": views.SummaryView,
}


@click.command("capture")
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
    "--summary", is_flag=True, help="Write counts, failures, latencies and slow searches."
)
@capture_options.selecting
@click.option(
    "--port",
    "ports",
    type=click.IntRange(0, MAX_PORT),
    metavar="N",
    multiple=True,
    help="Only to or from this port. Repeatable.",
)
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
      ldapwire capture --keytab dc.keytab --user alice --csv dc.pcapng
      tcpdump --immediate-mode -U -w - port 389 | ldapwire capture -
    """
    chosen = [view for name, view in _VIEWS.items() if given.pop(name)]
    if len(chosen) > 1:
        raise click.UsageError("choose one of --json, --csv, --ldif and --summary")
    try:
        keys = Keys(keylogs, keytabs)
    except OSError as error:
        raise LDAPWireError(f"{error.filename}: cannot be read: {error.strerror}") from None
    gc.freeze()  # what is loaded by now stays, so no collection need look at it
    reader = Reader(Capture(ports, console.limits, keys))
    kind = chosen[0] if chosen else views.TextView
    view = kind(console, reader, Selection(**given), show_secrets, many=len(paths) > 1)
    try:
        for path in in_reading_order(paths):
            try:
                with (
                    _progress(console, path, kind is views.SummaryView) as on_read,
                    files.open_input(path, on_read) as file,
                ):
                    view.take(reader.read(file, path, is_live=not os.path.isfile(path)))
            except LDAPWireError as error:
                console.fail(error, files.display_name(path))
    except KeyboardInterrupt:  # the usual end of a live capture
        console.status = INTERRUPTED
    view.take(reader.finish())
    view.finish()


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
