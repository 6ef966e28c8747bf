"""Results to standard output, and all else to standard error. Both are UTF-8 in any locale."""

import json
import os
import shutil
import sys

import click

from ldapwire._text import printable
from ldapwire.cli import streams
from ldapwire.cli.excerpts import excerpt, may_show
from ldapwire.cli.wrapping import columns, wrapped
from ldapwire.errors import LDAPWireError, LimitError, ParseError
from ldapwire.limits import DEFAULT_LIMITS

NO, BAD_INPUT, INTERRUPTED = 1, 2, 130
_NARROWEST, _LEAST_INDENT = 20, 4

# ASCII alone, so no control character gets through and every code page reads it the same.
to_json = json.JSONEncoder(check_circular=False).encode


def how_to_raise(field: str | None) -> str:
    return f"to change it, give --limit {field}=N" if field else "no option changes this limit"


class Console:
    def __init__(self) -> None:
        self.status = 0
        self.limits = DEFAULT_LIMITS
        output = streams.buffered_output()
        self.write, self.flush = output.write, output.flush
        self.may_colour = not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"
        self.colour = sys.stderr.isatty() and self.may_colour
        # The width of the terminal that results go to, or 0 if they go elsewhere.
        self.width = shutil.get_terminal_size().columns if sys.stdout.isatty() else 0

    def line(self, text: str) -> None:
        self.write(f"{text}\n".encode())

    def wrap(self, start: str, text: str, indent: int, colour: str = "") -> None:
        """`start` takes `indent` columns. On a terminal, what does not fit goes on below `text`."""
        if self.width and indent + columns(text) > self.width and self.width - indent < _NARROWEST:
            self.line(start.rstrip())
            start, indent = " " * _LEAST_INDENT, _LEAST_INDENT
        for number, line in enumerate(self.fitted(text, indent)):
            self.line(f"{' ' * indent if number else start}{self.paint(line, colour)}")

    def fitted(self, text: str, indent: int = 0) -> list[str]:
        return wrapped(text, max(self.width - indent, _NARROWEST)) if self.width else [text]

    def json(self, document: object) -> None:
        self.line(to_json(document))

    def note(self, text: str) -> None:
        self.flush()
        streams.write_note(text)

    def fail(self, error: LDAPWireError | str, place: str = "", text: str | None = None) -> None:
        """Report bad input and go on. With `text`, a ParseError shows its place in it."""
        self.status = BAD_INPUT
        message = printable(f"{place}: {error}" if place else str(error))
        self.note(f"ldapwire: {self._red('error:')} {message}")
        if isinstance(error, LimitError):
            self.note(f"  {how_to_raise(error._field)}")
        if text is not None and isinstance(error, ParseError) and may_show(text, error.position):
            shown, column = excerpt(text, error.position)
            self.note(f"  {shown}\n  {' ' * column}{self._red('^')}")

    def fail_usage(self, error: click.UsageError) -> None:
        """As click shows it, but an argument's control characters are escaped."""
        self.status = BAD_INPUT
        if error.ctx is not None:
            self.note(f"{error.ctx.get_usage()}\nTry '{error.ctx.command_path} --help' for help.\n")
        self.note(f"Error: {printable(error.format_message())}")

    def paint(self, text: str, colour: str) -> str:
        """For results. `colour` may also be "bold" or "dim"."""
        if not (self.width and self.may_colour and text and colour):
            return text
        is_style = colour in ("bold", "dim")
        return click.style(
            text,
            None if is_style else colour,
            bold=colour == "bold" or None,
            dim=colour == "dim" or None,
        )

    def _red(self, text: str) -> str:
        return click.style(text, fg="red", bold=True) if self.colour else text
