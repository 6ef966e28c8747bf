"""The recursive Filter CHOICE (RFC 4511 4.5.1), with RFC 4526's empty AND and OR.

pyasn1 copies `componentType` into each instance, so assigning it after Filter exists has no
effect on decoding. A read-only property takes precedence over that copy.
"""

from typing import Any

from pyasn1.type import univ

from ldapwire.specs._notation import (
    NOT_EMPTY,
    context,
    default,
    fields,
    optional,
    required,
    tagged,
    tagged_choice,
)
from ldapwire.specs.text import LDAPString

_filter: Any = None


class AssertionValue(univ.OctetString):
    encoding = "utf-8"  # pyasn1 would encode a str as Latin-1


class AttributeValueAssertion(univ.Sequence):
    componentType = fields(
        required("attributeDesc", LDAPString()), required("assertionValue", AssertionValue())
    )


class _FilterSet(univ.SetOf):
    @property
    def componentType(self) -> Any:
        return _filter


class And(_FilterSet):
    tagSet = context(0, univ.SetOf)


class Or(_FilterSet):
    tagSet = context(1, univ.SetOf)


class Not(univ.Choice):
    tagSet = tagged_choice(2)

    @property
    def componentType(self) -> Any:
        return fields() if _filter is None else _filter.componentType


class EqualityMatch(AttributeValueAssertion):
    tagSet = context(3, univ.Sequence)


class Substring(univ.Choice):
    componentType = fields(
        required("initial", tagged(0, AssertionValue())),
        required("any", tagged(1, AssertionValue())),
        required("final", tagged(2, AssertionValue())),
    )


class SubstringList(univ.SequenceOf):
    componentType = Substring()
    subtypeSpec = univ.SequenceOf.subtypeSpec + NOT_EMPTY


class Substrings(univ.Sequence):
    tagSet = context(4, univ.Sequence)
    componentType = fields(required("type", LDAPString()), required("substrings", SubstringList()))


class GreaterOrEqual(AttributeValueAssertion):
    tagSet = context(5, univ.Sequence)


class LessOrEqual(AttributeValueAssertion):
    tagSet = context(6, univ.Sequence)


class Present(LDAPString):
    tagSet = context(7, LDAPString)


class ApproxMatch(AttributeValueAssertion):
    tagSet = context(8, univ.Sequence)


class ExtensibleMatch(univ.Sequence):
    tagSet = context(9, univ.Sequence)
    componentType = fields(
        optional("matchingRule", tagged(1, LDAPString())),
        optional("type", tagged(2, LDAPString())),
        required("matchValue", tagged(3, AssertionValue())),
        default("dnAttributes", tagged(4, univ.Boolean(False))),
    )


class Filter(univ.Choice):
    """A search filter (RFC 4511 4.5.1.7)."""

    componentType = fields(
        required("and", And()),
        required("or", Or()),
        required("not", Not()),
        required("equalityMatch", EqualityMatch()),
        required("substrings", Substrings()),
        required("greaterOrEqual", GreaterOrEqual()),
        required("lessOrEqual", LessOrEqual()),
        required("present", Present()),
        required("approxMatch", ApproxMatch()),
        required("extensibleMatch", ExtensibleMatch()),
    )


_filter = Filter()
