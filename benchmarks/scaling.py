"""Time and memory at a large input and at ten times that. Linear cost shows as about 10x."""

import gc
import io
import subprocess
import sys
import time
import tracemalloc
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from ldapwire import (
    DEFAULT_REGISTRY,
    DN,
    Attribute,
    Entry,
    Filter,
    FilterTemplate,
    Limits,
    Message,
    MessageReader,
    ParseError,
    SearchResultEntry,
    ber_to_dn,
    ber_to_filter,
    dn_to_ber,
    filter_to_ber,
    read_ldif,
)
from ldapwire.capture.security.keys import Keys
from ldapwire.cli.excerpts import may_show
from ldapwire.cli.input import columns

_SIZE = 100_000
_WIDE = Limits(dn_bytes=1 << 30, filter_bytes=1 << 30)


def _name(text: str) -> object:
    return ber_to_dn(dn_to_ber(text, limits=_WIDE), limits=_WIDE)


def _filter(text: str) -> object:
    return ber_to_filter(filter_to_ber(text, limits=_WIDE), limits=_WIDE)


def _refused_name(text: str) -> None:
    with suppress(ParseError):
        DN.parse(text, limits=_WIDE)


def _entry(count: int) -> bytes:
    values = [b"uid=user%d" % number for number in range(count)]
    return Message(1, SearchResultEntry("cn=group", [Attribute("member", values)])).to_ber()


def _feed_in_pieces(ber: bytes) -> object:
    reader = MessageReader()
    return [m for at in range(0, len(ber), 16) for m in reader.feed(ber[at : at + 16])]


def _ldif(data: bytes) -> object:
    return list(read_ldif(io.BytesIO(data)))


def _notes(line: str) -> object:
    return columns.note_on_name(line), columns.note_on_error(line), may_show(line, 0)


