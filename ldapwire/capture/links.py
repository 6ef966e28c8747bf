"""Finds the IP packet in a frame or a tunnel.

Each function gives the packet's offset, or NOT_IP. A frame that is too short raises IndexError.
"""

from collections.abc import Callable

from ldapwire.capture.files import NO_PACKET

NOT_IP = -1
ETHERNET = 1

_IP_TYPES = 0x0800, 0x86DD
_VLAN_TYPES = 0x8100, 0x88A8, 0x9100
_BRIDGED_ETHERNET, _ERSPAN_II, _ERSPAN_III = 0x6558, 0x88BE, 0x22EB
# AF_INET, and AF_INET6 on Linux, Windows, NetBSD, FreeBSD and macOS.
_IP_FAMILIES = 2, 10, 23, 24, 28, 30


def _after_type(data: bytes, type_at: int, at: int) -> int:
    while (ether_type := data[type_at] << 8 | data[type_at + 1]) in _VLAN_TYPES:
        type_at, at = at + 2, at + 4
    return at if ether_type in _IP_TYPES else NOT_IP


def ethernet(data: bytes, at: int = 0) -> int:
    return _after_type(data, at + 12, at + 14)


def _loopback(data: bytes) -> int:
    # The family is in the byte order of the machine that captured.
    return 4 if data[0] | data[3] in _IP_FAMILIES else NOT_IP


def gre(data: bytes, at: int) -> int:
    """RFC 2784 and RFC 2890, and the ERSPAN that switches mirror ports with."""
    flags, payload_type = data[at], data[at + 2] << 8 | data[at + 3]
    at += 4 + 4 * (flags & 0xB0).bit_count()  # checksum, key and sequence number
    if payload_type == _ERSPAN_II:
        return ethernet(data, at + 8 if flags & 0x10 else at)  # type I has no header of its own
    if payload_type == _ERSPAN_III:
        return ethernet(data, at + (20 if data[at + 11] & 1 else 12))
    if payload_type == _BRIDGED_ETHERNET:
        return ethernet(data, at)
    return at if payload_type in _IP_TYPES else NOT_IP


LINK_TYPES: dict[int, Callable[[bytes], int]] = {
    NO_PACKET: lambda data: NOT_IP,
    ETHERNET: ethernet,
    113: lambda data: _after_type(data, 14, 16),  # Linux SLL
    276: lambda data: _after_type(data, 0, 20),  # Linux SLL2
    **dict.fromkeys((0, 108), _loopback),
    **dict.fromkeys((12, 14, 101, 228, 229), lambda data: 0),  # raw IP
}
