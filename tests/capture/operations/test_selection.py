"""Selecting operations."""

import csv
import io
import json
import re

import pytest

import ldapwire as lw
from tests.capture.traffic import DELETE, DELETED, DONE, ENTRY, ask, bind, exchange, search
from tests.support.packets import CLIENT, Connection, pcap


def test_messages_are_selected_by_operation_host_and_port(cli):
    frames = exchange(Connection(), 1, search(), DONE)
    frames += exchange(
        Connection(("198.51.100.7", 1), ("198.51.100.8", 8389)), 2, lw.DelRequest("o=a")
    )

    def ids(*options):
        out = cli("capture", "--json", *options, "-", input=pcap(frames)).out
        return [json.loads(line)["id"] for line in out.splitlines()]

    assert ids("--op", "search") == ids("--host", CLIENT[0]) == [1, 1]
    assert ids("--op", "searchRequest,delete") == [1, 2]
    assert ids("--host", "198.51.100.0/24") == ids("--port", "8389") == [2]
    assert cli("capture", "--op", "delete", "-", input=pcap(frames)).out.count("\n") == 1


@pytest.mark.parametrize(
    ("options", "ids"),
    [
        ("--failed", {3}),
        ("--result=success --op=search", {2}),
        ("--result=50,compareTrue", {3}),
        ("--user=ANN", {2, 3}),
        ("--user=UID=Ann,O=a --failed", {3}),
        ("--user=an", set()),
        ("--user=bob", {4}),
        ("--min-latency=1.5", {2}),
        ("--since=2023-11-14T23:13:20.005+01:00 --until=1700000000.009", {3}),
    ],
)
def test_selection_is_the_same_in_every_view(cli, options, ids):
    link, other = Connection(), Connection((CLIENT[0], 50001))
    frames = link.open() + ask(link, 1, bind("uid=ann,o=a"), lw.BindResponse())
    frames += ask(link, 2, lw.SearchRequest("o=a"), ENTRY, DONE) + ask(
        link, 3, DELETE, lw.DelResponse(50)
    )
    frames += ask(
        other, 4, DELETE, DELETED, controls=[lw.ProxiedAuthorization("u:bob").to_control()]
    )

    def out(*view):
        return cli(
            "capture",
            *view,
            *options.split(),
            "--op=search,delete" * ("op" not in options) or "--op=search",
            "-",
            input=pcap(frames),
        ).out

    assert set(map(int, re.findall(r" #(\d)", out()))) == ids
    assert set(map(int, re.findall(r" #(\d)", out("--ldif")))) == ids and out("--ldif").count(
        "dn: "
    ) == len(ids)
    assert sorted(json.loads(line)["id"] for line in out("--json").splitlines()) == sorted(
        [*ids, *ids, *ids & {2}]
    )
    found = list(csv.DictReader(io.StringIO(out("--csv"))))
    assert {(int(r["id"]), r["user"]) for r in found} == {(n, "uid=ann,o=a" * (n < 4)) for n in ids}
    assert not ids or f"{len(ids)} 192.0.2.1" in " ".join(out("--summary").split())
