"""Opens a text file that may be gzipped."""

import io
from typing import Any

from ldapwire.errors import LineError


def unpacked(file: io.BufferedReader) -> io.BufferedReader:
    """A pipe may have only one byte to peek at."""
    is_packed = file.peek(2)[:2] in (b"\x1f\x8b", b"\x1f")
    return io.BufferedReader(_Unpacked(file)) if is_packed else file


class _Unpacked(io.RawIOBase):
    def __init__(self, file: io.BufferedReader) -> None:
        import gzip  # few files need it
        import zlib

        self.file = gzip.GzipFile(fileobj=file)
        self.errors = gzip.BadGzipFile, zlib.error

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        try:
            return self.file.readinto1(buffer)
        except EOFError:
            raise LineError("the gzip data is cut short", 0) from None
        except self.errors as error:
            raise LineError(f"the gzip data is damaged: {error}", 0) from None
