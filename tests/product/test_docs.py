"""The examples in the README and docs/ run, and the references are complete."""

import doctest
import importlib.util
import inspect
import os
import re
import shlex
import shutil
import ssl
import subprocess
import sys
import tomllib

import certifi
import click
import pytest

import ldapwire
from ldapwire.cli import main
from tests.support.tools import ROOT, VECTORS, missing, program

DOCS = ROOT / "docs"
SITE_PAGES = sorted(DOCS.rglob("*.md"))
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", VECTORS / "README.md", *SITE_PAGES]
PUBLIC = {
    f"{module.__name__}.{name}": getattr(module, name)
    for module in (ldapwire, ldapwire.x509, ldapwire.specs)
    for name in module.__all__
}


def page(name):
    return (DOCS / name).read_text(encoding="utf-8")


def blocks(text):
    return re.findall(r"(?ms)^```(\w*)\n(.*?)^```$", text)


def run_console(block):
    python = shlex.quote(sys.executable)
    prelude = (
        f'python() {{ {python} "$@"; }}; ldapwire() {{ python -m ldapwire "$@"; }}; exec 2>&1;'
    )
    for command, expected in re.findall(r"(?m)^\$ (.*)\n((?:(?!\$ ).*\n)*)", block):
        options = {"env": os.environ | {"PYTHONPATH": str(ROOT), "PYTHONUTF8": "1"}, "timeout": 200}
        done = subprocess.run(
            [program("bash", "bash"), "-c", prelude + command], capture_output=True, **options
        )
        out = done.stdout.decode()
        assert doctest.OutputChecker().check_output(expected, out, doctest.ELLIPSIS), out


def run_page(text):
    """Returns the names that it defines. A block that starts with a file name is saved as that."""
    names = {"__name__": __name__}
    for language, block in blocks(text):
        assert language in ("sh", "console", "pycon", "python")
        if language == "console":
            run_console(block)
        elif language == "pycon":
            test, report = doctest.DocTestParser().get_doctest(block, names, "", None, 0), []
            result = doctest.DocTestRunner().run(test, out=report.append, clear_globs=False)
            assert result.attempted and not result.failed, "".join(report)
            names = test.globs
        elif language == "python":
            exec(block, names)
            if file := re.match(r"# (\w+\.py)\n", block):
                with open(file[1], "w", encoding="utf-8") as saved:
                    saved.write(block)
    return names


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    shutil.copytree(VECTORS, tmp_path / "vectors")
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.mark.parametrize("path", PAGES, ids=lambda path: str(path.relative_to(ROOT)))
def test_examples_run_and_links_lead_somewhere(path):
    text = path.read_text(encoding="utf-8")
    run_page(text)
    for target, anchor in re.findall(r"\]\(([^)#]+)#?([^)]*)\)", text):
        linked = (path.parent / target).read_text(encoding="utf-8", errors="replace")
        headings = re.findall(r"(?m)^#+ (.*)", linked)
        assert anchor in ["", *(heading.lower().replace(" ", "-") for heading in headings)]


def test_the_getpeercert_recipe_agrees_with_ssl():
    recipe = run_page(page("certificates.md"))
    context = ssl.create_default_context(cafile=certifi.where())
    pairs = list(zip(context.get_ca_certs(), context.get_ca_certs(binary_form=True), strict=True))
    assert len(pairs) > 100
    for theirs, der in pairs:
        subject = ldapwire.x509.read_names(der)[0].subject
        assert recipe["to_tuples"](subject) == theirs["subject"]
        assert recipe["from_tuples"](theirs["subject"]) == subject


def python_of(text):
    """The examples of a page as one user's module."""
    for language, block in blocks(text):
        if language == "pycon":
            yield from (example.source for example in doctest.DocTestParser().get_examples(block))
        elif language == "python" and not re.match(r"# \w+\.py\n", block):
            yield block


