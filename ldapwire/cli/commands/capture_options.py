"""The options of `ldapwire capture` that select, and how their values are read."""

import ipaddress
import re
from collections.abc import Callable
from datetime import UTC, datetime, timedelta
from decimal import Decimal
from functools import lru_cache

import click

from ldapwire.capture.message_kinds import OPERATIONS
from ldapwire.capture.operations.names import RESULT_NAMES
from ldapwire.cli.commands.options import Command

_SHORT_NAMES = list(dict.fromkeys(OPERATIONS.values()))
_CODES = {name.lower(): code for code, name in RESULT_NAMES.items()}
_Values = tuple[str, ...]


def _words(values: _Values) -> list[str]:
    return [word.strip().lower() for value in values for word in value.split(",")]


def _completing(words: list[str]) -> Callable[..., list[str]]:
    return lambda ctx, param, start: [word for word in words if word.startswith(start)]


def _message_names(ctx: click.Context, param: click.Parameter, values: _Values) -> set[str]:
    chosen = set()
    for word in _words(values):
        names = {name for name, op in OPERATIONS.items() if word in (name.lower(), op.lower())}
        if not names:
            known = ", ".join(_SHORT_NAMES)
            raise click.BadParameter(
                f"{word!r} is not one of {known}, or a name like searchRequest"
            )
        chosen |= names
    return chosen


def _result_codes(ctx: click.Context, param: click.Parameter, values: _Values) -> set[int]:
    codes = set()
    for word in _words(values):
        code = int(word) if re.fullmatch("[0-9]{1,10}", word) else _CODES.get(word.replace("_", ""))
        if code is None:
            raise click.BadParameter(f"{word!r} is no number, and no name like invalidCredentials")
        codes.add(code)
    return codes


def _host_test(
    ctx: click.Context, param: click.Parameter, values: _Values
) -> Callable[[str], bool] | None:
    try:
        networks = [ipaddress.ip_network(value.strip("[]"), strict=False) for value in values]
    except ValueError as error:
        raise click.BadParameter(f"{error}; names are not looked up") from None

    @lru_cache(4096)
    def is_chosen(address: str) -> bool:
        return any(ipaddress.ip_address(address) in network for network in networks)

    return is_chosen if networks else None


def _time_ns(ctx: click.Context, param: click.Parameter, value: str | None) -> int | None:
    if value is None:
        return None
    if re.fullmatch(r"[0-9]{9,12}(\.[0-9]+)?", value):  # as --json writes it
        return int(Decimal(value).scaleb(9))
    try:
        moment = datetime.fromisoformat(value)
    except ValueError:
        expected = "a time like 2026-01-31T08:00 (UTC unless it has a zone), or seconds from 1970"
        raise click.BadParameter(f"found {value!r}; expected {expected}") from None
    since = moment.replace(tzinfo=moment.tzinfo or UTC) - datetime.fromtimestamp(0, UTC)
    return since // timedelta(microseconds=1) * 1000


def _milliseconds(ctx: click.Context, param: click.Parameter, value: str | None) -> float | None:
    if value is None:
        return None
    if not (found := re.fullmatch(r"([0-9]+\.?[0-9]*|\.[0-9]+) ?(ms|s|)", value)):
        raise click.BadParameter(f"found {value!r}; expected milliseconds, or a time like 1.5s")
    number, unit = found.groups()
    return float(number) * (1000 if unit == "s" else 1)


_OPTIONS = (
    click.option("--failed", is_flag=True, help="Only operations and connections that failed."),
    click.option(
        *("--op", "--operation", "names"),
        metavar="NAME",
        multiple=True,
        callback=_message_names,
        shell_complete=_completing(_SHORT_NAMES),
        help=f"Only this operation: {', '.join(_SHORT_NAMES)}. Repeatable.",
    ),
    click.option(
        *("--result", "codes"),
        metavar="CODE",
        multiple=True,
        callback=_result_codes,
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
        "--since", "since_ns", metavar="TIME", callback=_time_ns, help="Only from this time on."
    ),
    click.option(
        "--until", "until_ns", metavar="TIME", callback=_time_ns, help="Only before this time."
    ),
    click.option(
        *("--min-latency", "least_ms"),
        metavar="MS",
        callback=_milliseconds,
        help="Only operations that took at least so many milliseconds.",
    ),
    click.option(
        *("--host", "is_host"),
        metavar="ADDRESS",
        multiple=True,
        callback=_host_test,
        help="Only to or from this IP address or network. Repeatable.",
    ),
)


def selecting(command: Command) -> Command:
    """Adds an option for each field of `Selection`."""
    for option in reversed(_OPTIONS):
        command = option(command)
    return command
