"""`ldapwire capture` beside tshark, on traffic recorded here between ldapsearch and slapd."""

import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.messages import person
from benchmarks.timing import verdict
from ldapwire import Attribute, Message, SearchResultDone, SearchResultEntry
from tests.support import packets
from tests.support.slapd import SUFFIX, ldap_tool, slapd, tcpdump

_PEOPLE = 3000
_CONNECTIONS, _SEARCHES = 100, 250  # of about four messages each
_MEMORY_LIMIT = 80
_OURS = sys.executable, "-m", "ldapwire", "capture"
_VIEWS = {"--json": 3, "": 2, "--csv": 2, "--summary": 2}  # and their targets
_LDAP_FIELDS = "messageID", "protocolOp", "baseObject", "resultCode"
_PEOPLE_ENTRY = f"ou=People,{SUFFIX}", {"objectClass": ["organizationalUnit"], "ou": ["People"]}


def _record(port: int, path: Path, connections: int) -> None:
    with tcpdump(port, path):
        for connection in range(connections):
            numbers = [(connection * _SEARCHES + n) % _PEOPLE for n in range(_SEARCHES)]
            items = [f"uid=user{n}" if n % 2 else f"ou=Unit {n // 3}" for n in numbers]
            search = "-b", SUFFIX, "-f", "-", "(&(objectClass=person)(%s))"
            paging = ["-E", "pr=100/noprompt"] if connection % 2 else []
            ldap_tool("ldapsearch", port, *paging, *search, input="\n".join(items).encode())


def _measure(command: list[str], folder: Path) -> tuple[float, float, int]:
    """Seconds, peak MiB and lines of output. GNU time measures, since a child of ours would
    start with our peak."""
    peak, output = folder / "peak", folder / "output"
    with output.open("wb") as file:
        start = time.perf_counter()
        timed = ["time", "-f", "%M", "-o", str(peak), *command]
        subprocess.run(timed, stdout=file, stderr=subprocess.DEVNULL, check=True)
        seconds = time.perf_counter() - start
    with output.open("rb") as file:
        return seconds, int(peak.read_text()) / 1024, sum(1 for _ in file)


def _line(title: str, seconds: float, mebibytes: float, note: str = "") -> None:
    print(f"  {title:<42} {seconds:8.2f} s   {mebibytes:4.0f} MiB  {note}")


def _memory_verdict(mebibytes: float) -> str:
    return f"(limit {_MEMORY_LIMIT} MiB: {'met' if mebibytes < _MEMORY_LIMIT else 'MISSED'})"


def _compare(port: int, small: Path, large: Path, folder: Path) -> None:
    tshark = ["tshark", "-n", "-r", str(small), "-d", f"tcp.port=={port},ldap", "-Y", "ldap"]
    tshark += ["-T", "fields", "-eframe.time_epoch", *(f"-eldap.{field}" for field in _LDAP_FIELDS)]
    commands = [tshark, *[[*_OURS, *view.split(), str(small)] for view in _VIEWS]]
    rounds = [[_measure(command, folder) for command in commands] for _ in range(5)]
    (their_seconds, their_peak, _), *ours = (
        [statistics.median(figures) for figures in zip(*runs, strict=True)]
        for runs in zip(*rounds, strict=True)
    )
    print(f"\nA capture of {ours[0][2]:,} messages, {small.stat().st_size >> 20} MiB")
    _line("tshark", their_seconds, their_peak)
    for (view, target), (seconds, peak, _) in zip(_VIEWS.items(), ours, strict=True):
        note = f"{_memory_verdict(peak)} {verdict(their_seconds / seconds, target, 1)}"
        _line(f"ldapwire capture {view}", seconds, peak, note)
    seconds, peak, count = _measure([*_OURS, "--json", str(large)], folder)
    _line(f"ldapwire capture --json, {count:,} messages", seconds, peak, _memory_verdict(peak))


def _holes(folder: Path) -> None:
    """100 connections that each lose their first segment, and go on for 400 KiB."""
    print("\n100 connections that all wait on holes")
    done = Message(1, SearchResultDone()).to_ber()
    dn, attributes = person(1)
    entry = Message(1, SearchResultEntry(dn, [Attribute(*pair) for pair in attributes.items()]))
    for title, segment in (("entries", entry.to_ber() * 5), ("results alone", done * 25)):
        links = [packets.Connection(("192.0.2.1", 50000 + number)) for number in range(100)]
        frames = [frame for link in links for frame in link.open()]
        for link in links:
            link.reply(done)
        for _ in range((400 << 10) // len(segment)):
            frames += [frame for link in links for frame in link.reply(segment)]
        (path := folder / "holes.pcap").write_bytes(packets.pcap(frames, step=1))
        seconds, peak, _ = _measure([*_OURS, "--summary", str(path)], folder)
        _line(title, seconds, peak, _memory_verdict(peak))


def main() -> None:
    needed = "tshark", "tcpdump", "ldapsearch", "slapd", "time"
    if absent := [name for name in needed if not shutil.which(name)]:
        print(f"\nCaptures: not run, for lack of {', '.join(absent)}")
        return
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        small, large = folder / "small.pcap", folder / "large.pcap"
        entries = [_PEOPLE_ENTRY, *map(person, range(_PEOPLE))]
        try:
            with slapd(folder, entries, "index objectClass,uid,ou eq") as port:
                _record(port, small, _CONNECTIONS)
                _record(port, large, 10 * _CONNECTIONS)
        except PermissionError as error:
            print(f"\nCaptures: not run, since tcpdump may not capture: {error}")
            return
        _compare(port, small, large, folder)
        _holes(folder)
