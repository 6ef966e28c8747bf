"""`ldapwire cert`."""

import sys
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import click

from ldapwire._text import printable
from ldapwire.cli.commands import options
from ldapwire.cli.commands.group import Command
from ldapwire.cli.console import NO, Console
from ldapwire.cli.input import files, kinds
from ldapwire.cli.input.names import certificate_data
from ldapwire.cli.input.schemas import load_registry
from ldapwire.cli.views.certificates import CertificateView
from ldapwire.dn.comparison import DNComparison, compare_dns
from ldapwire.dn.dialects import WritableDialect
from ldapwire.dn.dialects.table import TO_WRITE
from ldapwire.dn.name import DN
from ldapwire.errors import DecodeError, LDAPWireError
from ldapwire.schema.registry import Registry
from ldapwire.x509.issuer_serial import FORMS, Form
from ldapwire.x509.reader import scan
from ldapwire.x509.records import Names

_WANTED = kinds.Wanted(
    kinds.CERTIFICATE.name, (kinds.CERTIFICATE, kinds.PEM, kinds.HEX, kinds.DUMP)
)


@click.command("cert", cls=Command)
@click.argument(
    "paths", metavar="[FILE]...", nargs=-1, type=options.PATH, callback=options.expand_on_windows
)
@options.write_dialect(TO_WRITE)
@options.all_dialects
@click.option(
    *("--field", "fields"),
    type=options.Choice(["subject", "issuer"]),
    multiple=True,
    help="Write just this name, without a label. Repeatable.",
)
@click.option(
    *("--issuer-serial", "forms"),
    type=options.Choice(FORMS),
    multiple=True,
    metavar="FORM",
    help=f"Write just the issuer and serial number, as {', '.join(FORMS)}.",
)
@click.option("--chain", is_flag=True, help="Say whether each issuer is the next one's subject.")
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
    fields: tuple[str, ...],
    forms: tuple[Form, ...],
    chain: bool,
    with_hashes: bool,
    extensions: bool,
    exact: bool,
    ascii: bool,
    schemas: tuple[str, ...],
    encoding: str | None,
    as_json: bool,
) -> None:
    """Subjects and issuers of certificates, requests and CRLs, and the signers of CMS.

    Each FILE is PEM, DER, a PKCS #7 bundle, or text that carries a certificate, such as a proxy's
    header. A pipe or - is standard input. Keys are passed over.

    \b
    Examples:
      ldapwire cert chain.pem
      ldapwire cert --chain fullchain.pem
      ldapwire cert --issuer-serial active-directory card.pem
      ldapwire cert --all-dialects server.der
      ldapwire cert --field subject --dialect rfc2253 client.pem
    """
    if not paths and sys.stdin.isatty():
        raise click.UsageError("give a FILE, or a pipe")
    if len(forms) > 1:
        raise click.UsageError("give --issuer-serial once")
    form = forms[0] if forms else None
    shapes_names = fields or all_dialects or exact or ascii or dialect != TO_WRITE[0]
    if form and (shapes_names or with_hashes or extensions or chain):
        raise click.UsageError("--issuer-serial prints a form of its own, and takes only --json")
    _WANTED.refuse_data_for_paths(paths)
    paths = paths or (files.STANDARD_INPUT,)
    registry = load_registry(schemas, encoding, console.limits)
    view = CertificateView(
        dialect, exact, ascii, all_dialects, fields, form, with_hashes, extensions
    )
    items = _items(console, paths, registry, extensions)
    is_terse = form or (fields and not (all_dialects or with_hashes or extensions or chain))
    separate = False
    for item in _linked(console, items) if chain else filter(None, items):
        name = files.display_name(item.path)
        place = f"{name}, {item.names.kind} {item.number}"
        try:
            if as_json:
                document = view.document(item.names, item.link)
                if item.signers and not fields:
                    document["signers"] = [view.document(each, None) for each in item.signers]
                console.json({"file": item.path, "number": item.number, **document})
            else:
                lines = view.lines(item.names, item.link)
                if len(paths) > 1 and not (fields or form):
                    lines.insert(0, f"file: {printable(name)}")
                for signer in () if fields or form else item.signers:
                    lines += ["", *view.lines(signer, None)]
                console.line("\n".join([""] * separate + lines))
                separate = not is_terse
        except LDAPWireError as error:
            console.fail(error, place)
            continue
        for remark in view.remarks(item.names):
            console.note(f"ldapwire: {printable(place)}: {remark}")
        if item.link and item.link.verdict == "different":
            console.status = console.status or NO


class _Item(NamedTuple):
    path: str
    number: int
    names: Names
    signers: list[Names]  # those of its file, on the last item of that
    link: DNComparison | None = None  # of its issuer and the next certificate's subject


def _items(
    console: Console, paths: tuple[str, ...], registry: Registry, extensions: bool
) -> Iterator[_Item | None]:
    """None is what could not be read. Signers are items only in a file that has nothing else."""
    for path in paths:
        data = b""
        try:
            data = certificate_data(files.read_whole(path, console.limits))
            found = scan(data, registry, console.limits, extensions, signers=True)
        except LDAPWireError as error:
            found = [error]
        if len(found) == 1 and isinstance(found[0], DecodeError) and not found[0].path:
            found = [_WANTED.explained(found[0], data)]
        signers = [each for each in found if isinstance(each, Names) and each.kind == "signer"]
        others = [each for each in found if not isinstance(each, Names) or each.kind != "signer"]
        last = max((n for n, each in enumerate(others, 1) if isinstance(each, Names)), default=0)
        for number, names in enumerate(others if last else found, 1):
            if isinstance(names, LDAPWireError):
                console.fail(names, files.display_name(path))
                yield None
            else:
                yield _Item(path, number, names, signers if number == last else [])


def _linked(console: Console, items: Iterable[_Item | None]) -> list[_Item]:
    """Only certificates are links of a chain, and none reaches over what could not be read."""
    linked: list[_Item] = []
    subject: DN | None = None
    for item in reversed(list(items)):
        if item is None:
            subject = None
        elif item.names.kind != "certificate":
            linked.append(item)
        else:
            issuer = item.names.issuer
            link = None if issuer is None or subject is None else compare_dns(issuer, subject)
            linked.append(item._replace(link=link))
            subject = item.names.subject
    if not any(item.link for item in linked):
        console.note("ldapwire: --chain found no two certificates in a row, so checked nothing")
    return linked[::-1]
