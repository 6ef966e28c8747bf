"""BER as people paste it: hex in any spelling, base64, hex dumps and Python's bytes.

The first character tells them apart. A name, filter or message starts with 30, 87 or a0 to a9,
which base64 writes as M, h, o, p or q, and a dump starts with an offset of zero.
"""

import base64
import re
from collections.abc import Iterable, Iterator

from ldapwire._ber import tlv
from ldapwire._encodings import marked_encoding
from ldapwire._lines import Line
from ldapwire._text import HEXPAIR, unexpected
from ldapwire.cli.input.text_items import Item, is_skipped
from ldapwire.errors import DecodeError, LDAPWireError, ParseError

_HEX_PIECE = re.compile(
    r"""[\s:,;{}\[\]"'-]++|(?:0[xX]|\\x)([0-9A-Fa-f]++)|([0-9A-Fa-f]++)"""
).match
_COMMENT = re.compile(r"(?<![^\s,])(?:--(?!\S)|//|#).*|/\*(?:.*?\*/|.*)")
_COMMENT_LINE = re.compile(r"\s*+(?:(?:--|//)(?:\s|\Z)|/\*.*\*/\s*\Z)").match
_PYTHON_BYTES = re.compile(r"""\s*+b(?=["'])""").match
_PYTHON_LITERAL = re.compile(
    r"""\s*+(?:bytearray\()?b(["'])((?:(?!\1)[^\\]|\\.)*+)\1\)?,?\s*+\Z"""
).match
_PYTHON_ESCAPES = {"n": 10, "r": 13, "t": 9, "a": 7, "b": 8, "f": 12, "v": 11}
_MOST_REPEATED = 16 << 20  # the bytes that `*` lines may add to one input
_DUMP_START = re.compile(r"\s*+(?:0x)?0{4,16}(?::|\s)").match
_DUMP_OFFSET = re.compile(r"\s*+(?:0x)?([0-9A-Fa-f]{4,16})(?::| - |\s|\Z)\s*+").match
# The text column follows two spaces. So does the second half of a line of single bytes.
_DUMP_BYTES = re.compile(
    r"(?:(?:[0-9A-Fa-f]{2} ){8} )?(?:(?:[0-9A-Fa-f]{2}){1,4}(?:[ -](?=\S)|(?=\s|\Z)))*"
).match


def from_hex(text: str) -> bytes:
    text = _COMMENT.sub(lambda comment: " " * len(comment[0]), text)
    try:
        return bytes.fromhex(text)
    except ValueError:
        pass
    data = bytearray()
    position = prefix.end() if (prefix := _PYTHON_BYTES(text)) else 0
    while position < len(text):
        piece = _HEX_PIECE(text, position)
        if piece is None:
            raise unexpected(text, position, "hex digits")
        digits = piece[1].zfill(2) if piece[1] else piece[2] or ""
        position = piece.end()
        if len(digits) % 2:
            raise unexpected(text, position, "a second hex digit")
        data += bytes.fromhex(digits)
    return bytes(data)


def from_base64(text: str) -> bytes:
    if foreign := re.search(r"[^A-Za-z0-9+/_=\s-]|=(?=\s*+[^=\s])", text):
        raise unexpected(text, foreign.start(), "hex or base64")
    digits = "".join(text.split()).rstrip("=").replace("-", "+").replace("_", "/")
    try:
        return base64.b64decode(digits + "=" * (-len(digits) % 4), validate=True)
    except ValueError:
        raise unexpected(text, len(text), "more base64") from None


def from_python(text: str) -> bytes:
    """BER always needs an escape, so a literal without any holds hex or base64."""
    literal = _PYTHON_LITERAL(text)
    if literal is None:
        raise unexpected(text, len(text), "the quote that closes b'...'")
    if "\\" not in literal[2].removesuffix("\\n"):
        inside = " " * literal.start(2) + literal[2].removesuffix("\\n")
        return from_hex(inside) if format_of(inside) == "hex" else from_base64(inside)
    data = bytearray()
    pieces = re.compile(
        rf"""\\x({HEXPAIR})|\\([0-3]?[0-7]{{1,2}})|\\([nrtabfv'"\\])|([ -\[\]-~])"""
    )
    at = literal.start(2)
    while at < literal.end(2):
        if (piece := pieces.match(text, at)) is None:
            raise unexpected(text, at, "printable ASCII, or an escape of a bytes literal")
        if piece[1] or piece[2]:
            data.append(int(piece[1], 16) if piece[1] else int(piece[2], 8))
        else:
            data.append(_PYTHON_ESCAPES.get(piece[3]) or ord(piece[3] or piece[4]))
        at = piece.end()
    return bytes(data)


def is_raw(head: bytes) -> bool:
    """Every name and message has a control byte among its first, and a filter a high first one."""
    found = re.match(rb"(?s)[\x80-\xbf]|.{0,15}?[\x00-\x08\x0e-\x19]", head)
    return found is not None and not marked_encoding(head)


def format_of(text: str) -> str:
    if _DUMP_START(text):
        return "dump"
    if _PYTHON_LITERAL(text):
        return "python"
    return "hex" if re.match(r"""\s*+(?:b["']|[0-9A-Fa-f\\{\["'])""", text) else "base64"


_READERS = {"hex": from_hex, "base64": from_base64, "python": from_python}


