"""`ldapwire capture`."""

import gc
import ipaddress
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import lru_cache

import click

from ldapwire._text import printable
from ldapwire.capture.exchanges import OPERATIONS
from ldapwire.cli.commands import options
from ldapwire.cli.console import Console
from ldapwire.cli.input import files
from ldapwire.cli.views.capture import Choice, CsvView, JsonView, SummaryView, TextView
from ldapwire.errors import LDAPWireError

_LONG_FILE = 4 << 20
_SHORT_NAMES = list(dict.fromkeys(OPERATIONS.values()))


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
    kind = JsonView if as_json else CsvView if as_csv else SummaryView if summary else TextView
    view = kind(
        console, Choice(names, is_chosen_host, frozenset(ports), show_secrets), len(paths) > 1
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
