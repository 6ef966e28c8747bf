"""Reads a name that stands after a tool's label. Several tools share `Subject:` and `Issuer:`."""

import re
from typing import NamedTuple

from ldapwire._text import DESCR
from ldapwire.dn.dialects import openssl
from ldapwire.dn.dialects.rfc import WINDOWS_TYPE
from ldapwire.dn.dialects.table import DIALECTS
from ldapwire.dn.guessing import strays
from ldapwire.dn.guessing.readings import Reading, Refusal, Trial
from ldapwire.dn.guessing.string_types import with_shown_types
from ldapwire.dn.keywords import CYRILLIC
from ldapwire.dn.types import Name, find_definition
from ldapwire.schema.registry import Registry

_TYPE = f"(?:{WINDOWS_TYPE}|{DESCR})"
_match_label = re.compile(
    rf"\s*+({openssl.LABEL}|(?:Subject|Issuer)(?:=| ++:)|Owner:|User:)\s*+"
    rf'(?=/|{_TYPE} *+=|\Z|(?<= )"(?:{_TYPE}=|"))'
).match
_SHARED = "Subject:", "Issuer:"
_OLD_SEPARATOR = f"/(?![A-Z][A-Z]?=){openssl.PRINTED_TYPE}="
_OPENSSL_INDENT, _JAVA_INDENT, _CERTTOOL_INDENT = " " * 8, " " * 2, "\t"
NSS_INDENT, NSS_WIDTH = 12, 77  # of a line that goes on
# From the root down, as most names have them.
_RANKS = {"c": 0, "dc": 0, "st": 1, "l": 2, "o": 3, "ou": 4, "cn": 5, "uid": 5}


class Label(NamedTuple):
    word: str
    indent: str
    start: int  # of the name
    ends_line: bool


def find_label(text: str, registry: Registry) -> Label | None:
    found = _match_label(text)
    if not found or (found[1].endswith("=") and registry._get_for_name(found[1][:-1])):
        return None  # a schema may have made it an attribute type
    indent = text[: found.start(1)].rpartition("\n")[2]
    return Label(found[1], indent, found.end(), "\n" in text[found.end(1) : found.end()])


def read_labelled(trial: Trial, text: str, label: Label, neighbour: str) -> Reading:
    """`neighbour` is the line beside it that has the other name of a certificate, if any."""
    start = label.start
    strays.refuse_second_label(text, start)
    if label.ends_line and not text.startswith("/", start):
        strays.refuse_outdented_lines(text)
        reading = with_shown_types(text, start, lambda plain: _lines(trial, plain, start))
        strays.refuse_other_options(text, start, reading)
        return reading
    if text.startswith('"', start):
        return _quoted(trial, text, label)
    if text.startswith("/", start):
        reading = trial.one_of(text, start, ["openssl"])
    elif label.word == "User:":
        reading = trial.first_of(text, start, ["rfc2253", "lenient"])
    elif label.word == "Owner:":
        reading = trial.one_of(text, start, ["keytool"])
    else:
        reading = with_shown_types(text, start, lambda plain: _line(trial, plain, label, neighbour))
    strays.refuse_other_lines(text, start, reading)
    strays.refuse_other_options(text, start, reading)
    if reading.dialect == "keytool":
        strays.refuse_masked(text, start, "[\0\ufffd]", "Java")
    return reading


def _lines(trial: Trial, text: str, start: int) -> Reading:
    if " =" not in text and (at := text.find("\\")) >= 0:
        raise Refusal("found a backslash, which only some -nameopt flags make an escape", at)
    return trial.one_of(text, start, ["openssl-multiline"])


def _quoted(trial: Trial, text: str, label: Label) -> Reading:
    inside, start = text.rstrip(), label.start + 1
    if not inside[start:].endswith('"'):
        raise Refusal(f"found no quote to close the one at position {label.start}", len(inside))
    if label.word in _SHARED:
        reading = read_nss(trial, inside[:-1], start)
    elif label.word in ("subject:", "issuer:"):
        strays.refuse_masked(inside, start, r"\?", "strongSwan")
        if found := re.compile('(?:"|, )S=').search(inside, label.start):
            raise Refusal("found S=, which is a surname to strongSwan before 5.9", found.end() - 2)
        # It aligns its values. With one space, this may be a line of YAML.
        is_aligned = text.endswith("  ", 0, label.start)
        dialects = ["strongswan"] if is_aligned else ["strongswan", "lenient"]
        reading = trial.one_of(inside[:-1], start, dialects)
        strays.refuse_other_lines(inside, start, reading)
    else:
        reading = trial.one_of(inside[:-1], start, ["lenient", "root-first"])
    return reading._replace(undone=("its quotes", *reading.undone))


def is_wrapped_by_nss(text: str) -> bool:
    return "\n" in text and all(line.startswith(" " * NSS_INDENT) for line in text.split("\n")[1:])


def read_nss(trial: Trial, text: str, start: int) -> Reading:
    """It breaks a line anywhere, also beside a space, which an editor may then have taken off."""
    lines, is_wrapped = text.replace("\r\n", "\n").split("\n"), "\n" in text
    if is_wrapped and not is_wrapped_by_nss(text):
        reason = f"found a line break; expected NSS's indent of {NSS_INDENT} after it"
        raise Refusal(reason, text.index("\n"))
    lines[:-1] = [line + " " * (len(line) == NSS_WIDTH - 1) for line in lines[:-1]]
    joined = lines[0] + "".join(line[NSS_INDENT:] for line in lines[1:])
    strays.refuse_masked(joined, start, r"\.\.", "NSS")
    return trial.one_of(joined, start, ["lenient"])._replace(
        undone=("NSS's line breaks",) * is_wrapped
    )


