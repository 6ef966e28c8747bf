"""The commands that read and write LDIF: `message --ldif` and `filter match`."""

import io
import json
import socket
import threading

import pytest

import ldapwire as lw
from ldapwire import Message, ParseError, read_ldif
from tests.support.slapd import ldap_tool
from tests.support.tools import VECTORS

PEOPLE, CHANGES = (VECTORS / f"{name}.ldif" for name in ("people", "changes"))
RESPONSES = {
    lw.BindRequest: lw.BindResponse,
    lw.AddRequest: lw.AddResponse,
    lw.ModifyRequest: lw.ModifyResponse,
    lw.DelRequest: lw.DelResponse,
    lw.ModifyDNRequest: lw.ModifyDNResponse,
}


def read(text, **options):
    return list(read_ldif(io.StringIO(text), **options))


def sent_by_ldapmodify(path):
    """Its requests to a server that agrees to everything."""
    requests = []

    def serve():
        reader, (connection, _) = lw.MessageReader(), listener.accept()
        with connection:
            while chunk := connection.recv(65536):
                for message in reader.feed(chunk):
                    if response := RESPONSES.get(type(message.op)):
                        requests.append(message)
                        connection.sendall(Message(message.id, response()).to_ber())

    with socket.create_server(("127.0.0.1", 0)) as listener:
        thread = threading.Thread(target=serve, daemon=True)
        thread.start()
        ldap_tool("ldapmodify", listener.getsockname()[1], "-a", "-f", path)
        thread.join()
    return [(message.op, message.controls) for message in requests[1:]]


def encoded(cli, path, *options):
    out = cli("message", "encode", "--ldif", "-f", path, *options).out
    return [Message.from_ber(bytes.fromhex(line)) for line in out.split()]


@pytest.mark.parametrize("path", [PEOPLE, CHANGES], ids=lambda path: path.name)
def test_the_requests_are_those_of_ldapmodify(cli, tmp_path, path):
    ours = encoded(cli, path)
    assert [(message.op, message.controls) for message in ours] == sent_by_ldapmodify(path)
    stream = b"".join(message.to_ber() for message in ours)
    (back := tmp_path / "back.ldif").write_text(
        cli("message", "decode", "--ldif", "--show-secrets", input=stream).out
    )
    assert sent_by_ldapmodify(back) == sent_by_ldapmodify(path)


def test_a_file_is_read_only_when_allowed(cli, tmp_path):
    (photo := tmp_path / "a photo").write_bytes(b"\xff\0")
    (path := tmp_path / "add.ldif").write_text(f"dn: o=a\njpegPhoto:< {photo.as_uri()}\n")
    assert "--allow-files" in cli("message", "encode", "--ldif", "-f", path).err
    assert encoded(cli, path, "--allow-files")[0].op.attributes[0].values == (b"\xff\0",)
    for url in ("http://a.test/b", tmp_path.as_uri(), "file://a.test/b"):
        with pytest.raises(ParseError, match="line 2: cannot read"):
            read(f"dn: o=a\na:< {url}", allow_files=True)


def test_what_ldifde_saves_is_read(cli):
    text = "\r\ndn: CN=a,DC=b\r\nchangetype: add\r\nobjectGUID::\r\n AAEC\r\ncn: a\r\n\r\n"
    outcome = cli("filter", "match", r"(objectGUID=\00\01\02)", input=text.encode("utf-16"))
    assert outcome[:2] == (0, "dn: CN=a,DC=b\nobjectGUID:: AAEC\ncn: a\n\n")
    assert outcome.err.startswith("ldapwire: using Active") and outcome.err.count("\n") == 1


def test_a_hidden_secret_cannot_be_applied_as_a_deletion(cli):
    change = lw.Change(lw.ModifyOperation.REPLACE, lw.Attribute("userPassword", ["hunter2"]))
    stream = Message(1, lw.ModifyRequest("o=a", [change])).to_ber()
    out = cli(
        "message", "decode", "--ldif", input=stream + Message(2, lw.UnbindRequest()).to_ber()
    ).out
    assert "hunter2" not in out and "<hidden>" in out and "unbindRequest has no LDIF form" in out
    assert read(out) == []


