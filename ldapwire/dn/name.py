"""`DN`, and the two conversions between its text and its BER."""

from collections.abc import Iterable, Iterator
from functools import total_ordering
from typing import Any

from ldapwire._ber.objects import ber_to_object, object_to_ber
from ldapwire._ber.tlv import BytesLike, as_bytes
from ldapwire._frozen import Frozen, assign
from ldapwire._text import as_text
from ldapwire.dn import shortcuts, wire
from ldapwire.dn.dialects import Dialect, DialectName, WritableDialect, find_dialect
from ldapwire.dn.parser import parse
from ldapwire.dn.registry import DEFAULT_REGISTRY, Registry, find_in_dn
from ldapwire.dn.values import AVA, RDN
from ldapwire.dn.writer import write
from ldapwire.errors import EncodeError, LDAPWireError
from ldapwire.limits import DEFAULT_LIMITS, WIDEST_LIMITS, Limits
from ldapwire.specs.name import RDNSequence


@total_ordering
class DN(Frozen):
    """A distinguished name. `rdns` is in the order of RFC 4514 text: the most specific first.

    `==` and `hash` are distinguishedNameMatch. Sorting puts each name before its descendants.
    """

    __slots__ = ("rdns", "_ber", "_keys")
    __match_args__ = ("rdns",)
    rdns: tuple[RDN, ...]
    _ber: bytes | None
    _keys: tuple[str, ...] | None

    def __init__(self, rdns: Iterable[RDN] = ()) -> None:
        checked = tuple(rdns)
        if isinstance(rdns, str | bytes) or not all(isinstance(rdn, RDN) for rdn in checked):
            raise TypeError("a DN is made of RDN values; to read text, use DN.parse")
        self._fill(checked, None)

    def _fill(self, rdns: tuple[RDN, ...], ber: bytes | None) -> None:
        assign(self, "rdns", rdns)
        assign(self, "_ber", ber)
        assign(self, "_keys", None)

    @staticmethod
    def parse(
        text: str | bytes,
        *,
        dialect: DialectName = "lenient",
        prefer_printable: bool = False,
        registry: Registry = DEFAULT_REGISTRY,
        limits: Limits = DEFAULT_LIMITS,
    ) -> "DN":
        """Read text. `prefer_printable` picks PrintableString where it can hold the value."""
        return make_dn(parse(text, find_dialect(dialect), registry, limits, prefer_printable))

    @staticmethod
    def from_ber(
        data: BytesLike, *, registry: Registry = DEFAULT_REGISTRY, limits: Limits = DEFAULT_LIMITS
    ) -> "DN":
        """Read an RDNSequence. `to_ber` gives the same bytes back."""
        data = as_bytes(data, limits.dn_bytes, "DN")
        return make_dn(wire.decode(data, registry, limits), data)

    @staticmethod
    def from_asn1(
        obj: Any, *, registry: Registry = DEFAULT_REGISTRY, limits: Limits = DEFAULT_LIMITS
    ) -> "DN":
        """Read a pyasn1 RDNSequence or Name, of `ldapwire.specs` or of pyasn1-modules."""
        return DN.from_ber(object_to_ber(obj), registry=registry, limits=limits)

    def format(
        self, *, dialect: WritableDialect = "rfc4514", exact: bool = False, ascii: bool = False
    ) -> str:
        """Write text. With `exact`, `dn_to_ber` gives `to_ber()` back from it, or this raises."""
        rules = find_dialect(dialect)
        text = write(self.rdns, rules, exact, ascii)
        if exact:
            self._check_exact(text, rules)
        return text

    def _check_exact(self, text: str, dialect: Dialect) -> None:
        ber = self.to_ber()
        if self._ber and wire.encode(self.rdns) != ber:
            raise EncodeError(
                "no string gives these bytes back: the name is not DER (it has an unsorted SET, or"
                " a long or indefinite length outside its values); keep its BER"
            )
        # The types that the name uses stand in for the registry that it was read with.
        used = [ava._definition for rdn in self.rdns for ava in rdn if ava._definition]
        try:
            rdns = parse(text, dialect, Registry(used), WIDEST_LIMITS)
            if wire.encode(rdns) == ber:
                return
        except LDAPWireError:
            pass
        raise EncodeError(f"the {dialect.name} dialect cannot write this name unambiguously")

    def to_ber(self) -> bytes:
        """The bytes that the name was read from, or else its DER."""
        return self._ber or wire.encode(self.rdns)

    def to_asn1(self) -> Any:
        """The name as a `ldapwire.specs.RDNSequence`."""
        return ber_to_object(RDNSequence, self.to_ber())

    def normalized(self) -> str:
        """RFC 4514 text that is the same for exactly those names that are `==`."""
        return ",".join(reversed(self._keys_from_root()))

    @property
    def parent(self) -> "DN | None":
        """The name without its first RDN, or None for the empty name."""
        return make_dn(self.rdns[1:]) if self.rdns else None

    def child(self, rdn: RDN | AVA) -> "DN":
        """The name of the entry below this one."""
        return DN((RDN([rdn]) if isinstance(rdn, AVA) else rdn, *self.rdns))

    def ancestors(self) -> Iterator["DN"]:
        """The parent, its parent and so on, ending with the empty name."""
        return (make_dn(self.rdns[skip:]) for skip in range(1, len(self.rdns) + 1))

    def is_descendant_of(self, base: "DN", *, or_self: bool = False) -> bool:
        """Whether this name lies below `base`, at any depth."""
        if not isinstance(base, DN):
            raise TypeError(f"expected a DN, not {type(base).__name__}; to read text, use DN.parse")
        keys = base._keys_from_root()
        return (or_self or len(self) > len(keys)) and self._keys_from_root()[: len(keys)] == keys

    def relative_to(self, base: "DN") -> "DN":
        """The RDNs that this name has below `base`."""
        if not self.is_descendant_of(base, or_self=True):
            raise LDAPWireError(f"{self!r} does not lie below {base!r}")
        return make_dn(self.rdns[: len(self) - len(base)])

    def values(self, type: str | bytes) -> tuple[str | bytes, ...]:
        """The values of a type, by any of its names or its OID: text, or else BER."""
        wanted = as_text(type).lower()
        known = find_in_dn(wanted, DEFAULT_REGISTRY)
        return tuple(
            ava.ber if ava.text is None else ava.text
            for rdn in self.rdns
            for ava in rdn
            if wanted in (ava.type.lower(), ava.oid)
            or (known and known.oid == ava.oid)
            or (ava._definition and wanted in map(str.lower, ava._definition.names))
        )

    def _keys_from_root(self) -> tuple[str, ...]:
        keys = self._keys
        if keys is None:
            from ldapwire.dn.matching import rdn_key  # loads Unicode tables

            keys = tuple([rdn_key(rdn.avas) for rdn in reversed(self.rdns)])
            assign(self, "_keys", keys)
        return keys

    def __iter__(self) -> Iterator[RDN]:
        return iter(self.rdns)

    def __len__(self) -> int:
        return len(self.rdns)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, DN):
            return NotImplemented
        return self._keys_from_root() == other._keys_from_root()

    def __lt__(self, other: "DN") -> bool:
        if not isinstance(other, DN):
            return NotImplemented
        return self._keys_from_root() < other._keys_from_root()

    def __hash__(self) -> int:
        return hash(self._keys_from_root())

    def __str__(self) -> str:
        return self.format()

    def __repr__(self) -> str:
        try:
            return f"DN.parse({self.format()!r})"
        except EncodeError:
            return f"DN({list(self.rdns)!r})"

    def __reduce__(self) -> tuple[object, ...]:
        return make_dn, (self.rdns, self._ber)


