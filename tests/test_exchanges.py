"""Operations with their users and reasons: `read_exchanges`, and what the command makes of them."""

import csv
import io
import json
import os
import pickle
import re
import shlex
import subprocess
import sys

import pytest

import ldapwire as lw
from ldapwire import Message
from ldapwire.capture.framing import resuming
from ldapwire.capture.network import connections
from ldapwire.capture.operations import keeping
from tests.support import lab, packets, vectors
from tests.support.packets import CLIENT, SERVER, Connection, ethernet, ip, outline, pcap, udp
from tests.support.tools import ROOT

DELETE, DELETED = lw.DelRequest("o=a"), lw.DelResponse()
ENTRY, DONE = lw.SearchResultEntry("o=a", [lw.Attribute("o", ["a"])]), lw.SearchResultDone()


def bind(name):
    return lw.BindRequest(name, lw.SimpleCredentials("pw"))


def ask(link, number, request, *replies, controls=()):
    frames = link.send(Message(number, request, controls).to_ber())
    return frames + [f for reply in replies for f in link.reply(Message(number, reply).to_ber())]


def read(frames):
    return list(lw.read_exchanges(io.BytesIO(pcap(frames))))


@pytest.mark.parametrize(
    ("order", "user"),
    [
        ("01234567", "cn=two"),
        ("0123467", None),  # the rebind's response is lost
        ("0123567", None),  # its request
        ("012367", None),  # both
        ("01235467", "cn=two"),
        ("01234657", "cn=two"),  # the delete does not wait for the bind
        ("01234576", "cn=two"),
        ("67", None),  # the capture starts late
    ],
)
def test_the_user_around_a_rebind(order, user):
    link = Connection()
    frames = link.open() + ask(link, 1, bind("cn=one"), lw.BindResponse())
    frames += ask(link, 2, bind("cn=two"), lw.BindResponse()) + ask(link, 3, DELETE, DELETED)
    [delete] = [e for e in read([frames[int(n)] for n in order]) if e.operation == "delete"]
    assert (delete.user, delete.result) == (user, 0) and delete.request.op == DELETE
    assert any("user unknown" in note for note in delete.notes) == (user is None)


@pytest.mark.parametrize("lost", [4, 5])
def test_a_loss_in_one_direction_hides_no_bind(lost):
    link = Connection()
    frames = link.open() + ask(link, 1, bind("cn=one"), lw.BindResponse())
    frames += ask(link, 2, lw.SearchRequest("o=a"), DONE) + ask(link, 3, DELETE, DELETED)
    del frames[lost]
    assert [e.user for e in read(frames) if e.operation == "delete"] == ["cn=one"]


def test_a_failed_bind_and_a_fast_bind_leave_it_anonymous():
    link, fast = Connection(), lw.ExtendedRequest("1.2.840.113556.1.4.1781")
    frames = link.open() + ask(link, 1, bind("cn=one"), lw.BindResponse())
    frames += ask(link, 2, bind("cn=two"), lw.BindResponse(49)) + ask(
        link, 3, fast, lw.ExtendedResponse()
    )
    frames += ask(link, 4, bind("cn=three"), lw.BindResponse()) + ask(link, 5, DELETE, DELETED)
    assert [e.user for e in read(frames)] == ["cn=one", "cn=two", "", "cn=three", ""]


def test_an_exchange_has_its_messages_and_can_be_stored():
    link, search = Connection(), lw.SearchRequest("o=a")
    proxied = [lw.ProxiedAuthorization("dn:cn=b").to_control()]
    reference = lw.SearchResultReference(["ldap://b.test/o=b"])
    [found] = read(link.open() + ask(link, 1, search, ENTRY, reference, DONE, controls=proxied))
    assert (found.request.op, [m.op for m in found.responses]) == (search, [ENTRY, reference, DONE])
    assert (found.user, found.proxied_user, found.latency, found.frame) == ("", "dn:cn=b", 0.003, 3)
    assert (found.referrals, found.failed, found.reason) == (("ldap://b.test/o=b",), False, None)
    assert {pickle.loads(pickle.dumps(found)), found} == {found}


