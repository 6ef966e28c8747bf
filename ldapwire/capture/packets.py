"""Takes frames through IP to TCP segments and UDP datagrams.

Checksums are not checked: with offload, a host's own packets are captured before they have one.
"""

import struct
from functools import partial

from ldapwire.capture import links
from ldapwire.capture.connections import Connections
from ldapwire.capture.files import Frame
from ldapwire.capture.flows import Capture, endpoints
from ldapwire.capture.fragments import Datagram, Fragments
from ldapwire.capture.streams import read_datagram

_IPV4_IN_IP, _TCP, _UDP, _IPV6_IN_IP, _FRAGMENT, _GRE, _AUTHENTICATION = 4, 6, 17, 41, 44, 47, 51
_IPV6_OPTIONS = 0, 43, 60
_VXLAN_PORT = 4789
_MAX_HEADERS = 16  # of tunnels and extensions in one packet

_ipv6_header = struct.Struct(">4xHBx32s").unpack_from
_fragment_header = struct.Struct(">BxHI").unpack_from
_udp_header = struct.Struct(">HHH2x").unpack_from


def _number(data: bytes, at: int, size: int) -> int:
    """Of two or four bytes."""
    high = data[at] * 0x100 + data[at + 1]
    return high if size == 2 else high * 0x10000 + data[at + 2] * 0x100 + data[at + 3]


def _field(data: bytes, at: int, size: int) -> bytes:
    if at + size > len(data):
        raise IndexError
    return data[at : at + size]


class Packets:
    """`end` is where a packet ended on the wire. It lies beyond the data after a snap length."""

    def __init__(self, capture: Capture) -> None:
        self.capture = capture
        self.connections = Connections(capture)
        self.fragments = Fragments(partial(capture.report, "dropped"))
        self.unsupported: set[int] = set()

    def add(self, frame: Frame) -> None:
        self.capture.frame, self.capture.time_ns, link_type, data, cut = frame
        find_ip = links.LINK_TYPES.get(link_type)
        if find_ip:
            try:
                self.ip(data, find_ip(data), len(data) + max(cut, 0), 0)
            except (IndexError, struct.error):
                pass  # The headers are cut short. If it was TCP, the stream shows a gap.
        elif link_type not in self.unsupported:
            self.unsupported.add(link_type)
            self.capture.report("unsupported", f"frames of link type {link_type} are not read")

    def finish(self) -> None:
        for datagram in self.fragments.finish():
            self.joined(datagram, 0)
        self.connections.finish()

    def ip(self, data: bytes, at: int, end: int, depth: int) -> None:
        # With segmentation offload the length is 0, and the packet is the rest of the frame.
        if at == links.NOT_IP:
            return
        first = data[at]
        if 0x45 <= first <= 0x4F:
            protocol, addresses = data[at + 9], _field(data, at + 12, 8)
            size, position = _number(data, at + 2, 2), _number(data, at + 6, 2)
            if size and at + size < end:
                end = at + size
            header, at = at, at + 4 * (first & 0x0F)
            if position & 0x3FFF:
                key = addresses, protocol, _number(data, header + 4, 2)
                self.fragment(key, 8 * (position & 0x1FFF), data[at:end], position & 0x2000, depth)
            else:
                self.payload(addresses, protocol, data, at, end, depth)
        elif first >> 4 == 6:
            size, protocol, addresses = _ipv6_header(data, at)
            end = min(end, at + 40 + size) if size else end
            self.payload(addresses, protocol, data, at + 40, end, depth)

    def payload(
        self, addresses: bytes, protocol: int, data: bytes, at: int, end: int, depth: int
    ) -> None:
        if protocol == _TCP:
            ports, header_words, flags = data[at : at + 4], data[at + 12], data[at + 13]
            sequence, ack = _number(data, at + 4, 4), _number(data, at + 8, 4)
            at += header_words >> 4 << 2
            if header_words >= 0x50 and at <= end:
                key = addresses + ports
                self.connections.add(key, sequence, ack, flags, data[at:end], end - at)
        elif (depth := depth + 1) > _MAX_HEADERS:
            self.capture.report("dropped", f"a packet has over {_MAX_HEADERS} nested headers")
        elif protocol == _UDP:
            self.udp(addresses, data, at, end, depth)
        elif protocol in _IPV6_OPTIONS:
            self.payload(addresses, data[at], data, at + 8 * (data[at + 1] + 1), end, depth)
        elif protocol == _AUTHENTICATION:
            self.payload(addresses, data[at], data, at + 4 * (data[at + 1] + 2), end, depth)
        elif protocol == _FRAGMENT:
            protocol, position, identification = _fragment_header(data, at)
            key6 = addresses, protocol, identification
            self.fragment(key6, position & 0xFFF8, data[at + 8 : end], position & 1, depth)
        elif protocol in (_IPV4_IN_IP, _IPV6_IN_IP):
            self.ip(data, at, end, depth)
        elif protocol == _GRE:
            self.ip(data, links.gre(data, at), end, depth)

    def udp(self, addresses: bytes, data: bytes, at: int, end: int, depth: int) -> None:
        source_port, destination_port, size = _udp_header(data, at)
        if destination_port == _VXLAN_PORT and data[at + 8] == 0x08:  # RFC 7348 5
            self.ip(data, links.ethernet(data, at + 16), end, depth)
        elif self.capture.selects(source_port, destination_port):
            end = at + size if size >= 8 else end
            payload = data[at + 8 : end]
            expected = self.capture.expects_ldap(source_port, destination_port)
            if expected or payload.startswith(b"0"):
                source, destination = endpoints(addresses + data[at : at + 4])
                missing = end - at - 8 - len(payload)
                read_datagram(self.capture, source, destination, expected, payload, missing)

    def fragment(
        self, key: tuple[bytes, int, int], offset: int, piece: bytes, more: int, depth: int
    ) -> None:
        for datagram in self.fragments.add(key, offset, piece, not more, self.capture.time_ns or 0):
            self.joined(datagram, depth + 1)

    def joined(self, datagram: Datagram, depth: int) -> None:
        addresses, protocol, payload, missing = datagram
        # The rest of a TCP segment may still come in a retransmission, so it is not missing yet.
        end = len(payload) + (0 if protocol == _TCP else missing)
        try:
            self.payload(addresses, protocol, payload, 0, end, depth)
        except (IndexError, struct.error):
            pass  # the fragment with the headers never came
