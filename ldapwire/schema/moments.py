"""A datetime, as the value of an attribute."""

from datetime import UTC, datetime, timedelta
from functools import cache

from ldapwire.errors import EncodeError
from ldapwire.schema import active_directory, directory_types, standard_types, tables
from ldapwire.schema.times import FILETIME_START, FILETIME_TYPES, FIRST_MOMENT, LOCKED_FOR_GOOD

# Active Directory writes these with a fraction, and asks for one in a filter.
_WITH_FRACTION = "whencreated", "whenchanged", "dscorepropagationdata"


@cache
def _integer_types() -> dict[str, str]:
    """The name of each built-in one, by that name and by its OID."""
    directory = directory_types.TYPES, directory_types.LATE_TYPES
    return {
        key: fields["names"][0].lower()
        for table in (standard_types.TYPES, *directory, active_directory.TYPES)
        for fields in tables.type_fields(table)
        if fields["equality"] == "integerMatch"
        for key in (fields["oid"], fields["names"][0].lower())
    }


def moment_octets(moment: datetime, attribute: str) -> bytes:
    """For most attributes, it is a Generalized Time in UTC."""
    if moment.utcoffset() is None:
        raise EncodeError(f"found {moment}, which has no time zone; expected an aware datetime")
    name = attribute.lower().partition(";")[0]
    if _integer_types().get(name, name) in FILETIME_TYPES:
        if moment <= FILETIME_START:  # 0 may mean never
            raise EncodeError(f"found {moment}; {attribute} takes a time after the start of 1601")
        return b"%d" % ((moment - FILETIME_START) // timedelta(microseconds=1) * 10)
    if name in _integer_types():
        raise EncodeError(f"{attribute} holds a number in a unit of its own; give it an int")
    if name == "pwdaccountlockedtime" and moment == FIRST_MOMENT:
        return LOCKED_FOR_GOOD
    try:
        utc = moment.astimezone(UTC)
    except OverflowError:
        raise EncodeError(f"found {moment}, which in UTC is in no year from 1 to 9999") from None
    fraction = f".{utc.microsecond:06}".rstrip("0").rstrip(".")
    fraction = fraction or (".0" if name in _WITH_FRACTION else "")
    return f"{utc.year:04}{utc:%m%d%H%M%S}{fraction}Z".encode()
