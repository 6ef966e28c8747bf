"""RDNs to and from the BER of an RDNSequence."""

from functools import cache
from typing import Any

from pyasn1.error import PyAsn1Error
from pyasn1.type import char, univ

from ldapwire._ber.oid import decode_oid
from ldapwire._ber.reader import Reader, build_reader
from ldapwire._ber.sniff import NAME, mix_up_hint
from ldapwire._ber.tlv import tag_name
from ldapwire._ber.writer import Writer, build_writer
from ldapwire._text import shorten
from ldapwire.dn import strings
from ldapwire.dn.registry import STANDARD_OIDS, Registry, oid_contents
from ldapwire.dn.values import AVA, RDN, make_ava, make_rdn
from ldapwire.errors import DecodeError, EncodeError
from ldapwire.limits import Limits, too_large
from ldapwire.specs.name import AttributeTypeAndValue, RDNSequence


@cache
def _reader() -> Reader:
    return build_reader(RDNSequence, {}, indefinite=True)


@cache
def _writers() -> tuple[Writer, Writer]:
    return build_writer(RDNSequence, {}), build_writer(AttributeTypeAndValue, {})


def decode(data: bytes, registry: Registry, limits: Limits) -> tuple[RDN, ...]:
    """The RDNs, most specific first."""
    try:
        sequence = _reader()(data, limits.nesting)
    except DecodeError as error:
        error.reason += mix_up_hint(data, NAME)
        raise
    rdns = []
    for pairs in reversed(sequence):
        avas = []
        for contents, value in pairs:
            if len(contents) > limits.oid_bytes:
                raise too_large("OID", limits.oid_bytes, "oid_bytes")
            oid = STANDARD_OIDS.get(contents) or decode_oid(contents)
            known = registry.get(oid)
            avas.append(make_ava(known.name if known else oid, oid, known, value))
        rdns.append(make_rdn(tuple(avas)))
    return tuple(rdns)


def encode(rdns: tuple[RDN, ...]) -> bytes:
    """DER around values that keep their own encoding."""
    return _writers()[0]([in_der_order(list(map(plain_ava, rdn.avas))) for rdn in reversed(rdns)])


def in_der_order(pairs: list[tuple[bytes, bytes]]) -> list[tuple[bytes, bytes]]:
    """X.690 11.6: a SET OF is sorted by the encodings of its members."""
    return sorted(pairs, key=_writers()[1]) if len(pairs) > 1 else pairs


def is_in_der_order(rdn: RDN) -> bool:
    pairs = list(map(plain_ava, rdn.avas))
    return pairs == in_der_order(pairs)


def plain_ava(ava: AVA) -> tuple[bytes, bytes]:
    if ava.oid is None:
        fix = "write its dotted OID, or pass a registry that has it"
        if ava.type in ("subject", "issuer"):
            fix = "for OpenSSL's output, use one of the openssl dialects"
        raise EncodeError(f"the attribute type {shorten(ava.type)} has no known OID: {fix}")
    return oid_contents(ava.oid), ava.ber


def value_to_object(ber: bytes, text: str | None) -> Any:
    from pyasn1.codec.ber.decoder import decode

    tag, contents = strings.split_value(ber)
    if tag == strings.TELETEX:
        return char.TeletexString(contents, encoding="utf-8" if _is_utf8(contents) else "latin-1")
    if text is not None:
        return getattr(char, tag_name(tag))(text)
    if tag not in strings.STRING_TYPES:
        try:
            value, rest = decode(ber)
            if not rest and value is not None and value.isValue:
                return value
        except (PyAsn1Error, ArithmeticError, AttributeError, LookupError, TypeError, ValueError):
            pass  # without a spec, pyasn1 lets each of these escape on some input
    return univ.Any(ber)


def _is_utf8(contents: bytes) -> bool:
    return contents.decode("utf-8", "replace").encode() == contents
