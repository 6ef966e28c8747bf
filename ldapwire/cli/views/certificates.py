"""The names of a certificate, as lines or as JSON."""

from dataclasses import dataclass
from functools import partial
from typing import Any, cast

from ldapwire import x509
from ldapwire.cli.views import comparisons
from ldapwire.cli.views.conversions import dialect_lines, in_every_dialect
from ldapwire.cli.views.results import shown_name
from ldapwire.dn.comparison import DNComparison
from ldapwire.dn.dialects import WritableDialect
from ldapwire.dn.name import DN, without_empty_rdns
from ldapwire.errors import LDAPWireError
from ldapwire.x509.issuer_serial import Form

_FIELDS = "subject", "issuer"


@dataclass
class CertificateView:
    dialect: str
    exact: bool
    ascii: bool
    all_dialects: bool
    fields: tuple[str, ...]
    form: Form | None
    with_hashes: bool
    with_extensions: bool

    def write(self, dn: DN, dialect: str) -> str:
        shown = dn if self.exact else without_empty_rdns(dn)
        return shown.format(
            dialect=cast(WritableDialect, dialect), exact=self.exact, ascii=self.ascii
        )

    def chosen(self, names: x509.Names) -> dict[str, DN]:
        chosen = {field: getattr(names, field) for field in self.fields or _FIELDS}
        if lacking := [field for field in self.fields if chosen[field] is None]:
            raise LDAPWireError(f"it has no {lacking[0]}")
        return {field: dn for field, dn in chosen.items() if dn is not None}

    def remarks(self, names: x509.Names) -> list[str]:
        shown = {} if self.form else self.chosen(names)
        shown |= {found.place: found.name for found in names.extensions}
        return [
            f"its {place} has an empty RDN, which the text leaves out, as OpenSSL's does"
            for place, dn in shown.items()
            if not all(dn._name)
        ]

    def issuer_and_serial(self, names: x509.Names, form: Form) -> str:
        if names.issuer is None or names.serial is None:
            raise LDAPWireError("it has no issuer and serial number")
        found = x509.IssuerAndSerial(names.issuer, names.serial)
        return found.format(form).hex() if form == "cms" else found.format(form)

    def document(self, names: x509.Names, link: DNComparison | None) -> dict[str, Any]:
        document: dict[str, Any] = {"kind": names.kind, "subject": None, "issuer": None}
        document["serial"] = names.serial
        if names.key_identifier is not None:
            document["keyIdentifier"] = names.key_identifier
        if self.form:
            document["issuerSerial"] = self.issuer_and_serial(names, self.form)
        if link:
            document["chain"] = comparisons.document(link.verdict, link.differences)
        for field, dn in self.chosen(names).items():
            document[field] = self.write(dn, self.dialect)
            document[f"{field}Hex"] = dn.to_ber().hex()
            document[f"{field}Hash"] = x509.subject_hash(dn)
            document[f"{field}HashOld"] = x509.subject_hash_old(dn)
            if self.all_dialects:
                document[f"{field}Dialects"] = in_every_dialect(partial(self.write, dn), False)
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

    def lines(self, names: x509.Names, link: DNComparison | None) -> list[str]:
        if self.form:
            dialect = "dotnet" if self.form == "active-directory" else "rfc4514"  # for its escapes
            return [shown_name(self.issuer_and_serial(names, self.form), dialect)]
        lines, role = [], "signer's " if names.kind == "signer" else ""
        for field, dn in self.chosen(names).items():
            lines += self.name_lines(role + field, dn, not self.fields)
            if self.with_hashes:
                new, old = x509.subject_hash(dn), x509.subject_hash_old(dn)
                lines.append(f"{field} hash: {new} (old: {old})")
        if role and not self.fields:
            identifier = "key identifier" if names.serial is None else "serial"
            lines.append(f"{role}{identifier}: {names.serial or names.key_identifier or ''}")
        for found in names.extensions:
            lines += self.name_lines(found.place, found.name, True)
        if link:
            lines += comparisons.lines(link.verdict, link.differences, "issuer and next subject: ")
        return lines

    def name_lines(self, label: str, dn: DN, with_label: bool) -> list[str]:
        if not self.all_dialects:
            text = shown_name(self.write(dn, self.dialect), self.dialect)
            between = "\n" if "\n" in text else " "
            return [f"{label}:{between}{text}" if with_label else text]
        return [f"{label}:", *(f"  {line}" for line in dialect_lines(partial(self.write, dn)))]
