"""LDAPMessage and its 21 operations (RFC 4511 appendix B), with Active Directory's additions."""

from pyasn1.type import namedval, univ

from ldapwire.specs._notation import (
    NOT_EMPTY,
    application,
    context,
    default,
    fields,
    integer,
    optional,
    required,
    tagged,
)
from ldapwire.specs.filter import AssertionValue, AttributeValueAssertion, Filter
from ldapwire.specs.text import LDAPString


class ResultCode(univ.Enumerated):
    namedValues = namedval.NamedValues(
        success=0,
        operationsError=1,
        protocolError=2,
        timeLimitExceeded=3,
        sizeLimitExceeded=4,
        compareFalse=5,
        compareTrue=6,
        authMethodNotSupported=7,
        strongerAuthRequired=8,
        referral=10,
        adminLimitExceeded=11,
        unavailableCriticalExtension=12,
        confidentialityRequired=13,
        saslBindInProgress=14,
        noSuchAttribute=16,
        undefinedAttributeType=17,
        inappropriateMatching=18,
        constraintViolation=19,
        attributeOrValueExists=20,
        invalidAttributeSyntax=21,
        noSuchObject=32,
        aliasProblem=33,
        invalidDNSyntax=34,
        aliasDereferencingProblem=36,
        inappropriateAuthentication=48,
        invalidCredentials=49,
        insufficientAccessRights=50,
        busy=51,
        unavailable=52,
        unwillingToPerform=53,
        loopDetect=54,
        sortControlMissing=60,  # virtual list view
        offsetRangeError=61,  # virtual list view
        namingViolation=64,
        objectClassViolation=65,
        notAllowedOnNonLeaf=66,
        notAllowedOnRDN=67,
        entryAlreadyExists=68,
        objectClassModsProhibited=69,
        affectsMultipleDSAs=71,
        virtualListViewError=76,
        other=80,
        canceled=118,  # 118 to 121: RFC 3909
        noSuchOperation=119,
        tooLate=120,
        cannotCancel=121,
        assertionFailed=122,  # RFC 4528
        authorizationDenied=123,  # RFC 4370
        syncRefreshRequired=4096,  # RFC 4533
    )


class Scope(univ.Enumerated):
    namedValues = namedval.NamedValues(
        baseObject=0, singleLevel=1, wholeSubtree=2, subordinateSubtree=3
    )


class DerefAliases(univ.Enumerated):
    namedValues = namedval.NamedValues(
        neverDerefAliases=0, derefInSearching=1, derefFindingBaseObj=2, derefAlways=3
    )


class ModifyOperation(univ.Enumerated):
    namedValues = namedval.NamedValues(add=0, delete=1, replace=2, increment=3)  # 3: RFC 4525


class Referral(univ.SequenceOf):
    componentType = LDAPString()
    subtypeSpec = univ.SequenceOf.subtypeSpec + NOT_EMPTY


class AttributeSelection(univ.SequenceOf):
    """The attributes that a search asks for (RFC 4511 4.5.1.8)."""

    componentType = LDAPString()


class PartialAttribute(univ.Sequence):
    componentType = fields(
        required("type", LDAPString()), required("vals", univ.SetOf(componentType=AssertionValue()))
    )


class PartialAttributeList(univ.SequenceOf):
    componentType = PartialAttribute()


class LDAPResult(univ.Sequence):
    componentType = fields(
        required("resultCode", ResultCode()),
        required("matchedDN", LDAPString()),
        required("diagnosticMessage", LDAPString()),
        optional("referral", tagged(3, Referral())),
    )


class SimpleCredentials(AssertionValue):
    tagSet = context(0, univ.OctetString)


class SaslCredentials(univ.Sequence):
    tagSet = context(3, univ.Sequence)
    componentType = fields(
        required("mechanism", LDAPString()), optional("credentials", univ.OctetString())
    )


class SicilyPackageDiscovery(univ.OctetString):
    tagSet = context(9, univ.OctetString)


class SicilyNegotiate(univ.OctetString):
    tagSet = context(10, univ.OctetString)


class SicilyResponse(univ.OctetString):
    tagSet = context(11, univ.OctetString)


class AuthenticationChoice(univ.Choice):
    componentType = fields(
        required("simple", SimpleCredentials()),
        required("sasl", SaslCredentials()),
        # [MS-ADTS] 5.1.1.1.3
        required("sicilyPackageDiscovery", SicilyPackageDiscovery()),
        required("sicilyNegotiate", SicilyNegotiate()),
        required("sicilyResponse", SicilyResponse()),
    )


class BindRequest(univ.Sequence):
    tagSet = application(0, univ.Sequence)
    componentType = fields(
        required("version", integer(1, 127)),
        required("name", LDAPString()),
        required("authentication", AuthenticationChoice()),
    )


class BindResponse(univ.Sequence):
    tagSet = application(1, univ.Sequence)
    componentType = fields(
        *LDAPResult.componentType.namedTypes,
        optional("serverSaslCreds", tagged(7, univ.OctetString())),
    )


class UnbindRequest(univ.Null):
    tagSet = application(2, univ.Null)


