"""A name given as text, as BER or as a certificate file."""

import re

from ldapwire._ber.sniff import CERTIFICATE, NAME, PKCS7, TEXT, looks_like
from ldapwire._text import printable
from ldapwire.cli.console import Console
from ldapwire.cli.input import files, pasted
from ldapwire.dn.dialects import DialectName
from ldapwire.dn.name import DN
from ldapwire.errors import LDAPWireError
from ldapwire.schema.registry import Registry


def read_certificate_file(path: str) -> bytes:
    """PEM or DER, from those or from UTF-16, bare base64 or hex."""
    data = files.read_whole(path)
    if encoding := files.marked_encoding(data):
        data = data.decode(encoding, "replace").removeprefix("\ufeff").encode()
    if b"-----BEGIN " not in data and looks_like(data) == TEXT:
        der = pasted.one_value(re.sub(r"(?m)^#.*", "", data.decode("latin-1"))).content
        if der and looks_like(der) in (CERTIFICATE, PKCS7):
            return der
    return data


def is_text(argument: str) -> bool:
    is_base64 = re.fullmatch(r"M[A-Za-z0-9+/\s]++={0,2}\s*+", argument)
    is_dump = pasted.format_of(argument) == "dump"
    return not argument or ("=" in argument and not (is_base64 or is_dump))


def name_in_argument(text: str, dialect: DialectName, registry: Registry) -> DN:
    if is_text(text):
        return DN.parse(files.checked_text(text), dialect=dialect, registry=registry)
    ber, _, error, _ = pasted.one_value(text)
    if error or not ber.startswith(b"0"):
        raise LDAPWireError(
            f"found no such file, no type=value and no name's hex or base64: {text}"
        )
    return DN.from_ber(ber, registry=registry)


def name_in_file(console: Console, path: str, field: str, registry: Registry) -> DN:
    from ldapwire.x509 import read_names  # slow to import

    data = read_certificate_file(path)
    if looks_like(data) == NAME:
        return DN.from_ber(data, registry=registry)
    first, *others = read_names(data, registry=registry)
    if others:
        console.note(f"ldapwire: {printable(path)}: using the first of {len(others) + 1}")
    name = first.subject if field == "subject" else first.issuer
    if name is None:
        raise LDAPWireError(f"a {first.kind} has no {field}; choose the other with --field")
    return name
