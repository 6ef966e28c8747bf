"""A store that has only the keys picks what `matches` picks."""

import sqlite3
from datetime import UTC, datetime, timedelta, timezone

import pytest
from hypothesis import given
from hypothesis import strategies as st

import ldapwire as lw
from ldapwire import ACTIVE_DIRECTORY_REGISTRY, Registry, Substrings, matching_key, substring_keys

TEXT = st.text("aAb \t$*ß\u0301é-1", max_size=5)
TYPES = st.sampled_from(
    "cn dnQualifier mail memberUid telephoneNumber x121Address postalAddress sambaSID uidNumber"
    " userPassword jpegPhoto madeUp".split()
)


def in_sql(condition, *values):
    connection = sqlite3.connect(":memory:")
    [(result,)] = connection.execute(f"SELECT {condition}", values)
    connection.close()
    return None if result is None else bool(result)


@given(TYPES, TEXT, TEXT)
def test_comparisons_agree(name, stored, asserted):
    for kind, symbol, rule in (
        (lw.EqualityMatch, "=", "equality"),
        (lw.GreaterOrEqual, ">=", "ordering"),
        (lw.LessOrEqual, "<=", "ordering"),
    ):
        keys = [matching_key(name, value, rule=rule) for value in (stored, asserted)]
        assert in_sql(f"? {symbol} ?", *keys) is kind(name, asserted).matches({name: stored})


@given(TYPES, TEXT, TEXT, st.lists(TEXT, max_size=2), TEXT)
def test_substrings_agree(name, stored, initial, middle, final):
    item = Substrings(name, initial[:2], [part[:1] for part in middle], final[:2])
    keys = substring_keys(item)
    pattern = keys and "*".join(
        p.replace("*", "[*]") for p in (keys.initial, *keys.any, keys.final)
    )
    key = matching_key(name, stored, rule="substring")
    assert in_sql("? GLOB ?", key, pattern) is item.matches({name: stored})


@given(st.lists(st.integers() | st.integers(-(10**120), 10**120) | st.integers(-11, 11)))
def test_integers_sort_by_their_keys(numbers):
    assert sorted(numbers, key=lambda n: matching_key("uidNumber", n)) == sorted(numbers)


@given(st.lists(st.tuples(st.datetimes(), st.integers(-1439, 1439)), min_size=2, max_size=4))
def test_times_sort_by_their_keys(times):
    def key(time):
        local, minutes = time
        zone = f"{'-' if minutes < 0 else '+'}{abs(minutes) // 60:02}{abs(minutes) % 60:02}"
        return matching_key("createTimestamp", f"{local.year:04}{local:%m%d%H%M%S.%f}{zone}")

    def moment(time):
        return time[0].replace(tzinfo=timezone(timedelta(minutes=time[1])))

    assert [moment(time) for time in sorted(times, key=key)] == sorted(map(moment, times))


@pytest.mark.parametrize(
    ("name", "one", "other"),
    [
        ("createTimestamp", "2020010112.5Z", datetime(2020, 1, 1, 12, 30, tzinfo=UTC)),
        ("createTimestamp", "202001011230,25Z", "20200101070015-0530"),
        ("objectClass", "PERSON", "2.5.6.6"),
        ("pwdAttribute", "userPassword", "2.5.4.35"),
        ("objectSid", "S-1-1-0", lw.sid_to_bytes("S-1-1-0")),
        ("objectCategory", "user", "CN=Person,CN=Schema,CN=Configuration,DC=a"),
        ("attributeTypes", "cn", "( 2.5.4.3 NAME 'cn' SUP name )"),
        ("dITStructureRules", "7", "( 7 FORM a )"),
        ("matchingRules", "caseIgnoreMatch", "( 2.5.13.2 NAME 'caseIgnoreMatch' )"),
    ],
)
def test_two_spellings_have_one_key(name, one, other):
    assert matching_key(name, one) == matching_key(name, other) is not None
    assert lw.EqualityMatch(name, one).matches({name: other})


def test_the_registry_decides():
    keys = {
        matching_key("groupType", n, registry=ACTIVE_DIRECTORY_REGISTRY) for n in (-1, 2**32 - 1)
    }
    assert keys == {matching_key("groupType", -1)}
    assert matching_key("groupType", 2**32, registry=ACTIVE_DIRECTORY_REGISTRY) is None
    server = Registry.from_schema("attributetype ( 1.2.3 NAME 'a' )")
    assert matching_key("b", "x", registry=server) is None
    assert substring_keys(Substrings("b", "x"), registry=server) is None


def test_the_keys_are_fixed_since_users_store_them():
    """Text is RFC 4518 2.6.1's. The time is two leap years and a day after the key's start."""
    keys = {
        ("cn", "A b"): " a  b ",
        ("postalAddress", "A$b"): " a \n b ",
        ("uidNumber", 120): "p13120",
        ("uidNumber", -120): "n86879",
        ("createTimestamp", "00010101000000.50Z"): f"{733 * 86400:012}.5",
        ("userPassword", "A"): "41",
        ("uniqueMember", "CN=A,O=B#'1'B"): "cn=a,o=b\n'1'B",
    }
    assert {given: matching_key(*given) for given in keys} == keys
