"""What the controls and values of a response mean, in words."""

from collections.abc import Callable
from typing import Any

from ldapwire._text import count_of
from ldapwire.ad.netlogon import describe_reply
from ldapwire.capture.operations.names import control_name, result_name
from ldapwire.capture.quoting import quoted
from ldapwire.errors import DecodeError
from ldapwire.limits import DEFAULT_LIMITS
from ldapwire.protocol import controls
from ldapwire.protocol.enums import SyncEntryState
from ldapwire.protocol.extended import SyncInfo
from ldapwire.protocol.payload import Payload
from ldapwire.schema.descriptions import part_in, without_range
from ldapwire.specs.controls import PasswordPolicyError

_POLICY_NAMES = {code: name for name, code in PasswordPolicyError.namedValues.items()}
_POLICY_MEANINGS = {
    "passwordExpired": "password expired",
    "accountLocked": "account locked",
    "changeAfterReset": "the user must change the password",
    "passwordModNotAllowed": "the user may not change the password",
    "mustSupplyOldPassword": "the old password is needed",
    "insufficientPasswordQuality": "the new password is too weak",
    "passwordTooShort": "the new password is too short",
    "passwordTooYoung": "the password was changed too recently",
    "passwordInHistory": "the new password was used before",
    "passwordTooLong": "the new password is too long",
}
_EXPIRES = "the password expires in {:,} s"
_MAX_NAME = 256
_OFFSET_RANGE_ERROR, _OPENLDAP_RANGE_ERROR = 61, 77

Meaning = tuple[str, str]  # a reason for failure, and a note. Either may be empty.


# Each takes the plain fields of its control, and any extensions after them.


def _policy(warning: tuple[str, int] | None, error: int | None, *_: object) -> Meaning:
    note = _policy_warning(*warning) if warning else ""
    if error is None:
        return "", note
    name = _POLICY_NAMES.get(error)
    return f"{_POLICY_MEANINGS[name]} [{name}]" if name else f"password policy error {error}", note


def _policy_warning(choice: str, number: int) -> str:
    if choice == "timeBeforeExpiration":
        return _EXPIRES.format(number)
    return f"password expired, grace logins left: {number}"


def _expiring(seconds: int) -> Meaning:
    return "", _EXPIRES.format(seconds)


def _paging(size: int, cookie: bytes, *_: object) -> Meaning:
    estimate = f" of about {count_of(size, 'entry', 'entries')}" if size else ""
    return "", ("more pages" if cookie else "last page") + estimate


def _sort(code: int, attribute: str | None, *_: object) -> Meaning:
    if not code:
        return "", "sorted"
    return f"not sorted{f' by {quoted(attribute)}' if attribute else ''} [{result_name(code)}]", ""


def _list_view(position: int, count: int, code: int, *_: object) -> Meaning:
    if code:
        code = _OFFSET_RANGE_ERROR if code == _OPENLDAP_RANGE_ERROR else code
        return f"the list view failed [{result_name(code)}]", ""
    return "", f"list view at {position:,} of {count:,}"


def _sync_done(cookie: bytes | None, refresh_deletes: bool, *_: object) -> Meaning:
    phase = "deletions were listed" if refresh_deletes else "entries not listed are gone"
    return "", f"sync done{' with a cookie' if cookie else ''} ({phase})"


def _dir_sync(more_results: int, *_: object) -> Meaning:
    return "", "more changes" if more_results else "no more changes"


_READERS: dict[str, tuple[type[Payload], Callable[..., Meaning]]] = {
    controls.PasswordPolicyResponse.oid: (controls.PasswordPolicyResponse, _policy),
    controls.PasswordExpiring.oid: (controls.PasswordExpiring, _expiring),
    controls.PagedResults.oid: (controls.PagedResults, _paging),
    controls.SortResponse.oid: (controls.SortResponse, _sort),
    controls.VLVResponse.oid: (controls.VLVResponse, _list_view),
    controls.SyncDone.oid: (controls.SyncDone, _sync_done),
    controls.DirSync.oid: (controls.DirSync, _dir_sync),
}


def explain_control(oid: str, value: bytes | None) -> Meaning:
    """Of a control on a result."""
    if oid == controls.PasswordExpired.oid:
        return "password expired or must be changed", ""
    if oid not in _READERS:
        return "", f"control {quoted(control_name(oid))}"
    cls, explain = _READERS[oid]
    try:
        fields = cls._read(value, DEFAULT_LIMITS)
        return explain(*fields) if isinstance(fields, tuple) else explain(fields)
    except DecodeError:
        return "", f"malformed control {control_name(oid)}"


def sync_state(plain_controls: Any) -> str | None:
    """What a sync search says of one entry (RFC 4533 2.3)."""
    for oid, _, value, *_ in plain_controls:
        if oid == controls.SyncState.oid:
            try:
                state, *_ = controls.SyncState._read(value, DEFAULT_LIMITS)
            except DecodeError:
                return "malformed"
            return SyncEntryState(state).name.lower() if 0 <= state <= 3 else "unknown"
    return None


def sync_info(name: str | None, value: bytes | None) -> str | None:
    """The kind of a sync search's intermediate response (RFC 4533 2.5)."""
    if name != SyncInfo.oid:
        return None
    try:
        kind, _ = SyncInfo._read(value, DEFAULT_LIMITS)
    except DecodeError:
        return "malformed"
    return str(kind)


def part_of_attribute(description: str) -> str | None:
    """Active Directory returns only so many values at once, and says which in the description."""
    description = description[:_MAX_NAME]
    if (part := part_in(description)) is None or part == (0, None):
        return None
    values = f"{part.low}-{'*' if part.high is None else part.high}"
    return f"{quoted(without_range(description))} came in part (values {values})"


def netlogon(attributes: Any) -> str | None:
    for description, values, *_ in attributes:
        if description.lower() == "netlogon" and values:
            try:
                return f"netlogon: {describe_reply(values[0], quoted)}"
            except DecodeError as error:
                return f"netlogon: {error.reason}"
    return None
