"""Recordings with their keys, with wrong keys and with damage."""

import io
import pickle
import random
import re

import pytest

import ldapwire as lw
from ldapwire.capture.security import keytab
from tests.capture.recordings import KEYLOG, KEYTAB, SEALED, TLS
from tests.support import lab
from tests.support.packets import messages, records
from tests.support.tools import samples

ROWS = lab.table(lab.FOLDER / "manifest.tsv")


def check_listing(row, folder):
    found = lw.read_capture(folder / row["file"], **lab.keys_of(row, folder))
    assert lab.listed(found) == lab.table((folder / row["file"]).with_suffix(".tsv")), row["file"]


@pytest.mark.parametrize("row", ROWS, ids=lambda row: row["file"])
def test_a_recording_gives_its_messages(row):
    check_listing(row, lab.FOLDER)


def test_each_of_the_larger_set_of_recordings_gives_its_messages():
    rows = lab.table(samples("lab") / "manifest.tsv")
    assert rows
    for row in rows:
        check_listing(row, samples("lab"))


WITH_KEYS = [row for row in ROWS if row["keys"] != "-"]
each_with_keys = pytest.mark.parametrize("row", WITH_KEYS, ids=lambda row: row["file"])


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


def long_but_for_two(row):
    is_quick = row["file"] in (TLS.name, SEALED.name)
    return pytest.param(row, id=row["file"], marks=() if is_quick else pytest.mark.long)


@pytest.mark.parametrize("row", [long_but_for_two(row) for row in WITH_KEYS])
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
