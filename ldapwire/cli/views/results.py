"""The results of conversions: BER, JSON, and text that a terminal can show."""

import base64
import re
import sys
from collections.abc import Callable

import click

from ldapwire._text import CONTROLS
from ldapwire.cli.console import Console
from ldapwire.errors import EncodeError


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
