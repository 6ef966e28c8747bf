"""`Registry`: a schema's attribute types and object classes, found by name or OID."""

from collections.abc import Callable, Iterable, Iterator
from functools import cache
from typing import TYPE_CHECKING, Any, TypeVar

from ldapwire._frozen import Frozen, assign
from ldapwire._text import as_text
from ldapwire.limits import DEFAULT_LIMITS, Limits
from ldapwire.schema import standard_types, tables
from ldapwire.schema.attribute_types import AttributeType
from ldapwire.schema.object_classes import OUTLINE, ContentRule, Hierarchy, ObjectClass

if TYPE_CHECKING:
    from ldapwire.schema.sources import SchemaText, Source

_Element = TypeVar("_Element", AttributeType, ObjectClass)
_Derived = TypeVar("_Derived")
_Member = AttributeType | ObjectClass | ContentRule


class Registry(Frozen):
    """An immutable schema. Where two types or two classes share an OID or a name, the later wins.

    Start from `DEFAULT_REGISTRY` or `ACTIVE_DIRECTORY_REGISTRY`, or read a server's own with
    `from_schema`. Iteration, `in` and `get` are about the attribute types. Two registries are `==`
    when they have the same definitions.

    >>> registry = DEFAULT_REGISTRY.extend([AttributeType("1.2.3.4", ["badge"])])
    >>> registry.get("BADGE").oid, "badge" in DEFAULT_REGISTRY
    ('1.2.3.4', False)
    """

    __slots__ = (
        "_members",
        "_types",
        "_classes",
        "_is_closed",
        "_load_whole",
        "_derived",
        "_scanners",
    )
    _members: tuple[_Member, ...]  # as they were given
    _types: dict[str, AttributeType]  # by OID and by name, in lower case
    _classes: Hierarchy
    _is_closed: bool  # what it lacks, the server lacks too
    _load_whole: Callable[[], "Registry"] | None  # of a built-in one
    # What is worked out for it. Equal registries can differ in their keys for names, so no cache
    # elsewhere can be keyed by the registry.
    _derived: dict[object, Any]
    _scanners: dict[str, Any]  # by dialect; `_derive` would slow down every conversion

    def __init__(self, types: Iterable[AttributeType | ObjectClass] = ()) -> None:
        self._fill(_checked(types), is_closed=False)

    def _fill(self, members: tuple[_Member, ...], is_closed: bool) -> "Registry":
        types = [member for member in members if isinstance(member, AttributeType)]
        classes = [member for member in members if isinstance(member, ObjectClass)]
        assign(self, "_members", members)
        assign(self, "_types", _index(types))
        assign(self, "_classes", Hierarchy(_index(classes)))
        assign(self, "_is_closed", is_closed)
        assign(self, "_load_whole", None)
        assign(self, "_derived", {})
        assign(self, "_scanners", {})
        return self

    def _whole(self) -> "Registry":
        """A built-in one loads most of its tables on first use, since few conversions need them."""
        return self._load_whole() if self._load_whole else self

    def _derive(self, work_out: Callable[["Registry"], _Derived]) -> _Derived:
        """What the function gives for this registry, which is worked out once."""
        if work_out not in self._derived:
            self._derived[work_out] = work_out(self)
        found: _Derived = self._derived[work_out]
        return found

    @staticmethod
    def from_schema(*schemas: "Source", limits: Limits = DEFAULT_LIMITS) -> "Registry":
        """A server's schema and nothing else, so that what it lacks is Undefined in a filter.

        It takes what `extend_from_schema` takes.
        """
        from ldapwire.schema import built_in, files, sources, statements

        found = files.read_definitions(sources.schema_texts(schemas, limits))
        if not found:
            raise statements.no_definitions("")
        system = built_in.slapd_elements(_whole_default()._members)
        base = make_registry(system if files.stands_on_slapd(found) else (), is_closed=True)
        schema = files.resolved(found, files.Resolver(base.get, DEFAULT_REGISTRY.get))
        return base._extended([*schema.types, *schema.classes, *schema.content_rules])

    def extend(self, types: Iterable[AttributeType | ObjectClass]) -> "Registry":
        """A new registry with these types and classes as well."""
        return self._extended(_checked(types))

    def extend_from_schema(self, *schemas: "Source", limits: Limits = DEFAULT_LIMITS) -> "Registry":
        """A new registry with what these schemas define as well, in any order.

        Each is the text of an OpenLDAP `.schema` file or of a subschema entry in LDIF, such an
        entry as a mapping, or the `Path` of a file or a folder. A line that is not understood is a
        ParseError.
        """
        from ldapwire.schema.sources import schema_texts

        return self._extended_from(schema_texts(schemas, limits))

    def _extended_from(self, texts: "Iterable[SchemaText]") -> "Registry":
        from ldapwire.schema import files

        schema = files.resolved(files.read_definitions(texts), files.ExtendingResolver(self.get))
        return self._extended([*schema.types, *schema.classes, *schema.content_rules])

    def _extended(self, added: Iterable[_Member]) -> "Registry":
        """A type keeps its superior where that loses its name, as X.500's `name` can."""
        whole, added = self._whole(), tuple(added)
        taken = _index([member for member in added if isinstance(member, AttributeType)])
        members = list(whole._members)
        for at, member in enumerate(members):
            if isinstance(member, AttributeType) and member.superior:
                old, new = self.get(member.superior), taken.get(member.superior.lower())
                if old and new and old.oid != new.oid:
                    members[at] = member._replace(superior=old.oid)
        return make_registry((*members, *added), whole._is_closed)

    def get(self, name_or_oid: str | bytes) -> AttributeType | None:
        """The type with this name, in any case, or this dotted OID."""
        key = _key(name_or_oid)
        return self._types.get(key) or (self._whole()._types.get(key) if key else None)

    def _get_for_name(self, name_or_oid: str) -> AttributeType | None:
        """`get`, for a type in a DN."""
        known = self.get(name_or_oid)
        return known if known and known._naming.is_known else None

    def object_class(self, name_or_oid: str | bytes) -> ObjectClass | None:
        """The class with this name, in any case, or this dotted OID."""
        return self._hierarchy().get(_key(name_or_oid))

    def object_classes(self) -> Iterator[ObjectClass]:
        """Every class."""
        return _each_once(self._hierarchy().by_name_or_oid)

    def _hierarchy(self) -> Hierarchy:
        return self._whole()._classes

    def _content_rules(self) -> dict[str, ContentRule]:
        """By the key of their class."""
        return self._derive(_content_rules_of)

    def to_subschema(self) -> dict[str, list[str]]:
        """The attributes of a subschema entry (RFC 4512 4.2). `from_schema` reads them back."""
        from ldapwire.schema.files import Schema
        from ldapwire.schema.subschema import write_subschema

        rules = list(self._content_rules().values())
        schema = Schema(list(self), list(self.object_classes()), rules)
        return write_subschema(schema, DEFAULT_REGISTRY.get)

    def __iter__(self) -> Iterator[AttributeType]:
        return _each_once(self._whole()._types)

    def __contains__(self, wanted: object) -> bool:
        if isinstance(wanted, AttributeType):
            return self.get(wanted.oid) == wanted
        return isinstance(wanted, str | bytes) and self.get(wanted) is not None

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Registry):
            return NotImplemented
        return self is other or self._derive(_definitions) == other._derive(_definitions)

    def __hash__(self) -> int:
        return hash(self._derive(_definitions))

    def __repr__(self) -> str:
        return f"<Registry of {sum(1 for _ in self)} attribute types>"

    def __reduce__(self) -> str | tuple[object, ...]:
        if self._load_whole:
            return "DEFAULT_REGISTRY" if self is DEFAULT_REGISTRY else "ACTIVE_DIRECTORY_REGISTRY"
        return make_registry, (self._members, self._is_closed)

    def __setstate__(self, outlines: Iterable[tuple[Any, ...]]) -> None:
        """Release 0.2 stored only a class's OID, names and superiors."""
        unknown = {"kind": "STRUCTURAL", "must": (), "may": (), "extensions": (OUTLINE,)}
        classes = [
            ObjectClass._unchecked({"oid": oid, "names": names, "superiors": superiors} | unknown)
            for oid, names, superiors in outlines
        ]
        self._fill((*self._members, *classes), is_closed=False)


