"""String preparation (RFC 4518), and the equality rules for text that follow from it.

Each rule is a function that gives equal values the same canonical text (RFC 4517 4.2).
"""

import re
from collections.abc import Callable
from typing import Literal, TypeAlias

Canonical: TypeAlias = Callable[[str], str]
Position: TypeAlias = Literal["value", "initial", "any", "final"]

HYPHENS = "-\u058a\u2010\u2011\u2212\ufe63\uff0d"  # 2.6.3


def prepare(text: str, fold_case: bool) -> str:
    """Steps 2 and 3: map and normalize."""
    for c in text:
        if c < " " or c > "~":
            from ldapwire.schema.unicode_3_2 import map_and_normalize  # loads Unicode's tables

            return map_and_normalize(text, fold_case)
    return text.lower() if fold_case else text


def split_at(prepared: str, separators: str = " ") -> list[str]:
    """Split at insignificant characters, which are those with no combining mark after (2.6)."""
    marks = ""
    if not prepared.isascii():
        from ldapwire.schema.unicode_3_2 import marks_in

        marks = marks_in(prepared)
    if separators == " " and not marks:
        return prepared.split(" ")
    return re.split(f"[{re.escape(separators)}]" + (f"(?![{marks}])" if marks else ""), prepared)


def squeeze(prepared: str) -> str:
    """2.6.1, for whole values: one space between words and none around them."""
    previous = " "
    for c in prepared:
        if c == " " and previous == " ":
            break
        previous = c
    if previous != " ":
        return prepared
    return " ".join(filter(None, split_at(prepared)))


def for_substrings(text: str, fold_case: bool, position: Position) -> str:
    """2.6.1: inner spaces are doubled, so that two parts can each match one."""
    prepared = prepare(text, fold_case)
    if position == "value" and " " not in prepared:
        return f" {prepared} "
    words = split_at(prepared)
    inner = "  ".join([word for word in words if word])
    if not inner:
        return "  " if position == "value" else " "
    before = " " if position in ("value", "initial") or not words[0] else ""
    after = " " if position in ("value", "final") or not words[-1] else ""
    return f"{before}{inner}{after}"


def case_ignore(text: str) -> str:
    return squeeze(prepare(text, True))


def case_exact(text: str) -> str:
    return squeeze(prepare(text, False))


def numeric_string(text: str) -> str:
    return "".join(split_at(prepare(text, True)))


def telephone_number(text: str) -> str:
    return "".join(split_at(prepare(text, True), " " + HYPHENS))


def case_ignore_list(text: str) -> str:
    return "$".join(map(case_ignore, text.split("$")))


TEXT_RULES: dict[str, Canonical] = {
    "caseignorematch": case_ignore,
    "caseignoreia5match": case_ignore,
    "caseexactmatch": case_exact,
    "caseexactia5match": case_exact,
    "numericstringmatch": numeric_string,
    "telephonenumbermatch": telephone_number,
    "caseignorelistmatch": case_ignore_list,
    "objectidentifiermatch": str.lower,
}
