"""What every command does: results, errors and exit statuses."""

import json

import pytest

import ldapwire
from ldapwire._build import BUILD
from tests.support.certificates import certificate
from tests.support.tools import ROOT, VECTORS

CN_A, CN_X = "300c310a300806035504030c0161", "a3070402636e040178"
BIND = "3013020101600e0201030400800768756e74657232"
LEAF, CA = VECTORS / "leaf.pem", VECTORS / "ca.pem"


@pytest.mark.parametrize(
    ("arguments", "out"),
    [
        (["dn", "encode", "CN=a"], CN_A),
        (["dn", "encode", ""], "3000"),
        (["dn", "encode", "--output-format", "base64", "CN=a"], "MAwxCjAIBgNVBAMMAWE="),
        (["dn", "encode", "--json", "CN=a"], f'{{"text": "CN=a", "hex": "{CN_A}"}}'),
        (["dn", "decode", "--exact", "300c310a30080603550403130161"], "CN=#130161"),
        (["dn", "convert", "--ascii", "--from", "openssl", "/O=b/CN=é"], r"CN=\C3\A9,O=b"),
        (["filter", "encode", "cn=x"], CN_X),
        (["filter", "decode", *["a3", "07", "04", "02", "63", "6e", "04", "01", "78"]], "(cn=x)"),
        (["filter", "format", "--simplify", "(& (a=1) )"], "(a=1)"),
        (["message", "encode", '{"id": 1, "op": "unbindRequest"}'], "30050201014200"),
        (["cert", "--field", "issuer", "--dialect", "openssl", LEAF], "/C=NZ/CN=demo ca"),
        (["--version"], f"ldapwire {ldapwire.__version__} ({BUILD})"),
    ],
)
def test_a_result_goes_to_standard_output_alone(cli, arguments, out):
    assert cli(*arguments) == (0, out + "\n", "")


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["dn", "encode", "CN=a", "O=b"], "in quotes"),
        (["dn", "encode", "CN=a", "--file", "-"], "not both"),
        (["dn", "encode", "--file", "absent"], "absent: cannot be read"),
        (["dn", "encode", "--encoding", "rot13", "CN=a"], "no text encoding"),
        (["dn", "decode", "CN=a"], "use `ldapwire dn encode`"),
        (["dn", "decode", CA], "use --file"),
        (["dn", "decode", "--file", CA], "ldapwire cert"),
        (["dn", "decode", certificate(b"0\0").hex()], "ldapwire cert"),
        (["dn", "decode", "--dialect", "dotnet", "300c310a300806035504030c011b"], "--json"),
        (["filter", "decode", BIND], "ldapwire message decode"),
        (["message", "decode", CN_X], "ldapwire filter decode"),
        (["message", "decode", BIND[:-2]], "truncated"),
        (["message", "encode", "[" * 9999], "JSON"),
        (["message", "encode", '{"id": 1, "id": 2}'], "twice"),
        (["cert", ROOT / "pyproject.toml"], "plain text"),
        (["capture", CA], "PEM text"),
        (["capture", "--op", "serach", CA], "not one of"),
        (["capture", "--host", "example.test", CA], "not looked up"),
        (["dn", "compare", "CN=a", "absent.pem"], "no such file"),
    ],
)
def test_bad_input_or_usage_exits_2_and_says_why(cli, arguments, words):
    status, out, err = cli(*arguments)
    assert (status, out) == (2, "") and words in err and "\x1b" not in err


def test_a_caret_stands_under_the_place(cli):
    assert cli("dn", "encode", "CN=日本,,O=b").err.splitlines()[1:] == [
        "  CN=日本,,O=b",
        " " * 10 + "^",
    ]
    assert cli("filter", "encode", "(a=\x1b[2J(").err.splitlines()[1:] == [
        r"  (a=\1b[2J(",
        " " * 11 + "^",
    ]


def test_a_bad_line_stops_no_other(cli):
    status, out, err = cli("dn", "encode", "--json", input="CN=a\n\nCN\nCN=a")
    assert (status, [json.loads(line)["line"] for line in out.splitlines()]) == (2, [1, 4])
    assert "standard input, line 3: at position 2" in err


def test_empty_input_is_noted(cli):
    assert cli("dn", "encode", input="") == (0, "", "ldapwire: standard input is empty\n")


@pytest.mark.parametrize("control", "\u061c\u200e\u200f\u202a\u202e\u2066\u2069")
def test_no_command_prints_a_bidi_control(cli, control):
    name, escaped = f"CN=a{control}", "\\" + control.encode().hex("\\")
    assert cli("dn", "convert", name).out == f"CN=a{escaped.upper()}\n"
    assert cli("filter", "format", f"({name})").out == f"(CN=a{escaped})\n"
    assert cli("dn", "convert", "--to", "dotnet", name).status == 2
    for arguments in (
        ["dn", "explain", name],
        ["dn", "compare", name, "CN=b"],
        ["filter", "explain", f"({name})"],
    ):
        assert control not in "".join(cli(*arguments)[1:])
