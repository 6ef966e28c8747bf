"""`DN`, and the two conversions between its text and its BER."""

from collections.abc import Iterable, Iterator
from functools import total_ordering
from typing import Any, SupportsIndex, overload

from ldapwire._ber.objects import ber_to_object, object_to_ber
from ldapwire._ber.tlv import BytesLike, as_bytes
from ldapwire._pydantic import PydanticField
from ldapwire._text import as_text
from ldapwire.dn import wire
from ldapwire.dn.dialects import DialectName, WritableDialect
from ldapwire.dn.escaping import escape_non_ascii, escape_rfc4514
from ldapwire.dn.keys import keys_from_root
from ldapwire.dn.parsers import parser_for
from ldapwire.dn.types import Name, find_definition
from ldapwire.dn.values import AVA, RDN, wrap_rdn
from ldapwire.dn.writer import writer_for
from ldapwire.errors import EncodeError, LDAPWireError
from ldapwire.limits import DEFAULT_LIMITS, Limits
from ldapwire.schema.registry import DEFAULT_REGISTRY, Registry
from ldapwire.schema.values import NameValue
from ldapwire.specs.name import RDNSequence

_new = object.__new__
_write_rfc4514 = writer_for("rfc4514").write


@total_ordering
class DN(NameValue, PydanticField):
    """A distinguished name. `rdns` is in the order of RFC 4514 text: the most specific first.

    `==` and `hash` are distinguishedNameMatch. Sorting puts each name before its descendants.
    Iteration and `len` are about its RDNs. An index gives an RDN and a slice a name, and `+` puts
    a name or an RDN below another name. `str` gives RFC 4514 text.

    As a pydantic field it takes text, and its JSON is that text.

    >>> dn = DN.parse("cn=Ann, o=Acme")
    >>> dn == DN.parse("CN=ANN,O=acme"), dn.values("cn")
    (True, ('Ann',))
    >>> print(dn[:1] + DN.parse("ou=Former") + dn[1:])
    cn=Ann,ou=Former,o=Acme
    """

    __slots__ = ("_typed", "_members", "_registry", "_ber", "_keys", "_rdns")
    __match_args__ = ("rdns",)
    _typed: Name | None  # None until `_name` has made it from the next two
    _members: wire.Members
    _registry: Registry
    _ber: bytes | None  # that it was read from
    _keys: tuple[str, ...] | None
    _rdns: tuple[RDN, ...] | None

    def __init__(self, rdns: Iterable[RDN] = ()) -> None:
        checked = tuple(rdns)
        if isinstance(rdns, str | bytes) or not all(isinstance(rdn, RDN) for rdn in checked):
            raise TypeError("a DN is made of RDN values; to read text, use DN.parse")
        self._typed = tuple([rdn._pairs for rdn in checked])
        self._ber = self._keys = None
        self._rdns = checked

    @property
    def _name(self) -> Name:
        if self._typed is None:
            self._typed = wire.with_types(self._members, self._registry)
        return self._typed

    @property
    def rdns(self) -> tuple[RDN, ...]:
        """The RDNs, most specific first."""
        if self._rdns is None:
            self._rdns = tuple(map(wrap_rdn, self._name))
        return self._rdns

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
        return wrap_dn(parser_for(dialect, registry).parse(text, limits, prefer_printable))

    @staticmethod
    def from_ber(
        data: BytesLike, *, registry: Registry = DEFAULT_REGISTRY, limits: Limits = DEFAULT_LIMITS
    ) -> "DN":
        """Read an RDNSequence. `to_ber` gives the same bytes back."""
        dn = _new(DN)
        dn._ber = data = as_bytes(data, limits.dn_bytes, "DN")
        dn._members, dn._registry = wire.read(data, limits), registry
        dn._typed = dn._keys = dn._rdns = None
        return dn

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
        writer = writer_for(dialect)
        if exact:
            return writer.write_exact(self._name, self._ber, ascii)
        return writer.write(self._name, False, ascii)

    def to_ber(self) -> bytes:
        """The bytes that the name was read from, or else its DER."""
        return self._ber or wire.encode(self._name)

    def to_asn1(self) -> Any:
        """The name as a `ldapwire.specs.RDNSequence`."""
        return ber_to_object(RDNSequence, self.to_ber())

    def normalized(self) -> str:
        """RFC 4514 text that is the same for exactly those names that are `==`."""
        return ",".join(reversed(self._keys_from_root()))

    @property
    def parent(self) -> "DN | None":
        """The name without its first RDN, or None for the empty name."""
        return wrap_dn(self._name[1:]) if self._name else None

    def child(self, rdn: RDN | AVA) -> "DN":
        """The name of the entry below this one."""
        return DN((RDN([rdn]) if isinstance(rdn, AVA) else rdn, *self.rdns))

    def ancestors(self) -> Iterator["DN"]:
        """The parent, its parent and so on, ending with the empty name."""
        return (wrap_dn(self._name[skip:]) for skip in range(1, len(self) + 1))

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
        return wrap_dn(self._name[: len(self) - len(base)])

    def values(self, type: str | bytes) -> tuple[str | bytes, ...]:
        """The values of a type, by any of its names or its OID: text, or else BER."""
        wanted = as_text(type).lower()
        known = find_definition(wanted, DEFAULT_REGISTRY)
        return tuple(
            ava.ber if (text := ava.text) is None else text
            for rdn in self.rdns
            for ava in rdn
            if ava._kind.is_called(wanted) or (known and known.oid == ava.oid)
        )

    def _keys_from_root(self) -> tuple[str, ...]:
        if self._keys is None:
            self._keys = keys_from_root(self._name)
        return self._keys

    @overload
    def __getitem__(self, index: SupportsIndex) -> RDN: ...
    @overload
    def __getitem__(self, index: slice) -> "DN": ...

    def __getitem__(self, index: SupportsIndex | slice) -> "RDN | DN":
        if not isinstance(index, slice):
            return self.rdns[index]
        is_whole = range(len(self))[index] == range(len(self))
        return wrap_dn(self._name[index], self._ber if is_whole else None)

    def __add__(self, base: "DN") -> "DN":
        return wrap_dn(self._name + base._name) if isinstance(base, DN) else NotImplemented

    def __radd__(self, rdn: RDN) -> "DN":
        return self.child(rdn) if isinstance(rdn, RDN) else NotImplemented

    def __iter__(self) -> Iterator[RDN]:
        return iter(self.rdns)

    def __len__(self) -> int:
        return len(self._name)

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

    def _text(self) -> str:
        return _write_rfc4514(self._name, False, False)

    def __str__(self) -> str:
        try:
            return _write_rfc4514(self._name, False, False)
        except EncodeError:
            if all(self._name):
                raise
        # An empty RDN shows as nothing between two commas, which no dialect reads.
        return ",".join(str(rdn) if rdn else "" for rdn in self)

    def __repr__(self) -> str:
        try:
            return f"DN.parse({self.format()!r})"
        except EncodeError:
            return f"DN({list(self.rdns)!r})"

    def __reduce__(self) -> tuple[object, ...]:
        return make_dn, (self.rdns, self._ber)


