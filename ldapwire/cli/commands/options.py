"""The options that several commands share."""

import codecs
from collections.abc import Callable
from functools import wraps
from typing import Any, TypeAlias

import click

from ldapwire.cli.input.source import Input

Command: TypeAlias = Callable[..., None]
# So that a shell completes it. Opening it says what is wrong with it.
PATH = click.Path(readable=False, allow_dash=True)


def _check_encoding(ctx: click.Context, parameter: click.Parameter, name: str | None) -> str | None:
    try:
        if name:
            "a".encode(name)
    except (LookupError, UnicodeError):
        raise click.BadParameter(f"{name!r} is no text encoding that Python knows") from None
    return name and codecs.lookup(name).name


encoding = click.option(
    "--encoding",
    metavar="NAME",
    callback=_check_encoding,
    help="Of text that is not UTF-8 or UTF-16, such as cp1252.",
)
as_json = click.option("--json", "as_json", is_flag=True, help="Write JSON Lines.")
ascii_only = click.option("--ascii", is_flag=True, help="Escape all that is not ASCII.")
exact = click.option(
    "--exact", is_flag=True, help="Use #hex where text would encode to other bytes."
)
show_secrets = click.option(
    "--show-secrets", is_flag=True, help="Show passwords and SASL credentials."
)
allow_files = click.option(
    "--allow-files", is_flag=True, help="Let LDIF read a value from a file, with ':<'."
)
schemas = click.option(
    "--schema",
    "schemas",
    metavar="FILE",
    multiple=True,
    help="Add the types and classes of a .schema file or subschema LDIF. Repeatable.",
)
input_format = click.option(
    "--input-format",
    type=click.Choice(["auto", "hex", "base64", "dump", "raw"]),
    default="auto",
    help="How the BER is given.",
)
output_format = click.option(
    "--output-format",
    type=click.Choice(["hex", "base64", "raw"]),
    default="hex",
    help="How to write the BER (hex by default).",
)


def dialect(flag: str, name: str, choices: list[str], verb: str) -> Callable[[Command], Command]:
    """The first choice is the default."""
    help_text = f"The dialect to {verb}: {', '.join(choices)}. The first is the default."
    choice = click.Choice(choices)
    return click.option(flag, name, type=choice, default=choices[0], metavar="NAME", help=help_text)


def with_input(metavar: str) -> Callable[[Command], Command]:
    """Adds the argument, --file and --encoding. The command gets them as an `Input`."""

    def decorate(command: Command) -> Command:
        @wraps(command)
        def run(
            words: tuple[str, ...], path: str | None, encoding: str | None, **rest: Any
        ) -> None:
            if len(words) > 1 and metavar != "BER":
                raise click.UsageError(f"found {len(words)} arguments; put the {metavar} in quotes")
            console = click.get_current_context().obj
            command(Input(console, " ".join(words) if words else None, path, encoding), **rest)

        file_help = "Read one item a line from F, or from standard input with -."
        return click.argument("words", metavar=f"[{metavar}]", nargs=-1)(
            click.option("--file", "-f", "path", metavar="F", help=file_help)(encoding(run))
        )

    return decorate
