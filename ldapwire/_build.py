"""Says which build this is, and keeps a stale compiled file from shadowing edited source.

The build lists the checksum of each source that it compiled. If any differs now, every compiled
file is passed over, since they depend on each other's layout.
"""

import os
import sys
import zlib
from importlib.machinery import EXTENSION_SUFFIXES, FileFinder, SourceFileLoader

_PACKAGE = os.path.dirname(__file__)


def _is_current() -> bool:
    try:
        with open(os.path.join(_PACKAGE, "compiled-from.txt"), encoding="utf-8") as listing:
            for checksum, name in map(str.split, listing):
                with open(os.path.join(_PACKAGE, name), "rb", buffering=0) as source:
                    if zlib.crc32(source.read()) != int(checksum):
                        return False
    except (OSError, ValueError):
        return False
    return True


def _import_sources_only() -> None:
    for folder, _, _ in os.walk(_PACKAGE):
        sys.path_importer_cache[folder] = FileFinder(folder, (SourceFileLoader, [".py"]))


def _choose_build() -> str:
    # Every compiled module needs this one.
    base = os.path.join(_PACKAGE, "_ber", "tlv")
    if not any(os.path.exists(base + suffix) for suffix in EXTENSION_SUFFIXES):
        return "pure"
    # An application that was frozen into one file has no sources to edit.
    if _is_current() or not os.path.exists(base + ".py"):
        return "compiled"
    _import_sources_only()
    return "pure"


BUILD = _choose_build()
