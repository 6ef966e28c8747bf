"""A capture's records as JSON Lines."""

from functools import lru_cache

from ldapwire.capture.conversations import Route, Sighting
from ldapwire.capture.records import EventRecord
from ldapwire.cli.console import to_json
from ldapwire.cli.views.capture.times import epoch_seconds
from ldapwire.protocol.json_writer import JsonWriter


def _place(route: Route) -> str:
    ends = f'"source": "{route.source}", "destination": "{route.destination}"'
    carrier = f'"transport": "{route.transport}", "connection": {route.connection}'
    marks = ', "signed": true' if route.is_signed else ""
    marks += f', "protection": "{route.protection}"' if route.protection else ""
    return f"{ends}, {carrier}{marks}"


_places = lru_cache(4096)(_place)


def _time(time_ns: int | None) -> str:
    return "null" if time_ns is None else epoch_seconds(time_ns)


def _opening(path: str | None) -> str:
    return '{"time": ' if path is None else f'{{"file": {to_json(path)}, "time": '


def message_line(writer: JsonWriter, sighting: Sighting, path: str | None, frame: int) -> bytearray:
    """With its line end."""
    time, place = _time(sighting.time_ns), _places(sighting.route)
    opening = f'{_opening(path)}{time}, "frame": {frame}, {place}, '
    line = writer.message(sighting.message, opening.encode())
    line.append(0x0A)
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
    return f"{_opening(path)}{_time(record.time_ns)}, {to_json(document)[1:]}"
