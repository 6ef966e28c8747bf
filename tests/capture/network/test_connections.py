"""Which connection a segment belongs to, how connections end, and the bounds on them all."""

import pytest

import ldapwire as lw
from ldapwire import Message
from ldapwire.capture.network import connections
from tests.capture.traffic import DELETE, DELETED, SIZE, ask, ber, exchanges_in
from tests.support import packets
from tests.support.packets import CLIENT, SERVER, Connection, outline, records


@pytest.mark.parametrize(("start", "closed"), [(1000, True), (500, False), (3_000_000_000, False)])
def test_a_handshake_on_reused_ports_starts_a_new_connection(start, closed):
    first, second = Connection(), Connection(start=start)
    frames = first.open() + first.send(ber(1)) + (first.close() if closed else [])
    found = records(frames + frames[2:3] + second.open() + second.send(ber(2)))
    assert [(record.connection, record.message.id) for record in found] == [(1, 1), (2, 2)]


@pytest.mark.parametrize("start", [500, 3_000_000_000])
def test_reused_ports_are_read_without_a_handshake(start):
    later = Connection(start=10**6 - 50_000 if start == 500 else start).send(
        ber(*range(2, 100)), SIZE
    )
    assert outline(Connection(start=10**6).send(ber(1)) + later) == list(range(1, 100))


def test_a_reset_is_told_only_if_it_refuses_or_leaves_requests_open():
    def reset(link, source, destination):
        return [packets.segment(source, destination, link.next[source], flags=0x14)]

    link = Connection()
    assert outline(link.open()[:1] + reset(link, SERVER, CLIENT) * 2) == ["refused"]
    link = Connection()
    frames = link.open() + ask(link, 1, DELETE, DELETED)
    assert outline(frames + reset(link, CLIENT, SERVER)) == [1, 1]
    frames += ask(link, 2, DELETE) + reset(link, SERVER, CLIENT)
    assert [(e.failed, e.reason) for e in exchanges_in(frames)] == [
        (False, None),
        (True, "the server reset the connection"),
    ]


def test_the_bound_on_connections_is_reported_only_for_open_ldap(monkeypatch):
    monkeypatch.setattr(connections, "MAX_CONNECTIONS", 4)
    links = [Connection((CLIENT[0], port)) for port in range(1, 7)]
    assert outline([f for link in links for f in link.send(ber(1)) + link.close()]) == [1] * 6
    found = outline([f for link in links for f in link.send(ber(1))] + links[0].send(ber(2)))
    assert (found.count(1), found.count(2), found.count("dropped")) == (6, 1, 3)


def test_the_bound_on_unfinished_messages_is_reported(monkeypatch):
    monkeypatch.setattr(connections, "MAX_BUFFERED", 1 << 20)
    start = Message(1, lw.DelRequest("a" * (2 << 20))).to_ber()[: 1 << 20]
    links = [Connection((CLIENT[0], port)) for port in range(1, 7)]
    found = outline([frame for link in links for frame in link.open() + link.send(start)])
    assert "dropped" in found and found.count("gap") == 6
