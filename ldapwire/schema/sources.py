"""What a schema is given as: text, a subschema entry, a file or a folder."""

import os
from binascii import b2a_base64
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple, TypeAlias

from ldapwire._encodings import marked_encoding
from ldapwire._gzip import unpacked
from ldapwire._text import as_text
from ldapwire.errors import LimitError, ParseError
from ldapwire.limits import Limits
from ldapwire.schema.statements import in_source, no_definitions
from ldapwire.schema.values import values_octets

Source: TypeAlias = str | bytes | Mapping[str, object] | os.PathLike[str]


class SchemaText(NamedTuple):
    source: str  # what an error calls it
    text: str


def schema_files(path: Path) -> list[Path]:
    """The file itself, or those of a folder in the order that servers load them in."""
    if not path.is_dir():
        return [path]
    files = sorted(file for file in path.iterdir() if file.suffix in (".schema", ".ldif"))
    if not files:
        raise no_definitions(str(path))
    return files


def schema_texts(sources: Sequence[Source], limits: Limits) -> Iterator[SchemaText]:
    for number, source in enumerate(sources, 1):
        name = f"text {number}" if len(sources) > 1 else ""
        if isinstance(source, os.PathLike):
            for path in schema_files(Path(source)):
                yield _checked(str(path), _contents(path, limits.message_bytes), limits)
        else:
            yield _checked(name, _ldif(source) if isinstance(source, Mapping) else source, limits)


def _contents(path: Path, most: int) -> bytes:
    """It stops soon after `most` bytes."""
    contents = bytearray()
    with path.open("rb") as packed:
        try:
            file = unpacked(packed)
            while len(contents) <= most and (chunk := file.read(1 << 16)):
                contents += chunk
        except ParseError as error:
            raise in_source(str(path), error.reason) from None
    return bytes(contents)


def _ldif(entry: Mapping[str, object]) -> bytes:
    return b"".join(
        b"%s:: %s" % (as_text(name).encode(), b2a_base64(value))
        for name, values in entry.items()
        for value in values_octets(values, name)
    )


def _checked(source: str, schema: str | bytes, limits: Limits) -> SchemaText:
    try:
        if isinstance(schema, bytes) and (encoding := marked_encoding(schema)):
            schema = schema.decode(encoding)
        return SchemaText(source, as_text(schema, limits.message_bytes, "message"))
    except UnicodeDecodeError as error:
        raise in_source(source, f"found bytes that are not {error.encoding}", error.start) from None
    except ParseError as error:
        raise in_source(source, error.reason, error.position) from None
    except LimitError as error:
        raise error._after(f"{source}: " if source else "") from None
