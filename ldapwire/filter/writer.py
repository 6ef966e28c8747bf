"""A plain filter to text that parses back. An unknown item's text is refused by every parser."""

import re

from ldapwire._text import any_run_of, hex_escapes
from ldapwire.filter import grammar
from ldapwire.filter.tree import SYMBOLS, UNKNOWN, Tree

_is_attribute = re.compile(grammar.LENIENT_OID + any_run_of(grammar.OPTION)).fullmatch
_is_rule = re.compile(grammar.LENIENT_OID).fullmatch
_OCTET_ESCAPES = [f"\\{octet:02x}" for octet in range(256)]


def write(tree: Tree, indent: int | None = None, ascii: bool = False) -> str:
    pieces: list[str] = []
    _write(tree, pieces, "" if indent is None else "\n", " " * indent if indent else "")
    text = "".join(pieces)
    return re.sub(r"[^\x00-\x7f]+", _escape_match, text) if ascii else text


def _write(tree: Tree, pieces: list[str], newline: str, step: str) -> None:
    choice, inside = tree
    if choice is UNKNOWN:
        pieces.append(f"(?#{inside.hex()})")
        return
    symbol = SYMBOLS.get(choice)
    if symbol is not None:
        _add_item(inside[0], symbol, escape_octets(inside[1]), pieces)
    elif choice == "present":
        _add_item(inside, "=", "*", pieces)
    elif choice == "substrings":
        _add_item(inside[0], "=", _pattern(inside[1]), pieces)
    elif choice == "extensibleMatch":
        pieces.append(_extensible(inside[0], inside[1], inside[2], inside[3]))
    else:
        pieces.append("(&" if choice == "and" else "(|" if choice == "or" else "(!")
        inner = newline + step
        for child in (inside,) if choice == "not" else inside:
            if inner:
                pieces.append(inner)
            _write(child, pieces, inner, step)
        pieces.append(newline + ")" if inside else ")")


def _add_item(attribute: str, symbol: str, value: str, pieces: list[str]) -> None:
    if not _is_descriptor(attribute):
        if symbol == "=" and attribute.lower().endswith(";range") and value[:1].isdigit():
            value = _escape_first(value)  # or it could read back as `;range=0-9`
        attribute = attribute if _is_attribute(attribute) else _escaped_name(attribute)
    pieces.append(f"({attribute}{symbol}{value})")


def _pattern(parts: tuple[tuple[str, bytes], ...]) -> str:
    pieces = ["*"]
    for place, part in parts:
        if place == "initial":
            pieces.insert(0, escape_octets(part))
        else:
            pieces.append(escape_octets(part))
        if place == "any":
            pieces.append("*")
    pattern = "".join(pieces)
    # With only empty parts, a lone asterisk would read back as a presence test.
    return "**" if pattern == "*" else pattern


def _extensible(rule: str | None, attribute: str | None, value: bytes, dn: bool) -> str:
    if attribute is not None and not (_is_descriptor(attribute) or _is_attribute(attribute)):
        attribute = _escaped_name(attribute)
    if rule is not None:
        could_be_flag = attribute is not None and not dn and rule.lower() == "dn"
        rule = ":" + (rule if _is_rule(rule) and not could_be_flag else _escaped_name(rule))
    return f"({attribute or ''}{':dn' if dn else ''}{rule or ''}:={escape_octets(value)})"


def _is_descriptor(name: str) -> bool:
    if name.isalpha():
        return name.isascii()
    has_started = False
    for c in name:
        if not ("a" <= c <= "z" or "A" <= c <= "Z" or (has_started and c in "-0123456789")):
            return False
        has_started = True
    return True


def _escaped_name(name: str) -> str:
    """A name from the wire can hold anything. Escaped, it cannot forge structure."""
    escaped = re.sub(f"[^{grammar.NAME_CHARACTERS}]+", _escape_match, name)
    return escaped if escaped != name else _escape_first(name)


def _escape_first(text: str) -> str:
    return hex_escapes(text[0]) + text[1:]


def _escape_match(match: re.Match[str]) -> str:
    return hex_escapes(match[0])


def escape_octets(value: bytes) -> str:
    """RFC 4515 3, and control characters, and bytes that are not UTF-8."""
    text = value.decode("utf-8", "surrogateescape")
    pieces: list[str] | None = None
    start = 0
    for at, c in enumerate(text):
        if ("+" <= c <= "~" and c != "\\") or " " <= c <= "'":
            continue
        code = ord(c)
        if code > 0x9F and not 0xDC80 <= code <= 0xDCFF:
            continue
        if pieces is None:
            pieces = []
        pieces.append(text[start:at])
        pieces.append(hex_escapes(c) if 0x80 <= code <= 0x9F else _OCTET_ESCAPES[code & 0xFF])
        start = at + 1
    return text if pieces is None else "".join(pieces) + text[start:]
