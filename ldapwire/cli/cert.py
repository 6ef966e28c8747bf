"""`ldapwire cert`."""

import re
from collections.abc import Callable
from typing import Any, cast

import click

from ldapwire import x509
from ldapwire._ber.sniff import CERTIFICATE, PKCS7, TEXT, looks_like
from ldapwire.cli import files, options, pasted
from ldapwire.cli.console import Console, printable
from ldapwire.dn.dialects import WritableDialect
from ldapwire.dn.name import DN
from ldapwire.errors import EncodeError, LDAPWireError
from ldapwire.limits import DEFAULT_LIMITS


def read_certificate_file(path: str) -> bytes:
    """PEM or DER, from those or from UTF-16, bare base64 or hex."""
    data = files.read_whole(path)
    if encoding := files.marked_encoding(data):
        data = data.decode(encoding, "replace").removeprefix("\ufeff").encode()
    if b"-----BEGIN " not in data and looks_like(data) == TEXT:
        der = pasted.one_value(re.sub(r"(?m)^#.*", "", data.decode("latin-1"))).content
        if der and looks_like(der) in (CERTIFICATE, PKCS7):
            return der
    return data


@click.command("cert")
@click.argument("paths", metavar="FILE...", nargs=-1, required=True)
@options.dialect("--dialect", "dialect", options.WRITABLE, "write")
@click.option("--all-dialects", is_flag=True, help="Write each name in every dialect.")
@click.option(
    "--field",
    type=click.Choice(["subject", "issuer"]),
    help="Write just this name, without a label.",
)
@click.option("--hash", "with_hashes", is_flag=True, help="Add OpenSSL's new and old hashes.")
@options.exact
@options.ascii_only
@options.schemas
@options.encoding
@options.as_json
@click.pass_obj
def command(
    console: Console,
    paths: tuple[str, ...],
    dialect: WritableDialect,
    all_dialects: bool,
    field: str | None,
    with_hashes: bool,
    exact: bool,
    ascii: bool,
    schemas: tuple[str, ...],
    encoding: str | None,
    as_json: bool,
) -> None:
    """Subjects and issuers of certificates, requests and CRLs.

    Each FILE is PEM, DER or a PKCS #7 bundle, and - is standard input. Keys are passed over.

    \b
    Examples:
      ldapwire cert chain.pem
      ldapwire cert --all-dialects server.der
      ldapwire cert --field subject --dialect rfc2253 client.pem
    """
    registry = options.load_registry(schemas, encoding)
    view = _View(
        lambda dn, name: dn.format(dialect=cast(WritableDialect, name), exact=exact, ascii=ascii),
        dialect,
        all_dialects,
        field,
        with_hashes,
    )
    separate = False
    for path in paths:
        place = files.display_name(path)
        try:
            data = read_certificate_file(path)
        except LDAPWireError as error:
            console.fail(error, place)
            continue
        for number, names in enumerate(x509.scan(data, registry, DEFAULT_LIMITS), 1):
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
            separate = not field or all_dialects or with_hashes


class _View:
    def __init__(
        self,
        write: Callable[[DN, str], str],
        dialect: str,
        all_dialects: bool,
        field: str | None,
        with_hashes: bool,
    ) -> None:
        self.write = write
        self.dialect = dialect
        self.all_dialects = all_dialects
        self.field = field
        self.with_hashes = with_hashes

    def chosen(self, names: x509.Names) -> dict[str, DN]:
        both = {"subject": names.subject, "issuer": names.issuer}
        chosen = {k: dn for k, dn in both.items() if dn is not None and self.field in (None, k)}
        if not chosen:
            raise LDAPWireError(f"it has no {self.field}")
        return chosen

    def in_every_dialect(self, dn: DN, for_terminal: bool) -> dict[str, str | None]:
        """None where a dialect cannot write the name as asked."""
        written: dict[str, str | None] = {}
        for dialect in options.WRITABLE:
            try:
                text = self.write(dn, dialect)
                written[dialect] = options.without_controls(text, dialect) if for_terminal else text
            except EncodeError:
                written[dialect] = None
        return written

    def document(self, names: x509.Names) -> dict[str, Any]:
        document: dict[str, Any] = {"kind": names.kind, "subject": None, "issuer": None}
        for field, dn in self.chosen(names).items():
            document[field] = self.write(dn, self.dialect)
            document[f"{field}Hex"] = dn.to_ber().hex()
            document[f"{field}Hash"] = x509.subject_hash(dn)
            document[f"{field}HashOld"] = x509.subject_hash_old(dn)
            if self.all_dialects:
                document[f"{field}Dialects"] = self.in_every_dialect(dn, False)
        return document

    def lines(self, names: x509.Names) -> list[str]:
        lines = []
        for field, dn in self.chosen(names).items():
            if self.all_dialects:
                lines.append(f"{field}:")
                for dialect, text in self.in_every_dialect(dn, True).items():
                    lines.append(
                        f"  {dialect:<15}  {'(cannot be written)' if text is None else text}"
                    )
            else:
                text = options.without_controls(self.write(dn, self.dialect), self.dialect)
                lines.append(text if self.field else f"{field}: {text}")
            if self.with_hashes:
                new, old = x509.subject_hash(dn), x509.subject_hash_old(dn)
                lines.append(f"{field} hash: {new} (old: {old})")
        return lines