class _Dump:
    """Lines of xxd, Wireshark, tcpdump, OpenSSL, `hexdump -C` or `od -Ax -tx1`."""

    def __init__(self, room: int) -> None:
        self.room = room  # for repeated rows
        self.data = bytearray()
        self.base: int | None = None
        self.last_row = b""
        self.repeats = False

    def add(self, text: str) -> None:
        if text.strip() == "*":  # the last row is repeated up to the next offset
            self.repeats = True
            return
        start = _DUMP_OFFSET(text)
        if start is None:
            raise unexpected(text, 0, "a dump's offset")
        offset = int(start[1], 16)
        self.base = offset if self.base is None else self.base
        missing = offset - self.base - len(self.data)
        if self.repeats and self.last_row and missing > 0:
            if missing > self.room:
                reason = f"the `*` lines repeat over the limit of {_MOST_REPEATED:,} bytes"
                raise ParseError(reason, start.start(1))
            self.room -= missing
            self.data += self.last_row * (missing // len(self.last_row))
        if offset != (expected := self.base + len(self.data)):
            raise ParseError(f"found the offset {offset:x}; expected {expected:x}", start.start(1))
        row = _DUMP_BYTES(text, start.end())
        assert row
        if len(start[1]) == 7 and ":" not in start[0] and len(row[0].partition(" ")[0]) == 4:
            raise ParseError(
                "found 16-bit words, in no known byte order; use hexdump -C", row.start()
            )
        self.last_row, self.repeats = from_hex(row[0]), False
        self.data += self.last_row


class _Wrapped:
    """Lines of one width that end where a BER value does are one item. Others stand alone."""

    def __init__(self, text_format: str) -> None:
        self.read = _READERS[text_format]
        self.rows: list[Item[bytes]] = []
        self.data = bytearray()
        self.has_layout = False
        self.end = 0  # of the values whose headers have been read

    def add(self, line: Line) -> bool:
        """False if the line is no part of this item."""
        try:
            row = Item(self.read(line.text), (line.number,))
        except ParseError as error:
            row = Item(b"", (line.number,), error, line.text)
        # Comments and indents show a value that is laid out by its structure.
        if self.read is from_hex and (
            _COMMENT.search(line.text) or (self.rows and line.text[0] in " \t")
        ):
            self.has_layout = True
        if row.error and self.rows:
            return False
        if self.rows and not (self.has_layout or 0 < len(row.content) <= len(self.rows[0].content)):
            return False
        self.rows.append(row)
        self.data += row.content
        return True

    def is_whole(self) -> bool | None:
        """None if more lines could make it so."""
        data = self.data
        try:
            while self.end < len(data) and data[self.end] == data[0]:
                header = tlv.peek_header(data, self.end, len(data))
                if header is None:
                    break
                start, length = header
                if length == tlv.INDEFINITE:
                    return False
                self.end = start + length
        except DecodeError:
            return False
        if self.end == len(data):
            return bool(data)
        has_width = self.has_layout or len(self.rows[-1].content) == len(self.rows[0].content)
        return None if has_width and (self.end > len(data) or data[self.end] == data[0]) else False


def ber_items(lines: Iterable[Line], input_format: str) -> Iterator[Item[bytes]]:
    wrapped: _Wrapped | None = None
    for line, dump in _apart_from_dumps(lines, input_format):
        if wrapped and (dump or not wrapped.add(line)):
            yield from wrapped.rows
            wrapped = None
        if dump:
            yield dump
            continue
        if wrapped is None:
            wrapped = _Wrapped(format_of(line.text) if input_format == "auto" else input_format)
            wrapped.add(line)
        if (whole := wrapped.is_whole()) is not None:
            joined = Item(bytes(wrapped.data), wrapped.rows[0].numbers)
            yield from [joined] if whole else wrapped.rows
            wrapped = None
    if wrapped:
        yield from wrapped.rows


def _apart_from_dumps(
    lines: Iterable[Line], input_format: str
) -> Iterator[tuple[Line, Item[bytes] | None]]:
    """Each line that counts, with an item where it settles one: a dump, or an error."""
    dump: _Dump | None = None
    first, failed = Line(0, ""), False
    room = _MOST_REPEATED
    for line in lines:
        if line.text.lstrip().startswith("-----BEGIN "):
            yield line, Item(b"", (line.number,), LDAPWireError("found PEM"), line.text)
            return
        if is_skipped(line) or _COMMENT_LINE(line.text):
            continue
        starts = input_format in ("auto", "dump") and _DUMP_START(line.text)
        if dump and (starts or not (_DUMP_OFFSET(line.text) or line.text.strip() == "*")):
            if not failed:
                yield first, Item(bytes(dump.data), (first.number,))
            room = dump.room
            dump = None
        if dump is None and (starts or input_format == "dump"):
            dump, first, failed = _Dump(room), line, False
        if dump is None or line.error:
            yield line, Item(b"", (line.number,), line.error) if line.error else None
        elif not failed:
            try:
                dump.add(line.text)
            except ParseError as error:
                failed = True
                yield line, Item(b"", (line.number,), error, line.text)
    if dump and not failed:
        yield first, Item(bytes(dump.data), (first.number,))


def one_value(text: str, input_format: str = "auto") -> Item[bytes]:
    """All of the text as one value, however it is wrapped."""
    first = next(
        (line for line in text.splitlines() if not _COMMENT_LINE(line) and line.strip()), ""
    )
    text_format = format_of(first) if input_format == "auto" else input_format
    if text_format == "dump" or text.lstrip().startswith("-----BEGIN "):
        lines = [Line(number, line) for number, line in enumerate(text.splitlines(), 1)]
        items = list(ber_items(lines, "dump"))
        if len(items) == 1 or any(item.error for item in items):
            return next((item for item in items if item.error), items[0])
        return Item(b"", (), LDAPWireError(f"found {len(items)} dumps; expected one"))
    try:
        return Item(_READERS[text_format](text), ())
    except ParseError as error:
        return Item(b"", (), error, text)
