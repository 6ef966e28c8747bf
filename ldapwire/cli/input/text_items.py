"""Groups lines into items: names (LDIF's too), filters and JSON documents."""

import base64
import re
from collections.abc import Iterable, Iterator
from typing import Generic, NamedTuple, TypeVar

from ldapwire._lines import Line
from ldapwire.errors import LDAPWireError, LimitError
from ldapwire.limits import DEFAULT_LIMITS, Limits

Content = TypeVar("Content", str, bytes)

_LDIF_START = re.compile(r"(?i)dn:|version: *1 *\Z|# extended LDIF").match
_LDIF_DN = re.compile(r"(?i)dn:(:?) *").match
_LDIF_OTHER = re.compile(r"[A-Za-z0-9][A-Za-z0-9;._-]*+(?:=[0-9]+-[0-9*]+)?:|- *\Z|#").match
_BARE_LABEL = re.compile(r"\s*+(?:(?:subject|issuer)=|(?:Subject|Issuer):)[ \t]*+(?:\n|\Z)").match
_RDN_LINE = re.compile(r"(?:\s++[A-Za-z0-9.-]++ +|[A-Za-z0-9-]++  +|[0-9.]++ )=(?: |\Z)").match
_PADDED_TYPE = re.compile(r"\s*+[a-z][A-Za-z0-9 -]{23} {2}=").match
_MOST_LINES = 10_000
_TOO_MANY_LINES = LimitError(f"the name is over the limit of {_MOST_LINES:,} lines")
# A filter goes on to the next line only between its components.
_ENDS_BETWEEN_COMPONENTS = re.compile(r"(?:[()]|(?:\A|\()\s*+[&|!])\Z").search


class Item(NamedTuple, Generic[Content]):
    content: Content
    numbers: tuple[int, ...]  # of its lines; none for a whole file or an argument
    error: LDAPWireError | None = None
    text: str | None = None  # what a ParseError in `error` points into


def is_skipped(line: Line) -> bool:
    """A blank line or a comment. No name, filter or hex starts with `#`."""
    return line.text.lstrip()[:1] in ("", "#")


def _item(lines: list[Line], separator: str = "\n") -> Item[str]:
    error = next((line.error for line in lines if line.error), None)
    numbers = tuple(line.number for line in lines)
    return Item(separator.join(line.text for line in lines), numbers, error)


def _trimmed(line: Line) -> Line:
    """White space at a line's end is no part of an item, unless a backslash escapes it."""
    text = line.text.rstrip(" \t\v\f")
    if text == line.text:
        return line
    is_escaped = (len(text) - len(text.rstrip("\\"))) % 2 and line.text[len(text)] == " "
    return line._replace(text=text + " " if is_escaped else text)


def names(lines: Iterable[Line], dialect: str = "auto") -> Iterator[Item[str]]:
    """One name a line, but for the dialects that give each RDN a line."""
    if dialect in ("node", "openssl-multiline"):
        return _paragraphs(lines)
    return _single_lines(_multiline_joined(lines) if dialect == "auto" else lines)


def _paragraphs(lines: Iterable[Line]) -> Iterator[Item[str]]:
    """A blank line or a label starts the next name."""
    waiting: list[Line] = []
    for line in lines:
        is_full = len(waiting) > _MOST_LINES
        if waiting and (not line.text.strip() or _BARE_LABEL(line.text) or is_full):
            yield _item(waiting)._replace(error=_TOO_MANY_LINES) if is_full else _item(waiting)
            waiting = []
        if not is_skipped(line):
            waiting.append(_trimmed(line))
    if waiting:
        yield _item(waiting)


def _multiline_joined(lines: Iterable[Line]) -> Iterator[Line]:
    """OpenSSL's multiline form shows itself by a label alone, or by its padded long names."""
    waiting: list[Line] = []

    def joined() -> Line:
        text, _, error, _ = _item(waiting)
        error = _TOO_MANY_LINES if len(waiting) > _MOST_LINES else error
        return Line(waiting[0].number, text if _BARE_LABEL(text) else f"subject=\n{text}", error)

    for line in lines:
        if waiting and _RDN_LINE(line.text):
            waiting += [_trimmed(line)] if len(waiting) <= _MOST_LINES else []
            continue
        if waiting:
            yield joined()
        starts = _BARE_LABEL(line.text) or (_RDN_LINE(line.text) and _PADDED_TYPE(line.text))
        waiting = [_trimmed(line)] if starts else []
        if not starts:
            yield line
    if waiting:
        yield joined()


