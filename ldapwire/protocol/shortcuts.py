"""A hand-tuned reader for the attribute list, which is most of the bytes in search results.

Whatever it does not expect goes to the general reader, which also words the errors.
"""

from typing import Any

from ldapwire._ber.plan import Read, plan
from ldapwire._ber.tlv import definite_span
from ldapwire.errors import DecodeError
from ldapwire.protocol.operations import Attribute
from ldapwire.specs.message import PartialAttribute


def attribute_list(general: Read) -> Read:
    node = plan(PartialAttribute)
    attribute_tag, type_tag, set_tag = node.tag, node["type"].tag, node["vals"].tag
    value_tag, new = node["vals"].item.tag, object.__new__

    def read(data: bytes, first: int, end: int, room: int) -> Any:
        attributes = []
        at = first
        try:
            while at < end and data[at] == attribute_tag:
                if (size := data[at + 1]) < 0x80:
                    start, stop = at + 2, at + 2 + size
                else:
                    start, stop, _ = definite_span(data, at, end)
                size = data[start + 1]
                at = start + 2 + size
                if data[start] != type_tag or size > 0x7F or data[at] != set_tag or stop > end:
                    break
                name = data[start + 2 : at].decode()
                if data[at + 1] == stop - at - 2 < 0x80:
                    at += 2
                else:
                    at, set_stop, _ = definite_span(data, at, stop)
                    if set_stop != stop:
                        break
                values = []
                while at < stop and data[at] == value_tag:
                    if (size := data[at + 1]) < 0x80:
                        start, at = at + 2, at + 2 + size
                    else:
                        start, at, _ = definite_span(data, at, stop)
                    values.append(data[start:at])
                if at != stop:
                    break
                attribute = new(Attribute)
                fields = attribute.__dict__
                fields["type"], fields["values"] = name, tuple(values)
                attributes.append(attribute)
            else:
                if at == end:
                    return tuple(attributes)
        except (IndexError, UnicodeDecodeError, DecodeError):
            pass
        return general(data, first, end, room)

    return read
