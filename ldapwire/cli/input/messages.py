"""Messages given as a stream of BER, or as JSON."""

import io
import json
import re
from collections.abc import Iterator

from ldapwire._ber.plan import plan
from ldapwire._ber.sniff import MESSAGE, name_mix_up
from ldapwire._ber.tlv import definite_span
from ldapwire._text import any_run_of
from ldapwire.cli.input.files import read_all
from ldapwire.errors import DecodeError, EncodeError, LDAPWireError
from ldapwire.limits import Limits, too_many
from ldapwire.protocol import wire
from ldapwire.protocol.json_writer import Json
from ldapwire.protocol.message import Message, build_message
from ldapwire.protocol.operations import Operation
from ldapwire.protocol.stream import MessageReader
from ldapwire.specs.message import ProtocolOp

_STRING_OR_MARK = re.compile(r'"' + any_run_of(r'[^"\\]++', r"\\.") + r'"?|(?P<mark>[\[{,])')


def read_stream(file: io.BufferedReader, limits: Limits) -> Iterator[Message | Operation]:
    """Messages, or else operations without their envelopes."""
    if plan(ProtocolOp).accepts((file.peek(1) or b"0")[0]):
        yield from _bare_operations(read_all(file, limits), limits)
        return
    reader, first = MessageReader(limits=limits), b""
    try:
        while chunk := file.read1(1 << 16):
            first = first or chunk
            yield from reader.feed(chunk)
        reader.close()
    except DecodeError as error:
        name_mix_up(error, first, MESSAGE)
        raise
    if not first:
        raise DecodeError("found no bytes; expected a message", 0)


def _bare_operations(data: bytes, limits: Limits) -> Iterator[Operation]:
    at = 0
    while at < len(data):
        start = at
        _, _, at = definite_span(data, start, len(data))
        if not plan(ProtocolOp).accepts(data[start]):  # without an envelope it may be anything
            raise DecodeError(plan(ProtocolOp).mismatch(data[start]), start, "ProtocolOp")
        try:
            plain = wire.reader(ProtocolOp).read(data[start:at], limits.nesting, limits.parts)
        except DecodeError as error:
            error.offset += start
            raise
        yield build_message((0, plain, None, None)).op


def parse_json(text: str, limits: Limits) -> Json:
    _check_parts(text, limits)
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except LDAPWireError:
        raise
    except RecursionError:
        raise EncodeError("the JSON is nested deeper than any message") from None
    except ValueError as error:  # no excerpt is shown, since it could hold a password
        raise EncodeError(f"invalid JSON: {error}") from None


def _check_parts(text: str, limits: Limits) -> None:
    """Before the parser makes an object of each. Each comma and opening bracket counts."""
    room = limits.parts
    if len(text) > room:
        for found in _STRING_OR_MARK.finditer(text):
            room -= found.lastgroup == "mark"
            if room < 0:
                raise too_many(f"position {found.start()}")


def _without_repeats(pairs: list[tuple[str, Json]]) -> dict[str, Json]:
    document: dict[str, Json] = {}
    for key, value in pairs:
        if key in document:
            raise EncodeError(f"found the key {key[:60]!r} twice; expected it once")
        document[key] = value
    return document
