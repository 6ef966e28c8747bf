"""The compiled and the pure build: which one runs, and that they agree."""

import shutil
import sys
from importlib import import_module
from importlib.machinery import EXTENSION_SUFFIXES

import pytest

from fuzz.compare import KINDS, differences
from ldapwire._build import BUILD
from tests.support.tools import PACKAGE, copy_of_package, run

needs_compiled = pytest.mark.skipif(BUILD == "pure", reason="needs the compiled build")


def test_every_declared_module_is_of_the_stated_build(cli):
    declared = [path.relative_to(PACKAGE.parent) for path in PACKAGE.rglob("*.pxd")]
    files = [import_module(".".join(path.with_suffix("").parts)).__file__ for path in declared]
    assert {file.endswith(".py") for file in files} == {BUILD == "pure"}
    assert cli("--version").out.endswith(f"({BUILD})\n")


@needs_compiled
@pytest.mark.parametrize("count", [50, pytest.param(1000, marks=pytest.mark.long)])
@pytest.mark.parametrize("kind", KINDS)
def test_both_builds_give_the_same_results_and_errors(tmp_path, kind, count):
    compiled = copy_of_package(tmp_path / "compiled").parent
    pure = copy_of_package(tmp_path / "pure", "*.so", "*.pyd").parent
    assert list(differences(compiled, pure, 1, count, (kind,))) == []


def test_the_comparison_finds_a_difference(tmp_path):
    one, other = (copy_of_package(tmp_path / name) for name in "ab")
    (other / "errors.py").write_text((one / "errors.py").read_text().replace("at pos", "At pos"))
    assert list(differences(one.parent, other.parent, 1, 20, ("filter_text",)))


def test_a_stale_compiled_file_does_not_shadow_edited_source(tmp_path):
    package = copy_of_package(tmp_path)
    if BUILD == "pure":  # these would fail to load
        for module in ("_ber/tlv", "filter/writer"):
            shutil.copy(__file__, package / (module + EXTENSION_SUFFIXES[0]))
    source = package / "filter" / "writer.py"
    source.write_text(source.read_text().replace('"=", "*"', '"=", "edited"'))
    command = sys.executable, "-m", "ldapwire"
    assert run(*command, "filter", "format", "(a=*)", cwd=tmp_path) == "(a=edited)\n"
    assert run(*command, "--version", cwd=tmp_path).endswith("(pure)\n")
