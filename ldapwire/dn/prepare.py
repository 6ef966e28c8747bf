"""String preparation for matching (RFC 4518).

It is fixed to Unicode 3.2, as the RFC is, so a stored key means the same under every Python.
Characters that 3.2 lacks pass unchanged, where the RFC would leave the match undefined.
"""

import re
import stringprep
from functools import cache
from unicodedata import ucd_3_2_0

# 2.2
_TO_NOTHING = (
    "0000-0008 000e-001f 007f-0084 0086-009f 00ad 034f 06dd 070f 1806 180b-180e 200b-200f "
    "202a-202e 2060-2063 206a-206f fe00-fe0f feff fff9-fffc 1d173-1d17a e0001 e0020-e007f"
)
_TO_SPACE = "0009-000d 0085 00a0 1680 2000-200a 2028-2029 202f 205f 3000"
# 2.6.3
HYPHENS = "-\u058a\u2010\u2011\u2212\ufe63\uff0d"
_LONGEST_RUN_OF_MARKS = 30  # the stream-safe limit of UAX #15


@cache
def _mapping() -> dict[int, str]:
    mapping = {}
    for spans, replacement in ((_TO_NOTHING, ""), (_TO_SPACE, " ")):
        for span in spans.split():
            first, _, last = span.partition("-")
            for code in range(int(first, 16), int(last or first, 16) + 1):
                mapping[code] = replacement
    return mapping


def _fold(character: str) -> str:
    folded = stringprep.map_table_b2(character)
    # The standard library lowers by today's Unicode, which has pairs that 3.2 had not.
    return character if any(map(stringprep.in_table_a1, character + folded)) else folded


def _nfkc(text: str) -> str:
    marks = {
        character
        for character in set(text)
        if ucd_3_2_0.combining(ucd_3_2_0.normalize("NFKD", character)[0])
    }
    if marks and len(text) > _LONGEST_RUN_OF_MARKS:
        # unicodedata orders marks by insertion, which is quadratic unless they come sorted.
        run = f"[{''.join(marks)}]{{{_LONGEST_RUN_OF_MARKS},}}"
        text = re.sub(run, _sorted_marks, text)
    return ucd_3_2_0.normalize("NFKC", text)


def _sorted_marks(run: re.Match[str]) -> str:
    decomposed = "".join(ucd_3_2_0.normalize("NFKD", character) for character in run[0])
    return "".join(sorted(decomposed, key=ucd_3_2_0.combining))


def prepare(text: str, *, fold_case: bool) -> str:
    """Steps 2 and 3: map and normalize."""
    if text.isascii():
        mapped = text if text.isprintable() else text.translate(_mapping())
        return mapped.lower() if fold_case else mapped
    mapped = text.translate(_mapping())
    if fold_case:
        mapped = mapped.translate({ord(character): _fold(character) for character in set(mapped)})
    return _nfkc(mapped)


def split_at(prepared: str, separators: str = " ") -> list[str]:
    """Split at insignificant characters, which are those with no combining mark after (2.6)."""
    if prepared.isascii() and separators == " ":
        return prepared.split(" ")
    marks = "".join(c for c in set(prepared) if ucd_3_2_0.category(c).startswith("M"))
    return re.split(f"[{re.escape(separators)}]" + (f"(?![{marks}])" if marks else ""), prepared)


def squeeze(prepared: str) -> str:
    """2.6.1, for whole values: one space between words and none around them."""
    return " ".join(filter(None, split_at(prepared)))
