"""Checks the ports that a caller gives. One of a wrong type would match nothing, in silence."""

import operator
from collections.abc import Iterable

from ldapwire.errors import LDAPWireError

MAX_PORT = 65535


def checked_ports(ports: Iterable[int]) -> frozenset[int]:
    if isinstance(ports, str | bytes | bytearray | memoryview | int):
        raise TypeError(f"ports: expected a list of int, such as [389], not {type(ports).__name__}")
    return frozenset(map(_checked_port, ports))


def _checked_port(port: int) -> int:
    if isinstance(port, bool) or not hasattr(port, "__index__"):
        raise TypeError(f"ports: expected an int for each port, not {type(port).__name__}")
    if not 0 <= (number := operator.index(port)) <= MAX_PORT:
        found = number if number.bit_length() <= 64 else "a huge number"
        raise LDAPWireError(f"ports: found {found}; expected 0 to {MAX_PORT}")
    return number
