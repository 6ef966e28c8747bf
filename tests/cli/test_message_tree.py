"""`message explain`."""

import itertools
import json
import re

import pytest

import ldapwire as lw
from tests.support.tools import program, run

PASSWORD = lw.Attribute("userPassword", ["hunter2"])
SECRET_ITEM = lw.EqualityMatch("userPassword", "hunter2")
WITH_SECRETS = [
    lw.Message(1, op, controls).to_ber()
    for op, *controls in [
        [lw.BindRequest("cn=Ann", lw.SimpleCredentials("hunter2"))],
        [lw.BindRequest("cn=Ann", lw.SaslCredentials("PLAIN", "\0a\0hunter2"))],
        [lw.AddRequest("cn=Ann", [PASSWORD, lw.Attribute("sn", ["Lee"])])],
        [lw.CompareRequest("cn=Ann", lw.CompareAssertion("unicodePwd", "hunter2"))],
        [lw.SearchRequest("cn=Ann", filter=lw.Substrings("userPassword", "hunter2"))],
        [lw.DelRequest("cn=Ann"), lw.Assertion(SECRET_ITEM).to_control()],
        [lw.PasswordModify("cn=Ann", "hunter2", "hunter2").to_request()],
    ]
]


def test_the_elements_are_those_that_openssl_finds(cli, tmp_path):
    search = lw.SearchRequest("o=a", 2, lw.Filter.parse("(&(a=b*)(!(c=*)))"), ["cn"])
    (path := tmp_path / "search.bin").write_bytes(lw.Message(7, search).to_ber())
    listing = run(program("openssl", "openssl"), "asn1parse", "-inform", "DER", "-in", path)
    theirs = re.findall(r"(\d+):d=(\d+) +hl=\d+ l= *(\d+)", listing)
    document = json.loads(cli("message", "explain", "--json", "-f", path).out)
    ours = [(str(e["offset"]), str(e["depth"]), str(e["length"])) for e in document["elements"]]
    assert ours == theirs and document["text"] == "message 7: searchRequest"
    assert "scope: wholeSubtree (2)" in [each["meaning"] for each in document["elements"]]


def test_each_message_and_bare_operation_has_a_tree(cli):
    out = (
        cli("message", "explain", "30050201014200" * 2).out + cli("message", "explain", "4200").out
    )
    assert out.count("offset") == 3 and "text: operation: unbindRequest" in out


@pytest.mark.parametrize("ber", WITH_SECRETS)
def test_secrets_are_hidden_and_no_damage_shows_them(cli, ber):
    assert "hunter2" in cli("message", "explain", "--show-secrets", ber.hex()).out
    assert "<hidden>" in cli("message", "explain", ber.hex()).out
    elements = json.loads(cli("message", "explain", "--json", ber.hex()).out)["elements"]
    damaged = [ber[:-1]]
    for at, more in itertools.product([each["offset"] + 1 for each in elements], (-1, 5, 30)):
        damaged.append(ber[:at] + bytes([(ber[at] + more) % 256]) + ber[at + 1 :])
    for each in damaged:
        status, out, err = cli("message", "explain", "--json", each.hex())
        # A few are valid, as another message.
        assert status == 0 or ("hunt" not in out + err and b"hunt".hex() not in out + err)


def test_what_is_no_secret_is_shown_also_in_a_message_that_is_cut_short(cli):
    status, out, _ = cli("message", "explain", WITH_SECRETS[2][:-1].hex())
    assert status == 2 and "'cn=Ann'" in out and "'Le'" in out and "stopped here" in out


def test_a_password_is_not_listed_as_tags_and_lengths(cli):
    ber = WITH_SECRETS[0].replace(b"\x06cn=Ann", b"\x09cn=Ann")
    elements = json.loads(cli("message", "explain", "--json", ber.hex()).out)["elements"]
    assert elements[-1]["meaning"] == "name: <hidden>"
