"""`ldapwire message`."""

import json

import ldapwire
import ldapwire as lw
from tests.support import lab

BIND = "3013020101600e0201030400800768756e74657232"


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


def test_the_text_view_spells_out_guids_sids_and_control_characters(cli):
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


def test_decrypted_json_can_be_encoded_again(cli):
    path = lab.FOLDER / "tls13-keyupdate.pcap"
    keylog = path.with_suffix(".keylog")
    lines = cli("capture", "--json", "--show-secrets", "--keylog", keylog, path).out
    expected = [record.message.to_ber().hex() for record in lw.read_capture(path, keylog=keylog)]
    assert cli("message", "encode", input=lines).out.split() == expected
