"""The part of its input that an error shows, unless that could show a password."""

import re

from ldapwire._text import printable
from ldapwire.cli.input import pasted
from ldapwire.cli.wrapping import columns
from ldapwire.schema.secrets import is_secret

_CONTEXT = 40  # characters on each side of a caret
_SHORT = 16  # characters, which are too few for a message with a password
_FIRST_WORD = r"(?m)^[ \t#]*+([\w.-]++)"
_WORD_BEFORE_OPERATOR = r"(?<![\w.-])([\w.-]++)(?:[;#][\w;#-]{0,64}+)? *+[:=~<>]"
_DUMP_ROW = r"\s*+(?:0x)?[0-9A-Fa-f]{4,16}[:\s]"
_PYTHON_BYTES = r"""\s*+(?:bytearray\()?b["']"""
# A SEQUENCE with a SET in it, or one of a filter's tags.
_NAME_OR_FILTER = rb"(?s)\x30(?:[\x00-\x80]|\x81.|\x82..)\x31|[\xa0-\xa9\x87]"


def may_show(text: str, position: int) -> bool:
    types = re.findall(_FIRST_WORD, text) + re.findall(_WORD_BEFORE_OPERATOR, text)
    if any(map(is_secret, types)):
        return False
    if len(text) <= _SHORT or not _may_spell_ber(text):
        return True
    # Any other BER may be a part of a bind. The fault may stand in the middle of a byte.
    starts = (pasted.one_value(text[:end]).content for end in (position, max(position - 1, 0)))
    return any(re.match(_NAME_OR_FILTER, start) for start in starts)


def _may_spell_ber(text: str) -> bool:
    """A dump and Python's bytes show the `=` of a name inside, and base64 has it at its end."""
    if re.match(_DUMP_ROW, text) or re.match(_PYTHON_BYTES, text):
        return True
    return "=" not in text.rstrip()[:-3]


def excerpt(text: str, position: int) -> tuple[str, int]:
    """The line around a position, and the column of that position."""
    before = text[:position].rpartition("\n")[2].replace("\t", " ")
    after = text[position:].partition("\n")[0].replace("\t", " ")
    before = printable("..." + before[-2 * _CONTEXT :] if len(before) > 2 * _CONTEXT else before)
    after = printable(after[:_CONTEXT] + "..." if len(after) > _CONTEXT else after)
    return before + after, columns(before)
