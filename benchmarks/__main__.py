"""Runs every benchmark, or those that are named."""

import platform
import sys
from importlib import import_module

from ldapwire._build import BUILD

PARTS = (
    "jobs",
    "sessions",
    "names",
    "filters",
    "messages",
    "matching",
    "startup",
    "scaling",
    "captures",
)

if unknown := set(sys.argv[1:]) - set(PARTS):
    sys.exit(f"unknown: {', '.join(unknown)}; choose from {', '.join(PARTS)}")
print(f"Python {platform.python_version()} on {platform.machine()}, the {BUILD} build")
for part in sys.argv[1:] or PARTS:
    import_module(f"benchmarks.{part}").main()
