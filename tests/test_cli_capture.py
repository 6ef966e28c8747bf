"""The views of `ldapwire capture`."""

import csv
import io
import json
import shlex
import subprocess
import sys

import pytest

import ldapwire as lw
from ldapwire import Filter, Message
from ldapwire.capture.operations import joining, users
from ldapwire.cli.views.capture import summary
from tests.support import vectors
from tests.support.packets import CLIENT, START, Connection, pcap, rfc4121
from tests.support.tools import ROOT

FILTER = r"(&(cn=it's \28a\29)(|(a=1)(b=\00))(&))"


def exchange(link, number, request, *replies):
    frames = link.send(Message(number, request).to_ber())
    return frames + link.reply(b"".join(Message(number, reply).to_ber() for reply in replies))


def search(text=FILTER, base="o=a b", **fields):
    return lw.SearchRequest(base, filter=Filter.parse(text), **fields)


ENTRY, DONE = lw.SearchResultEntry("o=a"), lw.SearchResultDone()


def test_a_search_is_joined_to_its_result_and_can_be_pasted(cli):
    link = Connection()
    frames = exchange(
        link, 1, lw.BindRequest("cn=me", lw.SimpleCredentials("pw")), lw.BindResponse()
    )
    frames += exchange(link, 2, search(attributes=["cn", "-Hx"]), ENTRY, ENTRY, DONE)
    status, out, err = cli("capture", "-", input=pcap(frames))
    request, outcome = out.splitlines()[1].split(" as cn=me -> ")
    assert (status, outcome, err) == (0, "success, 2 entries, 1.000 ms", "6 LDAP messages\n")
    assert shlex.split(request) == [
        *("2023-11-14T22:13:20.002000Z", "192.0.2.1:50000", ">", "192.0.2.2:389", "#2", "search"),
        *("-b", "o=a b", "-s", "sub", "--", FILTER, "cn", "-Hx"),
    ]


def test_requests_and_responses_without_their_partners(cli):
    link = Connection()
    frames = exchange(link, 1, search()) + exchange(link, 2, lw.AbandonRequest(1))
    frames += exchange(link, 3, lw.DelRequest("o=a"), lw.DelResponse())[::-1]
    frames += exchange(link, 4, search()) + link.reply(Message(9, lw.AddResponse(68)).to_ber())
    lines = cli("capture", "-", input=pcap(frames)).out.splitlines()
    outcomes = {line.split()[4]: line.partition(" -> ")[2] for line in lines}
    assert outcomes == {
        "#1": "abandoned",
        "#2": "",
        "#3": "success",
        "#4": "no response",
        "#9": "entryAlreadyExists",
    }
    assert len(lines) == 5 and "request not captured" in lines[-1]


def test_guids_and_sids_are_readable(cli):
    sid = "010100000000000100000000"
    request = search(f"(objectGUID={lw.escape_filter_value(bytes(range(16)))})", f"<SID={sid}>")
    out = cli("capture", "-", input=pcap(exchange(Connection(), 1, request))).out
    assert "objectGUID 03020100-0504-0706-0809-0a0b0c0d0e0f" in out and "<SID=S-1-1-0>" in out


@pytest.mark.parametrize("view", [[], ["--json"], ["--csv"], ["--summary"]])
def test_secrets(cli, view):
    secrets = "s3cret", "hunter2", "n3w-pass", "wr0ng"
    hidden, shown = (
        cli("capture", *view, *flag, vectors.CAPTURE).out for flag in ([], ["--show-secrets"])
    )
    assert not any(secret in hidden or secret.encode().hex() in hidden for secret in secrets)
    assert view == ["--summary"] or all(secret in shown for secret in secrets)


def test_json_lines_and_the_closing_line(cli):
    link = Connection()
    frames = link.send(rfc4121(Message(5, lw.UnbindRequest()).to_ber())) + link.reply(
        rfc4121(b"", 0, True)
    )
    _, out, err = cli("capture", "--json", "-", input=pcap(frames))
    message, event = map(json.loads, out.splitlines())
    assert message == {
        "time": START,
        "frame": 1,
        "source": "192.0.2.1:50000",
        "destination": "192.0.2.2:389",
        "transport": "tcp",
        "connection": 1,
        "signed": True,
        "id": 5,
        "op": "unbindRequest",
    }
    assert (event["event"], event["time"], "op" in event) == ("sealed", START + 0.001, False)
    assert err == "1 LDAP message; not read: 1 sealed SASL buffer\n"


