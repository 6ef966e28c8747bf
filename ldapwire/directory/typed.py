"""An attribute's values as Python values, by the type's syntax."""

from collections.abc import Callable
from datetime import datetime, timedelta
from functools import partial
from typing import TypeAlias
from uuid import UUID

from ldapwire._text import as_text, shorten
from ldapwire.ad.identifiers import SID_TYPES, bytes_to_guid, identifier_reader, sid_to_bytes
from ldapwire.ad.values import integer_reader
from ldapwire.directory.contents import Contents, parsed_name
from ldapwire.directory.ranges import all_values
from ldapwire.dn.name import DN, wrap_dn
from ldapwire.errors import DecodeError, LDAPWireError
from ldapwire.filter.keys import split_uid
from ldapwire.limits import DEFAULT_LIMITS
from ldapwire.schema import syntaxes
from ldapwire.schema.descriptions import Description, describer
from ldapwire.schema.registry import Registry
from ldapwire.schema.times import FIRST_MOMENT, LOCKED_FOR_GOOD, read_time

Typed: TypeAlias = str | bytes | int | datetime | timedelta | DN | UUID | None
_Reader: TypeAlias = Callable[[bytes], Typed]


def typed_values(held: Contents, attribute: str, registry: Registry) -> tuple[Typed, ...]:
    describe = describer(registry)
    wanted = describe(attribute := as_text(attribute))
    spellings = [
        text
        for text in held
        if describe(text).identity == wanted.identity and wanted.part in (None, describe(text).part)
    ]
    if not spellings:
        raise KeyError(attribute)
    values = held[spellings[0]] if wanted.part else all_values(held, spellings, registry)
    read, typed = _reader(wanted, registry), []
    for number, value in enumerate(values):
        try:
            typed.append(read(value))
        except ValueError as error:
            # Python's own errors may quote the value, which could be a password.
            reason = getattr(error, "reason", "it is not valid for the type's syntax")
            raise DecodeError(f"value {number} of {shorten(attribute)}: {reason}", 0) from None
    return tuple(typed)


def _reader(wanted: Description, registry: Registry) -> _Reader:
    """Active Directory's forms go by the type's name, where its syntax agrees."""
    name, syntax = wanted.type.name if wanted.type else wanted.key, wanted.syntax
    if syntax in (None, syntaxes.INTEGER, syntaxes.LARGE_INTEGER) and (
        read := integer_reader(name)
    ):
        return lambda value: read(value).value
    if syntax in (None, syntaxes.OCTETS) and (identify := identifier_reader(name)):
        return partial(_identifier, identify, name.lower() in (*SID_TYPES, "objectguid"))
    if syntax in (syntaxes.DN, syntaxes.NAME_AND_UID):
        return partial(_name, registry, syntax == syntaxes.NAME_AND_UID)
    is_text = syntaxes.find_syntax(syntax).is_text
    return _BY_SYNTAX.get(syntax, bytes.decode if is_text else bytes)


def _identifier(read: Callable[[bytes], str], is_certain: bool, value: bytes) -> Typed:
    """Where only the end of the type's name suggests a GUID or a SID, another value stays bytes."""
    is_guid = read is bytes_to_guid
    try:
        # Samba's own tools export them as text.
        if is_guid and syntaxes.is_uuid(value):
            return UUID(value.decode())
        text = read(sid_to_bytes(value) if value.startswith(b"S-1-") and not is_guid else value)
    except LDAPWireError:
        if is_certain:
            raise
        return value
    return UUID(text) if is_guid else text


def _name(registry: Registry, may_have_uid: bool, value: bytes) -> Typed:
    """A DN has no place for a unique identifier, so such a value stays text."""
    _, uid = split_uid(value)
    text = value.decode()
    return text if may_have_uid and uid else wrap_dn(parsed_name(text, DEFAULT_LIMITS, registry))


def _valid(is_valid: syntaxes.Check, expected: str, value: bytes) -> str:
    if not is_valid(value):
        raise DecodeError(f"expected {expected}", 0)
    return value.decode()


def _integer(value: bytes) -> int:
    return int(_valid(syntaxes.is_integer, "an integer", value))


def _time(value: bytes) -> datetime:
    if value == LOCKED_FOR_GOOD:
        return FIRST_MOMENT
    if (moment := read_time(value)) is None:
        raise DecodeError("expected a Generalized Time", 0)
    try:
        return moment.to_datetime()
    except OverflowError:
        raise DecodeError("expected a time in the years 1 to 9999", 0) from None


_BY_SYNTAX: dict[str | None, _Reader] = {
    syntaxes.INTEGER: _integer,
    syntaxes.LARGE_INTEGER: _integer,
    syntaxes.BOOLEAN: lambda value: _valid(syntaxes.is_boolean, "TRUE or FALSE", value) == "TRUE",
    syntaxes.TIME: _time,
    syntaxes.UUID: lambda value: UUID(_valid(syntaxes.is_uuid, "a UUID", value)),
}
