"""Active Directory's forms of a name: extended, well-known and binary."""

import uuid

import pytest

from ldapwire import (
    DN,
    DNBinary,
    ExtendedDN,
    ParseError,
    WellKnownDN,
)

GUID = uuid.UUID("b3d4bfbd-3c45-4ee2-98e2-7b4a698a61b8")
ADMINISTRATORS = "01020000000000052000000020020000"


def test_an_extended_dn_reads_the_same_in_both_spellings():
    readable = f"<GUID={GUID}>;<SID=S-1-5-32-544>;CN=a,DC=b"
    in_hex = f"<GUID={GUID.bytes_le.hex()}>;<SID={ADMINISTRATORS}>;CN=a,DC=b"
    value = ExtendedDN(str(GUID), "S-1-5-32-544", DN.parse("CN=a,DC=b"))
    assert ExtendedDN.parse(readable) == ExtendedDN.parse(in_hex) == value
    assert (str(value), value.format(hex=True)) == (readable, in_hex)
    assert ExtendedDN.parse("<SID=S-1-1-0>") == ExtendedDN(sid="S-1-1-0")


def test_well_known_and_binary_forms_give_their_parts():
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
    ],
)
def test_errors_have_their_place(read, text, position):
    with pytest.raises(ParseError) as caught:
        read(text)
    assert caught.value.position == position
