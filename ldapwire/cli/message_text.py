"""The readable view of a message: its JSON as an indented outline, so both hide the same."""

from collections.abc import Iterator

from ldapwire.cli.console import printable
from ldapwire.dn.active_directory import bytes_to_guid, bytes_to_sid
from ldapwire.errors import DecodeError
from ldapwire.filter.secrets import HIDDEN
from ldapwire.protocol.json_writer import Json

_SID_TYPES = "sidhistory", "securityidentifier", "tokengroups", "tokengroupsglobalanduniversal"


def readable_identifier(attribute: str, value: bytes) -> str | None:
    """The text of a GUID or SID, for the attributes that Active Directory keeps them in."""
    name = attribute.lower().partition(";")[0]
    try:
        if name.endswith("guid") or name == "invocationid":
            return bytes_to_guid(value)
        return bytes_to_sid(value) if name.endswith("sid") or name in _SID_TYPES else None
    except DecodeError:
        return None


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
