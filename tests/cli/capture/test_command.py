"""What holds for every view of `ldapwire capture`."""

import subprocess
import sys

import pytest

from tests.capture.traffic import DONE, exchange, search
from tests.support import vectors
from tests.support.packets import Connection, pcap
from tests.support.tools import ROOT


@pytest.mark.parametrize("view", [[], ["--json"], ["--csv"], ["--summary"]])
def test_secrets_are_shown_only_when_asked_for(cli, view):
    secrets = "s3cret", "hunter2", "n3w-pass", "wr0ng"
    hidden, shown = (
        cli("capture", *view, *flag, vectors.CAPTURE).out for flag in ([], ["--show-secrets"])
    )
    assert not any(secret in hidden or secret.encode().hex() in hidden for secret in secrets)
    assert view == ["--summary"] or all(secret in shown for secret in secrets)


def test_a_damaged_file_stops_no_other(cli, tmp_path):
    damaged = tmp_path / "cut.pcap"
    damaged.write_bytes(pcap(exchange(Connection(), 1, search(), DONE))[:-1])
    status, out, err = cli("capture", damaged, vectors.CAPTURE)
    assert status == 2 and "no response" in out.splitlines()[1] and "invalidCredentials" in out
    assert "cut.pcap: at offset" in err and err.endswith("42 LDAP messages\n")


@pytest.mark.parametrize("view", [[], ["--json"]])
def test_a_live_capture_prints_as_packets_arrive(view):
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    command = sys.executable, "-m", "ldapwire", "capture", *view, "-"
    with subprocess.Popen(command, cwd=ROOT, bufsize=0, **pipes) as process:
        process.stdin.write(pcap(exchange(Connection(), 1, search(), DONE)))
        assert b"search" in process.stdout.readline()