def _single_lines(lines: Iterable[Line]) -> Iterator[Item[str]]:
    """From a `dn:` line on it is LDIF, whose other lines are passed over."""
    is_ldif = False
    folded: list[Line] = []  # the LDIF line that the next one may continue
    # Lines that continue a comment, if this turns out to be LDIF, and else indented names.
    unsure: list[Line] | None = None
    for line in lines:
        if folded and line.text.startswith(" "):
            if _LDIF_DN(folded[0].text):
                folded.append(line._replace(text=line.text[1:]))
            continue
        yield from _ldif_name(folded)
        is_ldif = is_ldif or bool(_LDIF_START(line.text))
        folded = [line] if is_ldif and _LDIF_OTHER(line.text) else []
        if is_ldif:
            unsure = None
        elif line.text.startswith("#"):
            unsure = unsure or []
        elif unsure is not None and line.text[:1] in ("", " ") and len(unsure) < _MOST_LINES:
            unsure += [] if is_skipped(line) else [line]
            continue
        else:
            yield from (_item([_trimmed(held)]) for held in unsure or ())
            unsure = None
        if not (folded or is_skipped(line)):
            yield _item([_trimmed(line)])
    yield from (_item([_trimmed(held)]) for held in unsure or ())
    yield from _ldif_name(folded)


def _ldif_name(folded: list[Line]) -> Iterator[Item[str]]:
    """RFC 2849: dn-spec = "dn:" (FILL distinguishedName / ":" FILL base64-distinguishedName)"""
    item = _item(folded, "")
    if start := _LDIF_DN(item.content):
        name = _trimmed(Line(0, item.content[start.end() :])).text
        try:
            if start[1]:
                name = base64.b64decode(name.strip(), validate=True).decode()
        except ValueError:
            item = item._replace(error=LDAPWireError("expected base64 of UTF-8 after 'dn::'"))
        yield item._replace(content=name, numbers=item.numbers[:1])


def filters(lines: Iterable[Line], limits: Limits = DEFAULT_LIMITS) -> Iterator[Item[str]]:
    """One filter a line, or over as many lines as it takes to close its parentheses."""
    waiting: list[Line] = []
    depth = size = 0
    for line in lines:
        if is_skipped(line):
            continue
        waiting.append(_trimmed(line))
        depth += _depth(line.text)
        size += len(line.text) + 100
        goes_on = depth > 0 and _ENDS_BETWEEN_COMPONENTS(line.text.rstrip()[-64:])
        if not (goes_on and waiting[0].text.lstrip().startswith("(")) or (
            size > 8 * limits.filter_bytes
        ):
            yield from _split_filters(waiting)
            waiting, depth, size = [], 0, 0
    yield from _split_filters(waiting)


def _depth(text: str) -> int:
    plain = re.sub(r"\\[()\\]", "", text) if "\\" in text else text
    return plain.count("(") - plain.count(")")


def _split_filters(lines: list[Line]) -> Iterator[Item[str]]:
    """A line that nothing closes is one bad filter, with the indented lines that follow it."""
    closed_by: dict[int, int] = {}
    unclosed: list[tuple[int, int]] = []  # an index, and the depth before it
    depth = 0
    for index, line in enumerate(lines):
        unclosed.append((index, depth))
        depth += _depth(line.text)
        while unclosed and depth <= unclosed[-1][1]:
            closed_by[unclosed.pop()[0]] = index
    first = 0
    while first < len(lines):
        last = closed_by.get(first, first)
        while (
            first not in closed_by and last + 1 < len(lines) and lines[last + 1].text[0] in " \t)"
        ):
            last += 1
        yield _item(lines[first : last + 1])
        first = last + 1


def json_documents(lines: Iterable[Line], limits: Limits = DEFAULT_LIMITS) -> Iterator[Item[str]]:
    """JSON Lines, or documents that go on until their brackets close."""
    waiting: list[Line] = []
    depth = size = 0
    for line in lines:
        if is_skipped(line):
            continue
        # After a line that was cut short, the next document starts anew.
        if waiting and line.text[0] == "{" and waiting[-1].text.rstrip()[-1] not in ",:[":
            yield _item(waiting)
            waiting, depth, size = [], 0, 0
        waiting.append(line)
        outside = re.sub(r'"(?:[^"\\]++|\\.)*+"?', "", line.text)
        depth += sum(map(outside.count, "{[")) - sum(map(outside.count, "}]"))
        size += len(line.text) + 100
        if depth <= 0 or size > 3 * limits.message_bytes:
            yield _item(waiting)
            waiting, depth, size = [], 0, 0
    if waiting:
        yield _item(waiting)