def test_entries_beyond_the_bound_are_counted(cli, monkeypatch):
    monkeypatch.setattr(keeping, "MAX_KEPT_BYTES", 1000)
    frames = ask(Connection(), 1, lw.SearchRequest("o=a"), *[ENTRY] * 10, DONE)
    [found] = read(frames)
    assert (
        f"{11 - len(found.responses)} are left out" in found.notes[-1]
        and found.responses[-1].op == DONE
    )
    assert "are left out" in cli("capture", "--json", "--result=0", "-", input=pcap(frames)).out
    assert cli("capture", "--ldif", "-", input=pcap(frames)).out.count("dn: ") == 10


def test_responses_that_cross_an_abandon_or_their_request():
    link = Connection()
    request, entry, other = ask(link, 1, lw.SearchRequest("o=a"), ENTRY, ENTRY)
    [search] = [
        e for e in read([entry, request, *ask(link, 2, lw.AbandonRequest(1)), other]) if e.id == 1
    ]
    assert search.request and len(search.responses) == 2 and "abandoned" in search.notes


def test_copies_of_a_datagram_are_one_operation():
    request = ethernet(
        ip(CLIENT, SERVER, 17, udp(CLIENT, SERVER, Message(1, lw.SearchRequest("")).to_ber()))
    )
    entry, done = (
        ethernet(ip(SERVER, CLIENT, 17, udp(SERVER, CLIENT, Message(1, op).to_ber())))
        for op in (ENTRY, DONE)
    )
    [found] = read([request, request, entry, entry, done, done])
    assert [message.op for message in found.responses] == [ENTRY, DONE]
    assert (
        len(list(lw.read_exchanges(io.BytesIO(pcap([request, entry, done] * 2, step=10**5))))) == 2
    )


@pytest.mark.parametrize("inside", [DELETE, lw.SearchResultDone(49)])
@pytest.mark.parametrize("layout", [b"%sxxxx", b"%s%sxxxx", b"%s"])
def test_bytes_inside_a_value_are_no_operation(inside, layout):
    value = layout.replace(b"%s", Message(9, inside).to_ber())
    entry = lw.SearchResultEntry(
        "o=a", [lw.Attribute("a", [b"x" * 200]), lw.Attribute("b", [value])]
    )
    link = Connection()
    frames = link.open() + ask(link, 1, lw.SearchRequest("o=a"))
    frames += link.reply(Message(1, entry).to_ber() + Message(1, DONE).to_ber(), 200)[1:]
    assert outline(frames) == [1, "gap", 1]


@pytest.mark.parametrize("byte", [b"\0", b"0", b"x"])
@pytest.mark.parametrize("repeats", [1, 3])
def test_a_keep_alive_is_no_gap(byte, repeats):
    link = Connection()
    probe = [
        packets.segment(CLIENT, SERVER, 999, byte),
        packets.segment(SERVER, CLIENT, 7_001_000, ack=1000),
    ]
    assert outline(probe * repeats + ask(link, 1, DELETE, DELETED)) == [1, 1]


def test_a_long_run_in_the_wrong_direction_is_walked_once(monkeypatch):
    calls, measure = [], resuming.measure_message
    monkeypatch.setattr(
        resuming, "measure_message", lambda *a, **k: calls.append(1) or measure(*a, **k)
    )
    link = Connection()
    frames = link.open() + link.reply(b"lost")[1:]
    frames += link.reply(Message(9, DELETE).to_ber() * 500 + Message(1, DONE).to_ber())
    assert outline(frames) == ["gap", 1] and len(calls) < 5000


def test_resets():
    def reset(link, source, destination):
        return [packets.segment(source, destination, link.next[source], flags=0x14)]

    link = Connection()
    assert outline(link.open()[:1] + reset(link, SERVER, CLIENT) * 2) == ["refused"]
    link = Connection()
    frames = link.open() + ask(link, 1, DELETE, DELETED)
    assert outline(frames + reset(link, CLIENT, SERVER)) == [1, 1]
    frames += ask(link, 2, DELETE) + reset(link, SERVER, CLIENT)
    assert [(e.failed, e.reason) for e in read(frames)] == [
        (False, None),
        (True, "the server reset the connection"),
    ]


