"""Short spellings for pyasn1's tagging calls, so that a spec reads like its ASN.1."""

from typing import Any

from pyasn1.type import constraint, namedtype, tag, univ

fields = namedtype.NamedTypes
required = namedtype.NamedType
optional = namedtype.OptionalNamedType
default = namedtype.DefaultedNamedType

MAX_INT = 2**31 - 1  # RFC 4511 4.1.1
NOT_EMPTY = constraint.ValueSizeConstraint(1, float("inf"))


def context(number: int, base: Any) -> Any:
    """The tag set of `[number] IMPLICIT base`."""
    return base.tagSet.tagImplicitly(tag.Tag(tag.tagClassContext, tag.tagFormatSimple, number))


def application(number: int, base: Any) -> Any:
    """The tag set of `[APPLICATION number] IMPLICIT base`."""
    return base.tagSet.tagImplicitly(tag.Tag(tag.tagClassApplication, tag.tagFormatSimple, number))


def tagged_choice(number: int) -> Any:
    """The tag set of `[number] CHOICE`, which is always explicit (X.680 31.2.7)."""
    outer = tag.Tag(tag.tagClassContext, tag.tagFormatConstructed, number)
    return univ.Choice.tagSet.tagExplicitly(outer)


def tagged(number: int, spec: Any) -> Any:
    """`[number] IMPLICIT spec`."""
    return spec.clone(tagSet=context(number, spec))


def integer(low: int = 0, high: int = MAX_INT) -> Any:
    """`INTEGER (low..high)`."""
    return univ.Integer().subtype(subtypeSpec=constraint.ValueRangeConstraint(low, high))
