"""The file that an LDIF value names after `:<`."""

import os
import re
from urllib.parse import unquote, urlsplit

from ldapwire._ldif import Field
from ldapwire._text import shorten


def file_contents(field: Field, most: int) -> bytes | None:
    """None if it has over `most` bytes."""
    url = field.text.decode("utf-8", "surrogateescape").strip()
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
            return file.read(size) if size <= most else None
    except (OSError, ValueError) as error:
        raise field.error(f"cannot read {shorten(url)}: {error}") from None
