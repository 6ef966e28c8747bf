"""The key of one direction: its two addresses and then its two ports, as the headers have them."""

import socket

from ldapwire.capture.records import Endpoint


def ports(key: bytes) -> tuple[int, int]:
    """Of the source and the destination."""
    return int.from_bytes(key[-4:-2]), int.from_bytes(key[-2:])


def endpoints(key: bytes) -> tuple[Endpoint, Endpoint]:
    family, size = (socket.AF_INET, 4) if len(key) == 12 else (socket.AF_INET6, 16)
    source_port, destination_port = ports(key)
    return (
        Endpoint(socket.inet_ntop(family, key[:size]), source_port),
        Endpoint(socket.inet_ntop(family, key[size:-4]), destination_port),
    )


def reverse(key: bytes) -> bytes:
    size = len(key) // 2 - 2
    return key[size:-4] + key[:size] + key[-2:] + key[-4:-2]
