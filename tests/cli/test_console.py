"""The command as a process: locales, pipes and terminals."""

import os
import subprocess
import sys

import pytest

from tests.support.packets import pcap
from tests.support.tools import ROOT

CN_A = "300c310a300806035504030c0161"
COMMAND = sys.executable, "-m", "ldapwire"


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


def test_a_terminal_gets_colour_and_a_progress_bar(tmp_path):
    assert b"\x1b[31m" in on_a_terminal("dn", "encode", "CN")
    (tmp_path / "long.pcap").write_bytes(pcap([bytes(200_000)] * 25))
    assert b"%" in on_a_terminal("capture", tmp_path / "long.pcap")
