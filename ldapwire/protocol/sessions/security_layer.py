"""The buffers of a SASL security layer: four bytes of length, and a token (RFC 4422 3.7)."""

from collections.abc import Callable
from typing import TypeAlias

from ldapwire._ber.tlv import as_bytes
from ldapwire.errors import SessionError

Protect: TypeAlias = Callable[[bytes], bytes]

LARGEST_BUFFER = 0xFFFFFF  # that GSSAPI can agree on (RFC 4752 3.1)
_LENGTH_BYTES = 4
# Wrapping counts a sequence number, so it cannot be tried out. Kerberos adds under 100 bytes.
_ROOM_FOR_WRAPPING = 128


class LayerError(SessionError):
    """The security layer has failed."""


class SecurityLayer:
    def __init__(self, wrap: Protect, unwrap: Protect, send_size: int, receive_size: int) -> None:
        if not (callable(wrap) and callable(unwrap)):
            raise TypeError("wrap and unwrap must be functions from bytes to bytes")
        for size in (send_size, receive_size):
            if not isinstance(size, int):
                raise TypeError(f"a buffer size must be an int, not {type(size).__name__}")
            if not _ROOM_FOR_WRAPPING < size < 1 << 32:
                expected = f"{_ROOM_FOR_WRAPPING + 1} to {(1 << 32) - 1:,}"
                raise LayerError(f"found the buffer size {size:,}; expected {expected}")
        self._wrap, self._unwrap = wrap, unwrap
        self._send_size, self._receive_size = send_size, receive_size
        self._has_lost_output = False
        self.unread = bytearray()

    def wrapped(self, plain: bytes) -> bytes:
        """After a failure it gives nothing, since the peer could not tell what is missing."""
        if self._has_lost_output:
            return b""
        step = self._send_size - _ROOM_FOR_WRAPPING
        try:
            return b"".join(
                [self._buffer(plain[at : at + step]) for at in range(0, len(plain), step)]
            )
        except LayerError:
            self._has_lost_output = True
            raise

    def _buffer(self, plain: bytes) -> bytes:
        token = _call("wrap", self._wrap, plain)
        if len(token) > self._send_size:
            raise LayerError(f"wrap gave {len(token):,} bytes, for {self._send_size:,} at most")
        return len(token).to_bytes(_LENGTH_BYTES) + token

    def next_plain(self) -> bytes | None:
        """The contents of the next buffer, once it is whole."""
        if len(self.unread) < _LENGTH_BYTES:
            return None
        size = int.from_bytes(self.unread[:_LENGTH_BYTES])
        if size > self._receive_size:
            hint = " (this looks like plain LDAP)" if self.unread.startswith(b"\x30") else ""
            raise LayerError(
                f"found a SASL buffer of {size:,} bytes{hint}; "
                f"expected {self._receive_size:,} at most"
            )
        if len(self.unread) < (end := _LENGTH_BYTES + size):
            return None
        token = bytes(self.unread[_LENGTH_BYTES:end])
        del self.unread[:end]
        return _call("unwrap", self._unwrap, token)


def _call(name: str, function: Protect, data: bytes) -> bytes:
    try:
        return as_bytes(function(data))
    except Exception as error:  # each mechanism's library has its own
        raise LayerError(f"the security layer's {name} failed: {type(error).__name__}") from error
