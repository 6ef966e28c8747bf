"""The command among its surroundings: limits, shell completion and Windows."""

import os
import subprocess
import sys

import pytest

import ldapwire as lw
from ldapwire.cli import main
from ldapwire.cli.commands import options
from tests.support import lab
from tests.support.tools import ROOT, VECTORS

DEEP = "(!" * 150 + "(a=1)" + ")" * 150
NAME, FILTER = "300c310a300806035504030c0161", "a3070402636e040178"


@pytest.mark.parametrize(
    ("limit", "command"),
    [
        *[("dn_bytes", ["dn", verb, "CN=abc"]) for verb in ("encode", "convert", "explain")],
        ("dn_bytes", ["dn", "decode", NAME]),
        ("dn_bytes", ["dn", "compare", "CN=a", NAME]),
        ("dn_bytes", ["cert", VECTORS / "leaf.pem"]),
        *[("filter_bytes", ["filter", verb, "(a=bc)"]) for verb in ("encode", "format", "explain")],
        ("filter_bytes", ["filter", "decode", FILTER]),
        ("filter_bytes", ["filter", "match", "(cn=*)", VECTORS / "people.ldif"]),
        ("message_bytes", ["filter", "match", "(cn=*)", VECTORS / "people.ldif"]),
        ("message_bytes", ["message", "decode", "30090201024a04636e3d61"]),
        ("message_bytes", ["capture", lab.FOLDER / "plain-vlv.pcap"]),
    ],
)
def test_a_limit_can_be_lowered(cli, limit, command):
    assert cli(*command).status == 0
    _, out, err = cli(*command, "--limit", f"{limit}=5")
    assert "limit" in out + err


def test_a_limit_can_be_raised(cli):
    assert "--limit nesting=N" in cli("filter", "format", DEEP).err
    assert cli("filter", "format", "--limit=nesting=200", DEEP) == (0, DEEP + "\n", "")
    document = f'{{"id": 1, "op": "searchRequest", "baseObject": "", "filter": "{DEEP}"}}'
    ber = cli("message", "encode", "--limit=nesting=200", document).out
    assert DEEP in cli("message", "decode", "--limit=nesting=200", ber).out
    long = "CN=" + "a" * (1 << 20)
    assert cli("dn", "convert", "--limit=dn-bytes=2MiB", input=long).out == long + "\n"
    for wrong in ("nesting=201", "size=1", "dn_bytes=-1"):
        assert cli("dn", "encode", "--limit", wrong, "CN=a").status == 2


def test_decrypted_json_can_be_encoded_again(cli):
    path = lab.FOLDER / "tls13-keyupdate.pcap"
    keylog = path.with_suffix(".keylog")
    lines = cli("capture", "--json", "--show-secrets", "--keylog", keylog, path).out
    expected = [record.message.to_ber().hex() for record in lw.read_capture(path, keylog=keylog)]
    assert cli("message", "encode", input=lines).out.split() == expected


@pytest.mark.parametrize("shell", ["bash", "zsh", "fish"])
@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        ("dn convert --to keyt", "keytool"),
        ("capture --op mod", "modDN"),
        ("cert --dialect no", "node"),
        ("capture a", "file"),
    ],
)
def test_completion(shell, typed, offered):
    words = f"ldapwire {typed}"
    current = words.split()[-1] if shell == "fish" else str(words.count(" "))
    asked = {"_LDAPWIRE_COMPLETE": f"{shell}_complete", "COMP_WORDS": words, "COMP_CWORD": current}
    code = "from ldapwire.cli import main; main(prog_name='ldapwire')"
    done = subprocess.run(
        [sys.executable, "-c", code],
        env=os.environ | asked,
        cwd=ROOT,
        capture_output=True,
        text=True,
    )
    assert offered in done.stdout.replace(",", " ").split() and not done.stderr


def test_on_windows_only_files_are_expanded(cli, monkeypatch, capfd):
    with monkeypatch.context() as patch:
        patch.chdir(VECTORS)
        patch.setattr(sys, "argv", ["ldapwire", "filter", "format", "*.pem"])
        patch.setattr("click.core.os", type("Windows", (), vars(os) | {"name": "nt"}))
        with pytest.raises(SystemExit):
            main()
        assert "*.pem" in capfd.readouterr().err
        patch.setattr(options, "sys", type("Windows", (), {"platform": "win32"}))
        assert cli("cert", "*.pem").out.count("subject: ") == 2