@pytest.mark.parametrize("checker", ["mypy", pytest.param("pyright", marks=pytest.mark.long)])
def test_the_examples_pass_a_users_type_checker(folder, checker):
    if not importlib.util.find_spec(checker):
        missing(f"needs {checker}: pip install '.[lint]'")
    for number, path in enumerate(PAGES):
        text = path.read_text(encoding="utf-8")
        (folder / f"{path.stem}_{number}.py").write_text("".join(python_of(text)), encoding="utf-8")
        for name, code in re.findall(r"(?ms)^```python\n# (\w+\.py)\n(.*?)^```$", text):
            (folder / name).write_text(code, encoding="utf-8")
    shutil.copytree(DOCS / "examples", folder, dirs_exist_ok=True)
    if not importlib.util.find_spec("gssapi"):
        (folder / "gssapi_bind.py").unlink()
    (folder / "constructors.py").write_text(CONSTRUCTORS)
    options = {
        "mypy": ["--strict", "--follow-imports=silent", f"--cache-dir={folder}", "--config-file="],
        "pyright": ["--pythonpath", sys.executable],
    }
    command = [sys.executable, "-m", checker, *options[checker], *folder.glob("*.py")]
    environment = os.environ | {"PYRIGHT_PYTHON_IGNORE_WARNINGS": "1"}  # or it looks for updates
    environment["PYTHONPATH"] = str(folder) if checker == "pyright" else ""
    done = subprocess.run(command, cwd=ROOT, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


CONSTRUCTORS = """
from typing import assert_type
import ldapwire as lw

name = lw.DN.parse("o=a")
attribute = lw.Attribute("cn", ["text", b"bytes"])
assert_type(attribute.values, tuple[bytes, ...])
assert_type(lw.AddRequest(name, [attribute]).entry, str)
assert_type(lw.ModifyRequest(name, [lw.Change(2, attribute)]).changes, tuple[lw.Change, ...])
assert_type(lw.SimpleCredentials("password").password, bytes)
assert_type(lw.SicilyResponse("token").token, bytes)
assert_type(lw.LDAPURL("a.test", dn=name, attributes=["cn"]).attributes, tuple[str, ...])
done = lw.SearchResultDone(32, name, referral=["ldap://a.test"])
assert_type(done.result_code, lw.ResultCode)
assert_type(done.referral, tuple[str, ...])
assert_type(lw.ExtendedResponse(response_value="a").matched_dn, str)
match lw.Message(1, done, [lw.PagedResults(1, "cookie").to_control()]):
    case lw.Message(_, lw.BindResponse(code), controls):
        assert_type(code, lw.ResultCode)
        assert_type(controls, tuple[lw.Control, ...])
    case other:
        assert other.op is done
"""


def test_what_the_checkers_accept_also_runs():
    exec(CONSTRUCTORS, names := {})
    assert names["attribute"].values == (b"text", b"bytes") and names["done"].matched_dn == "o=a"


def test_each_public_name_has_a_docstring_of_its_own():
    for module in (ldapwire, ldapwire.x509):
        for name in module.__all__:
            value = getattr(module, name)
            words = re.findall("[a-z]{2,}", value.__doc__ or "")
            assert len(words) >= 5 and not value.__doc__.startswith(f"{name}("), name


def test_each_public_method_and_property_has_a_docstring():
    for path, cls in PUBLIC.items():
        for base in cls.__mro__ if inspect.isclass(cls) else ():
            for name in vars(base) if base.__module__.startswith("ldapwire.") else ():
                member = getattr(cls, name, None)
                if name[0] != "_" and (inspect.isroutine(member) or isinstance(member, property)):
                    assert member.__doc__, f"{path}.{name}"


def test_the_api_pages_have_each_public_name_once_and_no_other():
    text = "".join(path.read_text(encoding="utf-8") for path in SITE_PAGES)
    assert sorted(re.findall(r"(?m)^::: *(.*)", text)) == sorted(PUBLIC)


def test_the_api_page_links_to_each_topic():
    topics = {f"api/{path.name}" for path in (DOCS / "api").glob("*.md")}
    assert topics <= set(re.findall(r"\]\((.*?)\)", page("api.md")))


def test_no_link_leads_out_of_the_site():
    """The site has only docs/, and its strict build checks only the links to pages."""
    outside = [
        f"{path.name}: {target}"
        for path in SITE_PAGES
        for target in re.findall(r"\]\(([^)#]+)", path.read_text(encoding="utf-8"))
        if not (path.parent / target).resolve().is_relative_to(DOCS.resolve())
    ]
    assert outside == []


def pages_in(navigation):
    if isinstance(navigation, str):
        return [navigation]
    items = navigation.values() if isinstance(navigation, dict) else navigation
    return [name for item in items for name in pages_in(item)]


def test_the_navigation_has_each_page_once():
    """The site's strict build does not check this."""
    config = tomllib.loads((ROOT / "zensical.toml").read_text(encoding="utf-8"))
    expected = [path.relative_to(DOCS).as_posix() for path in SITE_PAGES]
    assert sorted(pages_in(config["project"]["nav"])) == sorted(expected)


def commands(group):
    context = click.Context(group)
    for name in group.list_commands(context):
        command = group.get_command(context, name)
        yield from commands(command) if isinstance(command, click.Group) else [command]


def test_the_commands_page_has_every_option():
    options = {
        flag for command in commands(main) for option in command.params for flag in option.opts
    }
    documented = set(re.findall(r"--[a-z-]+", page("commands.md")))
    assert {flag for flag in options if flag.startswith("--")} - documented == set()
    assert all("Examples:" in command.help for command in commands(main))


def test_the_examples_in_docstrings_run():
    public = {name: getattr(ldapwire, name) for name in ldapwire.__all__}
    runner, report = doctest.DocTestRunner(), []
    for name, value in (public | {"read_names": ldapwire.x509.read_names}).items():
        for test in (
            doctest.DocTestFinder().find(value, name, globs=public) if callable(value) else ()
        ):
            runner.run(test, out=report.append)
    assert runner.tries >= 10 and not runner.failures, "".join(report)
