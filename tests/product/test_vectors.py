"""The conversions give what the files in vectors/ say."""

import pytest

import ldapwire
from ldapwire import DN, DecodeError, Filter, LDAPWireError, Message, ParseError
from tests.support import vectors

# Each conversion, by its function and by its value class.
ENCODERS = {
    "dn": (ldapwire.dn_to_ber, lambda text, **options: DN.parse(text, **options).to_ber()),
    "filter": (ldapwire.filter_to_ber, lambda text, **o: Filter.parse(text, **o).to_ber()),
    "message": (lambda document: Message.from_dict(document).to_ber(),),
}
DECODERS = {
    "dn": (ldapwire.ber_to_dn, lambda ber, **options: DN.from_ber(ber).format(**options)),
    "filter": (ldapwire.ber_to_filter, lambda ber, **o: Filter.from_ber(ber).format(**o)),
    "message": (lambda ber: Message.from_ber(ber).to_dict(show_secrets=True),),
}


def cases(direction):
    return [
        pytest.param(name, case, id=f"{name}: {case['kind']}")
        for name in ENCODERS
        for case in vectors.load(name)
        if case["direction"] in (direction, "both")
    ]


def check(convert, given, options, case, expected):
    if "error" not in case:
        assert convert(given, **options) == expected
        return
    kind = ParseError if "position" in case else DecodeError if "offset" in case else LDAPWireError
    with pytest.raises(kind) as caught:
        convert(given, **options)
    for place in case.keys() & {"position", "offset"}:
        assert getattr(caught.value, place) == case[place]


@pytest.mark.parametrize(("name", "case"), cases("encode"))
def test_encoding_gives_the_vectors_bytes_or_error(name, case):
    options = {key: case[key] for key in case.keys() & {"dialect"}}
    for encode in ENCODERS[name]:
        given = case.get("text", case.get("json"))
        check(encode, given, options, case, bytes.fromhex(case.get("ber", "")))


@pytest.mark.parametrize(("name", "case"), cases("decode"))
def test_decoding_gives_the_vectors_text_or_error(name, case):
    keys = {"dialect", "exact", "ascii"} if name == "dn" else {"ascii"}
    options = {key: case[key] for key in case.keys() & keys}
    for decode in DECODERS[name]:
        check(decode, bytes.fromhex(case["ber"]), options, case, case.get("text", case.get("json")))
