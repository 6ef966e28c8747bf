"""A capture's operations and events as lines of text. No data can pose as a part of the line."""

import re

from ldapwire._text import printable
from ldapwire.capture.operations.joined import Joined
from ldapwire.capture.operations.requests import Request
from ldapwire.capture.operations.users import WhyUnknown
from ldapwire.capture.records import EventRecord
from ldapwire.cli.console import count_of
from ldapwire.cli.views.capture.times import iso_time

_is_plain_word = re.compile(r"(?!(?:as|for)\Z)[\w@%+=:,./-]++", re.ASCII).fullmatch
_OUR_WORDS = re.compile(r"(?<=[ '])(as|for|->)(?= )")
_IN_BRACKETS = re.compile(r"[\[\]]| (?=(?:as|for|->) )")
_IN_USER = re.compile(r"^\(| (?=(?:as|for|->) )")
# A server's own sentences have "as" and "for" too, so only what looks like a user is escaped.
_IN_OUTCOME = re.compile(r" (?=-> |(?:as|for) [^ =\\@(]{0,64}+[=\\@(])")
_is_balanced = re.compile(r"(?:[^()]++|\([^()]*+\))*+").fullmatch


def _escaped(pattern: re.Pattern[str], text: str) -> str:
    return pattern.sub(lambda found: f"\\{ord(found.group()):02x}", text)


def shell_word(text: str) -> str:
    """Quoted for a POSIX shell. Inside the quotes, empty quotes break up the words of our line."""
    if _is_plain_word(text):
        return text
    quoted = "'" + text.replace("'", "'\"'\"'") + "'"
    return _OUR_WORDS.sub(_broken_up, quoted) if " " in text else quoted


def _broken_up(found: re.Match[str]) -> str:
    word = found.group()
    return f"{word[:1]}''{word[1:]}"


def search_arguments(request: Request) -> str:
    """As ldapsearch takes them."""
    # An attribute from the wire must not pass for an option when the line is pasted.
    guard = ["--"] if any(name.startswith("-") for name in request.attributes) else []
    options = "-s", request.scope, *request.options, *guard
    rest = map(shell_word, (request.filter, *request.attributes))
    return " ".join(("-b", shell_word(request.dn), *options, *rest))


def request_words(joined: Joined) -> list[str]:
    request = joined.request
    if request is None:
        if joined.is_late:
            return ["(responses that crossed its abandon)"]
        return ["(request not captured)" if joined.id else "(unsolicited)"]
    words = []
    if joined.operation == "search":
        words.append(search_arguments(request))
    elif request.dn:
        words.append(shell_word(request.dn))
    for note in (request.detail, request.controls):
        if note:
            words.append(f"[{_escaped(_IN_BRACKETS, note)}]")
    return words


def user_text(joined: Joined) -> str:
    """A user in parentheses is our own remark, never a name."""
    identity = joined.identity
    if identity.user is None:
        return "(not remembered)" if identity.why_unknown is WhyUnknown.FORGOTTEN else "(unknown)"
    name = printable(identity.user)
    return _escaped(_IN_USER, name) if identity.is_named else name


def user_words(joined: Joined) -> list[str]:
    request, words = joined.request, []
    if (
        joined.operation != "bind"
        and (request or joined.identity.user)
        and (user := user_text(joined))
    ):
        words.append(f"as {user}")
    if request and request.proxied_user is not None:
        words.append(f"for {_escaped(_IN_USER, printable(request.proxied_user)) or '(anonymous)'}")
    return words


def _remark(text: str) -> str:
    text = _escaped(_IN_OUTCOME, printable(text))
    return text if _is_balanced(text) else text.replace("(", "\\28").replace(")", "\\29")


def reason_text(joined: Joined) -> str:
    return _remark(joined.reason)


def diagnostic_text(joined: Joined) -> str:
    """The server's own words, if it gave any."""
    diagnostic = joined.diagnostic.rstrip("\0").strip()
    return f"({_remark(diagnostic)})" if diagnostic else ""


def finding_words(joined: Joined) -> list[str]:
    words = []
    if joined.operation == "search" and (joined.entries or joined.code is not None):
        words.append(count_of(joined.entries, "entry", "entries"))
    if joined.references:
        words.append(count_of(joined.references, "reference"))
    if joined.referrals:
        words.append("see " + " ".join(shell_word(printable(url)) for url in joined.referrals))
    return words + [_remark(note) for note in joined.notes] if joined.notes else words


def exchange_line(joined: Joined) -> str:
    words = [iso_time(joined.time_ns) or "-", f"{joined.client} > {joined.server}"]
    if joined.route.protection:
        words.append(f"({joined.route.protection})")
    words += f"#{joined.id}", joined.operation, *request_words(joined), *user_words(joined)
    if not joined.result:
        return " ".join(words)
    outcome = joined.result
    if joined.reason:
        outcome += f": {reason_text(joined)}"
    if joined.diagnostic and (diagnostic := diagnostic_text(joined)):
        outcome += f" {diagnostic}"
    parts = [outcome, *finding_words(joined)]
    if joined.latency_ms is not None:
        parts.append(f"{joined.latency_ms:.3f} ms")
    return f"{' '.join(words)} -> {', '.join(parts)}"


def event_text(event: EventRecord) -> str:
    return f"! {event.event}: {_escaped(_IN_OUTCOME, printable(event.detail))}"


def event_line(event: EventRecord) -> str:
    between = f" {event.source} > {event.destination}" if event.source else ""
    return f"{iso_time(event.time_ns) or '-'}{between} {event_text(event)}"
