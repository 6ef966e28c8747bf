"""What --schema names: files, folders and the built-in schemas."""

import os
from pathlib import Path
from typing import TYPE_CHECKING

from ldapwire.cli.input import files, kinds
from ldapwire.errors import LDAPWireError, ParseError, at_place
from ldapwire.limits import Limits
from ldapwire.schema.registry import ACTIVE_DIRECTORY_REGISTRY, DEFAULT_REGISTRY, Registry

if TYPE_CHECKING:
    from ldapwire.schema.sources import SchemaText

_BUILT_IN = {"default": DEFAULT_REGISTRY, "active-directory": ACTIVE_DIRECTORY_REGISTRY}
_SCHEMA = kinds.Wanted("a schema", (kinds.LDIF, kinds.NAME_TEXT, kinds.FILTER_TEXT))


class Schemas:
    """`base` is None if no built-in schema was named. A file of such a name goes first."""

    def __init__(self, arguments: tuple[str, ...], encoding: str | None, limits: Limits) -> None:
        paths = [
            each for each in arguments if each.lower() not in _BUILT_IN or os.path.isfile(each)
        ]
        named = {each.lower() for each in arguments if each not in paths}
        if len(named) > 1:
            raise LDAPWireError(f"give --schema only one of {' and '.join(_BUILT_IN)}")
        self.base = _BUILT_IN[min(named)] if named else None
        self.texts = [text for path in paths for text in _texts(path, encoding, limits)]

    def registry(self, otherwise: Registry = DEFAULT_REGISTRY) -> Registry:
        base = otherwise if self.base is None else self.base
        try:
            return base._extended_from(self.texts) if self.texts else base
        except ParseError as error:
            raise LDAPWireError(error.reason) from None


def load_registry(arguments: tuple[str, ...], encoding: str | None, limits: Limits) -> Registry:
    return Schemas(arguments, encoding, limits).registry()


def _texts(argument: str, encoding: str | None, limits: Limits) -> "list[SchemaText]":
    from ldapwire.schema.sources import SchemaText, schema_files

    try:
        is_folder = os.path.isdir(argument)
        paths = list(map(str, schema_files(Path(argument)))) if is_folder else [argument]
    except ParseError as error:
        raise LDAPWireError(error.reason) from None
    except OSError as error:
        raise LDAPWireError(f"{argument}: cannot be read: {error.strerror}") from None
    texts = []
    for path in paths:
        try:
            data = files.read_whole(path, limits)
            if kind := _SCHEMA.other(kinds.of_file(data)):
                raise _SCHEMA.refusal(kind)
            texts.append(SchemaText(path, files.decode_text(data, encoding)))
        except LDAPWireError as error:
            raise at_place(path, error) from None
    return texts