def test_no_csv_cell_is_a_formula(cli):
    link, names = Connection(), ["=1+1", "+a", "-a", "@a", " =a", "a;=b", 'a",=b']
    frames = [
        f
        for n, dn in enumerate(names)
        for f in exchange(link, n + 1, lw.DelRequest(dn), lw.DelResponse(1, "", "\t=x"))
    ]
    out = cli("capture", "--csv", "-", input=pcap(frames)).out
    rows = list(csv.DictReader(io.StringIO(out)))
    assert [row["dn"] for row in rows] == ["'" + name for name in names[:5]] + ["a;'=b", 'a",=b']
    assert {(r["diagnostic"], r["result"], r["latency_ms"]) for r in rows} == {
        (r"\09=x", "operationsError", "1.000")
    }


def test_the_summary(cli):
    link = Connection()
    frames = exchange(
        link, 1, lw.BindRequest("cn=me", lw.SimpleCredentials("pw")), lw.BindResponse(49)
    )
    frames += exchange(link, 2, search("(uid=a)"), DONE)
    request, reply = exchange(link, 3, search("(uid=slow)"), ENTRY, DONE)
    out = cli("capture", "--summary", "-", input=pcap([*frames, request, b"", b"", reply])).out
    text = " ".join(out.split())
    assert "Clients: 3 192.0.2.1" in text and "Results: 2 success 1 invalidCredentials" in text
    assert "CLEARTEXT password: 1 cn=me from 192.0.2.1: invalidCredentials" in text
    assert "(ms): 3.000 192.0.2.1 1 entry -b 'o=a b' -s sub '(uid=slow)'" in text
    assert text.endswith("shapes: 2 (uid=?)")


def test_selection(cli):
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


def test_a_damaged_file_stops_no_other(cli, tmp_path):
    damaged = tmp_path / "cut.pcap"
    damaged.write_bytes(pcap(exchange(Connection(), 1, search(), DONE))[:-1])
    status, out, err = cli("capture", damaged, vectors.CAPTURE)
    assert status == 2 and "no response" in out.splitlines()[1] and "invalidCredentials" in out
    assert "cut.pcap: at offset" in err and err.endswith("42 LDAP messages\n")


def test_the_bounds_on_requests_and_counts_are_reported(cli, monkeypatch):
    monkeypatch.setattr(joining, "MAX_UNANSWERED", 2)
    monkeypatch.setattr(summary, "MAX_DISTINCT", 3)
    link = Connection()
    data = pcap([frame for n in range(1, 6) for frame in exchange(link, n, search(f"(a{n}=1)"))])
    _, out, err = cli("capture", "-", input=data)
    assert out.count("not waited for") == 3 and "3 dropped by a bound" in err
    assert "2  (not told apart" in cli("capture", "--summary", "-", input=data).out


def test_a_user_that_the_bound_dropped_does_not_pass_for_anonymous(cli, monkeypatch):
    monkeypatch.setattr(users, "MAX_USERS", 1)
    links = [Connection((CLIENT[0], port)) for port in (1, 2, 3)]
    bind = lw.BindRequest("cn=me", lw.SimpleCredentials("pw"))
    frames = [frame for link in links[:2] for frame in exchange(link, 1, bind, lw.BindResponse())]
    frames += [frame for link in links for frame in exchange(link, 2, search(), DONE)]
    out = cli("capture", "--csv", "--op", "search", "-", input=pcap(frames)).out
    found = [row["user"] for row in csv.DictReader(io.StringIO(out))]
    assert found == ["(not remembered)", "cn=me", ""]


@pytest.mark.parametrize("view", [[], ["--json"]])
def test_a_live_capture_prints_as_packets_arrive(view):
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    command = sys.executable, "-m", "ldapwire", "capture", *view, "-"
    with subprocess.Popen(command, cwd=ROOT, bufsize=0, **pipes) as process:
        process.stdin.write(pcap(exchange(Connection(), 1, search(), DONE)))
        assert b"search" in process.stdout.readline()