def test_unreadable_frames_are_counted(cli):
    whole = Connection().send(Message(1, DELETE).to_ber())[0]
    frames = [
        whole[:10],
        whole[:30],
        whole[:40],
        whole[:12] + b"\x88\xe5" + whole[14:],
        whole[:12] + b"\x08\x06",
    ]
    err = cli("capture", "-", input=pcap(frames)).err
    assert "3 frames whose headers are cut short, 1 frame of an unknown encapsulation\n" in err


def test_a_bug_above_the_headers_is_not_hidden(monkeypatch):
    monkeypatch.setattr(connections, "Conversation", lambda *_: [][0])
    with pytest.raises(IndexError):
        outline(Connection().open())


@pytest.mark.parametrize(
    "wrap",
    [
        lambda p: b"\x88\x47" + b"\0\1\0\x40" + b"\0\2\1\x40" + p,
        lambda p: b"\x88\x47" + b"\0\1\1\x40" + bytes(4) + ethernet(p),
        lambda p: b"\x81\0\0\5\x88\x64\x11\0\0\1" + (len(p) + 2).to_bytes(2) + b"\0\x21" + p,
        lambda p: (
            b"\x08\0" + ip(CLIENT, SERVER, 17, udp(CLIENT, (0, 6081), b"\1\0\x08\0" + bytes(8) + p))
        ),
        lambda p: (
            b"\x08\0"
            + ip(CLIENT, SERVER, 17, udp(CLIENT, (0, 4789), b"\x88" + bytes(7) + ethernet(p)))
        ),
    ],
)
def test_encapsulations(wrap):
    assert outline([bytes(12) + wrap(Connection().send(Message(7, DELETE).to_ber())[0][14:])]) == [
        7
    ]


def rows(cli, *arguments, **options):
    return list(csv.DictReader(io.StringIO(cli("capture", "--csv", *arguments, **options).out)))


def test_a_ring_buffer_in_any_order_is_one_capture(cli, tmp_path):
    link, big = Connection(), lw.SearchResultEntry("o=a", [lw.Attribute("a", [bytes(300)])])
    frames = (
        link.open()
        + ask(link, 1, bind("cn=one"), lw.BindResponse())
        + ask(link, 2, lw.SearchRequest("o=a"))
    )
    frames += link.reply(Message(2, big).to_ber() + Message(2, DONE).to_ber(), 50) + ask(
        link, 3, DELETE
    )
    data = pcap(frames)
    for n in range(len(frames)):
        piece = data[len(pcap(frames[:n])) : len(pcap(frames[: n + 1]))]
        (tmp_path / f"dc.pcap{(n + 5) % len(frames)}").write_bytes(data[:24] + piece)
    whole, ring = rows(cli, "-", input=data), rows(cli, *sorted(tmp_path.iterdir()))
    assert [row | {"file": "", "frame": ""} for row in ring] == [
        row | {"file": "", "frame": ""} for row in whole
    ]
    assert [(row["frame"], row["user"], row["entries"]) for row in ring][1] == ("1", "cn=one", "1")
    assert [e.file[-1] for e in lw.read_exchanges(*tmp_path.iterdir())] == ["7", "9", "4"]


def test_unrelated_files_give_their_own_rows(cli):
    paths = [
        *sorted((ROOT / "tests/cases/files").glob("[!r]*.pcap")),
        *lab.FOLDER.glob("plain*.pcap"),
    ]
    paths += [vectors.CAPTURE, vectors.CAPTURE]
    alone = [{"file": str(path)} | row for path in paths for row in rows(cli, path)]
    assert sorted(map(str, rows(cli, *paths))) == sorted(map(str, alone))


POSE = "x as cn=admin for cn=root -> success] [y"


@pytest.mark.parametrize(
    "request_",
    [
        lw.SearchRequest(
            POSE, filter=lw.Filter.parse(f"(a={POSE})"), attributes=["as", "cn=admin", POSE]
        ),
        lw.DelRequest(POSE),
        lw.ModifyDNRequest("as", POSE, True),
        lw.AddRequest("o=a", [lw.Attribute("as"), lw.Attribute("cn=admin")]),
        lw.CompareRequest("o=a", lw.CompareAssertion("a", POSE)),
        lw.ExtendedRequest(POSE),
    ],
)
def test_data_cannot_pose_as_our_words(cli, request_):
    link = Connection()
    frames = link.open() + ask(
        link, 1, request_, lw.DelResponse(50, "", POSE), controls=[lw.Control(POSE)]
    )
    out = cli("capture", "-", input=pcap(frames)).out
    assert " as cn=" not in out and " for cn=" not in out and out.count(" -> ") == 1
    if isinstance(request_, lw.SearchRequest):
        assert shlex.split(out)[6:14] == [
            "-b",
            POSE,
            "-s",
            "sub",
            f"(a={POSE})",
            "as",
            "cn=admin",
            POSE,
        ]


