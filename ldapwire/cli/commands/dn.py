"""`ldapwire dn`, and its conversions."""

from typing import cast

import click
from click.core import ParameterSource

from ldapwire.cli.commands import dn_inspect, options
from ldapwire.cli.commands.group import Group
from ldapwire.cli.input.kinds import NAME_BER
from ldapwire.cli.input.names import NameReader
from ldapwire.cli.input.schemas import load_registry
from ldapwire.cli.input.source import Input
from ldapwire.cli.views import results
from ldapwire.cli.views.conversions import ConversionView
from ldapwire.dn.dialects import DialectName, WritableDialect
from ldapwire.dn.dialects.table import TO_READ, TO_WRITE
from ldapwire.dn.name import ber_to_dn, escape_dn_value

_prefer_printable = click.option(
    "--prefer-printable",
    is_flag=True,
    help="Use PrintableString where it can hold the value, as Java and .NET do.",
)


@click.group("dn", cls=Group)
def command() -> None:
    """Distinguished names.

    \b
    Examples:
      ldapwire dn encode 'CN=a,O=Acme'
      ldapwire dn convert --from openssl /O=Acme/CN=a
      ldapwire dn compare CN=a cn=A
    """


@command.command()
@options.with_input("DN")
@options.read_dialect(TO_READ)
@_prefer_printable
@options.schemas
@options.output_format
@options.as_json
def encode(
    source: Input,
    dialect: DialectName,
    prefer_printable: bool,
    schemas: tuple[str, ...],
    output_format: str,
    as_json: bool,
) -> None:
    """Convert a name from text to DER.

    \b
    Examples:
      ldapwire dn encode CN=a
      ldapwire dn encode --dialect openssl /C=NZ/O=Acme/CN=a
      ldapwire dn encode --file export.ldif
    """
    write = results.encoded_writer(source.console, as_json, output_format)
    registry = load_registry(schemas, source.encoding, source.limits)
    reader = NameReader(source.console, registry, "--dialect", prefer_printable)

    def handle(text: str, line: int | None) -> None:
        write(text, reader.text(text, dialect, source.neighbour).to_ber(), line)

    source.each_name(dialect, handle)


@command.command()
@options.with_input("BER")
@options.input_format
@options.write_dialect(TO_WRITE)
@options.exact
@options.ascii_only
@options.schemas
@options.as_json
def decode(
    source: Input,
    input_format: str,
    dialect: WritableDialect,
    exact: bool,
    ascii: bool,
    schemas: tuple[str, ...],
    as_json: bool,
) -> None:
    """Convert a name from BER to text.

    \b
    Examples:
      ldapwire dn decode 300c310a300806035504030c0161
      ldapwire dn decode --exact MAwxCjAIBgNVBAMTAWE=
      ldapwire dn decode --file subject.der
    """
    registry = load_registry(schemas, source.encoding, source.limits)

    def handle(ber: bytes, line: int | None) -> None:
        text = ber_to_dn(
            ber, dialect=dialect, exact=exact, ascii=ascii, registry=registry, limits=source.limits
        )
        if as_json:
            results.write_json(source.console, line, text=text, hex=ber.hex())
        else:
            source.console.line(results.shown_name(text, dialect))

    source.each_ber(NAME_BER, input_format, handle)


@command.command()
@options.with_input("DN")
@options.dialect("--from", "read_as", TO_READ, "read")
@options.dialect("--to", "write_as", TO_WRITE, "write")
@click.option(
    *("--dialect", "either"),
    type=options.Choice(list(dict.fromkeys(TO_READ + TO_WRITE))),
    metavar="NAME",
    help="--from or --to, where only one of them can be meant.",
)
@options.all_dialects
@options.exact
@options.ascii_only
@_prefer_printable
@options.schemas
@options.as_json
def convert(
    source: Input,
    read_as: str,
    write_as: str,
    either: str | None,
    all_dialects: bool,
    exact: bool,
    ascii: bool,
    prefer_printable: bool,
    schemas: tuple[str, ...],
    as_json: bool,
) -> None:
    """Convert a name from one dialect to another.

    \b
    Examples:
      ldapwire dn convert --from openssl --to rfc2253 /O=Acme/CN=a
      ldapwire dn convert --to dotnet 'CN=Smith\\, J,ST=Otago'
      ldapwire dn convert --all-dialects CN=a,O=Acme
    """
    if all_dialects and _is_given("write_as"):
        raise click.UsageError("choose one of --to and --all-dialects")
    if either is not None:
        reads = _means_from(either, all_dialects)
        read_as, write_as = (either, write_as) if reads else (read_as, either)
    dialect = cast(DialectName, read_as)
    registry = load_registry(schemas, source.encoding, source.limits)
    reader = NameReader(source.console, registry, "--from", prefer_printable)
    view = ConversionView(source.console, None if all_dialects else write_as, exact, ascii, as_json)

    def handle(text: str, line: int | None) -> None:
        view.add(text, reader.text(text, dialect, source.neighbour), line)

    source.each_name(dialect, handle)


def _is_given(option: str) -> bool:
    return click.get_current_context().get_parameter_source(option) != ParameterSource.DEFAULT


def _means_from(dialect: str, all_dialects: bool) -> bool:
    may_read = dialect in TO_READ and not _is_given("read_as")
    may_write = dialect in TO_WRITE and not (all_dialects or _is_given("write_as"))
    if may_read and may_write:
        fix = f"give --from {dialect} to read it, or --to {dialect} to write it"
        raise click.UsageError(f"--dialect can mean either here: {fix}")
    if not (may_read or may_write):
        raise click.UsageError(f"--dialect {dialect} has no place here; use only --from and --to")
    return may_read


@command.command()
@options.with_input("DN")
@options.read_dialect(TO_READ)
@options.schemas
@options.as_json
def normalize(source: Input, dialect: DialectName, schemas: tuple[str, ...], as_json: bool) -> None:
    """Write a name's key, which is the same for all names that match.

    \b
    Examples:
      ldapwire dn normalize 'CN=Ann  Lee, O=Acme'
      ldapwire dn normalize --file names.txt | sort -u
    """
    registry = load_registry(schemas, source.encoding, source.limits)
    reader = NameReader(source.console, registry, "--dialect")
    write = results.text_writer(source.console, as_json, _shown)

    def handle(text: str, line: int | None) -> None:
        write(text, reader.text(text, dialect, source.neighbour).normalized(), line)

    source.each_name(dialect, handle)


@command.command()
@options.with_input("VALUE")
@options.ascii_only
@options.as_json
def escape(source: Input, ascii: bool, as_json: bool) -> None:
    """Escape text to stand as one value in a name.

    Each line of a file is a value, with all of its spaces.

    \b
    Examples:
      ldapwire dn escape 'Doe, J'
    """
    write = results.text_writer(source.console, as_json, _shown)
    source.each_value(
        "dn_bytes", lambda text, line: write(text, escape_dn_value(text, ascii=ascii), line)
    )


def _shown(text: str) -> str:
    return results.shown_name(text, "rfc4514")


command.add_command(dn_inspect.explain)
command.add_command(dn_inspect.compare)
