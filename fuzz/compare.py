"""Compares the results and errors of two copies of the package: two builds, or two commits.

python -m fuzz.compare FOLDER FOLDER, where each folder holds an `ldapwire` package.
"""

import argparse
import os
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

KINDS = (
    *("name_text", "name_ber", "filter_text", "filter_ber", "template", "message", "constructor"),
    *("ldif", "schema", "certificate", "capture"),
)
_ROOT = Path(__file__).parent.parent
# Only the package comes from the folder. Another commit's `fuzz` would make other inputs.
_RUN = """
import runpy, sys
sys.path.insert(0, sys.argv.pop(1))
import ldapwire
del sys.path[0]
runpy.run_module("fuzz.outcomes", run_name="__main__")
"""


def _outcomes(folder: Path, arguments: list[str]) -> Iterator[str]:
    environment = os.environ | {"PYTHONPATH": str(_ROOT)}
    command = [sys.executable, "-P", "-c", _RUN, str(folder), *arguments]
    with subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, text=True) as process:
        assert process.stdout
        imported = Path(process.stdout.readline().strip())
        assert imported.parent == folder / "ldapwire", f"imported {imported}"
        yield from process.stdout
    assert process.returncode == 0, f"the package in {folder} failed"


def differences(
    one: Path, other: Path, seed: int, count: int, kinds: tuple[str, ...] = KINDS
) -> Iterator[str]:
    """For each input that is treated differently: the input, and the first outcomes to differ."""
    runs = [_outcomes(folder.resolve(), [str(seed), str(count), *kinds]) for folder in (one, other)]
    for first, second in zip(*runs, strict=True):
        if first != second:
            cells = first.split("\t"), second.split("\t")
            a, b = next(pair for pair in zip(*cells, strict=False) if pair[0] != pair[1])
            skip = max(next((i for i, c in enumerate(a) if c != b[i : i + 1]), len(a)) - 100, 0)
            yield f"{' '.join(cells[0][:3]):.300}\n  {a[skip:]:.300}\n  {b[skip:]:.300}"


if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="python -m fuzz.compare", description=__doc__)
    parser.add_argument("folders", nargs=2, type=Path)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--count", type=int, default=20_000, help="inputs of each kind")
    parser.add_argument("--kinds", nargs="+", choices=KINDS, default=KINDS)
    options = parser.parse_args()
    found = 0
    for difference in differences(*options.folders, options.seed, options.count, options.kinds):
        found += 1
        print(difference)
    print(f"{found} differences")
    sys.exit(found > 0)
