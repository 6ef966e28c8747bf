"""Whether values and entries meet a schema (RFC 4512 2), in slapd's order and with its codes."""

from collections.abc import Iterable

from ldapwire._text import shorten, split_description
from ldapwire.directory.changes import (
    Modification,
    ValueSet,
    attribute_of,
    check_protocol,
    refusal,
)
from ldapwire.directory.class_checks import check_contents, classes_of, structural_class
from ldapwire.directory.contents import Contents
from ldapwire.dn.name import DN
from ldapwire.errors import LDAPWireError
from ldapwire.filter.keys import split_uid
from ldapwire.protocol.enums import ModifyOperation, ResultCode
from ldapwire.protocol.modify_error import ModifyError
from ldapwire.protocol.operations import Attribute, Change
from ldapwire.schema import syntaxes
from ldapwire.schema.attribute_types import OBJECT_CLASS, AttributeType
from ldapwire.schema.descriptions import describer
from ldapwire.schema.registry import Registry

_DEEPEST_NAME = 3  # of names that are values in names


def check_new_entry(dn: DN, held: Contents, registry: Registry) -> None:
    additions = [Change(ModifyOperation.ADD, Attribute(*pair)) for pair in held.items()]
    check_protocol(additions)
    check_name(dn, registry)
    check_changes(additions, registry)
    modification = Modification({}, registry)
    for addition in additions:
        modification.apply(addition)
    check_entry(dn, modification.result(), registry)


def check_changes(changes: list[Change], registry: Registry) -> None:
    """All that can be told without the entry."""
    types = [_check_change(change, registry) for change in changes]
    for change, known in zip(changes, types, strict=True):
        text, values = change.modification.type, change.modification.values
        if known.obsolete and values and change.operation != ModifyOperation.DELETE:
            raise refusal(ResultCode.CONSTRAINT_VIOLATION, text, "is obsolete")
        # Active Directory marks objectClass so, and still takes it.
        if known.no_user_modification and known.oid != OBJECT_CLASS:
            raise refusal(ResultCode.CONSTRAINT_VIOLATION, text, "is set only by the server")


def _check_change(change: Change, registry: Registry) -> AttributeType:
    text, values = change.modification.type, change.modification.values
    known = _checked_type(text, registry)
    if change.operation == ModifyOperation.INCREMENT:
        ValueSet(text, registry).needs_integers()
    for number, value in enumerate(values):
        if not _is_valid(text, value, registry, 0):
            raise refusal(ResultCode.INVALID_ATTRIBUTE_SYNTAX, text, f"value {number} is invalid")
    if change.operation != ModifyOperation.DELETE:
        if known.single_value and len(values) > 1:
            raise refusal(ResultCode.CONSTRAINT_VIOLATION, text, "may have only one value")
        ValueSet(text, registry).keys(values)
    return known


def _checked_type(text: str, registry: Registry) -> AttributeType:
    """RFC 4512 2.5: an option that is not known makes the whole description unknown."""

    def unknown(reason: str) -> ModifyError:
        return refusal(ResultCode.UNDEFINED_ATTRIBUTE_TYPE, text, reason)

    description = describer(registry)(text)
    if description.type is None:
        raise unknown("is not in the schema")
    if description.part or not all(map(_is_language_tag, description.options)):
        raise unknown("has an option that is no language tag")
    if description.options and description.is_operational:
        raise unknown("is operational, and takes no language tag")
    needs_binary = syntaxes.find_syntax(description.syntax).needs_binary
    has_binary = "binary" in split_description(text)[1:]
    if needs_binary != has_binary and not description.type._is_active_directory:
        raise unknown("needs ;binary" if needs_binary else "cannot have ;binary")
    return description.type


def _is_language_tag(option: str) -> bool:
    return option.startswith("lang-") and not option.endswith("-")


def _is_valid(attribute: str, value: bytes, registry: Registry, depth: int) -> bool:
    description = describer(registry)(attribute)
    if description.key == OBJECT_CLASS:
        return registry.object_class(value) is not None
    if description.syntax in (syntaxes.DN, syntaxes.NAME_AND_UID):
        name = value if description.syntax == syntaxes.DN else split_uid(value)[0]
        try:
            return depth > _DEEPEST_NAME or not _faults(DN.parse(name), registry, depth + 1)
        except LDAPWireError:
            return False
    is_valid = syntaxes.find_syntax(description.syntax).is_valid
    return is_valid is None or bool(is_valid(value))


def _faults(dn: DN, registry: Registry, depth: int) -> list[str]:
    """The types in a name that are unknown, are twice in an RDN, or whose values are not valid."""
    faults = []
    for rdn in dn:
        seen: set[AttributeType | None] = {None}
        for ava in rdn:
            text = attribute_of(ava, registry)
            is_valid = ava.text and _is_valid(text, ava.text.encode(), registry, depth)
            if registry.get(text) in seen or not is_valid:
                faults.append(ava.type)
            seen.add(registry.get(text))
    return faults


def check_name(dn: DN, registry: Registry) -> None:
    for fault in _faults(dn, registry, 0):
        reason = f"in the name, {shorten(fault)} is unknown, repeated or has an invalid value"
        raise ModifyError(ResultCode.INVALID_DN_SYNTAX, reason)


def check_entry(dn: DN, held: Contents, registry: Registry) -> None:
    """RFC 4511 4.7: the values of the RDN count as held, since a server adds them."""
    classes = classes_of(held, registry)
    structural = structural_class(classes, registry)
    implied = list(_implied_by_name(dn, held, registry))
    present = [text for text in held if held[text]]
    check_contents(classes, structural, present + implied, registry)


def _implied_by_name(dn: DN, held: Contents, registry: Registry) -> Iterable[str]:
    modification = Modification(held, registry)
    for ava in dn[0] if dn else ():
        attribute = modification.attribute_in_name(ava)
        description = modification.describe(attribute.spelling)
        if description.is_operational or (description.type and not description.type.equality):
            raise attribute.error(ResultCode.NAMING_VIOLATION, "cannot name an entry")
        is_full = attribute.values and description.type and description.type.single_value
        if is_full and attribute.key_in_name(ava) not in attribute.values:
            raise attribute.error(ResultCode.NAMING_VIOLATION, "has another value than the RDN")
        yield attribute.spelling
