"""The values of controls and extended operations."""

from pyasn1.type import constraint, namedval, univ

from ldapwire.specs._notation import (
    context,
    default,
    fields,
    integer,
    optional,
    required,
    tagged,
    tagged_choice,
)
from ldapwire.specs.filter import AssertionValue
from ldapwire.specs.message import ResultCode
from ldapwire.specs.text import LDAPString


class PagedResultsValue(univ.Sequence):
    """The value of `PagedResults` (RFC 2696)."""

    componentType = fields(required("size", integer()), required("cookie", univ.OctetString()))


class SortKey(univ.Sequence):
    componentType = fields(
        required("attributeType", LDAPString()),
        optional("orderingRule", tagged(0, LDAPString())),
        default("reverseOrder", tagged(1, univ.Boolean(False))),
    )


class SortKeyList(univ.SequenceOf):
    """The value of `SortRequest` (RFC 2891 1.1)."""

    componentType = SortKey()


class SortResult(univ.Sequence):
    """The value of `SortResponse` (RFC 2891 1.2)."""

    componentType = fields(
        required("sortResult", ResultCode()), optional("attributeType", tagged(0, LDAPString()))
    )


class VLVByOffset(univ.Sequence):
    tagSet = context(0, univ.Sequence)
    componentType = fields(required("offset", integer()), required("contentCount", integer()))


class VLVByValue(AssertionValue):
    tagSet = context(1, univ.OctetString)


class VLVTarget(univ.Choice):
    componentType = fields(
        required("byOffset", VLVByOffset()), required("greaterThanOrEqual", VLVByValue())
    )


class VirtualListViewRequest(univ.Sequence):
    """The value of `VLVRequest` (draft-ietf-ldapext-ldapv3-vlv-09 6.1)."""

    componentType = fields(
        required("beforeCount", integer()),
        required("afterCount", integer()),
        required("target", VLVTarget()),
        optional("contextID", univ.OctetString()),
    )


class VirtualListViewResponse(univ.Sequence):
    """The value of `VLVResponse` (draft-ietf-ldapext-ldapv3-vlv-09 6.2)."""

    componentType = fields(
        required("targetPosition", integer()),
        required("contentCount", integer()),
        required("virtualListViewResult", ResultCode()),
        optional("contextID", univ.OctetString()),
    )


class SyncMode(univ.Enumerated):
    namedValues = namedval.NamedValues(refreshOnly=1, refreshAndPersist=3)


class SyncRequestValue(univ.Sequence):
    """The value of `SyncRequest` (RFC 4533 2.2)."""

    componentType = fields(
        required("mode", SyncMode()),
        optional("cookie", univ.OctetString()),
        default("reloadHint", univ.Boolean(False)),
    )


class SyncEntryState(univ.Enumerated):
    namedValues = namedval.NamedValues(present=0, add=1, modify=2, delete=3)


class SyncUUID(univ.OctetString):
    subtypeSpec = univ.OctetString.subtypeSpec + constraint.ValueSizeConstraint(16, 16)


class SyncStateValue(univ.Sequence):
    """The value of `SyncState` (RFC 4533 2.3)."""

    componentType = fields(
        required("state", SyncEntryState()),
        required("entryUUID", SyncUUID()),
        optional("cookie", univ.OctetString()),
    )


class SyncDoneValue(univ.Sequence):
    """The value of `SyncDone` (RFC 4533 2.4)."""

    componentType = fields(
        optional("cookie", univ.OctetString()), default("refreshDeletes", univ.Boolean(False))
    )


class SyncNewCookie(univ.OctetString):
    tagSet = context(0, univ.OctetString)


class _SyncRefresh(univ.Sequence):
    componentType = fields(
        optional("cookie", univ.OctetString()), default("refreshDone", univ.Boolean(True))
    )


class SyncRefreshDelete(_SyncRefresh):
    tagSet = context(1, univ.Sequence)


class SyncRefreshPresent(_SyncRefresh):
    tagSet = context(2, univ.Sequence)


