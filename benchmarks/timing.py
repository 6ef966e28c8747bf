"""Times contenders in turns. Each round has new inputs, so nothing can be remembered."""

import gc
import statistics
import time
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from ldapwire._build import BUILD

ROUNDS = 9


class Peer(NamedTuple):
    name: str
    run: Callable[[Any], object] | None  # None if it is not installed
    target: float | None = None  # how many times as fast the compiled build means to be
    prepare: Callable[[Any], Any] | None = None  # an input in the peer's own form; not timed


def _seconds_each(contender: Peer, inputs: Sequence[Any], clock: Callable[[], float]) -> float:
    prepared = list(map(contender.prepare, inputs)) if contender.prepare else inputs
    run = contender.run
    assert run
    gc.collect()
    start = clock()
    for item in prepared:
        run(item)
    return (clock() - start) / len(prepared)


def race(
    title: str,
    new_inputs: Callable[[], Sequence[Any]],
    first: Peer,
    *others: Peer,
    one_peer: bool = False,
    clock: Callable[[], float] = time.perf_counter,
) -> None:
    """Prints median times, and the median of the ratios within each round.

    `first` is ldapwire and the others are peers, or with `one_peer` the other way round.
    """
    times: dict[Peer, list[float]] = {each: [] for each in (first, *others) if each.run}
    for _ in range(1 + ROUNDS):
        inputs = new_inputs()
        for contender, seconds in times.items():
            seconds.append(_seconds_each(contender, inputs, clock))
    print(f"\n{title}")
    for contender in (first, *others):
        if contender not in times:
            print(f"  {contender.name:<42} not installed")
            continue
        ours, peer = (contender, first) if one_peer else (first, contender)
        pairs = zip(times[ours][1:], times[peer][1:], strict=True)  # the first round warms up
        ratio = statistics.median(theirs / own for own, theirs in pairs)
        note = "" if contender is first else verdict(ratio, peer.target)
        microseconds = statistics.median(times[contender][1:]) * 1e6
        print(f"  {contender.name:<42} {microseconds:8.1f} us  {note}")


def verdict(ratio: float, target: float | None) -> str:
    """The pure build has no targets."""
    words = f"ldapwire is {ratio:.2f}x as fast"
    if BUILD == "pure" or target is None:
        return words
    return f"{words} (target {target}x: {'met' if ratio >= target else 'MISSED'})"