def make_registry(members: Iterable[_Member], is_closed: bool) -> Registry:
    """Pickles name this function."""
    return object.__new__(Registry)._fill(tuple(members), is_closed)


def _checked(given: Iterable[AttributeType | ObjectClass]) -> tuple[_Member, ...]:
    members = tuple(given)
    if not all(isinstance(member, AttributeType | ObjectClass) for member in members):
        raise TypeError("a Registry is made of AttributeType and ObjectClass values")
    return members


def _key(name_or_oid: str | bytes) -> str:
    """Empty for what no type or class can be called."""
    return as_text(name_or_oid).lower() if name_or_oid and name_or_oid.isascii() else ""


def _index(elements: list[_Element]) -> dict[str, _Element]:
    by_oid = {known.oid.lower(): known for known in elements}
    owners = {name.lower(): known.oid.lower() for known in elements for name in known.names}
    for oid, known in by_oid.items():
        # A name that went to another must not be written for this one.
        names = tuple(name for name in known.names if owners[name.lower()] == oid)
        if names != known.names:
            by_oid[oid] = known._replace(names=names)
    return by_oid | {name: by_oid[oid] for name, oid in owners.items()}


def _each_once(index: dict[str, _Element]) -> Iterator[_Element]:
    return iter({known.oid.lower(): known for known in index.values()}.values())


def _content_rules_of(registry: Registry) -> dict[str, ContentRule]:
    return {rule.oid.lower(): rule for rule in registry._members if isinstance(rule, ContentRule)}


def _definitions(registry: Registry) -> frozenset[_Member]:
    return frozenset([*registry, *registry.object_classes(), *registry._content_rules().values()])


@cache
def _whole_default() -> Registry:
    from ldapwire.schema import built_in

    types = [*_STANDARD_TYPES, *built_in.directory_attribute_types()]
    return Registry([*types, *built_in.directory_object_classes(types)])


@cache
def _whole_active_directory() -> Registry:
    from ldapwire.schema import built_in

    return Registry(built_in.active_directory_elements(DEFAULT_REGISTRY.get))


def _built_in(types: Iterable[AttributeType], load_whole: Callable[[], Registry]) -> Registry:
    registry = Registry(types)
    assign(registry, "_load_whole", load_whole)
    return registry


_STANDARD_TYPES = list(map(AttributeType._unchecked, tables.type_fields(standard_types.TYPES)))
DEFAULT_REGISTRY = _built_in(_STANDARD_TYPES, _whole_default)
"""The schema of the LDAP RFCs, certificates and common servers. It is used if none is given."""
ACTIVE_DIRECTORY_REGISTRY = _built_in((), _whole_active_directory)
"""The schema of a new Active Directory domain and of everyday filters, with that server's rules."""
