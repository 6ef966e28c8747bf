"""`--limit`."""

import gzip

import pytest

from tests.support import lab
from tests.support.tools import VECTORS

DEEP = "(!" * 150 + "(a=1)" + ")" * 150
NAME, FILTER = "300c310a300806035504030c0161", "a3070402636e040178"


@pytest.mark.parametrize(
    ("limit", "command"),
    [
        *[("dn_bytes", ["dn", verb, "CN=abc"]) for verb in ("encode", "convert", "explain")],
        ("dn_bytes", ["dn", "decode", NAME]),
        ("dn_bytes", ["dn", "compare", "CN=a", NAME]),
        ("dn_bytes", ["cert", VECTORS / "leaf.pem"]),
        *[("filter_bytes", ["filter", verb, "(a=bc)"]) for verb in ("encode", "format", "explain")],
        ("filter_bytes", ["filter", "decode", FILTER]),
        ("filter_bytes", ["filter", "match", "(cn=*)", VECTORS / "people.ldif"]),
        ("message_bytes", ["filter", "match", "(cn=*)", VECTORS / "people.ldif"]),
        ("message_bytes", ["message", "explain", "30090201024a04636e3d61"]),
        ("message_bytes", ["message", "decode", "30090201024a04636e3d61"]),
        ("message_bytes", ["capture", lab.FOLDER / "plain-vlv.pcap"]),
    ],
)
def test_a_limit_can_be_lowered(cli, limit, command):
    assert cli(*command).status == 0
    assert f"give --limit {limit}=N" in cli(*command, "--limit", f"{limit}=5").err


@pytest.mark.parametrize(
    ("limit", "commands"),
    [
        ("dn_bytes", ["dn encode", "dn decode", "dn escape", "dn normalize"]),
        ("filter_bytes", ["filter encode", "filter decode", "filter escape"]),
        ("message_bytes", ["message encode", "message encode --ldif", "message decode"]),
    ],
)
def test_a_line_past_a_limit_names_the_option(cli, limit, commands):
    for command in commands:
        err = cli(*command.split(), "--limit", f"{limit}=5", input="a" * 2000).err
        assert f"give --limit {limit}=N" in err


def test_the_bound_on_a_whole_file_can_only_be_raised(cli, tmp_path):
    assert cli("cert", "--limit=message_bytes=5", VECTORS / "leaf.pem").status == 0
    (large := tmp_path / "large").write_bytes(gzip.compress(b" " * (65 << 20), 1))
    for command in (["cert", large], ["dn", "encode", "--schema", large, "CN=a"]):
        assert "give --limit message_bytes=N" in cli(*command).err


def test_a_fixed_limit_says_so(cli):
    err = cli("filter", "match", "(a=1)", input=f"dn: o=a\na{';x' * 20_000}: 1\n").err
    assert "no option changes this limit" in err


def test_a_limit_can_be_raised(cli):
    assert "--limit nesting=N" in cli("filter", "format", DEEP).err
    assert cli("filter", "format", "--limit=nesting=200", DEEP) == (0, DEEP + "\n", "")
    document = f'{{"id": 1, "op": "searchRequest", "baseObject": "", "filter": "{DEEP}"}}'
    ber = cli("message", "encode", "--limit=nesting=200", document).out
    assert DEEP in cli("message", "decode", "--limit=nesting=200", ber).out
    long = "CN=" + "a" * (1 << 20)
    assert cli("dn", "convert", "--limit=dn-bytes=2MiB", input=long).out == long + "\n"
    for wrong in ("nesting=201", "size=1", "dn_bytes=-1"):
        assert cli("dn", "encode", "--limit", wrong, "CN=a").status == 2