def _line(trial: Trial, text: str, label: Label, neighbour: str) -> Reading:
    start, name, is_shared = label.start, text[label.start :], label.word in _SHARED
    if re.match(f"{_TYPE} = ", name):
        return trial.one_of(text, start, ["openssl-oneline"])
    if label.word.endswith(", "):
        if not re.match(f"{openssl.PRINTED_TYPE}=", name):
            raise Refusal("found other words after OpenVPN's depth; expected a name", start)
        if (end := text.find(", serial=", start)) >= 0:
            raise Refusal("found OpenVPN's serial number; expected the name alone", end + 2)
        return trial.one_of(text, start, ["openssl-text"])
    # Only `-text` printed the form of 1.0, in which a slash may separate.
    may_be_old = is_shared and label.indent not in (_JAVA_INDENT, _CERTTOOL_INDENT)
    if may_be_old and re.search(_OLD_SEPARATOR, name) and not re.search(f",{_TYPE}=", name):
        return trial.one_of(text, start, ["openssl-text"])
    tools = _tools(trial.registry, label, name, neighbour)
    is_java = label.indent == _JAVA_INDENT and tools[:1] in (["keytool"], ["dotnet"])
    if not is_java and (reading := _bare_commas(trial, text, label)):
        return reading
    if "openssl" not in tools:
        reading = trial.one_of(text, start, tools or ["lenient", "root-first"])
        # Neither Java's indent nor a keyword that OpenSSL lacks, after its label, is proof.
        rivals = ["openssl-text"] * (label.indent == _JAVA_INDENT)
        rivals += ["root-first"] * label.word.islower()
        is_doubted = rivals and _is_upside_down(reading.name)
        return trial.one_of(text, start, tools + rivals) if is_doubted else reading
    dialects = ["openssl-text", "openssl-oneline"]
    reading = trial.one_of(text, start, dialects)
    if label.word != "Subject:" or _is_unusual(reading.name):
        rival = [tool for tool in tools if tool != "openssl"][:1]
        return trial.one_of(text, start, dialects + rival)
    return reading


def _bare_commas(trial: Trial, text: str, label: Label) -> Reading | None:
    """RFC 2253's order is the usual one. step and `-nameopt sep_comma_plus` have the other."""
    start, is_shared = label.start, label.word in _SHARED
    is_certtool = is_shared and label.indent == _CERTTOOL_INDENT
    # certtool's keywords are not OpenSSL's.
    dialects = ["rfc4514"] if is_certtool else ["openssl-rfc2253", *["rfc4514"] * is_shared]
    for reading in trial.those_that_parse(text, start, dialects):
        if _is_upside_down(reading.name) if is_certtool else _is_unusual(reading.name):
            return trial.one_of(text, start, [reading.dialect, "step"])
        return reading
    return None


def _tools(registry: Registry, label: Label, name: str, neighbour: str) -> list[str]:
    """Those that could have printed the line. Only OpenSSL has the root first.

    `keytool` and `dotnet` are also the dialects to read it in. OpenSSL has several.
    """
    tools = [tool for tool in ("openssl", "keytool", "dotnet") if _spells(tool, name, registry)]
    others = [tool for tool in tools if tool != "openssl"]
    if label.word.endswith(" :"):
        return tools
    if label.word not in _SHARED or label.indent == _OPENSSL_INDENT:
        return ["openssl"] if "openssl" in tools else others
    if label.indent == _JAVA_INDENT:
        return others or tools
    if beside := find_label(neighbour, registry):
        theirs = _tools(registry, beside, neighbour[beside.start :], "")
        theirs = ["keytool"] if beside.word == "Owner:" else theirs
        return [tool for tool in tools if tool in theirs] or tools
    return tools


def _spells(tool: str, name: str, registry: Registry) -> bool:
    """Whether that tool would have spelled each type of a comma-separated name so."""
    keywords = {*(DIALECTS[tool].keywords or {}).values()}
    keywords |= set(CYRILLIC) if tool == "dotnet" else set()
    if tool != "openssl":  # the others quote a value that has a comma
        name = re.sub(r'="(?:[^"\\]|\\.)*+"', "=", name)
    for spelling in re.findall(f"(?:^|, ?| \\+ )({_TYPE})=", name):
        if "." in spelling:
            if spelling.startswith("OID.") == (tool == "openssl"):
                return False
        elif spelling not in keywords and (
            find_definition(spelling, registry) or spelling in CYRILLIC
        ):
            return tool == "openssl" and bool(re.fullmatch(openssl.PRINTED_TYPE, spelling))
    return True


# The order of types never chooses a reading, but it can put one in doubt.


def _is_upside_down(name: Name) -> bool:
    """A C or DC at the leaf and none at the root, which outweighs an indent or a habit."""
    are_top = [any(_RANKS.get(kind.key) == _RANKS["c"] for kind, _ in rdn) for rdn in name]
    return bool(name) and are_top[0] and not are_top[-1]


def _is_unusual(name: Name) -> bool:
    """A type without a rank is taken to stand where it belongs."""
    if len(name) < 2:
        return False
    root = min(_RANKS.get(kind.key, _RANKS["c"]) for kind, _ in name[-1])
    leaf = max(_RANKS.get(kind.key, _RANKS["cn"]) for kind, _ in name[0])
    return root > leaf or _is_upside_down(name)
