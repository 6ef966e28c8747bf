"""Times contenders in turns. Each round has new inputs, so nothing can be remembered."""

import gc
import statistics
import time
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

ROUNDS = 9


class Peer(NamedTuple):
    name: str
    run: Callable[[Any], object] | None  # None if it is not installed
    target: float | None = None  # how many times as fast ldapwire means to be
    prepare: Callable[[Any], Any] | None = None  # an input in the peer's own form; not timed


def _seconds_each(contender: Peer, inputs: Sequence[Any]) -> float:
    prepared = list(map(contender.prepare, inputs)) if contender.prepare else inputs
    run = contender.run
    assert run
    gc.collect()
    start = time.perf_counter()
    for item in prepared:
        run(item)
    return (time.perf_counter() - start) / len(prepared)


def race(title: str, new_inputs: Callable[[], Sequence[Any]], ours: Peer, *peers: Peer) -> None:
    """Prints median times, and the median of the ratios within each round."""
    times: dict[Peer, list[float]] = {each: [] for each in (ours, *peers) if each.run}
    for _ in range(1 + ROUNDS):
        inputs = new_inputs()
        for contender, seconds in times.items():
            seconds.append(_seconds_each(contender, inputs))
    print(f"\n{title}")
    for contender in (ours, *peers):
        if contender not in times:
            print(f"  {contender.name:<42} not installed")
            continue
        own, theirs = times[ours][1:], times[contender][1:]  # the first round warms up
        ratio = statistics.median(b / a for a, b in zip(own, theirs, strict=True))
        note = "" if contender is ours else verdict(ratio, contender.target)
        print(f"  {contender.name:<42} {statistics.median(theirs) * 1e6:8.1f} us  {note}")


def verdict(ratio: float, target: float | None) -> str:
    met = "" if target is None else f" (target {target}x: {'met' if ratio >= target else 'MISSED'})"
    return f"ldapwire is {ratio:.2f}x as fast{met}"
