"""`_ber`, pyasn1's codec on `ldapwire.specs`, and asn1tools on asn1/ agree."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pyasn1.codec.ber.decoder import decode
from pyasn1.codec.ber.encoder import encode

from ldapwire import DN, Filter, Message, specs
from ldapwire._ber.objects import ber_to_object, object_to_ber
from ldapwire._ber.reader import Reader
from ldapwire._ber.writer import Writer
from tests.support.strategies import asn1_values, encodings, names, notation

NAME_SPECS = "RDNSequence", "RelativeDistinguishedName", "AttributeTypeAndValue"


@pytest.mark.parametrize("name", [name for name in specs.__all__ if name not in NAME_SPECS])
@settings(max_examples=60)
@given(data=st.data())
def test_three_codecs_agree(name, data):
    value, spec = data.draw(asn1_values(name)), getattr(specs, name)
    ber = bytes(notation().encode(name, value))
    assert Writer(spec).write(Reader(spec).read(ber, 100)) == ber
    theirs, rest = decode(ber, asn1Spec=spec())
    assert not rest
    # pyasn1 writes TRUE as 01, so its bytes are compared by what they mean.
    for encoded in (encode(theirs), object_to_ber(theirs), encode(ber_to_object(spec, ber))):
        assert notation().decode(name, encoded) == value


@given(names)
def test_three_codecs_agree_on_names(ber):
    dn = DN.from_ber(ber)
    pairs = [[(ava.oid, ava.ber) for ava in rdn] for rdn in reversed(dn.rdns)]
    theirs = decode(ber, asn1Spec=specs.RDNSequence())[0]
    for decoded in (notation().decode("RDNSequence", ber), theirs):
        assert [[(str(a["type"]), bytes(a["value"])) for a in rdn] for rdn in decoded] == pairs
    assert DN(dn.rdns).to_ber() == encode(dn.to_asn1()) == DN.from_asn1(theirs).to_ber() == ber


@given(encodings("Filter"))
def test_filters_pass_through_values_and_pyasn1(ber):
    value = Filter.from_ber(ber)
    assert value.to_ber() == ber
    assert Filter.from_asn1(decode(ber, asn1Spec=specs.Filter())[0]) == value
    assert Filter.from_ber(encode(value.to_asn1())) == value


@given(asn1_values("LDAPMessage"))
def test_messages_pass_through_values_and_pyasn1(plain):
    plain.pop("responseName", None)
    if not plain.get("controls"):  # the shortest encoding leaves an empty list out
        plain.pop("controls", None)
    ber = bytes(notation().encode("LDAPMessage", plain))
    value = Message.from_ber(ber)
    assert (value.id, value.to_ber()) == (plain["messageID"], ber)
    assert Message.from_asn1(decode(ber, asn1Spec=specs.LDAPMessage())[0]) == value
    assert Message.from_ber(encode(value.to_asn1())) == value
