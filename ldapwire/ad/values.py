"""What the value of one of Active Directory's attributes means, where its bytes do not say.

`Entry.typed` gives a `Meaning`'s value, and the comments of `capture --ldif` its words.
"""

import re
from collections.abc import Callable
from datetime import timedelta
from enum import IntEnum, IntFlag
from functools import partial
from typing import Any, NamedTuple, TypeAlias

from ldapwire.ad import flags
from ldapwire.ad.identifiers import identifier_reader
from ldapwire.ad.netlogon import describe_reply
from ldapwire.ad.sddl import sddl
from ldapwire.errors import DecodeError
from ldapwire.schema.times import FILETIME_START, FILETIME_TYPES


class Meaning(NamedTuple):
    value: Any  # None for a number that stands for no moment or no length of time
    words: str | None


Reader: TypeAlias = Callable[[bytes], Meaning]


def _flag_class(name: str, names: flags.Flags) -> Any:
    return IntFlag(name, {word: bit for bit, word in names.items()}, module=__name__)


# Pickles name these classes.
AccountControl = _flag_class("AccountControl", flags.ACCOUNT)
GroupType = _flag_class("GroupType", flags.GROUP)
EncryptionTypes = _flag_class("EncryptionTypes", flags.ENCRYPTION_TYPES)


class AccountType(IntEnum):
    """[MS-SAMR] 2.2.1.9"""

    DOMAIN_OBJECT = 0x00000000
    GROUP_OBJECT = 0x10000000
    NON_SECURITY_GROUP_OBJECT = 0x10000001
    ALIAS_OBJECT = 0x20000000
    NON_SECURITY_ALIAS_OBJECT = 0x20000001
    USER_OBJECT = 0x30000000
    MACHINE_ACCOUNT = 0x30000001
    TRUST_ACCOUNT = 0x30000002


_LARGEST, _SMALLEST = (1 << 63) - 1, -(1 << 63)
# A FILETIME of 0 is the start of 1601, so an expiry time of 0 has passed.
_EXPIRED = Meaning(FILETIME_START, "expired")
_ZERO_TIMES = {
    "accountexpires": Meaning(None, "never"),
    "lockouttime": Meaning(None, "not locked out"),
    "pwdlastset": Meaning(None, "the password must be changed"),
    "msds-userpasswordexpirytimecomputed": _EXPIRED,  # [MS-ADTS] 3.1.1.4.5.33
    "ms-mcs-admpwdexpirationtime": _EXPIRED,
    "mslaps-passwordexpirationtime": _EXPIRED,
}
_NOT_RECORDED = Meaning(None, "not recorded")  # as for a logon, which each controller counts alone
_FOR_EVER = Meaning(None, "for ever")


def _number(value: bytes) -> int:
    if not re.fullmatch(rb"-?[0-9]{1,19}", value):
        raise DecodeError("expected an integer", 0)
    return int(value)


def _flags(kind: Callable[[int], int], names: flags.Flags, value: bytes) -> Meaning:
    if not -(1 << 31) <= (number := _number(value)) < 1 << 32:
        raise DecodeError("expected 32 bits", 0)
    word = number & 0xFFFFFFFF
    return Meaning(kind(word), flags.flag_names(names, word))


def _account_type(value: bytes) -> Meaning:
    number = _number(value)
    known = next((kind for kind in AccountType if kind == number), None)
    return Meaning(number, None) if known is None else Meaning(known, known.name)


def _time(zero: Meaning, value: bytes) -> Meaning:
    if (ticks := _number(value)) in (0, _LARGEST):
        return Meaning(None, "never") if ticks else zero
    try:
        moment = FILETIME_START + timedelta(microseconds=ticks // 10)
    except OverflowError:
        moment = None
    if moment is None or ticks < 0:
        raise DecodeError("expected a time in the years 1601 to 9999", 0)
    return Meaning(moment, f"{moment:%Y-%m-%dT%H:%M:%S}Z")


def _interval(zero: Meaning, value: bytes) -> Meaning:
    if (ticks := _number(value)) in (0, _SMALLEST):
        return _FOR_EVER if ticks else zero
    if ticks > 0:
        raise DecodeError("expected a length of time, which is negative", 0)
    return Meaning(timedelta(microseconds=-ticks // 10), str(timedelta(seconds=-ticks // 10**7)))


def _nt_version(value: bytes) -> str | None:
    word = int.from_bytes(value, "little")
    return flags.flag_names(flags.NT_VERSION, word) if len(value) == 4 else None


def _by_name(readers: dict[str, Any]) -> dict[str, Any]:
    return {name.lower(): read for names, read in readers.items() for name in names.split()}


_OF_INTEGERS: dict[str, Reader] = _by_name(
    {
        "userAccountControl msDS-User-Account-Control-Computed": partial(
            _flags, AccountControl, flags.ACCOUNT
        ),
        "groupType": partial(_flags, GroupType, flags.GROUP),
        "msDS-SupportedEncryptionTypes": partial(_flags, EncryptionTypes, flags.ENCRYPTION_TYPES),
        "sAMAccountType": _account_type,
        "maxPwdAge msDS-MaximumPasswordAge lockoutDuration msDS-LockoutDuration": partial(
            _interval, _FOR_EVER
        ),
        """minPwdAge msDS-MinimumPasswordAge lockOutObservationWindow forceLogoff
        msDS-LockoutObservationWindow""": partial(_interval, Meaning(timedelta(), None)),
    }
) | {name: partial(_time, _ZERO_TIMES.get(name, _NOT_RECORDED)) for name in FILETIME_TYPES}
# These have words, and no other value than their bytes.
_DESCRIBERS: dict[str, Callable[[bytes], str | None]] = _by_name(
    {
        """nTSecurityDescriptor msDS-AllowedToActOnBehalfOfOtherIdentity msDS-GroupMSAMembership
        msExchMailboxSecurityDescriptor fRSRootSecurity""": sddl,
        "Netlogon": describe_reply,
        "NtVer": _nt_version,
    }
)


def _type_of(attribute: str) -> str:
    return attribute.lower().partition(";")[0]


def integer_reader(attribute: str) -> Reader | None:
    """For an attribute whose integers are flags, times or lengths of time."""
    return _OF_INTEGERS.get(_type_of(attribute))


def explainer(attribute: str) -> Callable[[bytes], str | None] | None:
    """None for an attribute whose values need no words."""
    read = integer_reader(attribute)
    describe = _DESCRIBERS.get(_type_of(attribute)) or identifier_reader(attribute)
    explain = (lambda value: read(value).words) if read else describe
    return explain and partial(_if_valid, explain)


def _if_valid(explain: Callable[[bytes], str | None], value: bytes) -> str | None:
    try:
        return explain(value)
    except DecodeError:
        return None


def explain_value(attribute: str, value: bytes) -> str | None:
    """None for any other attribute, and for a value that is not of the attribute's kind."""
    explain = explainer(attribute)
    return explain(value) if explain else None
