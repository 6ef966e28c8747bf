"""Inputs of the kinds that trip users, from tests/cases. The right results are model-labelled.

A case has `argv` and `stdin` for the command, or a `python` expression. It may have the output to
`expect`, a `status`, and regexes that the output `contains` or `lacks`.
"""

import json
import re

import pytest

import ldapwire
from tests.support.tools import ROOT

FOLDER = ROOT / "tests" / "cases"
CASES = [
    json.loads(line)
    for path in sorted(FOLDER.glob("*.jsonl"))
    for line in path.read_text(encoding="utf-8").rstrip("\n").split("\n")
]


def evaluated(expression):
    try:
        return 0, str(eval(expression, {"ldapwire": ldapwire})), ""
    except ldapwire.LDAPWireError as error:
        return 2, "", str(error)


@pytest.mark.parametrize("case", CASES, ids=[case["kind"] for case in CASES])
def test_a_case_gives_its_result(case, cli, monkeypatch):
    monkeypatch.chdir(FOLDER / "files")
    if "argv" in case:
        status, out, err = cli(*case["argv"], input=case.get("stdin"))
    else:
        status, out, err = evaluated(case["python"])
    assert "Usage:" not in err
    if case.get("or_refused") and status == 2:
        return
    assert status == case.get("status", 0), err
    assert out.rstrip("\n") == case.get("expect", out.rstrip("\n"))
    assert [p for p in case.get("contains", ()) if not re.search(p, out + err)] == []
    assert [p for p in case.get("lacks", ()) if re.search(p, out + err)] == []
