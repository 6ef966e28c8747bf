"""Controls and extended operations that users define with public names."""

import pickle

import pytest
from pyasn1.codec.der.encoder import encode
from pyasn1.type import char, univ
from pyasn1.type.namedtype import DefaultedNamedType, NamedType, NamedTypes, OptionalNamedType

import ldapwire as lw


class PartSpec(univ.Sequence):
    componentType = NamedTypes(NamedType("name", char.UTF8String()))


class ValueSpec(univ.Sequence):
    componentType = NamedTypes(
        DefaultedNamedType("size", univ.Integer(1000)),
        NamedType("parts", univ.SequenceOf(componentType=PartSpec())),
        OptionalNamedType("cookie", univ.OctetString()),
    )


class Part(lw.Structure, spec=PartSpec):
    name: str


class Mine(lw.TypedControl, spec=ValueSpec):
    oid = "1.2.3"
    size: "int"
    parts: tuple[Part, ...]
    cookie: bytes | None = None


class Ping(lw.TypedRequest, spec=univ.Integer):
    oid = "1.2.4"
    count: int


@pytest.mark.parametrize("size", [1000, 7])
def test_a_control_of_ones_own(size):
    theirs = ValueSpec()
    theirs["size"], theirs["parts"][0]["name"] = size, "é"
    mine = Mine(size, [Part("é")])
    message = lw.Message.from_ber(lw.Message(1, lw.UnbindRequest(), [mine.to_control()]).to_ber())
    [control] = message.controls
    assert control.value == encode(theirs)
    assert control.decode(types=[Mine]) == message.control(Mine) == mine
    assert control.decode() is None


def test_an_extended_operation_of_ones_own():
    request = Ping(5).to_request()
    assert (request.request_value, request.decode(types=[Ping])) == (b"\x02\x01\x05", Ping(5))


@pytest.mark.parametrize(
    ("spec", "annotations"),
    [
        (None, {"a": int}),
        (PartSpec, {"name": str, "more": int}),
        (PartSpec, {}),
        (PartSpec, {"name": int}),
        (PartSpec, {"name": str | None}),
        (univ.Integer, {"a": int, "b": int}),
        (univ.BitString, {"a": bytes}),
    ],
)
def test_a_field_with_no_place_is_an_error(spec, annotations):
    body = {"oid": "1.2.3", "__annotations__": annotations, "__module__": __name__}
    with pytest.raises(TypeError, match="Wrong"):
        type("Wrong", (lw.TypedControl,), body, spec=spec)


def test_our_own_classes_fit_their_specs():
    classes = [getattr(lw, name) for name in lw.__all__]
    structures = [c for c in classes if isinstance(c, type) and issubclass(c, lw.Structure)]
    assert len(structures) > 60
    for cls in structures:
        cls._check_fit()


def test_dirsyncs_flags_have_32_bits():
    flags = lw.DirSync(flags=0x80000801)
    assert flags.to_control().decode() == flags == lw.DirSync(flags=0x80000801 - 2**32)
    with pytest.raises(lw.EncodeError):
        lw.DirSync(flags=2**32)


def test_a_sync_uuid_has_16_bytes():
    with pytest.raises(lw.DecodeError, match="found 1 bytes; expected 16"):
        lw.Control(lw.SyncState.oid, value=bytes.fromhex("30060a0101040161")).decode()
    with pytest.raises(lw.EncodeError):
        lw.SyncIdSet(uuids=[b"a"])


def test_substrings_without_parts_pass_through():
    ber = bytes.fromhex(
        "3024020102631f04036f3d610a01020a0103020100020100010100a407040375696430003000"
    )
    message = lw.Message.from_ber(ber)
    for copy in (pickle.loads(pickle.dumps(message)), lw.Message.from_dict(message.to_dict())):
        assert copy.to_ber() == ber
    assert message.op.filter.matches({"uid": "a"}) is None


@pytest.mark.parametrize(
    "name", ["userPassword;", " userPassword ", "userPassword:x", "OID.2.5.4.35"]
)
def test_a_secret_under_a_malformed_description(name):
    message = lw.Message(1, lw.AddRequest("o=a", [lw.Attribute(name, ["hunter2"])]))
    assert "hunter2" not in repr(message) + str(message.to_dict())


@pytest.mark.parametrize(
    "url",
    ["LDAP://CN=a,DC=b", "ldap://a/o=b ldap://c/o=b", "ldap://a:1,b:2/", "ldap://a,ldaps://b"],
)
def test_what_is_not_one_url_is_refused(url):
    with pytest.raises(lw.ParseError, match=r"ADsPath|list of servers"):
        lw.LDAPURL.parse(url)