def make_dn(rdns: tuple[RDN, ...], ber: bytes | None = None) -> DN:
    """A DN from checked parts. Pickles name this function."""
    dn = DN.__new__(DN)
    dn._fill(rdns, ber)
    return dn


def dn_to_ber(
    text: str | bytes,
    *,
    dialect: DialectName = "lenient",
    prefer_printable: bool = False,
    registry: Registry = DEFAULT_REGISTRY,
    limits: Limits = DEFAULT_LIMITS,
) -> bytes:
    """Convert a name from text to the DER of its RDNSequence."""
    text = as_text(text, limits.dn_bytes, "DN")
    usual = registry is DEFAULT_REGISTRY and limits is DEFAULT_LIMITS and not prefer_printable
    if usual and dialect in ("lenient", "rfc4514") and (ber := shortcuts.text_to_ber(text)):
        return ber
    return wire.encode(parse(text, find_dialect(dialect), registry, limits, prefer_printable))


def ber_to_dn(
    data: BytesLike,
    *,
    dialect: WritableDialect = "rfc4514",
    exact: bool = False,
    ascii: bool = False,
    registry: Registry = DEFAULT_REGISTRY,
    limits: Limits = DEFAULT_LIMITS,
) -> str:
    """Convert a name from the BER of its RDNSequence to text."""
    data = as_bytes(data, limits.dn_bytes, "DN")
    usual = registry is DEFAULT_REGISTRY and limits is DEFAULT_LIMITS and not (exact or ascii)
    if usual and dialect == "rfc4514" and (text := shortcuts.ber_to_text(data)):
        return text
    dn = DN.from_ber(data, registry=registry, limits=limits)
    return dn.format(dialect=dialect, exact=exact, ascii=ascii)
