"""The keys that a user gives, loaded from their files."""

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import IO, TypeAlias

from ldapwire.capture.security import keytab as keytabs
from ldapwire.capture.security import primitives
from ldapwire.capture.security.keylog import KeyLog, KeyLogText
from ldapwire.errors import LDAPWireError

Source: TypeAlias = str | os.PathLike[str] | IO[bytes]
Sources: TypeAlias = Source | Iterable[Source] | None
_CHUNK = 1 << 16


def is_path(source: Source) -> bool:
    if not (isinstance(source, str | os.PathLike) or hasattr(source, "read")):
        kind = type(source).__name__
        raise TypeError(f"expected a path or a binary file, not {kind}; wrap bytes in io.BytesIO")
    return not hasattr(source, "read")


@contextmanager
def opened(source: Source) -> Iterator[IO[bytes]]:
    if is_path(source):
        assert isinstance(source, str | os.PathLike)
        with open(source, "rb") as file:
            yield file
    else:
        assert not isinstance(source, str | os.PathLike)
        yield source


def name_of(source: Source) -> str:
    name = source if isinstance(source, str | os.PathLike) else getattr(source, "name", None)
    return os.fsdecode(name) if isinstance(name, str | os.PathLike) else ""


def _listed(given: Sources) -> list[Source]:
    if (
        isinstance(given, Iterable)
        and not isinstance(given, str | bytes)
        and not hasattr(given, "read")
    ):
        return list(given)
    return [] if given is None else [given]  # type: ignore[list-item]


def _read(file: IO[bytes], size: int) -> bytes:
    if isinstance(data := file.read(size), str):
        raise TypeError("expected a path or a binary file; open the file with mode 'rb'")
    return data


class Keys:
    def __init__(self, keylog: Sources = None, keytab: Sources = None) -> None:
        self.keylog, self.keytab = KeyLog(), keytabs.Keytab()
        logs, tabs = _listed(keylog), _listed(keytab)
        if (logs or tabs) and not primitives.is_installed():
            raise LDAPWireError(primitives.NOT_INSTALLED)
        for source in logs:
            self.keylog.refreshers.append(_Growing(source, self.keylog).refresh)
        for source in tabs:
            with opened(source) as file:
                self.keytab.add_file(_read(file, keytabs.MAX_BYTES + 1), name_of(source) or "given")

    def add_embedded(self, text: bytes) -> None:
        KeyLogText(self.keylog, "the secrets in the capture").feed([text])


class _Growing:
    def __init__(self, source: Source, keylog: KeyLog) -> None:
        self.source = source
        self.text = KeyLogText(keylog, name_of(source) or "the key log")
        self.size = 0
        self.read_on()

    def read_on(self) -> None:
        with opened(self.source) as file:
            if self.size and is_path(self.source):
                file.seek(self.size)
            self.text.feed(map(self.counted, iter(partial(_read, file, _CHUNK), b"")))

    def counted(self, piece: bytes) -> bytes:
        self.size += len(piece)
        return piece

    def refresh(self) -> None:
        if not is_path(self.source):
            return None if getattr(self.source, "closed", False) else self.read_on()
        if not os.path.isfile(path := name_of(self.source)):  # a pipe has been read to its end
            return None
        if (size := os.path.getsize(path)) < self.size:  # it was started anew
            self.text, self.size = KeyLogText(self.text.keylog, path), 0
        return self.read_on() if size > self.size else None
