"""`AttributeType`."""

import operator
from collections.abc import Iterable
from typing import Any, ClassVar, Literal, NamedTuple, Self, TypeAlias, get_args

from ldapwire._ber.strings import TAGS, StringTypeName
from ldapwire._text import as_text
from ldapwire.errors import EncodeError
from ldapwire.schema.elements import (
    Element,
    GivenExtensions,
    checked_choice,
    checked_fields,
    checked_references,
    make_element,
)

Usage: TypeAlias = Literal[
    "userApplications", "directoryOperation", "distributedOperation", "dSAOperation"
]
USAGES: tuple[Usage, ...] = get_args(Usage)
OBJECT_CLASS = "2.5.4.0"


class Naming(NamedTuple):
    """How a type stands in a DN. It does not count for `==`.

    Users store `DN.normalized()`, so a type keeps there the key and the rule that it first had.
    """

    key: str | None = None  # in place of the OID
    rule: str | None = None  # in place of the equality rule
    is_known: bool = True


_USUAL_NAMING = Naming()


class _Named(Element):
    __slots__ = ("_naming",)
    _naming: Naming


class AttributeType(_Named):
    """An attribute type (RFC 4512 4.1.2). The first of its `names` is the one that is written.

    `string_type` is what text is encoded as in a DN; None means that a value needs the `#` form.
    `syntax` is an OID, and `syntax_length` the bound in braces after it. A type from a schema has
    the rules and the syntax that it inherits. `usage` is one of RFC 4512's four words, and
    `extensions` has pairs of a name and its values.

    >>> badge = AttributeType("1.2.3.4", ["badge"], single_value=True)
    >>> badge.name, badge.equality, badge.usage
    ('badge', 'caseIgnoreMatch', 'userApplications')
    """

    _KEYWORDS: ClassVar[dict[str, Any]] = {
        "syntax": None,
        "syntax_length": None,
        "single_value": False,
        "collective": False,
        "no_user_modification": False,
        "usage": "userApplications",
        "description": None,
        "obsolete": False,
        "extensions": (),
    }
    __match_args__ = "oid", "names", "string_type", "equality", "ordering", "substring", "superior"
    __slots__ = (*__match_args__, *_KEYWORDS)
    string_type: StringTypeName | None
    equality: str | None
    ordering: str | None
    substring: str | None
    superior: str | None
    syntax: str | None
    syntax_length: int | None
    single_value: bool
    collective: bool
    no_user_modification: bool
    usage: Usage

    def __init__(
        self,
        oid: str,
        names: Iterable[str] = (),
        string_type: StringTypeName | None = "DirectoryString",
        equality: str | None = "caseIgnoreMatch",
        ordering: str | None = None,
        substring: str | None = "caseIgnoreSubstringsMatch",
        superior: str | None = None,
        *,
        syntax: str | None = None,
        syntax_length: int | None = None,
        single_value: bool = False,
        collective: bool = False,
        no_user_modification: bool = False,
        usage: Usage = "userApplications",
        description: str | None = None,
        obsolete: bool = False,
        extensions: GivenExtensions = (),
    ) -> None:
        fields = checked_fields(oid, names, description, obsolete, extensions)
        texts = string_type, equality, ordering, substring, superior
        for name, text in zip(self.__match_args__[2:], texts, strict=True):
            fields[name] = None if text is None else as_text(text)
        if string_type is not None and fields["string_type"] not in TAGS:
            raise EncodeError(f"found string type {string_type!r}; expected {', '.join(TAGS)}")
        if syntax is not None:
            [fields["syntax"]] = checked_references([syntax])
        if syntax_length is not None:
            fields["syntax_length"] = operator.index(syntax_length)
            if syntax is None or syntax_length < 0:
                raise EncodeError("syntax_length needs a syntax, and cannot be negative")
        fields["single_value"], fields["collective"] = bool(single_value), bool(collective)
        fields["no_user_modification"] = bool(no_user_modification)
        fields["usage"] = checked_choice(usage, USAGES)
        self._fill(fields)

    def _fill(self, fields: dict[str, Any]) -> Self:
        return super()._fill({"_naming": _USUAL_NAMING} | fields)

    def _replace(self, **changes: Any) -> Self:
        return super()._replace(**{"_naming": self._naming} | changes)

    def _key_rule(self) -> str:
        return self._naming.rule or self.equality or "caseIgnoreMatch"

    def __reduce__(self) -> tuple[object, ...]:
        return make_element, (AttributeType, self._fields()), self._naming._asdict()

    def __setstate__(self, state: dict[str, Any] | tuple[Any, ...]) -> None:
        fields = self._fields()
        if isinstance(state, tuple):  # as release 0.2 stored it
            fields["single_value"], is_operational, key, rule = state
            fields["usage"] = "directoryOperation" if is_operational else "userApplications"
            state = {"key": key, "rule": rule}
        self._fill(fields | {"_naming": Naming(**state)})
