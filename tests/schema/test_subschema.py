"""`to_subschema`, as ldapwire and other clients read it."""

import socket
from concurrent.futures import ThreadPoolExecutor

import pytest
from ldap3.protocol.rfc4512 import SchemaInfo

import ldapwire as lw
from ldapwire import ACTIVE_DIRECTORY_REGISTRY, DEFAULT_REGISTRY, AttributeType, Entry, Registry
from tests.support.tools import module, program, run

OWN = DEFAULT_REGISTRY.extend(
    [
        AttributeType("1.2.3.1", ["badge"], "IA5String", description="it's (a) \\ $é"),
        AttributeType("1.2.3.2", ["pin", "code"], None, None, None, None, "cn", obsolete=True),
        AttributeType(
            "1.2.3.3", ["big"], syntax="1.2.3", syntax_length=9, extensions={"X-A": "ab"}
        ),
        lw.ObjectClass("1.2.3.4", ["holder"], ["person", "device"], "ABSTRACT", ["pin"], ["big"]),
    ]
)
REGISTRIES = pytest.mark.parametrize("registry", [OWN, ACTIVE_DIRECTORY_REGISTRY])


@REGISTRIES
def test_it_reads_back_equal(registry):
    written = registry.to_subschema()
    again = Registry.from_schema(lw.to_ldif(Entry("cn=Subschema", written)))
    assert again == registry and again.to_subschema() == written


def test_content_rules_are_kept():
    rule = "( 2.5.6.6 NAME 'person' AUX uidObject MUST ( l $ o ) MAY mail NOT seeAlso )"
    registry = DEFAULT_REGISTRY.extend_from_schema(f"ditcontentrule {rule}")
    assert registry.to_subschema()["dITContentRules"] == [rule]


def facts(registry):
    types = {(k.oid, k.name, k.equality or "", k.single_value) for k in registry}
    return types, {(k.oid, k.name, k.must) for k in registry.object_classes()}


@REGISTRIES
def test_ldap3_reads_it(registry):
    written = registry.to_subschema()
    info = SchemaInfo("cn=Subschema", dict(written), written)
    types = {
        (k.oid, k.name[0], (k.equality or [""])[0], k.single_value)
        for k in info.attribute_types.values()
    }
    classes = {(k.oid, k.name[0], tuple(k.must_contain)) for k in info.object_classes.values()}
    assert (types, classes) == facts(registry)


@REGISTRIES
def test_python_ldap_reads_it(registry):
    schema = module("ldap.schema")
    read = schema.SubSchema(registry.to_subschema(), check_uniqueness=2)
    types, classes = (
        [read.get_obj(kind, oid) for oid in read.listall(kind)]
        for kind in (schema.AttributeType, schema.ObjectClass)
    )
    assert facts(registry) == (
        {(k.oid, k.names[0], k.equality or "", k.single_value) for k in types},
        {(k.oid, k.names[0], k.must) for k in classes},
    )


JNDI = """
import java.util.*;
import javax.naming.directory.*;
public class Read {
    public static void main(String[] arguments) throws Exception {
        var settings = new Hashtable<>(Map.of(
            "java.naming.factory.initial", "com.sun.jndi.ldap.LdapCtxFactory",
            "java.naming.provider.url", arguments[0]));
        var schema = new InitialDirContext(settings).getSchema("");
        for (var kind : List.of("AttributeDefinition", "ClassDefinition"))
            for (var each : Collections.list(schema.list(kind)))
                System.out.println(
                    schema.getAttributes(kind + "/" + each.getName()).get("NUMERICOID").get());
        System.exit(0);
    }
}
"""


def serve_one_entry(listener, entry):
    connection, reader = listener.accept()[0], lw.MessageReader()
    with connection:
        while chunk := connection.recv(65536):
            for request in reader.feed(chunk):
                replies = {
                    lw.BindRequest: [lw.BindResponse(0)],
                    lw.SearchRequest: [entry.to_search_result_entry(), lw.SearchResultDone(0)],
                }
                for op in replies.get(type(request.op), []):
                    connection.sendall(lw.Message(request.id, op).to_ber())


@REGISTRIES
def test_jndi_reads_it(registry, tmp_path):
    java = program("java", "default-jdk-headless")
    program("javac", "default-jdk-headless")
    (tmp_path / "Read.java").write_text(JNDI)
    entry = Entry("cn=Subschema", {"subschemaSubentry": "cn=Subschema"} | registry.to_subschema())
    with socket.create_server(("127.0.0.1", 0)) as listener, ThreadPoolExecutor() as pool:
        listener.settimeout(60)
        pool.submit(serve_one_entry, listener, entry)
        said = run(java, tmp_path / "Read.java", f"ldap://127.0.0.1:{listener.getsockname()[1]}")
    assert set(said.split()) == {known.oid for known in (*registry, *registry.object_classes())}


def test_a_field_cannot_forge_a_term():
    with pytest.raises(lw.EncodeError, match="expected a name or an OID"):
        Registry([AttributeType("1.2.3", equality="a SINGLE-VALUE")]).to_subschema()
