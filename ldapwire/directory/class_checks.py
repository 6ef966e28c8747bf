"""What an entry's object classes ask of it (RFC 4512 2.4, 4.1.6)."""

from collections.abc import Iterable

from ldapwire._text import shorten
from ldapwire.directory.changes import refusal
from ldapwire.directory.contents import Contents
from ldapwire.errors import LDAPWireError
from ldapwire.protocol.enums import ResultCode
from ldapwire.protocol.modify_error import ModifyError
from ldapwire.schema.attribute_types import OBJECT_CLASS, AttributeType
from ldapwire.schema.descriptions import describer
from ldapwire.schema.object_classes import (
    EXTENSIBLE_OBJECT,
    OUTLINE,
    ContentRule,
    ObjectClass,
    reached,
)
from ldapwire.schema.registry import Registry

_SUPPLIED = "cn groupType instanceType nTSecurityDescriptor objectCategory objectSid sAMAccountName"


def _is_supplied(known: AttributeType | None) -> bool:
    """Whether Active Directory sets it where a client does not."""
    if known is None or not known._is_active_directory:
        return False
    return known.no_user_modification or known.name in _SUPPLIED.split()


def _violation(reason: str) -> ModifyError:
    return ModifyError(ResultCode.OBJECT_CLASS_VIOLATION, reason)


def classes_of(held: Contents, registry: Registry) -> list[ObjectClass]:
    """Those that the entry lists."""
    describe, classes = describer(registry), []
    for text, values in held.items():
        for value in values if describe(text).key == OBJECT_CLASS else ():
            if (known := registry.object_class(value)) is None:
                name = value.decode("utf-8", "replace")
                raise _violation(f"the class {shorten(name)} is not in the schema")
            classes.append(known)
    if not classes:
        raise _violation("'objectClass' is required")
    return classes


def _with_superclasses(classes: Iterable[ObjectClass], registry: Registry) -> list[ObjectClass]:
    hierarchy, found = registry._hierarchy(), []
    for key in hierarchy.with_superclasses(known.oid.lower() for known in classes):
        known = hierarchy.get(key)
        if known is None or OUTLINE in known.extensions:
            fix = "load the schema that defines it"
            raise LDAPWireError(f"the registry does not say what {shorten(key)} may hold: {fix}")
        found.append(known)
    return found


def structural_class(classes: list[ObjectClass], registry: Registry) -> ObjectClass:
    """2.4.2: the structural classes must form one chain. This is its lowest."""
    hierarchy, every = registry._hierarchy(), _with_superclasses(classes, registry)
    above = {key for known in every for key in hierarchy.above[known.oid.lower()]}
    lowest = [each for each in every if each.kind == "STRUCTURAL" and each.oid.lower() not in above]
    if not lowest:
        raise _violation("the entry has no structural class")
    if len(lowest) > 1:
        raise _violation(f"{lowest[0].name} and {lowest[1].name} are both structural classes")
    return lowest[0]


def check_contents(
    classes: list[ObjectClass], structural: ObjectClass, held: list[str], registry: Registry
) -> None:
    """`held` has the descriptions of the entry's attributes."""
    rule = registry._content_rules().get(structural.oid.lower())
    _check_kinds(classes, rule, registry)
    describe, every = describer(registry), _with_superclasses(classes, registry)
    rules = _always_there(every, registry) if structural._is_active_directory else [rule]
    askers: list[ObjectClass | ContentRule] = [*every, *filter(None, rules)]
    present = {describe(text).key for text in held}
    for asker in askers:
        for name in asker.must:
            if describe(name).key in present or _is_supplied(describe(name).type):
                continue
            owner = asker.name if isinstance(asker, ObjectClass) else structural.name
            raise refusal(ResultCode.OBJECT_CLASS_VIOLATION, name, f"is required by {owner}")
    allowed = {describe(name).key for asker in askers for name in (*asker.must, *asker.may)}
    is_extensible = any(known.oid == EXTENSIBLE_OBJECT for known in every)
    precluded = {describe(name).key for name in (rule.precluded if rule else ())}
    for text in held:
        description = describe(text)
        is_free = is_extensible or description.is_operational or description.key == OBJECT_CLASS
        if not (is_free or description.key in allowed) or description.key in precluded:
            raise refusal(ResultCode.OBJECT_CLASS_VIOLATION, text, "is not allowed by the classes")


def _always_there(classes: list[ObjectClass], registry: Registry) -> list[ContentRule | None]:
    """Active Directory's rules add auxiliary classes, which may have rules of their own."""
    hierarchy, rules = registry._hierarchy(), registry._content_rules()

    def auxiliaries(key: str) -> list[str]:
        return list(map(hierarchy.key, rules[key].auxiliaries)) if key in rules else []

    return list(map(rules.get, reached([known.oid.lower() for known in classes], auxiliaries)))


def _check_kinds(classes: list[ObjectClass], rule: ContentRule | None, registry: Registry) -> None:
    concrete = [known for known in classes if known.kind != "ABSTRACT"]
    implied = {known.oid for known in _with_superclasses(concrete, registry)}
    # Active Directory's rules list the auxiliary classes that are always there, and allow others.
    auxiliaries = rule and {registry._hierarchy().key(name) for name in rule.auxiliaries}
    for known in classes:
        if known.obsolete:
            raise _violation(f"the class {known.name} is obsolete")
        if known.oid not in implied and known.name.lower() != "top":
            raise _violation(f"the class {known.name} is abstract, and no other class is below it")
        is_listed = auxiliaries is None or known.oid.lower() in auxiliaries
        if known.kind == "AUXILIARY" and not (is_listed or known._is_active_directory):
            raise _violation(f"the content rule does not allow the class {known.name}")
