"""`ldapwire filter`."""

import os

import click

from ldapwire._lines import checked_text
from ldapwire.cli.commands import options
from ldapwire.cli.commands.group import Group
from ldapwire.cli.console import Console
from ldapwire.cli.input.files import argument_text
from ldapwire.cli.input.kinds import FILTER_BER
from ldapwire.cli.input.schemas import Schemas
from ldapwire.cli.input.source import Input
from ldapwire.cli.views import results
from ldapwire.cli.views.explain import Explainer
from ldapwire.errors import LDAPWireError
from ldapwire.filter.convert import ber_to_filter, escape_filter_value, filter_to_ber
from ldapwire.filter.grammar import FilterDialect
from ldapwire.filter.values import Filter
from ldapwire.schema.registry import DEFAULT_REGISTRY
from ldapwire.specs import filter as specs

_dialect = options.read_dialect(["lenient", "rfc4515"])
_indent = click.option(
    "--indent",
    type=click.IntRange(0, 16),
    metavar="N",
    help="Give each component a line, N spaces deeper than its operator.",
)


@click.group("filter", cls=Group)
def command() -> None:
    """Search filters.

    \b
    Examples:
      ldapwire filter encode '(cn=x)'
      ldapwire filter decode a3070402636e040178
    """


@command.command()
@options.with_input("FILTER")
@_dialect
@options.output_format
@options.as_json
def encode(source: Input, dialect: FilterDialect, output_format: str, as_json: bool) -> None:
    """Convert a filter from text to BER.

    \b
    Examples:
      ldapwire filter encode '(&(objectClass=person)(cn=J*))'
      ldapwire filter encode --dialect rfc4515 --file filters.txt
    """
    write = results.encoded_writer(source.console, as_json, output_format)

    def handle(text: str, line: int | None) -> None:
        write(text, filter_to_ber(text, dialect=dialect, limits=source.limits), line)

    source.each_filter(handle)


@command.command()
@options.with_input("BER")
@options.input_format
@_indent
@options.ascii_only
@options.as_json
def decode(
    source: Input, input_format: str, indent: int | None, ascii: bool, as_json: bool
) -> None:
    """Convert a filter from BER to text.

    \b
    Examples:
      ldapwire filter decode a3070402636e040178
      ldapwire filter decode 'a3 07 04 02 63 6e 04 01 78'
    """

    def handle(ber: bytes, line: int | None) -> None:
        text = ber_to_filter(ber, indent=indent, ascii=ascii, limits=source.limits)
        if as_json:
            results.write_json(source.console, line, text=text, hex=ber.hex())
        else:
            source.console.line(results.shown_filter(text))

    source.each_ber(FILTER_BER, input_format, handle)


@command.command("format")
@options.with_input("FILTER")
@_dialect
@_indent
@click.option("--simplify", is_flag=True, help="Remove redundant operators and repeated items.")
@options.ascii_only
@options.as_json
def format_filter(
    source: Input,
    dialect: FilterDialect,
    indent: int | None,
    simplify: bool,
    ascii: bool,
    as_json: bool,
) -> None:
    """Write a filter as RFC 4515 text, on one line or indented.

    \b
    Examples:
      ldapwire filter format --indent 2 '(&(a=1)(|(b=2)(c=3)))'
      ldapwire filter format --file indented.txt
    """
    write = results.text_writer(source.console, as_json, results.shown_filter)

    def handle(given: str, line: int | None) -> None:
        parsed = Filter.parse(given, dialect=dialect, limits=source.limits)
        text = (parsed.simplify() if simplify else parsed).format(indent=indent, ascii=ascii)
        write(given, text, line)

    source.each_filter(handle)


@command.command()
@options.with_input("VALUE")
@options.as_json
def escape(source: Input, as_json: bool) -> None:
    """Escape text to stand as one value in a filter.

    Each line of a file is a value, with all of its spaces.

    \b
    Examples:
      ldapwire filter escape 'a*(b)'
    """
    write = results.text_writer(source.console, as_json, results.shown_filter)
    source.each_value("filter_bytes", lambda text, n: write(text, escape_filter_value(text), n))


@command.command()
@options.with_input("BER")
@options.input_format
@options.as_json
def explain(source: Input, input_format: str, as_json: bool) -> None:
    """Show a filter's BER as a tree.

    The argument may also be text in parentheses, whose BER is then shown.

    \b
    Examples:
      ldapwire filter explain a3070402636e040178
      ldapwire filter explain '(cn=a*b)'
    """
    explainer = Explainer(
        source.console,
        specs.Filter,
        lambda ber: (ber_to_filter(ber, limits=source.limits), []),
        DEFAULT_REGISTRY,
        as_json,
    )
    if input_format == "auto" and (source.argument or "").lstrip().startswith("("):
        source.each_filter(
            lambda text, n: explainer.explain(filter_to_ber(text, limits=source.limits), n),
        )
    else:
        source.each_ber(FILTER_BER, input_format, explainer.explain)


@command.command()
@click.argument("text", metavar="FILTER")
@click.argument("path", metavar="[FILE]", required=False, type=options.PATH)
@options.schemas
@click.option("--assume-text", is_flag=True, help="Take every unknown type for case-ignored text.")
@click.option("--explain", is_flag=True, help="Say for every entry what each item gives, and why.")
@options.as_json
@options.show_secrets
@options.allow_files
@options.encoding
@options.limits
@click.pass_obj
def match(
    console: Console,
    text: str,
    path: str | None,
    schemas: tuple[str, ...],
    assume_text: bool,
    explain: bool,
    as_json: bool,
    show_secrets: bool,
    allow_files: bool,
    encoding: str | None,
) -> None:
    """Print the entries of an LDIF file that a filter matches.

    A pipe or - is standard input. The exit status is 1 if no entry matches. An export that
    shows that it comes from Active Directory is read with that server's schema.

    \b
    Examples:
      ldapwire filter match '(&(objectClass=person)(mail=*))' export.ldif
      ldapwire filter match --explain --schema local.schema '(badge=7)' export.ldif
    """
    from ldapwire.cli.input.evidence import SchemaChooser
    from ldapwire.cli.views.matches import MatchView

    try:
        filter = Filter.parse(
            checked_text(text := argument_text(text, encoding)), limits=console.limits
        )
    except LDAPWireError as error:
        if os.path.isfile(text):
            raise click.UsageError("found a file's name; give the FILTER first, as text") from None
        console.fail(error, "FILTER", text)
        return
    view = MatchView(console, explain, as_json, show_secrets)
    chooser = SchemaChooser(
        console, Schemas(schemas, encoding, console.limits), filter, assume_text, view.add
    )
    Input(console, None, path, encoding).each_entry(allow_files, chooser.add, chooser.registry)
    chooser.flush()
    view.finish(chooser.matcher)
