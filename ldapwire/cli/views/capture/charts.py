"""The summary's latencies and operations over time, counted in bounded memory."""

import math
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator
from itertools import accumulate
from typing import NamedTuple

from ldapwire.cli.console import Console
from ldapwire.cli.views.capture.times import iso_time

_PERCENTILES = 50, 90, 95, 99, 100
_BOUNDS_MS = 0.1, 0.3, 1, 3, 10, 30, 100, 300, 1000, 3000, 10_000
_MAX_BUCKETS, _MAX_ROWS = 5000, 20
_SECOND, _DAY = 1000, 86_400_000
# In milliseconds. Each of the first steps divides the next, so counts can be merged exactly.
_KEPT_STEPS = (
    1,
    10,
    100,
    *(n * _SECOND for n in (1, 10, 60, 600, 3600)),
    *(_DAY * 10**n for n in range(20)),
)
_SHOWN_STEPS = sorted(
    {
        *_KEPT_STEPS,
        2,
        5,
        20,
        50,
        200,
        500,
        *(n * _SECOND for n in (2, 5, 30, 120, 300, 1800, 7200, 21_600)),
    }
)
_EIGHTHS = " ▏▎▍▌▋▊▉"


def _duration(ms: float) -> str:
    for size, unit in ((_DAY, "d"), (3_600_000, "h"), (60_000, "min"), (_SECOND, "s")):
        if ms >= size:
            return f"{ms / size:g} {unit}"
    return f"{ms:g} ms"


class _Row(NamedTuple):
    label: str
    total: int
    failed: int = 0


def _bars(console: Console, rows: list[_Row]) -> Iterator[str]:
    """Only a terminal gets bars."""
    label_width, most = max(len(row.label) for row in rows), max(row.total for row in rows)
    failures = [f"{failed:,} failed" if failed else "" for _, _, failed in rows]
    room = min(console.width - label_width - max(map(len, failures)) - 18, 100)
    for (label, count, failed), failure in zip(rows, failures, strict=True):
        line = f"  {count:>9,}  {label:<{label_width}}"
        if room > 0 and count:
            whole, part = divmod(math.ceil(8 * room * count / most), 8)
            bar = ("█" * whole + _EIGHTHS[part]).rstrip()
            red = math.ceil(len(bar) * failed / count)
            line += f"  {console.paint(bar[:red], 'red')}{console.paint(bar[red:], 'cyan')}"
        yield f"{line}  {failure}".rstrip()


class Latencies:
    """Three significant digits of each, so that there are few distinct ones."""

    def __init__(self) -> None:
        self.counts: dict[str, Counter[float]] = {}

    def add(self, operation: str, ms: float) -> None:
        if operation not in self.counts:
            self.counts[operation] = Counter()
        self.counts[operation][float(f"{ms:.2e}")] += 1

    def lines(self, console: Console) -> Iterator[str]:
        if not self.counts:
            return
        yield console.paint("Latency percentiles (ms):", "bold")
        titles = (f"p{percent}" if percent < 100 else "max" for percent in _PERCENTILES)
        yield " " * 21 + "".join(f"{title:>10}" for title in titles)
        everything = sum(self.counts.values(), Counter[float]())
        for name, counts in {**self.counts, "all": everything}.items():
            values = sorted(counts)
            ranks = list(accumulate(counts[value] for value in values))
            # The nearest rank: the least value that so many of them do not exceed.
            picks = (bisect_right(ranks, -(-ranks[-1] * p // 100) - 1) for p in _PERCENTILES)
            yield f"  {ranks[-1]:>9,}  {name:<8}" + "".join(f"{values[n]:>10g}" for n in picks)
        bins: Counter[int] = Counter()
        for value, count in everything.items():
            bins[bisect_right(_BOUNDS_MS, value)] += count
        labels = [f"under {_duration(bound)}" for bound in _BOUNDS_MS] + ["longer"]
        yield console.paint("Latency:", "bold")
        yield from _bars(
            console, [_Row(labels[n], bins[n]) for n in range(min(bins), max(bins) + 1)]
        )


class Timeline:
    def __init__(self) -> None:
        self.step = _KEPT_STEPS[0]
        self.counts: dict[tuple[int, bool], int] = {}

    def add(self, time_ns: int, has_failed: bool) -> None:
        key = time_ns // 1_000_000 // self.step, has_failed
        self.counts[key] = self.counts.get(key, 0) + 1
        while len(self.counts) > _MAX_BUCKETS:
            self.widen(_KEPT_STEPS[_KEPT_STEPS.index(self.step) + 1])

    def widen(self, step: int) -> None:
        merged: Counter[tuple[int, bool]] = Counter()
        for (bucket, has_failed), count in self.counts.items():
            merged[bucket * self.step // step, has_failed] += count
        self.counts, self.step = dict(merged), step

    def lines(self, console: Console) -> Iterator[str]:
        if not self.counts:
            return
        starts = [bucket * self.step for bucket, _ in self.counts]
        first, last = min(starts), max(starts)
        steps = (step for step in _SHOWN_STEPS if step % self.step == 0)
        self.widen(step := next(s for s in steps if last // s - first // s < _MAX_ROWS))
        rows = []
        for bucket in range(first // step, last // step + 1):
            time = iso_time(bucket * step * 1_000_000)
            failed = self.counts.get((bucket, True), 0)
            total = failed + self.counts.get((bucket, False), 0)
            rows.append(_Row(time[: 19 if step >= _SECOND else 23], total, failed))
        yield console.paint(f"Operations over time (UTC, steps of {_duration(step)}):", "bold")
        yield from _bars(console, rows)
