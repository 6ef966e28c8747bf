"""The `auto` dialect: it picks a reading by evidence in the text, and never by the order of types.

Each rule lists the readings that its evidence leaves. If those that parse give different names,
the text is refused, with each of them.
"""

import re
from collections.abc import Callable, Iterable
from typing import NamedTuple

from ldapwire._text import DESCR, HEXPAIR, NUMERICOID, as_text, shorten
from ldapwire.dn.dialects import openssl
from ldapwire.dn.dialects.rfc import WINDOWS_TYPE
from ldapwire.dn.dialects.table import DIALECTS
from ldapwire.dn.keys import keys_from_root
from ldapwire.dn.keywords import CYRILLIC
from ldapwire.dn.scanner import scanner_for
from ldapwire.dn.types import Name, find_definition
from ldapwire.dn.writer import writer_for
from ldapwire.errors import ParseError
from ldapwire.limits import Limits
from ldapwire.schema.registry import Registry

_TYPE = f"(?:{WINDOWS_TYPE}|{DESCR})"
_match_label = re.compile(
    rf"\s*+({openssl.LABEL}|(?:Subject|Issuer)(?:=| ++:)|Owner:|User:)\s*+(?=/|{_TYPE} *+=|\Z)"
).match
_match_quoted = re.compile(r"""(?s)\s*+(?:"(.*)"|'(.*)'|`(.*)'|“(.*)”|‘(.*)’)\s*+\Z""").match
_HEADER_KEY = "(?:By|Hash|Cert|Chain|URI|DNS)"
_match_header = re.compile(
    rf"""(?i)\s*+(?:x-[a-z-]++: *+)?(?:(?:Subject|Issuer)="|{_HEADER_KEY}=[^;]*+;"""
    rf"(?:{_HEADER_KEY}|Subject)=)"
).match
# A line break that no separator comes before, and a type after it.
_find_rdn_line = re.compile(
    rf"(?a)(?:[^,;+\s]|\\[,;+])[ \t]*+[\r\n]\s*+(?:{DESCR}|{NUMERICOID})( *+)="
)
# Servers escape only these: the quote, the backslash and what is not printable ASCII.
_LOGGED_OCTETS = r"(?:\\x(?:22|5[Cc]|7[Ff]|[0189A-Fa-f][0-9A-Fa-f]))+"
_OLD_SEPARATOR = f"/(?![A-Z][A-Z]?=){openssl.PRINTED_TYPE}="
_MOST_WRAPPINGS = 3


class Reading(NamedTuple):
    name: Name
    dialect: str
    undone: tuple[str, ...] = ()  # what was taken off the text first

    def __str__(self) -> str:
        return self.dialect + "".join(f", without {what}" for what in self.undone)


class _TwoReadings(ParseError):
    pass


class Guesser:
    """`flag` is the option with which a command's user would name a dialect."""

    def __init__(self, registry: Registry, flag: str | None = None) -> None:
        self.registry = registry
        self.flag = flag

    def parse(self, given: str | bytes, limits: Limits, prefer_printable: bool) -> Name:
        return self.read(given, limits, prefer_printable).name

    def read(self, given: str | bytes, limits: Limits, prefer_printable: bool) -> Reading:
        text = as_text(given, limits.dn_bytes, "DN")
        guess = _Guess(self.registry, limits, prefer_printable, self.flag)
        try:
            return guess.whole(text, _MOST_WRAPPINGS)
        except _TwoReadings as error:
            raise ParseError(error.reason, error.position) from None


