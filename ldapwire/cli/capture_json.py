"""A capture's records as JSON Lines."""

from ldapwire.capture.flows import Written
from ldapwire.capture.records import Endpoint, EventRecord, MessageRecord
from ldapwire.capture.streams import Stream
from ldapwire.cli.capture_views import epoch_seconds
from ldapwire.cli.console import to_json
from ldapwire.protocol.json_shortcuts import message_to_json
from ldapwire.protocol.json_writer import JsonWriter

_new_tuple = tuple.__new__  # a NamedTuple's own constructor is a Python function


def _place(
    source: Endpoint, destination: Endpoint, transport: str, number: int, signed: bool
) -> str:
    ends = f'"source": "{source}", "destination": "{destination}"'
    flag = ', "signed": true' if signed else ""
    return f'{ends}, "transport": "{transport}", "connection": {number}{flag}'


def _time(time_ns: int | None) -> str:
    return "null" if time_ns is None else epoch_seconds(time_ns)


class JsonLines:
    def __init__(self, show_secrets: bool, path: str | None) -> None:
        self.writer = JsonWriter(show_secrets)
        self.opening = "{" + ("" if path is None else f'"file": {to_json(path)}, ') + '"time": '
        self.template = self.opening.replace("%", "%%").encode() + b'%s.%s, "frame": %d, %s, %s}\n'

    def message(self, record: MessageRecord) -> str:
        ends = record.source, record.destination
        place = _place(*ends, record.transport, record.connection, record.signed)
        members = to_json(self.writer.message(record.message))[1:]
        return f'{self.opening}{_time(record.time_ns)}, "frame": {record.frame}, {place}, {members}'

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

    def shortcut(self, stream: Stream, data: bytes, at: int) -> int:
        """The line that `message` would write, for the commonest messages."""
        time_ns, flow, frame = stream.time_ns, stream.flow, stream.frame
        if not time_ns or time_ns < 1_000_000_000 or not (found := message_to_json(data, at)):
            return 0
        if not stream.label:
            ends = stream.source, stream.destination
            stream.label = _place(*ends, flow.transport, flow.number, stream.signed).encode()
        digits = b"%d" % time_ns
        line = self.template % (digits[:-9], digits[-9:], frame, stream.label, found[0])
        flow.capture.records.append(_new_tuple(Written, (frame, line)))
        return found[1]
