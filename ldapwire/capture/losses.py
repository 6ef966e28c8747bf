"""What could not be read, and its size, for every layer that can lose bytes."""

from dataclasses import dataclass

from ldapwire._text import count_of
from ldapwire.capture.records import EventKind


@dataclass(slots=True)
class Loss:
    """Bytes that could not be read. They become one event when reading resumes."""

    event: EventKind
    cause: str
    frame: int
    time_ns: int | None
    missing: int = 0
    passed_over: int = 0
    wasted: int = 0  # on candidates that did not decode
    sent_before: int = 0  # a frame that came after all of it

    def miss(self, size: int, sent_before: int) -> None:
        self.missing += size
        self.sent_before = max(self.sent_before, sent_before)

    def pass_over(self, size: int, frame: int) -> None:
        if size:
            self.passed_over += size
            self.sent_before = max(self.sent_before, frame + 1)

    @property
    def size(self) -> int:
        return self.missing + self.passed_over


def content_in(lost: int, last_size: int, last_content: int) -> int:
    """How much content `lost` bytes held, if their records or buffers were like the last one."""
    return max(lost + lost // -last_size * (last_size - last_content), 0) if last_size else 0


def amounts_lost(missing: int, passed_over: int) -> str:
    counts = (missing, "not captured"), (passed_over, "passed over")
    return ", ".join(f"{count_of(count, 'byte')} {fate}" for count, fate in counts if count)
