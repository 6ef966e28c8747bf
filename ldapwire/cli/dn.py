"""`ldapwire dn`."""

import os
import re

import click

from ldapwire._ber.sniff import NAME, looks_like
from ldapwire.cli import files, options, pasted, text_items
from ldapwire.cli.console import NO, Console, printable
from ldapwire.cli.explain import Explainer
from ldapwire.cli.inputs import Input
from ldapwire.cli.options import READABLE, WRITABLE
from ldapwire.dn.dialects import DialectName, WritableDialect
from ldapwire.dn.lint import objections
from ldapwire.dn.name import DN, ber_to_dn, dn_to_ber
from ldapwire.dn.registry import Registry
from ldapwire.errors import LDAPWireError
from ldapwire.limits import DEFAULT_LIMITS
from ldapwire.specs.name import RDNSequence

_LIMIT = DEFAULT_LIMITS.dn_bytes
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
@options.dialect("--dialect", "dialect", READABLE, "read")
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
    write = options.encoded_writer(source.console, as_json, output_format)
    registry = options.load_registry(schemas, source.encoding)

    def handle(text: str, line: int | None) -> None:
        ber = dn_to_ber(text, dialect=dialect, prefer_printable=prefer_printable, registry=registry)
        write(text, ber, line)

    source.each_text(text_items.names, _LIMIT, handle)


@command.command()
@options.with_input("BER")
@options.input_format
@options.dialect("--dialect", "dialect", WRITABLE, "write")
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
    registry = options.load_registry(schemas, source.encoding)

    def handle(ber: bytes, line: int | None) -> None:
        text = ber_to_dn(ber, dialect=dialect, exact=exact, ascii=ascii, registry=registry)
        if as_json:
            options.write_json(source.console, line, text=text, hex=ber.hex())
        else:
            source.console.line(options.without_controls(text, dialect))

    source.each_ber(input_format, _LIMIT, handle)


@command.command()
@options.with_input("DN")
@options.dialect("--from", "read_as", READABLE, "read")
@options.dialect("--to", "write_as", WRITABLE, "write")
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
    registry = options.load_registry(schemas, source.encoding)

    def handle(given: str, line: int | None) -> None:
        dn = DN.parse(given, dialect=read_as, prefer_printable=prefer_printable, registry=registry)
        text = dn.format(dialect=write_as, exact=exact, ascii=ascii)
        if as_json:
            options.write_json(source.console, line, input=given, text=text)
        else:
            source.console.line(options.without_controls(text, write_as))

    source.each_text(text_items.names, _LIMIT, handle)


@command.command()
@options.with_input("BER")
@options.input_format
@options.schemas
@options.as_json
def explain(source: Input, input_format: str, schemas: tuple[str, ...], as_json: bool) -> None:
    """Show a name's BER as a tree, and what RFC 5280 would object to.

    The argument may also be text, whose DER is then shown.

    \b
    Examples:
      ldapwire dn explain 300e310c300a060355040613034e5a4c
      ldapwire dn explain CN=a,C=NZ
    """
    registry = options.load_registry(schemas, source.encoding)

    def read(ber: bytes) -> tuple[str, list[str]]:
        dn = DN.from_ber(ber, registry=registry)
        return str(dn), list(objections(dn))

    explainer = Explainer(source.console, RDNSequence, read, registry, as_json)
    if input_format == "auto" and source.argument and _is_text(source.argument):
        source.each_text(
            text_items.names,
            _LIMIT,
            lambda text, line: explainer.explain(dn_to_ber(text, registry=registry), line),
        )
    else:
        source.each_ber(input_format, _LIMIT, explainer.explain)


def _is_text(argument: str) -> bool:
    is_base64 = re.fullmatch(r"M[A-Za-z0-9+/\s]++={0,2}\s*+", argument)
    is_dump = pasted.format_of(argument) == "dump"
    return not argument or ("=" in argument and not (is_base64 or is_dump))


@command.command()
@click.argument("a")
@click.argument("b")
@click.option(
    "--dialect",
    "dialects",
    type=click.Choice(READABLE),
    metavar="NAME",
    multiple=True,
    default=["lenient"],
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
    registry = options.load_registry(schemas, encoding)
    names = []
    for index, label, argument in ((0, "A", a), (-1, "B", b)):
        text = files.argument_text(argument, encoding)
        try:
            if argument == files.STANDARD_INPUT or os.path.exists(argument):
                label = files.display_name(argument)
                names.append(_name_in_file(console, argument, fields[index], registry))
            else:
                names.append(_name_in_argument(text, dialects[index], registry))
        except LDAPWireError as error:
            console.fail(error, label, text)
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


def _name_in_argument(text: str, dialect: DialectName, registry: Registry) -> DN:
    if _is_text(text):
        return DN.parse(files.checked_text(text), dialect=dialect, registry=registry)
    ber, _, error, _ = pasted.one_value(text)
    if error or not ber.startswith(b"0"):
        raise LDAPWireError(
            f"found no such file, no type=value and no name's hex or base64: {text}"
        )
    return DN.from_ber(ber, registry=registry)


def _name_in_file(console: Console, path: str, field: str, registry: Registry) -> DN:
    from ldapwire.cli.cert import read_certificate_file
    from ldapwire.x509 import read_names

    data = read_certificate_file(path)
    if looks_like(data) == NAME:
        return DN.from_ber(data, registry=registry)
    first, *others = read_names(data, registry=registry)
    if others:
        console.note(f"ldapwire: {printable(path)}: using the first of {len(others) + 1}")
    name = first.subject if field == "subject" else first.issuer
    if name is None:
        raise LDAPWireError(f"a {first.kind} has no {field}; choose the other with --field")
    return name
