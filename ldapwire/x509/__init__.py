"""The names in certificates, PKCS #10 requests, CRLs and PKCS #7 bundles, and OpenSSL's hashes.

pyasn1-modules' specs locate the fields. Only the names are decoded, so they keep their bytes and
an oddity in any other field does no harm. No signature is checked.
"""

import hashlib
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from pyasn1_modules import rfc2986, rfc5280

from ldapwire._ber import strings, tlv
from ldapwire._ber.oid import encode_oid
from ldapwire._ber.outline import Element, children, element_at, locate_fields
from ldapwire._ber.plan import plan
from ldapwire._ber.sniff import CERTIFICATE, TEXT, kind_hint, looks_like
from ldapwire.dn import wire
from ldapwire.dn.name import DN
from ldapwire.dn.types import Pair
from ldapwire.errors import DecodeError, LDAPWireError
from ldapwire.limits import DEFAULT_LIMITS, Limits
from ldapwire.schema.registry import DEFAULT_REGISTRY, Registry
from ldapwire.x509.containers import EXPECTED, blocks_in, is_der
from ldapwire.x509.extensions import directory_names, extension_lists

__all__ = ["Names", "ExtensionName", "read_names", "subject_hash", "subject_hash_old"]

_Kind = Literal["certificate", "request", "crl"]

# Each kind's signed part, and the last field that it takes to tell the kinds apart.
_KINDS: tuple[tuple[_Kind, type, str], ...] = (
    ("certificate", rfc5280.TBSCertificate, "subject"),
    ("crl", rfc5280.TBSCertList, "thisUpdate"),
    ("request", rfc2986.CertificationRequestInfo, "subjectPKInfo"),
)


@dataclass(frozen=True)
class ExtensionName:
    """A directoryName, and where it stands: an extension's name in RFC 5280, and any role in it.

    For example, `place` is "subjectAltName" or "nameConstraints.excludedSubtrees".
    """

    place: str
    name: DN


@dataclass(frozen=True)
class Names:
    """The names of one certificate, request or CRL. A request has no issuer, a CRL no subject."""

    kind: _Kind
    subject: DN | None
    issuer: DN | None
    extensions: tuple[ExtensionName, ...] = ()


def read_names(
    data: tlv.BytesLike | str,
    *,
    extensions: bool = False,
    registry: Registry = DEFAULT_REGISTRY,
    limits: Limits = DEFAULT_LIMITS,
) -> list[Names]:
    """The names of every certificate, request and CRL in the data, in order.

    The data is DER, or text that holds PEM or base64, such as a proxy's header or an XML
    signature. Keys are passed over. With `extensions`, the names inside those are read too, and a
    damaged extension that could hold one is an error.
    """
    found = []
    for result in scan(data, registry, limits, extensions):
        if isinstance(result, LDAPWireError):
            raise result
        found.append(result)
    return found


def scan(
    data: tlv.BytesLike | str, registry: Registry, limits: Limits, extensions: bool
) -> Iterator[Names | LDAPWireError]:
    """Like `read_names`, but a damaged PEM block yields its error and the rest go on."""
    data = data.encode("utf-8", "replace") if isinstance(data, str) else tlv.as_bytes(data)
    reader = _Reader(registry, limits, extensions)
    # PEM inside a DER file, say in an extension, is not what the file holds.
    blocks = [] if is_der(data) else blocks_in(data)
    if not blocks:
        try:
            yield from reader.der_file(data)
        except LDAPWireError as error:
            yield error
    for place, der in blocks:
        try:
            if isinstance(der, DecodeError):
                raise der
            # OpenSSL's TRUSTED CERTIFICATE has its trust settings after the certificate.
            yield from reader.item(der, element_at(der, 0, len(der)))
        except LDAPWireError as error:
            if isinstance(error, DecodeError):
                error.path = ", ".join(filter(None, (place, error.path)))
            yield error


