"""The files that --schema names."""

from ldapwire.cli.input import files
from ldapwire.errors import LDAPWireError, ParseError
from ldapwire.schema.registry import DEFAULT_REGISTRY, Registry


def load_registry(paths: tuple[str, ...], encoding: str | None) -> Registry:
    if not paths:
        return DEFAULT_REGISTRY
    texts = {}
    for path in paths:
        try:
            texts[path] = files.read_text(path, encoding)
        except LDAPWireError as error:
            raise LDAPWireError(f"{path}: {error}") from None
    try:
        return DEFAULT_REGISTRY.extend_from_schema(*texts.values())
    except ParseError as error:
        assert error._text_index is not None
        raise LDAPWireError(f"{list(texts)[error._text_index]}: {error.reason}") from None
