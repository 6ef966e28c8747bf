"""Lets a structure that was read keep one field plain, until that is asked for.

Most readers of a SearchResultEntry go straight on to an `Entry`, and building its `Attribute`
values would take a third of their time. No check waits, since the BER reader has done them all.

Three pieces do it:
- `binding` leaves the field out of the instance's dict, and puts its plain value under UNBUILT.
- Python then finds the class's `Deferred` in the field's place, and that asks for `vars`.
- `Deferring.__dict__` builds the field first, so that `vars`, `==` and pickles never see UNBUILT.

`Entry.from_message` takes the plain value instead, through `_unbuilt_value`.
"""

from typing import TYPE_CHECKING, Any

from ldapwire.protocol.structure import Structure

UNBUILT = "_unbuilt"  # holds the field's name, the function that builds it, and its plain value
_stored = vars(Structure)["__dict__"].__get__  # an instance's dict, as it stands


class Deferred:
    """Stands for the default of such a field, which is an empty tuple."""

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    def __get__(self, instance: object, owner: type) -> Any:
        return () if instance is None else vars(instance)[self.name]


class Deferring(Structure):
    """The base of a structure with a `Deferred` field. `vars` and pickles get that built."""

    def _unbuilt_value(self) -> Any:
        """The field's plain value, or None once it is built."""
        _, _, plain = _stored(self).get(UNBUILT, (None, None, None))
        return plain

    if not TYPE_CHECKING:

        @property
        def __dict__(self):
            values = _stored(self)
            if unbuilt := values.get(UNBUILT):
                name, build, plain = unbuilt
                values[name] = build(plain)
                values.pop(UNBUILT, None)  # another thread may have come first
            return values

    def __getstate__(self) -> dict[str, Any]:
        return vars(self)
