"""Cuts a byte stream into messages."""

from ldapwire._ber import tlv
from ldapwire.errors import DecodeError, LDAPWireError
from ldapwire.limits import DEFAULT_LIMITS, Limits, too_large
from ldapwire.protocol.message import Message, build_message
from ldapwire.protocol.wire import message_size, read_message


class MessageReader:
    """Takes a connection's bytes in any chunks, and gives whole messages.

    Too few bytes are no error: `feed` returns what is complete. Invalid bytes are one, and no
    message is lost to it: if good ones came first, `feed` returns those and sets `error`, and the
    next call raises it. A DecodeError's offset counts from the start of the stream.

    >>> reader = MessageReader()
    >>> reader.feed(bytes.fromhex("300902"))
    []
    >>> [message.id for message in reader.feed(bytes.fromhex("01024a04636e3d61"))]
    [2]
    """

    def __init__(self, *, limits: Limits = DEFAULT_LIMITS) -> None:
        self._limits = limits
        self._buffer = bytearray()
        self._offset = 0  # of the buffer in the stream
        self._error: LDAPWireError | None = None

    @property
    def error(self) -> LDAPWireError | None:
        """What the next `feed` will raise."""
        return self._error

    @property
    def unread(self) -> int:
        """How many bytes were fed and are in no returned message."""
        return len(self._buffer)

    def feed(self, chunk: tlv.BytesLike, *, max_messages: int | None = None) -> list[Message]:
        """Add bytes, and return the messages that are complete, or the first `max_messages`."""
        if self._error:
            raise self._error.with_traceback(None)
        buffer, limits = self._buffer, self._limits
        buffer += tlv.as_bytes(chunk)
        messages: list[Message] = []
        try:
            while buffer and len(messages) != max_messages:
                size = message_size(buffer, 0)
                if size is None:
                    break
                if size > limits.message_bytes:
                    what = f"message at offset {self._offset}"
                    raise too_large(what, limits.message_bytes, "message_bytes")
                if size > len(buffer):
                    break
                ber = b"" + buffer[:size]  # in half the time of `bytes`
                messages.append(build_message(read_message(ber, limits)))
                del buffer[:size]  # a bytearray drops its head in constant time
                self._offset += size
        except LDAPWireError as error:
            if isinstance(error, DecodeError):
                error.offset += self._offset
            self._error = error
            if not messages:
                raise
        return messages

    def take_unread(self) -> bytes:
        """Take back the bytes after the last returned message, for TLS or a SASL layer.

        This clears `error`. Feed with `max_messages=1` while a switch is due, so that nothing
        after it is read as plain LDAP.
        """
        unread = bytes(self._buffer)
        self._buffer.clear()
        self._error = None
        return unread

    def close(self) -> None:
        """Say that the stream has ended. This raises if any bytes are left over."""
        if self._error:
            raise self._error.with_traceback(None)
        if self._buffer:
            reason = f"truncated: the stream ends with {len(self._buffer):,} unread bytes"
            raise DecodeError(reason, self._offset, "LDAPMessage")
