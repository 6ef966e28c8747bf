"""Object classes, as far as matching needs them: their names and their hierarchy."""

from collections.abc import Iterable
from typing import NamedTuple

TOP = "2.5.6.0"


class ObjectClass(NamedTuple):
    oid: str
    names: tuple[str, ...]
    superiors: tuple[str, ...]


class Hierarchy:
    """Where two classes share an OID or a name, the later wins."""

    def __init__(self, classes: Iterable[ObjectClass]) -> None:
        self.by_key = {key.lower(): known for known in classes for key in (known.oid, *known.names)}

    def key(self, name_or_oid: str) -> str:
        """The OID, or else the name in lower case."""
        known = self.by_key.get(name_or_oid.lower())
        return name_or_oid.lower() if known is None else known.oid

    def lineage(self, name_or_oid: str) -> frozenset[str]:
        """The keys of the class and of all its superclasses (RFC 4512 2.4.1)."""
        keys, waiting = {TOP, self.key(TOP), self.key("top")}, [name_or_oid]
        while waiting:
            if (key := self.key(waiting.pop())) not in keys:
                keys.add(key)
                waiting += known.superiors if (known := self.by_key.get(key.lower())) else ()
        return frozenset(keys)
