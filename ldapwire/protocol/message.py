"""`Message`: the LDAPMessage envelope (RFC 4511 4.1.1)."""

import json
from collections.abc import Mapping
from dataclasses import field, replace
from typing import Any, TypeVar

from ldapwire._ber.objects import ber_to_object, object_to_ber
from ldapwire._ber.tlv import BytesLike, as_bytes
from ldapwire.limits import DEFAULT_LIMITS, Limits
from ldapwire.protocol import wire
from ldapwire.protocol.binding import binding
from ldapwire.protocol.controls import Control, TypedControl
from ldapwire.protocol.fields import (
    Many,
    default,
)
from ldapwire.protocol.json_reader import message_fields
from ldapwire.protocol.json_writer import Json, json_writer
from ldapwire.protocol.operations import OPERATION_NAMES, ExtendedResponse, Operation
from ldapwire.protocol.structure import Extensible
from ldapwire.specs import message as specs

_Typed = TypeVar("_Typed", bound=TypedControl)


class Message(Extensible, spec=specs.LDAPMessage):
    """A message ID, an operation and its controls.

    Active Directory sends the name of its notice of disconnection in the envelope. It is kept in
    `envelope_response_name`, so that it is written back there, and is the `response_name` too.

    >>> ber = Message(2, DelRequest("cn=a")).to_ber()
    >>> ber.hex(), Message.from_ber(ber).op
    ('30090201024a04636e3d61', DelRequest(entry='cn=a'))
    """

    id: int
    op: Operation
    controls: Many[Control] = default(())
    envelope_response_name: str | None = field(default=None, kw_only=True)

    def _check_whole(self) -> None:
        name, op = self.envelope_response_name, self.op
        if type(op) not in OPERATION_NAMES and not isinstance(op, tuple(OPERATION_NAMES)):
            raise TypeError(f"Message.op: {type(op).__name__} is only a base class")
        if name is not None and isinstance(op, ExtendedResponse) and op.response_name is None:
            self.__dict__["op"] = replace(op, response_name=name)

    @staticmethod
    def from_ber(data: BytesLike, *, limits: Limits = DEFAULT_LIMITS) -> "Message":
        """Read exactly one message. For a stream of them, use `MessageReader`."""
        data = as_bytes(data, limits.message_bytes, "message")
        message: Message = build_message(wire.read_message(data, limits))
        return message

    @staticmethod
    def from_asn1(obj: Any, *, limits: Limits = DEFAULT_LIMITS) -> "Message":
        """Read a pyasn1 LDAPMessage."""
        return Message.from_ber(object_to_ber(obj), limits=limits)

    def to_ber(self) -> bytes:
        """The shortest encoding (RFC 4511 5.1)."""
        return wire.write_message(split_message(self))

    def to_dict(self, *, show_secrets: bool = False) -> dict[str, Json]:
        """The message as `ldapwire message decode --json` writes it, with passwords hidden.

        >>> Message.from_ber(bytes.fromhex("30090201024a04636e3d61")).to_dict()
        {'id': 2, 'op': 'delRequest', 'entry': 'cn=a'}
        """
        document: dict[str, Json] = json.loads(
            json_writer(show_secrets).message(split_message(self))
        )
        return document

    @staticmethod
    def from_dict(data: Mapping[str, Json], *, limits: Limits = DEFAULT_LIMITS) -> "Message":
        """Read what `to_dict` gives. An unknown key, wrong type or hidden secret is an error."""
        return Message(**message_fields(data, limits))

    def to_asn1(self) -> Any:
        """The message as a `ldapwire.specs.LDAPMessage`. pyasn1's `repr` shows any passwords."""
        return ber_to_object(specs.LDAPMessage, self.to_ber())

    def control(self, kind: type[_Typed], *, limits: Limits = DEFAULT_LIMITS) -> _Typed | None:
        """The first control with this class's OID, decoded. A malformed one is a DecodeError."""
        for control in self.controls:
            if control.oid == kind.oid:
                return kind._from_value(control.value, limits)
        return None


build_message, split_message = binding(Message).build, binding(Message).split
