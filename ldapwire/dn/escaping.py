"""How each dialect writes the text of a value."""

import re

from ldapwire._text import CONTROLS, as_text, hex_escapes

# RFC 4514 2.4, and control characters.
NEEDS_ESCAPE = re.compile(rf'["+,;<>\\{CONTROLS}]|\A[ #]| \Z')
# Java escapes `=` and `#` anywhere, and each space of a run at either end.
_JAVA = rf'["+,;<>\\=#{CONTROLS}]'
# OpenSSL takes a lone `#` for a last character, which needs no escape.
_OPENSSL = r'["+,;<>\\]|[^ -~]|\A |\A#(?!\Z)| \Z'
_OPENSSL_QUOTED = r"[+,;<>]|\A |\A#(?!\Z)| \Z"
_DOTNET_QUOTED = r'[,+="\n<>#;]|\A[ \t-\r]|[ \t-\r]\Z|\A\Z'
_RFC1779_QUOTED = r'[,+="<>#;\\]|  |\A | \Z'  # 2.3


def _escape(match: re.Match[str]) -> str:
    found = match[0]
    return "\\" + found if " " <= found <= "~" else hex_escapes(found).upper()


def escape_non_ascii(text: str) -> str:
    return re.sub(r"[^\x00-\x7f]+", _escape, text)


def escape_rfc4514(text: str) -> str:
    return NEEDS_ESCAPE.sub(_escape, text)


def escape_dn_value(value: str | bytes, *, ascii: bool = False) -> str:
    """Escape text so that it stands as one attribute value in an RFC 4514 string."""
    escaped = escape_rfc4514(as_text(value))
    return escape_non_ascii(escaped) if ascii else escaped


def escape_java(text: str) -> str:
    body = text.lstrip(" ")
    core = body.rstrip(" ")
    leading, trailing = len(text) - len(body), len(body) - len(core)
    return "\\ " * leading + re.sub(_JAVA, _escape, core) + "\\ " * trailing


def quote_rfc1779(text: str) -> str | None:
    """None for text with a control character, which this grammar has no escape for."""
    if re.search(f"[{CONTROLS}]", text):
        return None
    if re.search(_RFC1779_QUOTED, text):
        return '"' + re.sub(r'["\\]', _escape, text) + '"'
    return text


def escape_openssl(text: str) -> str:
    return re.sub(_OPENSSL, _escape, text)


def quote_openssl(text: str) -> str:
    escaped = re.sub(r'["\\]|[^ -~]', _escape, text)
    return f'"{escaped}"' if re.search(_OPENSSL_QUOTED, text) else escaped


def escape_slash_form(octets: str) -> str:
    """`octets` has one character for each byte of the value."""
    return re.sub(
        r"([/+])|[^ -~]", lambda m: "\\" + m[1] if m[1] else f"\\x{ord(m[0]):02X}", octets
    )


def quote_dotnet(text: str) -> str:
    return '"' + text.replace('"', '""') + '"' if re.search(_DOTNET_QUOTED, text) else text
