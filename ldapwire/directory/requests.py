"""Carries out a modify (RFC 4511 4.6) or a rename (4.9) on one entry."""

from collections.abc import Iterable
from contextlib import suppress
from typing import TypeAlias

from ldapwire._text import as_text, shorten
from ldapwire.ad.identifiers import guid_to_bytes, sid_to_bytes
from ldapwire.directory import validation
from ldapwire.directory.changes import Modification, attribute_of, check_protocol
from ldapwire.directory.class_checks import classes_of, structural_class
from ldapwire.directory.contents import Contents, parsed_name
from ldapwire.dn.active_directory import ExtendedDN
from ldapwire.dn.name import DN, wrap_dn
from ldapwire.dn.registries import depth_below
from ldapwire.errors import ParseError
from ldapwire.filter.evaluation import ENTRY_DN
from ldapwire.limits import WIDEST_LIMITS
from ldapwire.protocol.bases import Operation
from ldapwire.protocol.enums import ResultCode
from ldapwire.protocol.message import Message
from ldapwire.protocol.modify_error import ModifyError
from ldapwire.protocol.operations import Change, ModifyDNRequest, ModifyRequest
from ldapwire.schema.attribute_types import OBJECT_CLASS
from ldapwire.schema.registry import Registry

Update: TypeAlias = Iterable[Change] | ModifyRequest | ModifyDNRequest | Message


def updated(
    dn: DN, held: Contents, update: Update, registry: Registry, validate: bool
) -> tuple[DN | None, Contents]:
    """The new name, if there is one, and the new attributes."""
    request = _operation(update) if isinstance(update, Message) else update
    modification, new_dn = Modification(held, registry), None
    if isinstance(request, ModifyDNRequest):
        _check_target(dn, held, request.entry, registry)
        new_dn = _new_name(dn, request, registry)
        if validate:
            validation.check_name(new_dn, registry)
        _rename(modification, dn, new_dn, request.delete_old_rdn)
    else:
        if isinstance(request, ModifyRequest):
            _check_target(dn, held, request.object, registry)
        changes = _changes(request)
        check_protocol(changes)
        if validate:
            validation.check_changes(changes, registry)
        for change in changes:
            modification.apply(change)
    _check_result(modification, dn if new_dn is None else new_dn, validate)
    return new_dn, modification.result()


def _operation(message: Message) -> Operation:
    """RFC 4511 4.1.11: a control that is not carried out must not be critical."""
    for control in message.controls:
        if control.critical:
            reason = f"the control {shorten(control.oid)} is critical: see to it, and apply the op"
            raise ModifyError(ResultCode.UNAVAILABLE_CRITICAL_EXTENSION, reason)
    return message.op


def _changes(request: Iterable[Change] | Operation) -> list[Change]:
    if isinstance(request, ModifyRequest):
        return list(request.changes)
    if isinstance(request, Operation):
        reason = f"found a {type(request).__name__}; expected a modify or a rename"
        raise ModifyError(ResultCode.UNWILLING_TO_PERFORM, reason)
    for change in (changes := list(request)):
        if not isinstance(change, Change):
            raise TypeError(f"expected a Change, not {type(change).__name__}")
    return changes


def _is_another_identifier(target: str, held: Contents) -> bool:
    """Active Directory takes `<GUID=...>` too. Only an entry that shows its own can differ."""
    identifiers = {name.lower(): values for name, values in held.items()}
    with suppress(ParseError):
        extended = ExtendedDN.parse(target)
        if extended.guid and (guids := identifiers.get("objectguid")):
            return guid_to_bytes(extended.guid) not in guids
        if extended.sid and (sids := identifiers.get("objectsid")):
            return sid_to_bytes(extended.sid) not in sids
    return False


