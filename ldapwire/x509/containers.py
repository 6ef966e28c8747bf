"""Finds DER in text: PEM, and the ways that proxies, configs and XML carry a certificate."""

import base64
import re
from binascii import a2b_base64
from collections.abc import Iterator
from typing import TypeAlias
from urllib.parse import unquote_to_bytes

from ldapwire._ber import tlv
from ldapwire._ber.sniff import CERTIFICATE, PKCS7, looks_like
from ldapwire._encodings import marked_encoding
from ldapwire._text import any_run_of
from ldapwire.errors import DecodeError

EXPECTED = "expected a certificate, request, CRL or PKCS #7 bundle, in PEM or DER"
DER_KINDS = CERTIFICATE, PKCS7

# RFC 7468, and the labels that it lists as historical.
_is_our_label = re.compile(
    rb"(?:X509 |X\.509 |TRUSTED )?CERTIFICATE|(?:NEW )?CERTIFICATE REQUEST|X509 CRL|CRL"
    rb"|PKCS7|CMS|PKCS #7 SIGNED DATA|CERTIFICATE CHAIN"
).fullmatch
_PEM_BEGIN = re.compile(rb"-----BEGIN ([A-Z0-9 .#]{1,60})-----")
_BASE64_WORD = re.compile(rb"\s*+([A-Za-z0-9+/_-]++)")
# The base64 of a SEQUENCE with a long length, and of "-----BEGIN".
_DER_START = re.compile(rb"(?<![A-Za-z0-9+/])MI(?=[A-Za-z0-9+/_-]{14})")
_MORE_BASE64 = any_run_of(r"\s++(?!LS0tLS1CRUdJT|MI[A-Za-z0-9+/]{80})[A-Za-z0-9+/]++")
_ENCODED_PEM = re.compile(f"LS0tLS1CRUdJT[A-Za-z0-9+/]*+{_MORE_BASE64}".encode())
# Line breaks and base64's own characters, as JSON and XML escape them.
_ESCAPES = (
    (rb"\\{1,4}[rnt]|&#(?:1[03]|[xX]0*[AaDd]);|\\u000[AaDd]", b"\n"),
    (rb"\\/|&#(?:47|[xX]2[Ff]);", b"/"),
    (rb"\\u002[Bb]|&#(?:43|[xX]2[Bb]);", b"+"),
    (rb"\\u003[Dd]|&#(?:61|[xX]3[Dd]);", b"="),
)
_MOST_LAYERS = 3


# Its place, for an error, and its DER.
Block: TypeAlias = tuple[str, bytes | DecodeError]


def is_der(data: bytes) -> bool:
    return looks_like(data) in DER_KINDS


def blocks_in(data: bytes) -> list[Block]:
    """Empty for data that holds no PEM and no base64 of a certificate."""
    if encoding := marked_encoding(data):
        data = data.decode(encoding, "replace").removeprefix("\ufeff").encode()
    finder = _Finder()
    finder.search(data, _MOST_LAYERS)
    if finder.other_kinds and not finder.blocks:
        kinds = ", ".join(finder.other_kinds)
        return [("", DecodeError(f"found only PEM blocks of other kinds ({kinds}); {EXPECTED}", 0))]
    return finder.blocks


