"""`ldapwire dn`."""

import json

import pytest

from tests.support.tools import VECTORS


@pytest.mark.parametrize(
    ("text", "dialects"),
    [
        ("/CN=localhost/", ["openssl", "openssl-subj"]),
        ("/C=US/ST=/CN=a", ["openssl", "openssl-subj"]),
        (r"/O=a\, b", ["openssl", "openssl-subj"]),
        ("Issuer: CN=svc, O=Acme", ["openssl-text", "keytool"]),
        ('subject=O="a, b", CN=c', ["openssl-text", "openssl-oneline"]),
        ("subject=C=US, CN=a/emailAddress=b", ["openssl-text", "openssl-oneline"]),
        ('Subject="C=US,CN=a";Issuer="CN=b"', ["lenient", "root-first"]),
    ],
)
def test_two_readings_are_refused_with_the_flag_for_each(cli, text, dialects):
    status, out, err = cli("dn", "convert", text)
    assert (status, out) == (2, "")
    assert all(f"' with --from {dialect}" in err for dialect in dialects), err


def test_the_dialect_that_was_taken_is_named_once(cli):
    outcome = cli("dn", "convert", input="/O=a/CN=b\nCN=c\n/CN=d\n")
    assert outcome == (0, "CN=b,O=a\nCN=c\nCN=d\n", "ldapwire: read as openssl\n")


MULTILINE = "    countryName               = US\n    commonName                = a\n"


@pytest.mark.parametrize(
    ("text", "options", "out"),
    [
        (f"subject=\n{MULTILINE}issuer=\n{MULTILINE}CN=b\n", [], "CN=a,C=US\nCN=a,C=US\nCN=b\n"),
        (f"{MULTILINE}\n{MULTILINE}".replace("\n", "\r\n"), [], "CN=a,C=US\nCN=a,C=US\n"),
        ("C=US\nCN=a\n\nCN=b\n", ["--from", "node"], "CN=a,C=US\nCN=b\n"),
        ("C=US\nCN = a\n  CN = b\n", [], "C=US\nCN=a\nCN=b\n"),
        ("# a list\n CN=a\n CN=b\n", [], "CN=a\nCN=b\n"),
        ("# cn=a,\n o=b\n\n# c\n d\ndn: cn=e \n", [], "cn=e\n"),
        ("CN=a\\ \t\nCN=b\\\\ \n", ["--from", "rfc4514"], "CN=a\\ \nCN=b\\\\\n"),
    ],
)
def test_lines_are_grouped_into_names(cli, text, options, out):
    assert cli("dn", "convert", *options, input=text)[:2] == (0, out)


def test_compare_and_explain_read_the_same_way(cli, tmp_path):
    leaf, saved = VECTORS / "leaf.pem", tmp_path / "name.txt"
    saved.write_text("issuer=C = NZ, CN = demo ca\r\n", encoding="utf-16")
    assert cli("dn", "compare", "--field", "issuer", leaf, saved).status == 0
    for source in (
        ["--field", "issuer", leaf],
        ["-f", saved],
        ["--dialect", "node", "C=NZ\nCN=demo ca"],
    ):
        assert "text: CN=demo ca,C=NZ\n" in cli("dn", "explain", *source).out
    assert "CN=svc" in cli("dn", "explain", input=leaf.read_bytes()).out


CN_A, CN_X = "300c310a300806035504030c0161", "a3070402636e040178"
LEAF, CA = VECTORS / "leaf.pem", VECTORS / "ca.pem"


def test_a_schema_file_is_used_and_a_bad_one_is_named(cli, tmp_path):
    good, bad = tmp_path / "good.schema", tmp_path / "bad.schema"
    good.write_text("attributetype ( 1.2.3.4 NAME 'badge' SUP name )", encoding="utf-16")
    bad.write_text("\nattributetype ( 1.2.3.5 NAME )")
    assert cli("dn", "encode", "--schema", good, "badge=k").out == "300c310a300806032a03040c016b\n"
    err = cli("dn", "encode", "--schema", good, "--schema", bad, "CN=a").err
    assert f"error: {bad}: in the definition on line 2" in err


@pytest.mark.parametrize(
    ("arguments", "status", "verdict"),
    [
        (["CN=a", CN_A], 0, "identical"),
        (["CN=A", "MAwxCjAIBgNVBAMMAWE="], 0, "matching"),
        (["--dialect", "openssl", "--dialect", "rfc4514", "/O=b/CN=a", "CN=a,O=b"], 0, "identical"),
        (["--field", "issuer", "--field", "subject", LEAF, CA], 0, "matching"),
        ([LEAF, CA], 1, "different"),
    ],
)
def test_compare_gives_one_verdict_as_text_json_and_status(cli, arguments, status, verdict):
    text, document = cli("dn", "compare", *arguments), cli("dn", "compare", "--json", *arguments)
    assert text.status == document.status == status
    assert text.out.startswith(verdict) and json.loads(document.out)["verdict"] == verdict


def test_explain_shows_what_it_could_read_and_where_it_stopped(cli):
    status, out, _ = cli("dn", "explain", "3018310a3008060355040a0c0162310a30080c035504030c0161")
    lines = out.splitlines()
    assert status == 2 and "O (2.5.4.10)" in lines[4] and "UTF8String 'b'" in lines[5]
    assert lines[9].split()[:4] == ["18", "^", "stopped", "here:"]
    document = json.loads(cli("filter", "explain", "--json", CN_X).out)
    places = [(row["offset"], row["tag"], row["length"]) for row in document["elements"]]
    assert (places, document["text"]) == ([(0, "a3", 7), (2, "04", 2), (6, "04", 1)], "(cn=x)")


def test_escape_takes_each_line_as_it_stands(cli):
    """The values are those of RFC 4514 2.4 and 4, and of RFC 4515 4."""
    lines = 'James "Jim" Smith, III\n\n# a \n'
    assert cli("dn", "escape", input=lines).out == 'James \\"Jim\\" Smith\\, III\n\n\\# a\\ \n'
    assert cli("dn", "escape", "--ascii", "Lučić").out == "Lu\\C4\\8Di\\C4\\87\n"
    assert cli("filter", "escape", input="C:\\MyFile\n *\n").out == "C:\\5cMyFile\n \\2a\n"
    assert json.loads(cli("filter", "escape", "--json", "help").out) == {
        "input": "help",
        "text": "help",
    }
    assert cli("dn", "escape", "help").out == "help\n"


def test_normalize_gives_one_key_to_names_that_match(cli):
    keys = cli("dn", "normalize", input="CN=Ann  Lee, O=Acme\n/O=ACME/2.5.4.3=ann lee\nCN=b\n").out
    assert keys.splitlines() == ["cn=ann lee,o=acme", "cn=ann lee,o=acme", "cn=b"]


def test_all_dialects_has_what_each_dialect_gives(cli):
    name = "CN=Doe\\, J,O=Acme"
    written = json.loads(cli("dn", "convert", "--all-dialects", "--json", name).out)["dialects"]
    assert written["openssl"] == "/O=Acme/CN=Doe, J" and written["ad-canonical"] is None
    for dialect, text in written.items():
        assert cli("dn", "convert", "--to", dialect, name).out == (f"{text}\n" if text else "")
    assert (
        'dotnet             CN="Doe, J", O=Acme\n'
        in cli("dn", "convert", "--all-dialects", name).out
    )


def test_explain_marks_the_place_of_a_damaged_first_header(cli):
    assert "1                      ^ stopped here" in cli("dn", "explain", "30ff").out
