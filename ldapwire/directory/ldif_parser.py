"""The records of LDIF (RFC 2849), from its fields. There is one method for each rule."""

import re
import sys
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from ldapwire._ldapsearch import Failure
from ldapwire._ldif import Field, is_description, split_line
from ldapwire._text import NUMERICOID, shorten
from ldapwire.directory.contents import Collector, checked_name
from ldapwire.directory.entry import Entry, wrap_entry
from ldapwire.directory.ldif_files import file_contents
from ldapwire.directory.ldif_remarks import Remarks, after_printed_controls, tells_of_deletion
from ldapwire.errors import LDAPWireError, LimitError, ParseError
from ldapwire.limits import PARTS_OF_A_STRUCTURE, Limits, too_large, too_many
from ldapwire.protocol import operations as ops
from ldapwire.protocol.controls import Control
from ldapwire.protocol.enums import ModifyOperation
from ldapwire.protocol.message import Message
from ldapwire.schema.registry import Registry
from ldapwire.schema.secrets import is_secret

_COLON_AND_END = 2  # what a line has beside its name and its text
_OPERATIONS = {operation.name.lower(): operation for operation in ModifyOperation}
# control = "control:" FILL ldap-oid 0*1(1*SPACE ("true" / "false")) 0*1(value-spec)
_match_control = re.compile(
    rf"(?is)(?P<oid>{NUMERICOID})(?: ++(?P<critical>true|false))? *+(?P<value>:.*)?".encode()
).fullmatch


class Options(NamedTuple):
    encoding: str | None
    allow_files: bool
    registry: Registry
    limits: Limits
    on_failure: Callable[[Failure], object]


class Include(NamedTuple):
    """OpenLDAP's `include:` line, which stands for the records of another file."""

    field: Field


def parse_records(
    fields: Iterable[Field], options: Options, message_ids: Iterator[int]
) -> Iterator[Entry | Message | Include]:
    remarks, source, has_records = Remarks(), iter(fields), False
    parser = _Parser(options, message_ids, remarks)
    while parser.gather(source):
        while parser.move_to_record():
            record = parser.record()
            if record is not None:
                has_records = True
                yield record
        for failure in remarks.failures:
            options.on_failure(failure)
        remarks.failures.clear()
    if remarks.failed_start_tls is not None and not has_records:
        options.on_failure(remarks.failed_start_tls)


