"""Steps 2 and 3 of RFC 4518, for text that is not printable ASCII.

They are fixed to Unicode 3.2, as the RFC is, so a stored key means the same under every Python.
Characters that 3.2 lacks pass unchanged, where the RFC would leave the match undefined.
"""

import re
import stringprep
from functools import lru_cache
from operator import attrgetter
from typing import NamedTuple
from unicodedata import ucd_3_2_0

# 2.2
_TO_NOTHING = (
    "0000-0008 000e-001f 007f-0084 0086-009f 00ad 034f 06dd 070f 1806 180b-180e 200b-200f "
    "202a-202e 2060-2063 206a-206f fe00-fe0f feff fff9-fffc 1d173-1d17a e0001 e0020-e007f"
)
_TO_SPACE = "0009-000d 0085 00a0 1680 2000-200a 2028-2029 202f 205f 3000"
_MAPPING = {
    chr(code): replacement
    for spans, replacement in ((_TO_NOTHING, ""), (_TO_SPACE, " "))
    for span in spans.split()
    for code in range(int(span.split("-")[0], 16), int(span.split("-")[-1], 16) + 1)
}
_LONGEST_RUN_OF_MARKS = 30  # the stream-safe limit of UAX #15


class _Character(NamedTuple):
    mapped: str
    folded: str
    is_later: bool  # than Unicode 3.2
    is_reordered: bool  # it decomposes into marks that have a combining class
    is_mark: bool


_is_later = attrgetter("is_later")


@lru_cache(8192)
def _about(character: str) -> _Character:
    if stringprep.in_table_a1(character):
        return _Character(character, character, True, False, False)
    mapped = _MAPPING.get(character, character)
    folded = stringprep.map_table_b2(mapped) if mapped else ""
    # The standard library lowers by today's Unicode, which has pairs that 3.2 had not.
    folded = mapped if any(map(stringprep.in_table_a1, folded)) else folded
    is_reordered = ucd_3_2_0.combining(ucd_3_2_0.normalize("NFKD", character)[0]) > 0
    return _Character(mapped, folded, False, is_reordered, ucd_3_2_0.category(character)[0] == "M")


def map_and_normalize(text: str, fold_case: bool) -> str:
    known = list(map(_about, text))
    mapped = "".join([c.folded for c in known] if fold_case else [c.mapped for c in known])
    if len(mapped) > _LONGEST_RUN_OF_MARKS and (
        marks := "".join({c.mapped for c in known if c.is_reordered})
    ):
        # unicodedata orders marks by insertion, which is quadratic unless they come sorted.
        mapped = re.sub(f"[{marks}]{{{_LONGEST_RUN_OF_MARKS},}}", _sorted_marks, mapped)
    if not any(map(_is_later, known)):
        return ucd_3_2_0.normalize("NFKC", mapped)
    # `ucd_3_2_0` would order and compose later characters by today's Unicode.
    pieces: list[str] = []
    start = 0
    for at, character in enumerate(mapped):
        if _about(character).is_later:
            pieces += ucd_3_2_0.normalize("NFKC", mapped[start:at]), character
            start = at + 1
    return "".join(pieces) + ucd_3_2_0.normalize("NFKC", mapped[start:])


def _sorted_marks(run: re.Match[str]) -> str:
    decomposed = "".join(ucd_3_2_0.normalize("NFKD", character) for character in run[0])
    return "".join(sorted(decomposed, key=ucd_3_2_0.combining))


def marks_in(text: str) -> str:
    return "".join([c for c in set(text) if c > "\u02ff" and _about(c).is_mark])
