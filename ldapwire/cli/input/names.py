"""A name given as text, as BER or in a certificate."""

import os
import re
from typing import Literal, NamedTuple

from ldapwire._ber.sniff import CERTIFICATE, NAME, PKCS7, TEXT, looks_like
from ldapwire._encodings import marked_encoding
from ldapwire._ldif import starts_ldif
from ldapwire._lines import checked_text
from ldapwire._text import count_of, printable
from ldapwire.cli.console import Console
from ldapwire.cli.excerpts import may_show
from ldapwire.cli.input import files, kinds, pasted
from ldapwire.cli.input.source import Input
from ldapwire.dn.dialects import DialectName
from ldapwire.dn.guessing.guesser import Guesser
from ldapwire.dn.name import DN, wrap_dn
from ldapwire.errors import LDAPWireError
from ldapwire.schema.registry import Registry

_PATH = r"\S+\.\w{1,6}"
_OPERAND = kinds.Wanted(
    "a name or a certificate",
    (kinds.NAME_TEXT, kinds.NAME_BER, kinds.HEX, kinds.DUMP, kinds.PEM, kinds.CERTIFICATE),
)


def certificate_data(data: bytes) -> bytes:
    """What `x509` reads: the data itself, or the DER that its hex or its dump stands for."""
    if encoding := marked_encoding(data):
        data = data.decode(encoding, "replace").removeprefix("\ufeff").encode()
    if b"-----BEGIN " not in data and looks_like(data) == TEXT:
        der = pasted.one_value(re.sub(r"(?m)^#.*", "", data.decode("latin-1"))).content
        if der and looks_like(der) in (CERTIFICATE, PKCS7):
            return der
    return data


def is_text(argument: str) -> bool:
    is_base64 = re.fullmatch(r"M[A-Za-z0-9+/\s]++={0,2}\s*+", argument)
    is_dump = pasted.format_of(argument) in ("dump", "python")
    return not argument or ("=" in argument and not (is_base64 or is_dump))


def holds_certificate(data: bytes) -> bool:
    from ldapwire.x509.containers import blocks_in, is_der

    data = certificate_data(data)
    return is_der(data) or bool(blocks_in(data))


def kind_of_input(source: Input) -> Literal["ber", "text", "certificate"]:
    """Of a file, it is told by the first bytes and the first line."""
    head = source.whole() if source.path is None else source.head()
    if len(head) > 100 and holds_certificate(head):
        return "certificate"
    if source.path is None:
        return "text" if source.argument and is_text(source.argument) else "ber"
    text = head.decode(marked_encoding(head) or "latin-1", "replace")
    first = next((line for line in text.splitlines() if line.lstrip()[:1] not in ("", "#")), "")
    is_name = first and (is_text(first) or starts_ldif(first))
    return "text" if is_name and not pasted.is_raw(head) else "ber"


class Choice(NamedTuple):
    """Which name of a file of certificates."""

    field: str
    number: int | None  # from 1


class NameReader:
    """`flag` is the option that names the dialect."""

    def __init__(
        self, console: Console, registry: Registry, flag: str, prefer_printable: bool = False
    ) -> None:
        self.console = console
        self.registry = registry
        self.prefer_printable = prefer_printable
        self.guesser = Guesser(registry, flag)
        self.files_read: set[str] = set()  # those of certificates
        self.announced: set[tuple[str, tuple[str, ...]]] = {("lenient", ())}

    def text(self, text: str, dialect: DialectName, neighbour: str = "") -> DN:
        if dialect != "auto":
            return DN.parse(
                text,
                dialect=dialect,
                prefer_printable=self.prefer_printable,
                registry=self.registry,
                limits=self.console.limits,
            )
        reading = self.guesser.read(text, self.console.limits, self.prefer_printable, neighbour)
        if (taken := (reading.dialect, reading.undone)) not in self.announced:
            self.announced.add(taken)
            self.console.note(f"ldapwire: read as {reading}")
        return wrap_dn(reading.name)

    def argument(
        self, argument: str, dialect: DialectName, choice: Choice, encoding: str | None
    ) -> DN:
        """A file's name, or else the text or the BER itself."""
        if is_file(argument):
            data = files.read_whole(argument, self.console.limits)
            if looks_like(data) == NAME:
                return DN.from_ber(data, registry=self.registry, limits=self.console.limits)
            if (kind := _OPERAND.other(kinds.of_file(data))) and not holds_certificate(data):
                raise _OPERAND.refusal(kind)
            is_marked = marked_encoding(data) is not None
            if holds_certificate(data) or not (is_marked or looks_like(data) == TEXT):
                return self.certificate(data, argument, choice)
            text = files.decode_text(data, encoding).strip("\n").rstrip(" \t")
        else:
            text = checked_text(files.argument_text(argument, encoding))
            if len(text) > 100 and holds_certificate(text.encode()):
                return self.certificate(text.encode(), "the argument", choice)
        if is_text(text):
            return self.text(text, dialect)
        item = pasted.one_value(text)
        if item.error or not item.content.startswith(b"0"):
            found = "no certificate" if is_file(argument) else "no such file"
            is_shown = not is_file(argument) and (re.fullmatch(_PATH, text) or may_show(text, 0))
            shown = f": {text}" if is_shown else ""
            raise LDAPWireError(f"found {found}, no type=value and no name's hex or base64{shown}")
        return DN.from_ber(item.content, registry=self.registry, limits=self.console.limits)

    def certificate(self, data: bytes, place: str, choice: Choice, bytes_only: bool = False) -> DN:
        from ldapwire.x509.reader import scan  # slow to import

        found = scan(
            certificate_data(data), self.registry, self.console.limits, bytes_only=bytes_only
        )
        if (choice.number or 1) > len(found):
            reason = f"it has {count_of(len(found), 'item')}, so no number {choice.number}"
            raise LDAPWireError(f"{reason} (dn compare takes --number twice, for A and for B)")
        if isinstance(names := found[(choice.number or 1) - 1], LDAPWireError):
            raise names
        if len(found) > 1 and not choice.number and place not in self.files_read:
            first = f"using the first of {len(found)}; choose another with --number"
            self.console.note(f"ldapwire: {printable(place)}: {first}")
        self.files_read.add(place)
        name = names.subject if choice.field == "subject" else names.issuer
        if name is None:
            raise LDAPWireError(
                f"a {names.kind} has no {choice.field}; choose the other with --field"
            )
        return name


def is_file(argument: str) -> bool:
    return argument == files.STANDARD_INPUT or os.path.exists(argument)
