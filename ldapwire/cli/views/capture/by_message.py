"""The views that write messages: JSON and LDIF."""

from collections.abc import Callable

from ldapwire.ad.values import explainer
from ldapwire.capture.conversations import Sighting
from ldapwire.capture.message_kinds import CHANGES
from ldapwire.capture.operations.joined import Joined
from ldapwire.capture.operations.keeping import Keeper
from ldapwire.capture.records import EventKind, EventRecord
from ldapwire.cli.views.capture import json_lines, lines
from ldapwire.cli.views.capture.view import View
from ldapwire.directory.ldif_records import LdifWriter, comment
from ldapwire.errors import EncodeError
from ldapwire.protocol.json_writer import JsonWriter
from ldapwire.protocol.message import build_message


class _MessageView(View):
    """Writes messages as they come, but keeps those whose selection depends on their result."""

    def start(self) -> None:
        self.keeper = Keeper(self.reader.capture.limits)

    def message_taker(self) -> Callable[[Sighting], object]:
        return self.add_message

    def add_message(self, sighting: Sighting) -> None:
        joined = self.joiner.add(sighting)
        if not self.shows(sighting) or (verdict := self.selection.verdict(joined)) is False:
            self.hide(sighting)
            return
        if self.joiner.is_new and (
            not verdict or self.waits(sighting) or (self.keeper.size and joined in self.keeper)
        ):
            self.keeper.keep(joined, sighting)
        elif verdict:
            self.write_message(sighting)

    def shows(self, sighting: Sighting) -> bool:
        names = self.selection.names
        return not names or sighting.kind in names

    def hide(self, sighting: Sighting) -> None:
        """It is not written, but may bear on one that is."""

    def waits(self, sighting: Sighting) -> bool:
        return False

    def write_message(self, sighting: Sighting) -> None:
        raise NotImplementedError

    def add_exchange(self, joined: Joined) -> None:
        sightings, shortfall = self.keeper.release(joined)
        for sighting in sightings:
            self.write_message(sighting)
        if shortfall:
            self.report(joined, "dropped", shortfall)

    def report(self, place: Sighting | Joined, event: EventKind, detail: str) -> None:
        """What was selected and cannot be written is told under any selection."""
        self.events[event] += 1
        self.write_event(place.route.event(place.frame, place.time_ns, event, detail))

    def pass_over(self, joined: Joined) -> None:
        self.keeper.release(joined)


class JsonView(_MessageView):
    def start(self) -> None:
        super().start()
        self.lines = json_lines.MessageLines(JsonWriter(self.show_secrets))

    def message_taker(self) -> Callable[[Sighting], object]:
        if self.selection.needs_joining:
            return self.add_message
        return self.write_if_shown if self.selection.names else self.write_message

    def write_if_shown(self, sighting: Sighting) -> None:
        if self.shows(sighting):
            self.has_kept = True
            self.write_message(sighting)
        else:
            self.hide(sighting)

    def hide(self, sighting: Sighting) -> None:
        self.lines.follow(sighting)

    def write_message(self, sighting: Sighting) -> None:
        place = self.reader.locate(sighting.frame) if self.many_files else (None, sighting.frame)
        self.console.write(self.lines.line(sighting, *place))

    def write_event(self, event: EventRecord) -> bool:
        name, event = self.reader.located(event)
        self.console.line(json_lines.event_line(event, name if self.many_files else None))
        return True


class LdifView(_MessageView):
    """The line of the text view is a comment: above a change, and below a search's entries."""

    def start(self) -> None:
        super().start()
        self.writer = LdifWriter(self.show_secrets, explainer)

    def shows(self, sighting: Sighting) -> bool:
        kind = sighting.kind
        return self.joiner.is_new and (kind == "searchResEntry" or kind in CHANGES)

    def waits(self, sighting: Sighting) -> bool:
        return sighting.kind in CHANGES

    def write_message(self, sighting: Sighting) -> None:
        try:
            if sighting.kind == "searchResEntry":
                name, attributes = sighting.fields[:2]
                oids = [oid for oid, *_ in sighting.controls] if sighting.controls else ()
                record = self.writer.content(name, attributes, oids)
            else:
                record = self.writer.record(build_message(sighting.message))
            self.console.write(record.encode())
        except EncodeError as error:
            self.report(sighting, "malformed", str(error))

    def write_event(self, event: EventRecord) -> bool:
        if event.event == "sealed":
            return False
        self.console.line(comment(lines.event_line(event)) + "\n")
        return True

    def add_exchange(self, joined: Joined) -> None:
        is_change = joined.operation != "search" and joined in self.keeper
        if is_change:
            self.console.line(comment(lines.exchange_line(joined)))
        if is_change or self.selection.needs_joining:
            super().add_exchange(joined)
        if joined.operation == "search":
            self.console.line(comment(lines.exchange_line(joined)) + "\n")
