"""Whole jobs: from what a user holds to what they want, beside the peer that they would pick."""

import io
import itertools
import re
import socket
import tempfile
import time
import tracemalloc
import warnings
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import ldap
import ldif
import sansldap
from cryptography import x509
from ldap.filter import filter_format
from sansldap._messages import PackingOptions

import ldapwire as lw
from benchmarks.messages import person
from benchmarks.timing import ROUNDS, Peer, race
from tests.support import certificates
from tests.support.slapd import SUFFIX, slapd

_LOGIN = "(&(objectClass=person)(|(uid=%s)(mail=%s)))"
_TEMPLATE = lw.FilterTemplate(_LOGIN)
_OPTIONS = PackingOptions()
_FOUND = 2000
_numbers = itertools.count(1)

Record = tuple[str, dict[str, list[str]]]


def _job(
    title: str, new_inputs: Callable[[], Sequence[Any]], ours: Peer, peer: Peer, **how
) -> None:
    for given in new_inputs():
        own, theirs = (each.run((each.prepare or (lambda x: x))(given)) for each in (ours, peer))
        assert own and own == theirs, f"{title}: the results differ"
    race(title, new_inputs, ours, peer, **how)


def _nine_attributes() -> Record:
    dn, attributes = person(number := next(_numbers))
    return dn, attributes | {"givenName": [f"Given{number}"], "title": [f"Engineer {number % 7}"]}


def _eleven_attributes() -> Record:
    dn, attributes = _nine_attributes()
    return dn, attributes | {"employeeNumber": [str(next(_numbers))], "l": ["Dunedin"]}


def _entry_from_dict(record: Record) -> bytes:
    dn, held = record
    attributes = [lw.Attribute(name, values) for name, values in held.items()]
    return lw.Message(7, lw.SearchResultEntry(dn, attributes)).to_ber()


def _entry_from_store(entry: lw.Entry) -> bytes:
    return lw.Message(7, entry.select(["*"]).to_search_result_entry()).to_ber()


def _entry_with_sansldap(record: Record) -> bytes:
    dn, held = record
    attributes = [
        sansldap.PartialAttribute(name, [value.encode() for value in values])
        for name, values in held.items()
    ]
    return sansldap.SearchResultEntry(7, [], dn, attributes).pack(_OPTIONS)


def _search(login: str) -> bytes:
    request = lw.SearchRequest(SUFFIX, filter=_TEMPLATE.fill(login), attributes=["cn", "mail"])
    return lw.Message(7, request).to_ber()


def _search_with_sansldap(login: str) -> bytes:
    wanted = sansldap.LDAPFilter.from_string(filter_format(_LOGIN, [login, login]))
    how = sansldap.SearchScope.SUBTREE, sansldap.DereferencingPolicy.NEVER, 0, 0, False
    return sansldap.SearchRequest(7, [], SUFFIX, *how, wanted, ["cn", "mail"]).pack(_OPTIONS)


def _sending() -> None:
    def records() -> list[Record]:
        return [_nine_attributes() for _ in range(500)]

    _job(
        "A dict of nine attributes to a SearchResultEntry's bytes",
        records,
        Peer("ldapwire", _entry_from_dict),
        Peer("sansldap", _entry_with_sansldap, 6),
    )
    _job(
        "A stored Entry, through select, to those bytes",
        records,
        Peer("ldapwire", _entry_from_store, None, lambda record: lw.Entry(*record)),
        Peer("sansldap, from the dict", _entry_with_sansldap, 5),
    )
    _job(
        "A login name, through a template, to a SearchRequest's bytes",
        lambda: [f"user{next(_numbers)}" for _ in range(1000)],
        Peer("ldapwire", _search),
        Peer("filter_format and sansldap", _search_with_sansldap, 8),
    )


def _unit(number: int) -> list[Record]:
    base = f"ou=Unit{number},{SUFFIX}"
    people = [_eleven_attributes()[1] for _ in range(_FOUND)]
    unit = base, {"objectClass": ["organizationalUnit"], "ou": [f"Unit{number}"]}
    return [unit, *[(f"uid={held['uid'][0]},{base}", held) for held in people]]


def _found(connection: socket.socket, base: str) -> list[lw.Entry]:
    connection.sendall(lw.Message(1, lw.SearchRequest(base, lw.Scope.SINGLE_LEVEL)).to_ber())
    reader, entries = lw.MessageReader(), []
    while True:
        for message in reader.feed(connection.recv(1 << 16)):
            if isinstance(message.op, lw.SearchResultDone):
                return entries
            entries.append(lw.Entry.from_message(message))


