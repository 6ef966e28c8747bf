"""Picks Active Directory's schema for an export that shows where it comes from."""

from collections.abc import Callable
from contextlib import suppress

from ldapwire._memo import remembered
from ldapwire._text import printable
from ldapwire.cli.console import Console
from ldapwire.cli.input.schemas import Schemas
from ldapwire.directory.entry import Entry
from ldapwire.errors import LDAPWireError
from ldapwire.filter.matcher import Matcher
from ldapwire.filter.values import Filter
from ldapwire.schema.registry import ACTIVE_DIRECTORY_REGISTRY

# The server makes these itself.
_GENERATED = frozenset(
    """objectCategory objectGUID objectSid sAMAccountType instanceType uSNCreated uSNChanged
    whenCreated whenChanged dSCorePropagationData""".lower().split()
)
# Other servers are often taught these, and then have them in entries of their own classes.
_BORROWED = frozenset(("samaccountname", "useraccountcontrol", "grouptype", "pwdlastset"))
_CLASSES = frozenset((b"user", b"group", b"computer"))
_OF_OTHERS = frozenset(("entryuuid", "entrycsn", "creatorsname", "nsuniqueid", "ipauniqueid"))
_MOST_LOOKED_AT = 1000

_is_sign = remembered(lambda description: str(description).lower() in _GENERATED | _BORROWED)


def _evidence(entry: Entry) -> str | None:
    """The attribute that shows the entry to be from Active Directory."""
    for sign in filter(_is_sign, entry._values):
        classes = set(map(bytes.lower, entry.get("objectClass", ())))
        if sign.lower() in _GENERATED or not classes or classes & _CLASSES:
            return sign
    return None


class SchemaChooser:
    """Hands each entry on with the matcher to use.

    Until an entry shows the server, those that the two schemas judge alike go on at once. From the
    first that they do not, entries wait.
    """

    def __init__(
        self,
        console: Console,
        schemas: Schemas,
        filter: Filter,
        assume_text: bool,
        handle: Callable[[Entry, Matcher], None],
    ) -> None:
        self.console = console
        self.registry = schemas.registry()
        self.matcher = filter.matcher(registry=self.registry, assume_text=assume_text)
        self.other: Matcher | None = None  # Active Directory's, until the server is known
        if schemas.base is None:
            with suppress(LDAPWireError):  # the files stand on types that it lacks
                registry = schemas.registry(ACTIVE_DIRECTORY_REGISTRY)
                self.other = filter.matcher(registry=registry, assume_text=assume_text)
        self.handle = handle
        self.waiting: list[Entry] = []
        self.looked_at = 0

    def add(self, entry: Entry) -> None:
        if self.other is not None:
            self.look_at(entry, self.other)
        other = self.other if self.looked_at <= _MOST_LOOKED_AT else None
        if other is not None and (self.waiting or self.matcher(entry) is not other(entry)):
            self.waiting.append(entry)
            return
        if self.waiting:
            self.flush()
        self.handle(entry, self.matcher)

    def look_at(self, entry: Entry, active_directory: Matcher) -> None:
        self.looked_at += 1
        evidence = _evidence(entry)
        if evidence is None and self.looked_at > _MOST_LOOKED_AT:
            return
        if not _OF_OTHERS.isdisjoint(map(str.lower, entry._values)):
            self.other = None
        elif evidence is not None:
            self.other, found = None, f"{entry._name} has {evidence}"
            if self.looked_at <= _MOST_LOOKED_AT:
                self.matcher = active_directory
                note = f"using Active Directory's schema, as {found} (--schema default does not)"
            else:
                note = f"{found}: if it is from Active Directory, give --schema active-directory"
            self.console.note(printable(f"ldapwire: {note}"))

    def flush(self) -> None:
        for entry in self.waiting:
            self.handle(entry, self.matcher)
        self.waiting.clear()
