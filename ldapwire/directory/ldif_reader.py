"""`read_ldif`: the records of RFC 2849, as entries and messages."""

import io
import itertools
import os
import warnings
from collections.abc import Callable, Iterator
from functools import partial
from typing import IO, Any

from ldapwire._gzip import unpacked
from ldapwire._ldapsearch import Ending, Failure
from ldapwire._ldif import Field, read_fields
from ldapwire._lines import Bound, read_batches
from ldapwire._text import shorten
from ldapwire.directory.entry import Entry
from ldapwire.directory.ldif_files import named_file, url_of
from ldapwire.directory.ldif_parser import Include, Options, parse_records
from ldapwire.errors import LDAPWireError, LimitError
from ldapwire.limits import DEFAULT_LIMITS, Limits
from ldapwire.protocol.enums import ResultCode
from ldapwire.protocol.message import Message
from ldapwire.protocol.operations import SearchResultDone
from ldapwire.schema.registry import DEFAULT_REGISTRY, Registry

_DEEPEST_INCLUDE, _MOST_INCLUDES = 16, 10_000


def read_ldif(
    path_or_file: str | os.PathLike[str] | IO[bytes] | IO[str],
    *,
    allow_files: bool = False,
    encoding: str | None = None,
    registry: Registry = DEFAULT_REGISTRY,
    on_incomplete: Callable[[SearchResultDone], object] | None = None,
    limits: Limits = DEFAULT_LIMITS,
) -> Iterator[Entry | Message]:
    """Yield an Entry for each content record of an LDIF file, and a Message for each change.

    The file is streamed, and may be gzipped. It is UTF-8, or UTF-16 where it shows that, unless
    `encoding` names another. `:< file:///...` and `include:` are followed only with `allow_files`.
    Messages are numbered from 1. A bad record raises a ParseError or LimitError, with its `line`.

    Where an export says that its search failed, as at a size limit, `on_incomplete` is called with
    that result. Without it there is a warning.

    >>> import io
    >>> list(read_ldif(io.StringIO("dn: o=Acme\\no: Acme\\n")))
    [Entry('o=Acme', {'o': [b'Acme']})]
    """
    source = path_or_file
    options = Options(encoding, allow_files, registry, limits, partial(_report, on_incomplete))
    if isinstance(source, str | os.PathLike):
        with open(source, "rb") as file:
            yield from read_records(file, options)
    elif not hasattr(source, "read"):
        kind = type(source).__name__
        raise TypeError(f"expected a path or a file, not {kind}; wrap bytes in io.BytesIO")
    else:
        is_text = isinstance(source.read(0), str)
        buffered: io.BufferedReader = io.BufferedReader(_Octets(source, is_text))
        yield from read_records(
            buffered, options._replace(encoding="utf-8" if is_text else encoding)
        )


def _report(on_incomplete: Callable[[SearchResultDone], object] | None, failure: Failure) -> None:
    if on_incomplete is None:
        # Compiled frames do not count, so no `stacklevel` would point at the caller in both builds.
        warnings.warn(str(failure), stacklevel=1)
    else:
        code = failure.code if failure.code and failure.code > 0 else ResultCode.OTHER
        on_incomplete(SearchResultDone(code, "", failure.words))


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


def read_records(file: io.BufferedReader, options: Options) -> Iterator[Entry | Message]:
    return _Reading().records(file, options, 0)


class _Reading:
    """What a file shares with those that it includes."""

    def __init__(self) -> None:
        self.message_ids = itertools.count(1)
        self.included_count = 0

    def records(
        self, file: io.BufferedReader, options: Options, depth: int
    ) -> Iterator[Entry | Message]:
        ending, longest = Ending(), options.limits.message_bytes
        bound = Bound(longest, "message_bytes")
        batches = ending.watch(read_batches(unpacked(file), options.encoding, bound))
        for record in parse_records(read_fields(batches, longest), options, self.message_ids):
            if isinstance(record, Include):
                yield from self.included(record.field, options, depth + 1)
            else:
                yield record
        if failure := ending.failure():
            options.on_failure(failure)

    def included(self, field: Field, options: Options, depth: int) -> Iterator[Entry | Message]:
        if not options.allow_files:
            raise field.refusal_of_file("include:")
        self.included_count += 1
        if depth > _DEEPEST_INCLUDE or self.included_count > _MOST_INCLUDES:
            bounds = f"{_DEEPEST_INCLUDE} deep, and {_MOST_INCLUDES:,} in all"
            raise field.error(LimitError(f"the included files are over the limit of {bounds}"))
        name = shorten(url_of(field))

        def report(failure: Failure) -> None:
            options.on_failure(failure._replace(file=failure.file or name))

        with named_file(field) as file:
            try:
                yield from self.records(file, options._replace(on_failure=report), depth)
            except LDAPWireError as error:
                raise field.error(error, f"in {name}, ") from None
