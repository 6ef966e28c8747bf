"""The `ldapwire` command. Each group is a module in `commands`, loaded when it is used."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from typing import Any

import click

from ldapwire import __version__
from ldapwire._build import BUILD
from ldapwire.cli import streams
from ldapwire.cli.commands.group import Group
from ldapwire.cli.console import INTERRUPTED, Console
from ldapwire.errors import LDAPWireError

_GROUPS = "dn", "filter", "message", "cert", "capture"


class _Main(Group):
    def main(self, *args: Any, **options: Any) -> Any:
        streams.replace_closed()
        # On Windows, click would take the `*` of a filter for a file name.
        return super().main(*args, **{"windows_expand_args": False, **options})

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_GROUPS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _GROUPS:
            return None
        # Modules and connections live long, so frequent collections would only rescan them.
        gc.set_threshold(50_000)
        command: click.Command = import_module(f"ldapwire.cli.commands.{cmd_name}").command
        return command

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        ctx.obj = console = Console()
        with _reporting(console):  # --help and --version act here
            return super().parse_args(ctx, args)
        raise click.exceptions.Exit(console.status)

    def invoke(self, ctx: click.Context) -> None:
        with _reporting(ctx.obj):
            super().invoke(ctx)
        ctx.exit(ctx.obj.status)


@contextmanager
def _reporting(console: Console) -> Iterator[None]:
    """Turns whatever stops a command into a message and a status."""
    try:
        try:
            yield
        except click.UsageError as error:
            console.fail_usage(error)
        except LDAPWireError as error:
            console.fail(error)
        except MemoryError:  # the limits bound reading, and a value's text can take more
            console.fail("out of memory; to refuse such input, lower --limit message_bytes=N")
        finally:
            console.flush()
    except KeyboardInterrupt:
        console.status = INTERRUPTED
    except OSError as error:
        streams.discard_output()
        if not isinstance(error, BrokenPipeError):
            console.fail(streams.described(error))


@click.group(cls=_Main, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="ldapwire", message=f"%(prog)s %(version)s ({BUILD})")
def main() -> None:
    """Convert LDAP and X.509 names, search filters and LDAP messages between text and BER.

    \b
    Examples:
      ldapwire dn encode CN=a
      ldapwire filter decode a3070402636e040178
      ldapwire cert --all-dialects server.pem
      ldapwire capture dc.pcapng

    The exit status is 0 for success, 1 for a "no" from `dn compare`, `cert --chain` or
    `filter match`, and 2 for bad input or usage.
    """
