"""Hypothesis strategies that build BER and text without ldapwire's help."""

from functools import cache

import asn1tools
from hypothesis import strategies as st

from tests.support.certificates import tlv
from tests.support.tools import ROOT

AWKWARD = " #\"+,;<>\\=/*()'\t\n\r\0\x7f\x85aZ9é€😀"
OIDS = {
    "CN": "550403",
    "O": "55040a",
    "OU": "55040b",
    "C": "550406",
    "sn": "550404",
    "serialNumber": "550405",
    "DC": "0992268993f22c640119",
    "UID": "0992268993f22c640101",
    "emailAddress": "2a864886f70d010901",
    "1.2.3.4": "2a0304",
}
CODECS = {0x0C: "utf-8", 0x14: "latin-1", 0x1C: "utf-32-be", 0x1E: "utf-16-be"}
CODECS |= dict.fromkeys((0x12, 0x13, 0x16, 0x1A), "ascii")

texts = st.text(AWKWARD, max_size=8) | st.text(max_size=6) | st.text("ab .", max_size=140)


def name_ber(rdns):
    """DER, from a list of lists of (type, the value's BER), root first."""

    def pair(kind, value):
        return tlv(0x30, tlv(6, bytes.fromhex(OIDS[kind])), value)

    return tlv(0x30, *(tlv(0x31, *sorted(pair(*ava) for ava in rdn)) for rdn in rdns))


_strings = st.builds(
    lambda tag, text: tlv(tag, text.encode(CODECS[tag], "ignore")),
    st.sampled_from([*CODECS]),
    texts,
)
_others = st.builds(
    tlv, st.sampled_from([2, 3, 4, 6, 0x0C, 0x13, 0x1E, 0x80]), st.binary(max_size=5)
)
_values = _strings | _others | st.builds(lambda inner: tlv(0x30, inner), _strings)
_avas = st.tuples(st.sampled_from([*OIDS]), _values)
names = st.lists(st.lists(_avas, min_size=1, max_size=3), max_size=4).map(name_ber)


def soup(*pieces):
    """Text that is often nearly valid."""
    return st.lists(st.sampled_from(pieces), max_size=9).map("".join)


_attributes = st.sampled_from(["cn", "objectClass", "a-1", "cn;lang-de;binary", "2.5.4.3"])
_escaped = st.binary(min_size=1, max_size=3).map(lambda octets: "\\" + octets.hex("\\"))
_plain = st.text(" =:&|!<>~,aZ9é€😀", min_size=1, max_size=5) | st.just("x" * 130)
_parts = st.lists(_escaped | _plain, min_size=1, max_size=3).map("".join)
_maybe = st.just("") | _parts
_rules = st.sampled_from([":caseExactMatch", ":1.2.840.113556.1.4.803"])
_dn = st.sampled_from(["", ":dn"])
_items = st.one_of(
    st.tuples(_attributes, st.sampled_from(["=", ">=", "<=", "~="]), _maybe),
    st.tuples(
        _attributes,
        st.just("="),
        _maybe,
        st.lists(_parts, max_size=2).map(lambda parts: "*".join(["", *parts, ""])),
        _maybe,
    ),
    st.tuples(_attributes, _dn, st.just("") | _rules, st.just(":="), _maybe),
    st.tuples(_dn, _rules, st.just(":="), _maybe),
).map(lambda pieces: f"({''.join(pieces)})")


def nested(items):
    return st.recursive(
        items,
        lambda inner: (
            inner.map("(!{})".format)
            | st.builds(
                "({}{})".format, st.sampled_from("&|"), st.lists(inner, max_size=4).map("".join)
            )
        ),
        max_leaves=8,
    )


filter_texts = nested(_items)

_FILES = sorted(map(str, (ROOT / "asn1").glob("*.asn1")))


@cache
def notation():
    """asn1/, compiled by asn1tools."""
    return asn1tools.compile_files(_FILES, "ber")


@cache
def _types():
    modules = asn1tools.parse_files(_FILES).values()
    return {name: kind for module in modules for name, kind in module["types"].items()}


def _members(kind):
    for member in kind["members"]:
        yield from (
            _members(_types()[member["components-of"]]) if "components-of" in member else [member]
        )


def _in_order(parts):
    ends = dict(parts)
    middle = [part for part in parts if part[0] == "any"]
    return (
        [(k, ends[k]) for k in ends.keys() & {"initial"}]
        + middle
        + [(k, ends[k]) for k in ends.keys() & {"final"}]
    )


@cache
def asn1_values(name):
    """asn1tools' values for a type of asn1/, that keep the rules which its comments state."""
    if name == "LDAPString":
        return st.sampled_from(["cn", "userPassword", "1.2.3"]).map(str.encode) | st.text(
            min_size=1, max_size=5
        ).map(str.encode)
    values = st.deferred(lambda: _strategy(_types()[name]))
    if name == "Substrings":
        return values.map(lambda item: item | {"substrings": _in_order(item["substrings"])})
    if name == "ExtensibleMatch":
        return values.filter(lambda item: item.keys() & {"matchingRule", "type"})
    return values


def _strategy(kind):
    match kind["type"]:
        case "SEQUENCE":
            members = {m["name"]: (m, _strategy(m)) for m in _members(kind)}
            return st.fixed_dictionaries(
                {name: values for name, (m, values) in members.items() if not m.get("optional")},
                optional={
                    name: values for name, (m, values) in members.items() if m.get("optional")
                },
            )
        case "CHOICE":
            return st.one_of([st.tuples(st.just(m["name"]), _strategy(m)) for m in _members(kind)])
        case "SEQUENCE OF" | "SET OF":
            return st.lists(_strategy(kind["element"]), min_size=int("size" in kind), max_size=2)
        case "INTEGER":
            return st.integers(*kind.get("restricted-to", [(-(2**40), 2**40)])[0])
        case "ENUMERATED":
            return st.sampled_from([name for name, _ in kind["values"]])
        case "OCTET STRING" if "size" in kind:
            return st.binary(min_size=kind["size"][0], max_size=kind["size"][0])
        case "OCTET STRING":
            return st.binary(max_size=4) | st.sampled_from([b"plain", b'"', b"x" * 200])
        case "BOOLEAN":
            return st.booleans()
        case "NULL":
            return st.none()
    return asn1_values(kind["type"])


def encodings(name):
    return asn1_values(name).map(lambda value: bytes(notation().encode(name, value)))
