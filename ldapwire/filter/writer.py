"""Filter values to text that always parses back."""

import re

from ldapwire._text import any_run_of, hex_escapes
from ldapwire.filter import grammar
from ldapwire.filter.grammar import escape_match, escape_octets
from ldapwire.filter.values import (
    And,
    Comparison,
    EqualityMatch,
    ExtensibleMatch,
    Filter,
    Group,
    Not,
    Present,
    Substrings,
)

_PLAIN_ATTRIBUTE = grammar.LENIENT_OID + any_run_of(grammar.OPTION)


def write(filter: Filter, indent: int | None = None, ascii: bool = False) -> str:
    pieces: list[str] = []
    _write(filter, pieces, "" if indent is None else "\n", " " * (indent or 0))
    text = "".join(pieces)
    return re.sub(r"[^\x00-\x7f]+", escape_match, text) if ascii else text


def _write(filter: Filter, pieces: list[str], newline: str, step: str) -> None:
    if not isinstance(filter, (Group, Not)):
        pieces.append(write_item(filter))
        return
    pieces.append("(!" if isinstance(filter, Not) else "(&" if isinstance(filter, And) else "(|")
    children, inner = filter._children(), newline + step
    for child in children:
        pieces.append(inner)
        _write(child, pieces, inner, step)
    pieces.append(newline + ")" if children else ")")


def write_item(item: Filter) -> str:
    if isinstance(item, EqualityMatch):
        return _with_equals(item.attribute, escape_octets(item.value))
    if isinstance(item, Present):
        return _with_equals(item.attribute, "*")
    if isinstance(item, Comparison):
        return f"({_name(item.attribute)}{item._symbol}{escape_octets(item.value)})"
    if isinstance(item, Substrings):
        parts = item.initial or b"", *item.any, item.final or b""
        pattern = "*".join(map(escape_octets, parts))
        # With only empty parts, a lone asterisk would read back as a presence test.
        return _with_equals(item.attribute, "**" if pattern == "*" else pattern)
    assert isinstance(item, ExtensibleMatch)
    attribute = "" if item.attribute is None else _name(item.attribute)
    rule = "" if item.rule is None else ":" + _name(item.rule, grammar.LENIENT_OID)
    if attribute and not item.dn_attributes and rule.lower() == ":dn":
        rule = ":" + _escape_first(rule[1:])
    dn = ":dn" if item.dn_attributes else ""
    return f"({attribute}{dn}{rule}:={escape_octets(item.value)})"


def _with_equals(attribute: str, value: str) -> str:
    if ";" in attribute and attribute.lower().endswith(";range") and value[:1].isdigit():
        value = _escape_first(value)  # or it could read back as `;range=0-9`
    return f"({_name(attribute)}={value})"


def _name(name: str, rule: str = _PLAIN_ATTRIBUTE) -> str:
    """A name from the wire can hold anything. Escaped, it cannot forge structure."""
    if (name.isascii() and name.isalpha()) or re.fullmatch(rule, name):
        return name
    escaped = re.sub(f"[^{grammar.NAME_CHARACTERS}]+", escape_match, name)
    return escaped if escaped != name else _escape_first(name)


def _escape_first(text: str) -> str:
    return hex_escapes(text[0]) + text[1:]