def _check_target(dn: DN, held: Contents, target: str, registry: Registry) -> None:
    if target.startswith(("<GUID=", "<SID=", "<WKGUID=")) and target.endswith(">"):
        is_another = _is_another_identifier(target, held)
    else:
        is_another = depth_below(dn, _name(target, registry)) != 0
    if is_another:
        reason = f"the request is for {shorten(target)}, which is another entry"
        raise ModifyError(ResultCode.NO_SUCH_OBJECT, reason)


def _name(text: str, registry: Registry) -> DN:
    try:
        return wrap_dn(parsed_name(as_text(text), WIDEST_LIMITS, registry))
    except ParseError as error:
        reason = f"{shorten(text)} is no name: {error}"
        raise ModifyError(ResultCode.INVALID_DN_SYNTAX, reason) from None


def _new_name(dn: DN, request: ModifyDNRequest, registry: Registry) -> DN:
    rdn = _name(request.new_rdn, registry)
    if len(rdn) != 1:
        raise ModifyError(ResultCode.INVALID_DN_SYNTAX, f"{shorten(request.new_rdn)} is no RDN")
    superior = dn[1:] if request.new_superior is None else _name(request.new_superior, registry)
    if not dn:
        raise ModifyError(ResultCode.UNWILLING_TO_PERFORM, "the root DSE cannot be renamed")
    return rdn + superior


def _rename(modification: Modification, old: DN, new: DN, delete_old_rdn: bool) -> None:
    if depth_below(new, old):
        raise ModifyError(ResultCode.UNWILLING_TO_PERFORM, "an entry cannot move below itself")
    for ava in old[0] if delete_old_rdn else ():
        attribute = modification.attribute_in_name(ava)
        attribute.values.pop(attribute.key_in_name(ava), None)
    for ava in new[0]:
        attribute = modification.attribute_in_name(ava)
        if ava.text is None or (key := attribute.key_in_name(ava)) is None:
            raise attribute.error(ResultCode.INVALID_DN_SYNTAX, "has an invalid value in the RDN")
        attribute.values.setdefault(key, ava.text.encode())
    # The attributes in which a server repeats the name
    for text in modification.held:
        known = modification.describe(text).type
        own_name = known.name.lower() if known and known._is_active_directory else None
        if own_name == "distinguishedname" or (known and known.oid == ENTRY_DN):
            modification.attribute(text).replace((str(new).encode(),))
        elif own_name == "name":
            modification.attribute(text).replace(((new[0].avas[0].text or "").encode(),))


def _check_result(modification: Modification, dn: DN, validate: bool) -> None:
    """RFC 4511 4.6: only the final entry has to conform."""
    for attribute in modification.changed.values():
        if len(attribute.values) > 1 and attribute.type and attribute.type.single_value:
            raise attribute.error(ResultCode.CONSTRAINT_VIOLATION, "may have only one value")
    if classes := modification.changed.get((OBJECT_CLASS, frozenset())):
        if not classes.values:
            raise classes.error(ResultCode.OBJECT_CLASS_VIOLATION, "is required")
        if validate:
            _check_same_structure(modification.held, modification.result(), modification.registry)
    for ava in dn[0] if dn else ():
        description = modification.describe(attribute_of(ava, modification.registry))
        named = modification.changed.get(description.identity)
        if named and named.key_in_name(ava) not in named.values:
            raise named.error(ResultCode.NAMING_VIOLATION, "would lose the RDN's value")
    if validate:
        validation.check_entry(dn, modification.result(), modification.registry)


def _check_same_structure(before: Contents, after: Contents, registry: Registry) -> None:
    """RFC 4512 2.4.2. An entry that had no valid structural class may get one."""
    new = structural_class(classes_of(after, registry), registry)
    try:
        old = structural_class(classes_of(before, registry), registry)
    except ModifyError:
        return
    if old != new:
        reason = f"the structural class cannot change from {old.name} to {new.name}"
        raise ModifyError(ResultCode.OBJECT_CLASS_MODS_PROHIBITED, reason)