def test_filter_match_prints_the_matches_and_explains_the_rest(cli, tmp_path):
    status, out, _ = cli("filter", "match", "uid=ANN", PEOPLE)
    assert status == 0 and "made-up" not in out and [e["uid"] for e in read(out)] == [(b"ann",)]
    assert cli("filter", "match", "(!(pin=1))", PEOPLE)[:2] == (1, "")
    (schema := tmp_path / "pin.schema").write_text("attributetype ( 1.2.3 NAME 'pin' SUP name )")
    for option in (["--schema", schema], ["--assume-text"]):
        assert len(read(cli("filter", "match", "(!(pin=1))", PEOPLE, *option).out)) == 2
    explained = cli("filter", "match", "--explain", "(|(sn>=a)(uidNumber=x)(mail=*))", PEOPLE).out
    for reason in ("sn has no ordering rule", "is not valid for the rule", "has no such value"):
        assert reason in explained
    assert cli("filter", "match", "(a=", PEOPLE).status == 2
    assert "line 1" in cli("filter", "match", "a=1", input="nothing").err


BY_TITLE, FROM_AD = "dn: o=a\ntitle: x\n\n", "dn: o=b\nname: x\nwhenCreated: 20200101000000.0Z\n\n"


@pytest.mark.parametrize(
    ("options", "text", "names", "note"),
    [
        ("", BY_TITLE + FROM_AD, "b", "using Active Directory's schema, as o=b has whenCreated"),
        ("", BY_TITLE, "a", ""),
        ("", BY_TITLE + "dn: o=b\nsAMAccountName: b\n", "", "as o=b has sAMAccountName"),
        ("", BY_TITLE + "dn: o=b\nsAMAccountName: b\nobjectClass: account\n", "a", ""),
        ("", "dn: o=c\nentryUUID: a\n\n" + BY_TITLE + FROM_AD, "ab", ""),
        ("", "dn: o=c\n\n" * 999 + BY_TITLE + FROM_AD, "ab", "give --schema active-directory"),
        ("--schema default", BY_TITLE + FROM_AD, "ab", ""),
        ("--schema active-directory", BY_TITLE, "", "no entry matches"),
    ],
    ids=range(8),
)
def test_the_schema_follows_the_evidence(cli, options, text, names, note):
    _, out, err = cli("filter", "match", *options.split(), "(name=x)", input=text)
    assert "".join(line[6:] for line in out.splitlines() if line.startswith("dn: ")) == names
    assert note in err and bool(note) == bool(err)


def test_only_a_type_that_nobody_has_is_named(cli):
    outcome = cli("filter", "match", "(&(cnn=a)(sn=a)(X;a=b))", input="dn: o=a\nx: a\n")
    assert outcome == (1, "", "ldapwire: neither the schema nor the file has the type 'cnn'\n")


def test_matches_as_json(cli):
    text = "dn: o=a\no: a\nuserPassword: hunter2\n"
    document = json.loads(cli("filter", "match", "--json", "(o=a)", input=text).out)
    assert (document["objectName"], document["attributes"][0]) == (
        "o=a",
        {"type": "o", "vals": ["a"]},
    )
    explained = cli(
        "filter", "match", "--json", "--explain", "(!(userPassword=hunter2))", input=text
    )
    assert "hunter2" not in f"{document}{explained.out}"
    assert [(p["depth"], p["result"]) for p in json.loads(explained.out)["parts"]] == [
        (0, False),
        (1, True),
    ]


@pytest.mark.parametrize(
    ("text", "is_told"), [("(l=z)", True), ("(!(x=z))", True), ("(x=z)", False)]
)
def test_entries_that_are_left_out_as_undefined_are_counted(cli, text, is_told):
    err = cli("filter", "match", text, input="dn: o=a\nl;range=0-0: a\n\ndn: o=b\nx: a\n").err
    told = "the filter is Undefined for 1 entry; --explain says why"
    assert err == f"ldapwire: {told if is_told else 'no entry matches, of 2'}\n"
