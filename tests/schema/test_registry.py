"""The built-in registry, and what extends it."""

from pyasn1_modules import rfc5280

from ldapwire import (
    DEFAULT_REGISTRY,
    AttributeType,
    ber_to_dn,
    dn_to_ber,
)


def test_an_added_type_is_known_only_to_the_new_registry():
    registry = DEFAULT_REGISTRY.extend([AttributeType("1.2.3.4", ["badge"], "IA5String")])
    ber = dn_to_ber("BADGE=k", registry=registry)
    assert ber.hex() == "300c310a300806032a030416016b"
    assert ber_to_dn(ber, registry=registry, exact=True) == "badge=k"
    assert ber_to_dn(ber) == "1.2.3.4=#16016b"


def test_standard_oids_agree_with_pyasn1_modules():
    theirs = {k[6:]: str(v) for k, v in vars(rfc5280).items() if k.startswith("id_at_")}
    theirs |= {"email": str(rfc5280.id_emailAddress), "dc": str(rfc5280.id_domainComponent)}
    assert {name: DEFAULT_REGISTRY.get(name).oid for name in theirs} == theirs


def test_loading_a_schema_takes_no_rule_away():
    bare = "\n".join(f"attributetype ( {k.oid} NAME '{k.name}' )" for k in DEFAULT_REGISTRY)
    registry = DEFAULT_REGISTRY.extend_from_schema(bare)
    for known in DEFAULT_REGISTRY:
        loaded = registry.get(known.name)
        for rule in ("equality", "ordering", "substring"):
            assert getattr(known, rule) in (None, getattr(loaded, rule))


def test_the_built_in_types_pass_the_constructors_checks():
    for known in DEFAULT_REGISTRY:
        assert AttributeType(*[getattr(known, slot) for slot in AttributeType.__slots__]) == known
