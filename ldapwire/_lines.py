"""The lines of a text file as people save it. An encoding is never guessed silently."""

import codecs
import io
from collections.abc import Iterator
from typing import NamedTuple

from ldapwire._encodings import marked_encoding
from ldapwire.errors import LDAPWireError
from ldapwire.limits import too_large

_ENCODING_FIX = "name the encoding, as in --encoding cp1252"
_CHUNK = 1 << 14


class Bound(NamedTuple):
    """The most bytes in a line, and the field of `Limits` that this follows from."""

    size: int
    field: str


class Line(NamedTuple):
    number: int  # 0 for an argument
    text: str  # with surrogate escapes for bytes that did not decode
    error: LDAPWireError | None = None


class Batch(NamedTuple):
    """Lines in a row, as UTF-8 that is not yet checked. A batch with an `error` has one line."""

    first_number: int
    lines: list[bytes]
    error: LDAPWireError | None = None


def read_lines(file: io.BufferedReader, encoding: str | None, bound: Bound) -> Iterator[Line]:
    """`read_batches`, one line at a time and as text."""
    errors = _error_handler(_codec_of(file, encoding))
    for first_number, lines, error in read_batches(file, encoding, bound):
        for number, line in enumerate(lines, first_number):
            yield Line(number, line.decode("utf-8", errors), error)


def read_batches(file: io.BufferedReader, encoding: str | None, bound: Bound) -> Iterator[Batch]:
    """The lines that each read completes, without their ends, which may be LF, CRLF or CR."""
    codec = _codec_of(file, encoding)
    number, unfinished, is_skipping = 1, bytearray(), False
    try:
        for chunk in _with_line_feeds(_as_utf8(file, codec)):
            if is_skipping:
                _, end, chunk = chunk.partition(b"\n")
                is_skipping = not end
            whole, end, rest = chunk.rpartition(b"\n")
            if end:
                text, unfinished = b"".join((unfinished, whole)), bytearray()
                lines = _split(text)
                if len(text) <= bound.size:
                    yield Batch(number, lines)
                else:
                    yield from _one_by_one(number, lines, bound)
                number += len(lines)
            unfinished += rest
            if len(unfinished) > bound.size:
                yield _too_long(number, bound)
                number, unfinished, is_skipping = number + 1, bytearray(), True
    except UnicodeError:
        yield Batch(number, [b"?"], LDAPWireError(f"the rest is not {codec}: {_ENCODING_FIX}"))
    else:
        if unfinished:
            yield Batch(number, _split(bytes(unfinished)))


def _codec_of(file: io.BufferedReader, encoding: str | None) -> str:
    "".encode(encoding or "utf-8")  # a LookupError for a codec that is not for text, such as hex
    return codecs.lookup(marked_encoding(file.peek(4)) or encoding or "utf-8").name


def _error_handler(codec: str) -> str:
    """What does not decode is kept, so that the line that has it can be named."""
    return "surrogatepass" if codec.startswith(("utf-16", "utf-32")) else "surrogateescape"


def _as_utf8(file: io.BufferedReader, codec: str) -> Iterator[bytes]:
    errors = _error_handler(codec)
    decoder = codecs.getincrementaldecoder(codec)(errors)
    while chunk := file.read1(_CHUNK):
        yield chunk if codec == "utf-8" else decoder.decode(chunk).encode("utf-8", errors)
    yield decoder.decode(b"", True).encode("utf-8", errors)


def _with_line_feeds(chunks: Iterator[bytes]) -> Iterator[bytes]:
    follows_return = False
    for given in filter(None, chunks):
        chunk = given.removeprefix(b"\n") if follows_return else given
        follows_return = given.endswith(b"\r")
        yield chunk.replace(b"\r\n", b"\n").replace(b"\r", b"\n") if b"\r" in chunk else chunk


def _split(text: bytes) -> list[bytes]:
    """Files that were joined have a mark on inner lines, and DOS ends with Ctrl-Z."""
    lines = text.split(b"\n")
    if b"\x1a" in text or (not text.isascii() and codecs.BOM_UTF8 in text):
        return [line.removeprefix(codecs.BOM_UTF8).removesuffix(b"\x1a") for line in lines]
    return lines


def _one_by_one(first_number: int, lines: list[bytes], bound: Bound) -> Iterator[Batch]:
    for number, line in enumerate(lines, first_number):
        yield Batch(number, [line]) if len(line) <= bound.size else _too_long(number, bound)


def _too_long(number: int, bound: Bound) -> Batch:
    return Batch(number, [b"?"], too_large("line", bound.size, bound.field))


def checked_text(text: str) -> str:
    """Refuse text that did not decode."""
    if text.isascii():
        return text
    try:
        return utf8_text(text.encode("utf-8", "surrogateescape"))
    except UnicodeEncodeError:
        raise _not_utf8("half of a UTF-16 pair") from None


def utf8_text(octets: bytes) -> str:
    try:
        return octets.decode()
    except UnicodeDecodeError as error:
        raise _not_utf8(f"the byte {octets[error.start]:02x}") from None


def _not_utf8(found: str) -> LDAPWireError:
    return LDAPWireError(f"found {found}; expected UTF-8 ({_ENCODING_FIX})")
