"""The part of its input that an error shows, unless that could show a password."""

import re

from ldapwire._text import printable
from ldapwire.cli.wrapping import columns
from ldapwire.schema.secrets import is_secret

_CONTEXT = 40  # characters on each side of a caret
# What may be an attribute's type: at the start of a line, or before a colon or an operator.
_TYPE = r"(?m)^[\s#]*+([\w.-]++)|(?<![\w.-])([\w.-]++)(?:[;#][\w;#-]*+)? *+[:=~<>]"
_HEX_MARKS = r"""0[xX]|\\x|\A\s*+b["']|[\s:,;{}\[\]"'-]"""
_ENCODED = r"[0-9A-Fa-f]{12}|\A[A-Za-z0-9+/_]{12}[^=]*+=*+\Z|\\x"
# In hex and in base64: a SEQUENCE with a SET in it, or a filter's tag.
_NAME_OR_FILTER = r"(?i:30(?:[0-7].|80|81..|82....)31|a[0-9]|87)|M[A-H].x|[ho-q]"


def may_show(text: str) -> bool:
    if any(is_secret(first or later) for first, later in re.findall(_TYPE, text)):
        return False
    # Any other BER may be a part of a bind.
    digits = re.sub(_HEX_MARKS, "", text)
    is_encoded = not re.search(r"\A\s*+\(|[A-Za-z0-9] *=[^=]", text) and re.search(_ENCODED, digits)
    return not is_encoded or re.match(_NAME_OR_FILTER, digits) is not None


def excerpt(text: str, position: int) -> tuple[str, int]:
    """The line around a position, and the column of that position."""
    before = text[:position].rpartition("\n")[2].replace("\t", " ")
    after = text[position:].partition("\n")[0].replace("\t", " ")
    before = printable("..." + before[-2 * _CONTEXT :] if len(before) > 2 * _CONTEXT else before)
    after = printable(after[:_CONTEXT] + "..." if len(after) > _CONTEXT else after)
    return before + after, columns(before)
