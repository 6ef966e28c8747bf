"""Input that a caller gives as a path or as an open binary file."""

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import IO, TypeAlias

Source: TypeAlias = str | os.PathLike[str] | IO[bytes]
Sources: TypeAlias = Source | Iterable[Source] | None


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
    """Empty for a file that has none."""
    name = source if isinstance(source, str | os.PathLike) else getattr(source, "name", None)
    return os.fsdecode(name) if isinstance(name, str | os.PathLike) else ""


def is_live(file: IO[bytes]) -> bool:
    """Whether it is a pipe or the like, whose bytes may be written while it is read."""
    return not (hasattr(file, "seekable") and file.seekable())


def listed(given: Sources) -> list[Source]:
    if (
        isinstance(given, Iterable)
        and not isinstance(given, str | bytes)
        and not hasattr(given, "read")
    ):
        return list(given)
    return [] if given is None else [given]  # type: ignore[list-item]


def binary(data: bytes | str) -> bytes:
    """What a read gave, unless the file was opened for text."""
    if isinstance(data, str):
        raise TypeError("expected a path or a binary file; open the file with mode 'rb'")
    return data
