"""`AttributeType`, and the spellings of its name."""

import re
from collections.abc import Iterable
from itertools import zip_longest
from typing import Any, NamedTuple, Self

from ldapwire._ber.strings import TAGS, StringTypeName
from ldapwire._frozen import FrozenRecord, assign
from ldapwire._text import DESCR, NUMERICOID, as_text, shorten
from ldapwire.errors import EncodeError

is_descriptor = re.compile(DESCR).fullmatch
is_numericoid = re.compile(NUMERICOID).fullmatch


def is_type_oid(text: str) -> bool:
    """389-ds has types whose OID is a name, such as `nsHostLocation-oid`."""
    return bool(is_numericoid(text) or (is_descriptor(text) and text.endswith(("-oid", "-OID"))))


class Traits(NamedTuple):
    """What else is known about a type. It does not count for `==`."""

    is_single: bool = False
    is_operational: bool = False
    # Users store `DN.normalized()`, so a type keeps the key and the rule that it first had there.
    key: str | None = None
    key_rule: str | None = None


_NO_TRAITS = Traits()


class _WithTraits(FrozenRecord):
    __slots__ = ("_traits",)
    _traits: Traits


class AttributeType(_WithTraits):
    """An attribute type (RFC 4512 4.1.2). The first of its `names` is the one that is written.

    `string_type` is what text is encoded as; None means that a value needs the `#` form.
    """

    __slots__ = ("oid", "names", "string_type", "equality", "ordering", "substring", "superior")
    oid: str
    names: tuple[str, ...]
    string_type: StringTypeName | None
    equality: str | None
    ordering: str | None
    substring: str | None
    superior: str | None

    def __init__(
        self,
        oid: str,
        names: Iterable[str] = (),
        string_type: StringTypeName | None = "DirectoryString",
        equality: str | None = "caseIgnoreMatch",
        ordering: str | None = None,
        substring: str | None = "caseIgnoreSubstringsMatch",
        superior: str | None = None,
    ) -> None:
        oid = as_text(oid)
        names = tuple(map(as_text, [names] if isinstance(names, (str, bytes)) else names))
        given = string_type, equality, ordering, substring, superior
        kind, *links = [None if text is None else as_text(text) for text in given]
        if not is_type_oid(oid):
            raise EncodeError(f"found {shorten(oid)}; expected a dotted OID such as 2.5.4.3")
        for name in names:
            if not is_descriptor(name):
                reason = "expected a letter, then letters, digits or hyphens"
                raise EncodeError(f"{shorten(name)} is no attribute name: {reason}")
        if kind is not None and kind not in TAGS:
            raise EncodeError(f"found string type {kind!r}; expected {', '.join(TAGS)}")
        self._fill((oid, names, kind, *links), _NO_TRAITS)

    def _fill(self, values: tuple[Any, ...], traits: Traits) -> Self:
        """The values are checked already. Any that are left out at the end are None."""
        for slot, value in zip_longest(AttributeType.__slots__, values):
            assign(self, slot, value)
        return self._with_traits(traits)

    def _with_traits(self, traits: Traits) -> Self:
        """For a type that was just made."""
        assign(self, "_traits", traits)
        return self

    def _key_rule(self) -> str:
        return self._traits.key_rule or self.equality or "caseIgnoreMatch"

    def __reduce__(self) -> tuple[object, ...]:
        return AttributeType, self._values(), tuple(self._traits)

    def __setstate__(self, traits: tuple[Any, ...]) -> None:
        self._with_traits(Traits(*traits))

    @property
    def name(self) -> str:
        """The first name, or the OID of a type without one."""
        return self.names[0] if self.names else self.oid
