"""Finds the signs that a line of a list of names is a row of a table."""

import re

from ldapwire._text import DESCR

_QUOTED = r'(?s)\\.|"(?:[^"\\]|\\.)*+"?'
_ADVICE = "if the list has several columns, give the names' column alone"
# Each is valid in a name, so the line is read as one. What is escaped or quoted does not count.
_IN_A_NAME = (
    (r"\S *+\t", "a tab, which is read as a part of the name"),
    (r"(?i)(?<![\w-])DC=[^,;+\s|]++(?: ++[^,;+ ]|\|)[^,;+]*+\Z", "text after the last DC's label"),
    (r"\A[^,]*+,.*=[^,=]*?(?:\S  +[^,= ]|\|)[^,=]*+\Z", "a gap or a bar inside the last value"),
)
_CELL = r'"(?:[^"]|"")*+"|[^"{0}]*+'


def note_on_name(line: str) -> str | None:
    """For a line that was read as a name."""
    if "\n" in line:
        return None
    plain = re.sub(_QUOTED, "_", line.strip())
    found = next((what for sign, what in _IN_A_NAME if re.search(sign, plain)), None)
    if ";" in plain and "," in plain and not found:
        found = "both ',' and ';', which are each read as the end of an RDN"
    return found and f"found {found}; {_ADVICE}"


def note_on_error(line: str) -> str | None:
    """For a line that could not be read."""
    starts_name = rf'"?/?{DESCR} ?='
    for separator in "\t;,":
        cell = _CELL.format(separator)
        if re.fullmatch(f"(?:{cell})(?:{separator}(?:{cell}))++", line):
            cells = [each for each in re.findall(cell, line) if each.strip()]
            are_names = [re.match(starts_name, each.strip()) is not None for each in cells]
            if any(are_names) and (not all(are_names) or any(c[0] == '"' for c in cells)):
                return _ADVICE
    return None
