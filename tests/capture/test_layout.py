"""The stages of `ldapwire.capture` depend on each other one way."""

import graphlib
import re

from tests.support.tools import PACKAGE

FOLDER = PACKAGE / "capture"


def test_no_stages_import_each_other_in_a_circle():
    graph = {}
    for path in FOLDER.rglob("*.py"):
        stage = path.relative_to(FOLDER).with_suffix("").parts[0]
        imported = re.findall(
            r"from ldapwire\.capture(?:\.| import )(\w+)", path.read_text("utf-8")
        )
        graph.setdefault(stage, set()).update(set(imported) - {stage})
    order = list(graphlib.TopologicalSorter(graph).static_order())
    assert order.index("security") < order.index("framing") < order.index("network")
