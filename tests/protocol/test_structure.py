"""Controls and extended operations that users define with public names."""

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
def test_a_users_control_encodes_as_pyasn1_does_and_reads_back(size):
    theirs = ValueSpec()
    theirs["size"], theirs["parts"][0]["name"] = size, "é"
    mine = Mine(size, [Part("é")])
    message = lw.Message.from_ber(lw.Message(1, lw.UnbindRequest(), [mine.to_control()]).to_ber())
    [control] = message.controls
    assert control.value == encode(theirs)
    assert control.decode(types=[Mine]) == message.control(Mine) == mine
    assert control.decode() is None


def test_a_users_extended_operation_reads_back():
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
