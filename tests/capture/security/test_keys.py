"""The files that hold keys."""

import io
import json
import re
import struct
import subprocess
import sys

import pytest

import ldapwire as lw
from ldapwire.capture.security import keylog, keytab
from tests.capture.recordings import KEYLOG, KEYTAB, SEALED, TLS
from tests.support import lab
from tests.support.packets import block, messages, pcap, pcapng
from tests.support.tools import ROOT


@pytest.mark.parametrize(
    "saved",
    [
        lambda text: text.replace("\n", "\r\n").encode(),
        lambda text: text.replace("\n", "\r").encode(),
        lambda text: text.upper().encode("utf-8-sig"),
        lambda text: text.replace("\n", " \r\n\r\n").encode("utf-16"),
        lambda text: f"# é\nECH_SECRET 00 11\nRSA Session-ID:00 Master-Key:11\n{text}".encode(),
        lambda text: text.rstrip().encode(),
        lambda text: (text + "CLIENT_RANDOM 0a1").encode(),
        lambda text: (text + "CLIENT_TRAFF").encode(),
    ],
)
def test_a_key_log_is_read_however_it_was_saved(saved):
    found = lw.read_capture(TLS, keylog=io.BytesIO(saved(KEYLOG.read_text())))
    assert lab.listed(found) == lab.table(TLS.with_suffix(".tsv"))


def test_secrets_may_come_from_several_files_or_from_the_capture():
    lines, expected = (
        KEYLOG.read_bytes().splitlines(keepends=True),
        messages(lab.frames(TLS), keylog=KEYLOG),
    )
    assert messages(lab.frames(TLS), keylog=map(io.BytesIO, lines)) == expected
    section = pcapng([])
    secrets = block(10, struct.pack("<II", 0x544C534B, KEYLOG.stat().st_size) + KEYLOG.read_bytes())
    packets = pcapng([(0, 0, frame) for frame in lab.frames(TLS)])[len(section) :]
    assert len(expected) == 12 and messages(section + secrets + packets) == expected


SECRET = "5ec2e7" * 16


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        (f"CLIENT_RANDOM {SECRET}", "found 1 value after"),
        (f"CLIENT_RANDOM 00 {SECRET}", "random has 1 bytes"),
        (f"CLIENT_RANDOM {'00' * 32} {SECRET[2:]}", "secret has 47 bytes"),
        (f"CLIENT_RANDOM {'00' * 32} {SECRET}x", "hex digits"),
        (SECRET, "expected a label"),
        (SECRET * 2000, "characters long"),
    ],
    ids=lambda value: value[:20],
)
def test_a_damaged_key_log_names_its_line_and_no_secret(cli, tmp_path, line, cause):
    (path := tmp_path / "k.log").write_text(f"# first\n{line}\n{KEYLOG.read_text()}")
    status, out, err = cli("capture", "--keylog", path, TLS)
    assert (
        (status, out) == (2, "") and "k.log: line 2: " in err and cause in err and "5ec2" not in err
    )


def test_a_damaged_keytab_names_its_place(cli, tmp_path):
    data = KEYTAB.read_bytes()
    for damaged, place in (
        (data[:-3], r"at offset \d+: the keytab .* needs"),
        (b"", "is no keytab"),
    ):
        (path := tmp_path / "k.keytab").write_bytes(damaged)
        status, _, err = cli("capture", "--keytab", path, SEALED)
        assert status == 2 and re.search(place, err) and "k.keytab" in err
    assert "line 1" in cli("capture", "--keylog", KEYTAB, SEALED).err
    assert "absent: cannot be read" in cli("capture", "--keytab", tmp_path / "absent", SEALED).err
    deleted = data[:2] + struct.pack(">i", -5) + bytes(5) + data[2:] + bytes(8)
    assert len(lab.listed(lw.read_capture(SEALED, keytab=io.BytesIO(deleted)))) == 31


def test_key_files_over_their_limits_are_refused(monkeypatch):
    monkeypatch.setattr(keylog, "MAX_SECRETS", 3)
    with pytest.raises(lw.LimitError, match="3 secrets"):
        next(lw.read_capture(TLS, keylog=KEYLOG))
    with pytest.raises(lw.LimitError, match="keytab is over"):
        next(lw.read_capture(TLS, keytab=io.BytesIO(bytes(keytab.MAX_BYTES + 1))))


class Pipe(io.RawIOBase):
    def __init__(self, pieces):
        self.pieces = pieces

    def read(self, size=-1):
        return next(self.pieces, b"")


@pytest.mark.parametrize("late", [0, 6, 10, 16, 24])
def test_a_key_log_may_grow_after_its_packets(tmp_path, late):
    frames, text = lab.frames(TLS), KEYLOG.read_text()
    data, cut = pcap(frames), len(pcap(frames[:late]))
    (path := tmp_path / "live.log").write_text(text[:100])

    def arriving():
        yield data[:cut]
        path.write_text(text)
        yield data[cut:]

    found = sorted(lw.read_capture(Pipe(arriving()), keylog=path), key=lambda r: r.frame)
    assert lab.listed(found) == lab.table(TLS.with_suffix(".tsv")) and len(found) == 12


def test_without_cryptography_all_else_works():
    program = (
        "import sys; sys.modules['cryptography'] = None; from ldapwire.cli import main; main()"
    )
    command = [sys.executable, "-c", program, "capture", "--json", str(SEALED)]
    plain, asked = (
        subprocess.run(command + extra, cwd=ROOT, capture_output=True, text=True)
        for extra in ([], ["--keytab", str(KEYTAB)])
    )
    assert plain.returncode == 0 and json.loads(plain.stdout.splitlines()[0])["op"]
    assert asked.returncode == 2 and "ldapwire[decrypt]" in asked.stderr
