"""Reading and writing LDIF."""

import base64
import ctypes
import gzip
import io
import pickle
import subprocess
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import ldapwire as lw
from ldapwire import (
    EncodeError,
    Entry,
    LimitError,
    ParseError,
    _ldapsearch,
    read_ldif,
    to_ldif,
)
from tests.support import libldap
from tests.support.served import search, serving
from tests.support.slapd import SUFFIX
from tests.support.tools import VECTORS, missing, program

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
        ("dn: o=a\ncontrol: 1.2.3 ture\no: a\n", "line 2: expected a control's OID"),
        ("dn: o=a\ncontrol: 1..3\no: a\n", "line 2: expected a control's OID"),
        ("dn: o=a\ncontrol: paged\nchangetype: delete\n", "line 2: expected a control's OID"),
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


def ldapsearch(server, *options):
    """What `2>&1` saves."""
    command = [program("ldapsearch", "ldap-utils"), "-x", "-H", f"ldap://127.0.0.1:{server.port}"]
    saved = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "input": b"\n" * 9}
    return subprocess.run([*command, "-b", SUFFIX, *options], timeout=60, **saved).stdout


@pytest.mark.parametrize("style", ["", "-L", "-LLL", "-v", "-v -LLL"])
@pytest.mark.parametrize(
    "options", ["", "-E pr=50/noprompt", "-E pr=50", "-E sync=ro", "-E deref=manager:cn"]
)
def test_what_ldapsearch_saves_is_read(server, style, options):
    saved = ldapsearch(server, *style.split(), *options.split())
    assert set(lw.read_ldif(io.BytesIO(saved))) == set(search(server, SUFFIX))


@pytest.mark.parametrize("style", ["", "-L", "-LLL", "-v -LL"])
@pytest.mark.parametrize(
    ("options", "count", "code"),
    [("-z 2", 2, 4), (f"-b o=no,{SUFFIX}", 0, 32), ("-E !1.2.3", 0, 12), ("-D o=a -w b", 0, 49)],
)
def test_a_failed_search_is_reported(server, cli, style, options, count, code):
    saved, results = ldapsearch(server, *style.split(), *options.split()), []
    entries = list(lw.read_ldif(io.BytesIO(saved), on_incomplete=results.append))
    assert entries == search(server, SUFFIX)[:count]
    assert [result.result_code for result in results] == [code]
    with pytest.warns(UserWarning, match=rf"incomplete.*\({code}\)"):
        list(lw.read_ldif(io.BytesIO(saved)))
    commands = [("filter", "match", "(&)"), ("message", "encode", "--ldif")]
    for command in [*commands, ("dn", "convert")] if count else commands:
        assert "the export is incomplete" in cli(*command, input=saved).err


def test_a_broken_connection_is_no_attribute_of_the_last_entry():
    results = []
    text = "dn: o=a\nfilter: a\nrequesting: b\nldap_result: Can't contact LDAP server (-1)\n"
    [entry] = read(text, on_incomplete=results.append)
    assert list(entry) == ["filter", "requesting"]
    assert results == [lw.SearchResultDone(80, "", "Can't contact LDAP server")]


def test_a_name_that_a_sync_search_reports_as_deleted_is_no_entry():
    def record(name, state):
        value = base64.b64encode(lw.SyncState(state, bytes(16)).to_control().value).decode()
        return f"dn: {name}\ncontrol: {lw.SyncState.oid} false {value}\n\n"

    assert read(record("o=a", 3) + record("o=b", 0)) == [Entry("o=b")]


def test_a_file_may_be_gzipped(cli):
    packed = gzip.compress(PEOPLE.read_text(encoding="utf-8").encode("utf-16"))
    assert list(read_ldif(io.BytesIO(packed))) == list(read_ldif(PEOPLE))
    assert cli("filter", "match", "(&)", input=packed) == cli("filter", "match", "(&)", PEOPLE)
    assert cli("dn", "convert", input=packed) == cli("dn", "convert", "--file", PEOPLE)
    for data, words in ((packed[:-9], "cut short"), (packed[:-8] + bytes(8), "damaged")):
        with pytest.raises(ParseError, match=words):
            list(read_ldif(io.BytesIO(data)))


