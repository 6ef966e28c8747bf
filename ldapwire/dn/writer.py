"""Values to DN text, by the rules of a dialect's `Style`."""

from ldapwire._text import shorten
from ldapwire.dn.dialects import Dialect, Style
from ldapwire.dn.escaping import escape_non_ascii
from ldapwire.dn.registry import is_descriptor, is_numericoid
from ldapwire.dn.scanner import scanner_for
from ldapwire.dn.strings import UTF8
from ldapwire.dn.values import AVA, RDN, encode_text
from ldapwire.errors import EncodeError, LDAPWireError


def write(rdns: tuple[RDN, ...], dialect: Dialect, exact: bool = False, ascii: bool = False) -> str:
    style = dialect.style
    if style is None:
        raise LDAPWireError(f"the {dialect.name} dialect is only read; write rfc4514")
    written = [
        style.ava_separator.join(
            [
                _write_ava(ava, dialect, style, exact, ascii)
                for ava in (reversed(rdn.avas) if dialect.reverses_avas else rdn.avas)
            ]
        )
        for rdn in (reversed(rdns) if dialect.root_first else rdns)
    ]
    return style.opening + style.rdn_separator.join(written) if written else ""


def _write_ava(ava: AVA, dialect: Dialect, style: Style, exact: bool, ascii: bool) -> str:
    name, dotted = _write_type(ava, dialect, style)
    text = ava.text
    if style.read_text:
        text = style.read_text(_ber_for_reading(ava))
    if exact and _differs(ava):
        if not style.hexstring_is_ber:
            raise EncodeError(
                f"the {dialect.name} dialect cannot keep the encoding of the {ava.type} value"
                " (rfc4514 can, with the # form)"
            )
        text = None
    elif dotted and style.oid_takes_hex and _has_ber(ava):
        text = None
    value = None if text is None else style.escape(text)
    if ascii and value is not None and not value.isascii():
        if not (style.hex_escapes or style.hexstring_is_ber):
            raise EncodeError(f"the {dialect.name} dialect has no escape for non-ASCII text")
        value = escape_non_ascii(value) if style.hex_escapes else None
    if value is None:
        assert style.hexstring  # the slash form, which has none, reads every value as text
        value = "#" + style.hexstring(ava.ber)
    return name + style.equals + value


def _write_type(ava: AVA, dialect: Dialect, style: Style) -> tuple[str, bool]:
    """The type's spelling, and whether that is a dotted OID."""
    if dialect.keywords is None:
        if is_descriptor(ava.type):
            return ava.type, False
        if is_numericoid(ava.type):
            return ava.type, True
    elif ava.oid and ava.oid in dialect.keywords:
        return dialect.keywords[ava.oid], False
    else:
        spelling = style.oid_prefix + ava.oid if ava.oid else ava.type
        if scanner_for(dialect.name).type.fullmatch(spelling):
            return spelling, ava.oid is not None
    raise EncodeError(f"the {dialect.name} dialect cannot spell the type {shorten(ava.type)}")


def _has_ber(ava: AVA) -> bool:
    try:
        return bool(ava.ber)
    except EncodeError:
        return False


def _ber_for_reading(ava: AVA) -> bytes:
    """Text that its own string type cannot hold still prints."""
    return ava.ber if _has_ber(ava) else encode_text(ava.text or "", UTF8)


def _differs(ava: AVA) -> bool:
    """Whether the value's text would encode to other bytes (RFC 4514 5.2)."""
    ber = ava.ber
    try:
        return ava.text is None or ava._encode(ava.text) != ber
    except EncodeError:
        return True
