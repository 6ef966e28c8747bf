"""The built-in registry, and what extends it."""

import pickle

import pytest
from pyasn1_modules import rfc5280

from ldapwire import (
    ACTIVE_DIRECTORY_REGISTRY,
    DEFAULT_REGISTRY,
    DN,
    AttributeType,
    EncodeError,
    Filter,
    ObjectClass,
    Registry,
    ber_to_dn,
    dn_to_ber,
)
from tests.support.served import serving, subschema

BUILT_IN = [DEFAULT_REGISTRY, ACTIVE_DIRECTORY_REGISTRY]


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


def test_a_definition_that_says_nothing_takes_no_rule_away():
    bare = "\n".join(f"attributetype ( {k.oid} NAME '{k.name}' )" for k in DEFAULT_REGISTRY)
    registry = DEFAULT_REGISTRY.extend_from_schema(bare)
    for known in DEFAULT_REGISTRY:
        loaded = registry.get(known.name)
        for rule in ("equality", "ordering", "substring"):
            assert getattr(known, rule) in (None, getattr(loaded, rule))


@pytest.mark.parametrize("registry", BUILT_IN)
def test_the_built_in_elements_pass_the_constructors_checks(registry):
    for known in (*registry, *registry.object_classes()):
        assert type(known)(**{slot: getattr(known, slot) for slot in known.__slots__}) == known


@pytest.mark.parametrize("registry", BUILT_IN)
def test_a_built_in_registry_has_all_that_it_refers_to(registry):
    assert all(known.syntax and (known.superior or "cn") in registry for known in registry)
    for known in registry.object_classes():
        assert all(map(registry.object_class, known.superiors))
        assert [name for name in known.must + known.may if name not in registry] == []
    assert pickle.loads(pickle.dumps(registry)) is registry


def test_the_default_registry_agrees_with_slapd(tmp_path):
    with serving(tmp_path, people=0) as client:
        server = Registry.from_schema(subschema(client))

    def facts(known):
        return known.syntax, known.single_value, known.usage, known.no_user_modification

    def contents(known, registry):
        must, may = (
            {registry.get(n).oid for n in names if n in server} for names in (known.must, known.may)
        )
        return known.kind, {name.lower() for name in known.superiors}, must, may

    for theirs in server:
        ours = DEFAULT_REGISTRY.get(theirs.oid)
        assert (
            facts(ours) == facts(theirs)
            if ours
            else theirs.usage == "userApplications" or theirs.name.startswith("olc")
        ), theirs
    shared = [(k, DEFAULT_REGISTRY.object_class(k.oid)) for k in server.object_classes()]
    shared = [(theirs, ours) for theirs, ours in shared if ours]
    assert len(shared) > 35
    for theirs, ours in shared:
        assert contents(ours, DEFAULT_REGISTRY) == contents(theirs, server), theirs.name


@pytest.mark.parametrize(
    ("text", "key"),
    [("audio=A  B", "audio=a b"), ("2.5.21.5=A", "2.5.21.5=a"), ("saslAuthzTo=A", "saslauthzto=a")],
)
def test_a_late_type_has_the_key_of_an_unknown_one(text, key):
    assert DN.parse(text).normalized() == DN.parse(text, registry=Registry()).normalized() == key


def test_equal_registries_keep_their_own_keys():
    again = Registry.from_schema(DEFAULT_REGISTRY.to_subschema())
    assert {again, DEFAULT_REGISTRY} == {again} != {ACTIVE_DIRECTORY_REGISTRY}
    keys = [DN.parse("sudoUser=A", registry=r).normalized() for r in (DEFAULT_REGISTRY, again)]
    assert keys == ["sudouser=a", "1.3.6.1.4.1.15953.9.1.1=A"]


def test_classes_can_be_added_and_found():
    holder = ObjectClass("1.2.3", "holder", ["person"], "auxiliary", "uid", extensions={"x-a": "b"})
    registry = pickle.loads(pickle.dumps(DEFAULT_REGISTRY.extend([holder])))
    assert registry.object_class(b"HOLDER") == registry.object_class("1.2.3") == holder
    assert (holder.kind, holder.must, holder.extensions) == (
        "AUXILIARY",
        ("uid",),
        (("X-A", ("b",)),),
    )
    assert Filter.parse("objectClass=person").matches({"objectClass": "holder"}, registry=registry)
    assert "holder" not in registry and registry.get("cn") in registry and 5 not in registry


@pytest.mark.parametrize(
    "make",
    [
        lambda: AttributeType("1.2.3", usage="daily"),
        lambda: AttributeType("1.2.3", syntax="1.2.3{5}"),
        lambda: AttributeType("1.2.3", syntax_length=5),
        lambda: AttributeType("1.2.3", extensions={"ORIGIN": "a"}),
        lambda: ObjectClass("person"),
        lambda: ObjectClass("1.2.3", kind="CONCRETE"),
        lambda: ObjectClass("1.2.3", must=["a ) MAY ( b"]),
    ],
)
def test_an_invalid_element_is_refused(make):
    with pytest.raises(EncodeError):
        make()


def test_types_that_are_each_others_superiors_can_be_compared():
    a, b = (AttributeType(f"1.2.{n}", [name], superior=other) for n, name, other in ("1ab", "2ba"))
    registry = Registry([a, b])
    assert Filter.parse("(&(a=x)(b=y))").matches({"a": "x", "b": "y"}, registry=registry)
    with pytest.raises(EncodeError, match="its own superior"):
        registry.to_subschema()
