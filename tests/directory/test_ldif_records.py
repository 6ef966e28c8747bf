"""Records as RFC 2849 writes them, and the edges of reading them."""

import io

import pytest

import ldapwire as lw
from ldapwire import Attribute, Change, Entry, Limits, Message


def read(text, **options):
    return list(lw.read_ldif(io.BytesIO(text.encode()), **options))


def test_a_modification_has_the_words_of_the_rfc():
    changes = [Change(0, Attribute("cn", ["a~", "\x7f"])), Change(1, Attribute("sn"))]
    message = Message(1, lw.ModifyRequest("o=a", changes), [lw.Control("1.2.3", True, b"v")])
    assert lw.to_ldif(message) == (
        "dn: o=a\ncontrol: 1.2.3 true: v\nchangetype: modify\n"
        "add: cn\ncn: a~\ncn:: fw==\n-\ndelete: sn\n-\n\n"
    )
    assert lw.to_ldif(lw.SearchResultEntry("o=a", [Attribute("o", ["a"])])) == "dn: o=a\no: a\n\n"


def test_only_secrets_are_hidden_and_each_of_them():
    entry = Entry("o=a", {"userPassword": ["p1", "p2"], "o": "a"})
    hidden = "# userPassword: <hidden>\n"
    assert lw.to_ldif(entry, show_secrets=False) == f"dn: o=a\n{hidden}{hidden}o: a\n\n"
    controls = lw.Assertion(lw.EqualityMatch("userPassword", "p")), lw.ManageDsaIT()
    message = Message(1, lw.DelRequest("o=a"), [each.to_control() for each in controls])
    assert lw.to_ldif(message).count("\ncontrol: ") == 2
    assert lw.to_ldif(message, show_secrets=False).count("<hidden>") == 1


@pytest.mark.parametrize("keyword", ["changeType", "CONTROL"])
def test_an_attribute_named_as_a_keyword_does_not_make_a_change(keyword):
    entry = Entry("o=a", {keyword: "delete", "o": "a"})
    assert read(lw.to_ldif(entry)) == [entry]


def test_options_in_another_order_are_one_attribute_of_an_entry_but_not_of_a_request():
    lines = "cn;a;b: 1\ncn;b;a: 2\n"
    assert dict(read(f"dn: o=a\n{lines}")[0]) == {"cn;a;b": (b"1", b"2")}
    [request] = read(f"dn: o=a\nchangetype: add\n{lines}")
    assert [attribute.type for attribute in request.op.attributes] == ["cn;a;b", "cn;b;a"]


def test_ldifdes_word_for_a_schema_change_is_read():
    [message] = read("dn: o=a\nchangetype: ntdsSchemaModify\ndelete: cn\n- \n")
    assert message.op == lw.ModifyRequest("o=a", [Change(1, Attribute("cn"))])


def test_a_name_and_the_parts_may_reach_their_limits():
    assert read("dn: o=a\no: a\n", limits=Limits(dn_bytes=3))
    many = "dn: o=a\n" + "o: a\n" * 50
    assert read(many, limits=Limits(parts=60))
    with pytest.raises(lw.LimitError, match="parts"):
        read(many, limits=Limits(parts=50))


@pytest.mark.parametrize(
    ("ending", "code"),
    [
        ("\nsearch: 2\nresult: 1 Operations error\n", 1),
        ("ldap_sasl_bind(SIMPLE): Can't contact LDAP server (-1)\n", lw.ResultCode.OTHER),
        ("description: Size limit exceeded (4)\n", None),
    ],
)
def test_only_a_failure_makes_an_export_incomplete(ending, code):
    failures = []
    read(f"dn: o=a\no: a\n{ending}", on_incomplete=failures.append)
    assert [failure.result_code for failure in failures] == ([] if code is None else [code])
