"""What the views of `ldapwire capture` share: events, and the closing line."""

import sys

from ldapwire._text import count_of, printable
from ldapwire.capture.operations.consumer import Consumer
from ldapwire.capture.operations.selection import Selection
from ldapwire.capture.pipeline import Reader
from ldapwire.capture.records import FAILURES, EventRecord
from ldapwire.cli.console import Console, how_to_raise

_MAX_REASONS = 5
_UNREAD = {
    "sealed": ("sealed SASL buffer", ""),
    "tls": ("TLS connection", ""),
    "gap": ("gap", ""),
    "malformed": ("malformed message", ""),
    "dropped": ("dropped by a bound", "dropped by a bound"),
    "secrets": ("damaged set of TLS secrets", "damaged sets of TLS secrets"),
}


class View(Consumer):
    def __init__(
        self, console: Console, reader: Reader, selection: Selection, show_secrets: bool, many: bool
    ) -> None:
        super().__init__(selection, show_secrets)
        self.console = console
        self.reader = reader
        self.show_secrets = show_secrets
        self.many_files = many
        self.reasons: dict[str, None] = {}  # why connections stay closed, for views without events
        self.start()

    def start(self) -> None:
        """Set up what a subclass keeps."""

    def add_event(self, event: EventRecord) -> None:
        super().add_event(event)
        is_shown = self.selection.has_event(event) and self.write_event(event)
        if not is_shown and event.event in ("tls", "sealed") and len(self.reasons) < _MAX_REASONS:
            self.reasons[printable(event.detail)] = None

    def write_event(self, event: EventRecord) -> bool:
        """Whether this view shows events. The closing line counts them in any case."""
        return False

    def finish(self) -> None:
        for reason in self.reasons:
            _note(self.console, f"ldapwire: {reason}")
        write_closing_line(self.console, self.reader, self)


def write_closing_line(console: Console, reader: Reader, consumer: Consumer) -> None:
    messages, events = consumer.messages, consumer.events
    unread = [count_of(n, *_UNREAD[event]) for event, n in events.items() if event in _UNREAD]
    unread += [f"{count_of(n, 'frame')} {what}" for what, n in reader.capture.unread.items()]
    failures = [count_of(events[event], noun) for event, noun in FAILURES.items() if events[event]]
    closing = ", ".join([count_of(messages, "LDAP message"), *failures])
    if events["dropped"]:
        for field in sorted(filter(None, reader.capture.limits_met)):
            _note(console, f"ldapwire: a message was past a limit; {how_to_raise(field)}")
    if _keeps_nothing(reader, consumer) and not console.status:
        has_list = any("," in user and "=" not in user for user in consumer.selection.users)
        hint = "; for several users, repeat --user" if has_list else ""
        _note(console, f"ldapwire: the selection keeps nothing{hint}")
    if messages or events or not console.status:
        _note(console, closing + (f"; not read: {', '.join(unread)}" if unread else ""))


def _keeps_nothing(reader: Reader, consumer: Consumer) -> bool:
    selection = consumer.selection
    if not selection.keeps_all_operations:
        return not consumer.has_kept
    is_by_place = bool(selection.is_host or reader.capture.ports)
    return is_by_place and not (consumer.messages or consumer.events)


def _note(console: Console, text: str) -> None:
    for line in console.fitted(text) if sys.stderr.isatty() else [text]:
        console.note(line)
