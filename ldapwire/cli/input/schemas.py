"""The files that --schema names."""

from ldapwire.cli.input import files
from ldapwire.errors import LDAPWireError, ParseError
from ldapwire.schema.registry import DEFAULT_REGISTRY, Registry


def load_registry(paths: tuple[str, ...], encoding: str | None) -> Registry:
    texts = {}
    for path in paths:
        try:
            texts[path] = files.read_text(path, encoding)
        except LDAPWireError as error:
            raise LDAPWireError(f"{path}: {error}") from None
    try:
        return DEFAULT_REGISTRY.extend_from_schema(*texts.values()) if texts else DEFAULT_REGISTRY
    except ParseError as error:
        culprits = [path for path in texts if _fails_with(texts[path], error)] or paths
        raise LDAPWireError(f"{', '.join(culprits)}: {error.reason}") from None


def _fails_with(schema: str, error: ParseError) -> bool:
    try:
        DEFAULT_REGISTRY.extend_from_schema(schema)
    except ParseError as alone:
        return alone.args == error.args
    return False
