"""Paged searches: a request, one to three entries of seven attributes, and a result."""

import itertools
from collections.abc import Iterator

from ldap3.utils.asn1 import decode_message_fast
from pyasn1.codec.ber.decoder import decode
from pyasn1.codec.ber.encoder import encode
from sansldap._messages import PackingOptions, unpack_ldap_message
from sansldap.asn1 import ASN1Reader

import ldapwire
from benchmarks.filters import SHAPES
from benchmarks.timing import Peer, race
from ldapwire import Attribute, Filter, Message, SearchRequest, SearchResultDone, SearchResultEntry

_numbers = itertools.count(1)
_OPTIONS = PackingOptions()


def person(number: int) -> tuple[str, dict[str, list[str]]]:
    return f"uid=user{number},ou=People,dc=example,dc=test", {
        "objectClass": ["top", "person", "organizationalPerson", "inetOrgPerson"],
        "uid": [f"user{number}"],
        "cn": [f"Name{number} Example"],
        "sn": [f"Name{number}"],
        "mail": [f"name{number}@example.test"],
        "telephoneNumber": [f"+64 3 555 {number:04}"],
        "ou": [f"Unit {number // 3}"],
    }


def _search(shape: str) -> Iterator[Message]:
    number = next(_numbers)
    filter = Filter.parse(shape.format(number))
    controls = [ldapwire.PagedResults(100, b"%d" % number).to_control()]
    request = SearchRequest("dc=example,dc=test", filter=filter, attributes=("*",))
    yield Message(number, request, controls)
    for _ in range(1 + number % 3):
        dn, entry = person(next(_numbers))
        yield Message(number, SearchResultEntry(dn, [Attribute(*pair) for pair in entry.items()]))
    yield Message(number, SearchResultDone(), controls)


def _traffic() -> list[bytes]:
    return [message.to_ber() for shape in SHAPES * 10 for message in _search(shape)]


def _decode(ber: bytes) -> Message:
    """An entry's attributes are built on first use, and the peers build theirs at once."""
    message = Message.from_ber(ber)
    getattr(message.op, "attributes", None)
    return message


def _sansldap_decode(ber: bytes) -> object:
    return unpack_ldap_message(ASN1Reader(ber), _OPTIONS)


def main() -> None:
    race(
        "Message decoding",
        _traffic,
        Peer("ldapwire Message.from_ber", _decode),
        Peer("sansldap", _sansldap_decode, 25),
        Peer("pyasn1", lambda ber: decode(ber, asn1Spec=ldapwire.specs.LDAPMessage())),
    )
    race(
        "Message decoding, responses only",
        lambda: [
            ber for ber in _traffic() if not isinstance(Message.from_ber(ber).op, SearchRequest)
        ],
        Peer("ldapwire Message.from_ber", _decode),
        Peer("ldap3 decode_message_fast (to tuples)", decode_message_fast),
    )
    race(
        "Message encoding",
        _traffic,
        Peer("ldapwire Message.to_ber", Message.to_ber, None, _decode),
        Peer("sansldap", lambda message: message.pack(_OPTIONS), 8, _sansldap_decode),
        Peer("pyasn1", encode, None, lambda ber: Message.from_ber(ber).to_asn1()),
    )
