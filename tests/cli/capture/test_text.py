"""The lines of `ldapwire capture`, in a pipe and on a terminal."""

import os
import re
import shlex
import subprocess
import sys

import pytest

import ldapwire as lw
from tests.capture.traffic import DELETE, DELETED, DONE, ENTRY, FILTER, ask, bind, exchange, search
from tests.support import lab
from tests.support.packets import Connection, pcap
from tests.support.tools import ROOT, VECTORS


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
    outside_quotes = re.sub("'[^']*'", "", out)
    assert not re.search(" (as|for) ", outside_quotes) and outside_quotes.count(" -> ") == 1
    assert POSE in out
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
    ("name", "shown"),
    [
        ("cn=Ann Lee,o=a", "cn=Ann Lee,o=a"),
        ("cn=Center for Studies", "'cn=Center for Studies'"),
        ("cn=O'Brien", '"cn=O\'Brien"'),
        ("(unknown)", "'(unknown)'"),
        ("a -> success", "'a -> success'"),
    ],
)
def test_a_user_is_quoted_whole_and_can_be_found(cli, name, shown):
    link = Connection()
    frames = ask(link, 1, bind(name), lw.BindResponse()) + ask(link, 2, DELETE, DELETED)
    assert f"delete o=a as {shown} -> success, 1" in cli("capture", "-", input=pcap(frames)).out


def test_a_sealed_connection_is_one_line(cli):
    path = lab.FOLDER / "krb-gssapi-rc4-sealed.pcap"
    events = [r for r in lw.read_capture(path) if isinstance(r, lw.EventRecord)]
    counts = re.findall(r"! sealed: (\d+) SASL buffers", cli("capture", path).out)
    assert (
        len(counts) == len({event.connection for event in events}) and sum(map(int, counts)) == 19
    )
    assert cli("capture", "--json", path).out.count('"sealed"') == 19


@pytest.mark.parametrize("width", [80, 160])
def test_a_terminal_gets_colours_columns_and_bars_that_fit(cli, width):
    pty = pytest.importorskip("pty")

    def shown(*options, path=lab.FOLDER / "ad-failed-binds.pcap"):
        main, terminal = pty.openpty()
        command = (
            sys.executable,
            "-m",
            "ldapwire",
            "capture",
            *options,
            path,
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
    assert max(map(len, lines + summary.splitlines())) <= width
    assert lines[1].split()[0] == "4" and all(line.startswith(" ") for line in lines[:-1])
    piped = cli("capture", "--op=bind", lab.FOLDER / "ad-failed-binds.pcap").out
    assert set(re.findall(r"\S+@\S+|DSID-\w+", piped)) <= set(re.split(r"[\s,]", " ".join(lines)))
    assert shown(path=ROOT / "tests/cases/files/two-servers.pcap").count("times in UTC") == 1
    assert 60 < max(len(line) for line in summary.splitlines() if "█" in line) <= width


def test_a_count_of_one_is_singular(cli):
    out = cli("capture", VECTORS / "openldap.pcap").out
    assert "more pages of about 1 entry," in out and not re.search(r"\b1 (entries|bytes)", out)
