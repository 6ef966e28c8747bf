"""Standard streams that are closed or full."""

import os
import shlex
import subprocess
import sys

import pytest

from tests.support.tools import ROOT, program

pytestmark = pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
WITH_A_NOTE = "dn convert /O=b/CN=a"


def in_shell(command):
    line = f"{shlex.quote(sys.executable)} -m ldapwire {command}"
    done = subprocess.run(
        [program("sh", "dash"), "-c", line], cwd=ROOT, capture_output=True, text=True, timeout=60
    )
    return done.returncode, done.stdout, done.stderr


@pytest.mark.parametrize("redirection", ["2>&-", "2>/dev/full"])
@pytest.mark.parametrize(
    ("command", "status", "out"),
    [
        (WITH_A_NOTE, 0, "CN=a,O=b\n"),
        ("dn compare CN=a /CN=b", 1, "different"),
        ("dn encode CN", 2, ""),
        ("dn encode --no-such-option", 2, ""),
        ("capture vectors/openldap.pcap", 0, "2026"),
    ],
)
def test_standard_error_costs_neither_result_nor_status(command, status, out, redirection):
    found, printed, _ = in_shell(f"{command} {redirection}")
    assert (found, bool(printed)) == (status, bool(out)) and printed.startswith(out)


@pytest.mark.parametrize(
    ("redirection", "reason"),
    [(">&-", "is closed"), (">/dev/full", "cannot be written: No space left on device")],
)
@pytest.mark.parametrize(
    "command", ["dn encode CN=a", "dn compare CN=a CN=b", "--help", "--version", "dn encode -h"]
)
def test_a_result_that_is_lost_is_an_error(command, redirection, reason):
    expected = f"ldapwire: error: standard output {reason}\n"
    assert in_shell(f"{command} {redirection}") == (2, "", expected)


@pytest.mark.parametrize("command", ["dn encode", "cert", "capture -", "dn explain"])
def test_a_closed_standard_input_is_an_error(command):
    status, _, err = in_shell(f"{command} <&-")
    assert status == 2 and "standard input: cannot be read" in err and "Traceback" not in err


def test_all_streams_closed():
    assert in_shell(f"{WITH_A_NOTE} <&- >&- 2>&-") == (2, "", "")
