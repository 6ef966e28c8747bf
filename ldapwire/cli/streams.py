"""The standard streams, which may be closed or full."""

import errno
import io
import os
import sys
from typing import BinaryIO, TextIO

_WRITE_ERRORS = errno.ENOSPC, errno.EDQUOT, errno.EFBIG


def replace_closed() -> None:
    """Python has None for a stream that is closed. Using these fails as it would have."""
    for name, mode, opposite in (
        ("stdin", "r", os.O_WRONLY),
        ("stdout", "w", os.O_RDONLY),
        ("stderr", "w", os.O_RDONLY),
    ):
        if getattr(sys, name) is None:
            setattr(sys, name, os.fdopen(os.open(os.devnull, opposite), mode, closefd=False))


def buffered_output() -> BinaryIO:
    """Buffered even under PYTHONUNBUFFERED, since it is flushed whenever input might wait."""
    try:
        return open(sys.stdout.fileno(), "wb", 1 << 16, closefd=False)
    except io.UnsupportedOperation:  # replaced by a program that runs the command in-process
        return sys.stdout.buffer


def write_note(text: str) -> None:
    """A note that cannot be written costs neither the result nor the status."""
    try:
        sys.stderr.buffer.write(f"{text}\n".encode())
        sys.stderr.buffer.flush()
    except OSError:
        _discard(sys.stderr)


def discard_output() -> None:
    _discard(sys.stdout)


def _discard(stream: TextIO) -> None:
    """What is still buffered cannot be written, and Python would try again at exit."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def described(error: OSError) -> str:
    """Reading names its own errors, so one of these is about the result."""
    if error.errno == errno.EBADF:
        return "standard output is closed"
    reason = error.strerror or str(error)
    return (
        f"standard output cannot be written: {reason}" if error.errno in _WRITE_ERRORS else reason
    )
