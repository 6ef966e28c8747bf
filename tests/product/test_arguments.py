"""What holds for the arguments and values of the whole API."""

import enum
import io
import pickle

import pytest

import ldapwire as lw
from tests.support.tools import VECTORS

NAME, ENTRY = lw.DN.parse("cn=a,o=b"), lw.Entry("cn=a,o=b", {"cn": "a", "sn": "b"})
GUID = "b3d4bfbd-3c45-4ee2-98e2-7b4a698a61b8"

# Each takes a function that wraps its text.
WITH_TEXT = [
    lambda t: lw.dn_to_ber(t("cn=a")),
    lambda t: lw.escape_dn_value(t("a,")) + lw.escape_filter_value(t("*")),
    lambda t: (lw.AVA(t("cn"), t("a")), lw.RDN.parse(t("cn=a")), NAME.values(t("cn"))),
    lambda t: lw.AttributeType(t("1.2"), t("a"), t("IA5String"), t("caseExactMatch")),
    lambda t: lw.DEFAULT_REGISTRY.get(t("cn")),
    lambda t: lw.ExtendedDN(t(GUID), t("S-1-1-0")),
    lambda t: lw.WellKnownDN(t("a" * 32), NAME),
    lambda t: lw.filter_to_ber(t("(a=b)")),
    lambda t: (lw.EqualityMatch(t("a"), t("b")), lw.Substrings(t("a"), t("b"), t("c"), t("d"))),
    lambda t: (lw.Present(t("a")), lw.ExtensibleMatch(t("a"), t("b"), t("c"))),
    lambda t: lw.FilterTemplate(t("(a=%s{x})")).fill(t("b"), x=t("c")),
    lambda t: lw.Filter.parse("(&(cn=a)(o:dn:=b))").matches({t("cn"): t("a")}, dn=t("o=b")),
    lambda t: lw.Filter.parse("(entryDN=o=b)").matches({}, dn=t("o=b")),
    lambda t: lw.to_ldif(lw.Entry(t("o=b"), {t("o"): t("b")})),
    lambda t: (ENTRY[t("CN")], ENTRY.select(t("cn")), ENTRY.select([t("*")])),
    lambda t: ENTRY.in_scope(t("o=b"), 1),
    lambda t: lw.Message(1, lw.DelRequest(t("o=a")), [lw.Control(t("1.2"), value=t("a"))]).to_ber(),
    lambda t: lw.SearchRequest(t("o=a"), attributes=[t("cn")]),
    lambda t: lw.Attribute(t("cn"), t("a")),
    lambda t: lw.ProxiedAuthorization(t("u:a")).to_control(),
    lambda t: str(lw.LDAPURL(t("::1"), dn=t("o=a"), attributes=[t("cn")], scheme=t("ldaps"))),
    lambda t: str(lw.URLExtension(t("e"), t("a"))),
    lambda t: lw.x509.read_names(t((VECTORS / "leaf.pem").read_text())),
]
WITH_OPTIONS = [
    lambda t: lw.DN.parse("/CN=a", dialect=t("openssl")).format(dialect=t("rfc1779")),
    lambda t: lw.Filter.parse("(a=b)", dialect=t("rfc4515")),
    lambda t: list(lw.read_ldif(io.BytesIO(b"dn: o=\xe9"), encoding=t("cp1252"))),
    lambda t: lw.Message.from_dict({"id": 1, "op": t("delRequest"), "entry": t("o=a")}),
]
WITH_NUMBERS = [
    lambda n: lw.Message(n(5), lw.SearchRequest("", n(1), size_limit=n(300))).to_dict(),
    lambda n: lw.Message.from_dict({"id": n(1), "op": "delResponse", "resultCode": n(32)}),
    lambda n: (lw.EqualityMatch("a", n(7)), lw.Attribute("a", n(7)), lw.Entry("", {"a": n(7)})),
    lambda n: str(lw.LDAPURL("a", n(389), scope=n(1))),
    lambda n: (lw.Limits(nesting=n(5)), NAME[n(1)], ENTRY.in_scope("o=b", n(1))),
    lambda n: lw.Filter.parse("(!(a=b))").format(indent=n(2)),
]