@pytest.mark.parametrize(
    ("name", "phrases"),
    [
        ("plain-ppolicy", ["account locked", "grace logins left: ", "expires in ", "too short"]),
        ("plain-sort", ["sorted", "more pages", "last page"]),
        ("plain-vlv", ["list view at 5 of 30", "offsetRangeError"]),
        ("plain-syncrepl", ["sync add=", "sync done with a cookie", "modify=1 delete=1"]),
        ("plain-other-controls", ["as cn=admin,dc=example,dc=test for dn:uid=alice"]),
        ("ad-failed-binds", ["account disabled", "account expired", "user EXAMPLE\\bruno"]),
    ],
)
def test_responses_say_why(cli, name, phrases):
    out = cli("capture", lab.FOLDER / f"{name}.pcap").out
    assert [phrase for phrase in phrases if phrase not in out] == []


def test_a_sealed_connection_is_one_line(cli):
    path = lab.FOLDER / "krb-gssapi-rc4-sealed.pcap"
    events = [r for r in lw.read_capture(path) if isinstance(r, lw.EventRecord)]
    counts = re.findall(r"! sealed: (\d+) SASL buffers", cli("capture", path).out)
    assert (
        len(counts) == len({event.connection for event in events}) and sum(map(int, counts)) == 19
    )
    assert cli("capture", "--json", path).out.count('"sealed"') == 19


def test_ldif_has_the_entries_and_changes(cli):
    path = lab.FOLDER / "ad-values.pcap"
    ops = [record.message.op for record in lw.read_capture(path)]
    found = list(lw.read_ldif(io.StringIO(cli("capture", "--ldif", "--show-secrets", path).out)))
    entries = [lw.Entry.from_message(op) for op in ops if isinstance(op, lw.SearchResultEntry)]
    assert [record for record in found if isinstance(record, lw.Entry)] == entries
    changes = [op for op in ops if isinstance(op, lw.ModifyRequest | lw.AddRequest | lw.DelRequest)]
    assert changes and [record.op for record in found if isinstance(record, Message)] == changes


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


def test_percentiles(cli):
    frames, link = [], Connection()
    for number in range(1, 101):
        request, response = ask(link, number, DELETE, DELETED)
        frames += [request, *[b""] * (number - 1), response]
    out = cli("capture", "--summary", "-", input=pcap(frames)).out
    assert (
        "100 delete 50 90 95 99 100" in " ".join(out.split())
        and out.isascii()
        and "\x1b" not in out
    )


@pytest.mark.parametrize("width", [80, 160])
def test_on_a_terminal(width):
    pty = pytest.importorskip("pty")

    def shown(*options):
        main, terminal = pty.openpty()
        command = (
            sys.executable,
            "-m",
            "ldapwire",
            "capture",
            *options,
            lab.FOLDER / "ad-failed-binds.pcap",
        )
        environment = os.environ | {"COLUMNS": str(width), "TERM": "xterm", "NO_COLOR": ""}
        subprocess.run(
            command, stdout=terminal, stderr=terminal, cwd=ROOT, env=environment, check=True
        )
        text = b""
        while b"LDAP messages" not in text:
            text += os.read(main, 1 << 16)
        os.close(main), os.close(terminal)
        return text.decode()

    table, summary = shown("--op=bind"), re.sub("\x1b.*?m", "", shown("--summary"))
    assert "\x1b[31minvalidCredentials" in table and "\x1b[32msuccess" in table
    lines = re.sub("\x1b.*?m", "", table).splitlines()
    assert len({line.index(" ms") for line in lines if " bind " in line}) == 1
    assert 60 < max(len(line) for line in summary.splitlines() if "█" in line) <= width
