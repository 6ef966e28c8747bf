"""The layout, the public names and their types, and first use."""

import ast
import graphlib
import inspect
import sys

import pytest

import ldapwire
from tests.support.tools import PACKAGE, ROOT, run

# A module may import its own layer and those after it. Other top-level modules are the last.
LAYERS = "__main__ cli capture directory protocol filter x509 dn ad schema _ber specs".split()
MODULES = {
    ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts).removesuffix(".__init__"): path
    for path in PACKAGE.rglob("*.py")
}


def layer(module):
    name = [*module.split("."), ""][1]
    return LAYERS.index(name) if name in LAYERS else len(LAYERS)


def imported(path):
    """Imports inside functions and for typing count too."""
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0
            names = (f"{node.module}.{alias.name}" for alias in node.names)
            yield from (name if name in MODULES else node.module for name in names)


def test_imports_run_one_way():
    for module, path in MODULES.items():
        for name in imported(path) if module != "ldapwire" else ():
            if name.startswith("ldapwire."):
                assert layer(name) >= layer(module), f"{module} imports {name}"
            assert not name.startswith("click") or module.startswith("ldapwire.cli")


def test_no_modules_import_each_other_in_a_circle():
    graph = {module: set(imported(path)) & MODULES.keys() for module, path in MODULES.items()}
    assert set(graphlib.TopologicalSorter(graph).static_order()) == MODULES.keys()


def test_compiled_code_does_not_depend_on_the_order_inside_an_expression():
    """Cython reads the first `at` of `data[at : (at := at + 1)]` after the assignment."""
    for path in (declarations.with_suffix(".py") for declarations in PACKAGE.rglob("*.pxd")):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Subscript | ast.Call | ast.BinOp | ast.Tuple):
                found = [part for part in ast.walk(node) if isinstance(part, ast.Name)]
                for walrus in (part for part in ast.walk(node) if isinstance(part, ast.NamedExpr)):
                    start = walrus.lineno, walrus.col_offset
                    before = {name.id for name in found if (name.lineno, name.col_offset) < start}
                    assert walrus.target.id not in before, f"{path}:{walrus.lineno}"


def test_plain_code_knows_no_value_classes():
    plain = "dn.scanner dn.writer dn.wire dn.keys filter.parser filter.writer protocol.wire"
    code = f"import sys, {', '.join('ldapwire.' + name for name in plain.split())}"
    loaded = python(code + "; print(*sys.modules)").split()
    assert not [name for name in loaded if name.endswith((".values", "dn.name", ".structure"))]


def python(code):
    return run(sys.executable, "-W", "error", "-c", code, cwd=ROOT)


def test_a_conversion_loads_only_what_it_needs():
    code = "import ldapwire, sys; ldapwire.dn_to_ber('CN=a'); ldapwire.filter_to_ber('a=1')"
    loaded = python(code + "; print(*sys.modules)").split()
    unwanted = "click", "pydantic", "pyasn1_modules", "ldapwire.protocol", "ldapwire.capture"
    assert not [name for name in loaded if name.startswith((*unwanted, "ldapwire.specs.message"))]


FIRST_USE = """
import sys, threading
from concurrent.futures import ThreadPoolExecutor
import ldapwire as lw
sys.setswitchinterval(1e-6)
search = bytes.fromhex("301d020101631804000a01000a0100020100020100010100a2038701613000")
jobs = [
    lambda: lw.DN.parse("CN=É + O=b").normalized() == "cn=é+o=b",
    lambda: lw.ber_to_dn(lw.dn_to_ber("CN=a+O=b")) == "CN=a+O=b",
    lambda: str(lw.Filter.from_asn1(lw.Filter.parse("(!(a=*))").to_asn1())) == "(!(a=*))",
    lambda: lw.Filter.parse("(cn=A)").matches({"cn": "a"}),
    lambda: lw.Message.from_ber(search).to_ber() == search,
    lambda: lw.PagedResults(1).to_control().decode().size == 1,
    lambda: lw.ExtendedRequest("1.2").decode() is None,
    lambda: lw.specs.LDAPMessage is not None and lw.x509.subject_hash(lw.DN()),
    lambda: len(list(lw.read_capture("vectors/openldap.pcap"))) == 41,
] * 2
barrier = threading.Barrier(len(jobs))
with ThreadPoolExecutor(len(jobs)) as pool:
    print(all(pool.map(lambda job: barrier.wait() >= 0 and job(), jobs)))
"""


@pytest.mark.parametrize("attempt", range(3))
def test_first_use_works_from_several_threads(attempt):
    assert python(FIRST_USE) == "True\n"


def public_callables():
    for module in (ldapwire, ldapwire.x509):
        for name in module.__all__:
            value = getattr(module, name)
            assert (
                not type(value).__module__.startswith("pyasn1") and "specs" not in value.__module__
            )
            members = inspect.getmembers(value) if isinstance(value, type) else [("", value)]
            for member, found in members:
                found = found.fget if isinstance(found, property) else found
                ours = inspect.isroutine(found) and "ldapwire" in (
                    getattr(found, "__module__", "") or ""
                )
                if ours and (member == "__init__" or not member.startswith("_")):
                    yield f"{name}.{member}", found


def test_only_pyasn1_objects_and_json_are_any():
    loose = {name for name, found in public_callables() if "Any" in str(inspect.signature(found))}
    assert loose and all(name.endswith(("_asn1", "_dict")) for name in loose)


USER_PROGRAM = """
from typing import assert_type
import ldapwire as lw

assert_type(lw.DN.parse("CN=a").rdns[0].avas[0].text, str | None)
assert_type(lw.Filter.parse("a=1") & lw.Present("b"), lw.And)
assert_type(lw.x509.read_names(b"")[0].subject, lw.DN | None)
assert_type(lw.Message(1, lw.SearchRequest("o=a")).control(lw.PagedResults), lw.PagedResults | None)
assert_type(lw.PasswordModify("u").to_request(), lw.ExtendedRequest)
for record in lw.read_capture("a.pcap"):
    match record:
        case lw.MessageRecord(message=lw.Message(_, lw.SearchRequest(filter=found))):
            assert_type(found, lw.Filter)
        case lw.EventRecord():
            assert_type(record.size, int | None)
lw.dn_to_ber("CN=a", dialect="rfc9999")  # type: ignore[arg-type]
lw.SearchRequest("o=a", filter="(a=1)")  # type: ignore[arg-type]
lw.no_such_name  # type: ignore[attr-defined]
"""


def test_a_users_mypy_sees_precise_types(tmp_path):
    uses = "".join(f"from ldapwire import {name}\n" for name in ldapwire.__all__)
    (tmp_path / "user.py").write_text(uses + USER_PROGRAM)
    options = "--strict", "--follow-imports=silent", f"--cache-dir={tmp_path}", "--config-file="
    assert "Success" in run(sys.executable, "-m", "mypy", *options, tmp_path / "user.py", cwd=ROOT)


def test_each_public_name_has_one_home():
    assert sorted(ldapwire._HOMES) == sorted(ldapwire.__all__)
