"""`filter match`: the entries that match, or why each part of the filter does or does not."""

from collections.abc import Iterator

from ldapwire._text import printable
from ldapwire.cli.console import NO, Console, count_of
from ldapwire.directory.entry import Entry
from ldapwire.directory.ldif_writer import to_ldif
from ldapwire.filter.matcher import Matcher
from ldapwire.filter.tree import without_secrets
from ldapwire.filter.writer import write
from ldapwire.protocol.message import Message
from ldapwire.protocol.operations import AddRequest

_RESULTS = {True: "TRUE", False: "FALSE", None: "Undefined"}
_OPERATORS = {"and": "&", "or": "|", "not": "!"}


class MatchView:
    def __init__(
        self, console: Console, matcher: Matcher, explain: bool, show_secrets: bool
    ) -> None:
        self.console = console
        self.matcher = matcher
        self.explain = explain
        self.show_secrets = show_secrets
        self.matched = self.changes = 0

    def add(self, record: Entry | Message) -> None:
        if isinstance(record, Message):
            if not isinstance(record.op, AddRequest):  # ldifde exports entries as additions
                self.changes += 1
                return
            record = Entry.from_message(record)
        self.matched += (matches := bool(self.matcher(record)))
        if self.explain:
            self.console.line("\n".join(_explanation(self.matcher, record, self.show_secrets)))
        elif matches:
            self.console.write(to_ldif(record, show_secrets=self.show_secrets).encode())

    def finish(self) -> None:
        if self.changes:
            self.console.note(f"ldapwire: passed over {count_of(self.changes, 'change record')}")
        self.console.status = self.console.status or (0 if self.matched else NO)


def _explanation(matcher: Matcher, entry: Entry, show_secrets: bool) -> Iterator[str]:
    yield printable(f"dn: {entry.dn}")
    for depth, tree, result, reason in matcher._verdicts(entry):
        choice, _ = tree
        text = _OPERATORS.get(choice) or write(tree if show_secrets else without_secrets(tree))
        why = f"  {reason}" if reason else ""
        yield printable(f"  {_RESULTS[result]:<9}  {'  ' * depth}{text}{why}")
    yield ""
