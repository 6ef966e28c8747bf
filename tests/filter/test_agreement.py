"""Filters as applications write them pick the entries that slapd picks."""

import pytest

import ldapwire as lw
from ldapwire import DEFAULT_REGISTRY, Filter
from tests.support import directory
from tests.support.served import search, serving
from tests.support.slapd import SUFFIX, ldap_tool


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with serving(tmp_path_factory.mktemp("slapd")) as client:
        yield client


@pytest.fixture(scope="module")
def registry(server):
    subschema = ldap_tool("ldapsearch", server.port, "-b", "cn=subschema", "-s", "base", "+")
    return DEFAULT_REGISTRY.extend_from_schema(subschema)


@pytest.mark.parametrize("count", [300, pytest.param(3000, marks=pytest.mark.long)])
def test_generated_filters_pick_what_slapd_picks(server, registry, count):
    held = [  # slapd adds these two to its replies, and its own filters never see them
        lw.Entry(e.dn, {n: e[n] for n in e if n not in ("subschemaSubentry", "contextCSN")})
        for e in search(server, SUFFIX, attributes=["*", "+"])
    ]
    texts = directory.filters(held, count)
    differing = {registry: [], DEFAULT_REGISTRY: []}
    for text in texts:
        filter = Filter.parse(text)
        theirs = {entry.dn for entry in search(server, SUFFIX, filter=filter, attributes=["1.1"])}
        for each, missed in differing.items():
            matches = filter.matcher(registry=each)
            if {entry.dn for entry in held if matches(entry)} != theirs:
                missed.append(text)
    loaded, built_in = (1 - len(missed) / len(texts) for missed in differing.values())
    print(f"{len(held)} entries: {loaded:.1%} with the schema, {built_in:.1%} without")
    assert loaded >= 0.99, sorted(differing[registry], key=len)[:25]
    assert built_in >= 0.96, sorted(differing[DEFAULT_REGISTRY], key=len)[:25]
