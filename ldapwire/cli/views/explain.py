"""An aligned tree of a value's BER elements, as far as they can be read."""

import re
from collections.abc import Callable, Iterator
from typing import Any

from ldapwire._ber import strings, tlv
from ldapwire._ber.oid import decode_oid
from ldapwire._ber.outline import Row, outline
from ldapwire._ber.plan import plan
from ldapwire._text import printable
from ldapwire.cli.console import Console
from ldapwire.cli.views.results import write_json
from ldapwire.errors import DecodeError, LDAPWireError
from ldapwire.filter.writer import escape_octets
from ldapwire.limits import DEFAULT_LIMITS
from ldapwire.schema.registry import Registry
from ldapwire.schema.secrets import HIDDEN

_SHOWN_BYTES = 12
# A SEQUENCE that starts with an INTEGER, or an operation without its envelope.
_MESSAGE_OR_KEY = rb"(?s)\x30(?:[\x00-\x80]|\x81.|\x82..|\x84....)\x02|[\x60-\x79]"
_BOOLEAN, _INTEGER, _OID = 1, 2, 6


class Explainer:
    """`decode` gives a value's text and the notes on it, or raises."""

    def __init__(
        self,
        console: Console,
        spec: type,
        decode: Callable[[bytes], tuple[str, list[str]]],
        registry: Registry,
        as_json: bool,
    ) -> None:
        self.console = console
        self.node = plan(spec)
        self.decode = decode
        self.registry = registry
        self.as_json = as_json
        self.count = 0

    def rows(self, data: bytes, failure: DecodeError | None) -> Iterator[Row]:
        """There are none for a value of another kind, which may be a bind or a key."""
        is_other = failure and (failure._names_kind or re.match(_MESSAGE_OR_KEY, data))
        return iter(()) if is_other else self.all_rows(data)

    def all_rows(self, data: bytes) -> Iterator[Row]:
        return outline(self.node, data, 2 * self.console.limits.nesting)

    def hides(self, row: Row, contents: bytes) -> bool:
        """It is asked of each primitive element, in order."""
        return False

    def explain(self, data: bytes, line: int | None) -> None:
        text, failure = None, None
        notes: list[str] = []
        try:
            text, notes = self.decode(data)
        except DecodeError as error:
            failure = error
        rows = []
        try:
            for row in self.rows(data, failure):
                rows.append(self.describe(row, data))
        except DecodeError as error:
            failure = failure or error
        if self.as_json:
            stop = failure and {
                "offset": failure.offset,
                "path": failure.path,
                "reason": failure.reason,
            }
            write_json(self.console, line, text=text, elements=rows, notes=notes, error=stop)
        elif not (failure and failure._names_kind):  # for which the error says it all
            self.write_tree(rows, len(data), failure)
            for remark in ([] if text is None else [f"text: {text}"]) + [
                f"note: {n}" for n in notes
            ]:
                self.console.line(printable(remark))
        if failure:
            raise failure

    def describe(self, row: Row, data: bytes) -> dict[str, Any]:
        tag = data[row.at]
        contents = b"" if tag & tlv.CONSTRUCTED else data[row.start : row.stop]
        is_hidden = bool(contents) and self.hides(row, contents)
        words = [row.name] if row.name else []
        if row.node is None or row.node.kind == "any":
            words.append(tlv.tag_name(tag))
        if is_hidden:
            value = HIDDEN
        else:
            value = "" if tag & tlv.CONSTRUCTED else self.value(row, tag, contents)
        if value:
            words[-1:] = [f"{words[-1]} {value}"] if len(words) > 1 else [*words, value]
        return {
            "offset": row.at,
            "depth": row.depth,
            "tag": f"{tag:02x}",
            "length": None if row.length == tlv.INDEFINITE else row.length,
            "hex": None if is_hidden else contents.hex(),
            "meaning": ": ".join(words),
        }

    def value(self, row: Row, tag: int, contents: bytes) -> str:
        kind = row.node.kind if row.node else None
        if kind in ("text", "octets"):
            return f"'{escape_octets(contents)}'"
        if tag in strings.STRING_TYPES:
            text = strings.decode_string(tlv.encode(tag, contents))
            return "with invalid bytes" if text is None else repr(text)
        if len(contents) != row.length or not 0 < row.length <= DEFAULT_LIMITS.oid_bytes:
            return ""
        if kind == "boolean" or tag == _BOOLEAN:
            return "TRUE" if any(contents) else "FALSE"
        if kind == "integer" or tag == _INTEGER:
            number = int.from_bytes(contents, signed=True)
            name = (
                row.node.spec.namedValues.getName(number)
                if row.node and kind == "integer"
                else None
            )
            return f"{name} ({number})" if name else str(number)
        return self.oid(contents) if tag == _OID else ""

    def oid(self, contents: bytes) -> str:
        try:
            tlv.check_oid(contents, 0, len(contents))
            dotted = decode_oid(contents)
        except LDAPWireError:
            return "an invalid OID"
        known = self.registry._get_for_name(dotted)
        return f"{known.name} ({dotted})" if known else dotted

    def write_tree(
        self, rows: list[dict[str, Any]], size: int, failure: DecodeError | None
    ) -> None:
        table = [("offset", "tag", "length", "bytes", "meaning")]
        for row in rows:
            length = "indef" if row["length"] is None else str(row["length"])[:20]
            digits = row["hex"] or ""
            digits = (
                digits if len(digits) <= 2 * _SHOWN_BYTES else digits[: 2 * _SHOWN_BYTES - 2] + ".."
            )
            meaning = "  " * row["depth"] + row["meaning"]
            table.append((str(row["offset"]), row["tag"], length, digits, meaning))
        if failure:
            # What stops a truncated value is the end of the data, not its outer header.
            offset = size if failure._is_truncated and not failure.offset else failure.offset
            index = 1 + sum(row["offset"] <= offset for row in rows)
            # What follows an empty element starts where that one's contents would.
            lengths = {row["offset"]: row["length"] for row in rows}
            is_empty = failure.reason.startswith("found no items") and lengths.get(offset - 2) == 0
            index -= is_empty and offset in lengths
            table.insert(index, (str(offset), "", "", "", f"^ stopped here: {failure.reason}"))
        a, b, c, d = (max(len(cells[column]) for cells in table) for column in range(4))
        if self.count:
            self.console.line("")
        self.count += 1
        for at, tag, length, digits, meaning in table:
            self.console.line(
                f"{at:>{a}}  {tag:<{b}}  {length:>{c}}  {digits:<{d}}  {printable(meaning)}"
            )
