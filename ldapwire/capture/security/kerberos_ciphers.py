"""Kerberos's encryption types: AES with SHA-1 (RFC 3962) and SHA-2 (RFC 8009), and RC4 (RFC 4757).

Each is a way to derive keys and to lay out a message, over the primitives of other libraries.
"""

import hashlib
import hmac
import math

from ldapwire.capture.security import primitives
from ldapwire.capture.security.primitives import BLOCK, xor

RC4 = 23
KEY_SIZES = {17: 16, 18: 32, 19: 16, 20: 32, RC4: 16}
NAMES = {
    17: "aes128-cts-hmac-sha1-96",
    18: "aes256-cts-hmac-sha1-96",
    19: "aes128-cts-hmac-sha256-128",
    20: "aes256-cts-hmac-sha384-192",
    RC4: "arcfour-hmac",
}
CHECKSUM, ENCRYPTION, INTEGRITY = 0x99, 0xAA, 0x55  # RFC 3961 5.3


class Key:
    def __init__(self, kind: int, value: bytes) -> None:
        self.kind = kind
        self.value = value

    def decrypt(self, usage: int, data: bytes) -> bytes | None:
        """None unless its checksum is right."""
        raise NotImplementedError

    def checksum(self, usage: int, data: bytes) -> bytes:
        raise NotImplementedError


def make_key(kind: int, value: bytes) -> Key:
    return Rc4Key(kind, value) if kind == RC4 else AesKey(kind, value)


def n_fold(data: bytes, size: int) -> bytes:
    """RFC 3961 5.1: copies, each turned 13 bits further right, added with end-around carry."""
    bits, number, copies = 8 * len(data), int.from_bytes(data), b""
    while len(copies) < math.lcm(len(data), size):
        copies += number.to_bytes(len(data))
        number = (number >> 13 % bits | number << bits - 13 % bits) & (1 << bits) - 1
    total = sum(int.from_bytes(copies[at : at + size]) for at in range(0, len(copies), size))
    while total >> 8 * size:
        total = sum(divmod(total, 1 << 8 * size))
    return total.to_bytes(size)


def decrypt_cts(aes: primitives.Aes, data: bytes) -> bytes:
    """RFC 3962 5: CBC, with the last two blocks swapped and the very last cut short."""
    zero = bytes(BLOCK)
    if len(data) == BLOCK:
        return aes.decrypt_cbc(zero + data)
    cut = (len(data) - 1) // BLOCK * BLOCK
    last, short = data[cut - BLOCK : cut], data[cut:]
    stolen = aes.decrypt_cbc(zero + last)[len(short) :]
    return aes.decrypt_cbc(zero + data[: cut - BLOCK] + short + stolen + last)[: len(data)]


class AesKey(Key):
    def __init__(self, kind: int, value: bytes) -> None:
        super().__init__(kind, value)
        self.hash, self.mac_size = {19: ("sha256", 16), 20: ("sha384", 24)}.get(kind, ("sha1", 12))
        self.derived: dict[tuple[int, int], bytes] = {}
        self.ciphers: dict[int, primitives.Aes] = {}

    def derive_for(self, label: bytes, size: int) -> bytes:
        if self.hash != "sha1":  # RFC 8009 3
            message = b"\0\0\0\1" + label + b"\0" + (8 * size).to_bytes(4)
            return hmac.digest(self.value, message, self.hash)[:size]
        encrypt = primitives.Aes(self.value).encrypt_block  # RFC 3961 5.1
        first = encrypt(n_fold(label, BLOCK))
        return (first + encrypt(first))[:size]

    def derive(self, usage: int, purpose: int) -> bytes:
        if (key := self.derived.get((usage, purpose))) is None:
            is_whole = purpose == ENCRYPTION or self.hash == "sha1"  # RFC 8009 5
            label = usage.to_bytes(4) + bytes([purpose])
            key = self.derive_for(label, len(self.value) if is_whole else self.mac_size)
            self.derived[usage, purpose] = key
        return key

    def mac(self, usage: int, purpose: int, data: bytes) -> bytes:
        return hmac.digest(self.derive(usage, purpose), data, self.hash)[: self.mac_size]

    def checksum(self, usage: int, data: bytes) -> bytes:
        return self.mac(usage, CHECKSUM, data)

    def decrypt(self, usage: int, data: bytes) -> bytes | None:
        encrypted, mac = data[: -self.mac_size], data[-self.mac_size :]
        if len(encrypted) < BLOCK:
            return None
        if usage not in self.ciphers:
            self.ciphers[usage] = primitives.Aes(self.derive(usage, ENCRYPTION))
        plain = decrypt_cts(self.ciphers[usage], encrypted)
        signed = plain if self.hash == "sha1" else bytes(BLOCK) + encrypted
        return plain[BLOCK:] if self.mac(usage, INTEGRITY, signed) == mac else None


def _md5_mac(key: bytes, data: bytes) -> bytes:
    return hmac.digest(key, data, "md5")


class Rc4Key(Key):
    def checksum(self, usage: int, data: bytes) -> bytes:
        """RFC 4757 4"""
        digest = hashlib.md5(usage.to_bytes(4, "little") + data).digest()
        return _md5_mac(_md5_mac(self.value, b"signaturekey\0"), digest)

    def decrypt(self, usage: int, data: bytes) -> bytes | None:
        """RFC 4757 5"""
        key, mac = _md5_mac(self.value, usage.to_bytes(4, "little")), data[:16]
        plain = primitives.rc4(_md5_mac(key, mac), data[16:])
        return plain[8:] if _md5_mac(key, plain) == mac else None

    def unwrap(self, token: bytes, is_sealed: bool) -> bytes | None:
        """RFC 4757 7.3, from the token ID on."""
        header, sequence, checksum, body = token[:8], token[8:16], token[16:24], token[24:]
        sequence = primitives.rc4(_md5_mac(_md5_mac(self.value, bytes(4)), checksum), sequence)
        if is_sealed:
            key = _md5_mac(xor(self.value, b"\xf0" * 16), bytes(4))
            body = primitives.rc4(_md5_mac(key, sequence[:4]), body)
        if len(body) <= 8 or self.checksum(13, header + body)[:8] != checksum:
            return None
        return body[8 : len(body) - body[-1]]
