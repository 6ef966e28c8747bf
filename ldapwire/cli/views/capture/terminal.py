"""A capture's operations as a table for a terminal, coloured by outcome.

Nothing is cut or broken into lines, so that a search can still be copied.
"""

from ldapwire.capture.operations.joined import Joined
from ldapwire.capture.records import FAILURES, Endpoint, EventRecord
from ldapwire.cli.console import Console
from ldapwire.cli.views.capture import lines
from ldapwire.cli.views.capture.times import iso_time

_INDENT = " " * 4
_CLIENT_WIDTH = len("192.168.100.200:50000")
_RESULT_WIDTH = len("insufficientAccessRights")


def _colour(joined: Joined) -> str:
    if joined.has_failed:
        return "red"
    return "green" if joined.code in (0, 5, 6) and not joined.reason else "yellow"


def _latency(ms: float | None) -> str:
    if ms is None:
        return ""
    return f"{ms:.1f} ms" if ms < 10_000 else f"{ms / 1000:.0f} s "


class Table:
    def __init__(self, console: Console) -> None:
        self.console = console
        self.heading: tuple[str, Endpoint | None] | None = None
        self.client_width = _CLIENT_WIDTH

    def start_row(self, time_ns: int | None, server: Endpoint | None, client: object) -> str:
        """The date and the server stand in a heading, whenever they change."""
        date, _, clock = iso_time(time_ns).rpartition("T")
        server = server or (self.heading and self.heading[1])
        if (date, server) != self.heading:
            self.heading = date, server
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
        request = " ".join(words + ["->", ", ".join(findings)] * bool(findings))
        fits = width + 2 + len(request) <= self.console.width
        if len(words) == 1 and not fits:
            self.console.line(row.rstrip())
        else:
            self.console.line(
                f"{row}  {request}" if fits else f"{row.rstrip()}\n{_INDENT}{request}"
            )
        for why in lines.why_words(joined):
            self.console.line(_INDENT + paint(why, "dim" if why.startswith("(") else colour))

    def add_event(self, event: EventRecord) -> None:
        ends = [end for end in (event.source, event.destination) if end]
        ends.sort(key=lambda end: end.port, reverse=True)  # a client has the higher port
        start = self.start_row(event.time_ns, ends[1] if ends else None, ends[0] if ends else "")
        text = self.console.paint(
            lines.event_text(event), "red" if event.event in FAILURES else "yellow"
        )
        self.console.line(f"{self.console.paint(start, 'dim')} {text}")
