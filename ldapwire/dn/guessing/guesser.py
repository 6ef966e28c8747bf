"""Takes off what stands around a name, such as quotes and a log's escapes, and reads the rest."""

import re
from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

from ldapwire._text import DESCR, HEXPAIR, NUMERICOID, as_text
from ldapwire.dn.guessing import escapes, labels, strays
from ldapwire.dn.guessing.readings import Reading, Refusal, Trial
from ldapwire.dn.types import Name
from ldapwire.errors import ParseError
from ldapwire.limits import Limits
from ldapwire.schema.registry import Registry

_match_quoted = re.compile(r"""(?s)\s*+(?:"(.*)"|'(.*)'|`(.*)'|“(.*)”|‘(.*)’)\s*+\Z""").match
CSV_CELL = r'"(?:[^"]++|"")*+"'  # RFC 4180 2
_is_csv_cell = re.compile(rf"\s*+{CSV_CELL}\s*+").fullmatch
_match_csv_row = re.compile(rf'\s*+({CSV_CELL})(?:[,;\t] *+(?:{CSV_CELL}|[^",;\t]*+))++').fullmatch
_HEADER_KEY = "(?:By|Hash|Cert|Chain|URI|DNS)"
_match_header = re.compile(
    rf"""(?i)\s*+(?:x-[a-z-]++: *+)?(?:(?:Subject|Issuer)="|{_HEADER_KEY}=[^;]*+;"""
    rf"(?:{_HEADER_KEY}|Subject)=)"
).match
# A line break that no separator comes before, and a type after it.
_find_rdn_line = re.compile(
    rf"(?a)(?:[^,;+\s]|\\[,;+])[ \t]*+[\r\n]\s*+(?:{DESCR}|{NUMERICOID})( *+)="
)
# As `-nameopt multiline` has it.
_match_padded_type = re.compile(r"\s*+[A-Za-z0-9. /-]{25} = ").match
_MOST_WRAPPINGS = 3


class Guesser:
    """`flag` is the option with which a command's user would name a dialect."""

    def __init__(self, registry: Registry, flag: str | None = None) -> None:
        self.registry = registry
        self.flag = flag

    def parse(self, given: str | bytes, limits: Limits, prefer_printable: bool) -> Name:
        return self.read(given, limits, prefer_printable).name

    def read(
        self, given: str | bytes, limits: Limits, prefer_printable: bool, neighbour: str = ""
    ) -> Reading:
        """`neighbour` is the line beside it that has the other name of a certificate, if any."""
        text = as_text(given, limits.dn_bytes, "DN")
        guess = _Guess(Trial(self.registry, limits, prefer_printable, self.flag), neighbour)
        try:
            return guess.whole(text, _MOST_WRAPPINGS)
        except Refusal as error:
            raise ParseError(error.reason, error.position) from None


class _Guess(NamedTuple):
    trial: Trial
    neighbour: str

    def whole(self, text: str, room: int) -> Reading:
        text = text.rstrip("\r\n")
        if row := _match_csv_row(text):
            raise Refusal("found a row with several columns; expected one name", row.end(1))
        if room and (quoted := _match_quoted(text)):
            group = quoted.lastindex or 0
            if quoted[1] and labels.is_wrapped_by_nss(quoted[1]):
                return labels.read_nss(self.trial, text[: quoted.end(1)], quoted.start(1))
            if quoted[1] and '""' in quoted[1] and _is_csv_cell(text):
                with suppress(ParseError):
                    return self.inside(quoted[1].replace('""', '"'), 1, "CSV's quotes", room)
            return self.inside(quoted[group], quoted.start(group), "its quotes", room)
        if _match_header(text):
            return self.header(text, room)
        try:
            # In the slash form, which takes any backslash, only these show that it was logged.
            if room and re.search(r"\\x(?:5[Cc]|22)", text) and not self.parses_as("lenient", text):
                return self.inside(escapes.unlogged(text), 0, "a log's escapes", room)
            return self.unwrapped(text)
        except Refusal:
            raise
        except ParseError:
            readings = self.without_escapes(text, room) if room else []
            if not readings:
                raise
        # A server that writes `\xc3` doubles each backslash too.
        return readings[-1 if re.search(escapes.LOGGED_OCTETS, text) else 0]

    def inside(self, text: str, start: int, undone: str, room: int) -> Reading:
        try:
            reading = self.whole(text, room - 1)
        except ParseError as error:
            raise type(error)(error.reason, start + error.position) from None
        return reading._replace(undone=(undone, *reading.undone))

    def without_escapes(self, text: str, room: int) -> list[Reading]:
        """For text that does not parse as it stands."""
        ways: list[tuple[Callable[[str], str], str]] = [
            (escapes.without_adsi_slashes, "ADSI's escaped slashes"),
            (escapes.unlogged, "a log's escapes"),
            (escapes.undoubled, "a log's escapes and doubled backslashes"),
        ]
        readings, tried = [], {text}
        for undo, what in ways:
            try:
                if (plain := undo(text)) not in tried:
                    tried.add(plain)
                    reading = self.unwrapped(plain)
                    readings.append(reading._replace(undone=(what,)))
            except Refusal:
                raise
            except ParseError:
                continue
        return readings

    def parses_as(self, dialect: str, text: str) -> bool:
        return bool(self.trial.those_that_parse(text, 0, [dialect]))

    def header(self, text: str, room: int) -> Reading:
        """Envoy's x-forwarded-client-cert has RFC 2253. Traefik's has the root first."""
        subjects = list(re.finditer(r'(?i)(?<![a-z])Subject="((?:[^"\\]|\\.)*+)"', text))
        if len(subjects) != 1:
            reason = f"found a proxy header with {len(subjects)} subjects; expected one name"
            raise Refusal(reason, 0)
        [subject] = subjects
        inside, start = subject[1], subject.start(1)
        is_envoy = re.search(r"(?i)(?<![a-z])(?:By|Hash)=", text[:start])
        dialects = ["lenient"] if is_envoy else ["lenient", "root-first"]
        try:
            reading = self.trial.one_of(inside, 0, dialects)
        except ParseError as error:
            raise Refusal(error.reason, start + error.position) from None
        return reading._replace(undone=("the rest of the proxy header",))

    def unwrapped(self, text: str) -> Reading:
        trial = self.trial
        if label := labels.find_label(text, trial.registry):
            return labels.read_labelled(trial, text, label, self.neighbour)
        strays.refuse_second_label(text, 0)
        start = len(text) - len(text.lstrip())
        if lines := _find_rdn_line.search(text, start):
            strays.refuse_outdented_lines(text)
            reading = trial.one_of(text, start, ["openssl-multiline" if lines[1] else "node"])
            strays.refuse_other_options(text, start, reading)
            if not _match_padded_type(text):
                strays.refuse_config_lines(text, reading)
            return reading
        if text.startswith("/", start):
            strays.refuse_comment(text)
            is_printed = re.search(rf"\\x{HEXPAIR}", text)
            reading = trial.one_of(text, start, ["openssl"] + ["openssl-subj"] * (not is_printed))
        else:
            reading = self.with_commas(text)
        strays.refuse_other_lines(text, start, reading)
        return reading

    def with_commas(self, text: str) -> Reading:
        try:
            reading = self.trial.one_of(text, 0, ["lenient"])
        except ParseError:
            # Only Windows doubles a quote inside quotes.
            found = self.trial.those_that_parse(text, 0, ["dotnet"] * ('""' in text))
            if not found or "\\" in text:
                raise
            return found[0]
        if (stray := strays.in_config_line(text, reading)) and not self.parses_as("rfc4514", text):
            raise stray
        return reading
