"""The children of a filter that `&` or `|` made, as a few tuples in a row.

One tuple would be copied whole by each join. A link to both sides would make a chain as deep as it
is long, which Python 3.13 frees by recursion. Runs shrink by half toward either end, so there are
about log n of them, and a child is copied about log n times.
"""

from itertools import chain
from typing import TypeAlias

from ldapwire.filter.tree import Tree

Runs: TypeAlias = tuple[tuple[Tree, ...], ...]


def flattened(runs: Runs) -> tuple[Tree, ...]:
    return tuple(chain.from_iterable(runs))


def concatenated(left: Runs, right: Runs) -> Runs:
    """The shorter side becomes one run, which takes in its neighbours while they are small."""
    if sum(map(len, left)) >= sum(map(len, right)):
        last = flattened(right)
        while left and len(left[-1]) <= 2 * len(last):
            left, last = left[:-1], left[-1] + last
        return *left, last
    first = flattened(left)
    while right and len(right[0]) <= 2 * len(first):
        first, right = first + right[0], right[1:]
    return first, *right
