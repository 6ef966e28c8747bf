"""The example server, with four clients, and its SQL beside `matches`."""

import io
import socket

import ldap3
import pytest

import ldapwire as lw
from tests.support import directory
from tests.support.slapd import ROOT_ENTRY, SUFFIX, ldap_tool, ldif
from tests.support.tools import module, program, run

PEOPLE = f"ou=People,{SUFFIX}"
UIDS = sorted(f"u{number}" for number in range(30))


@pytest.fixture
def port(start, tmp_path):
    held = [ROOT_ENTRY, *directory.entries(30)]
    for _, attributes in held:
        attributes.pop("pwdAccountLockedTime", None)  # only a server may set it
        attributes.pop("mailPreferenceOption", None)  # which the schema lacks
    (tmp_path / "all.ldif").write_text(ldif(held))
    return start("server.py", tmp_path / "all.db", SUFFIX, tmp_path / "all.ldif")


def tool(name, port, *arguments, **options):
    return ldap_tool(name, port, *arguments, bind=None, check=False, **options)


@pytest.mark.parametrize("count", [300, pytest.param(3000, marks=pytest.mark.long)])
def test_its_sql_picks_what_matches_picks(example, count):
    store = example("store")
    held = [lw.Entry(*pair, registry=store.SCHEMA) for pair in [ROOT_ENTRY, *directory.entries(20)]]
    held.append(
        lw.Entry(f"cn=odd,{SUFFIX}", {**held[4], "cn": "[a]*?", "mail": "é"}, registry=store.SCHEMA)
    )
    kept = store.Store(":memory:")
    for entry in held:
        kept.put(entry)
    texts = ["(cn=[*)", "(cn=*?)", "(cn=*\\2a*)", "(cn=' OR 1 --)", "(&)", "(|)", "(mail=a*)"]
    filters = list(map(lw.Filter.parse, texts + directory.filters(held, count)))
    for filter in [*filters, *(~each for each in filters), ~lw.UnknownFilter(b"\x87\0")]:
        found = kept.search(lw.DN.parse(SUFFIX), lw.Scope.WHOLE_SUBTREE, filter)
        wanted = filter.matcher()
        assert [e.dn for e in found.values()] == [e.dn for e in held if wanted(e)], filter
    kept.database.close()
    assert sum(not store.Condition(filter).unindexed for filter in filters) > count / 4


@pytest.mark.parametrize(
    ("options", "status", "count"),
    [
        ("-s one", 0, 30),
        ("-s sub -E pr=7/noprompt", 0, 31),
        ("-s children -E pr=30/noprompt", 0, 30),
        ("-s one -z 10", 4, 10),
        ("-s one -z 30", 0, 30),
        ("-s one -z 10 -E pr=4/noprompt", 4, 10),
        ("-s one -e !manageDSAit", 12, 0),
        ("-b o=none", 32, 0),
        ("-b no-name", 34, 0),
    ],
)
def test_ldapsearch_searches(port, options, status, count):
    base = [] if "-b" in options else ["-b", PEOPLE]
    done = tool("ldapsearch", port, "-LLL", *base, *options.split(), "(&)", "1.1")
    names = {entry.dn for entry in lw.read_ldif(io.BytesIO(done.stdout))}
    assert (done.returncode, done.stdout.count(b"dn: "), len(names)) == (status, count, count)


def test_ldapmodify_changes_it(port):
    def change(dn, lines):
        return tool(
            "ldapmodify", port, input=f"dn: {dn}\nchangetype: {lines}\n".encode()
        ).returncode

    new, add = f"cn=n,{PEOPLE}", "add\nobjectClass: person\nsn: One"
    assert [change(new, add), change(new, add), change(f"cn=n,cn=x,{PEOPLE}", add)] == [0, 68, 32]
    assert [change(new, "modify\nadd: sn\nsn: Two") for _ in range(2)] == [0, 20]
    assert change(new, "modify\ndelete: sn") == 65
    assert b"cn=n" in tool("ldapsearch", port, "-b", SUFFIX, "(&(cn=n)(sn=two))").stdout
    assert [change(dn, "delete") for dn in (PEOPLE, new, new)] == [66, 0, 32]


def test_it_gives_notice_after_answering_what_came_before_bad_bytes(port):
    requests = lw.Message(1, lw.BindRequest()), lw.Message(2, lw.SearchRequest("", 0))
    with socket.create_connection(("127.0.0.1", port), 30) as connection:
        connection.sendall(b"".join(request.to_ber() for request in requests) + b"junk")
        with connection.makefile("rb") as stream:
            answers = lw.MessageReader().feed(stream.read())
    assert [message.id for message in answers] == [1, 2, 2, 0]


def test_ldap3_reads_the_schema_and_pages(port):
    server = ldap3.Server("127.0.0.1", port, get_info=ldap3.ALL)
    connection = ldap3.Connection(server, auto_bind=True, check_names=False)
    search = connection.extend.standard.paged_search
    found = search(PEOPLE, "(|(=x)(uid=*))", attributes=["uid"], paged_size=7, generator=False)
    connection.unbind()
    assert sorted(entry["raw_attributes"]["uid"][0].decode() for entry in found) == UIDS
    assert server.info.naming_contexts == [SUFFIX] and "person" in server.schema.object_classes


def test_python_ldap_pages(port):
    ldap, paging = module("ldap"), module("ldap.controls").SimplePagedResultsControl(True, 7, b"")
    connection, found = ldap.initialize(f"ldap://127.0.0.1:{port}"), []
    connection.simple_bind_s()
    while paging.cookie or not found:
        asked = connection.search_ext(PEOPLE, ldap.SCOPE_ONELEVEL, serverctrls=[paging])
        _, page, _, [control] = connection.result3(asked)
        found += [held["uid"][0].decode() for _, held in page]
        paging.cookie = control.cookie
    assert sorted(found) == UIDS and connection.search_subschemasubentry_s("") == "cn=Subschema"
    connection.unbind_s()


JNDI = """
import java.util.*;
import javax.naming.directory.*;
import javax.naming.ldap.*;
public class Page {
    public static void main(String[] arguments) throws Exception {
        var context = new InitialLdapContext(new Hashtable<>(Map.of(
            "java.naming.factory.initial", "com.sun.jndi.ldap.LdapCtxFactory",
            "java.naming.provider.url", arguments[0])), null);
        System.out.println(context.getSchema("").getAttributes("ClassDefinition/person").get("SUP"));
        byte[] cookie = null;
        do {
            context.setRequestControls(new Control[] {new PagedResultsControl(7, cookie, true)});
            var found = context.search(arguments[1], "(|(:dn:=x)(uid=*))", new SearchControls());
            while (found.hasMore())
                System.out.println(found.next().getAttributes().get("uid").get());
            cookie = ((PagedResultsResponseControl) context.getResponseControls()[0]).getCookie();
        } while (cookie != null);
        context.close();
    }
}
"""


def test_jndi_reads_the_schema_and_pages(port, tmp_path):
    program("javac", "default-jdk-headless")
    (source := tmp_path / "Page.java").write_text(JNDI)
    said = run(program("java", "default-jdk-headless"), source, f"ldap://127.0.0.1:{port}", PEOPLE)
    superior, *uids = said.splitlines()
    assert (superior, sorted(uids)) == ("SUP: top", UIDS)
