"""The ciphers of the cryptography package, which is loaded only when there are keys."""

from collections.abc import Callable
from importlib.util import find_spec
from typing import TypeAlias

NOT_INSTALLED = "decryption needs the cryptography package: pip install 'ldapwire[decrypt]'"
BLOCK = 16

# Takes the nonce, the ciphertext with its tag and the associated data. None if the tag is wrong.
Aead: TypeAlias = Callable[[bytes, bytes, bytes], bytes | None]


def is_installed() -> bool:
    return find_spec("cryptography") is not None


def aead(name: str, key: bytes) -> Aead:
    from cryptography.exceptions import InvalidTag
    from cryptography.hazmat.primitives.ciphers.aead import AESCCM, AESGCM, ChaCha20Poly1305

    if name.startswith("CCM"):
        decrypt = AESCCM(key, 8 if name == "CCM8" else 16).decrypt
    else:
        decrypt = (AESGCM if name == "GCM" else ChaCha20Poly1305)(key).decrypt

    def verified(nonce: bytes, data: bytes, associated: bytes) -> bytes | None:
        try:
            return decrypt(nonce, data, associated)
        except InvalidTag:
            return None

    return verified


class Aes:
    def __init__(self, key: bytes) -> None:
        from cryptography.hazmat.primitives.ciphers import Cipher, algorithms, modes

        self._chained = Cipher(algorithms.AES(key), modes.CBC(bytes(BLOCK))).decryptor().update
        self.encrypt_block = Cipher(algorithms.AES(key), modes.ECB()).encryptor().update

    def decrypt_cbc(self, iv_and_blocks: bytes) -> bytes:
        """CBC chains each block to the one before, so an IV can be fed as a block of its own."""
        return self._chained(iv_and_blocks)[BLOCK:]


def rc4(key: bytes, data: bytes) -> bytes:
    from cryptography.hazmat.decrepit.ciphers.algorithms import ARC4
    from cryptography.hazmat.primitives.ciphers import Cipher

    return Cipher(ARC4(key), None).decryptor().update(data)


def hkdf_expand(hash_name: str, secret: bytes, info: bytes, size: int) -> bytes:
    from cryptography.hazmat.primitives import hashes
    from cryptography.hazmat.primitives.kdf.hkdf import HKDFExpand

    algorithm = hashes.SHA384() if hash_name == "sha384" else hashes.SHA256()
    return HKDFExpand(algorithm, size, info).derive(secret)


def xor(left: bytes, right: bytes) -> bytes:
    return (int.from_bytes(left) ^ int.from_bytes(right)).to_bytes(len(left))
