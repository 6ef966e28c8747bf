"""A prepared filter over entries that it has not seen, and LDIF at two sizes."""

import io
import itertools
import time
import tracemalloc

from ldap_filter import Filter as TheirFilter

from benchmarks.messages import person
from benchmarks.timing import Peer, race
from ldapwire import Entry, Filter, read_ldif, to_ldif

_PEOPLE = "(&(objectClass=person)(|(ou=Unit 7)(mail=*7@example.test))(!(uid=user7)))"
_GROUPS = "(&(objectClass=groupOfNames)(member=uid=nobody,ou=People,dc=example,dc=test))"
_numbers = itertools.count()


def _group() -> tuple[str, dict[str, list[str]]]:
    members = [person(next(_numbers))[0] for _ in range(5000)]
    return "cn=all", {"objectClass": ["groupOfNames"], "member": members}


def _race(title: str, text: str, make, count: int, prepare=lambda pair: Entry(*pair)) -> None:
    race(
        title,
        lambda: [make() for _ in range(count)],
        Peer("ldapwire Filter.matcher", Filter.parse(text).matcher(), None, prepare),
        Peer("ldap-filter (no schema)", TheirFilter.parse(text).match, None, lambda pair: pair[1]),
    )


def _seen_before(pair: tuple[str, dict[str, list[str]]]) -> Entry:
    Filter.parse("(member=cn=another)").matches(entry := Entry(*pair))
    return entry


def _ldif(count: int) -> tuple[float, int]:
    file = io.BytesIO("".join(to_ldif(Entry(*person(n))) for n in range(count)).encode())
    start = time.perf_counter()
    assert sum(1 for _ in read_ldif(file)) == count
    seconds = time.perf_counter() - start
    file.seek(0)
    tracemalloc.start()
    assert sum(1 for _ in read_ldif(file)) == count
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return seconds, peak


def main() -> None:
    _race("Matching a person", _PEOPLE, lambda: person(next(_numbers)), 500)
    _race("Matching a group of 5,000, for the first time", _GROUPS, _group, 2)
    _race("Matching that group with another filter", _GROUPS, _group, 2, _seen_before)
    (seconds, peak), (more_seconds, more_peak) = _ldif(5000), _ldif(50_000)
    growth = f"time {more_seconds / seconds:.1f}x, memory {more_peak / peak:.1f}x"
    print(f"\nLDIF of 5,000 entries and of 50,000\n  {seconds / 5000 * 1e6:.0f} us each; {growth}")