def _keytab(count: int) -> bytes:
    entry = b"\0\0\0\x25\0\1\0\1R\0\1a" + bytes(8) + b"\1\0\x11\0\x10"
    return b"\5\2" + b"".join(entry + number.to_bytes(16) for number in range(count // 10))


def _chains(count: int) -> tuple[str, Entry]:
    links = range(1, count // 100)
    schema = "attributetype ( 1.9.0 NAME 'a0' SUP name )\nobjectclass ( 1.8.0 NAME 'c0' )\n"
    for i in links:
        schema += f"attributetype ( 1.9.{i} NAME 'a{i}' SUP a{i - 1} )\n"
        schema += f"objectclass ( 1.8.{i} NAME 'c{i}' SUP c{i - 1} MAY a{i} )\n"
    held = {"objectClass": [f"c{i}" for i in links]} | {f"a{i}": "x" for i in links}
    return schema, Entry("a1=x", held)


def _use_chains(chains: tuple[str, Entry]) -> None:
    schema, held = chains
    entry = Entry(held.dn, held, registry=DEFAULT_REGISTRY.extend_from_schema(schema))
    assert Filter.parse("(|(objectClass=person)(name=y))").matches(entry) is False
    entry.validate()


_CASES: dict[str, tuple[Callable[[int], Any], Callable[[Any], object]]] = {
    "OR of n terms": (lambda n: "(|" + "".join(f"(uid=u{i})" for i in range(n)) + ")", _filter),
    "filter value of n escapes": (lambda n: "(cn=" + r"a\5c" * n + ")", _filter),
    "filter with n spaces": (lambda n: "(&" + " " * n + "(cn=" + " " * n + "))", _filter),
    "attribute of n values": (_entry, lambda ber: Message.from_ber(ber).to_ber()),
    "the same, fed 16 bytes at a time": (_entry, _feed_in_pieces),
    "RDN of n/5 values": (lambda n: "+".join(f"CN={i}" for i in range(n // 5)), _name),
    "DN with n spaces": (lambda n: "CN=a" + " " * n + "b" + " " * n + ",O=c", _name),
    "DN with n backslashes": (lambda n: "CN=" + "\\\\" * n, _name),
    "DN with n spaces, then an error": (lambda n: "CN=a" + " " * n + '"', _refused_name),
    "LDIF record of n values": (lambda n: b"dn: o=a\n" + b"member: cn=a\n" * n, _ldif),
    "LDIF value folded n times": (lambda n: b"dn: o=a\na: b\n" + b" c\n" * n, _ldif),
    "template of n/10 items": (
        lambda n: "(|" + "(a=%s)" * (n // 10) + ")",
        lambda text: FilterTemplate(text).fill("b"),
    ),
    "schema of n/100 types": (
        lambda n: "".join(
            f"attributetype ( 1.9.{i} NAME 'a{i}' SUP name )\n" for i in range(n // 100)
        ),
        DEFAULT_REGISTRY.extend_from_schema,
    ),
    "chains of n/100 types and classes": (_chains, _use_chains),
    "pasted name of n/10 RDNs": (
        lambda n: "subject=" + "CN = a, " * (n // 10) + "O = b",
        lambda text: DN.parse(text, dialect="auto", limits=_WIDE),
    ),
    "the command's notes on a long line": (lambda n: "CN=a,O=" + "DC=a| #a;" * n, _notes),
    "keytab of n/10 keys": (_keytab, lambda data: Keys(keytab=io.BytesIO(data))),
    "hash of a DN of n/5 RDNs": (
        lambda n: "CN=É," * (n // 5) + "O=a",
        lambda text: hash(DN.parse(text, limits=_WIDE)),
    ),
}
# Each is built and refused in a process that may map 1 GiB.
_PAST_A_LIMIT = {
    "DN of 100 MiB": "dn_to_ber, 'CN=' + 'a' * (100 << 20)",
    "filter of 100 MiB": "filter_to_ber, '(a=' + 'a' * (100 << 20)",
    "a million nested NOTs": "filter_to_ber, '(!' * 10**6",
    "OID of 400,000 arcs": "dn_to_ber, '1' + '.1' * 400_000 + '=a'",
    "100,000 nested BER values": "dn_to_ber, 'CN=#' + '3080' * 100_000",
    "header that claims 2 GiB": "MessageReader().feed, bytes.fromhex('30847fffffff')",
    "pasted name of 100 MiB": "lambda t: DN.parse(t, dialect='auto'), 'subject=' * (13 << 20)",
    "template of 100 MiB": "FilterTemplate, '(a=' + '%s' * (50 << 20)",
    "LDIF line of 200 MiB": "lambda f: next(read_ldif(f)), io.BytesIO(b'a' * (200 << 20))",
    "schema of 100 MiB": "DEFAULT_REGISTRY.extend_from_schema, '#' * (100 << 20)",
    "keytab of 100 MiB": "lambda f: Keys(keytab=f), io.BytesIO(bytes(100 << 20))",
    "key log line of 100 MiB": "lambda f: Keys(keylog=f), io.BytesIO(b'A' * (100 << 20))",
}
_REFUSAL = """
import io, resource, time
resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))
from ldapwire import *
from ldapwire.capture.security.keys import Keys
convert, argument = {}
start = time.perf_counter()
try:
    convert(argument)
except LimitError:
    print(time.perf_counter() - start)
"""


def _cost(run: Callable[[Any], object], argument: Any) -> tuple[float, int]:
    seconds = []
    for _ in range(2):
        gc.collect()
        start = time.perf_counter()
        run(argument)
        seconds.append(time.perf_counter() - start)
    tracemalloc.start()
    run(argument)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return min(seconds), peak


def main() -> None:
    print(f"\nFrom n = {_SIZE:,} to ten times that")
    for title, (build, run) in _CASES.items():
        (seconds, peak), (more_seconds, more_peak) = (_cost(run, build(n * _SIZE)) for n in (1, 10))
        growth = f"time {more_seconds / seconds:4.1f}x, memory {more_peak / peak:4.1f}x"
        print(f"  {title:<42} {seconds * 1e3:8.1f} ms  {growth}")
    print("\nRefusal past a limit, under a 1 GiB cap")
    for title, case in _PAST_A_LIMIT.items():
        seconds = float(subprocess.check_output([sys.executable, "-c", _REFUSAL.format(case)]))
        print(f"  {title:<42} {seconds * 1e3:8.1f} ms")
