"""`filter match`: the entries that match, or why each part of the filter does or does not."""

from collections.abc import Iterator
from typing import NamedTuple

from ldapwire._text import count_of, printable, shorten
from ldapwire.cli.console import NO, Console
from ldapwire.directory.entry import Entry
from ldapwire.directory.ldif_writer import to_ldif
from ldapwire.filter import tree
from ldapwire.filter.matcher import Matcher
from ldapwire.filter.writer import write
from ldapwire.protocol.message import Message
from ldapwire.schema.descriptions import describer

_RESULTS = {True: "TRUE", False: "FALSE", None: "Undefined"}
_OPERATORS = {"and": "&", "or": "|", "not": "!"}
_MOST_DESCRIPTIONS = 100_000


class _Part(NamedTuple):
    depth: int
    filter: str
    result: bool | None
    reason: str


class MatchView:
    def __init__(self, console: Console, explain: bool, as_json: bool, show_secrets: bool) -> None:
        self.console = console
        self.explain = explain
        self.as_json = as_json
        self.show_secrets = show_secrets
        self.count = self.matched = self.undefined = 0
        self.held: set[str] = set()  # the descriptions in the file, until an entry matches

    def add(self, entry: Entry, matcher: Matcher) -> None:
        if result := matcher(entry):
            self.matched += 1
        elif not self.matched and len(self.held) < _MOST_DESCRIPTIONS:
            self.held.update(entry._values)
        self.count += 1
        self.undefined += result is None
        if self.explain:
            self.write_explanation(entry, list(self.parts(entry, matcher)))
        elif result and self.as_json:
            self.console.json(self.document(entry))
        elif result:
            self.console.write(to_ldif(entry, show_secrets=self.show_secrets).encode())

    def document(self, entry: Entry) -> dict[str, object]:
        document = Message(0, entry.to_search_result_entry()).to_dict(
            show_secrets=self.show_secrets
        )
        del document["id"]
        return document

    def parts(self, entry: Entry, matcher: Matcher) -> Iterator[_Part]:
        for depth, part, result, reason in matcher._verdicts(entry):
            choice, _ = part
            shown = (
                part if self.show_secrets or choice in _OPERATORS else tree.without_secrets(part)
            )
            yield _Part(depth, _OPERATORS.get(choice or "") or write(shown), result, reason)

    def write_explanation(self, entry: Entry, parts: list[_Part]) -> None:
        if self.as_json:
            listed = [part._asdict() for part in parts]
            self.console.json(
                {"objectName": entry._name, "result": parts[0].result, "parts": listed}
            )
            return
        lines = [f"dn: {entry.dn}"]
        for depth, text, result, reason in parts:
            why = f"  {reason}" if reason else ""
            lines.append(f"  {_RESULTS[result]:<9}  {'  ' * depth}{text}{why}")
        self.console.line("\n".join(map(printable, lines)) + "\n")

    def finish(self, matcher: Matcher) -> None:
        if self.console.status:
            return
        describe = describer(matcher._usual)
        named = filter(None, map(tree.attribute_of, tree.items(matcher._tree)))
        unknown = [text for text in dict.fromkeys(named) if describe(text).type is None]
        held = {describe(text).key for text in self.held}
        is_all_seen = not self.matched and len(self.held) < _MOST_DESCRIPTIONS
        nowhere = [text for text in unknown if is_all_seen and describe(text).key not in held]
        for text in nowhere:
            note = f"ldapwire: neither the schema nor the file has the type {shorten(text)}"
            self.console.note(printable(note))
        # An entry that lacks an unknown type would not match anyway, unless the item is negated.
        is_expected = nowhere or (unknown and not _has_negation(matcher._tree))
        if self.undefined and not (self.explain or is_expected):
            entries = count_of(self.undefined, "entry", "entries")
            self.console.note(
                f"ldapwire: the filter is Undefined for {entries}; --explain says why"
            )
        elif not (self.matched or self.explain or nowhere):
            self.console.note(f"ldapwire: no entry matches, of {self.count:,}")
        self.console.status = 0 if self.matched else NO


def _has_negation(part: tree.Tree) -> bool:
    choice, _ = part
    return choice == "not" or any(map(_has_negation, tree.children(part)))
