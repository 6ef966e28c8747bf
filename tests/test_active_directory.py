import uuid

import pytest
from hypothesis import given
from hypothesis import strategies as st
from ldap3.protocol.formatters.formatters import format_sid

from ldapwire import (
    DN,
    DNBinary,
    ExtendedDN,
    LDAPWireError,
    ParseError,
    WellKnownDN,
    bytes_to_guid,
    bytes_to_sid,
    guid_to_bytes,
    sid_to_bytes,
)

GUID = uuid.UUID("b3d4bfbd-3c45-4ee2-98e2-7b4a698a61b8")
ADMINISTRATORS = "01020000000000052000000020020000"


@given(st.uuids())
def test_guids_agree_with_the_standard_library(guid):
    assert guid_to_bytes(str(guid)) == guid_to_bytes(f"{{{guid}}}".upper()) == guid.bytes_le
    assert bytes_to_guid(guid.bytes_le) == str(guid)


@given(st.integers(0, 2**32 - 1), st.lists(st.integers(0, 2**32 - 1), min_size=1, max_size=15))
def test_sids_agree_with_ldap3(authority, parts):
    text = "-".join(map(str, ["S", 1, authority, *parts]))
    assert format_sid(sid_to_bytes(text)) == bytes_to_sid(sid_to_bytes(text)) == text


def test_an_extended_dn_in_both_spellings():
    readable = f"<GUID={GUID}>;<SID=S-1-5-32-544>;CN=a,DC=b"
    in_hex = f"<GUID={GUID.bytes_le.hex()}>;<SID={ADMINISTRATORS}>;CN=a,DC=b"
    value = ExtendedDN(str(GUID), "S-1-5-32-544", DN.parse("CN=a,DC=b"))
    assert ExtendedDN.parse(readable) == ExtendedDN.parse(in_hex) == value
    assert (str(value), value.format(hex=True)) == (readable, in_hex)
    assert ExtendedDN.parse("<SID=S-1-1-0>") == ExtendedDN(sid="S-1-1-0")


def test_well_known_and_binary_forms():
    users = "a9d1ca15768811d1aded00c04fd8d5cd"
    assert WellKnownDN.parse(f"<WKGUID={users},DC=b>") == WellKnownDN(users, DN.parse("DC=b"))
    binary = DNBinary.parse("B:4:0AfF:CN=a")
    assert (binary.data, str(binary)) == (b"\x0a\xff", "B:4:0AFF:CN=a")


@pytest.mark.parametrize(
    ("read", "text", "position"),
    [
        (ExtendedDN.parse, "<SID=S-1-1-0>;CN=a,,", 19),
        (ExtendedDN.parse, "<SID=S-1-1-0>CN=a", 13),
        (ExtendedDN.parse, "<GUID=b3d4bfbd-x>", 15),
        (WellKnownDN.parse, "<WKGUID=00,DC=b>", 0),
        (DNBinary.parse, "B:6:0AFF:CN=a", 2),
        (sid_to_bytes, "S-1-5-4294967296", 5),
    ],
)
def test_errors_have_their_place(read, text, position):
    with pytest.raises(ParseError) as caught:
        read(text)
    assert caught.value.position == position


def test_bytes_of_the_wrong_size_are_refused():
    for convert in (bytes_to_guid, bytes_to_sid):
        with pytest.raises(LDAPWireError, match="found 15 bytes"):
            convert(bytes.fromhex(ADMINISTRATORS)[:-1])