def wrap_dn(name: Name, ber: bytes | None = None) -> DN:
    dn = _new(DN)
    dn._typed, dn._ber = name, ber
    dn._keys = dn._rdns = None
    return dn


def without_empty_rdns(dn: DN) -> DN:
    """As OpenSSL reads it. Only a certificate's name can have one."""
    return dn if all(dn._name) else wrap_dn(tuple(filter(None, dn._name)))


def make_dn(rdns: tuple[RDN, ...], ber: bytes | None = None) -> DN:
    """Pickles name this function."""
    return wrap_dn(DN(rdns)._name, ber)


def dn_to_ber(
    text: str | bytes,
    *,
    dialect: DialectName = "lenient",
    prefer_printable: bool = False,
    registry: Registry = DEFAULT_REGISTRY,
    limits: Limits = DEFAULT_LIMITS,
) -> bytes:
    """Convert a name from text to the DER of its RDNSequence.

    `dialect` says how the text is spelled: "lenient" reads RFC 4514 and its older forms, and "auto"
    also reads what tools print. Text becomes UTF8String where the type allows, or with
    `prefer_printable` PrintableString where that can hold it. `registry` knows the attribute types.
    Bad text raises ParseError, and a type without a known OID raises EncodeError.

    >>> dn_to_ber("CN=a").hex()
    '300c310a300806035504030c0161'
    """
    return wire.encode(parser_for(dialect, registry).parse(text, limits, prefer_printable))


def ber_to_dn(
    data: BytesLike,
    *,
    dialect: WritableDialect = "rfc4514",
    exact: bool = False,
    ascii: bool = False,
    registry: Registry = DEFAULT_REGISTRY,
    limits: Limits = DEFAULT_LIMITS,
) -> str:
    """Convert a name from the BER of its RDNSequence to text in a `dialect`.

    With `exact`, a value is written as `#hex` wherever its text would encode to other bytes. With
    `ascii`, all other characters are escaped. Bad bytes raise DecodeError.

    >>> printable = bytes.fromhex("300c310a30080603550403130161")
    >>> ber_to_dn(printable), ber_to_dn(printable, exact=True)
    ('CN=a', 'CN=#130161')
    """
    data = as_bytes(data, limits.dn_bytes, "DN")
    name, writer = wire.read_name(data, limits, registry), writer_for(dialect)
    return writer.write_exact(name, data, ascii) if exact else writer.write(name, False, ascii)


def escape_dn_value(value: str | bytes, *, ascii: bool = False) -> str:
    r"""Escape text so that it stands as one attribute value in an RFC 4514 string.

    >>> print("CN=" + escape_dn_value("Doe, J"))
    CN=Doe\, J
    """
    escaped = escape_rfc4514(as_text(value))
    return escape_non_ascii(escaped) if ascii else escaped
