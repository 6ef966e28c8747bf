"""Long chains of `&` and `|`."""

import gc
import random

import pytest

import ldapwire as lw


@pytest.mark.parametrize("seed", range(5))
def test_joins_in_any_order_keep_the_order_of_their_children(seed):
    chance = random.Random(seed)
    texts = [f"(a{number}=*)" for number in range(600)]
    parts = list(map(lw.Filter.parse, texts))
    while len(parts) > 1:
        at = chance.choice([0, len(parts) - 2, chance.randrange(len(parts) - 1)])
        parts[at : at + 2] = [parts[at] | parts[at + 1]]
    assert str(parts[0]) == f"(|{''.join(texts)})"


def test_a_join_leaves_its_sides_as_they_were():
    a, b, c = map(lw.Present, "abc")
    shared = a & b
    assert (str(shared & c), str(c & shared)) == ("(&(a=*)(b=*)(c=*))", "(&(c=*)(a=*)(b=*))")
    assert shared == lw.And([a, b]) and lw.And() & lw.And() == lw.And()


def depth_of_references(value):
    inner = [each for each in gc.get_referents(value) if isinstance(each, (tuple, lw.Filter))]
    return 1 + max(map(depth_of_references, inner), default=0)


@pytest.mark.parametrize("from_the_left", [True, False])
def test_a_long_chain_is_shallow_so_freeing_it_needs_no_deep_recursion(from_the_left):
    joined = lw.Or()
    for number in range(20_000):
        item = lw.Present(f"a{number}")
        joined = joined | item if from_the_left else item | joined
    assert depth_of_references(joined) < 10
    assert len(joined.filters) == 20_000
