"""Takes ldapsearch's own lines out of a record's fields, and keeps the failures that they tell."""

import re
from binascii import a2b_base64

from ldapwire._ldapsearch import Failure, failure_in, failure_of_result, is_remark
from ldapwire._ldif import NOT_ENTRIES, Field
from ldapwire._text import NUMERICOID
from ldapwire.protocol.controls import Control, SyncState
from ldapwire.protocol.enums import SyncEntryState

# What -v says before each search, in lines that look like attributes. With -f, it is the first.
_ECHO = ["filter", "requesting"]
# Unlike RFC 2849's, this control has no colons before its base64.
_match_printed_control = re.compile(
    rf"{NUMERICOID} (?:true|false) [A-Za-z0-9+/]++=*+ *+".encode()
).fullmatch


class Remarks:
    def __init__(self) -> None:
        self.failures: list[Failure] = []  # that are not yet reported
        self.failed_start_tls: Failure | None = None  # with one -Z, ldapsearch goes on after it
        self.echo: list[str] = []  # empty without -v

    def takes(self, field: Field) -> bool:
        """For a line that is no LDIF. False if it is not ldapsearch's either."""
        if field.text.startswith(b"ldap_initialize("):
            self.echo = _ECHO
        elif field.text.startswith(b"filter pattern:"):
            self.echo = _ECHO[:1]
        self.note(field, failure_in(field))
        return is_remark(field)

    def note(self, field: Field, failure: Failure | None) -> None:
        if field.name == "ldap_start_tls":
            self.failed_start_tls = failure
        elif failure is not None:
            self.failures.append(failure)

    def drop_closing(self, fields: list[Field]) -> None:
        """Lines from standard error come straight after an entry, and some look like attributes."""
        while fields:
            field = fields[-1]
            if self.failures and field.name == "Referral" and field.number > self.failures[0].line:
                fields.pop()
            elif field.name.startswith("ldap_") and (failure := failure_in(field)):
                self.note(fields.pop(), failure)
            elif self.echo and [each.name for each in fields[-len(self.echo) :]] == self.echo:
                del fields[-len(self.echo) :]
            else:
                break

    def after_opening(self, fields: list[Field], at: int) -> int:
        """Where the results, references and echoes end that start at this index."""
        in_result = False
        while at < len(fields):
            field = fields[at]
            if field.keyword == "dn":
                break
            in_result = in_result or field.keyword in NOT_ENTRIES
            is_result = in_result and field.keyword == "result"
            failure = failure_of_result(field) if is_result else failure_in(field)
            if not (in_result or failure or (self.echo and field.name in _ECHO)):
                break
            self.note(field, failure)
            at += 1
        return at


def after_printed_controls(fields: list[Field], at: int) -> int:
    """Where the controls end that ldapsearch printed for an entry."""
    if "changetype" not in [field.keyword for field in fields]:
        while at < len(fields) and _is_printed_control(fields[at]):
            at += 1
    return at


def _is_printed_control(field: Field) -> bool:
    return field.keyword == "control" and _match_printed_control(field.text) is not None


def tells_of_deletion(printed_control: Field) -> bool:
    """RFC 4533 3.3.2: a sync search sends the name of an entry that was deleted."""
    oid, _, base64 = printed_control.text.decode().split()
    try:
        state = Control(oid, False, a2b_base64(base64)).decode() if oid == SyncState.oid else None
    except ValueError:
        raise printed_control.error("expected the base64 of a sync state") from None
    return isinstance(state, SyncState) and state.state == SyncEntryState.DELETE
