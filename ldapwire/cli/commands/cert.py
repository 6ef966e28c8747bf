"""`ldapwire cert`."""

import sys
from typing import cast

import click

from ldapwire._text import printable
from ldapwire.cli.commands import options
from ldapwire.cli.console import Console
from ldapwire.cli.input import files
from ldapwire.cli.input.names import read_certificate_file
from ldapwire.cli.input.schemas import load_registry
from ldapwire.cli.views.certificates import CertificateView
from ldapwire.dn.dialects import WritableDialect
from ldapwire.dn.dialects.table import TOOLS, WRITABLE
from ldapwire.errors import LDAPWireError
from ldapwire.x509.reader import scan


@click.command("cert")
@click.argument(
    "paths", metavar="[FILE]...", nargs=-1, type=options.PATH, callback=options.expand_on_windows
)
@options.dialect("--dialect", "dialect", [*WRITABLE, *TOOLS], "write")
@click.option("--all-dialects", is_flag=True, help="Write each name in every dialect.")
@click.option(
    "--field",
    type=click.Choice(["subject", "issuer"]),
    help="Write just this name, without a label.",
)
@click.option("--hash", "with_hashes", is_flag=True, help="Add OpenSSL's new and old hashes.")
@click.option("--extensions", is_flag=True, help="Add each directoryName in an extension.")
@options.exact
@options.ascii_only
@options.schemas
@options.encoding
@options.as_json
@options.limits
@click.pass_obj
def command(
    console: Console,
    paths: tuple[str, ...],
    dialect: WritableDialect,
    all_dialects: bool,
    field: str | None,
    with_hashes: bool,
    extensions: bool,
    exact: bool,
    ascii: bool,
    schemas: tuple[str, ...],
    encoding: str | None,
    as_json: bool,
) -> None:
    """Subjects and issuers of certificates, requests and CRLs.

    Each FILE is PEM, DER, a PKCS #7 bundle, or text that carries a certificate, such as a proxy's
    header. A pipe or - is standard input. Keys are passed over.

    \b
    Examples:
      ldapwire cert chain.pem
      ldapwire cert --all-dialects server.der
      ldapwire cert --field subject --dialect rfc2253 client.pem
    """
    if not paths and (not sys.stdin or sys.stdin.isatty()):
        raise click.UsageError("give a FILE, or a pipe")
    paths = paths or (files.STANDARD_INPUT,)
    registry = load_registry(schemas, encoding)
    view = CertificateView(
        lambda dn, name: dn.format(dialect=cast(WritableDialect, name), exact=exact, ascii=ascii),
        dialect,
        all_dialects,
        field,
        with_hashes,
        extensions,
    )
    separate = False
    for path in paths:
        place = files.display_name(path)
        try:
            data = read_certificate_file(path)
        except LDAPWireError as error:
            console.fail(error, place)
            continue
        for number, names in enumerate(scan(data, registry, console.limits, extensions), 1):
            if isinstance(names, LDAPWireError):
                console.fail(names, place)
                continue
            try:
                if as_json:
                    console.json({"file": path, "number": number, **view.document(names)})
                    continue
                lines = view.lines(names)
            except LDAPWireError as error:
                console.fail(error, f"{place}, {names.kind} {number}")
                continue
            if len(paths) > 1 and not field:
                lines.insert(0, f"file: {printable(place)}")
            console.line("\n".join([""] * separate + lines))
            separate = not field or all_dialects or with_hashes or extensions
