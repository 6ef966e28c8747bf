"""What attribute types and object classes share (RFC 4512 4.1)."""

import re
from collections.abc import Iterable, Mapping
from typing import Any, ClassVar, Self, TypeAlias

from ldapwire._frozen import FrozenRecord, assign
from ldapwire._text import DESCR, NUMERICOID, as_text, shorten
from ldapwire.errors import EncodeError

is_descriptor = re.compile(DESCR).fullmatch
is_numericoid = re.compile(NUMERICOID).fullmatch

Extensions: TypeAlias = tuple[tuple[str, tuple[str, ...]], ...]
GivenExtensions: TypeAlias = Mapping[str, Iterable[str]] | Iterable[tuple[str, Iterable[str]]]
# Marks an element of Active Directory's schema, whose rules RFC 4512's fields cannot all state.
ACTIVE_DIRECTORY = "X-MATCHES-AS", ("Active Directory",)


class Element(FrozenRecord):
    """The fields are a subclass's slots: its `__match_args__`, and then its `_KEYWORDS`."""

    __slots__ = ()
    _KEYWORDS: ClassVar[dict[str, Any]]  # with their defaults
    oid: str
    names: tuple[str, ...]
    description: str | None
    obsolete: bool
    extensions: Extensions

    @property
    def name(self) -> str:
        """The first name, or the OID where there is none."""
        return self.names[0] if self.names else self.oid

    @property
    def _is_active_directory(self) -> bool:
        return ACTIVE_DIRECTORY in self.extensions

    @classmethod
    def _unchecked(cls, fields: dict[str, Any]) -> Self:
        return object.__new__(cls)._fill(fields)

    def _fill(self, fields: dict[str, Any]) -> Self:
        for name, value in (self._KEYWORDS | fields).items():
            assign(self, name, value)
        return self

    def _fields(self) -> dict[str, Any]:
        """Without the keywords that have their defaults."""
        names: tuple[str, ...] = self.__slots__
        return {
            name: value
            for name, value in zip(names, self._values(), strict=True)
            if name not in self._KEYWORDS or value != self._KEYWORDS[name]
        }

    def _replace(self, **changes: Any) -> Self:
        return self._unchecked(self._fields() | changes)

    def __repr__(self) -> str:
        fields = ", ".join(f"{name}={value!r}" for name, value in self._fields().items())
        return f"{type(self).__name__}({fields})"

    def __reduce__(self) -> tuple[object, ...]:
        return make_element, (type(self), self._fields())


def make_element(kind: type[Element], fields: dict[str, Any]) -> Element:
    """Pickles name this function. A server's schema may hold what a constructor refuses."""
    return kind._unchecked(fields)


def checked_fields(
    oid: str,
    names: Iterable[str],
    description: str | None,
    obsolete: bool,
    extensions: GivenExtensions,
) -> dict[str, Any]:
    oid, names = as_text(oid), _texts(names)
    # 389-ds has OIDs that are a name, such as `nsHostLocation-oid`.
    if not (is_numericoid(oid) or (is_descriptor(oid) and oid.endswith(("-oid", "-OID")))):
        raise EncodeError(f"found {shorten(oid)}; expected a dotted OID such as 2.5.4.3")
    for name in names:
        if not is_descriptor(name):
            reason = "expected a letter, then letters, digits or hyphens"
            raise EncodeError(f"{shorten(name)} is no attribute name or class name: {reason}")
    pairs = extensions.items() if isinstance(extensions, Mapping) else extensions
    return {
        "oid": oid,
        "names": names,
        "description": None if description is None else as_text(description) or None,
        "obsolete": bool(obsolete),
        "extensions": tuple(dict(_extension(*pair) for pair in pairs).items()),
    }


def _extension(name: str, values: Iterable[str]) -> tuple[str, tuple[str, ...]]:
    if not re.fullmatch(r"[Xx]-[A-Za-z0-9_-]+", name := as_text(name)):
        raise EncodeError(f"found {shorten(name)}; expected an extension's name, such as X-ORIGIN")
    return name.upper(), _texts(values)


def _texts(given: Iterable[str]) -> tuple[str, ...]:
    return tuple(map(as_text, [given] if isinstance(given, (str, bytes)) else given))


def checked_references(given: Iterable[str]) -> tuple[str, ...]:
    for text in (texts := _texts(given)):
        if not (is_descriptor(text) or is_numericoid(text)):
            raise EncodeError(f"found {shorten(text)}; expected a name or a dotted OID")
    return texts


def checked_choice(given: str, choices: tuple[str, ...]) -> str:
    """RFC 4512's keywords may have any case."""
    given = as_text(given)
    for choice in choices:
        if choice.lower() == given.lower():
            return choice
    raise EncodeError(f"found {shorten(given)}; expected {', '.join(choices)}")
