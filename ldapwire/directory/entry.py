"""`Entry`: a name and its attributes."""

import sys
from collections.abc import Iterable, Iterator, Mapping

from ldapwire.directory.changes import Modification
from ldapwire.directory.contents import (
    checked_name,
    of_attributes,
    of_mapping,
    of_plain,
    parsed_name,
    spelling_and_key,
)
from ldapwire.dn.name import DN, wrap_dn
from ldapwire.errors import EncodeError
from ldapwire.filter.entries import Attributes, StoredEntry
from ldapwire.limits import DEFAULT_LIMITS, WIDEST_LIMITS, Limits
from ldapwire.protocol.binding import binding
from ldapwire.protocol.enums import Scope
from ldapwire.protocol.message import Message
from ldapwire.protocol.operations import (
    AddRequest,
    Attribute,
    Change,
    ModifyRequest,
    SearchResultEntry,
)
from ldapwire.schema.descriptions import describer
from ldapwire.schema.registry import DEFAULT_REGISTRY, Registry
from ldapwire.schema.secrets import HIDDEN, is_secret

_DEPTHS: dict[int, range] = {  # below the base
    Scope.BASE_OBJECT: range(1),
    Scope.SINGLE_LEVEL: range(1, 2),
    Scope.WHOLE_SUBTREE: range(sys.maxsize),
    Scope.SUBORDINATE_SUBTREE: range(1, sys.maxsize),
}
_new = object.__new__
# An entry's values were checked when it was made, so these go around the constructors. Its
# items are plain attributes, and never change.
_build_result, _build_request = binding(SearchResultEntry).build, binding(AddRequest).build


class Entry(StoredEntry, Mapping[str, tuple[bytes, ...]]):
    """A read-only mapping from attribute descriptions, in any case, to tuples of bytes.

    Values may be given as text, bytes, ints, bools or names, one or several for each attribute.
    Two entries are `==` when their names match and they hold the same bytes, in any order.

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
        limits: Limits = DEFAULT_LIMITS,
    ) -> None:
        if isinstance(attributes, Mapping):
            self._values = of_mapping(attributes)
        else:
            self._values = of_attributes(attributes)
        self._name = dn._text() if isinstance(dn, DN) else checked_name(dn, limits)
        self._dn = dn if isinstance(dn, DN) else None
        self._spellings = self._key_sets = None

    @property
    def dn(self) -> DN:
        """The entry's name."""
        if self._dn is None:
            self._dn = wrap_dn(parsed_name(self._name, WIDEST_LIMITS))
        return self._dn

    @staticmethod
    def from_message(
        message: Message | SearchResultEntry | AddRequest, *, limits: Limits = DEFAULT_LIMITS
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
        return wrap_entry(checked_name(name, limits), values)

    def to_search_result_entry(self) -> SearchResultEntry:
        """The operation that returns this entry from a search. Call `select` first to trim it."""
        result: SearchResultEntry = _build_result((self._name, self._values.items()))
        return result

    def to_add_request(self) -> AddRequest:
        """The operation that adds this entry to a directory."""
        request: AddRequest = _build_request((self._name, self._values.items()))
        return request

    def apply(
        self, changes: Iterable[Change] | ModifyRequest, *, registry: Registry = DEFAULT_REGISTRY
    ) -> "Entry":
        """The entry after all the changes (RFC 4511 4.6), or a ModifyError with a result code.

        Values are compared by their types' rules. What an object class must or may hold is not
        checked.
        """
        modification = Modification(self.dn, self._values, registry)
        for change in changes.changes if isinstance(changes, ModifyRequest) else changes:
            modification.apply(change)
        return wrap_entry(self._name, modification.result(), self._dn)

    def select(
        self,
        attributes: Iterable[str] = (),
        *,
        types_only: bool = False,
        registry: Registry = DEFAULT_REGISTRY,
    ) -> "Entry":
        """What a search for these attributes returns (RFC 4511 4.5.1.8).

        None at all or `*` selects the user attributes, `+` the operational ones, and `1.1` alone
        selects nothing. A description also selects its subtypes.
        """
        given = [attributes] if isinstance(attributes, (str, bytes)) else attributes
        describe = describer(registry)
        wanted = [describe(name) for name in given] or [describe("*")]
        keys = [each.key for each in wanted if not each.options]
        all_user, all_operational = "*" in keys, "+" in keys
        selected = {}
        for text, values in self._values.items():
            held = describe(text)
            is_in_all = all_operational if held.is_operational else all_user
            if is_in_all or any(map(held.is_a, wanted)):
                selected[text] = () if types_only else values
        return wrap_entry(self._name, selected, self._dn)

    def in_scope(self, base: DN | str | bytes, scope: Scope | int) -> bool:
        """Whether a search at `base` with this scope reaches the entry (RFC 4511 4.5.1.2)."""
        base = base if isinstance(base, DN) else DN.parse(base)
        if scope not in _DEPTHS:
            raise EncodeError(f"found the scope {int(scope)}; expected 0 to 3")
        depth = len(self.dn) - len(base)
        return depth in _DEPTHS[scope] and self.dn.is_descendant_of(base, or_self=True)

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
            f"{name!r}: {HIDDEN if is_secret(name) else list(held)}"
            for name, held in self._values.items()
        ]
        return f"Entry({self._name!r}, {{{', '.join(shown)}}})"

    def __reduce__(self) -> tuple[object, ...]:
        # As Attribute values, descriptions from the wire need not be UTF-8.
        is_plain = all(map(str.isascii, self._values))
        attributes = self._values if is_plain else self.to_add_request().attributes
        return Entry, (self.dn, attributes), self._name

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


def wrap_entry(name: str, values: dict[str, tuple[bytes, ...]], dn: DN | None = None) -> Entry:
    """Of a name that is checked, and of values that are collected."""
    entry = _new(Entry)
    entry._name, entry._values, entry._dn = name, values, dn
    entry._spellings = entry._key_sets = None
    return entry
