"""The commands for names, filters, certificates and messages."""

import json
import os
import subprocess
import sys

import pytest

import ldapwire
from ldapwire._build import BUILD
from tests.support.certificates import certificate, crl, pem
from tests.support.packets import pcap
from tests.support.tools import ROOT, VECTORS

CN_A, CN_X = "300c310a300806035504030c0161", "a3070402636e040178"
BIND = "3013020101600e0201030400800768756e74657232"
COMMAND = sys.executable, "-m", "ldapwire"
LEAF, CA = VECTORS / "leaf.pem", VECTORS / "ca.pem"


@pytest.mark.parametrize(
    ("arguments", "out"),
    [
        (["dn", "encode", "CN=a"], CN_A),
        (["dn", "encode", ""], "3000"),
        (["dn", "encode", "--output-format", "base64", "CN=a"], "MAwxCjAIBgNVBAMMAWE="),
        (["dn", "encode", "--json", "CN=a"], f'{{"text": "CN=a", "hex": "{CN_A}"}}'),
        (["dn", "decode", "--exact", "300c310a30080603550403130161"], "CN=#130161"),
        (["dn", "convert", "--ascii", "--from", "openssl", "/O=b/CN=é"], r"CN=\C3\A9,O=b"),
        (["filter", "encode", "cn=x"], CN_X),
        (["filter", "decode", *["a3", "07", "04", "02", "63", "6e", "04", "01", "78"]], "(cn=x)"),
        (["filter", "format", "--simplify", "(& (a=1) )"], "(a=1)"),
        (["message", "encode", '{"id": 1, "op": "unbindRequest"}'], "30050201014200"),
        (["cert", "--field", "issuer", "--dialect", "openssl", LEAF], "/C=NZ/CN=demo ca"),
        (["--version"], f"ldapwire {ldapwire.__version__} ({BUILD})"),
    ],
)
def test_results(cli, arguments, out):
    assert cli(*arguments) == (0, out + "\n", "")


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["dn", "encode", "CN=a", "O=b"], "in quotes"),
        (["dn", "encode", "CN=a", "--file", "-"], "not both"),
        (["dn", "encode", "--file", "absent"], "absent: cannot be read"),
        (["dn", "encode", "--encoding", "rot13", "CN=a"], "no text encoding"),
        (["dn", "decode", "CN=a"], "use `encode`"),
        (["dn", "decode", CA], "use --file"),
        (["dn", "decode", "--file", CA], "ldapwire cert"),
        (["dn", "decode", certificate(b"0\0").hex()], "ldapwire cert"),
        (["dn", "decode", "--dialect", "dotnet", "300c310a300806035504030c011b"], "--json"),
        (["filter", "decode", BIND], "ldapwire message decode"),
        (["message", "decode", CN_X], "ldapwire filter decode"),
        (["message", "decode", BIND[:-2]], "truncated"),
        (["message", "encode", "[" * 9999], "JSON"),
        (["message", "encode", '{"id": 1, "id": 2}'], "twice"),
        (["cert", ROOT / "pyproject.toml"], "plain text"),
        (["capture", CA], "PEM text"),
        (["capture", "--op", "serach", CA], "not one of"),
        (["capture", "--host", "example.test", CA], "not looked up"),
        (["dn", "compare", "CN=a", "absent.pem"], "no such file"),
    ],
)
def test_bad_input_and_usage(cli, arguments, words):
    status, out, err = cli(*arguments)
    assert (status, out) == (2, "") and words in err and "\x1b" not in err


def test_a_caret_stands_under_the_place(cli):
    assert cli("dn", "encode", "CN=日本,,O=b").err.splitlines()[1:] == [
        "  CN=日本,,O=b",
        " " * 10 + "^",
    ]
    assert cli("filter", "encode", "(a=\x1b[2J(").err.splitlines()[1:] == [
        r"  (a=\1b[2J(",
        " " * 11 + "^",
    ]


def test_a_bad_line_stops_no_other(cli):
    status, out, err = cli("dn", "encode", "--json", input="CN=a\n\nCN\nCN=a")
    assert (status, [json.loads(line)["line"] for line in out.splitlines()]) == (2, [1, 4])
    assert "standard input, line 3: at position 2" in err


def test_empty_input_is_noted(cli):
    assert cli("dn", "encode", input="") == (0, "", "ldapwire: standard input is empty\n")


def test_a_schema_file(cli, tmp_path):
    good, bad = tmp_path / "good.schema", tmp_path / "bad.schema"
    good.write_text("attributetype ( 1.2.3.4 NAME 'badge' SUP name )", encoding="utf-16")
    bad.write_text("\nattributetype ( 1.2.3.5 NAME )")
    assert cli("dn", "encode", "--schema", good, "badge=k").out == "300c310a300806032a03040c016b\n"
    err = cli("dn", "encode", "--schema", good, "--schema", bad, "CN=a").err
    assert f"error: {bad}: in the definition on line 2" in err


