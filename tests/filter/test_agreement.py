"""Filters as applications write them pick the entries that slapd and Samba pick."""

import gzip
import io
import json
import re

import pytest

import ldapwire as lw
from ldapwire import ACTIVE_DIRECTORY_REGISTRY, DEFAULT_REGISTRY, Filter, Registry
from tests.support import directory
from tests.support.served import search, serving, subschema
from tests.support.slapd import SUFFIX
from tests.support.tools import ROOT, VECTORS


def stated(words):
    """The percentage that follows these words in the docs."""
    text = " ".join((ROOT / "docs" / "conformance.md").read_text(encoding="utf-8").split())
    return float(re.search(rf"{words} ([0-9.]+)%", text)[1])


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with serving(tmp_path_factory.mktemp("slapd")) as client:
        yield client


@pytest.fixture(scope="module")
def held(server):
    """slapd adds two attributes to its replies, and its own filters never see them."""
    return [
        lw.Entry(e.dn, {n: e[n] for n in e if n not in ("subschemaSubentry", "contextCSN")})
        for e in search(server, SUFFIX, attributes=["*", "+"])
    ]


def agrees(server, held, filter, registry):
    theirs = {entry.dn for entry in search(server, SUFFIX, filter=filter, attributes=["1.1"])}
    matches = filter.matcher(registry=registry)
    return {entry.dn for entry in held if matches(entry)} == theirs


def is_listed_departure(item):
    """Those of docs/conformance.md that the generated filters can meet."""
    match item:
        case lw.Substrings("postalAddress" | "POSTALADDRESS", _, parts):
            return any(part[:1] in b"24" for part in parts)
        case lw.ExtensibleMatch(_, value, "objectIdentifierMatch"):
            return value[:1].isalpha()
    return b"STRASSE" in getattr(item, "value", b"")  # the capitals of Straße


@pytest.mark.parametrize("count", [300, pytest.param(3000, marks=pytest.mark.long)])
def test_slapd_differs_only_by_its_listed_departures(server, held, count):
    registry = Registry.from_schema(subschema(server))
    for filter in map(Filter.parse, directory.filters(held, count)):
        if not agrees(server, held, filter, registry):
            items = [part for part in filter.walk() if hasattr(part, "attribute")]
            differing = [
                item
                for item in items
                if not all(agrees(server, held, each, registry) for each in (item, ~item))
            ]
            assert differing and all(map(is_listed_departure, differing)), filter


@pytest.mark.long
def test_the_stated_agreement_with_slapd_holds(server, held):
    filters = list(map(Filter.parse, directory.filters(held, 3000)))
    loaded, default = (
        100 * sum(agrees(server, held, filter, registry) for filter in filters) / len(filters)
        for registry in (Registry.from_schema(subschema(server)), DEFAULT_REGISTRY)
    )
    print(f"{len(held)} entries: {loaded:.2f}% with the schema, {default:.2f}% without")
    assert loaded >= stated("With `from_schema`, `matches` picks the same entries for")
    assert default >= stated("with the default registry for")


SAMBA = json.loads(gzip.decompress((VECTORS / "active-directory.json.gz").read_bytes()))


@pytest.mark.parametrize(
    "registry", [ACTIVE_DIRECTORY_REGISTRY, Registry.from_schema(SAMBA["subschema"])]
)
def test_everyday_filters_pick_what_samba_picks(registry):
    held = list(lw.read_ldif(io.StringIO(SAMBA["export"]), registry=registry))

    def results(text):
        return list(map(Filter.parse(text).matcher(), held))

    def picked(text):
        return [number for number, result in enumerate(results(text)) if result]

    share = 100 * sum(picked(text) == theirs for text, theirs in SAMBA["picked"]) / 1000
    assert share >= stated("over 292 entries. `matches` picks the same entries for")
    # What ldapwire gives, by docs/conformance.md, for the entries on which Samba differs
    ours = [None, None, None, None, None, True, False]
    for (text, theirs), expected in zip(SAMBA["differences"], ours, strict=True):
        differing = {r for n, r in enumerate(results(text)) if bool(r) != (n in theirs)}
        assert differing == {expected}, text


def test_the_built_in_types_are_as_samba_defines_them():
    for theirs in Registry.from_schema(SAMBA["subschema"]):
        assert ACTIVE_DIRECTORY_REGISTRY.get(theirs.name) == theirs


def test_what_samba_holds_is_valid_and_has_typed_values():
    registry = ACTIVE_DIRECTORY_REGISTRY
    for entry in lw.read_ldif(io.StringIO(SAMBA["export"]), registry=registry):
        given = {name: entry[name] for name in entry if not registry.get(name).no_user_modification}
        lw.Entry(
            entry.dn, given | {"objectClass": entry["objectClass"]}, registry=registry
        ).validate()
        assert all(len(entry.typed(name)) == len(entry[name]) for name in entry)
        assert entry.typed("distinguishedName") == (entry.dn,)
