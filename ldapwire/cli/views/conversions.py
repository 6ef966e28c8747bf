"""A name in one dialect, or in each of them."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import cast

from ldapwire.cli.console import Console
from ldapwire.cli.views.results import shown_name, write_json
from ldapwire.dn.dialects import WritableDialect
from ldapwire.dn.dialects.table import WRITABLE
from ldapwire.dn.guessed_types import guessed_types
from ldapwire.dn.name import DN
from ldapwire.errors import EncodeError

_GUESSED = (
    "the #hex of {types} holds a string type, which the text does not give. It is written as"
    " UTF8String, so a rule made from it never matches a certificate that has PrintableString."
    " Give the certificate: ldapwire cert --field subject --dialect {dialect} FILE"
)


def in_every_dialect(write: Callable[[str], str], for_terminal: bool) -> dict[str, str | None]:
    """None where a dialect cannot write the name as asked."""
    written: dict[str, str | None] = {}
    for dialect in WRITABLE:
        try:
            text = write(dialect)
            written[dialect] = shown_name(text, dialect) if for_terminal else text
        except EncodeError:
            written[dialect] = None
    return written


def dialect_lines(write: Callable[[str], str]) -> list[str]:
    lines = []
    for dialect, written in in_every_dialect(write, for_terminal=True).items():
        rows = ("(cannot be written)" if written is None else written).split("\n")
        lines += [f"{'' if i else dialect:<17}  {row.lstrip()}" for i, row in enumerate(rows)]
    return lines


@dataclass
class ConversionView:
    """What `dn convert` prints."""

    console: Console
    dialect: str | None  # None for all
    exact: bool
    ascii: bool
    as_json: bool
    warned: set[str] = field(default_factory=set)
    count: int = 0

    def add(self, given: str, dn: DN, line: int | None) -> None:
        write = partial(self.text, dn)
        if self.dialect and self.as_json:
            write_json(self.console, line, input=given, text=write(self.dialect))
        elif self.dialect:
            self.console.line(shown_name(write(self.dialect), self.dialect))
        elif self.as_json:
            write_json(self.console, line, input=given, dialects=in_every_dialect(write, False))
        else:
            self.console.line("\n".join([""] * bool(self.count) + dialect_lines(write)))
        self.count += 1

    def text(self, dn: DN, dialect: str) -> str:
        text = dn.format(dialect=cast(WritableDialect, dialect), exact=self.exact, ascii=self.ascii)
        if guessed := guessed_types(dn._name, dialect, self.ascii):
            warning = _GUESSED.format(types=", ".join(guessed), dialect=dialect)
            if self.exact:
                raise EncodeError(warning)
            if not self.warned.issuperset(guessed):
                self.warned.update(guessed)
                self.console.note(f"ldapwire: {warning}")
        return text
