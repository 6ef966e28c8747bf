"""`Entry.typed`, and datetimes as values."""

import pickle
from datetime import UTC, datetime, timedelta, timezone
from uuid import UUID

import pytest
from hypothesis import given
from hypothesis import strategies as st

import ldapwire as lw
from ldapwire import ACTIVE_DIRECTORY_REGISTRY, DEFAULT_REGISTRY, DN, Entry

GUID = "ab721a53-1e2f-11d0-9819-00aa0040529b"
MOMENT = datetime(2020, 1, 1, 13, tzinfo=timezone(timedelta(hours=13)))
TICKS = 116444736000000000 + 1577836800 * 10**7  # 1970 as a FILETIME, and the Unix time of 2020
LARGEST = 2**63 - 1


def typed(name, value, registry=DEFAULT_REGISTRY):
    [result] = Entry("o=a", {name: value}, registry=registry).typed(name)
    return result


@pytest.mark.parametrize(
    ("name", "value", "expected"),
    [
        ("cn;lang-de", "Zoë", "Zoë"),
        ("uidNumber", "-7", -7),
        ("pwdLockout", "FALSE", False),
        ("createTimestamp", "199412160532-0500", datetime(1994, 12, 16, 10, 32, tzinfo=UTC)),
        ("createTimestamp", "20200101000000.1234567Z", MOMENT + timedelta(microseconds=123456)),
        ("pwdAccountLockedTime", "000001010000Z", datetime.min.replace(tzinfo=UTC)),
        ("member", "CN=A, O=B", DN.parse("cn=a,o=b")),
        ("uniqueMember", "o=a#'1'B", "o=a#'1'B"),
        ("entryUUID", GUID.upper(), UUID(GUID)),
        ("sambaSID", "S-1-1-0", "S-1-1-0"),
        ("jpegPhoto", b"a", b"a"),
        ("madeUp", "7", b"7"),
        ("madeUpGUID", "7", b"7"),
    ],
)
def test_a_value_goes_by_its_syntax(name, value, expected):
    assert (type(typed(name, value)), typed(name, value)) == (type(expected), expected)


@pytest.mark.parametrize("registry", [DEFAULT_REGISTRY, ACTIVE_DIRECTORY_REGISTRY])
@pytest.mark.parametrize(
    ("name", "value", "expected"),
    [
        ("objectGUID", UUID(GUID).bytes_le, UUID(GUID)),
        ("objectSid", bytes.fromhex("010100000000000100000000"), "S-1-1-0"),
        ("objectGUID", GUID, UUID(GUID)),
        ("objectSid", "S-1-1-0", "S-1-1-0"),
        ("groupType", -2147483646, 0x80000002),
        ("sAMAccountType", 5, 5),
        ("pwdLastSet", TICKS, MOMENT),
        ("pwdLastSet", 0, None),
        ("accountExpires", 0, None),
        ("accountExpires", LARGEST, None),
        ("msDS-UserPasswordExpiryTimeComputed", LARGEST, None),
        ("msDS-UserPasswordExpiryTimeComputed", 0, datetime(1601, 1, 1, tzinfo=UTC)),
        ("ms-Mcs-AdmPwdExpirationTime", 0, datetime(1601, 1, 1, tzinfo=UTC)),
        ("msLAPS-PasswordExpirationTime", 0, datetime(1601, 1, 1, tzinfo=UTC)),
        ("maxPwdAge", -36288000000000, timedelta(42)),
        ("maxPwdAge", 0, None),
        ("minPwdAge", 0, timedelta()),
        ("forceLogoff", -LARGEST - 1, None),
    ],
)
def test_active_directorys_values_are_decoded(name, value, expected, registry):
    assert pickle.loads(pickle.dumps(typed(name, value, registry))) == expected


def test_flags_have_their_names():
    flags = typed("userAccountControl", 514)
    assert [flag.name for flag in flags] == ["ACCOUNTDISABLE", "NORMAL_ACCOUNT"]
    assert Entry("o=a", {"userAccountControl": flags})["userAccountControl"] == (b"514",)


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("uidNumber", "1_0"),
        ("uidNumber", "9" * 5000),
        ("pwdLockout", "yes"),
        ("createTimestamp", "20200230000000Z"),
        ("createTimestamp", "00000101000000Z"),
        ("member", "no name"),
        ("cn", b"\xff"),
        ("entryUUID", GUID.replace("-", "")),
        ("pwdLastSet", -1),
        ("objectSid", b"\1\5"),
        ("objectGUID", "abc"),
        ("lastLogon", LARGEST - 1),
        ("maxPwdAge", 1),
    ],
)
def test_an_invalid_value_is_refused_with_its_place(name, value):
    with pytest.raises(lw.DecodeError, match=f"value 0 of '{name}'"):
        typed(name, value)


def test_an_attribute_is_found_by_any_name_and_must_be_whole():
    entry = Entry("o=a", {"sn": "a", "member;range=0-0": "o=b", "l;range=0-*": "c"})
    assert (entry.typed("surname"), entry.typed("l")) == (("a",), ("c",))
    assert entry.typed("member;range=0-0") == (DN.parse("o=b"),)
    with pytest.raises(lw.LDAPWireError, match="only a part"):
        entry.typed("member")
    with pytest.raises(KeyError):
        entry.typed("name")


@pytest.mark.parametrize(
    ("name", "written"),
    [
        ("modifyTimestamp", b"20200101000000Z"),
        ("whenChanged", b"20200101000000.0Z"),
        ("PWDLASTSET", b"%d" % TICKS),
        ("1.2.840.113556.1.4.159", b"%d" % TICKS),
    ],
)
def test_a_datetime_is_written_as_its_attribute_holds_it(name, written):
    assert {
        lw.GreaterOrEqual(name, MOMENT).value,
        lw.ExtensibleMatch(name, MOMENT).value,
        lw.FilterTemplate(f"({name}<=%s)").fill(MOMENT).value,
        lw.CompareAssertion(name, MOMENT).value,
        *lw.Attribute(values=[MOMENT], type=name).values,
        *Entry("o=a", {name: MOMENT})[name],
    } == {written}
    assert lw.EqualityMatch(name, written).matches({name: MOMENT})


@given(st.datetimes(datetime(1601, 1, 2), timezones=st.just(UTC)))
def test_a_datetime_reads_back(moment):
    assert typed("createTimestamp", moment) == typed("lastLogon", moment) == moment


@pytest.mark.parametrize(
    ("name", "moment"),
    [
        ("createTimestamp", datetime(2020, 1, 1)),
        ("accountExpires", datetime(1601, 1, 1, tzinfo=UTC)),
        ("shadowExpire", MOMENT),
        ("maxPwdAge", MOMENT),
    ],
)
def test_a_datetime_that_cannot_be_written_is_refused(name, moment):
    with pytest.raises(lw.EncodeError):
        lw.EqualityMatch(name, moment)


def test_a_lock_for_good_is_written_back_as_one():
    name, value = "pwdAccountLockedTime", b"000001010000Z"
    assert lw.Attribute(name, typed(name, value)).values == (value,)


def test_a_type_without_a_syntax_goes_by_its_rule():
    registry = lw.Registry([lw.AttributeType("1.2.3", ["pin"], equality="integerMatch")])
    assert typed("pin", "7", registry) == 7
