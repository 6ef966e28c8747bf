"""Typed controls. asn1tools encodes the expected values."""

import pytest

import ldapwire as lw
from ldapwire import Control, DecodeError, Message
from ldapwire.protocol.controls import typed_controls
from tests.support.strategies import notation


def ber(name, plain=None, **fields):
    return bytes(notation().encode(name, fields if plain is None else plain))


ENTRY = ber("SearchResultEntry", objectName=b"o=a", attributes=[{"type": b"o", "vals": [b"a"]}])
SORT_KEY = {"attributeType": b"cn", "orderingRule": b"r", "reverseOrder": True}
WINDOW = {"beforeCount": 1, "afterCount": 2}
CONTROLS = [
    (
        lw.PagedResults(5, b"c"),
        "1.2.840.113556.1.4.319",
        ber("PagedResultsValue", size=5, cookie=b"c"),
    ),
    (
        lw.SortRequest([lw.SortKey("cn", "r", True)]),
        "1.2.840.113556.1.4.473",
        ber("SortKeyList", [SORT_KEY]),
    ),
    (
        lw.SortResponse(16, "cn"),
        "1.2.840.113556.1.4.474",
        ber("SortResult", sortResult="noSuchAttribute", attributeType=b"cn"),
    ),
    (
        lw.VLVRequest(1, 2, lw.VLVByValue(b"m")),
        "2.16.840.1.113730.3.4.9",
        ber("VirtualListViewRequest", **WINDOW, target=("greaterThanOrEqual", b"m")),
    ),
    (lw.VLVResponse(3, 4), "2.16.840.1.113730.3.4.10", bytes.fromhex("30090201030201040a0100")),
    (lw.Assertion(lw.Present("a")), "1.3.6.1.1.12", b"\x87\x01a"),
    (lw.PreReadRequest(["o"]), "1.3.6.1.1.13.1", ber("AttributeSelection", [b"o"])),
    (lw.PostReadRequest(["o"]), "1.3.6.1.1.13.2", ber("AttributeSelection", [b"o"])),
    (lw.PreReadResponse("o=a", [lw.Attribute("o", ["a"])]), "1.3.6.1.1.13.1", ENTRY),
    (lw.PostReadResponse("o=a", [lw.Attribute("o", ["a"])]), "1.3.6.1.1.13.2", ENTRY),
    (lw.ProxiedAuthorization("dn:o=a"), "2.16.840.1.113730.3.4.18", b"dn:o=a"),
    (lw.ManageDsaIT(), "2.16.840.1.113730.3.4.2", None),
    (
        lw.SyncRequest(3, b"c"),
        "1.3.6.1.4.1.4203.1.9.1.1",
        ber("SyncRequestValue", mode="refreshAndPersist", cookie=b"c"),
    ),
    (
        lw.SyncState(1, bytes(16)),
        "1.3.6.1.4.1.4203.1.9.1.2",
        ber("SyncStateValue", state="add", entryUUID=bytes(16)),
    ),
    (
        lw.SyncDone(None, True),
        "1.3.6.1.4.1.4203.1.9.1.3",
        ber("SyncDoneValue", refreshDeletes=True),
    ),
    (lw.PasswordPolicyRequest(), "1.3.6.1.4.1.42.2.27.8.5.1", None),
    (
        lw.PasswordPolicyResponse(lw.GraceAuthNsRemaining(2), 1),
        "1.3.6.1.4.1.42.2.27.8.5.1",
        bytes.fromhex("3008a003810102810101"),
    ),
    (
        lw.DirSync(-(2**31), 9, b"c"),
        "1.2.840.113556.1.4.841",
        ber("DirSyncValue", flags=-(2**31), maxBytes=9, cookie=b"c"),
    ),
    (lw.SDFlags(7), "1.2.840.113556.1.4.801", ber("SDFlagsRequestValue", flags=7)),
    (lw.ExtendedDNRequest(1), "1.2.840.113556.1.4.529", ber("ExtendedDNRequestValue", flag=1)),
    (
        lw.PersistentSearch(lw.EntryChangeType.ADD | lw.EntryChangeType.MOD_DN, True),
        "2.16.840.1.113730.3.4.3",
        ber("PersistentSearchValue", changeTypes=9, changesOnly=True, returnECs=True),
    ),
    (
        lw.EntryChangeNotification(8, "o=a", 7),
        "2.16.840.1.113730.3.4.7",
        ber("EntryChangeNotificationValue", changeType="modDN", previousDN=b"o=a", changeNumber=7),
    ),
    (lw.PasswordExpired(), "2.16.840.1.113730.3.4.4", b"0"),
    (lw.PasswordExpiring(86400), "2.16.840.1.113730.3.4.5", b"86400"),
    (lw.AuthorizationIdentityRequest(), "2.16.840.1.113730.3.4.16", None),
    (lw.AuthorizationIdentityResponse("dn:o=a"), "2.16.840.1.113730.3.4.15", b"dn:o=a"),
    (lw.TreeDelete(), "1.2.840.113556.1.4.805", None),
    (lw.ShowDeleted(), "1.2.840.113556.1.4.417", None),
    (lw.PermissiveModify(), "1.2.840.113556.1.4.1413", None),
    (lw.ChangeNotificationRequest(), "1.2.840.113556.1.4.528", None),
]