class _Parser:
    def __init__(self, options: Options, message_ids: Iterator[int], remarks: Remarks) -> None:
        self.allow_files = options.allow_files
        self.registry = options.registry
        self.limits = limits = options.limits
        self.most_bytes = min(limits.message_bytes, sys.maxsize)
        self.message_ids = message_ids
        self.remarks = remarks
        # Of the record in hand:
        self.fields: list[Field] = []
        self.at = 0  # the index of the next field
        self.bytes_left = self.parts_left = 0

    def gather(self, source: Iterator[Field]) -> bool:
        """Take the fields up to a blank line. False if there are no more."""
        self.fields, self.at = [], 0
        self.bytes_left, self.parts_left = self.most_bytes, self.limits.parts
        for field in source:
            if field.name:
                self.fields.append(field)
                self.spend(field, len(field.name) + len(field.text) + _COLON_AND_END, 1)
            elif not field.text:
                if self.fields or self.remarks.failures:
                    break
            elif self.remarks.takes(field):
                self.spend(field, len(field.text), PARTS_OF_A_STRUCTURE)
            else:
                is_indented = field.text[:1].isspace()
                fix = " (a line that goes on starts with one space)" if is_indented else ""
                raise field.error(f"expected an attribute description and a colon{fix}")
        has_more = len(self.fields) > 0 or len(self.remarks.failures) > 0
        self.remarks.drop_closing(self.fields)
        return has_more

    def spend(self, field: Field, size: int, parts: int) -> None:
        self.bytes_left -= size
        self.parts_left -= parts
        if self.bytes_left < 0:
            raise self.too_large(field)
        if self.parts_left < 0:
            raise field.error(too_many())

    def too_large(self, field: Field) -> LDAPWireError:
        return field.error(too_large("record", self.most_bytes, "message_bytes"))

    def next_keyword(self) -> str:
        """Empty at the end of the record."""
        if self.at == len(self.fields):
            return ""
        field = self.fields[self.at]
        return field.keyword

    def take(self, keyword: str) -> Field | None:
        if self.next_keyword() != keyword:
            return None
        self.at += 1
        return self.fields[self.at - 1]

    def need(self, keyword: str) -> Field:
        field = self.take(keyword)
        if field is None:
            raise self.unexpected(f"'{keyword}:'")
        return field

    def unexpected(self, expected: str) -> LDAPWireError:
        if not self.next_keyword():
            return self.fields[-1].error(f"found the end of the record; expected {expected}")
        field = self.fields[self.at]
        fix = " (a blank line must come before it)" if field.keyword == "dn" else ""
        return field.error(f"found {shorten(field.name)}; expected {expected}{fix}")

    def value(self, field: Field) -> bytes:
        if not (field.is_url and self.allow_files):
            return field.octets()
        contents = file_contents(field, self.bytes_left)
        if contents is None:
            raise self.too_large(field)
        self.spend(field, len(contents), 0)
        return contents

    def text(self, field: Field) -> str:
        return self.value(field).decode("utf-8", "surrogateescape")

    def name(self, field: Field) -> str:
        value = self.value(field)
        if len(value) > self.limits.dn_bytes:
            raise field.error(too_large("DN", self.limits.dn_bytes, "dn_bytes"))
        return value.decode("utf-8", "surrogateescape")

    def move_to_record(self) -> bool:
        """Past a version, also where files were joined, and past ldapsearch's own lines.

        False if nothing is left.
        """
        self.at = self.remarks.after_opening(self.fields, self.at)
        version = self.take("version")
        if version is not None:
            if version.text.strip() != b"1":
                raise version.error("expected version 1")
            self.at = self.remarks.after_opening(self.fields, self.at)
        return self.at < len(self.fields)

    def record(self) -> Entry | Message | Include | None:
        """ldif-attrval-record, or ldif-change-record. With controls alone it is an add."""
        included = self.take("include")
        if included is not None:
            return Include(included)
        first = self.need("dn")
        name = self.name(first)
        controls: tuple[Control, ...] = ()
        if self.next_keyword() == "control":
            start, self.at = self.at, after_printed_controls(self.fields, self.at)
            if any(map(tells_of_deletion, self.fields[start : self.at])):
                self.at = len(self.fields)
                return None
            controls = self.controls()
        change = self.take("changetype")
        if change is None and not controls:
            return self.entry(first, name)
        op = self.add(name) if change is None else self.operation(change, name)
        if self.next_keyword():
            raise self.unexpected("the end of the record")
        return Message(next(self.message_ids), op, controls)

    def entry(self, first: Field, name: str) -> Entry:
        values = self.attributes(joins_any_order=True)
        try:
            return wrap_entry(checked_name(name, self.limits, self.registry), values, self.registry)
        except LimitError as error:
            raise first.error(error) from None
        except ParseError as error:
            raise first.error(f"the name is invalid: {error}") from None

    def attributes(self, joins_any_order: bool) -> dict[str, tuple[bytes, ...]]:
        """*attrval-spec. ldapmodify keeps apart descriptions whose options differ in order."""
        collector = Collector()
        while self.at < len(self.fields):
            field = self.fields[self.at]
            if field.keyword == "dn" or field.keyword == "-":
                raise self.unexpected("an attribute")
            key = field.key if joins_any_order else field.keyword
            if collector.add(field.name, key, (self.value(field),)):
                self.spend(field, 0, PARTS_OF_A_STRUCTURE)
            self.at += 1
        return collector.result()

    def controls(self) -> tuple[Control, ...]:
        """None at all if the lines are values of an attribute that is called `control`."""
        start = self.at
        while self.next_keyword() == "control":
            self.at += 1
        lines = self.fields[start : self.at]
        if self.next_keyword() != "changetype" and not any(map(_starts_with_oid, lines)):
            self.at = start
            return ()
        return tuple([self.control(field) for field in lines])

    def control(self, field: Field) -> Control:
        found = _match_control(field.text) if _starts_with_oid(field) else None
        if found is None:
            raise field.error("expected a control's OID, then true or false, then any value")
        self.spend(field, 0, PARTS_OF_A_STRUCTURE)
        value = found["value"] and self.value(split_line(field.number, b"control" + found["value"]))
        return Control(found["oid"].decode(), (found["critical"] or b"").lower() == b"true", value)

    def operation(self, change: Field, name: str) -> ops.Operation:
        kind = self.text(change).strip().lower().removeprefix("ntdsschema")  # as ldifde has it
        if kind == "add":
            return self.add(name)
        if kind == "delete":
            return ops.DelRequest(name)
        if kind == "modify":
            return ops.ModifyRequest(name, self.changes())
        if kind in ("modrdn", "moddn", "rename"):
            return self.rename(name)
        # A line with a stray space before it becomes a part of this one, and may be a password's.
        found = f"found {shorten(kind)}; " if kind.isalpha() else ""
        raise change.error(f"{found}expected add, delete, modify or modrdn")

    def add(self, name: str) -> ops.AddRequest:
        pairs = self.attributes(joins_any_order=False).items()
        return ops.AddRequest(name, [ops.Attribute(text, values) for text, values in pairs])

    def rename(self, name: str) -> ops.ModifyDNRequest:
        new_rdn = self.name(self.need("newrdn"))
        field = self.need("deleteoldrdn")
        if (delete := self.text(field).strip()) not in ("0", "1"):
            raise field.error("expected 0 or 1")
        superior = self.take("newsuperior")
        new_superior = None if superior is None else self.name(superior)
        return ops.ModifyDNRequest(name, new_rdn, delete == "1", new_superior)

    def changes(self) -> list[ops.Change]:
        """mod-spec = ("add:" / "delete:" / "replace:") FILL description *attrval-spec "-" """
        changes = []
        while kind := self.next_keyword():
            if kind not in _OPERATIONS:
                raise self.unexpected("add, delete, replace or increment")
            field = self.need(kind)
            self.spend(field, 0, PARTS_OF_A_STRUCTURE)
            description = self.text(field).strip()
            if not description:
                raise field.error("expected an attribute description")
            values = self.changed_values(description)
            if values or kind != "add":  # adding nothing is no change, and ldapmodify sends none
                changes.append(ops.Change(_OPERATIONS[kind], ops.Attribute(description, values)))
        return changes

    def changed_values(self, description: str) -> list[bytes]:
        values, keyword = [], description.lower()
        while self.next_keyword() and self.take("-") is None:
            field = self.take(keyword)
            if field is None and (is_secret(description) or not is_description(description)):
                # Either line may hold a password, so neither is quoted.
                raise self.fields[self.at].error("expected the attribute of this change, or '-'")
            if field is None:
                raise self.unexpected(f"{shorten(description)} or '-'")
            values.append(self.value(field))
        return values


def _starts_with_oid(field: Field) -> bool:
    """Or with a mistyped one, which must not turn a control into an attribute."""
    return not (field.is_base64 or field.is_url) and bool(re.match(rb"[0-9]++\.", field.text))
