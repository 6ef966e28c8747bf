"""The times of a capture as text, in UTC."""

from datetime import UTC, datetime
from functools import lru_cache

_BILLION = 10**9


def iso_time(time_ns: int | None) -> str:
    if time_ns is None:
        return ""
    second = _iso_second(time_ns // _BILLION)
    return f"{second}.{time_ns // 1000 % 1_000_000:06}Z" if second else epoch_seconds(time_ns)


@lru_cache(64)
def _iso_second(seconds: int) -> str:
    try:
        return f"{datetime.fromtimestamp(seconds, UTC):%Y-%m-%dT%H:%M:%S}"
    except (OverflowError, OSError, ValueError):
        return ""


def epoch_seconds(time_ns: int) -> str:
    """Exact, which a float would not be."""
    digits = f"{time_ns}" if time_ns >= _BILLION else f"{time_ns:0{10 + (time_ns < 0)}}"
    return f"{digits[:-9]}.{digits[-9:]}"
