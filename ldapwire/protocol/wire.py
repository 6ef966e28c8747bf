"""Plain messages to and from BER.

A plain message is the fields of LDAPMessage: its ID, the name and plain value of its operation,
its controls or None, the envelope's response name or None, and perhaps its extensions.
"""

from functools import cache
from typing import Any, TypeAlias

from ldapwire._ber.locate import element_at, locate_fields
from ldapwire._ber.plan import Rule, plan
from ldapwire._ber.reader import Reader
from ldapwire._ber.sniff import MESSAGE, name_mix_up
from ldapwire._ber.tlv import INDEFINITE, indefinite_in_ldap, peek_header
from ldapwire._ber.writer import Writer
from ldapwire.errors import DecodeError
from ldapwire.filter import wire as filter_wire
from ldapwire.limits import Limits, too_large
from ldapwire.specs import message as specs

PlainMessage: TypeAlias = tuple[Any, ...]

# RFC 4511 4: all but the filter may be extended.
_RULES = filter_wire.RULES_AS_SENT | dict.fromkeys(
    (specs.ProtocolOp, specs.AuthenticationChoice), Rule(extensible=True)
)
_ENVELOPE = plan(specs.LDAPMessage)
_TAG = _ENVELOPE.tag
_RESPONSE_NAME = [field.name for field in plan(specs.ExtendedResponse).fields].index("responseName")


@cache
def reader(spec: type) -> Reader:
    return Reader(spec, _RULES, extensible=True)


@cache
def writer(spec: type) -> Writer:
    return Writer(spec)


_READER, _WRITER = reader(specs.LDAPMessage), writer(specs.LDAPMessage)


def read_message(data: bytes, limits: Limits) -> PlainMessage:
    if len(data) > limits.message_bytes:
        raise too_large("message", limits.message_bytes, "message_bytes")
    if len(data) > limits.filter_bytes and _filter_size(data) > limits.filter_bytes:
        raise too_large("filter", limits.filter_bytes, "filter_bytes")
    try:
        message: PlainMessage = _READER.read(data, limits.nesting, limits.parts)
    except DecodeError as error:
        name_mix_up(error, data, MESSAGE)
        raise
    return message if message[3] is None else _rename_response(message, None, message[3])


def write_message(message: PlainMessage) -> bytes:
    name = message[3]
    return _WRITER.write(message if name is None else _rename_response(message, name, None))


def _rename_response(message: PlainMessage, old: str | None, new: str | None) -> PlainMessage:
    """A name in the envelope is the response's too, but stands on the wire only once."""
    choice, fields = message[1]
    if choice != "extendedResp" or fields[_RESPONSE_NAME] != old:
        return message
    renamed = *fields[:_RESPONSE_NAME], new, *fields[_RESPONSE_NAME + 1 :]
    return message[0], (choice, renamed), *message[2:]


def _filter_size(data: bytes) -> int:
    """From the headers alone. It is 0 for another operation, or for damage that decoding names."""
    try:
        envelope = element_at(data, 0, len(data))
        op = locate_fields(_ENVELOPE, data, envelope, "protocolOp")["protocolOp"]
        filter = locate_fields(plan(specs.SearchRequest), data, op, "filter")["filter"]
    except DecodeError:
        return 0
    return filter.after - filter.at


def message_size(data: bytes | bytearray, at: int) -> int | None:
    """The whole size of the message that starts at `at`, or None until its header is there."""
    if data[at] != _TAG:
        tls = data[at : at + 2] in (b"\x15\x03", b"\x16\x03", b"\x17\x03")
        hint = " (this looks like TLS)" if tls else ""
        error = DecodeError(_ENVELOPE.mismatch(data[at]) + hint, at, "LDAPMessage")
        error._names_kind = tls
        raise error
    header = peek_header(data, at, len(data))
    if header is None:
        return None
    start, length = header
    if length == INDEFINITE:
        raise indefinite_in_ldap(at)
    return start + length - at
