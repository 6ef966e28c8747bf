"""Filter conversions, on the shapes that applications send, each with new values."""

import itertools
from typing import Any

from ldap3.operation.search import compile_filter, parse_filter
from ldap3.utils.asn1 import encode as ldap3_encode
from pyasn1.codec.ber.decoder import decode
from pyasn1.codec.ber.encoder import encode
from sansldap import FilterOptions, LDAPFilter
from sansldap.asn1 import ASN1Reader, ASN1Writer

import ldapwire
from benchmarks.timing import Peer, race
from tests.support.libldap import filter_encoder

SHAPES = (
    "(uid=user{0})",
    "(&(objectClass=person)(uid=user{0}))",
    "(&(objectClass=posixGroup)(memberUid=user{0}))",
    "(|(cn=Name{0}*)(sn=Name{0}*)(mail=*name{0}*))",
    "(&(objectCategory=person)(objectClass=user)(sAMAccountName=u{0})"
    "(!(userAccountControl:1.2.840.113556.1.4.803:=2)))",
    "(&(objectClass=groupOfNames)(member=uid=user{0},ou=People,dc=example,dc=test))",
    r"(objectGUID=\9f\3e\a2\01\77\c4\4b\10\8e\5d\00\aa{0:04})",
    "(&(mail=*)(uidNumber>={0})(|(ou=Sales)(ou=Zürich)))",
)
_numbers = itertools.count()
_OPTIONS = FilterOptions()


def texts() -> list[str]:
    return [shape.format(next(_numbers)) for shape in SHAPES * 60]


def _sansldap_to_ber(text: str) -> bytes:
    writer = ASN1Writer()
    LDAPFilter.from_string(text).pack(writer, _OPTIONS)
    return bytes(writer.get_data())


def _sansldap_to_text(ber: bytes) -> str:
    return str(LDAPFilter.unpack(ASN1Reader(ber), _OPTIONS))


def _ldap3_to_ber(text: str) -> object:
    return ldap3_encode(
        compile_filter(parse_filter(text, None, True, True, None, False).elements[0])
    )


def _attributes(filter: Any) -> object:
    """Both libraries give these fields the same names."""
    kind = type(filter).__name__.removeprefix("Filter")
    if kind in ("And", "Or"):
        return [_attributes(child) for child in filter.filters]
    if kind == "Not":
        return _attributes(filter.filter)
    if kind == "Substrings":
        return filter.attribute, filter.initial, filter.any, filter.final
    return filter.attribute, kind == "Present" or filter.value


def main() -> None:
    assert all(ldapwire.filter_to_ber(text) == _sansldap_to_ber(text) for text in texts())
    assert _sansldap_to_text(_sansldap_to_ber(SHAPES[1])) == SHAPES[1]
    race(
        "Filter text to BER",
        texts,
        Peer("ldapwire filter_to_ber", ldapwire.filter_to_ber),
        Peer("sansldap", _sansldap_to_ber, 12),
        Peer("ldap3", _ldap3_to_ber),
        Peer("pyasn1 (encodes only)", encode, None, lambda t: ldapwire.Filter.parse(t).to_asn1()),
        Peer("libldap (C, through ctypes)", filter_encoder(), 1),
    )
    race(
        "Filter BER to text",
        lambda: list(map(_sansldap_to_ber, texts())),
        Peer("ldapwire ber_to_filter", ldapwire.ber_to_filter),
        Peer("sansldap", _sansldap_to_text, 20),
        Peer("pyasn1 (decodes only)", lambda ber: decode(ber, asn1Spec=ldapwire.specs.Filter())),
    )
    race(
        "Filter text to a value",
        texts,
        Peer("ldapwire Filter.parse", ldapwire.Filter.parse),
        Peer("sansldap", LDAPFilter.from_string, 5),
    )
    race(
        "Filter text to a value, and a read of every item",
        texts,
        Peer("ldapwire", lambda text: _attributes(ldapwire.Filter.parse(text))),
        Peer("sansldap", lambda text: _attributes(LDAPFilter.from_string(text))),
    )
