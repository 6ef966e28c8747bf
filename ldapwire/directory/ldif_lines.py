"""The lines of LDIF (RFC 2849): unfolded, grouped into records, and split into name and value."""

import base64
import os
import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple
from urllib.parse import unquote, urlsplit

from ldapwire._lines import Line, checked_text
from ldapwire._text import shorten
from ldapwire.errors import LDAPWireError, LimitError, LineError, ParseError

# An attribute description, with what servers add: underscores, and Active Directory's range.
DESCRIPTION = r"[A-Za-z0-9_][A-Za-z0-9_.-]*+(?:;[A-Za-z0-9_=*-]*+)*"
_match_name = re.compile(f"({DESCRIPTION}) *+:").match


class Field(NamedTuple):
    """`rest` is what follows the first colon. A change's closing `-` is a name without a rest."""

    number: int
    name: str
    rest: str

    def error(self, reason: str) -> ParseError:
        """The line is not shown, since it could hold a password."""
        return LineError(f"line {self.number}: {reason}", 0)


def records(lines: Iterable[Line], limit: int) -> Iterator[list[Field]]:
    record: list[Field] = []
    size = 0
    for number, text in _unfolded(lines, limit):
        if text.startswith("#"):
            continue
        if text:
            record.append(_field(number, text))
            size += len(text) + 1
            if size > limit:
                raise _too_large(number, limit)
        elif record:
            yield record
            record, size = [], 0
    if record:
        yield record


def _too_large(number: int, limit: int) -> LimitError:
    reason = f"the record is over the limit of {limit:,} bytes (Limits.message_bytes)"
    return LimitError(f"line {number}: {reason}")


def _unfolded(lines: Iterable[Line], limit: int) -> Iterator[tuple[int, str]]:
    """A line of white space continues a value, unless what follows shows it to be a blank one."""
    pieces: list[str] = []
    first = size = solid = 0  # `solid` counts the pieces up to the last that is not white
    for number, text, error in lines:
        if error:
            raise type(error)(f"line {number}: {error}")
        is_white = text.isspace()
        if pieces and (is_white or text.startswith(" ")):
            pieces.append(text[1:])
            solid = solid if is_white else len(pieces)
            if (size := size + len(text)) > limit:
                raise _too_large(number, limit)
            continue
        if pieces:
            ends = solid < len(pieces) and (not text or text.lower().startswith(("#", "dn:")))
            yield first, "".join(pieces[:solid] if ends else pieces)
            if ends:
                yield number, ""
        pieces, first, size, solid = [] if is_white or not text else [text], number, len(text), 1
        if not pieces:
            yield number, ""
    if pieces:
        yield first, "".join(pieces[:solid])


def _field(number: int, text: str) -> Field:
    if found := _match_name(text):
        return Field(number, found[1], text[found.end() :])
    field = Field(number, "-", "")
    if text.rstrip() != "-":
        fix = " (a line that goes on starts with one space)" if text[0].isspace() else ""
        raise field.error(f"expected an attribute description and a colon{fix}")
    return field


def value_of(field: Field, allow_files: bool, limit: int) -> bytes:
    """value-spec = ":" ( FILL SAFE-STRING / ":" FILL BASE64-STRING / "<" FILL url )"""
    rest = field.rest
    if rest.startswith(":"):
        try:
            return base64.b64decode(rest[1:].strip(), validate=True)
        except ValueError:
            raise field.error("expected base64 after '::'") from None
    if rest.startswith("<"):
        return _file_contents(field, rest[1:].strip(), allow_files, limit)
    try:
        return checked_text(rest.lstrip(" ")).encode()
    except LDAPWireError as error:
        raise field.error(str(error)) from None


def _file_contents(field: Field, url: str, allow_files: bool, limit: int) -> bytes:
    if not allow_files:
        fix = "pass allow_files=True, or --allow-files"
        raise field.error(f"found ':<', which would read a file; to allow that, {fix}")
    try:
        parts = urlsplit(url)
        if parts.scheme != "file" or parts.netloc not in ("", "localhost"):
            raise ValueError("expected file:///")
        path = unquote(parts.path)
        path = path[1:] if os.name == "nt" and re.match("/[A-Za-z]:", path) else path
        if not os.path.isfile(path):
            raise ValueError("it is no regular file")
        size = os.path.getsize(path)
        with open(path, "rb") as file:
            data = file.read(size) if size <= limit else None
    except (OSError, ValueError) as error:
        raise field.error(f"cannot read {shorten(url)}: {error}") from None
    if data is None:
        raise _too_large(field.number, limit)
    return data
