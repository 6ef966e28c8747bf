"""The options that several commands share, and the output that they choose."""

import base64
import codecs
import re
import sys
from collections.abc import Callable
from functools import wraps
from typing import Any, TypeAlias

import click

from ldapwire._text import CONTROLS
from ldapwire.cli import files
from ldapwire.cli.console import Console
from ldapwire.cli.inputs import Input
from ldapwire.dn.dialects import DIALECTS
from ldapwire.dn.registry import DEFAULT_REGISTRY, Registry
from ldapwire.errors import EncodeError, LDAPWireError, ParseError

Command: TypeAlias = Callable[..., None]

READABLE = list(DIALECTS)
WRITABLE = [name for name, dialect in DIALECTS.items() if dialect.style]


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
schemas = click.option(
    "--schema",
    "schemas",
    metavar="FILE",
    multiple=True,
    help="Add the attribute types of a .schema file or subschema LDIF. Repeatable.",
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


def load_registry(paths: tuple[str, ...], encoding: str | None) -> Registry:
    texts = {}
    for path in paths:
        try:
            texts[path] = files.read_text(path, encoding)
        except LDAPWireError as error:
            raise LDAPWireError(f"{path}: {error}") from None
    try:
        return DEFAULT_REGISTRY.extend_from_schema(*texts.values()) if texts else DEFAULT_REGISTRY
    except ParseError as error:
        culprits = [path for path in texts if _fails_with(texts[path], error)] or paths
        raise LDAPWireError(f"{', '.join(culprits)}: {error.reason}") from None


def _fails_with(schema: str, error: ParseError) -> bool:
    try:
        DEFAULT_REGISTRY.extend_from_schema(schema)
    except ParseError as alone:
        return alone.args == error.args
    return False


def write_json(console: Console, line: int | None, **fields: object) -> None:
    console.json(fields if line is None else {"line": line, **fields})


def write_ber(console: Console, ber: bytes, output_format: str) -> None:
    if output_format != "raw":
        console.line(ber.hex() if output_format == "hex" else base64.b64encode(ber).decode())
    elif sys.stdout.isatty():
        raise click.UsageError("raw BER would garble the terminal; redirect it to a file")
    else:
        console.write(ber)


def without_controls(text: str, dialect_name: str) -> str:
    """For a dialect that has no escapes. Changing its output would make it another name."""
    if re.search(f"[{CONTROLS}]", text):
        raise EncodeError(f"the {dialect_name} dialect leaves a control character raw; use --json")
    return text


def encoded_writer(
    console: Console, as_json: bool, output_format: str
) -> Callable[[str, bytes, int | None], None]:
    """What an `encode` command does with a text, its BER and its line."""
    if not as_json:
        return lambda text, ber, line: write_ber(console, ber, output_format)
    if output_format != "hex":
        raise click.UsageError("--json holds the BER as hex; leave out --output-format")
    return lambda text, ber, line: write_json(console, line, text=text, hex=ber.hex())
