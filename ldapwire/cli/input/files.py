"""Opens the files and arguments that a command is given."""

import io
import re
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

from ldapwire._gzip import unpacked
from ldapwire._lines import Bound, checked_text, read_lines
from ldapwire.errors import LDAPWireError, LimitError

STANDARD_INPUT = "-"
_MAX_WHOLE_FILE = 64 << 20


class _Watched(io.RawIOBase):
    def __init__(self, file: Any, before_read: Callable[[int], object]) -> None:
        self.file = file
        self.before_read = before_read
        self.last_size = 0

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        self.before_read(self.last_size)
        data = self.file.read1(len(buffer))
        self.last_size = len(data)
        buffer[: len(data)] = data
        return len(data)


def display_name(path: str) -> str:
    return "standard input" if path == STANDARD_INPUT else path


@contextmanager
def open_input(
    path: str, before_read: Callable[[int], object] = bool
) -> Iterator[io.BufferedReader]:
    """`before_read` gets the size of the last read, before each one that might have to wait."""
    with ExitStack() as stack:
        try:
            from_stdin = path == STANDARD_INPUT
            file = sys.stdin.buffer if from_stdin else stack.enter_context(open(path, "rb"))
        except (OSError, ValueError) as error:
            reason = getattr(error, "strerror", error)
            raise LDAPWireError(f"cannot be read: {reason}") from None
        yield io.BufferedReader(_Watched(file, before_read), 1 << 16)


def read_whole(path: str) -> bytes:
    with open_input(path) as file:
        return read_all(file)


def read_all(file: io.BufferedReader) -> bytes:
    data = file.read(_MAX_WHOLE_FILE + 1)
    if len(data) > _MAX_WHOLE_FILE:
        raise LimitError(f"the file is over the limit of {_MAX_WHOLE_FILE:,} bytes")
    return data


def argument_text(argument: str, encoding: str | None) -> str:
    """An argument's text. In a C locale, Python leaves its non-ASCII bytes undecoded."""
    if not re.search("[\udc80-\udcff]", argument):
        return argument
    try:
        octets = argument.encode("utf-8", "surrogateescape")
        return octets.decode(encoding or "utf-8", "surrogateescape")
    except UnicodeError:
        return argument  # for `checked_text` to refuse


def read_text(path: str, encoding: str | None) -> str:
    """A whole text file, which may be gzipped."""
    with open_input(path) as file:
        return decode_text(read_all(unpacked(file)), encoding)


def decode_text(data: bytes, encoding: str | None) -> str:
    lines = []
    file: io.BufferedReader = io.BufferedReader(io.BytesIO(data))
    for number, text, error in read_lines(file, encoding, Bound(_MAX_WHOLE_FILE, "")):
        try:
            if error:
                raise error
            lines.append(checked_text(text))
        except LDAPWireError as problem:
            raise LDAPWireError(f"line {number}: {problem}") from None
    return "\n".join(lines)
