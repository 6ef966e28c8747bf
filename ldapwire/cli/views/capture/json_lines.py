"""A capture's records as JSON Lines."""

from functools import lru_cache

from ldapwire.capture.flows import Route, Sighting
from ldapwire.capture.records import EventRecord
from ldapwire.cli.console import to_json
from ldapwire.cli.views.capture.times import epoch_seconds
from ldapwire.protocol.json_writer import JsonWriter


@lru_cache(4096)
def _place(route: Route) -> bytes:
    ends = f'"source": "{route.source}", "destination": "{route.destination}"'
    marks = ', "signed": true' * route.signed
    marks += f', "protection": "{route.protection}"' if route.protection else ""
    carrier = f'"transport": "{route.transport}", "connection": {route.connection}'
    return f"{ends}, {carrier}{marks}".encode()


def _time(time_ns: int | None) -> str:
    return "null" if time_ns is None else epoch_seconds(time_ns)


@lru_cache(64)
def _opening(path: str | None) -> bytes:
    return b'{%s"time": ' % (b"" if path is None else b'"file": %s, ' % to_json(path).encode())


def message_line(writer: JsonWriter, sighting: Sighting, path: str | None, frame: int) -> bytearray:
    """With its line end."""
    fields = _opening(path), _time(sighting[1]).encode(), frame, _place(sighting[2])
    line = writer.message(sighting[4], b'%s%s, "frame": %d, %s, ' % fields)
    line += b"\n"
    return line


def event_line(record: EventRecord, path: str | None) -> str:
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
    return f"{_opening(path).decode()}{_time(record.time_ns)}, {to_json(document)[1:]}"
