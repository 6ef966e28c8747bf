"""A capture's records as JSON Lines."""

from functools import lru_cache

from ldapwire.capture.flows import Route, Sighting
from ldapwire.capture.records import EventRecord
from ldapwire.cli.console import to_json
from ldapwire.cli.views.capture_lines import epoch_seconds
from ldapwire.protocol.json_writer import JsonWriter


@lru_cache(4096)
def _place(route: Route) -> bytes:
    ends = f'"source": "{route.source}", "destination": "{route.destination}"'
    return f'{ends}, "transport": "{route.transport}", "connection": {route.connection}'.encode()


def _time(time_ns: int | None) -> str:
    return "null" if time_ns is None else epoch_seconds(time_ns)


class JsonLines:
    def __init__(self, show_secrets: bool, path: str | None) -> None:
        self.writer = JsonWriter(show_secrets)
        self.opening = "{" + ("" if path is None else f'"file": {to_json(path)}, ') + '"time": '
        self.template = self.opening.replace("%", "%%").encode() + b'%s, "frame": %d, %s%s, '

    def message(self, sighting: Sighting) -> bytearray:
        """With its line end."""
        frame, time_ns, route, signed, message = sighting
        flag = b', "signed": true' if signed else b""
        opening = self.template % (_time(time_ns).encode(), frame, _place(route), flag)
        line = self.writer.message(message, opening)
        line += b"\n"
        return line

    def event(self, record: EventRecord) -> str:
        document = {
            "frame": record.frame,
            "source": record.source and str(record.source),
            "destination": record.destination and str(record.destination),
            "transport": record.transport,
            "connection": record.connection,
            "event": record.event,
            "detail": record.detail,
            "size": record.size,
        }
        return f"{self.opening}{_time(record.time_ns)}, {to_json(document)[1:]}"
