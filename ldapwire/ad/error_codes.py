"""What the Windows error codes in Active Directory's diagnostic messages mean ([MS-ERREF] 2.2)."""

import re

_MEANINGS = {
    0x5: "access denied",
    0x1F: "the change cannot be made, often a password sent without encryption",
    0x56: "the old password is wrong",
    0x57: "a parameter is invalid",
    0x4DC: "a successful bind must come first",
    0x524: "the account already exists",
    0x525: "no such user",
    0x52B: "the old password is wrong",
    0x52C: "the password has characters that are not allowed",
    0x52D: "the password breaks the policy on length, complexity, history or age",
    0x52E: "wrong password or unknown user",
    0x52F: "an account restriction forbids this logon",
    0x530: "logon not allowed at this time",
    0x531: "logon not allowed from this workstation",
    0x532: "password expired",
    0x533: "account disabled",
    0x534: "the account name maps to no SID",
    0x561: "not a member of the group",
    0x562: "already a member of the group",
    0x568: "the user is in too many groups",
    0x569: "this kind of logon is not granted to the user",
    0x576: "the clocks of client and server differ",
    0x701: "account expired",
    0x773: "the user must change the password",
    0x775: "account locked out",
    0x200B: "a value does not fit the attribute's syntax",
    0x2024: "an administrative limit is exceeded",
    0x2028: "the server requires signing or TLS",
    0x202B: "the name belongs to another domain",
    0x2071: "the object already exists",
    0x2077: "this kind of change is not allowed",
    0x2081: "the attribute takes a single value",
    0x2083: "the value already exists",
    0x208D: "object not found",
    0x208F: "the name has bad syntax",
    0x2098: "insufficient access rights",
    0x209A: "only the account manager may change the attribute",
    0x20B1: "only the system may change the attribute",
    0x21C7: "the service principal name is not unique in the forest",
    0x21C8: "the user principal name is not unique in the forest",
    0x80090346: "channel binding is missing or wrong",
}
_leading_code = re.compile(r"([0-9A-Fa-f]{8}): ").match
_data_code = re.compile(r", data ([0-9A-Fa-f]{1,8})(?:,|\s*$)").search


def explain_diagnostic(diagnostic: str) -> str:
    """Empty where it has no known code. A security error (8009xxxx) has its cause in `data`."""
    if not (leading := _leading_code(diagnostic)):
        return ""
    data = _data_code(diagnostic) if leading[1].startswith("8009") else None
    return (data and _MEANINGS.get(int(data[1], 16))) or _MEANINGS.get(int(leading[1], 16), "")
