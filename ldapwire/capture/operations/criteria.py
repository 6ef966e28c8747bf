"""Reads what a caller or the command selects by."""

import ipaddress
import re
from collections.abc import Callable, Iterable
from datetime import UTC, datetime, timedelta
from decimal import Decimal
from functools import lru_cache
from typing import Any, TypeAlias, TypedDict

from ldapwire.capture.message_kinds import OPERATIONS
from ldapwire.capture.operations.names import RESULT_NAMES
from ldapwire.capture.operations.selection import Selection
from ldapwire.errors import LDAPWireError

OPERATION_NAMES = list(dict.fromkeys(OPERATIONS.values()))
_CODES = {name.lower(): code for code, name in RESULT_NAMES.items()}
# As ldapmodrdn, slapd's log and libldap have them.
_OTHER_NAMES = {
    "modrdn": "moddn", "modifydn": "moddn", "rename": "moddn", "mod": "modify", "del": "delete",
    "srch": "search", "cmp": "compare", "ext": "extended", "exop": "extended",
}  # fmt: skip
_Time: TypeAlias = datetime | str | float


class Criteria(TypedDict, total=False):
    """The command's options that select, as keyword arguments."""

    failed: bool
    operations: str | Iterable[str] | None
    results: int | str | Iterable[int | str] | None
    users: str | Iterable[str] | None
    hosts: str | Iterable[str] | None
    since: _Time | None
    until: _Time | None
    min_latency: float | None  # in seconds


def selection_of(given: Criteria) -> Selection:
    if unknown := given.keys() - Criteria.__annotations__.keys():
        known = ", ".join(Criteria.__annotations__)
        raise TypeError(f"found the unknown argument {min(unknown)!r}; these select: {known}")
    since, until, least = given.get("since"), given.get("until"), given.get("min_latency")
    return Selection(
        failed=bool(given.get("failed")),
        names=message_kinds(_several("operations", given.get("operations"), str)),
        codes=result_codes(_several("results", given.get("results"), str, int)),
        users=_several("users", given.get("users"), str),
        is_host=host_test(_several("hosts", given.get("hosts"), str)),
        since_ns=None if since is None else time_ns(since),
        until_ns=None if until is None else time_ns(until),
        least_ms=None if least is None else _nanoseconds(least) / 1e6,
    )


def _several(name: str, given: Any, *kinds: type) -> tuple[Any, ...]:
    if given is None:
        return ()
    is_many = isinstance(given, Iterable) and not isinstance(given, str | bytes)
    items = tuple(given) if is_many else (given,)
    if not items:
        raise LDAPWireError(
            f"{name}: found an empty list, which selects nothing; give None for all"
        )
    for item in items:
        if not isinstance(item, kinds) or isinstance(item, bool):
            expected = " or ".join(kind.__name__ for kind in kinds)
            raise TypeError(f"{name}: expected {expected}, or a list; not {type(item).__name__}")
    return items


def listed_words(values: Iterable[str]) -> list[str]:
    return [word.strip().lower() for value in values for word in value.split(",")]


def message_kinds(values: Iterable[str]) -> set[str]:
    chosen = set()
    for word in listed_words(values):
        meant = _OTHER_NAMES.get(word, word)
        names = {name for name, op in OPERATIONS.items() if meant in (name.lower(), op.lower())}
        if not names:
            known = ", ".join(OPERATION_NAMES)
            raise LDAPWireError(f"{word!r} is not one of {known}, or a name like searchRequest")
        chosen |= names
    return chosen


def result_codes(values: Iterable[int | str]) -> set[int]:
    codes = set()
    for word in listed_words(
        value if isinstance(value, str) else str(int(value)) for value in values
    ):
        if re.fullmatch("[0-9]{1,10}|0x[0-9a-f]{1,8}", word):
            codes.add(int(word, 16 if "x" in word else 10))
        elif (name := re.sub("^ldap_|[ _-]", "", word)) in _CODES:
            codes.add(_CODES[name])
        else:
            raise LDAPWireError(f"{word!r} is no number, and no name like invalidCredentials")
    return codes


def host_test(values: Iterable[str]) -> Callable[[str], bool] | None:
    try:
        networks = [
            ipaddress.ip_network(value.strip("[]"), strict=False) for value in listed_words(values)
        ]
    except ValueError as error:
        raise LDAPWireError(f"{error}; names are not looked up") from None

    @lru_cache(4096)
    def is_chosen(address: str) -> bool:
        return any(ipaddress.ip_address(address) in network for network in networks)

    return is_chosen if networks else None


def time_ns(value: _Time) -> int:
    """A time without a zone is in UTC."""
    if isinstance(value, str):
        if re.fullmatch(r"[0-9]{9,12}(\.[0-9]+)?", value):  # as --json writes it
            return int(Decimal(value).scaleb(9))
        value = _moment(value)
    if not isinstance(value, datetime):
        return _nanoseconds(value)
    since = value.replace(tzinfo=value.tzinfo or UTC) - datetime.fromtimestamp(0, UTC)
    return since // timedelta(microseconds=1) * 1000


def _moment(text: str) -> datetime:
    try:
        return datetime.fromisoformat(text)
    except ValueError:
        expected = "a time like 2026-01-31T08:00 (UTC unless it has a zone), or seconds from 1970"
        raise LDAPWireError(f"found {text!r}; expected {expected}") from None


def _nanoseconds(seconds: float) -> int:
    if isinstance(seconds, bool) or not isinstance(seconds, int | float):
        raise TypeError(f"expected a number of seconds, not {type(seconds).__name__}")
    if not 0 <= seconds < 1e12:
        raise LDAPWireError(f"found {seconds}; expected seconds from 0 to 1e12")
    return int(Decimal(repr(float(seconds))).scaleb(9))