class _Reader:
    def __init__(self, registry: Registry, limits: Limits, with_extensions: bool) -> None:
        self.registry = registry
        self.limits = limits
        self.with_extensions = with_extensions

    def der_file(self, data: bytes) -> Iterator[Names]:
        if not data.startswith(b"0") or looks_like(data) == TEXT:
            raise _not_a_certificate(data, 0)
        at, end = 0, len(data.rstrip(b"\0\r\n"))
        while at < end:
            element = element_at(data, at, len(data))
            yield from self.item(data, element)
            at = element.after

    def item(self, data: bytes, outer: Element) -> Iterator[Names]:
        first = next(children(data, outer), None) if data[outer.at] & tlv.CONSTRUCTED else None
        if first and plan(rfc5280.AttributeType).accepts(data[first.at]):
            yield from self.bundle(data, outer)
        else:
            yield self.signed(data, outer)

    def signed(self, data: bytes, outer: Element) -> Names:
        for kind, spec, last in _KINDS:
            try:
                located = locate_fields(plan(rfc5280.Certificate), data, outer, "tbsCertificate")
                fields = locate_fields(plan(spec), data, located["tbsCertificate"], last)
            except DecodeError:
                continue
            subject, issuer = (
                self.name(data, field, fields[field]) if field in fields else None
                for field in ("subject", "issuer")
            )
            if not self.with_extensions:
                return Names(kind, subject, issuer)
            fields = locate_fields(plan(spec), data, located["tbsCertificate"], "")
            inside = [
                ExtensionName(place, self.name(data, place, element))
                for extensions in extension_lists(data, fields)
                for place, element in directory_names(data, extensions)
            ]
            return Names(kind, subject, issuer, tuple(inside))
        raise _not_a_certificate(data[outer.at : outer.after], outer.at)

    def name(self, data: bytes, field: str, element: Element) -> DN:
        at, _, _, after = element
        try:
            return DN.from_ber(data[at:after], registry=self.registry, limits=self.limits)
        except DecodeError as error:
            raise DecodeError(error.reason, at + error.offset, f"{field}.{error.path}") from None

    def bundle(self, data: bytes, outer: Element) -> Iterator[Names]:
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
            if plan(rfc5280.Certificate).accepts(data[member.at])
        ]
        if not members:
            raise DecodeError("found a PKCS #7 bundle with no certificates or CRLs", outer.at)
        for member in members:
            yield self.signed(data, member)


def _not_a_certificate(data: bytes, offset: int) -> DecodeError:
    if looks_like(data) == CERTIFICATE:
        return DecodeError(f"found signed data whose first fields are damaged; {EXPECTED}", offset)
    return DecodeError(EXPECTED + kind_hint(data, CERTIFICATE), offset)


def subject_hash(dn: DN) -> str:
    """What `openssl x509 -subject_hash` prints, and `openssl rehash` names its links by."""
    name = wire.encode(tuple(tuple(map(_canonical, rdn)) for rdn in dn._name))
    contents = name[element_at(name, 0, len(name)).start :]
    return _first_word(hashlib.sha1(contents, usedforsecurity=False).digest())


def subject_hash_old(dn: DN) -> str:
    """What `openssl x509 -subject_hash_old` prints, and Android names its CA files by."""
    return _first_word(hashlib.md5(dn.to_ber(), usedforsecurity=False).digest())


def _first_word(digest: bytes) -> str:
    return digest[3::-1].hex()


def _canonical(pair: Pair) -> Pair:
    ber = wire.value_ber(pair)
    tag, contents = strings.split_value(ber)
    text = None if tag == strings.NUMERIC else strings.decode_like_openssl(ber)
    if text is not None:
        # The methods of bytes know only ASCII white space and letters, like OpenSSL's.
        return pair[0], tlv.encode(strings.UTF8, b" ".join(text.encode().split()).lower())
    return pair[0], tlv.encode(tag, contents) if tag < 0x1F else ber
