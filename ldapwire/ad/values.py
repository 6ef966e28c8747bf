"""What the value of one of Active Directory's attributes means, where its bytes do not say."""

import re
from collections.abc import Callable
from datetime import datetime, timedelta
from functools import partial

from ldapwire.ad import flags
from ldapwire.ad.identifiers import identifier_reader
from ldapwire.ad.netlogon import describe_reply
from ldapwire.ad.sddl import sddl
from ldapwire.errors import DecodeError

_NEVER = (1 << 63) - 1
_ACCOUNT_TYPES = {  # [MS-SAMR] 2.2.1.9
    0x00000000: "DOMAIN_OBJECT",
    0x10000000: "GROUP_OBJECT",
    0x10000001: "NON_SECURITY_GROUP_OBJECT",
    0x20000000: "ALIAS_OBJECT",
    0x20000001: "NON_SECURITY_ALIAS_OBJECT",
    0x30000000: "USER_OBJECT",
    0x30000001: "MACHINE_ACCOUNT",
    0x30000002: "TRUST_ACCOUNT",
}


def _number(value: bytes) -> int:
    if not re.fullmatch(rb"-?[0-9]{1,19}", value):
        raise DecodeError("expected an integer", 0)
    return int(value)


def _flags(names: flags.Flags, value: bytes) -> str:
    if not -(1 << 31) <= (word := _number(value)) < 1 << 32:
        raise DecodeError("expected 32 bits", 0)
    return flags.flag_names(names, word & 0xFFFFFFFF)


def _time(zero: str, value: bytes) -> str | None:
    """A FILETIME counts 100 ns from 1601."""
    if (ticks := _number(value)) in (0, _NEVER):
        return "never" if ticks else zero
    try:
        moment = datetime(1601, 1, 1) + timedelta(seconds=ticks // 10**7)
    except OverflowError:
        return None
    return f"{moment.isoformat()}Z" if ticks > 0 else None


def _interval(value: bytes) -> str | None:
    """Intervals are negative."""
    if (ticks := -_number(value)) > _NEVER:
        return "for ever"
    return str(timedelta(seconds=ticks // 10**7)) if ticks > 0 else None


def _nt_version(value: bytes) -> str | None:
    word = int.from_bytes(value, "little")
    return flags.flag_names(flags.NT_VERSION, word) if len(value) == 4 else None


_KINDS: dict[str, Callable[[bytes], str | None]] = {
    "userAccountControl msDS-User-Account-Control-Computed": partial(_flags, flags.ACCOUNT),
    "groupType": partial(_flags, flags.GROUP),
    "msDS-SupportedEncryptionTypes": partial(_flags, flags.ENCRYPTION_TYPES),
    "sAMAccountType": lambda value: _ACCOUNT_TYPES.get(_number(value)),
    "pwdLastSet": partial(_time, "the password must be changed"),
    "lockoutTime": partial(_time, "not locked out"),
    """accountExpires badPasswordTime lastLogon lastLogoff lastLogonTimestamp creationTime
    msDS-UserPasswordExpiryTimeComputed ms-Mcs-AdmPwdExpirationTime msLAPS-PasswordExpirationTime
    msDS-LastSuccessfulInteractiveLogonTime msDS-LastFailedInteractiveLogonTime
    """: partial(_time, "never"),
    """maxPwdAge minPwdAge lockoutDuration lockOutObservationWindow forceLogoff
    msDS-MaximumPasswordAge msDS-MinimumPasswordAge msDS-LockoutDuration
    msDS-LockoutObservationWindow""": _interval,
    """nTSecurityDescriptor msDS-AllowedToActOnBehalfOfOtherIdentity msDS-GroupMSAMembership
    msExchMailboxSecurityDescriptor fRSRootSecurity""": sddl,
    "Netlogon": describe_reply,
    "NtVer": _nt_version,
}
_BY_TYPE = {name.lower(): explain for names, explain in _KINDS.items() for name in names.split()}


def explainer(attribute: str) -> Callable[[bytes], str | None] | None:
    """None for an attribute whose values need no words."""
    name = attribute.lower().partition(";")[0]
    explain = _BY_TYPE.get(name) or identifier_reader(name)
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
