"""The command in a shell: completion, and wildcards on Windows."""

import os
import subprocess
import sys

import pytest

from ldapwire.cli import main
from ldapwire.cli.commands import options
from tests.support.tools import ROOT, VECTORS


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
def test_completion_offers_the_choices(shell, typed, offered):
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
        patch.setattr(sys, "argv", ["ldapwire", "filter", "format", "*.p?m"])
        patch.setattr("click.core.os", type("Windows", (), vars(os) | {"name": "nt"}))
        with pytest.raises(SystemExit):
            main()
        assert "*.p?m" in capfd.readouterr().err
        patch.setattr(options, "sys", type("Windows", (), {"platform": "win32"}))
        assert cli("cert", "*.pem").out.count("subject: ") == 2
