"""What requests and responses mean, in words."""

import pytest

import ldapwire as lw
from tests.capture.traffic import exchange, search
from tests.support import lab
from tests.support.packets import Connection, pcap


@pytest.mark.parametrize(
    ("name", "phrases"),
    [
        ("plain-ppolicy", ["account locked", "grace logins left: ", "expires in ", "too short"]),
        ("plain-sort", ["sorted", "more pages", "last page"]),
        ("plain-vlv", ["list view at 5 of 30", "offsetRangeError"]),
        ("plain-syncrepl", ["sync add=", "sync done with a cookie", "modify=1 delete=1"]),
        ("plain-other-controls", ["as cn=admin,dc=example,dc=test for dn:uid=alice"]),
        ("ad-failed-binds", ["account disabled", "account expired", "user EXAMPLE\\bruno"]),
    ],
)
def test_responses_say_why(cli, name, phrases):
    out = cli("capture", lab.FOLDER / f"{name}.pcap").out
    assert [phrase for phrase in phrases if phrase not in out] == []


def test_guids_and_sids_are_readable(cli):
    sid = "010100000000000100000000"
    request = search(f"(objectGUID={lw.escape_filter_value(bytes(range(16)))})", f"<SID={sid}>")
    out = cli("capture", "-", input=pcap(exchange(Connection(), 1, request))).out
    assert "objectGUID 03020100-0504-0706-0809-0a0b0c0d0e0f" in out and "<SID=S-1-1-0>" in out
