"""A hand-tuned reader for the attribute list, which is most of the bytes in search results.

Whatever it does not expect goes to the general reader, which also words the errors.
"""

import struct
from collections.abc import Callable
from functools import cache
from typing import Any, TypeAlias

from ldapwire._ber.plan import Read, plan
from ldapwire._ber.tlv import definite_span
from ldapwire.errors import DecodeError
from ldapwire.protocol.operations import Attribute
from ldapwire.specs.message import PartialAttribute

_NODE = plan(PartialAttribute)
_TAGS = _NODE.tag, _NODE["type"].tag, _NODE["vals"].tag, _NODE["vals"].item.tag

_Unpack: TypeAlias = Callable[[bytes, int], tuple[bytes, ...]]


@cache
def _one_value_layout(size: int, name_size: int) -> tuple[_Unpack, bytes | None]:
    """Cuts an attribute with short lengths into its name, two headers and a value.

    It has just that one value if the headers are those given here.
    """
    value_size = size - name_size - 6
    if value_size < 0:
        return struct.Struct("0s0s0s").unpack_from, None
    headers = bytes((_TAGS[2], value_size + 2, _TAGS[3], value_size))
    return struct.Struct(f"4x{name_size}s4s{value_size}s").unpack_from, headers


def split_attributes(
    data: bytes, at: int, end: int
) -> tuple[list[bytes], list[tuple[bytes, ...]]] | None:
    """The descriptions and the values of each, or None for anything unusual."""
    attribute_tag, type_tag, set_tag, value_tag = _TAGS
    names = []
    value_sets: list[tuple[bytes, ...]] = []
    try:
        while at < end and data[at] == attribute_tag:
            if (size := data[at + 1]) > 0x7F:
                at, stop, _ = definite_span(data, at, end)
            else:
                unpack, expected = _one_value_layout(size, data[at + 3] & 0x7F)
                name, headers, value = unpack(data, at)
                if headers == expected and data[at + 2] == type_tag and data[at + 3] < 0x80:
                    names.append(name)
                    value_sets.append((value,))
                    at += size + 2
                    continue
                at, stop = at + 2, at + 2 + size
            size = data[at + 1]
            if data[at] != type_tag or size > 0x7F:
                return None
            names.append(data[at + 2 : (at := at + 2 + size)])
            if data[at] != set_tag:
                return None
            if data[at + 1] == stop - at - 2 < 0x80:
                at += 2
            else:
                at, set_stop, _ = definite_span(data, at, stop)
                if set_stop != stop:
                    return None
            values = []
            while at < stop and data[at] == value_tag:
                if (size := data[at + 1]) < 0x80:
                    values.append(data[at + 2 : (at := at + 2 + size)])
                else:
                    start, at, _ = definite_span(data, at, stop)
                    values.append(data[start:at])
            if at != stop:
                return None
            value_sets.append(tuple(values))
    except (IndexError, struct.error, DecodeError):
        return None
    return (names, value_sets) if at == end else None


def attribute_list(general: Read) -> Read:
    new = object.__new__

    def read(data: bytes, start: int, stop: int, room: int) -> Any:
        if (columns := split_attributes(data, start, stop)) is None:
            return general(data, start, stop, room)
        attributes = []
        for name, values in zip(*columns):  # noqa: B905
            attribute = new(Attribute)
            fields = attribute.__dict__
            fields["type"] = name.decode("utf-8", "surrogateescape")
            fields["values"] = values
            attributes.append(attribute)
        return tuple(attributes)

    return read
