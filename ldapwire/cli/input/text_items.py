"""Groups lines into items: names (LDIF's too), filters and JSON documents."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, groupby
from typing import Generic, NamedTuple, TypeVar

from ldapwire._ldapsearch import Failure, failure_in, failure_of_result, is_remark
from ldapwire._ldif import Field, is_description, read_fields, split_line, starts_field, starts_ldif
from ldapwire._lines import Batch, Line, utf8_text
from ldapwire._text import escaped_octets
from ldapwire.dn.guessing import labels, strays
from ldapwire.errors import LDAPWireError, LimitError
from ldapwire.limits import DEFAULT_LIMITS, Limits
from ldapwire.schema.secrets import may_hold_secret

Content = TypeVar("Content", str, bytes)

_BARE_LABEL = re.compile(r"\s*+(?:(?:subject|issuer)=|(?:Subject|Issuer):)[ \t]*+(?:\n|\Z)").match
_INDENTED_RDN = re.compile(r" {4}+ *+[A-Za-z0-9.-]++=").match  # `-nameopt sep_multiline`
_OPEN_QUOTE = re.compile(r'\s*+(?:(?:Subject|Issuer): )?"[A-Za-z][A-Za-z0-9.]*+=').match
_NSS_INDENT = " " * labels.NSS_INDENT
# The labels of a certificate's two names.
_ROLE = re.compile(r"(\s*+)(?:(Owner|Subject)|Issuer) *+: ").match
_RDN_LINE = re.compile(r"(?:\s++[A-Za-z0-9.-]++ +|[A-Za-z0-9-]++  +|[0-9.]++ )=(?: |\Z)").match
_PADDED_TYPE = re.compile(r"\s*+[a-z][A-Za-z0-9 -]{23} {2}=").match
_PEM_BODY = re.compile(
    r"\s*+(?:[A-Za-z0-9+/]*+=*+|-----END .*|(?:Proc-Type|DEK-Info): .*)\s*+"
).fullmatch
_OF_389_DS = re.compile(r"unhashed#user#password:").match  # no valid attribute description
_BROKEN_SECRET = "found a damaged line in or after a secret, so it is not shown; expected LDIF"
_RESULT = "search", "result"  # how ldapsearch starts the record of a result
_MOST_LINES = 10_000
_TOO_MANY_LINES = LimitError(f"the name is over the limit of {_MOST_LINES:,} lines")
# A filter goes on to the next line only between its components.
_ENDS_BETWEEN_COMPONENTS = re.compile(r"(?:[()]|(?:\A|\()\s*+[&|!])\Z").search


class Item(NamedTuple, Generic[Content]):
    content: Content
    numbers: tuple[int, ...]  # of its lines; none for a whole file or an argument
    error: LDAPWireError | None = None
    text: str | None = None  # what a ParseError in `error` points into
    failure: Failure | None = None  # in place of any content
    is_private: bool = False  # no error may show it
    neighbour: str = ""  # the line beside a name that has the other name of its certificate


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


def without_pem_bodies(lines: Iterable[Line]) -> Iterator[Line]:
    """The first line of a PEM block stands for all of it, so it is one error and shows no key."""
    in_block = False
    for line in lines:
        if in_block and _PEM_BODY(line.text):
            in_block = "-----END " not in line.text
        else:
            in_block = line.text.lstrip().startswith("-----BEGIN ")
            yield line


def names(lines: Iterable[Line], dialect: str = "auto") -> Iterator[Item[str]]:
    """One name a line, but for the dialects that give each RDN a line."""
    if dialect in ("node", "openssl-multiline"):
        return _paragraphs(lines)
    if dialect != "auto":
        return _single_lines(lines)
    return _paired(_single_lines(_unwrapped(_multiline_joined(lines))))


def has_labelled_lines(text: str) -> bool:
    """Whether an argument is the output of a tool, with several names."""
    return len(re.findall(rf"(?m)^[ \t]*+(?:{strays.LABELS})", text)) > 1


def _paired(items: Iterable[Item[str]]) -> Iterator[Item[str]]:
    """A subject and an issuer are a pair if their lines follow each other, with one indent."""
    waiting: tuple[Item[str], re.Match[str]] | None = None
    for item in items:
        role = _ROLE(item.content)
        if waiting:
            (first, its), waiting = waiting, None
            is_next = role and item.numbers[:1] == tuple(n + 1 for n in first.numbers[-1:])
            if role and is_next and role[1] == its[1] and bool(role[2]) != bool(its[2]):
                yield first._replace(neighbour=item.content)
                yield item._replace(neighbour=first.content)
                continue
            yield first
        if role:
            waiting = item, role
        else:
            yield item
    if waiting:
        yield waiting[0]


def _unwrapped(lines: Iterable[Line]) -> Iterator[Line]:
    """NSS puts a name in quotes, and goes on with it on lines that are indented further."""
    waiting: list[Line] = []
    for line in lines:
        if waiting and line.text.startswith(_NSS_INDENT) and len(waiting) <= _MOST_LINES:
            waiting.append(line)
            continue
        if waiting:
            yield _as_one_line(waiting)
        may_go_on = len(line.text) >= labels.NSS_WIDTH or not line.text.endswith('"')
        is_open = may_go_on and _OPEN_QUOTE(line.text) and not line.text.startswith(_NSS_INDENT)
        waiting = [line] if is_open else []
        if not is_open:
            yield line
    if waiting:
        yield _as_one_line(waiting)


def _as_one_line(lines: list[Line]) -> Line:
    item = _item(lines)
    return Line(
        lines[0].number, item.content, _TOO_MANY_LINES if len(lines) > _MOST_LINES else item.error
    )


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
        line = _as_one_line(waiting)
        return line if _BARE_LABEL(line.text) else line._replace(text=f"subject=\n{line.text}")

    for line in lines:
        if waiting and (_RDN_LINE(line.text) or _INDENTED_RDN(line.text)):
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
    rest = iter(lines)
    # Lines that continue a comment, if this turns out to be LDIF, and else indented names.
    unsure: list[Line] | None = None
    for line in rest:
        if starts_ldif(line.text):
            yield from _among_ldif(chain([line], rest))
            return
        if line.text.startswith("#"):
            unsure = unsure or []
        elif unsure is not None and line.text[:1] in ("", " ") and len(unsure) < _MOST_LINES:
            unsure.append(line)
        else:
            yield from _plain_names([*(unsure or ()), line])
            unsure = None
    yield from _plain_names(unsure or ())


def _plain_names(lines: Iterable[Line]) -> Iterator[Item[str]]:
    return (_item([_trimmed(line)]) for line in lines if not is_skipped(line))


def _among_ldif(lines: Iterable[Line]) -> Iterator[Item[str]]:
    """A line that cannot be LDIF is still a name, unless it may have broken off a secret."""
    may_go_on = in_secret = False

    def is_ldif(line: Line) -> bool:
        nonlocal may_go_on, in_secret
        text = line.text
        if not (text.startswith(" ") or text.isspace()):
            may_go_on = text.startswith("#") or starts_field(text) or bool(is_description(text))
            may_go_on = may_go_on or is_remark(split_line(line.number, escaped_octets(text)))
            may_go_on = may_go_on or bool(_OF_389_DS(text))
            in_secret = may_hold_secret(text[:64]) or (in_secret and bool(text) and not may_go_on)
        return may_go_on

    def stray_names(run: Iterable[Line]) -> Iterator[Item[str]]:
        for item in _plain_names(run):
            error = LDAPWireError(_BROKEN_SECRET) if in_secret else item.error
            yield item._replace(error=error, is_private=True)

    for in_ldif, run in groupby(lines, is_ldif):
        if in_ldif:
            batches = (Batch(line.number, [escaped_octets(line.text)]) for line in run)
            fields = read_fields(batches, DEFAULT_LIMITS.message_bytes)
            yield from _ldif_items(fields)
        else:
            yield from stray_names(run)


def _ldif_items(fields: Iterable[Field]) -> Iterator[Item[str]]:
    previous = ""
    for field in fields:
        is_result = (previous, field.keyword) == _RESULT
        if failure := failure_of_result(field) if is_result else failure_in(field):
            yield Item("", (), failure=failure)
        elif not is_remark(field) and (item := _ldif_name(field)):
            yield item
        previous = field.keyword


def _ldif_name(field: Field) -> Item[str] | None:
    """RFC 2849: dn-spec = "dn:" (FILL distinguishedName / ":" FILL base64-distinguishedName)"""
    text = field.text.decode("utf-8", "surrogateescape")
    is_stray = bool(not field.name and text and not _OF_389_DS(text))
    if field.keyword != "dn" and not is_stray:
        return None
    if not (field.is_base64 or field.is_url):
        return _item([_trimmed(Line(field.number, text))])._replace(is_private=is_stray)
    try:
        return Item(utf8_text(field.octets()), (field.number,))
    except LDAPWireError:
        expected = "base64 of UTF-8 after 'dn::'" if field.is_base64 else "a name, not ':<'"
        return Item("", (field.number,), LDAPWireError(f"expected {expected}"))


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
    unclosed: list[int] = []
    depths_before: list[int] = []
    depth = 0
    for index, line in enumerate(lines):
        unclosed.append(index)
        depths_before.append(depth)
        depth += _depth(line.text)
        while unclosed and depth <= depths_before[unclosed[-1]]:
            closed_by[unclosed.pop()] = index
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
