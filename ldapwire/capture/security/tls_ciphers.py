"""The cipher suites of TLS 1.2 and 1.3: from a secret to what verifies and opens a record."""

import hashlib
import hmac
import struct
from collections.abc import Callable
from typing import NamedTuple, TypeAlias

from ldapwire.capture.security import primitives
from ldapwire.capture.security.primitives import BLOCK

HEADER = 5
# Takes a sequence number and a whole record. Gives its type and content, or None if it fails.
Opener: TypeAlias = Callable[[int, bytes], tuple[int, bytes] | None]
_numbered_header = struct.Struct(">Q3sH").pack  # RFC 5246 6.2.3


class Suite(NamedTuple):
    mode: str
    key_size: int
    hash: str  # of the MAC in CBC, and else of the key derivation


# The key exchange makes no difference to a key log, so each row has many suites.
_ROWS = {
    Suite(
        "GCM", 16, "sha256"
    ): "1301 009C 009E 00A0 00A2 00A4 00A6 00A8 00AA 00AC C02B C02D C02F C031",
    Suite(
        "GCM", 32, "sha384"
    ): "1302 009D 009F 00A1 00A3 00A5 00A7 00A9 00AB 00AD C02C C02E C030 C032",
    Suite("ChaCha20", 32, "sha256"): "1303 CCA8 CCA9 CCAA CCAB CCAC CCAD CCAE",
    Suite("CCM", 16, "sha256"): "1304 C09C C09E C0A4 C0A6 C0AC",
    Suite("CCM", 32, "sha256"): "C09D C09F C0A5 C0A7 C0AD",
    Suite("CCM8", 16, "sha256"): "1305 C0A0 C0A2 C0A8 C0AA C0AE",
    Suite("CCM8", 32, "sha256"): "C0A1 C0A3 C0A9 C0AB C0AF",
    Suite("CBC", 16, "sha1"): "002F 0030 0031 0032 0033 0034 008C C004 C009 C00E C013 C018 C035",
    Suite("CBC", 32, "sha1"): "0035 0036 0037 0038 0039 003A 008D C005 C00A C00F C014 C019 C036",
    Suite("CBC", 16, "sha256"): "003C 003E 003F 0040 0067 006C 00AE C023 C025 C027 C029 C037",
    Suite("CBC", 32, "sha256"): "003D 0068 0069 006A 006B 006D",
    Suite("CBC", 32, "sha384"): "00AF C024 C026 C028 C02A C038",
}
SUITES = {int(code, 16): suite for suite, codes in _ROWS.items() for code in codes.split()}


def prf(hash_name: str, secret: bytes, label_and_seed: bytes, size: int) -> bytes:
    """RFC 5246 5"""
    output, link = b"", label_and_seed
    while len(output) < size:
        link = hmac.digest(secret, link, hash_name)
        output += hmac.digest(secret, link + label_and_seed, hash_name)
    return output[:size]


def expand_label(hash_name: str, secret: bytes, label: bytes, size: int) -> bytes:
    """RFC 8446 7.1, with an empty context."""
    info = struct.pack(">HB", size, 6 + len(label)) + b"tls13 " + label + b"\0"
    return primitives.hkdf_expand(hash_name, secret, info, size)


def updated_secret(suite: Suite, secret: bytes) -> bytes:
    """RFC 8446 7.2"""
    return expand_label(suite.hash, secret, b"traffic upd", len(secret))


def tls13_opener(suite: Suite, secret: bytes) -> Opener:
    """RFC 8446 5.2 and 7.3"""
    decrypt = primitives.aead(suite.mode, expand_label(suite.hash, secret, b"key", suite.key_size))
    iv = int.from_bytes(expand_label(suite.hash, secret, b"iv", 12))

    def open_record(number: int, record: bytes) -> tuple[int, bytes] | None:
        padded = decrypt((iv ^ number).to_bytes(12), record[HEADER:], record[:HEADER])
        inner = padded and padded.rstrip(b"\0")
        return (inner[-1], inner[:-1]) if inner else None

    return open_record


def tls12_opener(
    suite: Suite, master: bytes, server_and_client_random: bytes, is_client: bool, mac_last: bool
) -> Opener:
    """RFC 5246 6.3. `mac_last` is encrypt-then-MAC."""
    mac_size = hashlib.new(suite.hash).digest_size if suite.mode == "CBC" else 0
    sizes = mac_size, suite.key_size, 12 if suite.mode == "ChaCha20" else 4
    hash_name = "sha256" if suite.hash == "sha1" else suite.hash
    block = prf(hash_name, master, b"key expansion" + server_and_client_random, 2 * sum(sizes))
    starts = [2 * sum(sizes[:n]) + (0 if is_client else size) for n, size in enumerate(sizes)]
    mac_key, key, iv = (block[at : at + size] for at, size in zip(starts, sizes, strict=True))
    if suite.mode == "CBC":
        return _cbc_opener(suite.hash, mac_key, primitives.Aes(key), mac_last)
    return _aead_opener(primitives.aead(suite.mode, key), iv, 8 if suite.mode == "CCM8" else 16)


def _aead_opener(decrypt: primitives.Aead, iv: bytes, tag_size: int) -> Opener:
    """RFC 5288 3 has eight bytes of the nonce in the record. RFC 7905 2 has none."""
    start, mask = HEADER + 12 - len(iv), int.from_bytes(iv)

    def open_record(number: int, record: bytes) -> tuple[int, bytes] | None:
        if (size := len(record) - start - tag_size) < 0:
            return None
        nonce = iv + record[HEADER:start] if start > HEADER else (mask ^ number).to_bytes(12)
        plain = decrypt(nonce, record[start:], _numbered_header(number, record[:3], size))
        return None if plain is None else (record[0], plain)

    return open_record


def _cbc_opener(hash_name: str, mac_key: bytes, aes: primitives.Aes, mac_last: bool) -> Opener:
    """RFC 5246 6.2.3.2, and RFC 7366 3."""

    def verified(number: int, record: bytes, signed: bytes) -> bytes | None:
        data, mac = signed[: -len(mac_key)], signed[-len(mac_key) :]
        header = _numbered_header(number, record[:3], len(data))
        return data if hmac.digest(mac_key, header + data, hash_name) == mac else None

    def decrypted(data: bytes) -> bytes | None:
        if len(data) < 2 * BLOCK or len(data) % BLOCK:
            return None
        plain = aes.decrypt_cbc(data)
        padding = plain[-1:] * (plain[-1] + 1)
        return plain[: -len(padding)] if plain.endswith(padding) else None

    def open_record(number: int, record: bytes) -> tuple[int, bytes] | None:
        if mac_last:
            data = verified(number, record, record[HEADER:])
            plain = None if data is None else decrypted(data)
        else:
            data = decrypted(record[HEADER:])
            plain = None if data is None else verified(number, record, data)
        return None if plain is None else (record[0], plain)

    return open_record
