"""The lines of LDIF (RFC 2849): unfolded, and split into a name and a value.

Entries, schemas and the command's lists of names are all read with it. Each decides for itself
what a line that is no LDIF means, so such a line is passed on and is no error here.
"""

import re
from binascii import a2b_base64
from collections.abc import Iterable, Iterator
from itertools import chain

from ldapwire._lines import Batch, utf8_text
from ldapwire._memo import keep
from ldapwire._text import description_key
from ldapwire.errors import LDAPWireError, LimitError, on_line
from ldapwire.limits import too_large

# An attribute description, with what servers add: underscores, and Active Directory's range.
DESCRIPTION = r"[A-Za-z0-9_][A-Za-z0-9_.-]*+(?:;[A-Za-z0-9_=*;-]*+)?"
is_description = re.compile(DESCRIPTION).fullmatch
# ldapmodify allows spaces before the colon.
_match_field = re.compile(rf"{DESCRIPTION} *+:|-\s*+\Z").match
_match_start = re.compile(
    r"(?i)dn *+:|version *+: *+1 *+\Z|ref: ldap|# extended LDIF"
    r"|SASL/\S++ authentication started|ldap_initialize\( "
).match
# What ldapsearch writes among the entries: a continuation reference, and the search's result.
NOT_ENTRIES = "ref", "search"
_OPENINGS = "dn", "version", *NOT_ENTRIES

_NAMES: dict[bytes, tuple[str, str, str]] = {}
_NO_NAME = "", "", ""
_SPACE, _SHARP, _COLON, _LESS_THAN = b" #:<"


def starts_field(line: str) -> bool:
    return _match_field(line) is not None


def starts_ldif(line: str) -> bool:
    return _match_start(line) is not None


class Field:
    """One unfolded line.

    A change's closing `-` is a name. A blank line has no name and no text, and a line that is no
    LDIF has no name and all of its text.
    """

    __slots__ = ("number", "name", "keyword", "key", "text", "is_base64", "is_url")
    number: int
    name: str
    keyword: str  # the name in lower case
    key: str  # the same for each spelling of the attribute description
    text: bytes  # after the colons and the spaces
    is_base64: bool
    is_url: bool

    def octets(self) -> bytes:
        """The value. Only the reader of records can be allowed to follow a URL."""
        if self.is_url:
            raise self.refusal_of_file(":<")
        try:
            if self.is_base64:
                return a2b_base64(self.text.strip(), strict_mode=True)
            if not self.text.isascii():
                utf8_text(self.text)
        except LDAPWireError as error:
            raise self.error(error) from None
        except ValueError:
            raise self.error("expected base64 after '::'") from None
        return self.text

    def error(self, reason: LDAPWireError | str, place: str = "") -> LDAPWireError:
        """The line is not shown, since it could hold a password."""
        return on_line(self.number, reason, place)

    def refusal_of_file(self, found: str) -> LDAPWireError:
        fix = "pass allow_files=True, or --allow-files"
        return self.error(f"found '{found}', which would read a file; to allow that, {fix}")


def _new_name(number: int, octets: bytes) -> tuple[str, str, str]:
    """A field's `name`, `keyword` and `key`."""
    name = octets.decode("latin-1").rstrip(" ")
    if not is_description(name):
        return _NO_NAME
    try:
        return keep(_NAMES, octets, (name, name.lower(), description_key(name)))
    except LimitError as error:
        raise on_line(number, error) from None


def split_line(number: int, line: bytes) -> Field:
    """name ":" ( FILL SAFE-STRING / ":" FILL BASE64-STRING / "<" FILL url )"""
    field = Field.__new__(Field)
    field.number = number
    name, colon, rest = line.partition(b":")
    field.name, field.keyword, field.key = (
        (_NAMES.get(name) or _new_name(number, name)) if colon else _NO_NAME
    )
    mark = rest[0] if rest and field.name else 0
    field.is_base64, field.is_url = mark == _COLON, mark == _LESS_THAN
    if field.name:
        field.text = (rest[1:] if field.is_base64 or field.is_url else rest).lstrip(b" ")
    elif line.rstrip() == b"-":
        field.name, field.keyword, field.text = "-", "-", b""
    else:
        field.text = line
    return field


def read_fields(batches: Iterable[Batch], longest: int) -> Iterator[Field]:
    """Comments are left out. `longest` bounds a line once it is unfolded."""
    return chain.from_iterable(_fields_of_each(batches, longest))


def _fields_of_each(batches: Iterable[Batch], longest: int) -> Iterator[list[Field]]:
    unfolder = _Unfolder(longest)
    for first_number, lines, error in batches:
        if error:
            raise on_line(first_number, error)
        try:
            unfolder.add_lines(first_number, lines)
        except LDAPWireError:
            yield unfolder.take_fields()  # those before the fault
            raise
        yield unfolder.take_fields()
    unfolder.end_field()
    yield unfolder.take_fields()


class _Unfolder:
    """A line of white space goes on with the field before it, as RFC 2849 has it.

    But people also leave white space on the line between two records. So where a record starts
    after such lines and no blank one came, they were that blank line.
    """

    def __init__(self, longest: int) -> None:
        self.longest = longest
        self.fields: list[Field] = []
        self.number = 0  # of the field that is open, or 0
        self.first_line = b""
        self.folded = bytearray()  # what its later lines add
        self.white_from = -1  # where lines of white space alone start at the end of `folded`
        self.in_comment = False

    def take_fields(self) -> list[Field]:
        fields, self.fields = self.fields, []
        return fields

    def add_lines(self, number: int, lines: list[bytes]) -> None:
        for line in lines:
            if not line:
                self.end_record(number)
            elif line[0] == _SHARP:
                self.in_comment = True
            elif line[0] <= _SPACE and line.isspace():
                self.add_white(number, line)
            elif line[0] != _SPACE or not (self.number or self.in_comment):
                self.start_field(number, line)
            elif not self.in_comment:
                self.white_from = -1
                self.add_folded(number, line)
            number += 1

    def add_white(self, number: int, line: bytes) -> None:
        if not self.number:
            self.end_record(number)
            return
        if self.white_from < 0:
            self.white_from = len(self.folded)
        if line[0] == _SPACE and not self.in_comment:
            self.add_folded(number, line)

    def add_folded(self, number: int, line: bytes) -> None:
        self.folded += line[1:]
        if len(self.first_line) + len(self.folded) > self.longest:
            raise on_line(number, too_large("record", self.longest, "message_bytes"))

    def start_field(self, number: int, line: bytes) -> None:
        if self.white_from >= 0 and self.starts_record(split_line(number, line)):
            del self.folded[self.white_from :]
            self.end_record(number)
        self.end_field()
        self.number, self.first_line = number, line

    def starts_record(self, field: Field) -> bool:
        """The other openings are attributes too, but ldapsearch puts a comment before them."""
        return field.keyword == "dn" or (self.in_comment and field.keyword in _OPENINGS)

    def end_record(self, number: int) -> None:
        self.end_field()
        self.fields.append(split_line(number, b""))

    def end_field(self) -> None:
        if self.number:
            line = self.first_line
            if self.folded:
                line += self.folded
                self.folded.clear()
            self.fields.append(split_line(self.number, line))
        self.number, self.white_from, self.in_comment = 0, -1, False