class _Guess(NamedTuple):
    registry: Registry
    limits: Limits
    prefer_printable: bool
    flag: str | None

    def whole(self, text: str, room: int) -> Reading:
        text = text.rstrip("\r\n")
        if room and (quoted := _match_quoted(text)):
            group = quoted.lastindex or 0
            return self.inside(quoted[group], quoted.start(group), "its quotes", room)
        if _match_header(text):
            return self.header(text, room)
        try:
            # In the slash form, which takes any backslash, only these show that it was logged.
            if room and re.search(r"\\x(?:5[Cc]|22)", text) and not self.is_rfc4514(text):
                return self.inside(_unlogged(text), 0, "a log's escapes", room)
            return self.unwrapped(text)
        except _TwoReadings:
            raise
        except ParseError:
            readings = self.without_escapes(text, room) if room else []
            if not readings:
                raise
        # A server that writes `\xc3` doubles each backslash too.
        return readings[-1 if re.search(_LOGGED_OCTETS, text) else 0]

    def inside(self, text: str, start: int, undone: str, room: int) -> Reading:
        try:
            reading = self.whole(text, room - 1)
        except ParseError as error:
            raise type(error)(error.reason, start + error.position) from None
        return reading._replace(undone=(undone, *reading.undone))

    def without_escapes(self, text: str, room: int) -> list[Reading]:
        """For text that does not parse as it stands."""
        ways: list[tuple[Callable[[str], str], str]] = [
            (_without_adsi_slashes, "ADSI's escaped slashes"),
            (_unlogged, "a log's escapes"),
            (_undoubled, "a log's escapes and doubled backslashes"),
        ]
        readings, tried = [], {text}
        for undo, what in ways:
            try:
                if (plain := undo(text)) not in tried:
                    tried.add(plain)
                    reading = self.unwrapped(plain)
                    readings.append(reading._replace(undone=(what,)))
            except _TwoReadings:
                raise
            except ParseError:
                continue
        return readings

    def is_rfc4514(self, text: str) -> bool:
        return bool(self.those_that_parse(text, 0, ["lenient"]))

    def header(self, text: str, room: int) -> Reading:
        """Envoy's x-forwarded-client-cert has RFC 2253. Traefik's has the root first."""
        subjects = list(re.finditer(r'(?i)(?<![a-z])Subject="((?:[^"\\]|\\.)*+)"', text))
        if len(subjects) != 1:
            reason = f"found a proxy header with {len(subjects)} subjects; expected one name"
            raise _TwoReadings(reason, 0)
        [subject] = subjects
        inside, start = subject[1], subject.start(1)
        is_envoy = re.search(r"(?i)(?<![a-z])(?:By|Hash)=", text[:start])
        dialects = ["lenient"] if is_envoy else ["lenient", "root-first"]
        try:
            reading = self.one_of(inside, 0, dialects)
        except ParseError as error:
            raise _TwoReadings(error.reason, start + error.position) from None
        return reading._replace(undone=("the rest of the proxy header",))

    def unwrapped(self, text: str) -> Reading:
        label = _match_label(text)
        if label and label[1].endswith("=") and self.registry._get_for_name(label[1][:-1]):
            label = None  # a schema has made it an attribute type
        start = label.end() if label else len(text) - len(text.lstrip())
        if lines := _find_rdn_line.search(text, start):
            return self.one_of(text, start, ["openssl-multiline" if lines[1] else "node"])
        if text.startswith("/", start):
            is_printed = label or re.search(rf"\\x{HEXPAIR}", text)
            return self.one_of(text, start, ["openssl"] + ["openssl-subj"] * (not is_printed))
        if label is None:
            try:
                return self.one_of(text, 0, ["lenient"])
            except ParseError:
                # Only Windows doubles a quote inside quotes.
                found = self.those_that_parse(text, 0, ["dotnet"] * ('""' in text))
                if not found or "\\" in text:
                    raise
                return found[0]
        if label[1] == "User:":
            return self.first_of(text, start, ["rfc2253", "lenient"])
        if label[1] == "Owner:":
            return self.one_of(text, start, ["keytool"])
        return self.after_openssl_label(text, start, label)

    def after_openssl_label(self, text: str, start: int, label: re.Match[str]) -> Reading:
        name = text[start:]
        if "\n" in label[0]:
            return self.one_of(text, start, ["openssl-multiline"])
        if re.match(f"{_TYPE} = ", name):
            return self.one_of(text, start, ["openssl-oneline"])
        # Only `-text` printed the form of 1.0, in which a slash may separate.
        is_old = label[1] in ("Subject:", "Issuer:") and re.search(_OLD_SEPARATOR, name)
        if is_old and not re.search(f",{_TYPE}=", name):
            return self.one_of(text, start, ["openssl-text"])
        if found := self.those_that_parse(text, start, ["openssl-rfc2253"]):
            return found[0]
        # Java and Windows have `Subject:` and `Issuer:` too, with the root last.
        others = [tool for tool in ("keytool", "dotnet") if self.has_keywords_of(tool, name)]
        if not self.has_keywords_of("openssl", name):
            return self.one_of(text, start, others or ["lenient", "root-first"])
        dialects = ["openssl-text", "openssl-oneline"]
        if label[1].endswith(" :") or (label[1] == "Issuer:" and label.start(1) != 8):
            dialects += others[:1]
        return self.one_of(text, start, dialects)

    def has_keywords_of(self, dialect: str, name: str) -> bool:
        """Whether that tool would have spelled each type of a comma-separated name so."""
        keywords = {*(DIALECTS[dialect].keywords or {}).values()}
        keywords |= set(CYRILLIC) if dialect == "dotnet" else set()
        for spelling in re.findall(f"(?:^|, ?| \\+ )({_TYPE})=", name):
            if "." in spelling:
                if spelling.startswith("OID.") == (dialect == "openssl"):
                    return False
            elif spelling not in keywords and (
                find_definition(spelling, self.registry) or spelling in CYRILLIC
            ):
                return dialect == "openssl" and bool(re.fullmatch(openssl.PRINTED_TYPE, spelling))
        return True

    def parse(self, text: str, start: int, dialect: str) -> Reading:
        scanner = scanner_for(dialect, self.registry)
        try:
            return Reading(scanner.parse(text[start:], self.limits, self.prefer_printable), dialect)
        except ParseError as error:
            taken = "" if dialect == "lenient" else f" (read as {dialect})"
            raise ParseError(error.reason + taken, start + error.position) from None

    def those_that_parse(self, text: str, start: int, dialects: Iterable[str]) -> list[Reading]:
        readings = []
        for dialect in dialects:
            try:
                readings.append(self.parse(text, start, dialect))
            except ParseError:
                continue
        return readings

    def first_of(self, text: str, start: int, dialects: list[str]) -> Reading:
        found = self.those_that_parse(text, start, dialects)
        return found[0] if found else self.parse(text, start, dialects[-1])

    def one_of(self, text: str, start: int, dialects: list[str]) -> Reading:
        """Where none of them parses, the error is that of the first."""
        found = self.those_that_parse(text, start, dialects)
        return _only(found, self.flag) if found else self.parse(text, start, dialects[0])


