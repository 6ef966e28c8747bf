"""Names the kind of input that was given to the wrong command, and the command that reads it."""

import os
import re
import zlib
from collections.abc import Callable, Iterable
from typing import NamedTuple

from ldapwire._ber import sniff
from ldapwire._encodings import marked_encoding
from ldapwire._ldif import starts_ldif
from ldapwire._text import DESCR, NUMERICOID
from ldapwire.cli.input import pasted
from ldapwire.errors import LDAPWireError, LimitError


class Kind(NamedTuple):
    name: str
    advice: str = ""
    fills_a_file: bool = False  # so its other lines are not worth a try


PEM = Kind("PEM text", "for a certificate, request or CRL, use `ldapwire cert`")
LDIF = Kind(
    "LDIF",
    "use `ldapwire filter match` for its entries, `ldapwire message encode --ldif` for its"
    " changes, or `ldapwire dn convert` for its names",
    fills_a_file=True,
)
JSON = Kind("JSON", "for messages, use `ldapwire message encode` alone", fills_a_file=True)
CAPTURE = Kind(sniff.CAPTURE, "use `ldapwire capture`")
CERTIFICATE = Kind(sniff.CERTIFICATE, "use `ldapwire cert`")
NAME_TEXT = Kind("a name's text", "use `ldapwire dn encode` or `ldapwire dn convert`")
FILTER_TEXT = Kind("a filter's text", "use `ldapwire filter encode` or `ldapwire filter format`")
NAME_BER = Kind("a name's BER", "use `ldapwire dn decode`")
FILTER_BER = Kind("a filter's BER", "use `ldapwire filter decode`")
MESSAGE_BER = Kind("a message's BER", "use `ldapwire message decode`")
HEX = Kind("hex", "use `decode`, as in `ldapwire message decode`")
DUMP = HEX._replace(name="a hex dump", fills_a_file=True)
_URL = Kind("an LDAP URL", "give its name or its filter alone; LDAPURL.parse takes it apart")
_FILE = Kind("the name of a file", "to read it, use --file")
_NO_FILE = Kind("what looks like the name of a file", "there is none; to read one, use --file")

_BY_SNIFFING = {
    sniff.CAPTURE: CAPTURE,
    sniff.CERTIFICATE: CERTIFICATE,
    sniff.PKCS7: CERTIFICATE,
    sniff.NAME: NAME_BER,
    sniff.FILTER: FILTER_BER,
    sniff.MESSAGE: MESSAGE_BER,
}
_BY_START = (
    (r"-----BEGIN ", PEM),
    (r'[{\[]\s*+(?:[{\[]\s*+)*+"|\{\Z', JSON),
    (r"(?i)c?ldap[si]?://", _URL),
    (r"\((?:[&|!]|[^()]*=)", FILTER_TEXT),
    (
        rf"""(?:(?i:subject|issuer|owner): *+)?["'/]?(?:{DESCR}|{NUMERICOID}) ?= ?[^=\s]""",
        NAME_TEXT,
    ),
)
_FILE_ENDINGS = tuple(
    ".txt .ldif .csv .hex .bin .der .pem .crt .cer .json .jsonl .pcap .pcapng .gz".split()
)
_HEX_DIGITS = r"(?:[0-9A-Fa-f]{2}[\s:]*+){4,}+[0-9A-Fa-f]?"
_HEAD = 1 << 16


class Wanted(NamedTuple):
    """What a command reads. It has errors of its own for the `kinds`."""

    name: str
    kinds: tuple[Kind, ...]
    is_private: bool = False  # any piece of it may be a secret, so no error shows one
    note_on_error: Callable[[str], str | None] | None = None  # for a line of a file

    def other(self, kind: Kind | None) -> Kind | None:
        return None if kind in self.kinds else kind

    def refusal(self, kind: Kind) -> LDAPWireError:
        advice = f" ({kind.advice})" if kind.advice else ""
        return LDAPWireError(f"expected {self.name}, but found {kind.name}{advice}")

    def explained(self, error: LDAPWireError, head: bytes) -> LDAPWireError:
        """The error for a file that starts with `head` and could not be read."""
        kind = None if isinstance(error, LimitError) else self.other(of_file(head))
        return self.refusal(kind) if kind else error

    def refuse_data_for_paths(self, paths: Iterable[str]) -> None:
        for path in paths:
            if not os.path.exists(path) and (kind := of_item(path)):
                raise self._replace(name="a file's name").refusal(kind)


def of_argument(text: str) -> Kind | None:
    if os.path.isfile(text):
        return _FILE
    return _of_text(text) or (_NO_FILE if text.endswith(_FILE_ENDINGS) else None)


def of_item(item: str | bytes) -> Kind | None:
    """Of a line or a BER value that could not be read."""
    return _of_text(item) if isinstance(item, str) else _BY_SNIFFING.get(sniff.looks_like(item))


def _of_text(text: str) -> Kind | None:
    text = text.strip()
    if starts_ldif(text.partition("\n")[0]):
        return LDIF
    if kind := of_base64(text):
        return kind
    if pasted.format_of(text) == "dump":
        return DUMP
    for start, kind in _BY_START:
        if re.match(start, text):
            return kind
    ber = pasted.one_value(text).content
    return of_item(ber) or (HEX if re.fullmatch(_HEX_DIGITS, text) else None)


def of_base64(text: str) -> Kind | None:
    """With its padding, it would pass for a type and an empty value."""
    found = "=" in text[-3:] and re.fullmatch(r"\W?([A-Za-z0-9+/]{10,}+==?)\W?", text)
    return of_item(pasted.one_value(found[1], "base64").content) if found else None


def of_binary(head: bytes) -> Kind | None:
    """Of a file that is no text, where its first bytes tell."""
    if marked_encoding(head) or not (pasted.is_raw(head) or b"\0" in head[:128]):
        return None
    found = sniff.looks_like(head)
    is_unknown = found in (sniff.TEXT, sniff.UNKNOWN_BER, sniff.UNKNOWN)
    return None if is_unknown else _BY_SNIFFING.get(found, Kind(found))


def of_path(path: str) -> Kind | None:
    """Only a regular file is looked at, since reading would use up a pipe."""
    if not (os.path.isfile(path) and os.access(path, os.R_OK)):
        return None
    with open(path, "rb") as file:
        return of_file(file.read(_HEAD))


def of_file(head: bytes) -> Kind | None:
    """By its first bytes, or its first line that counts. It may be gzipped."""
    if head.startswith(b"\x1f\x8b"):
        try:
            head = zlib.decompressobj(zlib.MAX_WBITS | 16).decompress(head, _HEAD)
        except zlib.error:
            return None
    if kind := of_binary(head):
        return kind
    lines = head[:_HEAD].decode(marked_encoding(head) or "latin-1", "replace").splitlines()
    first = next((line for line in lines if line.strip("\ufeff \t")[:1] not in ("", "#")), "")
    return _of_text(first.removeprefix("\ufeff"))
