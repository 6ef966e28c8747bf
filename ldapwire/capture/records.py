"""What `read_capture` yields."""

from dataclasses import dataclass, field, fields
from typing import Any, Literal, TypeAlias

from ldapwire.protocol.message import Message

Transport: TypeAlias = Literal["tcp", "udp"]
EventKind: TypeAlias = Literal[
    "sealed", "tls", "gap", "malformed", "dropped", "unsupported", "secrets", "delay",
    "refused", "unreachable", "unanswered", "stalled", "reset", "closed", "unacknowledged",
    "alert", "handshake",
]  # fmt: skip
# The events that tell of a failed connection, and what to call them.
FAILURES = {
    "refused": "refused connection",
    "unreachable": "ICMP refusal",
    "unanswered": "unanswered connection",
    "stalled": "stalled connection",
    "reset": "reset",
    "closed": "early close",
    "unacknowledged": "unacknowledged request",
    "alert": "TLS alert",
    "handshake": "cut-off TLS handshake",
}
# These only say why a request has no result, which the request's own `Exchange` says too.
ABOUT_REQUESTS = "reset", "closed", "unacknowledged"


def restore_fields(record: Any, state: list[object]) -> None:
    """A pickle from an earlier release lacks the last fields, which have defaults."""
    for number, each in enumerate(fields(record)):
        object.__setattr__(
            record, each.name, state[number] if number < len(state) else each.default
        )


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
    as "TLS 1.3", "Kerberos sealed" or "Kerberos signed". `claimed_client` is whom the connection's
    PROXY header names.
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
    claimed_client: Endpoint | None = field(default=None, compare=False)


@dataclass(frozen=True, slots=True)
class EventRecord:
    """Something that could not be read, or a connection that failed.

    `size` counts its bytes, where they are known. An event from below TCP and UDP has no
    source, destination or transport. `client` is the one of its ends that is the client, if known.
    `event` is its kind and `detail` says more in words. The other fields are a `MessageRecord`'s.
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
    client: Endpoint | None = field(default=None, compare=False)
    claimed_client: Endpoint | None = field(default=None, compare=False)


# `dataclass` would replace a method in the body of a frozen class with slots.
MessageRecord.__setstate__ = EventRecord.__setstate__ = restore_fields  # type: ignore[attr-defined]

Record: TypeAlias = MessageRecord | EventRecord
