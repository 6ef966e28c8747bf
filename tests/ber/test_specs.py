"""The specs can be used alone, and are the one source of tags and names."""

import sys

import pytest
from pyasn1.codec.ber.decoder import decode
from pyasn1.codec.ber.encoder import encode
from pyasn1.type import namedtype, univ

from ldapwire import DN, Filter, specs
from ldapwire.protocol import enums
from ldapwire.specs import controls, message
from tests.support.tools import copy_of_package, run


def test_specs_can_be_embedded_in_a_users_spec():
    class Rule(univ.Sequence):
        componentType = namedtype.NamedTypes(
            namedtype.NamedType("base", specs.RDNSequence()),
            namedtype.NamedType("filter", specs.Filter()),
        )

    rule = Rule()
    rule["base"] = DN.parse("CN=a").to_asn1()
    rule["filter"] = Filter.parse("(&(|(!(a=1))))").to_asn1()
    ber = encode(rule)
    assert ber.hex() == "301c300c310a300806035504030c0161a00ca10aa208a306040161040131"
    assert str(Filter.from_asn1(decode(ber, asn1Spec=Rule())[0]["filter"])) == "(&(|(!(a=1))))"


@pytest.mark.parametrize("enum", enums.OpenEnum.__subclasses__())
def test_enums_have_the_names_of_their_specs(enum):
    spec = getattr(message, enum.__name__, None) or getattr(controls, enum.__name__)
    ours = {member.name.replace("_", ""): member.value for member in enum}
    assert ours == {name.upper(): value for name, value in spec.namedValues.items()}


@pytest.mark.parametrize(
    ("module", "old", "new", "conversion", "expected"),
    [
        ("filter", "context(7,", "context(17,", "filter_to_ber('(a=*)')", "910161"),
        (
            "name",
            "RDNSequence(univ.SequenceOf)",
            "RDNSequence(univ.SetOf)",
            "dn_to_ber('CN=a')",
            "310c310a300806035504030c0161",
        ),
        (
            "message",
            "application(10,",
            "application(30,",
            "Message(1, lw.DelRequest('a')).to_ber()",
            "30060201015e0161",
        ),
    ],
)
def test_a_tag_changed_in_a_spec_changes_the_wire(tmp_path, module, old, new, conversion, expected):
    spec = copy_of_package(tmp_path) / "specs" / f"{module}.py"
    spec.write_text(spec.read_text().replace(old, new))
    code = f"import ldapwire as lw; print(lw.{conversion}.hex())"
    assert run(sys.executable, "-c", code, cwd=tmp_path).strip() == expected
