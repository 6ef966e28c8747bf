"""Finds text that a reading would put into a value, though it means something else."""

import re

from ldapwire._text import DESCR
from ldapwire.dn.dialects.openssl import PRINTED_TYPE
from ldapwire.dn.guessing.readings import Reading, Refusal
from ldapwire.dn.guessing.string_types import find_type
from ldapwire.dn.wire import value_text

LABELS = "(?:subject|issuer)[=:]|(?:Subject|Issuer|Owner):"
_find_labelled_line = re.compile(rf"[\r\n][ \t*]*+({LABELS})").search
_find_label_in_line = re.compile(rf'[ \t]({LABELS}) *+["/]?{DESCR} ?=').search
_find_comment = re.compile(r"[ \t]#(?:\s|\Z)|(?:\t|  )#").search
_find_setting = re.compile(r"""[ \t]#|= *+(?:["$]|'(?=.*'))""").search
_find_hash = re.compile(r"(?<![\\=])(?<!= )#").search
# A bare comma that separates, and the escapes of a backslash, a character's number or its UTF-8.
_OTHER_OPTIONS = {
    "openssl-text": rf",{PRINTED_TYPE}=|\\(?:\\|[89A-F][0-9A-F]|U[0-9A-F]{{4}}|W[0-9A-F]{{8}})",
    "openssl-oneline": rf",{DESCR} = ",
    "openssl-multiline": r"\\(?:C[2-9A-F]|[DE][0-9A-F]|F[0-4])\\[89AB][0-9A-F]",
}
_match_name = re.compile(rf"/?{DESCR} ?=").match
_CONFIG = "in a config file it is no part of the value; remove it, or name the dialect"


def refuse_second_label(text: str, start: int) -> None:
    if found := _find_labelled_line(text, start) or (start and _find_label_in_line(text, start)):
        raise Refusal(f"found a second label, {found[1]!r}; expected one name", found.start(1))


def refuse_other_lines(text: str, start: int, reading: Reading) -> None:
    """For a dialect that puts a name on one line."""
    if found := re.compile(r"[\r\n]").search(text, start):
        values = (value_text(pair) or "" for rdn in reading.name for pair in rdn)
        if any("\n" in value or "\r" in value for value in values):
            reason = "found a line break that would fall inside a value; expected one name"
            raise Refusal(reason, found.start())


def refuse_outdented_lines(text: str) -> None:
    """OpenSSL indents each RDN's line, and no line that it prints after them."""
    if found := re.search(r"(?m)^ {4}\S.*+\s*?\n(?=\S)", text):
        raise Refusal("found a line without the indent of the name; expected one name", found.end())


def refuse_config_lines(text: str, reading: Reading) -> None:
    """For a line for each RDN, with nothing to show that a tool printed them."""
    if found := _find_setting(text) or (" = " in text and _find_hash(text)):
        raise Refusal(f"found {found[0][-1]!r}: {_CONFIG}", found.end() - 1)
    if unknown := [kind.spelling for rdn in reading.name for kind, _ in rdn if not kind.oid]:
        reason = f"{unknown[0]!r} looks like a setting, and no type; remove its line"
        raise Refusal(reason, text.find(unknown[0]))


def refuse_comment(text: str) -> None:
    if found := _find_comment(text):
        raise Refusal(f"found '#': {_CONFIG}", text.index("#", found.start()))


def refuse_other_options(text: str, start: int, reading: Reading) -> None:
    """Finds the signs of `-nameopt` flags with which the reading's dialect would be wrong."""
    if signs := _OTHER_OPTIONS.get(reading.dialect):
        plain = masked_quotes(text) if reading.dialect == "openssl-oneline" else text
        if found := re.compile(signs).search(plain, start):
            reason = f"found {found[0]!r}, whose meaning depends on how the name was printed"
            raise Refusal(f"{reason}; give the certificate, or name the dialect", found.start())


def masked_quotes(text: str) -> str:
    """Of the same length, without what is escaped or quoted."""
    return re.sub(r'(?s)\\.|"(?:[^"\\]|\\.)*+"?', lambda found: "_" * len(found[0]), text)


def in_config_line(text: str, reading: Reading) -> Refusal | None:
    """For one unlabelled line. It does not count if that is an RFC 4514 string."""
    outside_quotes = masked_quotes(text)
    pairs = [pair for rdn in reading.name for pair in rdn]
    is_setting = len(pairs) == 1 or " = " in outside_quotes
    if found := (_find_setting if is_setting else _find_comment)(outside_quotes):
        mark = found[0].strip()[-1]
        return Refusal(f"found {mark!r}: {_CONFIG}", found.start() + found[0].rindex(mark))
    if pairs and not pairs[0][0].oid and _match_name(value_text(pairs[0]) or ""):
        reason = f"{pairs[0][0].spelling!r} looks like a setting, and no type; give its value alone"
        return Refusal(reason, 0)
    if (found := find_type(text)) and found.start() == text.find("="):
        reason = "found OpenSSL's string types without its label; put 'subject=' before them"
        return Refusal(reason, found.start(2))
    return None


def refuse_masked(text: str, start: int, mask: str, tool: str) -> None:
    """`mask` is a regex for what the tool prints in the place of other characters."""
    if found := re.compile(mask).search(text, start):
        reason = f"found {found[0]!r}, which {tool} also prints for characters that it cannot show"
        raise Refusal(f"{reason}; give the certificate, or name the dialect", found.start())
