"""`ldapwire capture --summary`: counts over all exchanges, in bounded memory."""

import heapq
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from ldapwire._text import printable
from ldapwire.capture.operations.joined import Joined
from ldapwire.capture.operations.requests import Request
from ldapwire.capture.records import FAILURES, EventRecord
from ldapwire.cli.console import Console, count_of
from ldapwire.cli.views.capture.charts import Latencies, Timeline
from ldapwire.cli.views.capture.lines import search_arguments

MAX_DISTINCT = 10_000
_TOP = 10
_WIDTH = 300


def _clipped(text: str) -> str:
    return text if len(text) <= _WIDTH else text[: _WIDTH - 3] + "..."


class _SlowSearch(NamedTuple):
    ms: float
    line: str


class _Tally:
    def __init__(self, title: str, shown: int) -> None:
        self.title = title
        self.shown = shown
        self.counts: Counter[str] = Counter()
        self.uncounted = 0

    def add(self, key: str) -> None:
        key = _clipped(key)
        if key in self.counts or len(self.counts) < MAX_DISTINCT:
            self.counts[key] += 1
        else:
            self.uncounted += 1

    def lines(self, console: Console) -> Iterator[str]:
        if self.counts:
            yield console.paint(f"{self.title}:", "bold")
        top = self.counts.most_common(self.shown)
        yield from (f"  {count:>9,}  {key}" for key, count in top)
        if others := len(self.counts) - len(top):
            total = self.counts.total() - sum(count for _, count in top)
            yield f"  {total:>9,}  ({count_of(others, 'other')})"
        if self.uncounted:
            yield f"  {self.uncounted:>9,}  (not told apart: over {MAX_DISTINCT:,} kinds)"


class Summary:
    def __init__(self, console: Console) -> None:
        self.console = console
        self.operations = _Tally("Operations", 20)
        self.clients = _Tally("Clients", 2 * _TOP)
        self.protection = _Tally("Protection", _TOP)
        self.binds = _Tally("Binds", 2 * _TOP)
        self.reasons = _Tally("Failed binds by reason", 100)
        self.failed = _Tally("Failed binds by user", 100)
        self.cleartext = _Tally("Binds with a CLEARTEXT password", MAX_DISTINCT)
        self.broken = _Tally("Failed connections", 2 * _TOP)
        self.closed = _Tally("Not opened", _TOP)
        self.results = _Tally("Results", 100)
        self.shapes = _Tally("Commonest filter shapes", _TOP)
        self.slowest: list[_SlowSearch] = []  # a heap, with the quickest first
        self.latencies, self.timeline = Latencies(), Timeline()

    def add_event(self, event: EventRecord) -> None:
        if event.event in FAILURES:
            self.broken.add(printable(event.detail))
        elif event.event in ("tls", "sealed"):
            self.closed.add(printable(event.detail))

    def add(self, joined: Joined) -> None:
        request, client, latency = joined.request, joined.client.address, joined.latency_ms
        self.operations.add(joined.operation)
        self.clients.add(client)
        if joined.route.protection:
            self.protection.add(joined.route.protection)
        if joined.result:
            self.results.add(joined.result)
        if joined.time_ns is not None:
            self.timeline.add(joined.time_ns, joined.has_failed)
        if latency is not None:
            self.latencies.add(joined.operation, latency)
        if joined.operation == "bind":
            self.add_bind(joined, client)
        elif request and joined.operation == "search":
            self.shapes.add(request.shape)
            if latency is not None and (len(self.slowest) < _TOP or latency > self.slowest[0].ms):
                self.add_slow_search(joined, request, latency)

    def add_slow_search(self, joined: Joined, request: Request, ms: float) -> None:
        entries = count_of(joined.entries, "entry", "entries")
        line = _clipped(f"{joined.client.address}  {entries}  {search_arguments(request)}")
        heapq.heappush(self.slowest, _SlowSearch(ms, line))
        if len(self.slowest) > _TOP:
            heapq.heappop(self.slowest)

    def add_bind(self, joined: Joined, client: str) -> None:
        request, user = joined.request, "(request not captured)"
        if request:
            user = printable(request.user) if request.is_named else request.dn
            user = user or "(no name)"
            who = f"{user} from {client}: {joined.result}"
            self.binds.add(f"{request.method}  {who}")
            if request.cleartext:
                self.cleartext.add(who)
        if joined.has_failed:
            self.reasons.add(reason := printable(joined.reason) or joined.result)
            self.failed.add(f"{user} from {client}: {reason}")

    def lines(self) -> Iterator[str]:
        console = self.console
        for part in (
            *(self.operations, self.clients, self.protection, self.binds, self.reasons),
            *(self.failed, self.cleartext, self.broken, self.closed, self.results),
            *(self.timeline, self.latencies),
        ):
            yield from part.lines(console)
        if self.slowest:
            yield console.paint("Slowest searches (ms):", "bold")
        yield from (f"  {ms:>9.3f}  {line}" for ms, line in sorted(self.slowest, reverse=True))
        yield from self.shapes.lines(console)
