"""Reports the items of one input that could not be read. Each mix-up is named once."""

from collections import Counter

from ldapwire.cli.console import Console
from ldapwire.cli.input import files, kinds
from ldapwire.cli.input.kinds import Kind, Wanted
from ldapwire.cli.input.text_items import Content, Item
from ldapwire.errors import LDAPWireError, LimitError, ParseError


class Failures:
    def __init__(
        self, console: Console, wanted: Wanted, path: str | None, argument: str | None
    ) -> None:
        self.console = console
        self.wanted = wanted
        self.path = path
        self.argument = argument
        self.mix_ups: Counter[Kind] = Counter()

    def add(self, item: Item[Content], error: LDAPWireError) -> Kind | None:
        """Gives the item's kind, if it is one for another command."""
        if (kind := self.other_kind(item, error)) is None:
            self.report(item, error)
            return None
        self.mix_ups[kind] += 1
        if self.mix_ups[kind] == 1:
            self.report(item._replace(text=None), self.wanted.refusal(kind))
        return kind

    def other_kind(self, item: Item[Content], error: LDAPWireError) -> Kind | None:
        if isinstance(error, LimitError):
            return None
        if self.argument is not None:
            return self.wanted.other(kinds.of_argument(self.argument))
        return self.wanted.other(kinds.of_item(item.text or item.content))

    def report(self, item: Item[Content], error: LDAPWireError) -> None:
        text, numbers, wanted = item.text, item.numbers, self.wanted
        row = text.count("\n", 0, error.position) if text and isinstance(error, ParseError) else 0
        line = numbers[min(row, len(numbers) - 1)] if numbers else None
        is_private = wanted.is_private or item.is_private
        self.console.fail(error, files.place(self.path, line), None if is_private else text)
        if line and text and wanted.note_on_error and (note := wanted.note_on_error(text)):
            self.console.note(f"  {note}")

    def finish(self) -> None:
        for kind, count in self.mix_ups.items():
            if count > 1:
                self.console.note(f"ldapwire: found {kind.name} {count:,} times in all")
