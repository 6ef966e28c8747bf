"""What ldapsearch writes among the entries of an export, also on standard error."""

import re
from collections import deque
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ldapwire._ldif import Field
from ldapwire._lines import Batch

_match_remark = re.compile(
    rb"SASL/\S++ authentication started|SASL (?:username|SSF|realm): .*|SASL data security layer .*"
    rb"|ldap_initialize\( .*|filter pattern: .*|Enter LDAP Password:.*|Estimate entries: [0-9]++"
    rb"|Press \[.*] Enter for the next .*|\s*+(?i:additional info(?:rmation)?|matched DN): .*"
).fullmatch
# With -L, a search's result goes to standard error. So does a library call's failure, always.
_match_failure = re.compile(rb"(?P<words>.*\S) \((?P<code>-?[0-9]{1,9})\) *").fullmatch
_match_result_field = re.compile(rb"(?P<code>-?[0-9]{1,9}) *(?P<words>.*)").fullmatch
# libldap's words for what can end a bind or a search. They alone tell such a line from the second
# line of a value that was not folded.
_WORDS = {
    1: "Operations error",
    2: "Protocol error",
    3: "Time limit exceeded",
    4: "Size limit exceeded",
    7: "Authentication method not supported",
    8: "Strong(er) authentication required",
    9: "Partial results and referral received",
    10: "Referral",
    11: "Administrative limit exceeded",
    12: "Critical extension is unavailable",
    13: "Confidentiality required",
    16: "No such attribute",
    17: "Undefined attribute type",
    18: "Inappropriate matching",
    19: "Constraint violation",
    21: "Invalid syntax",
    32: "No such object",
    33: "Alias problem",
    34: "Invalid DN syntax",
    36: "Alias dereferencing problem",
    47: "Proxy Authorization Failure (X)",
    48: "Inappropriate authentication",
    49: "Invalid credentials",
    50: "Insufficient access",
    51: "Server is busy",
    52: "Server is unavailable",
    53: "Server is unwilling to perform",
    54: "Loop detected",
    76: "Virtual List View error",
    80: "Other (e.g., implementation specific) error",
    118: "Cancelled",
    122: "Assertion Failed",
    123: "Proxied Authorization Denied",
    4096: "Content Sync Refresh Required",
    -1: "Can't contact LDAP server",
    -2: "Local error",
    -3: "Encoding error",
    -4: "Decoding error",
    -5: "Timed out",
    -6: "Unknown authentication method",
    -7: "Bad search filter",
    -9: "Bad parameter to an ldap routine",
    -10: "Out of memory",
    -11: "Connect error",
    -12: "Not Supported",
}
_LAST_LINES = 200  # enough for a result with its controls


class Failure(NamedTuple):
    """A search's result that is no success, so that entries may be missing."""

    line: int
    code: int | None  # negative for the client's own, and None where the result is missing
    words: str
    file: str = ""  # an included one

    def __str__(self) -> str:
        place = f"in {self.file}, line {self.line}" if self.file else f"line {self.line}"
        result = self.words if self.code is None else f"{self.words} ({self.code})".lstrip()
        return f"{place}: the export is incomplete, as its search ended with: {result}"


def _failure_of(number: int, text: bytes) -> Failure | None:
    found = _match_failure(text)
    if found is None:
        return None
    code, words = int(found["code"]), found["words"].decode("latin-1")
    return Failure(number, code, words) if _WORDS.get(code) == words else None


def failure_in(field: Field) -> Failure | None:
    """Of `Size limit exceeded (4)`, or of `ldap_result: Can't contact LDAP server (-1)`."""
    if field.name:
        is_call = field.name.startswith("ldap_")
        return _failure_of(field.number, field.text) if is_call else None
    call, _, rest = field.text.partition(b": ")  # such as `ldap_sasl_bind(SIMPLE)`
    return _failure_of(field.number, rest if call.startswith(b"ldap_") else field.text)


def failure_of_result(field: Field) -> Failure | None:
    """Of the `result:` line in a search's own record."""
    found = _match_result_field(field.text)
    if found is None or int(found["code"]) == 0:
        return None
    return Failure(field.number, int(found["code"]), found["words"].decode("utf-8", "replace"))


def is_remark(field: Field) -> bool:
    """Whether it is a line from standard error that cannot be LDIF."""
    return not field.name and bool(_match_remark(field.text) or failure_in(field))


class Ending:
    """Where the connection breaks, ldapsearch writes its counts and no result before them."""

    def __init__(self) -> None:
        self.lines: deque[bytes] = deque(maxlen=_LAST_LINES)
        self.last_number = 0

    def watch(self, batches: Iterable[Batch]) -> Iterator[Batch]:
        for batch in batches:
            self.lines.extend(batch.lines[-_LAST_LINES:])
            self.last_number = batch.first_number + len(batch.lines) - 1
            yield batch

    def failure(self) -> Failure | None:
        has_counts = False
        for line in reversed(self.lines):
            if line.startswith((b"# search result", b"search:", b"ldap_")):
                return None
            if line.startswith(b"dn:"):
                break
            has_counts = has_counts or line.startswith(b"# numResponses:")
        return Failure(self.last_number, None, "no result") if has_counts else None
