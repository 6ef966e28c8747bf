"""Recordings with their keys, with wrong keys and with damage, and the files that hold keys."""

import io
import json
import pickle
import random
import re
import struct
import subprocess
import sys

import pytest

import ldapwire as lw
from ldapwire.capture.security import keylog, keytab
from tests.support import lab
from tests.support.packets import block, messages, pcap, pcapng, records
from tests.support.tools import ROOT, samples

ROWS = lab.table(lab.FOLDER / "manifest.tsv")
WITH_KEYS = [row for row in ROWS if row["keys"] != "-"]
TLS, KEYLOG = lab.FOLDER / "tls13-keyupdate.pcap", lab.FOLDER / "tls13-keyupdate.keylog"
SEALED, KEYTAB = lab.FOLDER / "ad-krb-sealed.pcap", lab.FOLDER / "ad-dc.keytab"
each_with_keys = pytest.mark.parametrize("row", WITH_KEYS, ids=lambda row: row["file"])


def check_listing(row, folder):
    found = lw.read_capture(folder / row["file"], **lab.keys_of(row, folder))
    assert lab.listed(found) == lab.table((folder / row["file"]).with_suffix(".tsv")), row["file"]


@pytest.mark.parametrize("row", ROWS, ids=lambda row: row["file"])
def test_a_recording_gives_its_messages(row):
    check_listing(row, lab.FOLDER)


def test_the_larger_set_of_recordings():
    rows = lab.table(samples("lab") / "manifest.tsv")
    assert rows
    for row in rows:
        check_listing(row, samples("lab"))


def spoiled(kind, path):
    """The same entries with other keys."""
    data = bytearray(path.read_bytes())
    if kind == "keylog":
        return re.sub(rb"(?m)[0-9a-f]{16}$", b"0" * 16, data)
    for _, _, key in keytab._entries(bytes(data), ""):
        data[data.index(key)] ^= 1
    return data


@each_with_keys
def test_wrong_keys_give_only_what_is_not_encrypted(row):
    [(kind, path)] = lab.keys_of(row).items()
    found = list(
        lw.read_capture(lab.FOLDER / row["file"], **{kind: io.BytesIO(spoiled(kind, path))})
    )
    assert lab.listed(found) == lab.listed(lw.read_capture(lab.FOLDER / row["file"]))
    assert not any(getattr(record, "protection", None) for record in found)
    reasons = [record.detail for record in found if isinstance(record, lw.EventRecord)]
    assert "signed" in row["file"] or any("fits" in reason for reason in reasons)


@each_with_keys
def test_damage_is_told_and_invents_nothing(row):
    frames, chance = lab.frames(lab.FOLDER / row["file"]), random.Random(1)
    whole = messages(frames, **lab.keys_of(row))
    first = next(
        r.frame for r in records(frames, **lab.keys_of(row)) if getattr(r, "protection", 0)
    )
    for number in [n for n, f in enumerate(frames) if n >= first and lab.payload_size(f)]:
        changed = bytearray(frames[number])
        changed[-chance.randint(1, lab.payload_size(changed))] ^= 1 << chance.randrange(8)
        for replacement in (bytes(changed), b""):
            found = records(
                [*frames[:number], replacement, *frames[number + 1 :]], **lab.keys_of(row)
            )
            opened = [r for r in found if isinstance(r, lw.MessageRecord)]
            assert all(r.message in whole for r in opened if r.protection)
            assert len(opened) == len(whole) or len(found) > len(opened)


@pytest.mark.parametrize(
    "name",
    [
        "tls12-cbc-mte",
        "tls13-client-cert",
        "krb-gssapi-small-buffers-sealed",
        "krb-gssapi-rc4-sealed",
    ],
)
def test_reading_resumes_after_the_largest_packet_is_lost(name):
    [row] = [row for row in ROWS if row["file"] == f"{name}.pcap"]
    frames = lab.frames(lab.FOLDER / row["file"])
    whole = messages(frames, **lab.keys_of(row))
    frames.remove(max(frames, key=len))
    found = messages(frames, **lab.keys_of(row))
    assert len(whole) - 4 <= len(found) < len(whole) and whole[-1] in found and whole[-2] in found


