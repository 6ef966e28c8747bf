"""`ldapwire message`."""

import io
import json

import click

from ldapwire.cli.commands import options
from ldapwire.cli.input import text_items
from ldapwire.cli.input.messages import parse_json, read_stream
from ldapwire.cli.input.source import Input
from ldapwire.cli.views import results
from ldapwire.cli.views.message_text import message_lines
from ldapwire.limits import DEFAULT_LIMITS
from ldapwire.protocol.json_reader import message_from_json
from ldapwire.protocol.json_writer import JsonWriter
from ldapwire.protocol.message import split_message

_LIMIT = DEFAULT_LIMITS.message_bytes


@click.group("message")
def command() -> None:
    """LDAP messages.

    \b
    Examples:
      ldapwire message decode 30050201014200
      ldapwire message encode '{"id": 1, "op": "unbindRequest"}'
    """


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
        for message in read_stream(file):
            text = writer.message(split_message(message)).decode()
            if as_json:
                console.line(text)
            else:
                console.line("\n".join(message_lines(json.loads(text))))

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
        parsed = parse_json(text)
        for document in parsed if isinstance(parsed, list) else [parsed]:
            results.write_ber(source.console, message_from_json(document).to_ber(), output_format)

    source.each_text(text_items.json_documents, 3 * _LIMIT, handle)
