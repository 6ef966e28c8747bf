"""`AVA` and `RDN`, the parts of a name. Each is a thin wrapper of its plain form."""

from collections.abc import Iterable, Iterator
from typing import Any

from ldapwire._ber import tlv
from ldapwire._ber.objects import value_to_object
from ldapwire._frozen import Formatted
from ldapwire._text import as_text, shorten
from ldapwire.dn import wire
from ldapwire.dn.dialects import DialectName
from ldapwire.dn.keys import pair_key, rdn_key
from ldapwire.dn.parsers import parser_for
from ldapwire.dn.scanner import as_printable
from ldapwire.dn.types import NameType, Pair, Pairs, dotted_type, named_type
from ldapwire.dn.writer import writer_for
from ldapwire.errors import EncodeError, ParseError
from ldapwire.limits import DEFAULT_LIMITS, Limits
from ldapwire.schema.attribute_types import AttributeType
from ldapwire.schema.elements import is_descriptor, is_numericoid
from ldapwire.schema.registry import DEFAULT_REGISTRY, Registry
from ldapwire.schema.values import NameValue

_new = object.__new__


class AVA(Formatted):
    """An attribute type and its value: `AVA("CN", "text")` or `AVA("CN", ber=...)`.

    The text is the value itself, with no escapes. `ber` is a whole BER element, which is kept byte
    for byte. `==` compares as the type's matching rule does.
    """

    __slots__ = ("_pair",)
    __match_args__ = ("type", "text")
    _pair: Pair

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
        if is_numericoid(spelling):
            kind = dotted_type(spelling, registry, limits)
        elif is_descriptor(spelling):
            kind = named_type(spelling, registry)
        else:
            raise EncodeError(f"found {shorten(spelling)}; expected an attribute name or OID")
        value: str | bytes
        if text is not None and ber is None:
            value = as_text(text, limits.dn_bytes, "DN")
        elif ber is not None and text is None:
            value = tlv.as_bytes(ber, limits.dn_bytes, "DN")
            tlv.check_value(value, 0, len(value), limits.nesting)
        else:
            raise TypeError("an AVA takes either text or ber")
        self._pair = kind, as_printable(kind, value) if prefer_printable else value

    @property
    def _kind(self) -> NameType:
        kind, _ = self._pair
        return kind

    @property
    def type(self) -> str:
        """The attribute type's name or dotted OID, as it was spelled."""
        return self._kind.spelling

    @property
    def oid(self) -> str | None:
        """The attribute type's dotted OID, or None for a name that the registry lacks."""
        return self._kind.oid

    @property
    def text(self) -> str | None:
        """The value, or None if it is no valid character string."""
        return wire.value_text(self._pair)

    @property
    def ber(self) -> bytes:
        """The value's encoding, tag and length included."""
        return wire.value_ber(self._pair)

    def to_asn1(self) -> Any:
        """The value as a pyasn1 object of its own type, or an `Any` where pyasn1 has none."""
        return value_to_object(self.ber, self.text)

    def _key(self) -> str:
        return pair_key(self._pair, 0)

    def __eq__(self, other: object) -> bool:
        return self._key() == other._key() if isinstance(other, AVA) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._key())

    def __str__(self) -> str:
        return str(wrap_rdn((self._pair,)))

    def __repr__(self) -> str:
        if self.text is None:
            return f"AVA({self.type!r}, ber={self.ber!r})"
        return f"AVA({self.type!r}, {self.text!r})"

    def __reduce__(self) -> tuple[object, ...]:
        kind, value = self._pair
        return make_ava, (kind.spelling, kind.oid, kind.definition, value)


class RDN(NameValue):
    """One level of a name, made of one or more AVAs: `RDN([AVA("CN", "a"), AVA("UID", "b")])`.

    Iteration and `len` are about its AVAs. They keep their order, which `==` ignores.
    """

    __slots__ = ("_pairs", "_avas")
    __match_args__ = ("avas",)
    _pairs: Pairs
    _avas: tuple[AVA, ...]

    def __init__(self, avas: Iterable[AVA]) -> None:
        avas = tuple(avas)
        if not all(isinstance(ava, AVA) for ava in avas):
            raise TypeError("an RDN is made of AVA values; to read text, use DN.parse")
        if not avas:
            raise EncodeError("an RDN needs at least one AVA")
        self._pairs, self._avas = tuple([ava._pair for ava in avas]), avas

    @property
    def avas(self) -> tuple[AVA, ...]:
        """The types and their values, in the order of the text."""
        return self._avas

    @staticmethod
    def parse(
        text: str | bytes,
        *,
        dialect: DialectName = "lenient",
        prefer_printable: bool = False,
        registry: Registry = DEFAULT_REGISTRY,
        limits: Limits = DEFAULT_LIMITS,
    ) -> "RDN":
        """Read text as `DN.parse` does. A name with more RDNs, or with none, is a ParseError."""
        name = parser_for(dialect, registry).parse(text, limits, prefer_printable)
        if len(name) != 1:
            fix = " (use DN.parse, or escape the separator)" if name else ""
            raise ParseError(f"found a name of {len(name)} RDNs; expected one{fix}", 0)
        return wrap_rdn(name[0])

    def __iter__(self) -> Iterator[AVA]:
        return iter(self._avas)

    def __len__(self) -> int:
        return len(self._avas)

    def _key(self) -> str:
        return rdn_key(self._pairs, 0)

    def __eq__(self, other: object) -> bool:
        return self._key() == other._key() if isinstance(other, RDN) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._key())

    def _text(self) -> str:
        return writer_for("rfc4514").write((self._pairs,), False, False)

    __str__ = _text

    def __repr__(self) -> str:
        return f"RDN({list(self.avas)!r})"

    def __reduce__(self) -> tuple[object, ...]:
        return (RDN, (self.avas,)) if self._avas else (wrap_rdn, ((),))


def wrap_rdn(pairs: Pairs) -> RDN:
    avas = []
    for pair in pairs:
        ava = _new(AVA)
        ava._pair = pair
        avas.append(ava)
    rdn = _new(RDN)
    rdn._pairs, rdn._avas = pairs, tuple(avas)
    return rdn


def make_ava(
    spelling: str, oid: str | None, known: AttributeType | None, value: str | bytes
) -> AVA:
    """Pickles name this function. The value is text, or its BER as bytes."""
    value = value if isinstance(value, bytes) else as_text(value)
    ava = _new(AVA)
    ava._pair = NameType(as_text(spelling), oid, known), value
    return ava
