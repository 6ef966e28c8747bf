"""A capture's operations as a table for a terminal, coloured by outcome.

Nothing is cut or broken into lines, so that a search can still be copied.
"""

from ldapwire.capture.operations.joined import Joined
from ldapwire.capture.records import FAILURES, Endpoint, EventRecord
from ldapwire.cli.console import Console
from ldapwire.cli.views.capture import lines
from ldapwire.cli.views.capture.times import iso_time
from ldapwire.protocol.enums import ResultCode

_PLAIN_ANSWERS = ResultCode.SUCCESS, ResultCode.COMPARE_FALSE, ResultCode.COMPARE_TRUE
_INDENT = " " * 4
_CLIENT_WIDTH = len("192.168.100.200:50000")
_RESULT_WIDTH = len("insufficientAccessRights")


def _colour(joined: Joined) -> str:
    if joined.has_failed:
        return "red"
    return "green" if joined.code in _PLAIN_ANSWERS and not joined.reason else "yellow"


def _latency(ms: float | None) -> str:
    if ms is None:
        return ""
    return f"{ms:.1f} ms" if ms < 10_000 else f"{ms / 1000:.0f} s "


class Table:
    def __init__(self, console: Console) -> None:
        self.console = console
        self.date: str | None = None  # of the last heading
        self.server: Endpoint | None = None
        self.client_width = _CLIENT_WIDTH

    def start_row(self, time_ns: int | None, server: Endpoint | None, client: object) -> str:
        """The date and the server stand in a heading, whenever they change."""
        date, _, clock = iso_time(time_ns).rpartition("T")
        server = server or self.server
        if (date, server) != (self.date, self.server):
            self.date, self.server = date, server
            parts = date and f"{date}, times in UTC", f"server {server}" if server else ""
            self.console.line(self.console.paint(", ".join(filter(None, parts)), "bold"))
        self.client_width = max(self.client_width, len(str(client)))
        return f"{clock[:12] or '-':<12} {client!s:<{self.client_width}}"

    def add_exchange(self, joined: Joined) -> None:
        paint, colour = self.console.paint, _colour(joined)
        start = self.start_row(joined.time_ns, joined.server, joined.client)
        result = f"{joined.result:<{_RESULT_WIDTH}}"
        latency = f"{_latency(joined.latency_ms):>{max(35 - len(result) - 2, 0)}}"
        row = f"{paint(start, 'dim')} {joined.operation:<8} {paint(result, colour)} {latency}"
        width = len(f"{start} {joined.operation:<8} {result} {latency}")
        words = [f"#{joined.id}", *lines.request_words(joined), *lines.user_words(joined)]
        words += [f"({joined.route.protection})"] if joined.route.protection else []
        findings = lines.finding_words(joined)
        request = " ".join([*words, "->", ", ".join(findings)] if findings else words)
        fits = width + 2 + len(request) <= self.console.width
        if len(words) == 1 and not fits:
            self.console.line(row.rstrip())
        else:
            self.console.line(
                f"{row}  {request}" if fits else f"{row.rstrip()}\n{_INDENT}{request}"
            )
        if joined.reason:
            self.console.line(_INDENT + paint(lines.reason_text(joined), colour))
        if diagnostic := lines.diagnostic_text(joined):
            self.console.line(_INDENT + paint(diagnostic, "dim"))

    def add_event(self, event: EventRecord) -> None:
        client, server = event.source, event.destination
        if client and server and client.port < server.port:  # a client has the higher port
            client, server = server, client
        start = self.start_row(event.time_ns, server, client or "")
        text = self.console.paint(
            lines.event_text(event), "red" if event.event in FAILURES else "yellow"
        )
        self.console.line(f"{self.console.paint(start, 'dim')} {text}")
