"""Runs each target in a process of its own. Corpora, logs and findings go to fuzz/work/."""

import argparse
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["ldapwire"] if "--child" in sys.argv else ["nothing"]):
    from fuzz.targets import TARGETS

WORK = Path(__file__).parent / "work"


def fuzz(name: str, seconds: int) -> None:
    corpus = WORK / name
    corpus.mkdir(parents=True, exist_ok=True)
    for number, seed in enumerate(TARGETS[name].seeds()):
        (corpus / f"seed-{number}").write_bytes(seed)
    longest = max(4096, *map(len, TARGETS[name].seeds()))
    flags = f"-max_total_time={seconds}", "-timeout=10", f"-max_len={longest}", "-rss_limit_mb=1024"
    atheris.Setup(
        [name, *flags, f"-artifact_prefix={WORK}/{name}-", str(corpus)], TARGETS[name].run
    )
    atheris.Fuzz()


def run_child(name: str, seconds: int) -> bool:
    log = WORK / f"{name}.log"
    with log.open("wb") as output:
        command = sys.executable, "-m", "fuzz", "--child", f"--seconds={seconds}", name
        passed = subprocess.run(command, stdout=output, stderr=output).returncode == 0
    last_line = log.read_text(errors="replace").splitlines()[-1]
    print(f"{name}: {last_line if passed else f'FAILED, see {log}'}", flush=True)
    return passed


parser = argparse.ArgumentParser(prog="python -m fuzz", description=__doc__)
parser.add_argument("names", nargs="*", help=f"all by default, of {', '.join(TARGETS)}")
parser.add_argument("--seconds", type=int, default=300, help="for each target")
parser.add_argument("--jobs", type=int, default=os.cpu_count())
parser.add_argument("--child", action="store_true", help=argparse.SUPPRESS)
options = parser.parse_args()
if options.child:
    fuzz(options.names[0], options.seconds)
WORK.mkdir(exist_ok=True)
with ThreadPoolExecutor(options.jobs) as pool:
    results = list(pool.map(lambda n: run_child(n, options.seconds), options.names or TARGETS))
sys.exit(not all(results))
