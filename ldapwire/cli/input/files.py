"""Opens the files and arguments that a command is given."""

import io
import re
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

from ldapwire._gzip import unpacked
from ldapwire._lines import Bound, checked_text, read_lines
from ldapwire.errors import LDAPWireError
from ldapwire.limits import DEFAULT_LIMITS, Limits, too_large

STANDARD_INPUT = "-"
_CHUNK = 1 << 16


class _Watched(io.RawIOBase):
    def __init__(self, file: Any, before_read: Callable[[int], object]) -> None:
        self.file = file
        self.before_read = before_read
        self.last_size = 0

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        self.before_read(self.last_size)
        try:
            data = self.file.read1(len(buffer))
        except OSError as error:
            raise LDAPWireError(f"cannot be read: {error.strerror}") from None
        self.last_size = len(data)
        buffer[: len(data)] = data
        return len(data)


def display_name(path: str) -> str:
    return "standard input" if path == STANDARD_INPUT else path


def place(path: str | None, line: int | None = None) -> str:
    """Empty for an argument, which has no path."""
    name = display_name(path) if path else ""
    return f"{name}, line {line}" if name and line else name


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
        yield io.BufferedReader(_Watched(file, before_read), _CHUNK)


def read_whole(path: str, limits: Limits) -> bytes:
    """It may be gzipped."""
    with open_input(path) as file:
        return read_all(unpacked(file), limits)


def read_all(file: io.BufferedReader, limits: Limits) -> bytes:
    """A limit that is lowered is meant for messages, and not for a certificate or a schema."""
    data, most = bytearray(), max(limits.message_bytes, DEFAULT_LIMITS.message_bytes)
    while chunk := file.read(_CHUNK):
        data += chunk
        if len(data) > most:
            raise too_large("file", most, "message_bytes")
    return bytes(data)


def argument_text(argument: str, encoding: str | None) -> str:
    """An argument's text. In a C locale, Python leaves its non-ASCII bytes undecoded."""
    if not re.search("[\udc80-\udcff]", argument):
        return argument
    try:
        octets = argument.encode("utf-8", "surrogateescape")
        return octets.decode(encoding or "utf-8", "surrogateescape")
    except UnicodeError:
        return argument  # for `checked_text` to refuse


def decode_text(data: bytes, encoding: str | None) -> str:
    lines = []
    file: io.BufferedReader = io.BufferedReader(io.BytesIO(data))
    unbounded = Bound(sys.maxsize, "message_bytes")  # the whole has been held to that
    for number, text, error in read_lines(file, encoding, unbounded):
        try:
            if error:
                raise error
            lines.append(checked_text(text))
        except LDAPWireError as problem:
            raise LDAPWireError(f"line {number}: {problem}") from None
    return "\n".join(lines)
