"""Which attributes hold passwords. Their values stay out of `repr` and of default output."""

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
    if description is None:
        return False
    name = description.partition(";")[0]
    return name.lower() in _SECRET_SET and name.isascii()


def mentions_secret(text: str) -> bool:
    """A quick test on a longer text. False means that it names none of these attributes."""
    text = text.lower()
    return "passw" in text or "pw" in text or "lkey" in text or ".4.35" in text or ".4.90" in text