def test_a_file_may_include_others(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("a").write_text("dn: o=a\nchangetype: delete\n")
    text = f"include: file:a\ninclude: {(tmp_path / 'a').as_uri()}\n\ndn: o=b\nchangetype: delete\n"
    deleted = [(message.id, message.op.entry) for message in read(text, allow_files=True)]
    assert deleted == [(1, "o=a"), (2, "o=a"), (3, "o=b")]
    with pytest.raises(ParseError, match=r"line 1: found 'include:'.*allow_files"):
        read(text)
    Path("a").write_text("\ndn: a\n")
    with pytest.raises(ParseError, match="line 1: in 'file:a', line 2: the name"):
        read(text, allow_files=True)
    Path("a").write_text(text)
    with pytest.raises(LimitError, match="16 deep"):
        read(text, allow_files=True)


def test_a_space_at_the_end_of_a_value_is_written_as_base64():
    """RFC 2849, note 8"""
    assert to_ldif(Entry("o=a", {"o": ["a ", "a b"]})) == "dn: o=a\no:: YSA=\no: a b\n\n"


@pytest.mark.parametrize(
    ("text", "line"),
    [
        ("# a\n\nversion: 2\n", 3),
        ("dn: o=a\no: a\n b\nsn:: *\n", 4),
        ("dn: o=a\n\ndn: o=" + "b" * 20, 3),
        ("dn: o=a\nchangetype: modrdn\nnewrdn: o=" + "b" * 20, 3),
        ("dn: o=a\no: " + "b" * 200, 2),
    ],
)
def test_every_error_has_its_line(text, line):
    with pytest.raises(lw.LDAPWireError, match=f"^line {line}: ") as caught:
        read(text, limits=lw.Limits(dn_bytes=10, message_bytes=100))
    assert caught.value.line == pickle.loads(pickle.dumps(caught.value)).line == line


def test_the_limit_on_a_name_can_be_lowered_and_raised():
    text = "dn: o=" + "a" * (1 << 20)
    for record in (text, text + "\nchangetype: delete"):
        with pytest.raises(LimitError, match="dn_bytes"):
            read(record)
    [entry] = read(text, limits=lw.Limits(dn_bytes=2 << 20))
    assert len(entry.select().dn) == 1


@pytest.mark.parametrize("before", ["ref: ldap://a\n", "search: 2\nresult: 0 Success\n"])
def test_an_entry_straight_after_ldapsearchs_own_lines_is_read(before):
    assert read(before + "dn: o=a\no: a\n") == [Entry("o=a", {"o": "a"})]


@pytest.mark.parametrize("after", ["", "\n", "\ndn: o=b\n", "o: b\n", "# note\no: b\n"])
def test_a_folded_last_space_is_a_part_of_the_value(after):
    assert read("dn: o=a\nsn: a\n  \n" + after)[0]["sn"] == (b"a ",)


@pytest.mark.parametrize("after", ["dn: o=b\n", "# b\ndn: o=b\n", "# result\nsearch: 2\n"])
def test_white_space_on_the_line_between_records_is_no_part_of_a_value(after):
    assert dict(read("dn: o=a\nsn: a\n   \n" + after)[0]) == {"sn": (b"a",)}


def test_an_attribute_named_control_may_come_first():
    [entry] = read("dn: o=a\ncontrol: pump\ncontrol:: dmFsdmU=\no: a\n")
    assert entry["control"] == (b"pump", b"valve")


@pytest.mark.parametrize("size", [1, 2, 3, 7])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le"])
def test_a_file_may_arrive_in_any_pieces(size, encoding):
    data = "dn: o=é\r\no: €\r\n b\r\n\r\ndn: o=b\r".encode(encoding)

    class Slow(io.BytesIO):
        def read1(self, most):
            return super().read1(min(most, size))

    expected = [Entry("o=é", {"o": "€b"}), Entry("o=b")]
    assert list(read_ldif(Slow(data), encoding=encoding)) == expected


@pytest.mark.parametrize(
    "line", ["dn : cn=a", "DN:cn=a", "dn  ::  Y249\n YQ==", "dn:\n  cn=a", "dn: cn\n\t\n =a"]
)
def test_entries_names_and_schemas_read_a_line_alike(cli, line):
    text = f"{line}\nattributeTypes : ( 1.2.3 NA\n ME 'pin' )\n"
    assert [str(entry.dn) for entry in read(text)] == ["cn=a"]
    assert cli("dn", "convert", input=text) == (0, "cn=a\n", "")
    assert [known.name for known in lw.Registry().extend_from_schema(text)] == ["pin"]


def test_names_may_follow_a_reference(cli):
    assert cli("dn", "convert", input="ref: ldap://b\ndn: cn=a\n") == (0, "cn=a\n", "")


@pytest.mark.parametrize("line", ["Second floor (0)", "New York (12)", "Size limit exceeded (3)"])
def test_a_line_that_only_looks_like_a_result_is_refused(line):
    with pytest.raises(ParseError, match="line 3: expected an attribute"):
        read(f"dn: o=a\nl: Our office in\n{line}\n")
    assert read(f"dn: o=a\nldap_note: {line}\n") == [Entry("o=a", {"ldap_note": line})]


def test_libldaps_words_for_results_are_known():
    words = (libldap.load() or missing("needs libldap")).ldap_err2string
    words.restype = ctypes.c_char_p
    assert {code: words(code).decode() for code in _ldapsearch._WORDS} == _ldapsearch._WORDS


@pytest.mark.parametrize(("option", "count", "failures"), [("-Z", 1, 0), ("-ZZ", 0, 1)])
def test_start_tls_may_fail_without_harm(server, option, count, failures):
    saved, results = ldapsearch(server, option, "-LLL", "-s", "base"), []
    entries = list(read_ldif(io.BytesIO(saved), on_incomplete=results.append))
    assert (len(entries), len(results)) == (count, failures)


def test_searches_from_a_file_are_read(server, tmp_path):
    (tmp_path / "ids").write_text("u1\nu2\n")
    saved = ldapsearch(server, "-v", "-LLL", "-f", tmp_path / "ids", "(uid=%s)", "uid")
    assert [dict(entry) for entry in read_ldif(io.BytesIO(saved))] == [
        {"uid": (b"u1",)},
        {"uid": (b"u2",)},
    ]


def test_counts_without_a_result_show_a_broken_connection():
    with pytest.warns(UserWarning, match=r"line 5: the export is incomplete.*no result"):
        read("dn: o=a\no: a\n\n# numResponses: 1\n# numEntries: 1\n")
