"""`Entry`: a name and its attributes."""

from collections.abc import Iterable, Iterator, Mapping

from ldapwire._frozen import Frozen, assign
from ldapwire._text import as_text
from ldapwire.directory.changes import Modification
from ldapwire.dn.active_directory import ExtendedDN
from ldapwire.dn.name import DN
from ldapwire.errors import EncodeError
from ldapwire.filter.attributes import Attributes, Subject, describer, values_octets
from ldapwire.protocol.enums import Scope
from ldapwire.protocol.message import Message
from ldapwire.protocol.operations import (
    AddRequest,
    Attribute,
    Change,
    ModifyRequest,
    SearchResultEntry,
)
from ldapwire.schema.registry import DEFAULT_REGISTRY, Registry
from ldapwire.schema.secrets import HIDDEN, is_secret


def _folded(description: str) -> str:
    """RFC 4512 2.5: case and the order of options do not count."""
    if ";" not in description:
        return description.lower()
    name, *options = description.lower().split(";")
    return ";".join([name, *sorted(options)])


class Entry(Frozen, Mapping[str, tuple[bytes, ...]]):
    """A read-only mapping from attribute descriptions, in any case, to tuples of bytes.

    Values may be given as text, bytes, ints, bools or names, one or several for each attribute.
    Two entries are `==` when their names match and they hold the same bytes, in any order.

    >>> entry = Entry("uid=a,o=Acme", {"uid": "a", "uidNumber": 7})
    >>> entry["UIDNUMBER"], entry.dn
    ((b'7',), DN.parse('uid=a,o=Acme'))
    """

    __slots__ = ("dn", "_name", "_values", "_spellings", "_subject")
    __match_args__ = ("dn",)
    dn: DN
    _name: str  # as it was given
    _values: dict[str, tuple[bytes, ...]]
    _spellings: dict[str, str]
    _subject: Subject

    def __init__(self, dn: DN | str, attributes: Attributes | Iterable[Attribute] = ()) -> None:
        if isinstance(attributes, Mapping):
            pairs = [(as_text(name), values_octets(held)) for name, held in attributes.items()]
        else:
            pairs = [(attribute.type, attribute.values) for attribute in attributes]
        spellings: dict[str, str] = {}
        merged: dict[str, list[bytes]] = {}
        for description, held in pairs:
            merged.setdefault(spellings.setdefault(_folded(description), description), []).extend(
                held
            )
        values = {description: tuple(held) for description, held in merged.items()}
        assign(self, "dn", dn if isinstance(dn, DN) else _parsed(as_text(dn)))
        assign(self, "_name", str(dn) if isinstance(dn, DN) else as_text(dn))
        assign(self, "_values", values)
        assign(self, "_spellings", spellings)
        assign(self, "_subject", Subject(values, values.__getitem__, self.dn, {}))

    @staticmethod
    def from_message(message: Message | SearchResultEntry | AddRequest) -> "Entry":
        """The entry that a search result or an add request carries, in a Message or alone."""
        op = message.op if isinstance(message, Message) else message
        if isinstance(op, SearchResultEntry):
            return Entry(op.object_name, op.attributes)
        if isinstance(op, AddRequest):
            return Entry(op.entry, op.attributes)
        raise EncodeError(f"found a {type(op).__name__}; expected an operation with an entry")

    def to_search_result_entry(self) -> SearchResultEntry:
        """The operation that returns this entry from a search. Call `select` first to trim it."""
        return SearchResultEntry(self._name, self._attributes())

    def to_add_request(self) -> AddRequest:
        """The operation that adds this entry to a directory."""
        return AddRequest(self._name, self._attributes())

    def _attributes(self) -> tuple[Attribute, ...]:
        return tuple(Attribute(*pair) for pair in self._values.items())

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
        return self._with(modification.result())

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
        names = ([attributes] if isinstance(attributes, str) else list(attributes)) or ["*"]
        describe = describer(registry)
        wanted = list(map(describe, names))
        selected = {}
        for text, values in self._values.items():
            held = describe(text)
            wildcard = "+" if held.type and held.type._traits.is_operational else "*"
            if wildcard in names or any(map(held.is_a, wanted)):
                selected[text] = () if types_only else values
        return self._with(selected)

    def _with(self, values: Mapping[str, Iterable[bytes]]) -> "Entry":
        entry = Entry(self.dn, values)
        assign(entry, "_name", self._name)
        return entry

    def in_scope(self, base: DN | str, scope: Scope | int) -> bool:
        """Whether a search at `base` with this scope reaches the entry (RFC 4511 4.5.1.2)."""
        base = base if isinstance(base, DN) else DN.parse(base)
        if not Scope.BASE_OBJECT <= scope <= Scope.SUBORDINATE_SUBTREE:
            raise EncodeError(f"found the scope {int(scope)}; expected 0 to 3")
        depth = len(self.dn) - len(base)
        fits = (depth == 0, depth == 1, depth >= 0, depth >= 1)[scope]
        return fits and self.dn.is_descendant_of(base, or_self=True)

    def __getitem__(self, description: str) -> tuple[bytes, ...]:
        spelling = (
            self._spellings.get(_folded(description)) if isinstance(description, str) else None
        )
        if spelling is None:
            raise KeyError(description)
        return self._values[spelling]

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def _contents(self) -> frozenset[tuple[str, frozenset[bytes]]]:
        return frozenset((_folded(name), frozenset(held)) for name, held in self._values.items())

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
        return Entry, (self.dn, self._values), self._name

    def __setstate__(self, name: str) -> None:
        assign(self, "_name", name)


def _parsed(text: str) -> DN:
    """Active Directory can put a GUID and a SID before the name."""
    extended = ExtendedDN.parse(text).dn if text.startswith("<GUID=") else None
    return DN.parse(text) if extended is None else extended
