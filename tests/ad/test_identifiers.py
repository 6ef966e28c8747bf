"""GUIDs and SIDs, between text and bytes."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from ldap3.protocol.formatters.formatters import format_sid

from ldapwire import (
    LDAPWireError,
    ParseError,
    bytes_to_guid,
    bytes_to_sid,
    guid_to_bytes,
    sid_to_bytes,
)

ADMINISTRATORS = "01020000000000052000000020020000"


@given(st.uuids())
def test_guids_agree_with_the_standard_library(guid):
    assert guid_to_bytes(str(guid)) == guid_to_bytes(f"{{{guid}}}".upper()) == guid.bytes_le
    assert bytes_to_guid(guid.bytes_le) == str(guid)


@given(st.integers(0, 2**32 - 1), st.lists(st.integers(0, 2**32 - 1), min_size=1, max_size=15))
def test_sids_agree_with_ldap3(authority, parts):
    text = "-".join(map(str, ["S", 1, authority, *parts]))
    assert format_sid(sid_to_bytes(text)) == bytes_to_sid(sid_to_bytes(text)) == text


def test_bytes_of_the_wrong_size_are_refused():
    for convert in (bytes_to_guid, bytes_to_sid):
        with pytest.raises(LDAPWireError, match="found 15 bytes"):
            convert(bytes.fromhex(ADMINISTRATORS)[:-1])


def test_a_part_of_a_sid_that_is_too_large_is_refused_at_its_place():
    with pytest.raises(ParseError) as caught:
        sid_to_bytes("S-1-5-4294967296")
    assert caught.value.position == 5
