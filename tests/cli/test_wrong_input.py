"""Input of the wrong kind, rows of a table, and what an error may show."""

import base64
import csv
import gzip
import io

import pytest

from tests.support.tools import VECTORS

NAME, FILTER = "300c310a300806035504030c0161", "a3070402636e040178"
BIND = "301702010160120201030404636e3d61800768756e74657232"
PEM = (VECTORS / "leaf.pem").read_bytes()
DER = base64.b64decode(b"".join(PEM.splitlines()[1:-1]))
# Each input, the command that its error names, and those that read it.
INPUTS = {
    "pem": (PEM * 2, "ldapwire cert", "cert|dn explain"),
    "der": (DER, "ldapwire cert", "cert|dn explain"),
    "ldif": (
        (VECTORS / "people.ldif").read_bytes(),
        "ldapwire filter match",
        "dn encode|dn convert|dn normalize|dn explain|filter match (&)|message encode --ldif",
    ),
    "capture": ((VECTORS / "openldap.pcap").read_bytes(), "ldapwire capture", "capture -"),
    "json": (b'{"id": 1, "op": "unbindRequest"}\n' * 3, "message encode", "message encode"),
    "name": (f"{NAME}\n".encode() * 3, "ldapwire dn decode", "dn decode|dn explain"),
    "raw name": (bytes.fromhex(NAME), "ldapwire dn decode", "dn decode|dn explain"),
    "filter": (f"{FILTER}\n".encode() * 3, "filter decode", "filter decode|filter explain"),
    "message": (f"{BIND}\n".encode() * 3, "message decode", "message decode|message explain"),
    "padded": (b"MA4xDDAKBgNVBAMMA2FiYw==\n" * 3, "ldapwire dn decode", "dn decode|dn explain"),
    "filter's text": (b"(cn=a)\n" * 3, "ldapwire filter encode", "filter encode|filter format"),
}
COMMANDS = sorted({command for *_, readers in INPUTS.values() for command in readers.split("|")})


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
@pytest.mark.parametrize("command", COMMANDS)
@pytest.mark.parametrize("kind", INPUTS)
def test_a_file_is_read_or_named_once_with_its_command(cli, kind, command, pack):
    data, advice, readers = INPUTS[kind]
    status, out, err = cli(*command.split(), input=pack(data))
    if command in readers.split("|"):
        assert status == 0 and out
    else:
        assert status == 2 and err.count("error:") == 1 and err.count(advice) == 1, err


@pytest.mark.parametrize(
    "command",
    ["dn encode", "dn decode", "filter encode", "message encode", "message encode --ldif"],
)
def test_a_file_as_the_argument_gets_the_option(cli, command):
    status, _, err = cli(*command.split(), VECTORS / "changes.ldif")
    assert status == 2 and err.count("\n") == 1 and "use --file" in err


@pytest.mark.parametrize(
    ("arguments", "advice"),
    [
        (["dn", "encode", NAME], "ldapwire dn decode"),
        (["filter", "encode", FILTER], "ldapwire filter decode"),
        (["message", "encode", "MAUCAQFCAA=="], "ldapwire message decode"),
        (["dn", "encode", NAME[:-4]], "use `decode`"),
        (["dn", "convert", "ldap://a.test/o=a"], "an LDAP URL"),
        (["dn", "convert", "absent.txt"], "there is none"),
        (["dn", "convert", PEM.decode()], "ldapwire cert"),
        (["dn", "compare", "CN=a", VECTORS / "openldap.pcap"], "ldapwire capture"),
        (["cert", BIND], "ldapwire message decode"),
        (["capture", "CN=a"], "ldapwire dn encode"),
        ([VECTORS / "openldap.pcap"], "ldapwire capture"),
        (["capture", "--keylog", VECTORS / "ldaps.pcap", VECTORS / "ldaps.keylog"], "a capture"),
        (["dn", "encode", "--schema", VECTORS / "leaf.pem", "CN=a"], "expected a schema"),
    ],
)
def test_an_argument_of_another_kind_is_named(cli, arguments, advice):
    status, _, err = cli(*arguments)
    assert status == 2 and advice in err


def test_names_between_pem_blocks_are_read(cli):
    status, out, err = cli("dn", "convert", input=(b"subject=CN = a\n" + PEM) * 2)
    assert (status, out) == (2, "CN=a\n" * 2) and "found PEM text 2 times in all" in err


