"""The options that several commands share."""

import codecs
import glob
import re
import sys
from collections.abc import Callable
from functools import wraps
from typing import Any, TypeAlias

import click

from ldapwire._text import shorten
from ldapwire.cli.commands.suggestions import suggestion
from ldapwire.cli.input.source import Input
from ldapwire.errors import LimitError
from ldapwire.limits import Limits

Command: TypeAlias = Callable[..., None]
_LARGEST_LIMIT = 1 << 50
# So that a shell completes it. Opening it says what is wrong with it.
PATH = click.Path(readable=False, allow_dash=True)


class Choice(click.Choice):  # type: ignore[type-arg]  # generic only from click 8.2 on
    """One of some words, in any case and with or without their hyphens."""

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> str:
        words: list[str] = list(self.choices)
        for word in words:
            if _plain(word) == _plain(value):
                return word
        advice = suggestion(value.lower(), words)
        reason = f"found {shorten(value)}; expected {', '.join(words)}. {advice}"
        raise click.BadParameter(reason.rstrip(), ctx, param)


def _plain(word: str) -> str:
    return re.sub("[ _-]", "", word.lower())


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
all_dialects = click.option(
    "--all-dialects", is_flag=True, help="Write each name in every dialect."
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
    type=PATH,
    multiple=True,
    help="Add a .schema file, subschema LDIF or a folder of them, or start from active-directory"
    " or default. Repeatable.",
)
input_format = click.option(
    "--input-format",
    type=Choice(["auto", "hex", "base64", "dump", "raw"]),
    default="auto",
    help="How the BER is given.",
)
output_format = click.option(
    "--output-format",
    type=Choice(["hex", "base64", "raw"]),
    default="hex",
    help="How to write the BER (hex by default).",
)


def dialect(flags: str, name: str, choices: list[str], verb: str) -> Callable[[Command], Command]:
    """The first choice is the default."""
    help_text = f"The dialect to {verb}: {', '.join(choices)}. The first is the default."
    return click.option(
        *flags.split(),
        name,
        type=Choice(choices),
        default=choices[0],
        metavar="NAME",
        help=help_text,
    )


def read_dialect(choices: list[str]) -> Callable[[Command], Command]:
    return dialect("--dialect --from", "dialect", choices, "read")


def write_dialect(choices: list[str]) -> Callable[[Command], Command]:
    return dialect("--dialect --to", "dialect", choices, "write")


def with_input(metavar: str) -> Callable[[Command], Command]:
    """Adds the argument, --file, --encoding and --limit. The command gets them as an `Input`."""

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
            click.option("--file", "-f", "path", metavar="F", type=PATH, help=file_help)(
                encoding(limits(run))
            )
        )

    return decorate


def _set_limits(ctx: click.Context, parameter: click.Parameter, values: tuple[str, ...]) -> None:
    if ctx.resilient_parsing or not values:
        return
    fields = {}
    for value in values:
        found = re.fullmatch(r"([\w-]+)=([0-9]{1,15}) ?(?:([kmg])(?:i?b)?)?", value.lower())
        if not found or (name := found[1].replace("-", "_")) not in Limits.__slots__:
            expected = f"NAME=N, where NAME is one of {', '.join(Limits.__slots__)}"
            raise click.BadParameter(f"found {value!r}; expected {expected}")
        fields[name] = min(int(found[2]) << 10 * " kmg".index(found[3] or " "), _LARGEST_LIMIT)
    try:
        ctx.obj.limits = Limits(**fields)
    except LimitError as error:
        raise click.BadParameter(str(error)) from None


limits = click.option(
    "--limit",
    metavar="NAME=N",
    multiple=True,
    expose_value=False,
    callback=_set_limits,
    shell_complete=lambda ctx, param, start: [
        f"{n}=" for n in Limits.__slots__ if n.startswith(start)
    ],
    help=f"Set a limit: {', '.join(Limits.__slots__)}. N may end in K, M or G. Repeatable.",
)


def expand_on_windows(
    ctx: click.Context, parameter: click.Parameter, paths: tuple[str, ...]
) -> tuple[str, ...]:
    """No shell does it there, and click must not do it for every argument."""
    if sys.platform != "win32":
        return paths
    return tuple(found for path in paths for found in sorted(glob.glob(path)) or [path])
