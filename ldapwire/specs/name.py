"""X.501 names (RFC 5280 4.1.2.4)."""

from pyasn1.type import univ

from ldapwire.specs._notation import NOT_EMPTY, fields, required


class AttributeTypeAndValue(univ.Sequence):
    # No open-type map: real names break the size bounds and string types that it would enforce.
    componentType = fields(required("type", univ.ObjectIdentifier()), required("value", univ.Any()))


class RelativeDistinguishedName(univ.SetOf):
    componentType = AttributeTypeAndValue()
    subtypeSpec = univ.SetOf.subtypeSpec + NOT_EMPTY


class RDNSequence(univ.SequenceOf):
    componentType = RelativeDistinguishedName()
