"""Import and first conversion, in new interpreters that have their bytecode cached."""

import os
import statistics
import subprocess
import sys

_LIMIT = 1.5
_BASELINE = "import pyasn1_modules.rfc5280"
_OURS = (
    "import ldapwire; ldapwire.dn_to_ber('CN=a')",
    "import ldapwire; ldapwire.ber_to_dn(bytes.fromhex('300c310a300806035504030c0161'))",
    "import ldapwire; ldapwire.filter_to_ber('(cn=x)')",
    "import ldapwire; ldapwire.ber_to_filter(bytes.fromhex('a3070402636e040178'))",
)


def _seconds(code: str) -> float:
    timed = f"import time; start = time.perf_counter(); {code}; print(time.perf_counter() - start)"
    environment = os.environ | {"PYTHONDONTWRITEBYTECODE": ""}
    return float(subprocess.check_output([sys.executable, "-c", timed], env=environment))


def main() -> None:
    rounds = [[_seconds(code) for code in (_BASELINE, *_OURS)] for _ in range(15)]
    theirs, *ours = zip(*rounds, strict=True)
    baseline = statistics.median(theirs)
    print(f"\nImport and one conversion\n  {_BASELINE:<42} {baseline * 1e3:8.1f} ms")
    for code, times in zip(_OURS, ours, strict=True):
        name, seconds = code.split()[2].partition("(")[0], statistics.median(times)
        ratio = statistics.median(a / b for a, b in zip(times, theirs, strict=True))  # by round
        verdict = f"costs {ratio:.2f}x (limit {_LIMIT}x: {'met' if ratio <= _LIMIT else 'MISSED'})"
        print(f"  {name:<42} {seconds * 1e3:8.1f} ms  {verdict}")
