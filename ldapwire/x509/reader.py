"""Finds the names in certificates, requests, CRLs and bundles.

pyasn1-modules' specs locate the fields. Only the names are decoded, so they keep their bytes and
an oddity in any other field does no harm.
"""

from pyasn1_modules import rfc2986, rfc5280

from ldapwire._ber.locate import Element, children, element_at, first_tags, locate_fields
from ldapwire._ber.oid import encode_oid
from ldapwire._ber.plan import Node, plan
from ldapwire._ber.sniff import CERTIFICATE, TEXT, kind_hint, looks_like
from ldapwire._ber.tlv import CONSTRUCTED, BytesLike, as_bytes
from ldapwire.dn.name import DN
from ldapwire.errors import DecodeError, LDAPWireError
from ldapwire.limits import Limits
from ldapwire.schema.registry import Registry
from ldapwire.x509.containers import DER_KINDS, EXPECTED, blocks_in
from ldapwire.x509.extensions import directory_names, extension_lists
from ldapwire.x509.records import ExtensionName, Kind, Names

_SIGNED, _OID = plan(rfc5280.Certificate), plan(rfc5280.AttributeType)
# Each kind's signed part, and the last field that it takes to tell the kinds apart.
_KINDS: tuple[tuple[Kind, Node, str], ...] = (
    ("certificate", plan(rfc5280.TBSCertificate), "subject"),
    ("crl", plan(rfc5280.TBSCertList), "thisUpdate"),
    ("request", plan(rfc2986.CertificationRequestInfo), "subjectPKInfo"),
)


def scan(
    given: BytesLike | str, registry: Registry, limits: Limits, extensions: bool
) -> list[Names | LDAPWireError]:
    """Like `read_names`, but a damaged PEM block gives its error and the rest go on."""
    data = given.encode("utf-8", "replace") if isinstance(given, str) else as_bytes(given)
    reader = _Reader(registry, limits, extensions)
    kind = looks_like(data)
    # PEM inside a DER file, say in an extension, is not what the file holds.
    blocks = [] if kind in DER_KINDS else blocks_in(data)
    for place, der in blocks:
        reader.block(place, der)
    if not blocks:
        reader.der_file(data, kind)
    return reader.found


class _Reader:
    def __init__(self, registry: Registry, limits: Limits, with_extensions: bool) -> None:
        self.registry = registry
        self.limits = limits
        self.with_extensions = with_extensions
        self.found: list[Names | LDAPWireError] = []

    def der_file(self, data: bytes, kind: str) -> None:
        at, end = 0, len(data.rstrip(b"\0\r\n"))
        try:
            if kind == TEXT or not data.startswith(b"0"):
                raise _not_a_certificate(data, 0)
            while at < end:
                element = element_at(data, at, len(data))
                self.item(data, element)
                at = element.after
        except LDAPWireError as error:
            self.found.append(error)

    def block(self, place: str, der: bytes | DecodeError) -> None:
        try:
            if isinstance(der, DecodeError):
                raise der
            # OpenSSL's TRUSTED CERTIFICATE has its trust settings after the certificate.
            self.item(der, element_at(der, 0, len(der)))
        except LDAPWireError as error:
            if isinstance(error, DecodeError):
                error.path = ", ".join(filter(None, (place, error.path)))
            self.found.append(error)

    def item(self, data: bytes, outer: Element) -> None:
        if data[outer.at] & CONSTRUCTED and _OID.tag in first_tags(data, outer, 1):
            self.bundle(data, outer)
        else:
            self.found.append(self.names_in(data, outer))

    def names_in(self, data: bytes, outer: Element) -> Names:
        for kind, node, last in _KINDS:
            try:
                signed = locate_fields(_SIGNED, data, outer, "tbsCertificate")["tbsCertificate"]
                fields = locate_fields(node, data, signed, last)
            except DecodeError:
                continue
            subject = self.name(data, "subject", fields["subject"]) if "subject" in fields else None
            issuer = self.name(data, "issuer", fields["issuer"]) if "issuer" in fields else None
            if not self.with_extensions:
                return Names(kind, subject, issuer)
            inside = [
                ExtensionName(place, self.name(data, place, element))
                for extensions in extension_lists(data, locate_fields(node, data, signed, ""))
                for place, element in directory_names(data, extensions)
            ]
            return Names(kind, subject, issuer, tuple(inside))
        raise _not_a_certificate(data[outer.at : outer.after], outer.at)

    def name(self, data: bytes, field: str, element: Element) -> DN:
        ber = data[element.at : element.after]
        try:
            return DN.from_ber(ber, registry=self.registry, limits=self.limits)
        except DecodeError as error:
            offset = element.at + error.offset
            raise DecodeError(error.reason, offset, f"{field}.{error.path}") from None

    def bundle(self, data: bytes, outer: Element) -> None:
        from pyasn1_modules import rfc5652  # slow to import, and seldom needed

        info = locate_fields(plan(rfc5652.ContentInfo), data, outer, "content")
        content_type = data[info["contentType"].start : info["contentType"].stop]
        if content_type != encode_oid(str(rfc5652.id_signedData)):
            raise DecodeError(f"found PKCS #7 data that is not signedData; {EXPECTED}", outer.at)
        content = element_at(data, info["content"].start, info["content"].stop)
        fields = locate_fields(plan(rfc5652.SignedData), data, content, "crls")
        members = [
            member
            for field in ("certificates", "crls")
            if field in fields
            for member in children(data, fields[field])
            # The other choices are attribute certificates and OCSP responses.
            if _SIGNED.accepts(data[member.at])
        ]
        if not members:
            raise DecodeError("found a PKCS #7 bundle with no certificates or CRLs", outer.at)
        for member in members:
            self.found.append(self.names_in(data, member))


def _not_a_certificate(data: bytes, offset: int) -> DecodeError:
    if looks_like(data) == CERTIFICATE:
        return DecodeError(f"found signed data whose first fields are damaged; {EXPECTED}", offset)
    return DecodeError(EXPECTED + kind_hint(data, CERTIFICATE), offset)
