"""Which attributes hold passwords. Their values stay out of `repr` and of default output."""

import re

HIDDEN = "<hidden>"

_SECRET_TYPES = (
    "userpassword",
    "2.5.4.35",
    "unicodepwd",
    "1.2.840.113556.1.4.90",
    "authpassword",
    "cleartextpassword",
    "unixuserpassword",
    "sambantpassword",
    "sambalmpassword",
    "krbprincipalkey",
    "pwdhistory",
    "olcrootpw",
    "ms-mcs-admpwd",
    "mslaps-password",
    "msds-managedpassword",
)
_SECRET_SET = frozenset(_SECRET_TYPES)


def is_secret(description: str | None) -> bool:
    return description is not None and description.lower().partition(";")[0] in _SECRET_SET


def mentions_secret(text: str) -> bool:
    """A quick test on a whole filter's text. False means that it has nothing to hide."""
    return re.search(r"pass|pw|krbprincipalkey|2\.5\.4\.35|\.4\.90", text.lower()) is not None
