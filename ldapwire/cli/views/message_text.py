"""The readable view of a message: its JSON as an indented outline, so both hide the same."""

from collections.abc import Iterator

from ldapwire._text import printable
from ldapwire.ad.identifiers import readable_identifier
from ldapwire.directory.ldif_records import WITH_LDIF, comment
from ldapwire.directory.ldif_writer import to_ldif
from ldapwire.protocol.json_writer import Json
from ldapwire.protocol.message import Message
from ldapwire.protocol.oid_names import OID_NAMES
from ldapwire.protocol.operations import Operation
from ldapwire.schema.secrets import HIDDEN

_OID_KEYS = "controlType", "requestName", "responseName"


def message_document(found: Message | Operation, show_secrets: bool) -> dict[str, Json]:
    """An operation without its envelope has no `id`."""
    if isinstance(found, Message):
        return found.to_dict(show_secrets=show_secrets)
    document = Message(0, found).to_dict(show_secrets=show_secrets)
    del document["id"]
    return document


def message_ldif(found: Message | Operation, show_secrets: bool) -> str:
    if isinstance(found.op if isinstance(found, Message) else found, WITH_LDIF):
        return to_ldif(found, show_secrets=show_secrets)
    heading = next(message_lines(message_document(found, False)))
    return comment(f"{heading} has no LDIF form") + "\n\n"


def message_lines(document: dict[str, Json]) -> Iterator[str]:
    rest = dict(document)
    label = f"message {rest.pop('id')}" if "id" in rest else "operation"
    yield f"{label}: {rest.pop('op')}"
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
            name = OID_NAMES.get(text) if key in _OID_KEYS else None
            yield f"{indent}{key}: {text}" + (f" ({name})" if name else "")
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
