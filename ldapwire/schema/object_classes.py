"""`ObjectClass`, and the hierarchy of a registry's classes."""

from collections.abc import Callable, Iterable
from typing import Any, ClassVar, Literal, NamedTuple, TypeAlias, get_args

from ldapwire.schema.elements import (
    Element,
    GivenExtensions,
    checked_choice,
    checked_fields,
    checked_references,
)

Kind: TypeAlias = Literal["ABSTRACT", "STRUCTURAL", "AUXILIARY"]
CLASS_KINDS: tuple[Kind, ...] = get_args(Kind)
TOP, EXTENSIBLE_OBJECT = "2.5.6.0", "1.3.6.1.4.1.1466.101.120.111"
# Marks a class from a pickle of release 0.2, which kept no kind, MUST or MAY.
OUTLINE = "X-OUTLINE", ("TRUE",)


class ObjectClass(Element):
    """An object class (RFC 4512 4.1.1). `must` and `may` are its own, without its superiors'.

    >>> ObjectClass("1.2.3.9", ["badgeHolder"], ["top"], "AUXILIARY", must=["badge"]).must
    ('badge',)
    """

    _KEYWORDS: ClassVar[dict[str, Any]] = {"description": None, "obsolete": False, "extensions": ()}
    __match_args__ = "oid", "names", "superiors", "kind", "must", "may"
    __slots__ = (*__match_args__, *_KEYWORDS)
    superiors: tuple[str, ...]
    kind: Kind
    must: tuple[str, ...]
    may: tuple[str, ...]

    def __init__(
        self,
        oid: str,
        names: Iterable[str] = (),
        superiors: Iterable[str] = (),
        kind: Kind = "STRUCTURAL",
        must: Iterable[str] = (),
        may: Iterable[str] = (),
        *,
        description: str | None = None,
        obsolete: bool = False,
        extensions: GivenExtensions = (),
    ) -> None:
        fields = checked_fields(oid, names, description, obsolete, extensions)
        fields["superiors"] = checked_references(superiors)
        fields["kind"] = checked_choice(kind, CLASS_KINDS)
        fields["must"], fields["may"] = checked_references(must), checked_references(may)
        self._fill(fields)


class ContentRule(NamedTuple):
    """A DIT content rule (RFC 4512 4.1.6), by which Active Directory adds auxiliary classes."""

    oid: str  # of the structural class
    names: tuple[str, ...]
    auxiliaries: tuple[str, ...]
    must: tuple[str, ...]
    may: tuple[str, ...]
    precluded: tuple[str, ...]


class Hierarchy:
    """Classes by their keys. A key is the OID, or the name of a class that is not defined."""

    def __init__(self, by_name_or_oid: dict[str, ObjectClass]) -> None:
        self.by_name_or_oid = by_name_or_oid
        self.above = {
            known.oid.lower(): [self.key(superior) for superior in known.superiors]
            for known in by_name_or_oid.values()
        }
        self.below: dict[str, list[str]] = {}
        for key, superiors in self.above.items():
            for superior in superiors:
                self.below.setdefault(superior, []).append(key)

    def get(self, name_or_oid: str) -> ObjectClass | None:
        return self.by_name_or_oid.get(name_or_oid.lower())

    def key(self, name_or_oid: str) -> str:
        known = self.get(name_or_oid)
        return (name_or_oid if known is None else known.oid).lower()

    def with_superclasses(self, keys: Iterable[str]) -> list[str]:
        """RFC 4512 2.4.1"""
        return reached(keys, self.above.get)

    def with_subclasses(self, key: str) -> list[str]:
        return reached([key], self.below.get)


def reached(keys: Iterable[str], neighbours: Callable[[str], list[str] | None]) -> list[str]:
    """The keys and all that can be reached from them, each once."""
    found = list(dict.fromkeys(keys))
    seen = set(found)
    for key in found:  # which grows meanwhile
        for neighbour in neighbours(key) or ():
            if neighbour not in seen:
                seen.add(neighbour)
                found.append(neighbour)
    return found
