"""What is hidden, and that hiding changes nothing that a record does."""

import io
import json

import pytest

import ldapwire as lw
from tests.support.tools import program, run

ASSERTION = lw.Assertion(lw.Filter.parse("(userPassword=hunter2)")).to_control(critical=True)
PASSWORD, NAME = lw.Attribute("userPassword", ["hunter2"]), lw.Attribute("cn", ["x" * 200])


def views(attribute, value):
    """Each default view of a value, in each place that it can stand in."""
    entry = lw.Entry("cn=a", {attribute: value})
    item = lw.EqualityMatch(attribute, value)
    yield from (repr(entry), lw.to_ldif(entry, show_secrets=False), repr(item))
    for op in (
        entry.to_search_result_entry(),
        entry.to_add_request(),
        lw.ModifyRequest("cn=a", [lw.Change(2, lw.Attribute(attribute, [value]))]),
        lw.CompareRequest("cn=a", lw.CompareAssertion(attribute, value)),
        lw.SearchRequest("cn=a", filter=~item),
        lw.SearchRequest("cn=a", filter=lw.Substrings(attribute, initial=value)),
        lw.SearchRequest("cn=a", filter=lw.ExtensibleMatch(attribute, value)),
    ):
        yield from (repr(op), json.dumps(lw.Message(1, op).to_dict()))


@pytest.mark.parametrize(
    ("attribute", "value"),
    [
        # slapo-accesslog(5)
        *[("reqMod", f"userPassword:{mark} hunter2") for mark in "+-=#"],
        ("REQMOD", "olcRootPW;x-a:= hunter2"),
        ("reqOld", "userPassword: hunter2"),
        ("reqAssertion", "userPassword:= hunter2"),
        ("reqFilter", "(&(uid=a)(userPassword=hunter2))"),
        ("reqData", "hunter2"),
        ("changes", "replace: cn\ncn: a\n-\nunhashed#user#password: hunter2\n"),
        *[(name, "hunter2") for name in ("pKCS8PrivateKey;binary", "oathTokenPIN", "oathEncKey")],
    ],
)
def test_a_secret_is_hidden_in_every_view(attribute, value):
    for view in views(attribute, value):
        assert "hunter2" not in view and "hidden" in view


def test_the_access_log_hides_a_control_that_holds_a_secret():
    logged = '{0}{1.3.6.1.1.12 criticality TRUE controlValue "%s"}'
    assert all("hidden" in view for view in views("reqControls", logged % ASSERTION.value.hex()))
    assert not any("hidden" in view for view in views("reqControls", logged % "870161"))


@pytest.mark.parametrize(
    ("attribute", "value"),
    [
        ("reqMod", "description:= userPassword: is secret"),
        ("reqMod", "userPassword:-"),
        ("reqFilter", "(cn=secret)"),
        ("description", "userPassword: a"),
    ],
)
def test_other_values_are_shown(attribute, value):
    assert not any("hidden" in view for view in views(attribute, value))


def test_only_the_values_that_quote_a_secret_are_hidden():
    entry = lw.Entry("cn=log", {"reqMod": ["cn:= a", "userPassword:= hunter2"]})
    assert lw.to_ldif(entry, show_secrets=False) == (
        "dn: cn=log\nreqMod: cn:= a\n# reqMod: <hidden>\n\n"
    )
    [attribute] = lw.Message(1, entry.to_search_result_entry()).to_dict()["attributes"]
    assert attribute["vals"] == ["cn:= a", {"hidden": True}]


CHANGES = [
    lw.Message(1, lw.DelRequest("o=a"), [ASSERTION]),
    lw.Message(1, lw.ModifyDNRequest("o=a", "o=b", True), [ASSERTION]),
    lw.Message(1, lw.AddRequest("o=a", [NAME, PASSWORD])),
    lw.Message(1, lw.ModifyRequest("o=a", [lw.Change(1, PASSWORD), lw.Change(2, NAME)])),
]


@pytest.mark.parametrize("message", CHANGES)
def test_a_change_with_a_hidden_part_does_nothing(message):
    after = lw.Message(1, lw.DelRequest("o=next"))
    text = lw.to_ldif(message, show_secrets=False) + lw.to_ldif(after, show_secrets=False)
    assert "# dn: o=a" in text and "hunter2" not in text
    assert list(lw.read_ldif(io.BytesIO(text.encode()))) == [after]


def test_ldapmodify_finds_nothing_to_do_in_hidden_changes(tmp_path):
    changes = [*CHANGES, lw.DelRequest("o=next")]
    (path := tmp_path / "changes.ldif").write_text(
        "".join(lw.to_ldif(change, show_secrets=False) for change in changes)
    )
    planned = run(program("ldapmodify", "ldap-utils"), "-n", "-f", path)
    assert planned.split() == ["!deleting", "entry", '"o=next"']


def test_removing_a_password_hides_nothing_and_stays_a_change():
    removal = lw.ModifyRequest("o=a", [lw.Change(1, lw.Attribute("userPassword"))])
    assert lw.to_ldif(removal, show_secrets=False) == lw.to_ldif(removal)


MODIFY = lw.Message(1, lw.ModifyRequest("o=a", [lw.Change(2, PASSWORD)])).to_ber()
SEARCH = lw.Message(
    1, lw.SearchRequest("", filter=lw.Filter.parse("userPassword=hunter2"))
).to_ber()


@pytest.mark.parametrize(
    "ber",
    [
        MODIFY.replace(b"o=a\x30\x20", b"o=a\x30\x00"),  # the change becomes an extension
        MODIFY.replace(b"\x66", b"\x72", 1),  # an unknown operation
        MODIFY.replace(b"\x66\x27\x04\x03o=a\x30\x20", b"\x66\x07\x04\x03o=a\x30\x00"),
        SEARCH.replace(b"\x04\x0cuser", b"\x05\x0cuser"),  # an unknown filter
    ],
)
def test_one_damaged_byte_does_not_show_a_password(cli, ber):
    assert ber not in (MODIFY, SEARCH)
    views = [cli("message", verb, ber.hex()).out for verb in ("decode", "explain")]
    for view in [*views, repr(lw.Message.from_ber(ber))]:
        assert "hunter2" not in view and b"hunter2".hex() not in view
    assert all(views) and "<hidden>" in views[-1]


@pytest.mark.parametrize(
    "lines",
    [
        "modify\n userPassword: hunter2",
        "modify\nreplace: userPassword\nhunter2:x",
        "modify\nreplace: userPassword\n userPassword: hunter2\ncn: a",
    ],
)
def test_an_error_in_a_damaged_change_quotes_no_password(lines):
    with pytest.raises(lw.ParseError, match=r"line \d") as raised:
        list(lw.read_ldif(io.BytesIO(f"dn: o=a\nchangetype: {lines}\n".encode())))
    assert "hunter2" not in str(raised.value)