class SearchRequest(univ.Sequence):
    tagSet = application(3, univ.Sequence)
    componentType = fields(
        required("baseObject", LDAPString()),
        required("scope", Scope()),
        required("derefAliases", DerefAliases()),
        required("sizeLimit", integer()),
        required("timeLimit", integer()),
        required("typesOnly", univ.Boolean()),
        required("filter", Filter()),
        required("attributes", AttributeSelection()),
    )


class SearchResultEntry(univ.Sequence):
    """An entry's name and attributes (RFC 4511 4.5.2)."""

    tagSet = application(4, univ.Sequence)
    componentType = fields(
        required("objectName", LDAPString()), required("attributes", PartialAttributeList())
    )


class SearchResultDone(LDAPResult):
    tagSet = application(5, univ.Sequence)


class SearchResultReference(Referral):
    tagSet = application(19, univ.SequenceOf)


class Change(univ.Sequence):
    componentType = fields(
        required("operation", ModifyOperation()), required("modification", PartialAttribute())
    )


class ModifyRequest(univ.Sequence):
    tagSet = application(6, univ.Sequence)
    componentType = fields(
        required("object", LDAPString()),
        required("changes", univ.SequenceOf(componentType=Change())),
    )


class ModifyResponse(LDAPResult):
    tagSet = application(7, univ.Sequence)


class AddRequest(univ.Sequence):
    tagSet = application(8, univ.Sequence)
    # An attribute without values is the server's to refuse, with a result code.
    componentType = fields(
        required("entry", LDAPString()), required("attributes", PartialAttributeList())
    )


class AddResponse(LDAPResult):
    tagSet = application(9, univ.Sequence)


class DelRequest(LDAPString):
    tagSet = application(10, LDAPString)


class DelResponse(LDAPResult):
    tagSet = application(11, univ.Sequence)


class ModifyDNRequest(univ.Sequence):
    tagSet = application(12, univ.Sequence)
    componentType = fields(
        required("entry", LDAPString()),
        required("newrdn", LDAPString()),
        required("deleteoldrdn", univ.Boolean()),
        optional("newSuperior", tagged(0, LDAPString())),
    )


class ModifyDNResponse(LDAPResult):
    tagSet = application(13, univ.Sequence)


class CompareAssertion(AttributeValueAssertion):
    pass


class CompareRequest(univ.Sequence):
    tagSet = application(14, univ.Sequence)
    componentType = fields(required("entry", LDAPString()), required("ava", CompareAssertion()))


class CompareResponse(LDAPResult):
    tagSet = application(15, univ.Sequence)


class AbandonRequest(univ.Integer):
    tagSet = application(16, univ.Integer)
    subtypeSpec = integer().subtypeSpec


class ExtendedRequest(univ.Sequence):
    tagSet = application(23, univ.Sequence)
    componentType = fields(
        required("requestName", tagged(0, LDAPString())),
        optional("requestValue", tagged(1, univ.OctetString())),
    )


class ExtendedResponse(univ.Sequence):
    tagSet = application(24, univ.Sequence)
    componentType = fields(
        *LDAPResult.componentType.namedTypes,
        optional("responseName", tagged(10, LDAPString())),
        optional("responseValue", tagged(11, univ.OctetString())),
    )


class IntermediateResponse(univ.Sequence):
    tagSet = application(25, univ.Sequence)
    componentType = fields(
        optional("responseName", tagged(0, LDAPString())),
        optional("responseValue", tagged(1, univ.OctetString())),
    )


class ProtocolOp(univ.Choice):
    componentType = fields(
        required("bindRequest", BindRequest()),
        required("bindResponse", BindResponse()),
        required("unbindRequest", UnbindRequest()),
        required("searchRequest", SearchRequest()),
        required("searchResEntry", SearchResultEntry()),
        required("searchResDone", SearchResultDone()),
        required("searchResRef", SearchResultReference()),
        required("modifyRequest", ModifyRequest()),
        required("modifyResponse", ModifyResponse()),
        required("addRequest", AddRequest()),
        required("addResponse", AddResponse()),
        required("delRequest", DelRequest()),
        required("delResponse", DelResponse()),
        required("modDNRequest", ModifyDNRequest()),
        required("modDNResponse", ModifyDNResponse()),
        required("compareRequest", CompareRequest()),
        required("compareResponse", CompareResponse()),
        required("abandonRequest", AbandonRequest()),
        required("extendedReq", ExtendedRequest()),
        required("extendedResp", ExtendedResponse()),
        required("intermediateResponse", IntermediateResponse()),
    )


class Control(univ.Sequence):
    """One control: its OID, criticality and value (RFC 4511 4.1.11)."""

    componentType = fields(
        required("controlType", LDAPString()),
        default("criticality", univ.Boolean(False)),
        optional("controlValue", univ.OctetString()),
    )


class LDAPMessage(univ.Sequence):
    """The envelope of every request and response (RFC 4511 4.1.1)."""

    componentType = fields(
        required("messageID", integer()),
        required("protocolOp", ProtocolOp()),
        optional("controls", tagged(0, univ.SequenceOf(componentType=Control()))),
        # Active Directory puts the name of its notice of disconnection here.
        optional("responseName", tagged(10, LDAPString())),
    )
