"""The readable view of a message: its JSON as an indented outline, so both hide the same."""

from collections.abc import Iterator

from ldapwire._text import printable
from ldapwire.ad.identifiers import readable_identifier
from ldapwire.protocol.json_writer import Json
from ldapwire.schema.secrets import HIDDEN


def message_lines(document: dict[str, Json]) -> Iterator[str]:
    rest = dict(document)
    yield f"message {rest.pop('id')}: {rest.pop('op')}"
    yield from _fields(rest, "  ")


def _scalar(value: Json) -> str | None:
    match value:
        case bool():
            return str(value).lower()
        case int():
            return str(value)
        case str():
            return printable(value) if value == value.strip() != "" else f'"{printable(value)}"'
        case {"text": text}:
            return printable(text)
        case {"hidden": True}:
            return HIDDEN
        case {"hex": digits}:
            return f"<hex {digits}>"
    return None


def _fields(document: dict[str, Json], indent: str) -> Iterator[str]:
    if document.keys() == {"type", "vals"}:
        yield from _attribute(_scalar(document["type"]) or "", document["vals"], indent)
        return
    for key, value in document.items():
        if (text := _scalar(value)) is not None:
            yield f"{indent}{key}: {text}"
        elif not value:
            yield f"{indent}{key}: (none)"
        else:
            yield f"{indent}{key}:"
            deeper = indent + "  "
            yield from _items(value, deeper) if isinstance(value, list) else _fields(value, deeper)


def _items(items: list[Json], indent: str) -> Iterator[str]:
    for item in items:
        if (text := _scalar(item)) is not None:
            yield f"{indent}- {text}"
        elif "vals" in item:
            yield from _fields(item, indent)
        else:
            first, *rest = _fields(item, indent + "  ")
            yield from (f"{indent}- {first.lstrip()}", *rest)


def _attribute(name: str, values: list[Json], indent: str) -> Iterator[str]:
    if not values:
        yield f"{indent}{name}: (no values)"
    for value in values:
        octets = value.encode() if isinstance(value, str) else bytes.fromhex(value.get("hex", ""))
        is_binary = not isinstance(value, str) or not value.isascii()
        identifier = readable_identifier(name, octets) if is_binary else None
        yield f"{indent}{name}: {identifier or _scalar(value)}"
