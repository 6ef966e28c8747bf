"""Passwords stay out of a message's repr and JSON."""

import json

import pytest

import ldapwire as lw
from ldapwire import EncodeError, Message

SECRET = b"hunter2"
_password = lw.Attribute("userPassword;binary", [SECRET])
_guess = lw.EqualityMatch("USERPASSWORD", SECRET)


@pytest.mark.parametrize(
    "message",
    [
        Message(1, op)
        for op in (
            lw.BindRequest("cn=a", lw.SimpleCredentials(SECRET)),
            lw.BindRequest("", lw.SaslCredentials("PLAIN", b"\0a\0" + SECRET)),
            lw.BindRequest("", lw.SicilyResponse(SECRET)),
            lw.BindResponse(server_sasl_creds=SECRET),
            lw.AddRequest("cn=a", [_password]),
            lw.SearchResultEntry("cn=a", [_password]),
            lw.ModifyRequest("cn=a", [lw.Change(2, lw.Attribute("unicodePwd", [SECRET]))]),
            lw.CompareRequest("cn=a", lw.CompareAssertion("2.5.4.35", SECRET)),
            lw.SearchRequest("", filter=~_guess),
            lw.PasswordModify("cn=a", SECRET, SECRET).to_request(),
            lw.PasswordModifyResponse(SECRET).to_response(),
        )
    ]
    + [
        Message(1, lw.DelRequest("cn=a"), [control.to_control()])
        for control in (lw.Assertion(_guess), lw.PreReadResponse("cn=a", [_password]))
    ],
)
def test_secrets_are_hidden_and_hidden_json_is_refused(message):
    hidden = message.to_dict()
    for text in (repr(message), json.dumps(hidden)):
        assert SECRET.decode() not in text and SECRET.hex() not in text
    with pytest.raises(EncodeError, match="--show-secrets"):
        Message.from_dict(hidden)
    assert Message.from_dict(message.to_dict(show_secrets=True)) == message


@pytest.mark.parametrize(
    "name", ["userPassword;", " userPassword ", "userPassword:x", "OID.2.5.4.35"]
)
def test_a_secret_under_a_malformed_description_is_hidden(name):
    message = lw.Message(1, lw.AddRequest("o=a", [lw.Attribute(name, ["hunter2"])]))
    assert "hunter2" not in repr(message) + str(message.to_dict())


def test_a_value_that_reads_like_the_mark_is_no_secret():
    control = lw.Assertion(lw.EqualityMatch("cn", "<hidden>")).to_control()
    assert repr(control.value) in repr(control)
