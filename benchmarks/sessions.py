"""A whole exchange in memory, through a client's session and a server's."""

import itertools

import sansldap

import ldapwire as lw
from benchmarks.messages import person
from benchmarks.timing import Peer, race

_BASE, _FILTER = "dc=example,dc=test", "(&(objectClass=person)(ou=Unit {}))"
_numbers = itertools.count(1)

Record = tuple[str, dict[str, list[bytes]]]
Search = tuple[str, list[Record]]  # a filter, and the entries that the server holds for it


def _searches() -> list[Search]:
    def record() -> Record:
        dn, held = person(next(_numbers))
        return dn, {name: [value.encode() for value in values] for name, values in held.items()}

    return [(_FILTER.format(next(_numbers)), [record() for _ in range(10)]) for _ in range(100)]


class _Ours:
    def __init__(self) -> None:
        self.client, self.server = lw.ClientSession(), lw.ServerSession()

    def __call__(self, search: Search) -> list[Record]:
        (text, records), client, server = search, self.client, self.server
        client.send(lw.SearchRequest(_BASE, filter=lw.Filter.parse(text), attributes=["*"]))
        [request] = server.receive(client.data_to_send())
        for dn, held in records:
            attributes = [lw.Attribute(name, values) for name, values in held.items()]
            server.send(request, lw.SearchResultEntry(dn, attributes))
        server.respond(request)
        *entries, done = client.receive(server.data_to_send())
        assert done.op.result_code == 0
        return [
            (entry.op.object_name, {each.type: list(each.values) for each in entry.op.attributes})
            for entry in entries
        ]


class _Sansldap:
    def __init__(self) -> None:
        self.client, self.server = sansldap.LDAPClient(), sansldap.LDAPServer()

    def __call__(self, search: Search) -> list[Record]:
        (text, records), client, server = search, self.client, self.server
        client.search_request(_BASE, filter=sansldap.LDAPFilter.from_string(text), attributes=["*"])
        [request] = server.receive(client.data_to_send())
        for dn, held in records:
            attributes = [sansldap.PartialAttribute(name, values) for name, values in held.items()]
            server.search_result_entry(request.message_id, dn, attributes)
        server.search_result_done(request.message_id)
        *entries, done = client.receive(server.data_to_send())
        assert done.result.result_code == 0
        return [
            (entry.object_name, {each.name: list(each.values) for each in entry.attributes})
            for entry in entries
        ]


def main() -> None:
    ours, theirs = _Ours(), _Sansldap()
    for search in _searches():
        _, records = search
        assert ours(search) == theirs(search) == records
    race(
        "A search, its ten entries and its result, through both sessions",
        _searches,
        Peer("ldapwire", ours),
        Peer("sansldap", theirs, 8),
    )
