"""`AVA` and `RDN`, the parts of a name."""

from collections.abc import Iterable, Iterator
from typing import Any

from ldapwire._ber import tlv
from ldapwire._frozen import Frozen, assign
from ldapwire._text import as_text, shorten
from ldapwire.dn import strings
from ldapwire.dn.registry import (
    DEFAULT_REGISTRY,
    AttributeType,
    Registry,
    find_in_dn,
    is_descriptor,
    is_numericoid,
    oid_contents,
)
from ldapwire.errors import EncodeError
from ldapwire.limits import DEFAULT_LIMITS, Limits, too_large


class AVA(Frozen):
    """An attribute type and its value: `AVA("CN", "text")` or `AVA("CN", ber=...)`.

    `type` is the name or dotted OID as it was spelled, and `oid` is None for an unknown name.
    `text` is None for a value that is no valid character string.
    """

    __slots__ = ("type", "text", "oid", "_ber", "_definition")
    __match_args__ = ("type", "text")
    type: str
    text: str | None
    oid: str | None
    _ber: bytes | None
    _definition: AttributeType | None

    def __init__(
        self,
        type: str | bytes,
        text: str | bytes | None = None,
        *,
        ber: tlv.BytesLike | None = None,
        prefer_printable: bool = False,
        registry: Registry = DEFAULT_REGISTRY,
        limits: Limits = DEFAULT_LIMITS,
    ) -> None:
        spelling = as_text(type)
        known = find_in_dn(spelling, registry)
        oid = known.oid if known else None
        if is_numericoid(spelling):
            oid = dotted_oid(spelling, limits)
        elif not is_descriptor(spelling):
            raise EncodeError(f"found {shorten(spelling)}; expected an attribute name or OID")
        value: str | bytes
        if text is not None and ber is None:
            value = as_text(text, limits.dn_bytes, "DN")
        elif ber is not None and text is None:
            value = tlv.as_bytes(ber, limits.dn_bytes, "DN")
            tlv.check_value(value, 0, len(value), limits.nesting)
        else:
            raise TypeError("an AVA takes either text or ber")
        self._fill(spelling, oid, known, value, prefer_printable)

    def _fill(
        self,
        spelling: str,
        oid: str | None,
        known: AttributeType | None,
        value: str | bytes,
        prefer_printable: bool,
    ) -> None:
        text: str | None
        if isinstance(value, bytes):
            text, ber = strings.decode_string(value), value
        else:
            text, ber = value, None
            if prefer_printable and _string_type(known) == "DirectoryString":
                printable = strings.STRING_TYPES[strings.PRINTABLE]
                if not printable.first_foreign(value):
                    ber = encode_text(value, strings.PRINTABLE)
        assign(self, "type", spelling)
        assign(self, "text", text)
        assign(self, "oid", oid)
        assign(self, "_ber", ber)
        assign(self, "_definition", known)

    @property
    def ber(self) -> bytes:
        """The value's encoding, tag and length included."""
        return self._ber or self._encode(self.text or "")

    def _encode(self, text: str) -> bytes:
        string_type = _string_type(self._definition)
        if string_type is None:
            raise EncodeError(
                f"{self.type} holds no character string: give the BER of its value in the # form"
            )
        tag = strings.TAGS[string_type]
        if foreign := strings.STRING_TYPES[tag].first_foreign(text):
            as_utf8 = encode_text(text, strings.UTF8).hex() if len(text) <= 32 else "0c..."
            raise EncodeError(
                f"{self.type} is encoded as {string_type}, which cannot hold {foreign!r}: for"
                f" another string type use the # form, as in {self.type}=#{as_utf8}"
            )
        return encode_text(text, tag)

    def to_asn1(self) -> Any:
        """The value as a pyasn1 object of its own type, or an `Any` where pyasn1 has none."""
        from ldapwire.dn.wire import value_to_object

        return value_to_object(self.ber, self.text)

    def _key(self) -> str:
        from ldapwire.dn.matching import ava_key

        return ava_key(self)

    def __eq__(self, other: object) -> bool:
        return self._key() == other._key() if isinstance(other, AVA) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._key())

    def __str__(self) -> str:
        return str(make_rdn((self,)))

    def __repr__(self) -> str:
        if self.text is None:
            return f"AVA({self.type!r}, ber={self.ber!r})"
        return f"AVA({self.type!r}, {self.text!r})"

    def __reduce__(self) -> tuple[object, ...]:
        return make_ava, (self.type, self.oid, self._definition, self._ber or self.text)


class RDN(Frozen):
    """One or more AVAs. They keep their order, which `==` ignores."""

    __slots__ = ("avas",)
    __match_args__ = ("avas",)
    avas: tuple[AVA, ...]

    def __init__(self, avas: Iterable[AVA]) -> None:
        avas = tuple(avas)
        if not all(isinstance(ava, AVA) for ava in avas):
            raise TypeError("an RDN is made of AVA values; to read text, use DN.parse")
        if not avas:
            raise EncodeError("an RDN needs at least one AVA")
        assign(self, "avas", avas)

    def __iter__(self) -> Iterator[AVA]:
        return iter(self.avas)

    def __len__(self) -> int:
        return len(self.avas)

    def _key(self) -> str:
        from ldapwire.dn.matching import rdn_key

        return rdn_key(self.avas)

    def __eq__(self, other: object) -> bool:
        return self._key() == other._key() if isinstance(other, RDN) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._key())

    def __str__(self) -> str:
        from ldapwire.dn.dialects import RFC4514
        from ldapwire.dn.writer import write

        return write((self,), RFC4514)

    def __repr__(self) -> str:
        return f"RDN({list(self.avas)!r})"

    def __reduce__(self) -> tuple[object, ...]:
        return RDN, (self.avas,)


def make_ava(
    spelling: str,
    oid: str | None,
    known: AttributeType | None,
    value: str | bytes,
    prefer_printable: bool = False,
) -> AVA:
    """An AVA from checked parts: its text, or its BER as bytes. Pickles name this function."""
    ava = AVA.__new__(AVA)
    ava._fill(spelling, oid, known, value, prefer_printable)
    return ava


def make_rdn(avas: tuple[AVA, ...]) -> RDN:
    rdn = RDN.__new__(RDN)
    assign(rdn, "avas", avas)
    return rdn


def _string_type(known: AttributeType | None) -> str | None:
    return known.string_type if known else "DirectoryString"


def encode_text(text: str, tag: int) -> bytes:
    return tlv.encode(tag, text.encode(strings.STRING_TYPES[tag].codec))


def dotted_oid(digits: str, limits: Limits) -> str:
    """Check a dotted OID's encoded size, and drop the leading zeros that old grammars allow."""
    # An encoded byte stands for one to four characters, so only lengths between need encoding.
    too_long = len(digits) > 4 * limits.oid_bytes + 2
    if not too_long:
        digits = ".".join([arc.lstrip("0") or "0" for arc in digits.split(".")])
    if not too_long and len(digits) > limits.oid_bytes:
        try:
            too_long = len(oid_contents(digits)) > limits.oid_bytes
        except EncodeError:
            too_long = True
    if too_long:
        raise too_large("OID", limits.oid_bytes, "oid_bytes")
    return digits
