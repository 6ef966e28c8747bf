"""`ldapwire capture --summary`: counts over all exchanges, in bounded memory."""

import heapq
from collections import Counter
from collections.abc import Iterator

from ldapwire.capture.exchanges import Exchange
from ldapwire.cli.console import count_of
from ldapwire.cli.views.capture_lines import search_arguments

MAX_DISTINCT = 10_000
_TOP = 10
_WIDTH = 300


def _clipped(text: str) -> str:
    return text if len(text) <= _WIDTH else text[: _WIDTH - 3] + "..."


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

    def lines(self) -> Iterator[str]:
        if self.counts:
            yield f"{self.title}:"
        top = self.counts.most_common(self.shown)
        yield from (f"  {count:>9,}  {key}" for key, count in top)
        if others := len(self.counts) - len(top):
            total = self.counts.total() - sum(count for _, count in top)
            yield f"  {total:>9,}  ({count_of(others, 'other')})"
        if self.uncounted:
            yield f"  {self.uncounted:>9,}  (not told apart: over {MAX_DISTINCT:,} kinds)"


class Summary:
    def __init__(self) -> None:
        self.operations = _Tally("Operations", 20)
        self.clients = _Tally("Clients", 2 * _TOP)
        self.binds = _Tally("Binds", 2 * _TOP)
        self.cleartext = _Tally("Binds with a CLEARTEXT password", MAX_DISTINCT)
        self.results = _Tally("Results", 100)
        self.shapes = _Tally("Commonest filter shapes", _TOP)
        self.slowest: list[tuple[float, str]] = []

    def add(self, exchange: Exchange) -> None:
        request, client = exchange.request, exchange.client.address
        self.operations.add(exchange.operation)
        self.clients.add(client)
        if exchange.result:
            self.results.add(exchange.result)
        if request and request.method:
            who = f"{request.dn or '(no name)'} from {client}: {exchange.result}"
            self.binds.add(f"{request.method}  {who}")
            if request.cleartext:
                self.cleartext.add(who)
        if request and request.filter:
            self.shapes.add(request.shape)
            latency = exchange.latency_ms
            if latency is not None and (len(self.slowest) < _TOP or latency > self.slowest[0][0]):
                entries = count_of(exchange.entries, "entry", "entries")
                line = _clipped(f"{client}  {entries}  {search_arguments(request)}")
                heapq.heappush(self.slowest, (latency, line))
                if len(self.slowest) > _TOP:
                    heapq.heappop(self.slowest)

    def lines(self) -> Iterator[str]:
        for tally in (self.operations, self.clients, self.binds, self.cleartext, self.results):
            yield from tally.lines()
        if self.slowest:
            yield "Slowest searches (ms):"
        yield from (f"  {ms:>9.3f}  {line}" for ms, line in sorted(self.slowest, reverse=True))
        yield from self.shapes.lines()
