import inspect
import os
from typing import NamedTuple

import pytest
from click.testing import CliRunner
from hypothesis import HealthCheck, settings

from ldapwire._build import BUILD
from ldapwire.cli import main
from tests.support.tools import PACKAGE

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=200,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


def pytest_configure():
    if (expected := os.environ.get("LDAPWIRE_EXPECT_BUILD", BUILD)) != BUILD:
        raise pytest.UsageError(f"expected the {expected} build, but {PACKAGE} is {BUILD}")


def pytest_terminal_summary(terminalreporter):
    terminalreporter.line(f"tested the {BUILD} build in {PACKAGE}")


class Outcome(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def cli():
    """Runs the command in this process."""
    is_old_click = "mix_stderr" in inspect.signature(CliRunner).parameters
    runner = CliRunner(mix_stderr=False) if is_old_click else CliRunner()

    def run(*arguments, input=None):
        result = runner.invoke(main, list(map(str, arguments)), input, catch_exceptions=False)
        out = result.stdout_bytes.decode("utf-8", "surrogateescape")
        return Outcome(result.exit_code, out, result.stderr_bytes.decode())

    return run
