"""`ldapwire message`."""

import io
import json
from collections.abc import Iterator

import click

from ldapwire._ber.sniff import MESSAGE, mix_up_hint
from ldapwire.cli import options, text_items
from ldapwire.cli.inputs import Input
from ldapwire.cli.message_text import message_lines
from ldapwire.errors import DecodeError, EncodeError, LDAPWireError
from ldapwire.limits import DEFAULT_LIMITS
from ldapwire.protocol.json_reader import message_from_json
from ldapwire.protocol.json_writer import Json, JsonWriter
from ldapwire.protocol.message import Message
from ldapwire.protocol.stream import MessageReader

_LIMIT = DEFAULT_LIMITS.message_bytes


@click.group("message")
def command() -> None:
    """LDAP messages.

    \b
    Examples:
      ldapwire message decode 30050201014200
      ldapwire message encode '{"id": 1, "op": "unbindRequest"}'
    """


def _read_stream(file: io.BufferedIOBase) -> Iterator[Message]:
    reader, first = MessageReader(), b""
    try:
        while chunk := file.read1(1 << 16):
            first = first or chunk
            yield from reader.feed(chunk)
        reader.close()
    except DecodeError as error:
        if "looks like" not in error.reason:
            error.reason += mix_up_hint(first, MESSAGE)
        raise
    if not first:
        raise DecodeError("found no bytes; expected a message", 0)


@command.command()
@options.with_input("BER")
@options.input_format
@options.show_secrets
@options.as_json
def decode(source: Input, input_format: str, show_secrets: bool, as_json: bool) -> None:
    """Show one or many messages, as text or as JSON.

    \b
    Examples:
      ldapwire message decode 300c020101600702010304008000
      ldapwire message decode --json --file stream.bin
    """
    writer, console = JsonWriter(show_secrets), source.console

    def show_stream(file: io.BufferedIOBase) -> None:
        for message in _read_stream(file):
            if as_json:
                console.json(writer.message(message))
            else:
                console.line("\n".join(message_lines(writer.message(message))))

    source.each_ber(input_format, _LIMIT, lambda ber, _: show_stream(io.BytesIO(ber)), show_stream)


@command.command()
@options.with_input("JSON")
@options.output_format
def encode(source: Input, output_format: str) -> None:
    """Convert messages from the JSON of `message decode --json` to BER.

    \b
    Examples:
      ldapwire message encode '{"id": 2, "op": "delRequest", "entry": "cn=a"}'
      ldapwire message encode --output-format raw --file messages.jsonl
    """

    def handle(text: str, line: int | None) -> None:
        parsed = _parse_json(text)
        for document in parsed if isinstance(parsed, list) else [parsed]:
            options.write_ber(source.console, message_from_json(document).to_ber(), output_format)

    source.each_text(text_items.json_documents, 3 * _LIMIT, handle)


def _parse_json(text: str) -> Json:
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except LDAPWireError:
        raise
    except RecursionError:
        raise EncodeError("the JSON is nested deeper than any message") from None
    except ValueError as error:  # no excerpt is shown, since it could hold a password
        raise EncodeError(f"invalid JSON: {error}") from None


def _without_repeats(pairs: list[tuple[str, Json]]) -> dict[str, Json]:
    document: dict[str, Json] = {}
    for key, value in pairs:
        if key in document:
            raise EncodeError(f"found the key {key[:60]!r} twice; expected it once")
        document[key] = value
    return document
