"""Joins and selects what a reader finds. The views and `read_exchanges` build on it."""

from collections import Counter
from collections.abc import Callable, Iterable

from ldapwire.capture.conversations import Sighting
from ldapwire.capture.findings import Delay, Found, NextFile, Note, SealedBuffer
from ldapwire.capture.operations.joined import Joined
from ldapwire.capture.operations.joining import Joiner
from ldapwire.capture.operations.selection import Selection
from ldapwire.capture.records import EventRecord


class Consumer:
    """`messages` and `events` count all of the selected hosts, whatever else is selected."""

    def __init__(self, selection: Selection, show_secrets: bool = False) -> None:
        self.selection = selection
        self.joiner = Joiner(show_secrets, self.add_event)
        self.messages = 0
        self.events: Counter[str] = Counter()
        self.has_kept = False  # an operation or an event

    def take(self, records: Iterable[Found]) -> None:
        selection, joiner, done = self.selection, self.joiner, self.joiner.done
        add_message = self.message_taker()
        for found in filter(selection.has_host, records) if selection.is_host else records:
            if type(found) is Sighting:
                self.messages += 1
                add_message(found)
            elif isinstance(found, EventRecord):
                self.add_event(found)
            elif isinstance(found, SealedBuffer):
                self.add_sealed(found)
            elif isinstance(found, Delay):
                self.add_delay(found)
            elif isinstance(found, Note | NextFile):
                joiner.add_note(found)
                self._hand_over()
                self.add_note(found)
            if done:
                self._hand_over()

    def _hand_over(self) -> None:
        for joined in self.joiner.done:
            if self.selection.verdict(joined):
                self.has_kept = True
                self.add_exchange(joined)
            else:
                self.pass_over(joined)
        self.joiner.done.clear()

    # What a subclass may replace or extend

    def message_taker(self) -> Callable[[Sighting], object]:
        return self.joiner.add

    def add_exchange(self, joined: Joined) -> None:
        """It is finished, and selected."""
        raise NotImplementedError

    def pass_over(self, joined: Joined) -> None:
        """It is finished, and not selected."""

    def add_event(self, event: EventRecord) -> None:
        """Selected or not."""
        self.events[event.event] += 1
        self.has_kept = self.has_kept or self.selection.has_event(event)

    def add_sealed(self, buffer: SealedBuffer) -> None:
        self.add_event(buffer.event)

    def add_delay(self, delay: Delay) -> None:
        if delay.is_told:
            self.add_event(delay.event)

    def add_note(self, note: Note | NextFile) -> None:
        """After the operations that it ends."""
