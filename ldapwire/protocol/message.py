"""`Message`: the LDAPMessage envelope (RFC 4511 4.1.1)."""

from dataclasses import field, replace
from typing import Any, TypeVar

from ldapwire._ber.objects import ber_to_object, object_to_ber
from ldapwire._ber.outline import element_at, locate_fields
from ldapwire._ber.plan import plan
from ldapwire._ber.sniff import MESSAGE, mix_up_hint
from ldapwire._ber.tlv import BytesLike, as_bytes
from ldapwire.errors import DecodeError
from ldapwire.limits import DEFAULT_LIMITS, Limits, too_large
from ldapwire.protocol import wire
from ldapwire.protocol.controls import Control, TypedControl
from ldapwire.protocol.operations import ExtendedResponse, Operation
from ldapwire.protocol.structure import Extensible
from ldapwire.specs import message as specs

_Typed = TypeVar("_Typed", bound=TypedControl)


class Message(Extensible, spec=specs.LDAPMessage):
    """A message ID, an operation and its controls.

    Active Directory sends the name of its notice of disconnection in the envelope. It is kept in
    `envelope_response_name`, so that it is written back there, and is the `response_name` too.
    """

    id: int
    op: Operation
    controls: tuple[Control, ...] = ()
    envelope_response_name: str | None = field(default=None, kw_only=True)

    def __post_init__(self) -> None:
        super().__post_init__()
        if type(self.op) not in OPERATION_NAMES and not isinstance(self.op, tuple(OPERATION_NAMES)):
            raise TypeError(f"Message.op: {type(self.op).__name__} is only a base class")
        self._share_response_name()

    def _share_response_name(self) -> None:
        name, op = self.envelope_response_name, self.op
        if name is not None and isinstance(op, ExtendedResponse) and op.response_name is None:
            self.__dict__["op"] = replace(op, response_name=name)

    @staticmethod
    def from_ber(data: BytesLike, *, limits: Limits = DEFAULT_LIMITS) -> "Message":
        """Read exactly one message. For a stream of them, use `MessageReader`."""
        data = as_bytes(data, limits.message_bytes, "message")
        if len(data) > limits.filter_bytes and _filter_size(data) > limits.filter_bytes:
            raise too_large("filter", limits.filter_bytes, "filter_bytes")
        try:
            message: Message = wire.reader(Message)(data, limits.nesting)
        except DecodeError as error:
            error.reason += mix_up_hint(data, MESSAGE)
            raise
        if message.envelope_response_name is not None:
            message._share_response_name()
        return message

    @staticmethod
    def from_asn1(obj: Any, *, limits: Limits = DEFAULT_LIMITS) -> "Message":
        """Read a pyasn1 LDAPMessage."""
        return Message.from_ber(object_to_ber(obj), limits=limits)

    def to_ber(self) -> bytes:
        """The shortest encoding (RFC 4511 5.1)."""
        name, op = self.envelope_response_name, self.op
        if name is not None and isinstance(op, ExtendedResponse) and op.response_name == name:
            unshared = object.__new__(Message)
            unshared.__dict__.update(self.__dict__, op=replace(op, response_name=None))
            return wire.writer(Message)(unshared)
        return wire.writer(Message)(self)

    def to_asn1(self) -> Any:
        """The message as a `ldapwire.specs.LDAPMessage`."""
        return ber_to_object(specs.LDAPMessage, self.to_ber())

    def control(self, kind: type[_Typed], *, limits: Limits = DEFAULT_LIMITS) -> _Typed | None:
        """The first control with this class's OID, decoded. A malformed one is a DecodeError."""
        for control in self.controls:
            if control.oid == kind.oid:
                return kind._from_value(control.value, limits)
        return None


def _filter_size(data: bytes) -> int:
    """From the headers alone. It is 0 for another operation, or for damage that decoding names."""
    try:
        envelope = element_at(data, 0, len(data))
        op = locate_fields(plan(specs.LDAPMessage), data, envelope, "protocolOp")["protocolOp"]
        filter = locate_fields(plan(specs.SearchRequest), data, op, "filter")["filter"]
    except DecodeError:
        return 0
    return filter.after - filter.at


OPERATION_NAMES: dict[type[Operation], str] = {
    cls: name or "unknown"
    for cls, name in wire.choice_names(Operation, plan(specs.ProtocolOp)).items()
}
