"""Generalized Time (RFC 4517 3.3.13), and the attributes that hold a moment in another form."""

import re
from datetime import UTC, date, datetime, timedelta
from typing import NamedTuple

_match_time = re.compile(
    rb"([0-9]{4})([0-9]{2})([0-9]{2})([01][0-9]|2[0-3])(?:([0-5][0-9])([0-5][0-9]|60)?)?"
    rb"(?:[.,]([0-9]{1,100}))?(?:Z|([+-])([01][0-9]|2[0-3])([0-5][0-9])?)"
).fullmatch
_DAYS_IN_400_YEARS = 146097

# Active Directory's FILETIME counts 100 ns from here. `ad.values` has what their zeros mean.
FILETIME_START = datetime(1601, 1, 1, tzinfo=UTC)
FILETIME_TYPES = frozenset(
    """pwdLastSet lockoutTime accountExpires badPasswordTime lastLogon lastLogoff lastLogonTimestamp
    creationTime msDS-UserPasswordExpiryTimeComputed ms-Mcs-AdmPwdExpirationTime
    msLAPS-PasswordExpirationTime msDS-LastSuccessfulInteractiveLogonTime
    msDS-LastFailedInteractiveLogonTime""".lower().split()
)
FIRST_MOMENT = datetime.min.replace(tzinfo=UTC)
LOCKED_FOR_GOOD = b"000001010000Z"  # in pwdAccountLockedTime; no datetime is that early


class Moment(NamedTuple):
    seconds: int  # in UTC, with `date.toordinal`'s days
    fraction: str  # its decimal digits, without zeros at the end

    def to_datetime(self) -> datetime:
        """It is an OverflowError outside the years 1 to 9999."""
        since = timedelta(-1, self.seconds, int(self.fraction[:6].ljust(6, "0")))
        return FIRST_MOMENT + since


def read_time(value: bytes) -> Moment | None:
    """None if it is not valid. A fraction belongs to the last unit that is written."""
    if (found := _match_time(value)) is None:
        return None
    year, month, day, hour, minute, second, fraction, sign, zone_hour, zone_minute = found.groups()
    # The calendar repeats after 400 years, and `date` has no year 0.
    cycles, year_in_cycle = divmod(int(year), 400)
    try:
        days = date(400 + year_in_cycle, int(month), int(day)).toordinal()
    except ValueError:
        return None
    days += _DAYS_IN_400_YEARS * (cycles - 1)
    zone = (int(zone_hour or 0) * 60 + int(zone_minute or 0)) * (-60 if sign == b"-" else 60)
    seconds = ((days * 24 + int(hour)) * 60 + int(minute or 0)) * 60 + int(second or 0) - zone
    if not fraction:
        return Moment(seconds, "")
    unit = 1 if second else 60 if minute else 3600
    more, rest = divmod(int(fraction) * unit, 10 ** len(fraction))
    return Moment(seconds + more, str(rest).zfill(len(fraction)).rstrip("0"))