def _receiving() -> None:
    units = [_unit(number) for number in range(ROUNDS + 2)]
    bases = (f"ou=Unit{number},{SUFFIX}" for number in range(len(units)))
    with (
        tempfile.TemporaryDirectory() as folder,
        slapd(Path(folder), itertools.chain(*units)) as port,
        socket.create_connection(("127.0.0.1", port)) as connection,
    ):
        del units  # or each collection would walk them
        search = ldap.initialize(f"ldap://127.0.0.1:{port}").search_s
        _job(
            f"{_FOUND:,} entries from slapd, and one attribute of each; the client's CPU time",
            lambda: [next(bases)],
            Peer("ldapwire", lambda base: [e["mail"][0] for e in _found(connection, base)]),
            Peer(
                "python-ldap (C)",
                lambda base: [held["mail"][0] for _, held in search(base, ldap.SCOPE_ONELEVEL)],
                1,
            ),
            clock=time.process_time,
        )


def _names(data: bytes) -> list[tuple[str, str]]:
    return [(str(names.subject), str(names.issuer)) for names in lw.x509.read_names(data)]


def _names_with_cryptography(loaded: list[x509.Certificate]) -> list[tuple[str, str]]:
    return [(each.subject.rfc4514_string(), each.issuer.rfc4514_string()) for each in loaded]


def _renamed(der: bytes) -> bytes:
    """The last letters of its CN become a new number. Neither library checks the signature."""
    subject = x509.load_der_x509_certificate(der).subject
    name = subject.get_attributes_for_oid(x509.NameOID.COMMON_NAME)[0].value.encode()
    return der.replace(name, name[:-6] + b"%06d" % (next(_numbers) % 10**6))


def _is_spelled_alike(der: bytes) -> bool:
    """cryptography writes a dotted OID for types that have a name here, such as emailAddress."""
    text = x509.load_der_x509_certificate(der).subject.rfc4514_string()
    return bool(re.search("(^|,)CN=[^,]{6}", text)) and not re.search(r"\.[0-9]+=", text)


def _certificates() -> None:
    roots = list(filter(_is_spelled_alike, certificates.roots()))

    def bundle() -> bytes:
        return "".join(certificates.pem(_renamed(der)) for der in roots).encode()

    _job(
        "A DER certificate to its subject and issuer as text",
        lambda: list(map(_renamed, roots * 5)),
        Peer("ldapwire", _names),
        Peer(
            "cryptography",
            lambda der: _names_with_cryptography([x509.load_der_x509_certificate(der)]),
            3,
        ),
    )
    _job(
        f"The same for a PEM bundle of {len(roots)}",
        lambda: [bundle() for _ in range(5)],
        Peer("ldapwire", _names),
        Peer(
            "cryptography",
            lambda pem: _names_with_cryptography(x509.load_pem_x509_certificates(pem)),
            2.5,
        ),
    )


def _export(count: int) -> bytes:
    """People of eleven attributes, as python-ldap writes them."""
    writer = ldif.LDIFWriter(text := io.StringIO())
    for dn, held in (_eleven_attributes() for _ in range(count)):
        writer.unparse(dn, {name: [v.encode() for v in values] for name, values in held.items()})
    return text.getvalue().encode()


def _entries(data: bytes) -> list[Any]:
    return list(lw.read_ldif(io.BytesIO(data)))


def _records(data: bytes) -> list[Any]:
    (parser := ldif.LDIFRecordList(io.BytesIO(data))).parse()
    return parser.all_records


def _bytes_each(read: Callable[[bytes], list[Any]], data: bytes) -> float:
    tracemalloc.start()
    kept = read(data)
    size = tracemalloc.get_traced_memory()[0]
    tracemalloc.stop()
    return size / len(kept)


def _ldif() -> None:
    _job(
        f"LDIF of {_FOUND:,} entries, and one attribute of each",
        lambda: [_export(_FOUND)],
        Peer("ldapwire", lambda data: [entry["mail"][0] for entry in _entries(data)]),
        Peer("python-ldap's ldif", lambda data: [held["mail"][0] for _, held in _records(data)], 3),
    )
    data = _export(_FOUND)
    own, theirs = _bytes_each(_entries, data), _bytes_each(_records, data)
    met = "met" if own <= theirs else "MISSED"
    print(f"\nThe memory of an entry of eleven attributes\n  {'ldapwire':<42} {own:8.0f} bytes")
    print(
        f"  {'python-ldap':<42} {theirs:8.0f} bytes  ours is {own / theirs:.2f}x (limit 1x: {met})"
    )


def main() -> None:
    _sending()
    _receiving()
    with warnings.catch_warnings(action="ignore"):  # of serial numbers that are not positive
        _certificates()
    _ldif()