@pytest.mark.parametrize(
    ("arguments", "status", "verdict"),
    [
        (["CN=a", CN_A], 0, "identical"),
        (["CN=A", "MAwxCjAIBgNVBAMMAWE="], 0, "matching"),
        (["--dialect", "openssl", "--dialect", "rfc4514", "/O=b/CN=a", "CN=a,O=b"], 0, "identical"),
        (["--field", "issuer", "--field", "subject", LEAF, CA], 0, "matching"),
        ([LEAF, CA], 1, "different"),
    ],
)
def test_compare(cli, arguments, status, verdict):
    text, document = cli("dn", "compare", *arguments), cli("dn", "compare", "--json", *arguments)
    assert text.status == document.status == status
    assert text.out.startswith(verdict) and json.loads(document.out)["verdict"] == verdict


def test_explain_shows_what_it_could_read_and_where_it_stopped(cli):
    status, out, _ = cli("dn", "explain", "3018310a3008060355040a0c0162310a30080c035504030c0161")
    lines = out.splitlines()
    assert status == 2 and "O (2.5.4.10)" in lines[4] and "UTF8String 'b'" in lines[5]
    assert lines[9].split()[:4] == ["18", "^", "stopped", "here:"]
    document = json.loads(cli("filter", "explain", "--json", CN_X).out)
    places = [(row["offset"], row["tag"], row["length"]) for row in document["elements"]]
    assert (places, document["text"]) == ([(0, "a3", 7), (2, "04", 2), (6, "04", 1)], "(cn=x)")


def test_cert_passes_over_a_key_and_a_damaged_block(cli):
    name = bytes.fromhex(CN_A)
    text = pem(b"hunter2", "PRIVATE KEY") + pem(b"0\x05") + pem(crl(name)) + pem(certificate(name))
    status, out, err = cli("cert", "-", input=text)
    assert (status, out) == (2, "issuer: CN=a\n\nsubject: CN=a\nissuer: CN=a\n")
    assert "PEM block 2" in err
    document = json.loads(cli("cert", "--json", "--all-dialects", "-", input=certificate(name)).out)
    assert (document["subjectHex"], document["issuerDialects"]["openssl"]) == (CN_A, "/CN=a")


def test_messages_go_through_json_only_with_their_secrets(cli):
    for options in ([], ["--json"]):
        assert "hunter2" not in cli("message", "decode", *options, BIND).out
        assert "hunter2" in cli("message", "decode", "--show-secrets", *options, BIND).out
    hidden = cli("message", "decode", "--json", BIND).out
    assert cli("message", "encode", input=hidden).status == 2
    shown = cli("message", "decode", "--json", "--show-secrets", input=bytes.fromhex(BIND * 2)).out
    assert cli("message", "encode", input=shown).out == f"{BIND}\n" * 2
    indented = json.dumps(list(map(json.loads, shown.splitlines())), indent=2)
    assert cli("message", "encode", input=indented).out == f"{BIND}\n" * 2


def test_guids_sids_and_control_characters_in_the_text_view(cli):
    values = {
        "objectGUID": bytes(range(16)),
        "objectSid": bytes.fromhex("010100000000000100000000"),
        "a": b"\x1b",
        "b": "\u202e",
    }
    entry = ldapwire.SearchResultEntry(
        "cn=\x07", [ldapwire.Attribute(k, [v]) for k, v in values.items()]
    )
    out = cli("message", "decode", ldapwire.Message(1, entry).to_ber().hex()).out
    assert "03020100-0504-0706-0809-0a0b0c0d0e0f" in out and "S-1-1-0" in out
    assert out.replace("\n", "").isprintable()


def run(*arguments, **options):
    return subprocess.run(
        [*COMMAND, *arguments], cwd=ROOT, capture_output=True, timeout=60, **options
    )


@pytest.mark.parametrize(
    "locale",
    [
        {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"},
        {"PYTHONIOENCODING": "cp1252"},
    ],
)
def test_the_locale_changes_nothing(locale):
    done = run("dn", "convert", "CN=é日", env=os.environ | locale)
    assert (done.returncode, done.stdout) == (0, "CN=é日\n".encode())
    assert "CN=é日,".encode() in run("dn", "convert", "CN=é日,", env=os.environ | locale).stderr


def test_results_are_streamed_and_a_closed_pipe_is_quiet():
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen([*COMMAND, "dn", "encode"], cwd=ROOT, bufsize=0, **pipes) as process:
        process.stdin.write(b"CN=a\n")
        assert process.stdout.readline() == f"{CN_A}\n".encode()
        process.stdout.close()
        process.stdin.write(b"CN=a\n" * 9)
        assert (process.stderr.read(), process.wait(30)) == (b"", 0)


def on_a_terminal(*arguments):
    """What the command writes to standard error."""
    ours, theirs = pytest.importorskip("pty").openpty()
    environment = os.environ | {"NO_COLOR": ""}
    options = {"stderr": theirs, "stdout": subprocess.DEVNULL, "env": environment, "cwd": ROOT}
    subprocess.run([*COMMAND, *arguments], timeout=60, **options)
    said = os.read(ours, 1 << 16)
    os.close(ours)
    os.close(theirs)
    return said


def test_colour_and_a_progress_bar_on_a_terminal(tmp_path):
    assert b"\x1b[31m" in on_a_terminal("dn", "encode", "CN")
    (tmp_path / "long.pcap").write_bytes(pcap([bytes(200_000)] * 25))
    assert b"%" in on_a_terminal("capture", tmp_path / "long.pcap")
