"""The results of conversions: BER, JSON, and text that a terminal can show."""

import base64
import re
import sys
from collections.abc import Callable

import click

from ldapwire._text import CONTROLS, hex_escapes
from ldapwire.cli.console import Console
from ldapwire.dn.dialects.lookup import find_dialect
from ldapwire.errors import EncodeError

# Unicode's Bidi_Control characters, and its line and paragraph separators.
_BIDI = r"\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069"
_DIRECTIONAL = re.compile(f"[{_BIDI}]")
_OBEYED = re.compile(f"[{CONTROLS}{_BIDI}]")


def write_json(console: Console, line: int | None, **fields: object) -> None:
    console.json(fields if line is None else {"line": line, **fields})


def write_ber(console: Console, ber: bytes, output_format: str) -> None:
    if output_format != "raw":
        console.line(ber.hex() if output_format == "hex" else base64.b64encode(ber).decode())
    elif sys.stdout.isatty():
        raise click.UsageError("raw BER would garble the terminal; redirect it to a file")
    else:
        console.write(ber)


def shown_name(text: str, dialect_name: str) -> str:
    """Without what a terminal would obey. The name stays the same, or else this raises."""
    style = find_dialect(dialect_name).style
    assert style
    # A dialect with a line for each RDN has escaped any line break in a value.
    lines = text.split("\n") if "\n" in style.rdn_separator else [text]
    if not style.hex_escapes and any(map(_OBEYED.search, lines)):
        raise EncodeError(f"the {dialect_name} dialect leaves a control character raw; use --json")
    return "\n".join([_OBEYED.sub(lambda c: hex_escapes(c[0]).upper(), line) for line in lines])


def shown_filter(text: str) -> str:
    """The writer has escaped the controls, and any line breaks are its own."""
    return _DIRECTIONAL.sub(lambda c: hex_escapes(c[0]), text)


def text_writer(
    console: Console, as_json: bool, shown: Callable[[str], str]
) -> Callable[[str, str, int | None], None]:
    """What a command from text to text does with its input, its result and its line."""
    if as_json:
        return lambda given, text, line: write_json(console, line, input=given, text=text)
    return lambda given, text, line: console.line(shown(text))


def encoded_writer(
    console: Console, as_json: bool, output_format: str
) -> Callable[[str, bytes, int | None], None]:
    """What an `encode` command does with a text, its BER and its line."""
    if not as_json:
        return lambda text, ber, line: write_ber(console, ber, output_format)
    if output_format != "hex":
        raise click.UsageError("--json holds the BER as hex; leave out --output-format")
    return lambda text, ber, line: write_json(console, line, text=text, hex=ber.hex())
