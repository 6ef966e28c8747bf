"""Between a connection's bytes and its messages, through the security layer if there is one."""

from ldapwire.limits import Limits
from ldapwire.protocol.message import Message
from ldapwire.protocol.sessions.security_layer import SecurityLayer
from ldapwire.protocol.stream import MessageReader


class Channel:
    """It reads one message at a time, since any may be the last before TLS or another layer."""

    def __init__(self, limits: Limits) -> None:
        self._reader = MessageReader(limits=limits)
        self._layer: SecurityLayer | None = None
        self._queued: list[bytes] = []
        self._from_earlier_layers = b""  # ready to send

    @property
    def unread(self) -> int:
        return self._reader.unread + (len(self._layer.unread) if self._layer else 0)

    def add(self, data: bytes) -> None:
        if self._layer:
            self._layer.unread += data
        else:
            self._reader.feed(data, max_messages=0)

    def next_message(self) -> Message | None:
        plain: bytes | None = b""
        while plain is not None:
            for message in self._reader.feed(plain, max_messages=1):
                return message
            plain = self._layer.next_plain() if self._layer else None
        return None

    def queue(self, message: Message) -> None:
        self._queued.append(message.to_ber())

    def take_output(self) -> bytes:
        plain, self._queued = b"".join(self._queued), []
        output = self._from_earlier_layers + (self._layer.wrapped(plain) if self._layer else plain)
        self._from_earlier_layers = b""
        return output

    def start_layer(self, layer: SecurityLayer) -> None:
        """What is queued goes out as before, and what is unread must pass the new layer."""
        self._from_earlier_layers = self.take_output()
        layer.unread += self._reader.take_unread() + (self._layer.unread if self._layer else b"")
        self._layer = layer
