"""The files that LDIF names: after `:<`, and in an `include:` line."""

import io
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from urllib.parse import unquote, urlsplit

from ldapwire._ldif import Field
from ldapwire._text import shorten


def url_of(field: Field) -> str:
    return field.text.decode("utf-8", "surrogateescape").strip()


@contextmanager
def named_file(field: Field) -> Iterator[io.BufferedReader]:
    """A relative path starts from the working folder, as for ldapmodify."""
    try:
        file = open(_path(url_of(field)), "rb")  # noqa: SIM115
    except (OSError, ValueError) as error:
        raise field.error(f"cannot read {shorten(url_of(field))}: {error}") from None
    with file:
        yield file


def _path(url: str) -> str:
    parts = urlsplit(url)
    if parts.scheme != "file" or parts.netloc not in ("", "localhost"):
        raise ValueError("expected file:///")
    path = unquote(parts.path)
    path = path[1:] if os.name == "nt" and re.match("/[A-Za-z]:", path) else path
    if not os.path.isfile(path):
        raise ValueError("it is no regular file")
    return path


def file_contents(field: Field, most: int) -> bytes | None:
    """None if it has over `most` bytes."""
    with named_file(field) as file:
        size = os.fstat(file.fileno()).st_size
        return file.read(size) if size <= most else None