class _Finder:
    """One text may have several forms side by side, as a Kubernetes manifest does."""

    def __init__(self) -> None:
        self.blocks: list[Block] = []
        self.other_kinds: dict[str, None] = {}
        self.pem_blocks = self.values = 0

    def search(self, data: bytes, layers: int) -> None:
        if not layers:
            return
        if _is_percent_encoded(data):
            data = unquote_to_bytes(data)
            data = re.sub(rb"-----(?:BEGIN|END)[A-Z0-9+]{1,60}-", _with_spaces, data)
        at, begins = 0, list(_PEM_BEGIN.finditer(data))
        for number, begin in enumerate(begins, 1):
            self.beside_pem(data[at : begin.start()], layers)
            stop = begins[number].start() if number < len(begins) else len(data)
            end = data.find(b"-----END ", begin.end(), stop)
            self.pem_block(data, begin, end)
            at = stop if end < 0 else end
        if begins:
            self.beside_pem(data[at:], layers)
        elif not self.encoded(plain := _unescaped(data), layers):
            if re.fullmatch(rb"[A-Za-z0-9+/\s]++=*+\s*+", plain):
                self.search(_decoded(plain), layers - 1)
            elif b"%" in data:
                self.search(data, layers - 1)

    def pem_block(self, data: bytes, begin: re.Match[bytes], end: int) -> None:
        self.pem_blocks += 1
        if _is_our_label(begin[1]):
            self.blocks.append((f"PEM block {self.pem_blocks}", _pem_contents(data, begin, end)))
        else:
            self.other_kinds[begin[1].decode().lower()] = None

    def beside_pem(self, text: bytes, layers: int) -> None:
        """A comment, or a value that someone has shortened, must not cost the PEM blocks."""
        if b"MI" in text or b"LS0t" in text:
            before = len(self.blocks)
            self.encoded(_unescaped(re.sub(rb"(?m)^[ \t]*+#.*", b"", text)), layers)
            self.blocks[before:] = filter(_is_whole, self.blocks[before:])

    def encoded(self, text: bytes, layers: int) -> bool:
        """Takes the base64 of PEM and of DER. Gives whether there was any."""
        at, before = 0, self.values
        for found in _ENCODED_PEM.finditer(text):
            self.bare(text[at : found.start()])
            self.search(_decoded(found[0]), layers - 1)
            at = found.end()
        self.bare(text[at:])
        return at > 0 or self.values > before

    def bare(self, text: bytes) -> None:
        for der in _bare_values(text):
            self.values += 1
            self.blocks.append((f"base64 value {self.values}", der))


def _is_whole(block: Block) -> bool:
    der = block[1]
    header = tlv.peek_header(der, 0, len(der)) if isinstance(der, bytes) and is_der(der) else None
    return isinstance(der, bytes) and header is not None and sum(header) <= len(der)


def _is_percent_encoded(data: bytes) -> bool:
    signs = rb"BEGIN%2(?:0|520)|MI[A-Za-z0-9+/]{0,2000}+%(?:0[AaDd]|2[5BbFf]|3[Dd])"
    return b"BEGIN+" in data or (b"%" in data and re.search(signs, data) is not None)


def _with_spaces(line: re.Match[bytes]) -> bytes:
    """A form's encoding has `+` for a space."""
    return line[0].replace(b"+", b" ")


def _unescaped(text: bytes) -> bytes:
    for pattern, character in _ESCAPES if b"\\" in text or b"&#" in text else ():
        text = re.sub(pattern, character, text)
    return text


def _decoded(text: bytes) -> bytes:
    """Of text that is known to hold only base64 and white space."""
    digits = b"".join(text.split()).rstrip(b"=")
    return base64.urlsafe_b64decode(digits[: len(digits) - (len(digits) % 4 == 1)] + b"==")


def _pem_contents(data: bytes, begin: re.Match[bytes], end: int) -> bytes | DecodeError:
    if end < 0:
        return DecodeError("found no END line for this BEGIN line", begin.start())
    body = data[begin.end() : end]
    der = _strictly_decoded(body.replace(b"\n", b""))
    if der is None:  # it may have other white space, escapes, or the headers of RFC 1421
        lines = [line for line in _unescaped(body).splitlines() if b":" not in line]
        der = _strictly_decoded(b"".join(b"".join(lines).split()))
    return DecodeError("found text that is not base64", begin.end()) if der is None else der


def _strictly_decoded(text: bytes) -> bytes | None:
    try:
        return a2b_base64(text, strict_mode=True)
    except ValueError:
        return None


def _base64_at(text: bytes, at: int, size: int) -> tuple[bytes, int]:
    """Up to `size` decoded bytes, and where their text ends."""
    words, wanted = [], (4 * size + 2) // 3
    while wanted and (word := _BASE64_WORD.match(text, at, at + wanted + 1024)):
        words.append(digits := word[1][:wanted])
        at, wanted = word.start(1) + len(digits), wanted - len(digits)
    return _decoded(b"".join(words)), at


def _bare_values(text: bytes) -> Iterator[bytes]:
    """Each one's own length says where it ends. Keys and other DER are passed over."""
    at = 0
    while start := _DER_START.search(text, at):
        head, at = _base64_at(text, start.start(), 12)
        header = tlv.peek_header(head, 0, len(head)) if 0x81 <= head[1] <= 0x83 else None
        if header is None:
            continue
        contents, length = header
        if head[contents] not in (0x30, 0x06):
            continue
        der, at = _base64_at(text, start.start(), contents + length)
        if len(der) < contents + length or is_der(der):
            yield der
