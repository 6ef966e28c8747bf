"""X.501 names (RFC 5280 4.1.2.4)."""

from pyasn1.type import univ

from ldapwire.specs._notation import NOT_EMPTY, fields, required


class AttributeTypeAndValue(univ.Sequence):
    # No open-type map: real names break the size bounds and string types that it would enforce.
    """An attribute's OID and one value of any type (X.501)."""

    componentType = fields(required("type", univ.ObjectIdentifier()), required("value", univ.Any()))


class RelativeDistinguishedName(univ.SetOf):
    """One level of a name: a set of types with their values (X.501)."""

    componentType = AttributeTypeAndValue()
    subtypeSpec = univ.SetOf.subtypeSpec + NOT_EMPTY


class RDNSequence(univ.SequenceOf):
    """A distinguished name, from the root down (X.501)."""

    componentType = RelativeDistinguishedName()