def through_json(message):
    return lw.Message.from_dict(message.to_dict(show_secrets=True))


@pytest.mark.parametrize(
    ("typed", "oid", "value"), CONTROLS, ids=[type(c[0]).__name__ for c in CONTROLS]
)
def test_a_control_has_its_oid_and_value_and_reads_back(typed, oid, value):
    control = typed.to_control(critical=True)
    assert control == Control(oid, True, value)
    message = Message.from_ber(Message(1, lw.UnbindRequest(), [control]).to_ber())
    assert message.control(type(typed)) == control.decode() == typed
    assert through_json(message) == message


def test_every_typed_control_is_tested():
    assert {type(row[0]) for row in CONTROLS} == {
        c for kinds in typed_controls().values() for c in kinds
    }


def test_unknown_and_malformed_controls_pass_through():
    controls = Control("1.2.3", True, b"\xff"), Control(lw.PagedResults.oid, False, b"\x30\x05")
    message = Message.from_ber(Message(1, lw.DelRequest("o=a"), controls).to_ber())
    assert message.controls == through_json(message).controls == controls
    assert controls[0].decode() is message.control(lw.SortResponse) is None
    with pytest.raises(DecodeError, match="PagedResultsValue"):
        message.control(lw.PagedResults)


def test_json_may_give_a_control_by_its_decoded_form_alone():
    decoded = {"type": "PagedResults", "size": 5, "cookie": "c"}
    document = {"id": 1, "op": "unbindRequest", "controls": [{"decoded": decoded}]}
    assert lw.Message.from_dict(document).controls == (
        Control(CONTROLS[0][1], False, CONTROLS[0][2]),
    )
    document["controls"][0]["controlValue"] = {"hex": "30050201000400"}
    with pytest.raises(lw.EncodeError, match="disagrees"):
        lw.Message.from_dict(document)


def test_dirsyncs_flags_have_32_bits():
    flags = lw.DirSync(flags=0x80000801)
    assert flags.to_control().decode() == flags == lw.DirSync(flags=0x80000801 - 2**32)
    with pytest.raises(lw.EncodeError):
        lw.DirSync(flags=2**32)


def test_a_sync_uuid_has_16_bytes():
    with pytest.raises(lw.DecodeError, match="found 1 bytes; expected 16"):
        lw.Control(lw.SyncState.oid, value=bytes.fromhex("30060a0101040161")).decode()
    with pytest.raises(lw.EncodeError):
        lw.SyncIdSet(uuids=[b"a"])


@pytest.mark.parametrize("value", [None, b"", b"-1", b"1 ", b"1_0", b"9" * 21])
def test_the_seconds_to_expiry_are_digits(value):
    with pytest.raises(DecodeError, match="digits"):
        Control(lw.PasswordExpiring.oid, value=value).decode()
    with pytest.raises(lw.EncodeError, match="digits"):
        lw.PasswordExpiring(-1)


def test_a_persistent_search_asks_for_every_change_by_default():
    assert lw.PersistentSearch().to_control().value.hex() == "300902010f0101000101ff"
