"""`ldapwire dn explain` and `dn compare`, which also take certificates."""

import os

import click

from ldapwire.cli.commands import options
from ldapwire.cli.commands.group import Command
from ldapwire.cli.console import NO, Console
from ldapwire.cli.input import files
from ldapwire.cli.input.kinds import NAME_BER
from ldapwire.cli.input.names import Choice, NameReader, is_file, kind_of_input
from ldapwire.cli.input.schemas import load_registry
from ldapwire.cli.input.source import Input
from ldapwire.cli.views.explain import Explainer
from ldapwire.dn.dialects import DialectName
from ldapwire.dn.dialects.table import TO_READ
from ldapwire.dn.lint import dn_notes
from ldapwire.dn.name import DN
from ldapwire.errors import DecodeError, LDAPWireError
from ldapwire.specs.name import RDNSequence

_NUMBER_NEEDS_A_FILE = "--number chooses among certificates, and found none"


@click.command(cls=Command)
@options.with_input("BER")
@options.input_format
@options.read_dialect(TO_READ)
@click.option(
    *("--field", "fields"),
    type=options.Choice(["subject", "issuer"]),
    multiple=True,
    default=["subject"],
    help="Which name of a certificate. Repeatable.",
)
@click.option(
    "--number", type=click.IntRange(1), metavar="N", help="Which certificate of a bundle, from 1."
)
@options.schemas
@options.as_json
def explain(
    source: Input,
    input_format: str,
    dialect: DialectName,
    fields: tuple[str, ...],
    number: int | None,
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
    registry = load_registry(schemas, source.encoding, source.limits)

    def read(ber: bytes) -> tuple[str, list[str]]:
        dn = DN.from_ber(ber, registry=registry, limits=source.limits)
        return str(dn), list(dn_notes(dn))

    explainer = Explainer(source.console, RDNSequence, read, registry, as_json)
    reader = NameReader(source.console, registry, "--dialect")
    if source.argument and os.path.isfile(source.argument):
        source.argument, source.path = None, source.argument
    kind = kind_of_input(source) if input_format == "auto" else "ber"
    if number and kind != "certificate":
        raise click.UsageError(_NUMBER_NEEDS_A_FILE)
    if kind == "ber":
        source.each_ber(NAME_BER, input_format, explainer.explain)
    elif kind == "certificate":
        data, place = source.whole(), source.path or "the argument"
        for field in fields:
            name = reader.certificate(data, place, Choice(field, number), bytes_only=True)
            try:
                explainer.explain(name.to_ber(), None)
            except DecodeError as error:
                source.console.fail(error, field)
    else:
        source.each_name(
            dialect,
            lambda text, line: explainer.explain(
                reader.text(text, dialect, source.neighbour).to_ber(), line
            ),
        )


@click.command(cls=Command)
@click.argument("a", type=options.PATH)
@click.argument("b", type=options.PATH)
@click.option(
    *("--dialect", "--from", "dialects"),
    type=options.Choice(TO_READ),
    metavar="NAME",
    multiple=True,
    default=["auto"],
    help="The dialect of text. Give it twice for A and for B.",
)
@click.option(
    "--field",
    "fields",
    type=options.Choice(["subject", "issuer"]),
    multiple=True,
    default=["subject"],
    help="Which name of a certificate. Give it twice for A and for B.",
)
@click.option(
    *("--number", "numbers"),
    type=click.IntRange(1),
    metavar="N",
    multiple=True,
    help="Which certificate of a bundle, from 1. Give it twice for A and for B.",
)
@click.option("--within", is_flag=True, help="Say whether A is B or lies below it.")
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
    numbers: tuple[int, ...],
    within: bool,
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
      ldapwire dn compare --within server.pem O=Acme,C=NZ
    """
    from ldapwire.cli.views import comparisons
    from ldapwire.dn.comparison import compare_dns, subtree_differences

    if max(len(dialects), len(fields), len(numbers)) > 2:
        raise click.UsageError("give --dialect, --field and --number at most twice each")
    registry = load_registry(schemas, encoding, console.limits)
    reader = NameReader(console, registry, "--dialect")
    names = []
    for index, label, argument in ((0, "A", a), (-1, "B", b)):
        choice = Choice(fields[index], numbers[index] if numbers else None)
        try:
            names.append(reader.argument(argument, dialects[index], choice, encoding))
        except LDAPWireError as error:
            if is_file(argument):
                console.fail(error, files.display_name(argument))
            else:
                console.fail(error, label, files.argument_text(argument, encoding))
    if console.status:
        return
    if numbers and not reader.files_read:
        raise click.UsageError(_NUMBER_NEEDS_A_FILE)
    first, second = names
    if within:
        verdict = "within" if first.is_descendant_of(second, or_self=True) else "outside"
        differences = subtree_differences(first, second)
    else:
        result = compare_dns(first, second)
        verdict, differences = result.verdict, result.differences
    if as_json:
        console.json(comparisons.document(verdict, differences, a=str(first), b=str(second)))
    else:
        console.line("\n".join(comparisons.lines(verdict, differences)))
    console.status = NO if verdict in ("different", "outside") else 0
