import importlib
import subprocess
import sys
from contextlib import ExitStack

import pytest

from tests.support.tools import ROOT

EXAMPLES = ROOT / "docs" / "examples"


@pytest.fixture
def example(monkeypatch):
    """Imports one."""
    monkeypatch.syspath_prepend(EXAMPLES)
    return importlib.import_module


@pytest.fixture
def start(monkeypatch):
    """Starts one that listens, and gives its port. It must print nothing else."""
    monkeypatch.setenv("PYTHONPATH", str(ROOT))

    def stop(process):
        process.kill()
        assert process.communicate()[0] == b""

    def started(name, *arguments):
        command = [sys.executable, EXAMPLES / name, "0", *map(str, arguments)]
        process = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        running.callback(stop, process)
        return int(process.stdout.readline().split()[-1])

    with ExitStack() as running:
        yield started
