"""The names in certificates, PKCS #10 requests, CRLs and PKCS #7 bundles, and OpenSSL's hashes.

pyasn1-modules' specs locate the fields. Only the names are decoded, so they keep their bytes and
an oddity in any other field does no harm. No signature is checked.
"""

import base64
import hashlib
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from pyasn1_modules import rfc2986, rfc5280

from ldapwire._ber import strings, tlv
from ldapwire._ber.oid import encode_oid
from ldapwire._ber.outline import Element, children, element_at, locate_fields
from ldapwire._ber.plan import plan
from ldapwire._ber.sniff import CERTIFICATE, PKCS7, TEXT, kind_hint, looks_like
from ldapwire.dn import wire
from ldapwire.dn.name import DN
from ldapwire.dn.types import Pair
from ldapwire.errors import DecodeError, LDAPWireError
from ldapwire.limits import DEFAULT_LIMITS, Limits
from ldapwire.schema.registry import DEFAULT_REGISTRY, Registry

__all__ = ["Names", "read_names", "subject_hash", "subject_hash_old"]

_Kind = Literal["certificate", "request", "crl"]

# Each kind's signed part, and the last field that it takes to tell the kinds apart.
_KINDS: tuple[tuple[_Kind, type, str], ...] = (
    ("certificate", rfc5280.TBSCertificate, "subject"),
    ("crl", rfc5280.TBSCertList, "thisUpdate"),
    ("request", rfc2986.CertificationRequestInfo, "subjectPKInfo"),
)
# RFC 7468, and the labels that it lists as historical.
_PEM_LABELS = (
    rb"(?:X509 |X\.509 |TRUSTED )?CERTIFICATE|(?:NEW )?CERTIFICATE REQUEST|X509 CRL|CRL"
    rb"|PKCS7|CMS|PKCS #7 SIGNED DATA|CERTIFICATE CHAIN"
)
_PEM_BEGIN = re.compile(rb"-----BEGIN ([A-Z0-9 .#]{1,60})-----")
_EXPECTED = "expected a certificate, request, CRL or PKCS #7 bundle, in PEM or DER"


@dataclass(frozen=True)
class Names:
    """The names of one certificate, request or CRL. A request has no issuer, a CRL no subject."""

    kind: _Kind
    subject: DN | None
    issuer: DN | None


def read_names(
    data: tlv.BytesLike | str,
    *,
    registry: Registry = DEFAULT_REGISTRY,
    limits: Limits = DEFAULT_LIMITS,
) -> list[Names]:
    """The names of everything in PEM or DER data, in order. Keys are passed over."""
    found = []
    for result in scan(data, registry, limits):
        if isinstance(result, LDAPWireError):
            raise result
        found.append(result)
    return found


def scan(
    data: tlv.BytesLike | str, registry: Registry, limits: Limits
) -> Iterator[Names | LDAPWireError]:
    """Like `read_names`, but a damaged PEM block yields its error and the rest go on."""
    data = data.encode("utf-8", "replace") if isinstance(data, str) else tlv.as_bytes(data)
    reader = _Reader(registry, limits)
    # PEM inside a DER file, say in an extension, is not what the file holds.
    if looks_like(data) in (CERTIFICATE, PKCS7) or not _PEM_BEGIN.search(data):
        try:
            yield from reader.der_file(data)
        except LDAPWireError as error:
            yield error
        return
    blocks = list(_PEM_BEGIN.finditer(data))
    passed_over = []
    for number, begin in enumerate(blocks, 1):
        if not re.fullmatch(_PEM_LABELS, begin[1]):
            passed_over.append(begin[1].decode().lower())
            continue
        stop = blocks[number].start() if number < len(blocks) else len(data)
        try:
            der = _pem_contents(data, begin, stop)
            # OpenSSL's TRUSTED CERTIFICATE has its trust settings after the certificate.
            yield from reader.item(der, element_at(der, 0, len(der)))
        except LDAPWireError as error:
            if isinstance(error, DecodeError):
                error.path = f"PEM block {number}" + (f", {error.path}" if error.path else "")
            yield error
    if len(passed_over) == len(blocks):
        kinds = ", ".join(dict.fromkeys(passed_over))
        yield DecodeError(f"found only PEM blocks of other kinds ({kinds}); {_EXPECTED}", 0)


def _pem_contents(data: bytes, begin: re.Match[bytes], stop: int) -> bytes:
    end = data.find(b"-----END ", begin.end(), stop)
    if end < 0:
        raise DecodeError("found no END line for this BEGIN line", begin.start())
    lines = data[begin.end() : end].replace(b"\\r", b"").replace(b"\\n", b"\n").splitlines()
    body = b"".join(word for line in lines if b":" not in line for word in line.split())
    try:
        return base64.b64decode(body, validate=True)
    except ValueError:
        raise DecodeError("found text that is not base64", begin.end()) from None


class _Reader:
    def __init__(self, registry: Registry, limits: Limits) -> None:
        self.registry = registry
        self.limits = limits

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
            subject, issuer = (self.name(data, fields, field) for field in ("subject", "issuer"))
            return Names(kind, subject, issuer)
        raise _not_a_certificate(data[outer.at : outer.after], outer.at)

    def name(self, data: bytes, fields: dict[str, Element], field: str) -> DN | None:
        if field not in fields:
            return None
        at, _, _, after = fields[field]
        try:
            return DN.from_ber(data[at:after], registry=self.registry, limits=self.limits)
        except DecodeError as error:
            raise DecodeError(error.reason, at + error.offset, f"{field}.{error.path}") from None

    def bundle(self, data: bytes, outer: Element) -> Iterator[Names]:
        from pyasn1_modules import rfc5652  # slow to import, and seldom needed

        info = locate_fields(plan(rfc5652.ContentInfo), data, outer, "content")
        content_type = data[info["contentType"].start : info["contentType"].stop]
        if content_type != encode_oid(str(rfc5652.id_signedData)):
            raise DecodeError(f"found PKCS #7 data that is not signedData; {_EXPECTED}", outer.at)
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
        return DecodeError(f"found signed data whose first fields are damaged; {_EXPECTED}", offset)
    return DecodeError(_EXPECTED + kind_hint(data, CERTIFICATE), offset)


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