class SyncIdSet(univ.Sequence):
    tagSet = context(3, univ.Sequence)
    componentType = fields(
        *SyncDoneValue.componentType.namedTypes,
        required("syncUUIDs", univ.SetOf(componentType=SyncUUID())),
    )


class SyncInfoValue(univ.Choice):
    """The value of `SyncInfo` (RFC 4533 2.5)."""

    componentType = fields(
        required("newcookie", SyncNewCookie()),
        required("refreshDelete", SyncRefreshDelete()),
        required("refreshPresent", SyncRefreshPresent()),
        required("syncIdSet", SyncIdSet()),
    )


class TimeBeforeExpiration(univ.Integer):
    tagSet = context(0, univ.Integer)
    subtypeSpec = integer().subtypeSpec


class GraceAuthNsRemaining(univ.Integer):
    tagSet = context(1, univ.Integer)
    subtypeSpec = integer().subtypeSpec


class PasswordPolicyWarning(univ.Choice):
    tagSet = tagged_choice(0)
    componentType = fields(
        required("timeBeforeExpiration", TimeBeforeExpiration()),
        required("graceAuthNsRemaining", GraceAuthNsRemaining()),
    )


class PasswordPolicyError(univ.Enumerated):
    tagSet = context(1, univ.Enumerated)
    namedValues = namedval.NamedValues(
        passwordExpired=0,
        accountLocked=1,
        changeAfterReset=2,
        passwordModNotAllowed=3,
        mustSupplyOldPassword=4,
        insufficientPasswordQuality=5,
        passwordTooShort=6,
        passwordTooYoung=7,
        passwordInHistory=8,
        passwordTooLong=9,
    )


class PasswordPolicyResponseValue(univ.Sequence):
    """The value of `PasswordPolicyResponse` (draft-behera-ldap-password-policy 6.2)."""

    componentType = fields(
        optional("warning", PasswordPolicyWarning()), optional("error", PasswordPolicyError())
    )


class PersistentSearchValue(univ.Sequence):
    """The value of `PersistentSearch` (draft-ietf-ldapext-psearch-03)."""

    componentType = fields(
        required("changeTypes", univ.Integer()),
        required("changesOnly", univ.Boolean()),
        required("returnECs", univ.Boolean()),
    )


class EntryChangeType(univ.Enumerated):
    namedValues = namedval.NamedValues(add=1, delete=2, modify=4, modDN=8)


class EntryChangeNotificationValue(univ.Sequence):
    """The value of `EntryChangeNotification` (draft-ietf-ldapext-psearch-03)."""

    componentType = fields(
        required("changeType", EntryChangeType()),
        optional("previousDN", LDAPString()),
        optional("changeNumber", univ.Integer()),
    )


class DirSyncValue(univ.Sequence):
    """The value of `DirSync` ([MS-ADTS] 3.1.1.3.4.1.3). The response has the same shape."""

    componentType = fields(
        required("flags", integer(-(2**31), 2**32 - 1)),  # signed, though some send it unsigned
        required("maxBytes", univ.Integer()),
        required("cookie", univ.OctetString()),
    )


class SDFlagsRequestValue(univ.Sequence):
    """The value of `SDFlags` ([MS-ADTS] 3.1.1.3.4.1.11)."""

    componentType = fields(required("flags", univ.Integer()))


class ExtendedDNRequestValue(univ.Sequence):
    """The value of `ExtendedDNRequest` ([MS-ADTS] 3.1.1.3.4.1.5)."""

    componentType = fields(required("flag", univ.Integer()))


class PasswdModifyRequestValue(univ.Sequence):
    """The value of `PasswordModify` (RFC 3062 2)."""

    componentType = fields(
        optional("userIdentity", tagged(0, LDAPString())),
        optional("oldPasswd", tagged(1, AssertionValue())),
        optional("newPasswd", tagged(2, AssertionValue())),
    )


class PasswdModifyResponseValue(univ.Sequence):
    """The value of `PasswordModifyResponse` (RFC 3062 2)."""

    componentType = fields(optional("genPasswd", tagged(0, AssertionValue())))


class CancelRequestValue(univ.Sequence):
    """The value of `Cancel` (RFC 3909 2.1)."""

    componentType = fields(required("cancelID", integer()))
