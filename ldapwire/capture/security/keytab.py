"""The keys in a keytab, in the two versions of MIT Kerberos's file format."""

import sys
from collections.abc import Iterator
from typing import Literal

from ldapwire.capture.security.kerberos_ciphers import KEY_SIZES, Key, make_key
from ldapwire.errors import DecodeError, LimitError

MAX_BYTES = 16 << 20


class Keytab:
    def __init__(self) -> None:
        self.keys: dict[int, dict[bytes, Key]] = {}  # by type
        self.versions: dict[int, set[int]] = {}
        self.is_given = False

    def add_file(self, data: bytes, name: str) -> None:
        if len(data) > MAX_BYTES:
            raise LimitError(f"{name}: a keytab is over the limit of {MAX_BYTES:,} bytes")
        self.is_given = True
        for kind, version, value in _entries(data, name):
            if kind in KEY_SIZES:
                self.keys.setdefault(kind, {})[value] = make_key(kind, value)
                self.versions.setdefault(kind, set()).add(version)

    def decrypt(self, kind: int, usage: int, data: bytes) -> bytes | None:
        """Active Directory stores a service's key under its account's name, so the name cannot
        choose the key. The checksum decides, and the key that fits is tried first next time."""
        keys = self.keys.get(kind, {})
        for value, key in reversed(keys.items()):
            if (plain := key.decrypt(usage, data)) is not None:
                keys[value] = keys.pop(value)
                return plain
        return None


class _Entry:
    def __init__(self, data: bytes, at: int, order: Literal["little", "big"], name: str) -> None:
        self.data, self.at, self.end = data, at, len(data)
        self.order = order
        self.name = name

    def take(self, size: int, what: str) -> bytes:
        if size > self.end - self.at:
            reason = f"{what} needs {size:,} bytes; found {self.end - self.at:,}"
            raise DecodeError(f"the keytab {self.name} is damaged: {reason}", self.at)
        self.at += size
        return self.data[self.at - size : self.at]

    def number(self, size: int, what: str, signed: bool = False) -> int:
        return int.from_bytes(self.take(size, what), self.order, signed=signed)

    def counted(self, what: str) -> bytes:
        return self.take(self.number(2, what), what)


def _entries(data: bytes, name: str) -> Iterator[tuple[int, int, bytes]]:
    if data[:2] not in (b"\x05\x01", b"\x05\x02"):
        raise DecodeError(f"{name} is no keytab: expected the bytes 05 02 or 05 01", 0)
    is_old, at = data[1] == 1, 2
    while at < len(data):
        entry = _Entry(data, at, sys.byteorder if is_old else "big", name)
        if (size := entry.number(4, "the size of an entry", signed=True)) == 0:
            return
        entry.take(abs(size), "an entry")
        entry.at, entry.end, at = at + 4, entry.at, entry.at
        if size < 0:  # a deleted entry
            continue
        count = entry.number(2, "a count")
        for _ in range(count if is_old else count + 1):  # the realm, and the parts
            entry.counted("a name")
        entry.take(4 if is_old else 8, "a time")
        version, kind = entry.number(1, "a key's version"), entry.number(2, "a key's type")
        start, value = entry.at, entry.counted("a key")
        if len(value) != KEY_SIZES.get(kind, len(value)):
            reason = f"a key of type {kind} has {len(value)} bytes; expected {KEY_SIZES[kind]}"
            raise DecodeError(f"the keytab {name} is damaged: {reason}", start)
        if entry.end - entry.at >= 4:
            version = entry.number(4, "a key's version") or version
        yield kind, version, value
