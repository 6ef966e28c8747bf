"""`ldapwire message`."""

import io
import itertools

import click

from ldapwire.cli.commands import options
from ldapwire.cli.commands.group import Group
from ldapwire.cli.input.files import read_all
from ldapwire.cli.input.kinds import MESSAGE_BER
from ldapwire.cli.input.messages import parse_json, read_stream
from ldapwire.cli.input.source import Input
from ldapwire.cli.views import results
from ldapwire.cli.views.message_text import message_document, message_ldif, message_lines
from ldapwire.directory.entry import Entry
from ldapwire.protocol.message import Message


@click.group("message", cls=Group)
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
@click.option("--ldif", "as_ldif", is_flag=True, help="Write entries and changes as LDIF.")
def decode(
    source: Input, input_format: str, show_secrets: bool, as_json: bool, as_ldif: bool
) -> None:
    """Show one or many messages, or operations without their envelopes.

    \b
    Examples:
      ldapwire message decode 300c020101600702010304008000
      ldapwire message decode --json --file stream.bin
    """
    if as_json and as_ldif:
        raise click.UsageError("choose one of --json and --ldif")
    console = source.console

    def show_stream(file: io.BufferedReader) -> None:
        for found in read_stream(file, source.limits):
            if as_ldif:
                console.write(message_ldif(found, show_secrets).encode())
            elif as_json:
                console.json(message_document(found, show_secrets))
            else:
                for line in message_lines(message_document(found, show_secrets)):
                    console.line(line)

    def show(ber: bytes, line: int | None) -> None:
        show_stream(io.BufferedReader(io.BytesIO(ber)))

    source.each_ber(MESSAGE_BER, input_format, show, show_stream)


@command.command()
@options.with_input("JSON")
@options.output_format
@click.option("--ldif", "from_ldif", is_flag=True, help="Read LDIF, as `ldapmodify -a` does.")
@options.allow_files
def encode(source: Input, output_format: str, from_ldif: bool, allow_files: bool) -> None:
    """Convert messages from the JSON of `message decode --json`, or from LDIF, to BER.

    \b
    Examples:
      ldapwire message encode '{"id": 2, "op": "delRequest", "entry": "cn=a"}'
      ldapwire message encode --output-format raw --file messages.jsonl
      ldapwire message encode --ldif --file changes.ldif
    """
    numbers = itertools.count(1)

    def handle_record(record: Entry | Message) -> None:
        if isinstance(record, Entry):
            message = Message(next(numbers), record.to_add_request())
        else:
            message = Message(next(numbers), record.op, record.controls)
        results.write_ber(source.console, message.to_ber(), output_format)

    def handle(text: str, line: int | None) -> None:
        parsed = parse_json(text, source.limits)
        for document in parsed if isinstance(parsed, list) else [parsed]:
            results.write_ber(
                source.console,
                Message.from_dict(document, limits=source.limits).to_ber(),
                output_format,
            )

    if from_ldif:
        source.each_ldif(allow_files, handle_record)
    else:
        source.each_document(handle)


@command.command()
@options.with_input("BER")
@options.input_format
@options.show_secrets
@options.as_json
def explain(source: Input, input_format: str, show_secrets: bool, as_json: bool) -> None:
    """Show the BER of messages as a tree, as far as it can be read.

    \b
    Examples:
      ldapwire message explain 300c020101600702010304008000
      ldapwire message explain --file damaged.bin
    """
    from ldapwire.cli.views.message_tree import MessageExplainer

    explainer = MessageExplainer(source.console, show_secrets, as_json)
    source.each_ber(
        MESSAGE_BER,
        input_format,
        explainer.explain_each,
        lambda file: explainer.explain_each(read_all(file, source.limits), None),
    )
