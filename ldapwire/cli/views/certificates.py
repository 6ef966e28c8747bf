"""The names of a certificate, as lines or as JSON."""

from collections.abc import Callable
from typing import Any

from ldapwire import x509
from ldapwire.cli.views.results import shown_name
from ldapwire.dn.dialects.table import WRITABLE
from ldapwire.dn.name import DN
from ldapwire.errors import EncodeError, LDAPWireError


class CertificateView:
    def __init__(
        self,
        write: Callable[[DN, str], str],
        dialect: str,
        all_dialects: bool,
        field: str | None,
        with_hashes: bool,
        with_extensions: bool,
    ) -> None:
        self.write = write
        self.dialect = dialect
        self.all_dialects = all_dialects
        self.field = field
        self.with_hashes = with_hashes
        self.with_extensions = with_extensions

    def chosen(self, names: x509.Names) -> dict[str, DN]:
        both = {"subject": names.subject, "issuer": names.issuer}
        chosen = {k: dn for k, dn in both.items() if dn is not None and self.field in (None, k)}
        if not chosen:
            raise LDAPWireError(f"it has no {self.field}")
        return chosen

    def in_every_dialect(self, dn: DN, for_terminal: bool) -> dict[str, str | None]:
        """None where a dialect cannot write the name as asked."""
        written: dict[str, str | None] = {}
        for dialect in WRITABLE:
            try:
                text = self.write(dn, dialect)
                written[dialect] = shown_name(text, dialect) if for_terminal else text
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
        if self.with_extensions:
            document["extensions"] = [
                {
                    "place": e.place,
                    "name": self.write(e.name, self.dialect),
                    "hex": e.name.to_ber().hex(),
                }
                for e in names.extensions
            ]
        return document

    def lines(self, names: x509.Names) -> list[str]:
        lines = []
        for field, dn in self.chosen(names).items():
            lines += self.name_lines(field, dn, self.field is None)
            if self.with_hashes:
                new, old = x509.subject_hash(dn), x509.subject_hash_old(dn)
                lines.append(f"{field} hash: {new} (old: {old})")
        for found in names.extensions:
            lines += self.name_lines(found.place, found.name, True)
        return lines

    def name_lines(self, label: str, dn: DN, with_label: bool) -> list[str]:
        if not self.all_dialects:
            text = shown_name(self.write(dn, self.dialect), self.dialect)
            between = "\n" if "\n" in text else " "
            return [f"{label}:{between}{text}" if with_label else text]
        lines = [f"{label}:"]
        for dialect, written in self.in_every_dialect(dn, True).items():
            rows = ("(cannot be written)" if written is None else written).split("\n")
            lines += [f"  {'' if i else dialect:<17}  {row.lstrip()}" for i, row in enumerate(rows)]
        return lines