def _only(readings: list[Reading], flag: str | None) -> Reading:
    if len(readings) == 1:
        return readings[0]
    distinct: dict[tuple[str, ...], Reading] = {}
    for reading in readings:
        distinct.setdefault(keys_from_root(reading.name), reading)
    if len(distinct) == 1:
        return readings[0]
    write, how = writer_for("rfc4514").write, f"with {flag}" if flag else "as"
    shown = [
        f"{shorten(write(reading.name, False, False), 200)} {how} {reading}"
        for reading in distinct.values()
    ]
    reason = f"this reads in {len(shown)} ways: {', or '.join(shown)}; name the dialect"
    raise _TwoReadings(reason, 0)


def _without_adsi_slashes(text: str) -> str:
    return re.sub(r"(?s)\\(.)", lambda escape: "/" if escape[1] == "/" else escape[0], text)


def _octets(escapes: re.Match[str]) -> str:
    try:
        return bytes.fromhex(escapes[0].replace("\\x", "")).decode()
    except UnicodeDecodeError:
        raise ParseError("found \\x escapes that are not UTF-8", escapes.start()) from None


def _unlogged(text: str) -> str:
    """nginx writes a backslash as `\\x5C`."""
    return re.sub(_LOGGED_OCTETS, _octets, text)


def _undoubled(text: str) -> str:
    """Apache and JSON put a backslash before each backslash and quote."""
    pattern = rf'\\([\\"/])|{_LOGGED_OCTETS}'
    return re.sub(pattern, lambda escape: escape[1] or _octets(escape), text)