def member(value):
    return enum.Enum("Kind", {"MEMBER": value}, type=type(value)).MEMBER


def disguised(value):
    words = dict.fromkeys(("__str__", "__repr__", "__format__"), lambda *_: "disguise")
    return type("Disguised", (type(value),), words)(value)


@pytest.mark.parametrize("wrap", [member, disguised])
@pytest.mark.parametrize("call", WITH_TEXT + WITH_OPTIONS + WITH_NUMBERS)
def test_a_subclass_is_read_by_its_value(call, wrap):
    result, plain = call(wrap), call(lambda value: value)
    assert plain and repr(result) == repr(plain)
    assert pickle.loads(pickle.dumps(result)) == plain  # so no instance of the subclass is kept


@pytest.mark.parametrize("call", WITH_TEXT)
def test_text_may_be_given_as_bytes(call):
    assert repr(call(str.encode)) == repr(call(str))


@pytest.mark.parametrize(
    "value",
    [
        *(NAME, NAME[0], NAME[0].avas[0], lw.Present("a"), lw.Present("a") & lw.Present("b")),
        *(lw.ExtendedDN(GUID), lw.WellKnownDN("a" * 32, NAME), lw.DNBinary(b"a", NAME)),
        lw.LDAPURL("a"),
    ],
)
def test_names_and_filters_take_a_format_width(value):
    assert f"{value:>60}|{value:.3}|{value}" == f"{value!s:>60}|{value!s:.3}|{value!s}"


@pytest.mark.parametrize(
    "call",
    [
        lambda: lw.Attribute("cn", {"a": 1}),
        lambda: lw.Entry("o=a", {"cn": {"a": 1}}),
        lambda: lw.SearchRequest("o=a", attributes=NAME),
        lambda: lw.LDAPURL("h", dn=0),
    ],
)
def test_what_only_looks_like_a_list_or_like_nothing_is_refused(call):
    with pytest.raises(TypeError):
        call()


def test_a_number_of_another_enum_is_read_by_its_value():
    other = enum.Enum("Other", {"ONE": 1, "MANY": 4242}, type=int)
    assert lw.ResultCode(other.MANY).name == "UNKNOWN_4242"
    assert lw.LDAPURL("h", scope=other.ONE).scope is lw.Scope.SINGLE_LEVEL


def test_an_integer_too_long_to_write_is_refused():
    with pytest.raises(lw.EncodeError, match="digits"):
        lw.Attribute("a", 10**5000)


def test_a_codec_that_is_not_for_text_is_refused():
    with pytest.raises(LookupError, match="hex"):
        list(lw.read_ldif(io.BytesIO(b"dn: o=a"), encoding="hex"))


TINY = lw.Limits(dn_bytes=2, message_bytes=2, parts=0)


@pytest.mark.parametrize(
    "read",
    [
        lambda **o: lw.RDN.parse("o=a", **o),
        lambda **o: lw.Entry("o=a", **o),
        lambda **o: lw.Entry.from_message(lw.SearchResultEntry("o=a"), **o),
        lambda **o: lw.Registry().extend_from_schema("attributetype ( 1.2 NAME 'a' )", **o),
        lambda **o: lw.SyncIdSet(uuids=[bytes(16)]).to_response().decode(**o),
        lambda **o: lw.SortRequest([lw.SortKey("a")]).to_control().decode(**o),
    ],
)
def test_each_reader_takes_limits(read):
    assert read() is not None
    with pytest.raises(lw.LimitError):
        read(limits=TINY)


@pytest.mark.parametrize(
    ("cls", "prefix", "suffix"),
    [
        (lw.ExtendedDN, "", ""),
        (lw.WellKnownDN, f"<WKGUID={'a' * 32},", ">"),
        (lw.DNBinary, "B:0::", ""),
    ],
)
def test_each_reader_of_names_takes_a_registry(cls, prefix, suffix):
    registry = lw.Registry([lw.AttributeType("1.2.3", ["pin"])])
    [[ava]] = cls.parse(f"{prefix}pin=a{suffix}", registry=registry).dn
    assert ava.oid == "1.2.3"
