"""Which attributes hold passwords. Their values stay out of `repr` and of default output."""

import re

from ldapwire._memo import remembered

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


def _is_secret(description: str) -> bool:
    """Whatever follows the type's name, and however malformed that is."""
    found = re.search(r"(?:oid\.)?([a-z0-9][a-z0-9.-]*+)", description.lower())
    return found is not None and found[1].rstrip(".-") in _SECRET_SET


is_secret = remembered(_is_secret)
