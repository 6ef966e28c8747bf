"""The times of a capture as text, in UTC."""

from datetime import UTC, datetime
from functools import lru_cache

_BILLION = 10**9


def iso_time(time_ns: int | None) -> str:
    if time_ns is None:
        return ""
    seconds, nanoseconds = divmod(time_ns, _BILLION)
    second = _iso_second(seconds)
    return f"{second}.{nanoseconds // 1000:06d}Z" if second else epoch_seconds(time_ns)


@lru_cache(64)
def _iso_second(seconds: int) -> str:
    try:
        return f"{datetime.fromtimestamp(seconds, UTC):%Y-%m-%dT%H:%M:%S}"
    except (OverflowError, OSError, ValueError):
        return ""


def epoch_seconds(time_ns: int) -> str:
    """Exact, which a float would not be."""
    seconds, nanoseconds = divmod(abs(time_ns), _BILLION)
    return f"{'-' if time_ns < 0 else ''}{seconds}.{nanoseconds:09d}"
