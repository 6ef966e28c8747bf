"""The stack that docs/limits.md states is enough. An overflow would end the process."""

import re
import sys

from tests.support.tools import ROOT, run

IN_A_THREAD = """
import functools, operator, pickle, sys, threading
from concurrent.futures import ThreadPoolExecutor
import ldapwire as lw

def use_the_deepest_filters(limits=lw.Limits(nesting=200)):
    for opening in ("(&", "(!"):
        text = opening * 200 + "(userPassword=a)" + ")" * 200
        value = lw.Filter.from_ber(lw.filter_to_ber(text, limits=limits), limits=limits)
        assert str(value) == text and value.format(indent=1) and repr(value) and hash(value)
        assert value.matches({"userPassword": "a"}) and value.simplify() != value
        assert value.rewrite(lambda part: part) == pickle.loads(pickle.dumps(value))
        message = lw.Message(1, lw.SearchRequest("", filter=value))
        assert lw.Message.from_ber(message.to_ber(), limits=limits) == message
        assert message.to_dict()["filter"]["hidden"]
        assert lw.Message.from_dict(message.to_dict(show_secrets=True), limits=limits) == message
        assert lw.Filter.from_asn1(value.to_asn1(), limits=limits) == value

def free_a_long_join():
    functools.reduce(operator.or_, [lw.Present(f"a{number}") for number in range(20_000)])

threading.stack_size(int(sys.argv[1]) << 10)
with ThreadPoolExecutor(1) as thread:
    thread.submit(use_the_deepest_filters).result()
    thread.submit(free_a_long_join).result()
print("done")
"""


def test_the_stated_stack_is_enough():
    page = (ROOT / "docs" / "limits.md").read_text(encoding="utf-8")
    [kib] = re.findall(r"a stack of (\d+) KiB", page)
    assert run(sys.executable, "-c", IN_A_THREAD, kib, cwd=ROOT) == "done\n"
