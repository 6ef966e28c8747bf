"""How each dialect writes the text of a value.

The writer calls these only for text that `writer.is_verbatim` does not pass.
"""

import re

from ldapwire._text import CONTROLS, hex_escapes

_SPECIALS = '\\"+,;<>'  # RFC 4514 2.4. The backslash is first, since escaping adds more of them.
_JAVA_TRIMMED = bytes(range(0x21)).decode()
_find_control = re.compile(f"[{CONTROLS}]")


def _backslashed(text: str, specials: str) -> str:
    for special in specials:
        if special in text:
            text = text.replace(special, "\\" + special)
    return text


def _hex(match: re.Match[str]) -> str:
    return hex_escapes(match[0]).upper()


def _without_controls(text: str) -> str:
    return text if text.isprintable() else _find_control.sub(_hex, text)


def _has_any(text: str, characters: str) -> bool:
    for character in characters:  # noqa: SIM110 (a generator takes twice as long)
        if character in text:
            return True
    return False


def _with_ends_escaped(escaped: str, text: str) -> str:
    if len(text) > 1 and text[-1] == " ":
        escaped = escaped[:-1] + "\\ "
    return "\\" + escaped if text and text[0] in " #" else escaped


def escape_non_ascii(text: str) -> str:
    return text if text.isascii() else re.sub(r"[^\x00-\x7f]+", _hex, text)


def escape_go(text: str) -> str:
    """Control characters stay raw."""
    return _with_ends_escaped(_backslashed(text, _SPECIALS), text)


def escape_rfc4514(text: str) -> str:
    """Control characters are escaped too."""
    return _with_ends_escaped(_without_controls(_backslashed(text, _SPECIALS)), text)


def escape_java(text: str) -> str:
    """Java escapes `=` and `#` anywhere, and each space of a run at either end."""
    body = text.lstrip(" ")
    core = body.rstrip(" ")
    leading, trailing = len(text) - len(body), len(body) - len(core)
    escaped = _without_controls(_backslashed(core, _SPECIALS + "=#"))
    return "\\ " * leading + escaped + "\\ " * trailing


def fold_java_canonical(text: str) -> str:
    """Java escapes first, and only then trims, folds and normalizes."""
    escaped = _backslashed(text, _SPECIALS)
    escaped = "\\" + escaped if text[:1] == "#" else escaped
    if "  " in escaped:
        escaped = re.sub("  +", " ", escaped)
    escaped = escaped.strip(_JAVA_TRIMMED)
    if escaped.isascii():
        return escaped
    from unicodedata import normalize  # not needed at start-up

    return normalize("NFKD", escaped.upper().lower())


def quote_keytool(text: str) -> str:
    """Java takes the quotes around a value for its own."""
    if len(text) > 1 and text[0] == text[-1] == '"':
        return '"' + _backslashed(text[1:-1], '\\"') + '"'
    if _has_any(text, _SPECIALS + "=#\n") or "  " in text or text != text.strip(" "):
        return '"' + _backslashed(text, '\\"') + '"'
    return text


def quote_rfc1779(text: str) -> str | None:
    """RFC 1779 2.3. None for text with a control character, which it has no escape for."""
    if not text.isprintable() and _find_control.search(text):
        return None
    if _has_any(text, _SPECIALS + "=#") or "  " in text or text != text.strip(" "):
        return '"' + _backslashed(text, '\\"') + '"'
    return text


def escape_openssl(text: str) -> str:
    # OpenSSL takes a lone `#` for a last character, which needs no escape.
    return text if text == "#" else escape_non_ascii(escape_rfc4514(text))


def quote_openssl(text: str) -> str:
    escaped = escape_non_ascii(_without_controls(_backslashed(text, '\\"')))
    has_special_end = text != text.strip(" ") or (text[:1] == "#" and text != "#")
    return f'"{escaped}"' if has_special_end or _has_any(text, "+,;<>") else escaped


def escape_slash_form(octets: str) -> str:
    """`octets` has one character for each byte of the value."""
    escaped = _backslashed(octets, "/+")
    if escaped.isascii() and escaped.isprintable():
        return escaped
    return re.sub("[^ -~]", lambda match: f"\\x{ord(match[0]):02X}", escaped)


def escape_subj(text: str) -> str | None:
    """`req -subj` would skip an empty value."""
    return _backslashed(text, "\\/+") or None


def escape_node(text: str) -> str:
    if text == "#":  # as in `escape_openssl`
        return text
    escaped = _backslashed(text, _SPECIALS)
    if not escaped.isprintable():
        escaped = re.sub(r"[\x00-\x1f\x7f]", _hex, escaped)
    return _with_ends_escaped(escaped, text)


def _code_point(match: re.Match[str]) -> str:
    code = ord(match[0])
    return f"\\{code:02X}" if code < 0x100 else ("\\U%04X" if code < 0x10000 else "\\W%08X") % code


def escape_multiline(text: str) -> str:
    escaped = text.replace("\\", "\\\\")
    return (
        escaped if text.isascii() and text.isprintable() else re.sub("[^ -~]", _code_point, escaped)
    )


def escape_ad_canonical(text: str) -> str:
    return _backslashed(text, "\\/")


def quote_dotnet(text: str) -> str:
    if not text or _has_any(text, ',+="\n<>#;') or text != text.strip(" \t\n\v\f\r"):
        return '"' + text.replace('"', '""') + '"'
    return text
