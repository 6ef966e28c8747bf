"""The lines of a text file as people save it. An encoding is never guessed silently."""

import codecs
import io
from collections.abc import Iterator
from typing import NamedTuple

from ldapwire._encodings import marked_encoding
from ldapwire.errors import LDAPWireError, LimitError

_ENCODING_FIX = "name the encoding, as in --encoding cp1252"


class Line(NamedTuple):
    number: int  # 0 for an argument
    text: str  # with surrogate escapes for bytes that did not decode
    error: LDAPWireError | None = None


def read_lines(file: io.BufferedReader, encoding: str | None, longest: int) -> Iterator[Line]:
    """Lines without their ends, which may be LF, CRLF or CR."""
    encoding = marked_encoding(file.peek(4)) or encoding or "utf-8"
    wide = codecs.lookup(encoding).name.startswith(("utf-16", "utf-32"))
    text = io.TextIOWrapper(file, encoding, "surrogatepass" if wide else "surrogateescape")
    number, longest = 0, min(longest, 1 << 62)
    try:
        while line := text.readline(longest + 1):
            number += 1
            if len(line.rstrip("\n")) <= longest:
                # Files that were joined have a mark on inner lines, and DOS ends with Ctrl-Z.
                yield Line(number, line.rstrip("\n").removeprefix("\ufeff").removesuffix("\x1a"))
                continue
            yield Line(number, "?", LimitError(f"the line is over the limit of {longest:,} bytes"))
            while line and not line.endswith("\n"):
                line = text.readline(1 << 20)
    except UnicodeError:
        yield Line(number + 1, "?", LDAPWireError(f"the rest is not {encoding}: {_ENCODING_FIX}"))
    finally:
        if not text.closed:
            text.detach()  # the file is the caller's to close


def checked_text(text: str) -> str:
    """Refuse text that did not decode. Bytes that an LDIF fold had parted are joined first."""
    if text.isascii():
        return text
    try:
        return text.encode("utf-8", "surrogateescape").decode()
    except UnicodeDecodeError as error:
        found = f"the byte {error.object[error.start]:02x}"
    except UnicodeEncodeError:
        found = "half of a UTF-16 pair"
    raise LDAPWireError(f"found {found}; expected UTF-8 ({_ENCODING_FIX})")