@pytest.mark.parametrize(
    ("row", "is_read"),
    [
        ("CN=Ann,DC=x\tann@x.test", True),
        ("CN=Ann,DC=x ann@x.test", True),
        ("CN=Ann,DC=x|7", True),
        ("CN=Ann,O=Acme     True", True),
        ("CN=Ann,DC=x;CN=Boss,DC=x", True),
        ("/DC=x/CN=Ann,ann@x.test", True),
        ("CN=Ann,DC=x,ann@x.test", False),
        ("CN=Ann,DC=x;ann@x.test", False),
        ("ann\tCN=Ann,DC=x", False),
        ('"CN=Ann,DC=x","CN=Boss,DC=x"', False),
        ('"CN=Ann,DC=x";7', False),
        ('ann,"CN=Ann,DC=x"', False),
    ],
)
def test_a_second_column_gets_a_note(cli, row, is_read):
    status, _, err = cli("dn", "convert", input=f"{row}\n" * 2)
    assert status == (0 if is_read else 2) and "the names' column alone" in err
    assert not is_read or err.count("column alone") == 1


@pytest.mark.parametrize(
    "line",
    ["CN=a\\09b,DC=x", "CN=a\\;b,O=c", 'CN="a;b",O=c', "CN=a  b,O=c d", "CN=a;O=b", "CN=a\t"],
)
def test_a_name_alone_gets_no_note(cli, line):
    assert cli("dn", "convert", input=line).err == ""


def test_the_slash_form_may_have_commas_and_semicolons(cli):
    assert "column" not in cli("dn", "convert", input="/O=a, b/CN=c; d=e").err


def test_no_later_line_is_lost_silently(cli):
    assert cli("dn", "convert", input=f"[\n{NAME}\nCN=a\n")[:2] == (2, "CN=a\n")
    assert "the rest is not read" in cli("filter", "encode", input="version: 1\n(a=1)\n").err


def test_a_line_is_never_taken_for_a_path(cli):
    assert "--file" not in cli("dn", "convert", input=f"{VECTORS / 'leaf.pem'}\n").err


@pytest.mark.parametrize("command", ["dn explain", "filter explain", "dn explain --json"])
@pytest.mark.parametrize("ber", [BIND, BIND[:-2], BIND[10:]])
def test_no_tree_of_a_name_or_filter_shows_a_bind(cli, command, ber):
    status, out, err = cli(*command.split(), ber)
    assert status == 2 and "hunt" not in out + err and b"hunt".hex() not in out + err


@pytest.mark.parametrize("name", ['CN=a \\"b\\",DC=x', 'CN="Doe, J",O=x', 'CN=\\",O=x'])
def test_a_name_that_the_csv_module_quoted_is_the_same_name(cli, name):
    csv.writer(quoted := io.StringIO()).writerow([name])
    assert cli("dn", "convert", input=quoted.getvalue()).out == cli("dn", "convert", name).out


PASSWORD = b"hunter2"
SPELLINGS = [PASSWORD.decode(), PASSWORD.hex()[:8], "68 75 6e", "6875 6e", "aHVudGVy", "bnRlcj"]


@pytest.mark.parametrize("command", ["dn convert", "dn decode", "filter encode", "message decode"])
@pytest.mark.parametrize(
    "text",
    [
        *[
            f"dn: cn=a\n{line}\ncn: a\n"
            for line in (
                "userPassword hunter2",
                "userPassword=hunter2",
                "user Password: hunter2",
                "unhashed#user#password: hunter2",
                "userPassword:: e1NTSEF9\naHVudGVyMg==",
                "userPassword: a\nb,hunter2",
            )
        ],
        "userPassword: hunter2\n",
        "(userPassword=hunter2",
        "00000000: 3017 02z1 0160 1202 0103 0404 636e 3d61  0....`......cn=a\n"
        "00000010: 8007 6875 6e74 6572 32                   ..hunter2",
        "MBcCA!QFgEgIBAwQEY249YYAHaHVudGVyMg==",
        "MBcCAQFgEgIBAwQEY249YYAHaHVudGVyMg==!",
        BIND + "z",
        "30z" + BIND[2:],
        BIND[:-1],
        bytes.fromhex(BIND).hex(" ") + " z",
        "00000010: 8007 6875 6e74 6572 32 z  =.hunter2",
        repr(bytes.fromhex(BIND))[:-1],
        base64.b64encode(bytes.fromhex(BIND)).decode().replace("=", "!"),
    ],
)
def test_no_error_shows_a_password(cli, command, text):
    _, out, err = cli(*command.split(), input=text)
    assert not [spelling for spelling in SPELLINGS if spelling in out + err]


def test_an_excerpt_is_shown_where_it_is_safe(cli):
    assert f"{NAME}z\n" in cli("dn", "decode", NAME + "z").err
    assert "CN=secret agent,,\n" in cli("dn", "encode", "CN=secret agent,,").err
