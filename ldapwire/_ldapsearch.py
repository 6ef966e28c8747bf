"""What ldapsearch writes among the entries of an export, also on standard error."""

import re
from typing import NamedTuple

from ldapwire._ldif import Field

_CODE = rb" \((?P<code>-?[0-9]{1,9})\)"
_match_remark = re.compile(
    rb"SASL/\S++ authentication started|SASL (?:username|SSF|realm): .*|SASL data security layer .*"
    rb"|ldap_initialize\( .*|Enter LDAP Password:.*|Press \[.*] Enter for the next .*"
    rb"|Matched DN: .*|\s*+(?i:additional info(?:rmation)?|matched DN): .*"
    rb"|Estimate entries: [0-9]++"
).fullmatch
# With -L, the result goes to standard error. So does a library call's failure, always.
_match_result = re.compile(rb"(?P<words>[A-Z][A-Za-z' ,-]*[a-z])" + _CODE + rb" *").fullmatch
_match_failure = re.compile(rb"(?P<words>.*\S)" + _CODE + rb" *").fullmatch
_match_result_field = re.compile(rb"(?P<code>-?[0-9]{1,9}) *(?P<words>.*)").fullmatch
_CALLS = "ldap_bind", "ldap_result", "ldap_search_ext", "ldap_start_tls", "ldap_parse_result"


class Failure(NamedTuple):
    """A search's result that is no success, so that entries may be missing."""

    line: int
    code: int  # negative for the client's own, as when the connection broke
    words: str

    def __str__(self) -> str:
        result = f"{self.words} ({self.code})".lstrip()
        return f"line {self.line}: the export is incomplete, as its search ended with: {result}"


def is_remark(field: Field) -> bool:
    """Whether it is a line from standard error that cannot be LDIF."""
    text = field.text
    return not field.name and bool(
        _match_remark(text)
        or _match_result(text)
        or (text.startswith(b"ldap_") and _match_failure(text))
    )


def is_call_failure(field: Field) -> bool:
    """As in `ldap_result: Can't contact LDAP server (-1)`, which looks like an attribute."""
    is_call = field.keyword in _CALLS or field.keyword.startswith("ldap_sasl_")
    return is_call and _match_failure(field.text) is not None


def failure_in(field: Field) -> Failure | None:
    """For a line that is known to be ldapsearch's own."""
    if field.keyword == "result":
        found = _match_result_field(field.text)
    else:
        is_result = not field.name and not _match_remark(field.text)
        found = _match_failure(field.text) if is_result or is_call_failure(field) else None
    if found is None or int(found["code"]) == 0:
        return None
    return Failure(field.number, int(found["code"]), found["words"].decode("utf-8", "replace"))
