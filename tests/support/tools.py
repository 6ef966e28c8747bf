"""Programs and folders that some tests need. A user's run skips without them, and CI fails."""

import importlib
import os
import shutil
import subprocess
from pathlib import Path

import pytest

import ldapwire

ROOT = Path(__file__).parent.parent.parent
PACKAGE = Path(ldapwire.__file__).parent
VECTORS = ROOT / "vectors"


def missing(reason):
    if os.environ.get("LDAPWIRE_REQUIRE_TOOLS"):
        pytest.fail(reason)
    pytest.skip(reason)


def program(name, package):
    path = os.pathsep.join([os.environ.get("PATH", ""), "/usr/sbin", "/usr/libexec"])
    return shutil.which(name, path=path) or missing(f"needs {name} (Debian package {package})")


def module(name):
    """One that is built from source, and so is no part of the `test` extra."""
    try:
        return importlib.import_module(name)
    except ImportError:
        return missing(f"needs the Python package of {name}: see .ci/run")


def run(*command, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, timeout=300, **options)
    assert done.returncode == 0, done.stderr.decode(errors="replace")
    return done.stdout.decode()


def samples(folder):
    """Third-party samples, which are not part of the project."""
    root = os.environ.get("LDAPWIRE_SAMPLES")
    if not root:
        pytest.skip(
            f"needs {folder}/ in LDAPWIRE_SAMPLES: see Third-party samples in CONTRIBUTING.md"
        )
    return Path(root) / folder


def copy_of_package(folder, *left_out):
    ignore = shutil.ignore_patterns("__pycache__", *left_out)
    return shutil.copytree(PACKAGE, folder / "ldapwire", ignore=ignore)
