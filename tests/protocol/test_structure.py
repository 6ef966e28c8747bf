"""Controls and extended operations that users define with public names."""

import pytest
from pyasn1.codec.der.encoder import encode
from pyasn1.type import char, constraint, tag, univ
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


def control_with(spec, annotation):
    """A control whose value is a SEQUENCE of one field, and that SEQUENCE."""
    field = spec if isinstance(spec, NamedType) else NamedType("field", spec)
    outer = type("Outer", (univ.Sequence,), {"componentType": NamedTypes(field)})
    body = {"oid": "1.2.3", "__annotations__": {"field": annotation}, "__module__": __name__}
    return type("Own", (lw.TypedControl,), body, spec=outer), outer()


def context(number):
    return tag.Tag(tag.tagClassContext, tag.tagFormatSimple, number)


def limited(spec, rule):
    return spec.subtype(subtypeSpec=rule)


@pytest.mark.parametrize(
    ("spec", "text"),
    [
        (char.BMPString(), "Zoë"),
        (char.BMPString().subtype(implicitTag=context(30)), "€"),
        (char.BMPString().subtype(explicitTag=context(1)), "€"),
        (char.UniversalString(), "a😀"),
        (char.TeletexString(), "Zoë"),
        (char.IA5String(), "a@b"),
        (char.NumericString(), "1 2"),
        (limited(char.UTF8String(), constraint.ValueSizeConstraint(1, 2)), "éé"),
        (limited(char.BMPString(), constraint.ValueSizeConstraint(2, 2)), "ab"),
    ],
)
def test_text_is_encoded_as_pyasn1_encodes_its_string_type(spec, text):
    own, theirs = control_with(spec, str)
    theirs["field"] = text
    control = own(text).to_control()
    assert (control.value, control.decode(types=[own])) == (encode(theirs), own(text))
    assert control_with(spec, bytes)[0](text).to_control().value == encode(theirs)


@pytest.mark.parametrize(
    ("spec", "annotation", "value"),
    [
        (char.BMPString(), str, "😀"),
        (char.BMPString(), bytes, b"odd"),
        (char.IA5String(), str, "é"),
        (char.PrintableString(), str, "a@b"),
        (char.TeletexString(), str, "€"),
        (char.UTF8String(), str, "\udcff"),
        (limited(univ.OctetString(), constraint.ValueSizeConstraint(0, 2)), str, "abc"),
        (limited(univ.Integer(), constraint.SingleValueConstraint(1, 3)), int, 2),
        (
            limited(univ.SetOf(componentType=univ.Integer()), constraint.ValueSizeConstraint(0, 1)),
            tuple[int, ...],
            [1, 2],
        ),
    ],
)
def test_a_value_that_its_spec_forbids_is_refused(spec, annotation, value):
    with pytest.raises(lw.EncodeError, match=r"Own\.field"):
        control_with(spec, annotation)[0](value)


def test_a_wide_string_that_does_not_decode_is_refused():
    own, _ = control_with(char.BMPString(), str)
    with pytest.raises(lw.DecodeError, match=r"offset 4 in Outer\.field"):
        lw.Control("1.2.3", value=bytes.fromhex("30031e0161")).decode(types=[own])


def test_a_default_list_is_left_out_and_filled_in():
    usual = univ.SequenceOf(componentType=univ.Integer())
    usual.extend([1, 2])
    own, _ = control_with(DefaultedNamedType("field", usual), tuple[int, ...])
    control = own([1, 2]).to_control()
    assert (control.value, control.decode(types=[own]).field) == (b"0\0", (1, 2))


class Flag(lw.Structure, spec=univ.Null):
    pass


class Word(lw.Structure, spec=univ.OctetString):
    text: str


_TWO_WORDS = NamedTypes(
    *[NamedType(f"w{n}", univ.OctetString().subtype(implicitTag=context(n))) for n in (0, 1)]
)


@pytest.mark.parametrize(
    ("spec", "annotation"),
    [
        (univ.Integer().subtype(implicitTag=context(31)), int),
        (univ.Integer().subtype(explicitTag=context(200)), int),
        (OptionalNamedType("field", univ.Null()), Flag | None),
        (univ.Choice(componentType=_TWO_WORDS), Word),
        (char.BMPString(), Word),
    ],
)
def test_a_spec_that_would_be_encoded_wrongly_is_refused_with_its_class(spec, annotation):
    with pytest.raises(TypeError):
        control_with(spec, annotation)


class SessionName(lw.TypedControl):
    oid = "1.2.5"
    name: str


class Token(lw.TypedRequest):
    oid = "1.2.6"
    token: bytes | None = None


def test_a_value_may_be_plain_text_or_bytes():
    control = SessionName("é").to_control()
    assert (control.value, control.decode(types=[SessionName])) == ("é".encode(), SessionName("é"))
    for token in (None, b"", b"\xff"):
        request = Token(token).to_request()
        assert (request.request_value, request.decode(types=[Token])) == (token, Token(token))
    with pytest.raises(lw.DecodeError, match="found no value"):
        lw.Control("1.2.5").decode(types=[SessionName])


def test_a_subclass_may_convert_before_the_checks():
    class Lower(lw.Attribute):
        def __post_init__(self):
            object.__setattr__(self, "type", "".join(self.type).lower())
            super().__post_init__()

    assert (Lower(["C", "N"], 1).type, Lower("a", 1).values) == ("cn", (b"1",))


class Count(lw.Structure, spec=univ.Integer):
    count: int


_SMALL = limited(univ.Integer(), constraint.ValueRangeConstraint(1, 5))


@pytest.mark.parametrize(
    ("spec", "annotation", "place"),
    [
        (_SMALL, Count, lambda count: count),
        (univ.SequenceOf(componentType=_SMALL), tuple[Count, ...], lambda count: [count]),
        (univ.Choice(componentType=NamedTypes(NamedType("n", _SMALL))), Count, lambda count: count),
    ],
)
def test_a_structure_must_meet_the_constraints_of_its_place(spec, annotation, place):
    own, _ = control_with(spec, annotation)
    assert own(place(Count(5))).to_control().value.endswith(b"\2\1\5")
    with pytest.raises(lw.EncodeError, match="found 6; expected 1 to 5"):
        own(place(Count(6)))


class RangeSpec(univ.Sequence):
    componentType = NamedTypes(
        NamedType("low", univ.Integer()), OptionalNamedType("high", univ.Integer())
    )
    subtypeSpec = constraint.WithComponentsConstraint(
        ("high", constraint.ComponentPresentConstraint())
    )


def test_a_constraint_on_components_is_applied():
    class Range(lw.TypedControl, spec=RangeSpec):
        oid = "1.2.3"
        low: int
        high: int | None

    assert Range(1, 0).to_control().value.hex() == "3006020101020100"
    with pytest.raises(lw.EncodeError, match="breaks a constraint of RangeSpec"):
        Range(1, None)


def test_fields_in_another_order_than_the_specs_are_refused():
    with pytest.raises(TypeError, match="in another order"):

        class Range(lw.TypedControl, spec=RangeSpec):
            oid = "1.2.3"
            high: int
            low: int | None
