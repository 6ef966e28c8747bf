"""`read_ldif`: the records of RFC 2849, as entries and messages."""

import io
import os
from collections.abc import Iterator
from typing import IO, Any

from ldapwire._ldif import read_fields
from ldapwire._lines import read_batches
from ldapwire.directory.entry import Entry
from ldapwire.directory.ldif_parser import parse_records
from ldapwire.limits import DEFAULT_LIMITS, Limits
from ldapwire.protocol.message import Message


def read_ldif(
    path_or_file: str | os.PathLike[str] | IO[bytes] | IO[str],
    *,
    allow_files: bool = False,
    encoding: str | None = None,
    limits: Limits = DEFAULT_LIMITS,
) -> Iterator[Entry | Message]:
    """Yield an Entry for each content record of an LDIF file, and a Message for each change.

    The file is streamed. It is UTF-8, or UTF-16 where it shows that, unless `encoding` names
    another. A value given as `:< file:///...` is read only with `allow_files`. Messages are
    numbered from 1. A bad record raises a ParseError, or a LimitError, with its `line`.

    >>> import io
    >>> list(read_ldif(io.StringIO("dn: o=Acme\\no: Acme\\n")))
    [Entry('o=Acme', {'o': [b'Acme']})]
    """
    source = path_or_file
    if isinstance(source, str | os.PathLike):
        with open(source, "rb") as file:
            yield from read_records(file, encoding, allow_files, limits)
    elif not hasattr(source, "read"):
        kind = type(source).__name__
        raise TypeError(f"expected a path or a file, not {kind}; wrap bytes in io.BytesIO")
    else:
        is_text = isinstance(source.read(0), str)
        buffered: io.BufferedReader = io.BufferedReader(_Octets(source, is_text))
        yield from read_records(buffered, "utf-8" if is_text else encoding, allow_files, limits)


class _Octets(io.RawIOBase):
    """Any file as bytes. Closing this leaves the caller's file open."""

    def __init__(self, file: IO[bytes] | IO[str], is_text: bool) -> None:
        self.most_bytes = 4 if is_text else 1  # for each unit that is read
        self.read_some = getattr(file, "read1", file.read)

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        data = self.read_some(len(buffer) // self.most_bytes or 1)
        octets = data.encode("utf-8", "surrogatepass") if isinstance(data, str) else data
        buffer[: len(octets)] = octets
        return len(octets)


def read_records(
    file: io.BufferedReader, encoding: str | None, allow_files: bool, limits: Limits
) -> Iterator[Entry | Message]:
    batches = read_batches(file, encoding, limits.message_bytes)
    return parse_records(read_fields(batches, limits.message_bytes), allow_files, limits)
