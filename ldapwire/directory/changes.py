"""Applies the changes of a ModifyRequest, with the result codes that slapd gives."""

from collections.abc import Callable, Hashable, Mapping

from ldapwire._text import shorten
from ldapwire.dn.name import DN
from ldapwire.errors import LDAPWireError
from ldapwire.filter.rules import UNKNOWN_TEXT, Rule, find_rule
from ldapwire.protocol.enums import ModifyOperation, ResultCode
from ldapwire.protocol.operations import Change
from ldapwire.schema.descriptions import Description, describer
from ldapwire.schema.registry import Registry

_OBJECT_CLASS = "2.5.4.0"
_MAX_DIGITS = 600  # Python converts 640 under any setting


class ModifyError(LDAPWireError):
    """A change that an entry does not allow. A server would answer with `result_code`."""

    def __init__(self, result_code: ResultCode, reason: str) -> None:
        super().__init__(result_code, reason)
        self.result_code = result_code
        self.reason = reason

    def __str__(self) -> str:
        return f"{self.reason} ({self.result_code.name})"


class _Attribute:
    def __init__(self, spelling: str, description: Description, registry: Registry) -> None:
        self.spelling = spelling
        self.type = known = description.type
        self.registry = registry
        self.rule = find_rule(known.equality) if known else UNKNOWN_TEXT["equality"]
        self.values: dict[Hashable, bytes] = {}  # by key

    def error(self, code: ResultCode, reason: str) -> ModifyError:
        return ModifyError(code, f"{shorten(self.spelling)} {reason}")

    def key(self, value: bytes) -> Hashable:
        """None for a value that is not valid for the type."""
        if not isinstance(self.rule, Rule):
            return value
        key: Hashable = self.rule.key(value, self.registry)
        if isinstance(key, str) and self.type and self.type.oid == _OBJECT_CLASS:
            return self.registry._hierarchy().key(key)
        return key

    def hold(self, values: tuple[bytes, ...]) -> None:
        """What an entry has is kept, even where it is invalid or there twice."""
        for value in values:
            key = self.key(value)
            self.values[object() if key is None or key in self.values else key] = value

    def keys(self, values: tuple[bytes, ...]) -> dict[Hashable, bytes]:
        found: dict[Hashable, bytes] = {}
        for number, value in enumerate(values):
            if (key := self.key(value)) is None:
                raise self.error(ResultCode.INVALID_ATTRIBUTE_SYNTAX, f"value {number} is invalid")
            if key in found:
                raise self.error(
                    ResultCode.ATTRIBUTE_OR_VALUE_EXISTS, f"value {number} is repeated"
                )
            found[key] = value
        return found

    def needs_rule(self) -> None:
        if self.type and self.type.equality is None:
            raise self.error(ResultCode.INAPPROPRIATE_MATCHING, "has no equality rule")

    def add(self, values: tuple[bytes, ...]) -> None:
        if not values:
            raise self.error(ResultCode.PROTOCOL_ERROR, "needs values to add")
        added = self.keys(values)
        if self.values:
            self.needs_rule()
        if not added.keys().isdisjoint(self.values.keys()):
            raise self.error(ResultCode.ATTRIBUTE_OR_VALUE_EXISTS, "already has the value")
        self.values |= added

    def delete(self, values: tuple[bytes, ...]) -> None:
        keys = self.keys(values)
        if values:
            self.needs_rule()
        if not self.values or not keys.keys() <= self.values.keys():
            raise self.error(ResultCode.NO_SUCH_ATTRIBUTE, "has no such value")
        for key in list(keys or self.values):
            del self.values[key]

    def replace(self, values: tuple[bytes, ...]) -> None:
        self.values = self.keys(values)

    def increment(self, values: tuple[bytes, ...]) -> None:
        """RFC 4525. An unknown type counts as an integer if it holds one."""
        if len(values) != 1:
            raise self.error(ResultCode.PROTOCOL_ERROR, "needs one value to increment by")
        self.keys(values)
        if self.type and not (isinstance(self.rule, Rule) and self.rule.syntax == "integer"):
            raise self.error(ResultCode.CONSTRAINT_VIOLATION, "is no integer")
        if not self.values:
            raise self.error(ResultCode.NO_SUCH_ATTRIBUTE, "has no value to increment")
        numbers = [*values, *self.values.values()]
        if not all(n.removeprefix(b"-").isdigit() and len(n) <= _MAX_DIGITS for n in numbers):
            raise self.error(ResultCode.CONSTRAINT_VIOLATION, "is no integer of a usual size")
        self.replace(tuple(b"%d" % (int(number) + int(values[0])) for number in numbers[1:]))


_OPERATIONS: dict[int, Callable[[_Attribute, tuple[bytes, ...]], None]] = {
    ModifyOperation.ADD: _Attribute.add,
    ModifyOperation.DELETE: _Attribute.delete,
    ModifyOperation.REPLACE: _Attribute.replace,
    ModifyOperation.INCREMENT: _Attribute.increment,
}


class Modification:
    """Only the attributes that a change names are prepared and checked."""

    def __init__(self, dn: DN, held: Mapping[str, tuple[bytes, ...]], registry: Registry) -> None:
        self.dn = dn
        self.held = dict(held)
        self.registry = registry
        self.describe = describer(registry)
        self.spellings: dict[Description, list[str]] = {}
        for text in held:
            self.spellings.setdefault(self.describe(text), []).append(text)
        self.changed: dict[Description, _Attribute] = {}

    def apply(self, change: Change) -> None:
        if not isinstance(change, Change):
            raise TypeError(f"expected a Change, not {type(change).__name__}")
        text = change.modification.type
        description = self.describe(text)
        if description not in self.changed:
            spellings = self.spellings.get(description, [])
            attribute = _Attribute(spellings[0] if spellings else text, description, self.registry)
            for spelling in spellings:
                attribute.hold(self.held[spelling])
                self.held[spelling] = ()
            self.changed[description] = attribute
        if change.operation not in _OPERATIONS:
            reason = f"the operation {int(change.operation)} is unknown"
            raise ModifyError(ResultCode.PROTOCOL_ERROR, reason)
        _OPERATIONS[change.operation](self.changed[description], change.modification.values)

    def result(self) -> dict[str, tuple[bytes, ...]]:
        """RFC 4511 4.6: only the final entry has to conform."""
        for ava in self.dn.rdns[0] if self.dn else ():
            attribute = self.changed.get(self.describe(ava.type))
            if attribute and attribute.key((ava.text or "").encode()) not in attribute.values:
                raise attribute.error(ResultCode.NAMING_VIOLATION, "would lose the RDN's value")
        for description, attribute in self.changed.items():
            if len(attribute.values) > 1 and attribute.type and attribute.type._traits.is_single:
                raise attribute.error(ResultCode.CONSTRAINT_VIOLATION, "may have only one value")
            if not attribute.values and description.key == _OBJECT_CLASS:
                raise attribute.error(ResultCode.OBJECT_CLASS_VIOLATION, "is required")
            self.held[attribute.spelling] = tuple(attribute.values.values())
        return {
            text: values
            for text, values in self.held.items()
            if values or self.describe(text) not in self.changed
        }
