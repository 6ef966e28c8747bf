"""Finds the signs that a line of a list of names is a row of a table."""

import re

from ldapwire._text import DESCR
from ldapwire.dn.guessing.guesser import CSV_CELL
from ldapwire.dn.guessing.strays import masked_quotes

_ADVICE = "if the list has several columns, give the names' column alone"
_starts_with_type = re.compile(rf'\s*+"?/?{DESCR} ?=').match


def note_on_name(line: str) -> str | None:
    """For a line that was read as a name. What is escaped or quoted in it does not count."""
    _, _, last_rdn = line.rpartition(",")
    may_have_sign = "\t" in line or ";" in line or "|" in last_rdn or " " in last_rdn
    if "\n" in line or not (may_have_sign or line.startswith("/")):  # most lines end here
        return None
    sign = _sign_of_columns(masked_quotes(line.strip()))
    return sign and f"found {sign}; {_ADVICE}"


def _sign_of_columns(name: str) -> str | None:
    if "\t" in name:
        return "a tab, which is read as a part of the name"
    if name.startswith("/"):  # a comma in a value has a space after it, as in `Acme, Inc.`
        has_column = re.search(r"[,;|]\S", name.rpartition("/")[2])
        return "a separator in the last value" if has_column else None
    if "," not in name or not _starts_with_type(name):
        return None  # the other signs hold for unlabelled names with commas
    if re.search(rf"; *+{DESCR}=", name):
        return "both ',' and ';' before attribute types"
    last_type, _, last_value = (part.strip() for part in name.rpartition(",")[2].partition("="))
    if "|" in last_value or ("  " if last_type.upper() != "DC" else " ") in last_value:
        return "a gap or a bar in the last value"
    return None


def note_on_error(line: str) -> str | None:
    """For a line that could not be read."""
    for separator in "\t;,":
        cell = f'{CSV_CELL}|[^"{separator}]*+'
        if re.fullmatch(f"(?:{cell})(?:{separator}(?:{cell}))++", line):
            cells = [each for each in re.findall(cell, line) if each.strip()]
            are_names = [_starts_with_type(each) is not None for each in cells]
            if any(are_names) and (not all(are_names) or any(c[0] == '"' for c in cells)):
                return _ADVICE
    return None
