"""What the readers of both formats give, and how they tell of a file that ends too soon."""

from typing import TypeAlias

from ldapwire._ber import tlv
from ldapwire.errors import DecodeError

# The number from 1, the time in nanoseconds, the link type, the bytes, and how many more bytes
# the packet had on the wire. There is one for each packet, so it is plain: unpack it at once.
Frame: TypeAlias = tuple[int, int | None, int, bytes, int]

NO_PACKET = -1  # the link type of a record that Wireshark numbers, but that is no packet
MAX_RECORD = 16 << 20  # a larger claim is damage
CHUNK = 1 << 16


def truncated(what: str, wanted: int, found: bytes, offset: int) -> DecodeError:
    return tlv.truncated(f"{what} needs {wanted:,} bytes; found {len(found):,}", offset)
