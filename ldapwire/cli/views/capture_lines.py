"""A capture's records and exchanges as lines of text and CSV."""

import re
import shlex
from datetime import UTC, datetime
from functools import lru_cache

from ldapwire._text import printable
from ldapwire.capture.exchanges import Exchange
from ldapwire.capture.records import EventRecord
from ldapwire.capture.requests import Request
from ldapwire.cli.console import count_of

_BILLION = 10**9
_NO_REQUEST = Request()
# What makes a spreadsheet read a cell as a formula, in ASCII and full width.
_FORMULA = re.compile(r"\s*+[=+\-@\uff1d\uff0b\uff0d\uff20]").match
_is_plain = re.compile(r"[A-Za-z0-9_.:]*").fullmatch

CSV_COLUMNS = (
    *("time", "frame", "client", "server", "user", "id", "operation", "dn", "scope", "filter"),
    *("attributes", "detail", "controls", "result", "diagnostic", "entries", "references"),
    "latency_ms",
)


def iso_time(time_ns: int | None) -> str:
    if time_ns is None:
        return ""
    second = _iso_second(time_ns // _BILLION)
    return f"{second}.{time_ns // 1000 % 1_000_000:06}Z" if second else epoch_seconds(time_ns)


@lru_cache(64)
def _iso_second(seconds: int) -> str:
    try:
        return f"{datetime.fromtimestamp(seconds, UTC):%Y-%m-%dT%H:%M:%S}"
    except (OverflowError, OSError, ValueError):
        return ""


def epoch_seconds(time_ns: int) -> str:
    """Exact, which a float would not be."""
    digits = str(time_ns).zfill(11 if time_ns < 0 else 10)
    return f"{digits[:-9]}.{digits[-9:]}"


def search_arguments(request: Request) -> str:
    """As ldapsearch takes them."""
    # An attribute from the wire must not pass for an option when the line is pasted.
    guard = ["--"] if any(name.startswith("-") for name in request.attributes) else []
    options = "-b", request.dn, "-s", request.scope, *guard
    return shlex.join((*options, request.filter, *request.attributes))


def exchange_line(exchange: Exchange) -> str:
    request = exchange.request
    words = [iso_time(exchange.time_ns) or "-", f"{exchange.client} > {exchange.server}"]
    words += f"#{exchange.id}", exchange.operation
    if request is None:
        words.append("(request not captured)" if exchange.id else "(unsolicited)")
    else:
        if request.filter or request.dn:
            words.append(search_arguments(request) if request.filter else shlex.quote(request.dn))
        words += [f"[{note}]" for note in (request.detail, request.controls) if note]
    if exchange.user:
        words.append(f"as {exchange.user}")
    outcome = [exchange.result] if exchange.result else []
    if exchange.diagnostic:
        outcome[0] += f" ({printable(exchange.diagnostic.rstrip(chr(0)).strip())})"
    if exchange.operation == "search" and (exchange.entries or exchange.answered_ns is not None):
        outcome.append(count_of(exchange.entries, "entry", "entries"))
    if exchange.references:
        outcome.append(count_of(exchange.references, "reference"))
    if (latency := exchange.latency_ms) is not None:
        outcome.append(f"{latency:.3f} ms")
    return " ".join(words + ["->", ", ".join(outcome)] * bool(outcome))


def event_line(event: EventRecord) -> str:
    between = f" {event.source} > {event.destination}" if event.source else ""
    return f"{iso_time(event.time_ns) or '-'}{between} ! {event.event}: {printable(event.detail)}"


def csv_cells(exchange: Exchange) -> tuple[object, ...]:
    request, latency = exchange.request or _NO_REQUEST, exchange.latency_ms
    return (
        *(iso_time(exchange.time_ns), exchange.frame, str(exchange.client), str(exchange.server)),
        *(exchange.user, exchange.id, exchange.operation, request.dn, request.scope),
        *(request.filter, " ".join(request.attributes), request.detail, request.controls),
        *(exchange.result, printable(exchange.diagnostic), exchange.entries, exchange.references),
        "" if latency is None else f"{latency:.3f}",
    )


def csv_line(cells: tuple[object, ...]) -> str:
    """Quoted unless plain, so that no locale's separator can start a new cell inside one."""
    return ",".join(
        [_csv_cell(cell) if cell and type(cell) is str else str(cell) for cell in cells]
    )


def _csv_cell(cell: str) -> str:
    if _is_plain(cell):
        return cell
    return ("\"'" if _FORMULA(cell) else '"') + cell.replace('"', '""') + '"'
