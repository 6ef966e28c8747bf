"""`Entry`: a name and its attributes."""

from collections.abc import Iterable, Iterator, Mapping
from functools import partial

from ldapwire.directory import selection
from ldapwire.directory.contents import (
    Contents,
    checked_name,
    of_attributes,
    of_mapping,
    of_plain,
    parsed_name,
    spelling_and_key,
)
from ldapwire.directory.diff import differences
from ldapwire.directory.requests import Update, updated
from ldapwire.directory.typed import Typed, typed_values
from ldapwire.directory.validation import check_new_entry
from ldapwire.dn.name import DN, wrap_dn
from ldapwire.dn.registries import depth_below, in_registry
from ldapwire.errors import EncodeError, LDAPWireError
from ldapwire.filter.entries import Attributes, StoredEntry
from ldapwire.limits import DEFAULT_LIMITS, WIDEST_LIMITS, Limits
from ldapwire.protocol.binding import binding
from ldapwire.protocol.enums import Scope
from ldapwire.protocol.message import Message
from ldapwire.protocol.operations import AddRequest, Attribute, Change, SearchResultEntry
from ldapwire.schema.registry import DEFAULT_REGISTRY, Registry
from ldapwire.schema.secrets import HIDDEN, holds_secret

_new = object.__new__
# An entry's values were checked when it was made, so these go around the constructors. Its
# items are plain attributes, and never change.
_build_result, _build_request = binding(SearchResultEntry).build, binding(AddRequest).build


