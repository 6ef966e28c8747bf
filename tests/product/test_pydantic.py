"""Names, filters and URLs as fields of pydantic's models."""

import json

import pydantic
import pytest

import ldapwire as lw


class Settings(pydantic.BaseModel, str_strip_whitespace=True, str_to_lower=True):
    base: lw.DN
    people: lw.Filter | None = None
    server: lw.LDAPURL | int = 0
    by_group: dict[lw.DN, lw.Present] = {}


GIVEN = {
    "base": "O=Acme\\ ",
    "people": "(&(cn=A*)(!(sn=\\2a)))",
    "server": "ldap://a.test/o=Acme??sub",
    "by_group": {"CN=g": "(mail=*)"},
}


def test_text_becomes_values_and_json_is_that_text():
    settings = Settings.model_validate_json(json.dumps(GIVEN))
    assert settings.base.values("o") == ("Acme ",)
    assert isinstance(settings.people, lw.And) and settings.server.host == "a.test"
    assert json.loads(settings.model_dump_json()) == settings.model_dump(mode="json") == GIVEN


def test_values_pass_through_as_they_are():
    settings = Settings(**GIVEN)
    dumped = settings.model_dump()
    assert dumped["base"] is settings.base and dumped["server"] is settings.server
    assert Settings.model_validate(dumped, strict=True).people is settings.people


def test_the_other_members_of_a_union_keep_their_json():
    document = Settings(base="").model_dump(mode="json")
    assert document == {"base": "", "people": None, "server": 0, "by_group": {}}


@pytest.mark.parametrize(
    ("field", "given", "reason"),
    [
        ("base", "CN=a,,", "at position 5"),
        ("base", 5, "valid string"),
        ("base", lw.Present("a"), "valid string"),
        ("people", "(a=", "at position 3"),
        ("server", "http://a.test", "expected ldap://"),
        ("by_group", {"o=a": "(a=1)"}, "found EqualityMatch; expected Present"),
    ],
)
def test_bad_input_is_a_validation_error_at_its_field(field, given, reason):
    with pytest.raises(pydantic.ValidationError, match=reason) as raised:
        Settings(**GIVEN | {field: given})
    assert raised.value.errors()[0]["loc"][0] == field


@pytest.mark.parametrize("mode", ["validation", "serialization"])
@pytest.mark.parametrize("kind", [lw.DN, lw.Filter, lw.LDAPURL])
def test_the_json_schema_is_a_string(kind, mode):
    assert pydantic.TypeAdapter(kind).json_schema(mode=mode) == {"type": "string"}
