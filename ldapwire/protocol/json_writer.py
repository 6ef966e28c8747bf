"""Messages to the JSON of docs/json.md. The keys are the specs' field names."""

import re
from collections.abc import Callable
from typing import Any, TypeAlias

from ldapwire._ber.plan import Node
from ldapwire.errors import LDAPWireError
from ldapwire.filter.rewriting import without_secrets
from ldapwire.filter.secrets import is_secret, mentions_secret
from ldapwire.filter.values import Filter, Substrings
from ldapwire.protocol.controls import Control
from ldapwire.protocol.enums import OpenEnum
from ldapwire.protocol.message import OPERATION_NAMES, Message
from ldapwire.protocol.operations import Attribute, ExtendedRequest, IntermediateResponse
from ldapwire.protocol.structure import Extensible, Structure, item_type, members, per_class
from ldapwire.protocol.wire import choice_names

Json: TypeAlias = Any
_Write: TypeAlias = Callable[[Any], Json]

CARRIERS = Control, ExtendedRequest, IntermediateResponse
_is_binary = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f]").search


def octets_to_json(value: bytes) -> Json:
    try:
        text = value.decode()
    except UnicodeDecodeError:
        return {"hex": value.hex()}
    return text if text.isprintable() or not _is_binary(text) else {"hex": value.hex()}


def _text_to_json(text: str) -> Json:
    return text if text.isprintable() else octets_to_json(text.encode("utf-8", "surrogateescape"))


def _hidden(value: Any) -> Json:
    return [{"hidden": True}] * len(value) if isinstance(value, tuple) else {"hidden": True}


class JsonWriter:
    """Makes one function for each class, on first use."""

    def __init__(self, show_secrets: bool) -> None:
        self.show_secrets = show_secrets
        self.structure = per_class(self._structure)
        self.controls = self.shape(tuple[Control, ...], None)

    def message(self, message: Message, document: dict[str, Json] | None = None) -> dict[str, Json]:
        """Adds the message's keys to `document`."""
        document = {} if document is None else document
        cls = type(message.op)
        document["id"], document["op"] = message.id, OPERATION_NAMES[cls]
        self.structure(cls)(message.op, document)
        if message.controls:
            document["controls"] = self.controls(message.controls)
        if message.envelope_response_name is not None:
            document["envelopeResponseName"] = _text_to_json(message.envelope_response_name)
        if message.extensions:
            document["envelopeExtensions"] = {"hex": message.extensions.hex()}
        return document

    def _structure(self, cls: Any) -> Callable[[Any, dict[str, Json]], dict[str, Json]]:
        fields = [
            (m.name, m.key, self.shape(m.type, m.node), m.may_be_left_out) for m in members(cls)
        ]
        may_hide = not self.show_secrets and cls._secrets is not Structure._secrets
        is_carrier = issubclass(cls, CARRIERS)

        def write(value: Any, document: dict[str, Json]) -> dict[str, Json]:
            values = value.__dict__
            secrets = value._secrets() if may_hide else ()
            for name, key, convert, may_be_left_out in fields:
                field = values[name]
                if field or not (field is None or may_be_left_out):
                    document[key] = _hidden(field) if field and name in secrets else convert(field)
            if values.get("extensions"):
                document["extensions"] = {"hex": value.extensions.hex()}
            if is_carrier:
                self.add_decoded(value, document)
            return document

        return write

    def add_decoded(self, carrier: Any, document: dict[str, Json]) -> None:
        try:
            typed = carrier.decode()
        except LDAPWireError as error:
            document["malformed"] = str(error)
            return
        if typed is not None:
            document["decoded"] = self.structure(type(typed))(typed, {"type": type(typed).__name__})

    def shape(self, annotation: Any, node: Node | None) -> _Write:
        if annotation is str:
            return _text_to_json
        if annotation is bytes:
            return octets_to_json
        if annotation in (int, bool):
            return annotation  # type: ignore[no-any-return]
        if annotation is Filter:
            return self.filter
        if item := item_type(annotation):
            if item is Attribute:
                return self.attributes
            write_item = self.shape(item, node.item if node else None)
            return lambda items: list(map(write_item, items))
        if node and node.kind in ("choice", "explicit"):
            names = choice_names(annotation, node)
            return lambda value: {names[type(value)] or "unknown": self.alternative(value)}
        if node and issubclass(annotation, OpenEnum):
            known = {number: name for name, number in node.spec.namedValues.items()}
            return lambda value: known.get(value) or int(value)
        return lambda value: self.structure(annotation)(value, {})

    def alternative(self, value: Structure) -> Json:
        document = self.structure(type(value))(value, {})
        return document if isinstance(value, Extensible) else next(iter(document.values()))

    def attributes(self, attributes: tuple[Attribute, ...]) -> Json:
        """The bulk of a capture, so the usual attribute is written in line."""
        return [
            {"type": name, "vals": list(map(octets_to_json, attribute.values))}
            if (name := attribute.type).isalnum() and not (is_secret(name) or attribute.extensions)
            else self.structure(Attribute)(attribute, {})
            for attribute in attributes
        ]

    def filter(self, filter: Filter) -> Json:
        text = filter.format()
        may_hide = not self.show_secrets and mentions_secret(text)
        if may_hide and (shown := without_secrets(filter).format()) != text:
            return {"hidden": True, "text": shown}
        if "*" in text and any(b"" in _ends(node) for node in filter.walk()):
            return {"hex": filter.to_ber().hex(), "text": text}
        return text


def _ends(node: Filter) -> tuple[bytes | None, ...]:
    """A filter's text cannot show an empty initial or final substring."""
    return (node.initial, node.final) if isinstance(node, Substrings) else ()
