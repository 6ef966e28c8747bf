"""The names of a certificate, as lines or as JSON."""

from collections.abc import Callable
from typing import Any

from ldapwire import x509
from ldapwire.cli.views.results import without_controls
from ldapwire.dn.dialects import WRITABLE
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
        for dialect in WRITABLE:
            try:
                text = self.write(dn, dialect)
                written[dialect] = without_controls(text, dialect) if for_terminal else text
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
                text = without_controls(self.write(dn, self.dialect), self.dialect)
                lines.append(text if self.field else f"{field}: {text}")
            if self.with_hashes:
                new, old = x509.subject_hash(dn), x509.subject_hash_old(dn)
                lines.append(f"{field} hash: {new} (old: {old})")
        return lines
