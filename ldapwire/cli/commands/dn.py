"""`ldapwire dn`."""

import os

import click

from ldapwire._text import printable
from ldapwire.cli.commands import options
from ldapwire.cli.console import NO, Console
from ldapwire.cli.input import files
from ldapwire.cli.input.names import NameReader, is_file, kind_of_input
from ldapwire.cli.input.schemas import load_registry
from ldapwire.cli.input.source import Input
from ldapwire.cli.views import results
from ldapwire.cli.views.explain import Explainer
from ldapwire.dn.dialects import DialectName, WritableDialect
from ldapwire.dn.dialects.table import READABLE, TOOLS, WRITABLE
from ldapwire.dn.lint import objections
from ldapwire.dn.name import DN, ber_to_dn
from ldapwire.errors import LDAPWireError
from ldapwire.specs.name import RDNSequence

_READABLE = ["auto", *READABLE, *TOOLS]
_WRITABLE = [*WRITABLE, *TOOLS]
_prefer_printable = click.option(
    "--prefer-printable",
    is_flag=True,
    help="Use PrintableString where it can hold the value, as Java and .NET do.",
)


@click.group("dn")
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
@options.dialect("--dialect", "dialect", _READABLE, "read")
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
    registry = load_registry(schemas, source.encoding)
    reader = NameReader(source.console, registry, "--dialect", prefer_printable)

    def handle(text: str, line: int | None) -> None:
        write(text, reader.text(text, dialect).to_ber(), line)

    source.each_name(dialect, handle)


@command.command()
@options.with_input("BER")
@options.input_format
@options.dialect("--dialect", "dialect", _WRITABLE, "write")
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
    registry = load_registry(schemas, source.encoding)

    def handle(ber: bytes, line: int | None) -> None:
        text = ber_to_dn(
            ber, dialect=dialect, exact=exact, ascii=ascii, registry=registry, limits=source.limits
        )
        if as_json:
            results.write_json(source.console, line, text=text, hex=ber.hex())
        else:
            source.console.line(results.shown_name(text, dialect))

    source.each_ber(input_format, source.limits.dn_bytes, handle)


@command.command()
@options.with_input("DN")
@options.dialect("--from", "read_as", _READABLE, "read")
@options.dialect("--to", "write_as", _WRITABLE, "write")
@options.exact
@options.ascii_only
@_prefer_printable
@options.schemas
@options.as_json
def convert(
    source: Input,
    read_as: DialectName,
    write_as: WritableDialect,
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
    """
    registry = load_registry(schemas, source.encoding)
    reader = NameReader(source.console, registry, "--from", prefer_printable)

    def handle(given: str, line: int | None) -> None:
        text = reader.text(given, read_as).format(dialect=write_as, exact=exact, ascii=ascii)
        if as_json:
            results.write_json(source.console, line, input=given, text=text)
        else:
            source.console.line(results.shown_name(text, write_as))

    source.each_name(read_as, handle)


@command.command()
@options.with_input("BER")
@options.input_format
@options.dialect("--dialect", "dialect", _READABLE, "read")
@click.option(
    "--field",
    type=click.Choice(["subject", "issuer"]),
    default="subject",
    help="Which name of a certificate.",
)
@options.schemas
@options.as_json
def explain(
    source: Input,
    input_format: str,
    dialect: DialectName,
    field: str,
    schemas: tuple[str, ...],
    as_json: bool,
) -> None:
    """Show a name's BER as a tree, and what RFC 5280 would object to.

    The input may also be text, whose DER is then shown, or a certificate.

    \b
    Examples:
      ldapwire dn explain 300e310c300a060355040613034e5a4c
      ldapwire dn explain CN=a,C=NZ
      ldapwire dn explain --field issuer server.pem
    """
    registry = load_registry(schemas, source.encoding)

    def read(ber: bytes) -> tuple[str, list[str]]:
        dn = DN.from_ber(ber, registry=registry, limits=source.limits)
        return str(dn), list(objections(dn))

    explainer = Explainer(source.console, RDNSequence, read, registry, as_json)
    reader = NameReader(source.console, registry, "--dialect")
    if source.argument and os.path.isfile(source.argument):
        source.argument, source.path = None, source.argument
    kind = kind_of_input(source) if input_format == "auto" else "ber"
    if kind == "ber":
        source.each_ber(input_format, source.limits.dn_bytes, explainer.explain)
    elif kind == "certificate":
        name = reader.certificate(source.whole(), source.path or "the argument", field)
        explainer.explain(name.to_ber(), None)
    else:
        source.each_name(
            dialect,
            lambda text, line: explainer.explain(reader.text(text, dialect).to_ber(), line),
        )


@command.command()
@click.argument("a", type=options.PATH)
@click.argument("b", type=options.PATH)
@click.option(
    "--dialect",
    "dialects",
    type=click.Choice(_READABLE),
    metavar="NAME",
    multiple=True,
    default=["auto"],
    help="The dialect of text. Give it twice for A and for B.",
)
@click.option(
    "--field",
    "fields",
    type=click.Choice(["subject", "issuer"]),
    multiple=True,
    default=["subject"],
    help="Which name of a certificate. Give it twice for A and for B.",
)
@options.schemas
@options.encoding
@options.as_json
@options.limits
@click.pass_obj
def compare(
    console: Console,
    a: str,
    b: str,
    dialects: tuple[DialectName, ...],
    fields: tuple[str, ...],
    schemas: tuple[str, ...],
    encoding: str | None,
    as_json: bool,
) -> None:
    """Say whether two names match, and why their bytes differ.

    A and B are each text, BER or a certificate file. The exit status is 1 if they do not match.

    \b
    Examples:
      ldapwire dn compare CN=a 300c310a30080603550403130161
      ldapwire dn compare --field issuer --field subject leaf.pem ca.pem
    """
    from ldapwire.dn.comparison import compare_dns

    if max(len(dialects), len(fields)) > 2:
        raise click.UsageError("give --dialect and --field at most twice each")
    registry = load_registry(schemas, encoding)
    reader = NameReader(console, registry, "--dialect")
    names = []
    for index, label, argument in ((0, "A", a), (-1, "B", b)):
        try:
            names.append(reader.argument(argument, dialects[index], fields[index], encoding))
        except LDAPWireError as error:
            if is_file(argument):
                console.fail(error, files.display_name(argument))
            else:
                console.fail(error, label, files.argument_text(argument, encoding))
    if console.status:
        return
    result = compare_dns(*names)
    if as_json:
        reasons = [vars(difference) for difference in result.differences]
        shown = {"a": str(names[0]), "b": str(names[1])}
        console.json({"verdict": result.verdict, **shown, "differences": reasons})
    else:
        console.line(_VERDICTS[result.verdict])
        for difference in result.differences:
            console.line(f"  {printable(str(difference))}")
    console.status = NO if result.verdict == "different" else 0


_VERDICTS = {
    "identical": "identical: the same bytes",
    "matching": "matching: the same name, encoded differently",
    "different": "different",
}
