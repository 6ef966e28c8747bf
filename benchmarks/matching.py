"""A prepared filter over entries that it has not seen, LDIF at two sizes, and `filter match`."""

import io
import itertools
import re
import statistics
import subprocess
import sys
import tempfile
import time
import tracemalloc
from pathlib import Path

from ldap_filter import Filter as TheirFilter

from benchmarks.messages import person
from benchmarks.timing import Peer, race, verdict
from ldapwire import Entry, Filter, read_ldif, to_ldif

_PEOPLE = "(&(objectClass=person)(|(ou=Unit 7)(mail=*7@example.test))(!(uid=user7)))"
_GROUPS = "(&(objectClass=groupOfNames)(member=uid=nobody,ou=People,dc=example,dc=test))"
_THEIR_COMMAND = """
import sys, ldif, ldap_filter
match, writer = ldap_filter.Filter.parse(sys.argv[1]).match, ldif.LDIFWriter(sys.stdout)
class Parser(ldif.LDIFParser):
    def handle(self, dn, held):
        if match({name: [value.decode() for value in values] for name, values in held.items()}):
            writer.unparse(dn, held)
Parser(open(sys.argv[2], "rb")).parse()
"""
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


def _whole_command(count: int) -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "people.ldif")
        path.write_text("".join(to_ldif(Entry(*person(n))) for n in range(count)))
        commands = {
            "ldapwire filter match": ["-m", "ldapwire", "filter", "match", _PEOPLE, path],
            "python-ldap's ldif and ldap-filter": ["-c", _THEIR_COMMAND, _PEOPLE, path],
        }
        seconds: dict[str, list[float]] = {name: [] for name in commands}
        found = set()
        for _ in range(3):
            for name, arguments in commands.items():
                start = time.perf_counter()
                output = subprocess.check_output([sys.executable, *arguments])
                seconds[name].append(time.perf_counter() - start)
                found.add(tuple(re.findall(rb"(?m)^dn: .*", output)))
    assert len(found) == 1, "the results differ"
    print(f"\nThe entries that match, of {count:,} in an LDIF file")
    own, theirs = map(statistics.median, seconds.values())
    for name, taken, note in zip(
        commands, (own, theirs), ("", verdict(theirs / own, None)), strict=True
    ):
        print(f"  {name:<42} {taken:8.2f} s   {note}")


def main() -> None:
    _race("Matching a person", _PEOPLE, lambda: person(next(_numbers)), 500)
    _race("Matching a group of 5,000, for the first time", _GROUPS, _group, 2)
    _race("Matching that group with another filter", _GROUPS, _group, 2, _seen_before)
    (seconds, peak), (more_seconds, more_peak) = _ldif(5000), _ldif(50_000)
    growth = f"time {more_seconds / seconds:.1f}x, memory {more_peak / peak:.1f}x"
    print(f"\nLDIF of 5,000 entries and of 50,000\n  {seconds / 5000 * 1e6:.0f} us each; {growth}")
    _whole_command(100_000)
