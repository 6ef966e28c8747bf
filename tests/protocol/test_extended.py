"""Extended operations. asn1tools encodes the expected values."""

import pytest

import ldapwire as lw
from ldapwire import Message
from tests.support.strategies import notation


def ber(name, plain=None, **fields):
    return bytes(notation().encode(name, fields if plain is None else plain))


def through_json(message):
    return lw.Message.from_dict(message.to_dict(show_secrets=True))


@pytest.mark.parametrize(
    ("typed", "oid", "value"),
    [
        (lw.StartTLS(), "1.3.6.1.4.1.1466.20037", None),
        (lw.WhoAmI(), "1.3.6.1.4.1.4203.1.11.3", None),
        (lw.Cancel(7), "1.3.6.1.1.8", ber("CancelRequestValue", cancelID=7)),
        (lw.PasswordModify(), "1.3.6.1.4.1.4203.1.11.1", None),
        (
            lw.PasswordModify("u", new_password=b"n"),
            "1.3.6.1.4.1.4203.1.11.1",
            ber("PasswdModifyRequestValue", userIdentity=b"u", newPasswd=b"n"),
        ),
    ],
)
def test_a_request_has_its_oid_and_value_and_reads_back(typed, oid, value):
    assert typed.to_request() == lw.ExtendedRequest(oid, value)
    assert lw.ExtendedRequest(oid, value).decode() == typed
    assert lw.ExtendedRequest("1.2.3", value).decode() is None


@pytest.mark.parametrize(
    ("typed", "plain"),
    [
        (lw.SyncNewCookie(b"c"), ("newcookie", b"c")),
        (
            lw.SyncRefreshDelete(b"c", False),
            ("refreshDelete", {"cookie": b"c", "refreshDone": False}),
        ),
        (lw.SyncRefreshPresent(), ("refreshPresent", {})),
        (lw.SyncIdSet(uuids=[bytes(16)]), ("syncIdSet", {"syncUUIDs": [bytes(16)]})),
    ],
)
def test_sync_info_has_its_value_and_reads_back(typed, plain):
    response = lw.IntermediateResponse("1.3.6.1.4.1.4203.1.9.1.4", ber("SyncInfoValue", plain))
    assert (typed.to_response(), response.decode()) == (response, typed)
    assert through_json(Message(1, response)).op == response


@pytest.mark.parametrize(
    "options",
    [
        {"request_value": b"0\x0c\x04\x01a\x04\x07hunter2"},
        {"request_value": b"0\x0c\x80\x01a\x04\x07hunter2"},
        {"request_value": b"0\x09\x83\x07hunter2"},
        {"request_value": b"0\x0f\x80\x01a\x83\x01x\x04\x07hunter2"},
        {"request_value": b"0\x0c\x80\x01a\x41\x07hunter2"},
        {"extensions": b"\x04\x0b0\x09\x82\x07hunter2"},
    ],
)
def test_a_password_modify_with_untagged_fields_is_refused_and_hidden(options):
    request = lw.ExtendedRequest(lw.PasswordModify.oid, **options)
    with pytest.raises(lw.DecodeError, match="tag"):
        request.decode()
    shown = repr(request) + str(document := lw.Message(1, request).to_dict())
    assert "malformed" in document and "hunter2" not in shown and b"hunter2".hex() not in shown


def test_so_is_an_untagged_generated_password_but_not_an_extension():
    with pytest.raises(lw.DecodeError, match="tag"):
        lw.PasswordModifyResponse.from_response(lw.ExtendedResponse(response_value=b"0\3\4\1x"))
    extended = lw.PasswordModify("u", extensions=b"\x83\x07hunter2")
    assert extended.to_request().decode() == extended and "hunter2" not in repr(extended)