class Entry(StoredEntry, Mapping[str, tuple[bytes, ...]]):
    """A read-only mapping from attribute descriptions, in any case, to tuples of bytes.

    Values may be given as text, bytes, ints, bools, aware datetimes or names, one or several for
    each attribute. Its methods, and filters, go by its `registry`. Two entries are `==` when their
    names match and they hold the same bytes, in any order.

    >>> entry = Entry("uid=a,o=Acme", {"uid": "a", "uidNumber": 7})
    >>> entry["UIDNUMBER"], entry.dn
    ((b'7',), DN.parse('uid=a,o=Acme'))
    """

    __slots__ = ("_name", "_dn", "_spellings")
    __match_args__ = ("dn",)
    _name: str  # as it was given, and known to be valid
    # Each of these is as large as the attributes, so it is made only when it is needed.
    _dn: DN | None
    _spellings: dict[str | None, str] | None  # by their keys

    def __init__(
        self,
        dn: DN | str | bytes,
        attributes: Attributes | Iterable[Attribute] = (),
        *,
        registry: Registry = DEFAULT_REGISTRY,
        limits: Limits = DEFAULT_LIMITS,
    ) -> None:
        if isinstance(attributes, Mapping):
            self._values = of_mapping(attributes)
        else:
            self._values = of_attributes(attributes)
        self._registry = registry
        self._dn = self._spellings = self._key_sets = None
        if isinstance(dn, DN):
            self._name = dn._text()
            self._dn = dn if registry is DEFAULT_REGISTRY else in_registry(dn, registry)
        else:
            self._name = checked_name(dn, limits, registry)

    @property
    def dn(self) -> DN:
        """The entry's name."""
        if self._dn is None:
            self._dn = wrap_dn(parsed_name(self._name, WIDEST_LIMITS, self._registry))
        return self._dn

    @property
    def registry(self) -> Registry:
        """The schema that its name and its values are read with."""
        return self._registry

    @staticmethod
    def from_message(
        message: Message | SearchResultEntry | AddRequest,
        *,
        registry: Registry = DEFAULT_REGISTRY,
        limits: Limits = DEFAULT_LIMITS,
    ) -> "Entry":
        """The entry that a search result or an add request carries, in a Message or alone."""
        op = message.op if isinstance(message, Message) else message
        if isinstance(op, SearchResultEntry):
            name, plain = op.object_name, op._unbuilt_value()
        elif isinstance(op, AddRequest):
            name, plain = op.entry, None
        else:
            raise EncodeError(f"found a {type(op).__name__}; expected an operation with an entry")
        values = of_attributes(op.attributes) if plain is None else of_plain(plain)
        return wrap_entry(checked_name(name, limits, registry), values, registry)

    def to_search_result_entry(self) -> SearchResultEntry:
        """The operation that returns this entry from a search. Call `select` first to trim it."""
        result: SearchResultEntry = _build_result((self._name, self._values.items()))
        return result

    def to_add_request(self) -> AddRequest:
        """The operation that adds this entry to a directory."""
        request: AddRequest = _build_request((self._name, self._values.items()))
        return request

    def typed(self, attribute: str) -> tuple[Typed, ...]:
        """An attribute's values as Python values, by its syntax. It may be called by any name.

        They are text, ints, bools, aware datetimes, names, UUIDs or else bytes. Active Directory's
        numbers become flags, datetimes and timedeltas, or None for "never", and its SIDs text. An
        absent attribute is a KeyError, and a value that is not valid a DecodeError.

        >>> Entry("uid=a", {"uidNumber": "7"}).typed("uidNumber")
        (7,)
        """
        return typed_values(self._values, attribute, self._registry)

    def apply(
        self,
        changes: Update,
        *,
        validate: bool = False,
        registry: Registry | None = None,
    ) -> "Entry":
        """The entry after the changes (RFC 4511 4.6) or the rename (4.9), or a ModifyError.

        It takes changes, a ModifyRequest or ModifyDNRequest for this entry, or a Message with one.
        Values are compared by their types' rules. With `validate`, the changes and the result must
        also meet the schema.
        """
        rules = self._registry if registry is None else registry
        new_dn, values = updated(self.dn, self._values, changes, rules, validate)
        if new_dn is None:
            return wrap_entry(self._name, values, self._registry, self._dn)
        return wrap_entry(new_dn._text(), values, self._registry, new_dn)

    def diff(self, other: "Entry") -> list[Change]:
        """The changes with the fewest values that `apply` takes to get the other entry.

        >>> a, b = Entry("o=a", {"l": ["x", "y"]}), Entry("o=a", {"l": ["x", "y", "z"]})
        >>> [(change.operation.name, change.modification.values) for change in a.diff(b)]
        [('ADD', (b'z',))]
        """
        if not isinstance(other, Entry):
            raise TypeError(f"expected an Entry, not {type(other).__name__}")
        if depth_below(self.dn, other.dn) != 0:
            raise LDAPWireError(f"{other.dn!r} is another name: apply a ModifyDNRequest first")
        return differences(self._values, other._values, self._registry)

    def validate(self) -> None:
        """Raise the ModifyError with which a server would refuse to add this entry.

        It checks the types, the values' syntaxes, NO-USER-MODIFICATION and the classes. An entry
        that a server returned has attributes that only the server may set: leave those out.
        """
        check_new_entry(self.dn, self._values, self._registry)

    def select(
        self,
        attributes: Iterable[str] = (),
        *,
        types_only: bool = False,
        registry: Registry | None = None,
    ) -> "Entry":
        """What a search for these attributes returns (RFC 4511 4.5.1.8).

        None at all or `*` selects the user attributes, `+` the operational ones, `@person` those
        of a class, and `1.1` alone nothing. A description also selects its subtypes, and with
        `;range=0-99` a part of its values.
        """
        given = [attributes] if isinstance(attributes, (str, bytes)) else attributes
        rules = self._registry if registry is None else registry
        selected = selection.selected(self._values, given, rules)
        values: Contents = dict.fromkeys(selected, ()) if types_only else selected
        return wrap_entry(self._name, values, self._registry, self._dn)

    def in_scope(self, base: DN | str | bytes, scope: Scope | int) -> bool:
        """Whether a search at `base` with this scope reaches the entry (RFC 4511 4.5.1.2)."""
        base = base if isinstance(base, DN) else DN.parse(base, registry=self._registry)
        return selection.is_in_scope(self.dn, base, scope)

    def __getitem__(self, description: str) -> tuple[bytes, ...]:
        if type(description) is str and description in self._values:
            return self._values[description]
        if self._spellings is None:
            self._spellings = {_key(spelling): spelling for spelling in self._values}
        spelling = self._spellings.get(_key(description))
        if spelling is None:
            raise KeyError(description)
        return self._values[spelling]

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def _contents(self) -> frozenset[tuple[str | None, frozenset[bytes]]]:
        return frozenset((_key(name), frozenset(held)) for name, held in self._values.items())

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Entry):
            return NotImplemented
        return self.dn == other.dn and self._contents() == other._contents()

    def __hash__(self) -> int:
        return hash((self.dn, self._contents()))

    def __repr__(self) -> str:
        shown = [
            f"{name!r}: {HIDDEN if holds_secret(name, held) else list(held)}"
            for name, held in self._values.items()
        ]
        return f"Entry({self._name!r}, {{{', '.join(shown)}}})"

    def __reduce__(self) -> tuple[object, ...]:
        # As Attribute values, descriptions from the wire need not be UTF-8.
        is_plain = all(map(str.isascii, self._values))
        attributes = self._values if is_plain else self.to_add_request().attributes
        is_default = self._registry is DEFAULT_REGISTRY
        make = Entry if is_default else partial(Entry, registry=self._registry)
        return make, (self.dn, attributes), self._name

    def __setstate__(self, name: str) -> None:
        self._name = name


def _key(description: object) -> str | None:
    """None for what is no text."""
    if isinstance(description, bytes):
        description = description.decode("utf-8", "surrogateescape")
    if not isinstance(description, str):
        return None
    _, key = spelling_and_key(str.__str__(description))
    return key


def wrap_entry(name: str, values: Contents, registry: Registry, dn: DN | None = None) -> Entry:
    """Of a name that is checked, and of values that are collected."""
    entry = _new(Entry)
    entry._name, entry._values, entry._registry, entry._dn = name, values, registry, dn
    entry._spellings = entry._key_sets = None
    return entry
