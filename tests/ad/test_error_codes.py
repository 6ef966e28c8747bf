"""The codes in Active Directory's diagnostic messages."""

import pytest

from ldapwire.ad.error_codes import explain_diagnostic


@pytest.mark.parametrize(
    ("diagnostic", "reason"),
    [
        ("80090308: LdapErr: DSID-0C09044E, comment: x, data 775, v4563\0", "account locked out"),
        (
            "80090346: LdapErr: DSID-0C0906AD, comment: x, data 80090346, v4563",
            "channel binding is missing or wrong",
        ),
        (
            "00002098: SecErr: DSID-03150F94, problem 4003 (INSUFF_ACCESS_RIGHTS), data 0",
            "insufficient access rights",
        ),
        ("000020EF: SvcErr: DSID-020A157B, problem 5012 (DIR_ERROR), data 5", ""),
        ("no such entry, data 533, sorry", ""),
    ],
)
def test_only_a_known_code_in_its_place_gives_a_reason(diagnostic, reason):
    assert explain_diagnostic(diagnostic) == reason
