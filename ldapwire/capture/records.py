"""What `read_capture` yields."""

from dataclasses import dataclass, fields
from itertools import zip_longest
from typing import Literal, TypeAlias

from ldapwire.protocol.message import Message

Transport: TypeAlias = Literal["tcp", "udp"]
EventKind: TypeAlias = Literal[
    "sealed", "tls", "gap", "malformed", "dropped", "unsupported", "refused", "reset", "alert"
]
# The events that tell of a failed connection, and what to call them.
FAILURES = {"refused": "refused connection", "reset": "reset", "alert": "TLS alert"}


@dataclass(frozen=True, slots=True)
class Endpoint:
    """One end of a conversation. `str` gives `192.0.2.1:389` or `[2001:db8::1]:389`."""

    address: str
    port: int

    def __str__(self) -> str:
        host = f"[{self.address}]" if ":" in self.address else self.address
        return f"{host}:{self.port}"


@dataclass(frozen=True, slots=True)
class MessageRecord:
    """A message, with the frame that completed it.

    `time_ns` counts from 1970, and is None where the file has no time. `connection` numbers the
    TCP connections of a file from 1, and is 0 for UDP. A `signed` one came unencrypted in a
    SASL buffer. `protection` names the layers that were opened and verified with your keys, such
    as "TLS 1.3", "Kerberos sealed" or "Kerberos signed".
    """

    time_ns: int | None
    frame: int
    source: Endpoint
    destination: Endpoint
    transport: Transport
    connection: int
    message: Message
    signed: bool = False
    protection: str | None = None


def _restore(record: MessageRecord, state: list[object]) -> None:
    """Pickles of version 0.1 end before `protection`."""
    for field, value in zip_longest(fields(record), state):
        object.__setattr__(record, field.name, value)


MessageRecord.__setstate__ = _restore  # type: ignore[attr-defined]


@dataclass(frozen=True, slots=True)
class EventRecord:
    """Something that could not be read, or a connection that failed.

    `size` counts its bytes, where they are known. An event from below TCP and UDP has no
    source, destination or transport.
    """

    time_ns: int | None
    frame: int
    source: Endpoint | None
    destination: Endpoint | None
    transport: Transport | None
    connection: int
    event: EventKind
    detail: str
    size: int | None = None


Record: TypeAlias = MessageRecord | EventRecord
