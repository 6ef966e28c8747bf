"""The plain form of a name, and the attribute types in it.

A name is a tuple of RDNs, most specific first. An RDN is a tuple of pairs. A pair is a `NameType`
and a value, which is text, or else its BER as bytes.
"""

from typing import TypeAlias

from ldapwire._ber.oid import decode_oid, encode_oid
from ldapwire._ber.strings import TAGS
from ldapwire._text import shorten
from ldapwire.dn.keywords import ALIASES, RFC4514_KEYWORDS
from ldapwire.errors import EncodeError
from ldapwire.limits import Limits, too_large
from ldapwire.schema.attribute_types import AttributeType
from ldapwire.schema.elements import is_descriptor, is_numericoid
from ldapwire.schema.registry import Registry
from ldapwire.schema.rule_names import rule_name


class NameType:
    """An attribute type as a name spells it, with all that is known about it."""

    def __init__(
        self,
        spelling: str,
        oid: str | None,
        definition: AttributeType | None,
        registry: Registry | None = None,
    ) -> None:
        self.spelling = spelling
        self.with_equals = spelling + "="
        self.oid = oid = oid if oid and oid[0].isdigit() else None  # 389-ds's `name-oid` is none
        self.definition = definition
        self.registry = registry  # that it was found in, where that is known
        self.is_dotted = is_numericoid(spelling) is not None
        self.is_standard_spelling = self.is_dotted or is_descriptor(spelling) is not None
        self.string_type = definition.string_type if definition else "DirectoryString"
        self.tag = TAGS[self.string_type] if self.string_type else 0
        # Any other name could change with the registry, and a stored key must not.
        name = definition.name if definition else spelling
        usual = (RFC4514_KEYWORDS.get(oid, oid) if oid else name).lower()
        self.key = (definition and definition._naming.key) or usual
        self.equality = rule_name(definition._key_rule() if definition else "caseIgnoreMatch")
        self.contents: bytes | None = None  # of the encoded OID, once `encoded_oid` has run

    def is_called(self, lowered: str) -> bool:
        """By its spelling, its OID or any of its names."""
        names = self.definition.names if self.definition else ()
        return lowered == self.oid or lowered in map(str.lower, (self.spelling, *names))

    def encoded_oid(self) -> bytes:
        if self.oid is None:
            fix = "write its dotted OID, or pass a registry that has it"
            if self.spelling in ("subject", "issuer"):
                fix = "for OpenSSL's output, use auto or one of the openssl dialects"
            reason = f"the attribute type {shorten(self.spelling)} has no known OID"
            raise EncodeError(f"{reason}: {fix}")
        self.contents = encode_oid(self.oid)
        return self.contents


Pair: TypeAlias = tuple[NameType, str | bytes]
Pairs: TypeAlias = tuple[Pair, ...]
Name: TypeAlias = tuple[Pairs, ...]


def find_definition(spelling: str, registry: Registry) -> AttributeType | None:
    """The type that a spelling means in a DN, where the aliases count as well."""
    get = registry._get_for_name
    return get(spelling) or get(ALIASES.get(spelling.lower(), ""))


def named_type(spelling: str, registry: Registry) -> NameType:
    known = find_definition(spelling, registry)
    return NameType(spelling, known.oid if known else None, known, registry)


def dotted_type(digits: str, registry: Registry, limits: Limits) -> NameType:
    oid = checked_oid(digits, limits)
    return NameType(oid, oid, registry._get_for_name(oid), registry)


def decoded_type(contents: bytes, registry: Registry) -> NameType:
    oid = decode_oid(contents)
    known = registry._get_for_name(oid)
    return NameType(known.name if known else oid, oid, known, registry)


def checked_oid(digits: str, limits: Limits) -> str:
    """Check a dotted OID's encoded size, and drop the leading zeros that old grammars allow."""
    # An encoded byte stands for one to four characters, so only lengths between need encoding.
    too_long = len(digits) > 4 * limits.oid_bytes + 2
    if not too_long:
        digits = ".".join([arc.lstrip("0") or "0" for arc in digits.split(".")])
    if not too_long and len(digits) > limits.oid_bytes:
        try:
            too_long = len(encode_oid(digits)) > limits.oid_bytes
        except EncodeError:
            too_long = True
    if too_long:
        raise too_large("OID", limits.oid_bytes, "oid_bytes")
    return digits
