"""One item of a filter, prepared as a test on stored values (RFC 4511 4.5.1.7)."""

import operator
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple, TypeAlias

from ldapwire._memo import remembered
from ldapwire.ad.identifiers import sid_to_bytes
from ldapwire.errors import ParseError
from ldapwire.filter.rules import UNKNOWN_TEXT, Key, Rule, SubstringRule, find_rule
from ldapwire.filter.tree import pattern_of
from ldapwire.schema.attribute_types import AttributeType
from ldapwire.schema.preparation import Position
from ldapwire.schema.registry import Registry

Test: TypeAlias = Callable[[bytes], bool | None]

_RULE_KINDS = {"substrings": "substring", "greaterOrEqual": "ordering", "lessOrEqual": "ordering"}
_CLASS_TYPES = "2.5.4.0", "2.5.21.9"  # objectClass and structuralObjectClass
_SID_TYPES = "objectsid", "sidhistory", "tokengroups", "securityidentifier"
# The classes whose defaultObjectCategory is another class's ([MS-ADTS] 3.1.1.3.1.3.5).
_CATEGORIES = dict.fromkeys(("user", "contact", "inetorgperson", "organizationalperson"), "person")
_CATEGORIES["domain"] = "domaindns"


class Assertion(NamedTuple):
    test: Test
    if_absent: bool | None = False
    # For plain equality: the function that gives a value's key, and the asserted key.
    key_of: Key | None = None
    key: Any = None


class Undecidable(Exception):
    """The item is Undefined on every entry. The argument says why."""


def rule_of(known: AttributeType | None, choice: str) -> Rule | SubstringRule:
    """The type's rule for a choice of Filter. An unknown type has those of case-ignored text."""
    kind = _RULE_KINDS.get(choice, "equality")
    if known is None:
        return UNKNOWN_TEXT[kind]
    if (name := getattr(known, kind)) is None:
        raise Undecidable(f"{known.name} has no {kind} rule")
    return named_rule(name)


def named_rule(name: str) -> Rule | SubstringRule:
    rule = find_rule(name)
    if rule is None:
        raise Undecidable(f"the rule {name} is not supported")
    return rule


def prepare(
    choice: str, asserted: Any, known: AttributeType | None, registry: Registry
) -> Assertion:
    """4.5.1.7.6: without an approximate rule, that item is an equality match."""
    rule = rule_of(known, choice)
    if isinstance(rule, SubstringRule) != (choice == "substrings"):
        raise Undecidable("the type's rule is of the wrong kind")
    if isinstance(rule, SubstringRule):
        if not asserted:
            raise Undecidable("it has no substrings")
        return _substrings(rule, *pattern_of(asserted))
    if choice in ("greaterOrEqual", "lessOrEqual"):
        rule = rule._replace(test=operator.ge if choice == "greaterOrEqual" else operator.le)
    elif known and (special := _special_equality(known, asserted, registry)):
        return special
    return by_rule(rule, asserted, registry)


def by_rule(rule: Rule | SubstringRule, value: bytes, registry: Registry) -> Assertion:
    if isinstance(rule, SubstringRule):  # RFC 4517 3.3.30
        parts = [
            part.replace(b"\\2A", b"*").replace(b"\\2a", b"*").replace(b"\\5c", b"\\5C")
            for part in value.split(b"*")
        ]
        parts = [part.replace(b"\\5C", b"\\") for part in parts]
        if len(parts) == 1:
            raise Undecidable("a substring assertion needs an asterisk")
        return _substrings(rule, parts[0], parts[1:-1], parts[-1])
    key_of, compare = rule.key, rule.test
    asserted = key_of(value, registry)
    if asserted is None:
        raise Undecidable("the asserted value is not valid for the rule")

    def test(stored: bytes) -> bool | None:
        key = key_of(stored, registry)
        return None if key is None else compare(key, asserted)

    return Assertion(test, rule.if_absent, key_of if compare is operator.eq else None, asserted)


def _special_equality(known: AttributeType, value: bytes, registry: Registry) -> Assertion | None:
    text, name = value.decode("utf-8", "replace"), known.name.lower()
    if known.oid in _CLASS_TYPES:
        by_rule(named_rule("objectIdentifierMatch"), value, registry)
        return Assertion(remembered(_class_test(text, registry)))
    if name == "objectcategory" and text and "=" not in text:
        wanted = _CATEGORIES.get(_category(value), _category(value))
        return Assertion(remembered(lambda stored: _category(stored) == wanted))
    if name in _SID_TYPES:
        sid = _sid(value)
        return Assertion(lambda stored: _sid(stored) == sid)
    return None


def _class_test(asserted: str, registry: Registry) -> Test:
    hierarchy = registry._hierarchy()
    key = hierarchy.key(asserted)

    def test(stored: bytes) -> bool | None:
        name = stored.decode("utf-8", "replace")
        if key in hierarchy.lineage(name):
            return True
        # A name and a dotted OID that are both unknown may well be one class.
        is_unknown = name.lower() not in hierarchy.by_key and key.lower() not in hierarchy.by_key
        return None if is_unknown and name[:1].isdigit() != key[0].isdigit() else False

    return test


def _category(value: bytes) -> str:
    """Of `CN=Organizational-Unit,CN=Schema,...`, or of `organizationalUnit`."""
    first = value.decode("utf-8", "replace").partition(",")[0]
    return first.rpartition("=")[2].strip().replace("-", "").lower()


def _sid(value: bytes) -> bytes:
    try:
        return sid_to_bytes(value) if value[:4].upper() == b"S-1-" else value
    except ParseError:
        return value


def _substrings(
    rule: SubstringRule, initial: bytes | None, middle: Iterable[bytes], final: bytes | None
) -> Assertion:
    def key(part: bytes | None, position: Position) -> str:
        prepared = rule.key(part, position) if part else ""
        if prepared is None:
            raise Undecidable("a substring is not valid for the rule")
        return prepared

    first, last, key_of = key(initial, "initial"), key(final, "final"), rule.key
    inner = [key(part, "any") for part in middle]

    def test(stored: bytes) -> bool | None:
        text = key_of(stored, "value")
        if text is None:
            return None
        position, end = len(first), len(text) - len(last)
        if position > end or not (text.startswith(first) and text.endswith(last)):
            return False
        for part in inner:
            position = text.find(part, position, end)
            if position < 0:
                return False
            position += len(part)
        return True

    return Assertion(test)
