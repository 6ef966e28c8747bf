"""What --schema names: files, folders and the built-in schemas."""

import os
from pathlib import Path
from typing import TYPE_CHECKING

from ldapwire.cli.input import files
from ldapwire.errors import LDAPWireError, ParseError
from ldapwire.schema.registry import ACTIVE_DIRECTORY_REGISTRY, DEFAULT_REGISTRY, Registry

if TYPE_CHECKING:
    from ldapwire.schema.sources import SchemaText

_BUILT_IN = {"default": DEFAULT_REGISTRY, "active-directory": ACTIVE_DIRECTORY_REGISTRY}


class Schemas:
    """`base` is None if no built-in schema was named. A file of such a name goes first."""

    def __init__(self, arguments: tuple[str, ...], encoding: str | None) -> None:
        named = {each for each in arguments if each in _BUILT_IN and not os.path.isfile(each)}
        if len(named) > 1:
            raise LDAPWireError(f"give --schema only one of {' and '.join(_BUILT_IN)}")
        self.base = _BUILT_IN[min(named)] if named else None
        paths = [each for each in arguments if each not in named]
        self.texts = [text for path in paths for text in _texts(path, encoding)]

    def registry(self, otherwise: Registry = DEFAULT_REGISTRY) -> Registry:
        base = otherwise if self.base is None else self.base
        try:
            return base._extended_from(self.texts) if self.texts else base
        except ParseError as error:
            raise LDAPWireError(error.reason) from None


def load_registry(arguments: tuple[str, ...], encoding: str | None) -> Registry:
    return Schemas(arguments, encoding).registry()


def _texts(argument: str, encoding: str | None) -> "list[SchemaText]":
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
            texts.append(SchemaText(path, files.read_text(path, encoding)))
        except LDAPWireError as error:
            raise LDAPWireError(f"{path}: {error}") from None
    return texts
