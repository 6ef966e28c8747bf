"""What a new user types: usual spellings work, and a wrong guess says what would."""

import pytest

from tests.support.tools import VECTORS

CN_A = "300c310a300806035504030c0161"
CAPTURE, LEAF = VECTORS / "openldap.pcap", VECTORS / "leaf.pem"


def words(text):
    return [{"CAPTURE": CAPTURE, "LEAF": LEAF}.get(word, word) for word in text.split()]


@pytest.mark.parametrize(
    ("guess", "documented"),
    [
        ("help", "--help"),
        ("help dn encode", "dn encode --help"),
        ("help help", "--help"),
        ("dn help", "dn --help"),
        ("dn help convert", "dn convert --help"),
        ("capture help", "capture --help"),
        ("dn convert --to OpenSSL CN=a,O=b", "dn convert --to openssl CN=a,O=b"),
        ("dn encode --from OPENSSL /CN=a", "dn encode --dialect openssl /CN=a"),
        (f"dn decode --to openssl {CN_A}", f"dn decode --dialect openssl {CN_A}"),
        ("cert --to Go --field Subject LEAF", "cert --dialect go --field subject LEAF"),
        ("dn compare --from openssl /CN=a /CN=A", "dn compare --dialect openssl /CN=a /CN=A"),
        ("dn convert --from go --dialect node O=a", "dn convert --from go --to node O=a"),
        ("dn convert --dialect root-first --to go O=b,CN=a", "dn convert CN=a,O=b"),
        ("dn convert --to RFC-2253 CN=a", "dn convert --to rfc2253 CN=a"),
        ("dn convert --dialect lenient CN=a", "dn convert CN=a"),
        ("dn convert --dialect ad-canonical DC=a", "dn convert --to ad-canonical DC=a"),
        ("dn encode --schema Active-Directory CN=a", "dn encode CN=a"),
        *[
            (f"capture --op {op} CAPTURE", "capture --op modDN CAPTURE")
            for op in ("modrdn", "RENAME")
        ],
        *[
            (f"capture --result {code} CAPTURE", "capture --result 49 CAPTURE")
            for code in ("0x31", "LDAP_INVALID_CREDENTIALS", "invalid-credentials")
        ],
        ("capture --port ldaps,3890 CAPTURE", "capture --port 636 --port 3890 CAPTURE"),
        ("capture --host ::1,127.0.0.1 CAPTURE", "capture CAPTURE"),
    ],
)
def test_a_usual_spelling_works(cli, guess, documented):
    expected = cli(*words(documented))
    assert expected.status == 0 and expected.out
    assert cli(*words(guess)) == expected


@pytest.mark.parametrize(
    ("guess", "advice"),
    [
        ("captures", "Did you mean 'capture'?"),
        ("pcap", "Did you mean 'capture'?"),
        ("DN", "'dn'?"),
        ("version", "Did you mean '--version'?"),
        ("match", " filter match'?"),
        ("dn encdoe", "Did you mean 'encode'"),
        ("dn normalise", "Did you mean 'normalize'?"),
        ("filter parse", "Did you mean 'decode' or 'format'?"),
        ("dn CN=a", "use `ldapwire dn encode`"),
        ("dn xyz", "The commands are compare, convert"),
        ("-V", "'--version'?"),
        ("capture --format json CAPTURE", "'--json' or '--csv'?"),
        ("capture -i eth0", "tcpdump"),
        ("dn escape -x", "Put -- before"),
        ("dn convert --to windows CN=a", "'dotnet'?"),
        ("dn convert --to ad CN=a", "'ad-canonical'?"),
        ("filter format --limit nesting=500 a=1", "200 at most"),
        ("dn encode --jsn CN=a", "Did you mean '--json'?"),
        ("filter decode --xyz a0", "The options are --file"),
        ("--json dn encode", "options go after it"),
        ("cert --file LEAF", "Give the file as an argument"),
        ("dn convert --dialect openssl CN=a", "--from openssl to read it, or --to openssl"),
        ("dn convert --dialect go --from go --to go CN=a", "use only --from and --to"),
        ("dn convert --all-dialects --to go CN=a", "choose one"),
        ("filter match LEAF (a=1)", "FILTER first"),
        ("capture --port 389,x CAPTURE", "found 'x'; expected ports"),
        ("capture --port 65536 CAPTURE", "expected ports"),
        ("capture --port= CAPTURE", "expected ports"),
        *[
            (f"capture {options} CAPTURE", "cannot keep anything")
            for options in (
                "--since 2030-01-01 --until 2020-01-01",
                "--since 2030-01-01 --until 2030-01-01",
                "--failed --result success",
                "--op unbind,abandon --result 49",
                "--op unbind --min-latency 1",
                "--ldif --op bind",
            )
        ],
    ],
)
def test_a_wrong_guess_gets_advice(cli, guess, advice):
    status, out, err = cli(*words(guess))
    assert (status, out) == (2, "") and advice in err


@pytest.mark.parametrize(
    "guess", ["{}", "--{}", "dn {}", "dn encode --{}", "dn compare a b {}", "cert --to {}"]
)
def test_no_usage_error_prints_an_arguments_escape_sequence(cli, guess):
    status, _, err = cli(*[word.format("\x1b]0;x\x07\u202e\n") for word in guess.split()])
    assert status == 2 and "0;x" in err and err.splitlines()[-1].startswith("Error: ")
    assert err.replace("\n", "").isprintable()


@pytest.mark.parametrize("view", ["", "--json", "--csv", "--summary", "--html"])
@pytest.mark.parametrize(
    ("keeping", "empty"),
    [
        ("--user admin", "--user nobody"),
        ("--op bind", "--op unknown"),
        ("--result 49", "--result 80"),
        ("--host 127.0.0.1", "--host 192.0.2.1"),
        ("--port 3890", "--port 1"),
        ("--since 2020-01-01", "--since 2040-01-01"),
    ],
)
def test_a_selection_that_keeps_nothing_says_so(cli, view, keeping, empty):
    assert "keeps nothing" not in cli(*words(f"capture {view} {keeping} CAPTURE")).err
    status, _, err = cli(*words(f"capture {view} {empty} CAPTURE"))
    assert status == 0 and "the selection keeps nothing" in err