def details(capture, **keys):
    found = records(capture, **keys)
    return " ".join(record.detail for record in found if isinstance(record, lw.EventRecord))


def test_a_closed_connection_says_what_would_open_it():
    tls, sealed = lab.frames(TLS), lab.frames(SEALED)
    random_hex = re.search("[0-9a-f]{64}", KEYLOG.read_text())[0]
    assert "--keylog" in details(tls) and "--keytab" in details(sealed)
    assert f"line for its client random {random_hex}" in details(tls, keylog=io.BytesIO())
    assert "handshake was not captured" in details(tls[12:], keylog=KEYLOG)
    camellia = [frame.replace(b"\x13\x02\x00\x00", b"\xc0\x72\x00\x00") for frame in tls]
    assert "suite 0xc072 is unsupported" in details(camellia, keylog=KEYLOG)
    assert re.search(
        r"has no key of type \S+ \(\d+\) and version \d+ for ldap/",
        details(sealed, keytab=io.BytesIO(b"\5\2")),
    )
    unbound = [frame for frame in sealed if b"GSS-SPNEGO\x04\x82" not in frame]
    assert "bind was not captured" in details(unbound, keytab=KEYTAB)


def test_the_user_is_the_ticket_s_client_or_the_certificate_s_subject():
    """As tshark shows them with the keys."""
    users = {e.user for e in lw.read_exchanges(SEALED, keytab=KEYTAB) if e.protection}
    assert users == {"Administrator@EXAMPLE.TEST"}
    path = lab.FOLDER / "tls13-client-cert.pcap"
    users = {e.user for e in lw.read_exchanges(path, keylog=path.with_suffix(".keylog"))}
    assert users == {"CN=chen,O=Lab"}


@each_with_keys
def test_no_key_is_shown_or_stored(cli, row):
    [(kind, path)] = lab.keys_of(row).items()
    if kind == "keylog":
        keys = [
            bytes.fromhex(key) for key in re.findall(r"(?m) ([0-9a-f]{64,})$", path.read_text())
        ]
    else:
        keys = [key for _, _, key in keytab._entries(path.read_bytes(), "")]
    capture = lab.FOLDER / row["file"]
    found = [*lw.read_capture(capture, **{kind: path}), *lw.read_exchanges(capture, **{kind: path})]
    shown = pickle.dumps(found) + repr(found).encode()
    for view in ("--json", "--csv", "--ldif", "--summary", "--show-secrets"):
        status, out, err = cli("capture", view, f"--{kind}", path, capture)
        assert status == 0 and (view == "--ldif" or re.search("TLS 1|Kerberos s", out))
        shown += (out + err).encode()
    assert keys and not any(key in shown or key.hex().encode() in shown for key in keys)


def test_a_simple_bind_in_tls_is_no_cleartext_and_stays_hidden(cli):
    bind = next(e for e in lw.read_exchanges(TLS, keylog=KEYLOG) if e.operation == "bind")
    password = bind.request.op.authentication.password.decode()
    assert not bind.cleartext_password and bind.protection == "TLS 1.3"
    for view in ([], ["--json"], ["--csv"], ["--summary"]):
        out = cli("capture", *view, "--keylog", KEYLOG, TLS).out
        assert "cleartext" not in out.lower() and password not in out
    assert password in cli("capture", "--show-secrets", "--keylog", KEYLOG, TLS).out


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
def test_key_logs_as_they_are_saved(saved):
    found = lw.read_capture(TLS, keylog=io.BytesIO(saved(KEYLOG.read_text())))
    assert lab.listed(found) == lab.table(TLS.with_suffix(".tsv"))


def test_several_key_files_and_secrets_in_the_capture():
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
        (f"CLIENT_RANDOM {SECRET}", "found 1 values"),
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


def test_the_limits_on_key_files(monkeypatch):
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
