"""What `read_capture` yields."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

from ldapwire.protocol.message import Message

Transport: TypeAlias = Literal["tcp", "udp"]
EventKind: TypeAlias = Literal["sealed", "tls", "gap", "malformed", "dropped", "unsupported"]


@dataclass(frozen=True, slots=True)
class Endpoint:
    """An IP address and a port."""

    address: str
    port: int

    def __str__(self) -> str:
        host = f"[{self.address}]" if ":" in self.address else self.address
        return f"{host}:{self.port}"


@dataclass(frozen=True, slots=True)
class MessageRecord:
    """A message, with the frame that completed it.

    `time_ns` counts from 1970, and is None where the file has no time. `connection` numbers the
    TCP connections of a file from 1, and is 0 for UDP. A `signed` one came in a SASL buffer.
    """

    time_ns: int | None
    frame: int
    source: Endpoint
    destination: Endpoint
    transport: Transport
    connection: int
    message: Message
    signed: bool = False


@dataclass(frozen=True, slots=True)
class EventRecord:
    """Something that could not be read. `size` counts its bytes, where they are known.

    An event from below TCP and UDP has no source, destination or transport.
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
