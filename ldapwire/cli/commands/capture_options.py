"""The options of `ldapwire capture` that select, and how their values are read."""

import re
from collections.abc import Callable
from typing import Any

import click

from ldapwire.capture.message_kinds import CHANGES
from ldapwire.capture.operations import criteria
from ldapwire.capture.operations.joined import NO_ERRORS
from ldapwire.capture.operations.names import RESULT_NAMES
from ldapwire.capture.operations.selection import Selection
from ldapwire.capture.ports import MAX_PORT
from ldapwire.cli.commands.options import Command
from ldapwire.errors import LDAPWireError
from ldapwire.protocol.enums import ResultCode

_SHORT_NAMES = criteria.OPERATION_NAMES
_PORTS = {"ldap": 389, "ldaps": 636}
_UNANSWERED = {"unbind", "abandon"}


def _completing(words: list[str]) -> Callable[..., list[str]]:
    return lambda ctx, param, start: [word for word in words if word.startswith(start)]


def _reading(read: Callable[[Any], object]) -> Callable[..., object]:
    def callback(ctx: click.Context, param: click.Parameter, value: object) -> object:
        try:
            return None if value is None else read(value)
        except LDAPWireError as error:
            raise click.BadParameter(str(error)) from None

    return callback


def _milliseconds(value: str) -> float:
    if not (found := re.fullmatch(r"([0-9]+\.?[0-9]*|\.[0-9]+) ?(ms|s|)", value)):
        raise LDAPWireError(f"found {value!r}; expected milliseconds, or a time like 1.5s")
    number, unit = found.groups()
    return float(number) * (1000 if unit == "s" else 1)


def _ports(values: tuple[str, ...]) -> tuple[int, ...]:
    numbers = []
    for word in criteria.listed_words(values):
        number = int(word) if re.fullmatch(r"\+?[0-9]{1,9}", word) else _PORTS.get(word, -1)
        if not 0 <= number <= MAX_PORT:
            expected = f"ports from 0 to {MAX_PORT}, as in 389,636"
            raise LDAPWireError(f"found {word!r}; expected {expected}")
        numbers.append(number)
    return tuple(numbers)


ports = click.option(
    *("--port", "ports"),
    metavar="N",
    multiple=True,
    callback=_reading(_ports),
    help="Only to or from this port. Repeatable.",
)
_OPTIONS = (
    click.option("--failed", is_flag=True, help="Only operations and connections that failed."),
    click.option(
        *("--op", "--operation", "names"),
        metavar="NAME",
        multiple=True,
        callback=_reading(criteria.message_kinds),
        shell_complete=_completing(_SHORT_NAMES),
        help=f"Only this operation: {', '.join(_SHORT_NAMES)}. Repeatable.",
    ),
    click.option(
        *("--result", "codes"),
        metavar="CODE",
        multiple=True,
        callback=_reading(criteria.result_codes),
        shell_complete=_completing(list(RESULT_NAMES.values())),
        help="Only this result, such as 49 or invalidCredentials. Repeatable.",
    ),
    click.option(
        *("--user", "users"),
        metavar="NAME",
        multiple=True,
        help="Only by or for this user: a DN, a principal, or a short name. Repeatable.",
    ),
    click.option(
        "--since",
        "since_ns",
        metavar="TIME",
        callback=_reading(criteria.time_ns),
        help="Only from this time on.",
    ),
    click.option(
        "--until",
        "until_ns",
        metavar="TIME",
        callback=_reading(criteria.time_ns),
        help="Only before this time.",
    ),
    click.option(
        *("--min-latency", "least_ms"),
        metavar="MS",
        callback=_reading(_milliseconds),
        help="Only operations that took, or waited in vain, at least so many milliseconds.",
    ),
    click.option(
        *("--host", "is_host"),
        metavar="ADDRESS",
        multiple=True,
        callback=_reading(criteria.host_test),
        help="Only to or from this IP address or network. Repeatable.",
    ),
)


def selecting(command: Command) -> Command:
    """Adds an option for each field of `Selection`."""
    for option in reversed(_OPTIONS):
        command = option(command)
    return command


def refuse_contradictions(selection: Selection, as_ldif: bool) -> None:
    """Options that no capture could satisfy together."""
    since, until, operations = selection.since_ns, selection.until_ns, selection.operations
    if since is not None and until is not None and since >= until:
        reason = "--since is not before --until"
    elif operations and operations <= _UNANSWERED and selection.needs_result:
        reason = "an unbind or an abandon has no result, failure or latency"
    elif selection.failed and selection.codes and not _may_fail(selection):
        reason = "that --result is no failure, and --failed keeps only failures"
    elif as_ldif and selection.names and selection.names.isdisjoint({*CHANGES, "searchResEntry"}):
        reason = "--ldif writes only the entries of searches, and changes"
    else:
        return
    raise click.UsageError(f"this selection cannot keep anything: {reason}")


def _may_fail(selection: Selection) -> bool:
    """A SASL mechanism can reject a bind whose code says that it goes on."""
    has_binds = not selection.operations or "bind" in selection.operations
    return bool(selection.codes - set(NO_ERRORS)) or (
        has_binds and ResultCode.SASL_BIND_IN_PROGRESS in selection.codes
    )
