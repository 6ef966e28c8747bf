"""Reading and writing LDIF."""

import io

import pytest
from hypothesis import given
from hypothesis import strategies as st

import ldapwire as lw
from ldapwire import (
    EncodeError,
    Entry,
    LimitError,
    ParseError,
    read_ldif,
    to_ldif,
)
from tests.support.served import search, serving
from tests.support.slapd import SUFFIX, ldap_tool
from tests.support.tools import VECTORS

PEOPLE, CHANGES = (VECTORS / f"{name}.ldif" for name in ("people", "changes"))


def read(text, **options):
    return list(read_ldif(io.StringIO(text), **options))


def test_a_record_may_have_several_controls():
    (message,) = read("dn: o=a\ncontrol: 1.2.3\ncontrol: 1.2.4 true\nchangetype: delete\n")
    assert message.controls == (lw.Control("1.2.3"), lw.Control("1.2.4", True))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("blank", ["", " ", "\n\t\n"])
def test_a_file_reads_the_same_however_it_is_saved(encoding, end, blank):
    for path in (PEOPLE, CHANGES):
        text = "\n" + path.read_text(encoding="utf-8").replace("\n\n", f"\n{blank}\n").rstrip("\n")
        file = io.BytesIO(text.replace("\n", end).encode(encoding))
        assert list(read_ldif(file)) == list(read_ldif(path)) and not file.closed


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("version: 2\n", "line 1: expected version 1"),
        ("cn: a\n", "line 1: found 'cn'; expected 'dn:'"),
        ("dn: o=a\no: a\ndn: o=b\n", "line 3: .*a blank line must come"),
        ("dn: o=a\n\no: a\n", "line 3"),
        ("dn: a\n", "line 1: the name is invalid"),
        ("dn: o=a\no:: *\n", "line 2: expected base64"),
        ("dn: o=a\nhunter2\n", "line 2: expected an attribute description"),
        ("dn: o=a\nchangetype: replace\n", "line 2: found 'replace'"),
        ("dn: o=a\nchangetype: modify\nadd: a\nb: c\n", "line 4: found 'b'; expected 'a' or '-'"),
        ("dn: o=a\nchangetype: delete\na: b\n", "line 3"),
        ("dn: o=a\nchangetype: modrdn\nnewrdn: o=b\n", "line 3: .*'deleteoldrdn:'"),
        ("dn: o=a\ncontrol: paged\n", "line 2: expected a control's OID"),
    ],
)
def test_errors_name_the_line(text, words):
    with pytest.raises(ParseError, match=words):
        read(text)


def test_another_encoding_must_be_named():
    saved = "dn: o=a\no: Köln\n".encode("cp1252")
    with pytest.raises(ParseError, match="line 2: found the byte f6"):
        list(read_ldif(io.BytesIO(saved)))
    assert next(read_ldif(io.BytesIO(saved), encoding="cp1252"))["o"] == ("Köln".encode(),)


@pytest.mark.parametrize("rest", ["a: b\n" * 30, "a: b\n" + " bbbb\n" * 30, "a: " + "b" * 200])
def test_a_record_past_the_limit_is_refused(rest):
    with pytest.raises(LimitError):
        read("dn: o=a\n" + rest, limits=lw.Limits(message_bytes=100))


@given(st.lists(st.binary() | st.text(" :<#-\n\r\0aé").map(str.encode), min_size=1))
def test_no_value_forges_a_line(values):
    entry = Entry("o=a\\0Adn: o=b", {"changetype": "delete", "a": [*values, values[0] * 40]})
    assert read(to_ldif(entry) * 2) == [entry, entry]


@pytest.mark.parametrize("name", ["a\nb", "a: b", "dn", "-", "#a", " a", "changeType"])
def test_no_description_forges_a_line(name):
    with pytest.raises(EncodeError):
        to_ldif(Entry("o=a", {name: "delete"}))


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with serving(tmp_path_factory.mktemp("slapd")) as client:
        yield client


@pytest.mark.parametrize("options", [[], ["-L"], ["-LLL"], ["-E", "pr=50/noprompt"]])
def test_what_ldapsearch_saves_is_read(server, options):
    saved = ldap_tool("ldapsearch", server.port, *options, "-b", SUFFIX)
    assert set(lw.read_ldif(io.StringIO(saved))) == set(search(server, SUFFIX))
