"""The lexical rules of filters, which the parser, the writer and the constructors share."""

import re
from typing import Literal, TypeAlias

from ldapwire._text import HEXPAIR, NUMERICOID, any_run_of, as_text
from ldapwire.errors import EncodeError

FilterDialect: TypeAlias = Literal["lenient", "rfc4515"]

# Servers have names with underscores.
LENIENT_OID = rf"(?:[A-Za-z_][A-Za-z0-9_-]*+|{NUMERICOID})"
OPTION = ";[A-Za-z0-9_-]++"
# Active Directory's ranged retrieval. RFC 4515 would read its `=` as the operator.
RANGE_OPTION = r";(?i:range)=[0-9]++-(?:[0-9]++|\*)"
LENIENT_OPTIONS = any_run_of(rf"{RANGE_OPTION}(?=;|:|[~<>]?=|\Z)", OPTION)
LENIENT_ATTRIBUTE = LENIENT_OID + LENIENT_OPTIONS
# How a description from the wire is written when no rule above allows it.
NAME_CHARACTERS = "A-Za-z0-9_.;-"
ESCAPED_NAME = rf"[{NAME_CHARACTERS}]*+\\{HEXPAIR}" + any_run_of(
    f"[{NAME_CHARACTERS}]++", rf"\\{HEXPAIR}"
)


def checked_name(name: str | bytes, rule: str, what: str) -> str:
    text = as_text(name)
    if not re.fullmatch(rule, text):
        raise EncodeError(f"found {text[:60]!r}; expected {what}: a name or a dotted OID")
    return text
