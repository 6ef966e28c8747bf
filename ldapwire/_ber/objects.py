"""Between BER and pyasn1 objects.

pyasn1's own codec stops at 49 nested ANDs and spends seven Python frames on a level, so these
functions walk the constructed types themselves.
"""

from functools import cache
from typing import Any

from pyasn1.error import PyAsn1Error
from pyasn1.type import base, char, univ

from ldapwire._ber import strings, tlv
from ldapwire._ber.oid import decode_oid
from ldapwire._ber.plan import Node, plan
from ldapwire._ber.reader import Reader
from ldapwire.errors import DecodeError, EncodeError
from ldapwire.limits import MAX_NESTING, too_deep


@cache
def _plain_reader(spec_class: type) -> Reader:
    return Reader(spec_class, indefinite=True)


def ber_to_object(spec_class: type, data: bytes) -> Any:
    try:
        plain = _plain_reader(spec_class).read(data, MAX_NESTING)
    except DecodeError as error:
        raise EncodeError(f"the pyasn1 spec has no place for an extension: {error}") from None
    return _fill(plan(spec_class), plain)


def _fill(node: Node, plain: Any) -> Any:
    node = node.untagged()
    if node.kind == "list":
        filled = node.spec.clone().clear()
        for position, item in enumerate(plain):
            filled.setComponentByPosition(position, _fill(node.item, item))
    elif node.kind == "sequence":
        filled = node.spec.clone().clear()
        for field, value in zip(node.fields, plain, strict=True):
            if value is not field.absent:
                filled[field.name] = _fill(field.node, value)
    elif node.kind == "choice":
        filled = node.spec.clone()
        name, chosen = plain
        filled[name] = _fill(node[name], chosen)
    elif node.kind == "oid":
        filled = node.spec.clone(decode_oid(plain))
    elif node.kind == "text":
        filled = node.spec.clone(plain.encode("utf-8", "surrogateescape"))
    else:
        filled = node.spec.clone(b"" if plain is None else plain)
    return filled


def object_to_ber(value: Any) -> bytes:
    """Encode a pyasn1 value of any spec, keeping the order of every SET OF."""
    if not isinstance(value, base.Asn1Item):
        raise TypeError(f"expected a pyasn1 object, not {type(value).__name__}")
    try:
        return _encode(value, 2 * MAX_NESTING + 20)  # an AND is a CHOICE and a SET
    except PyAsn1Error as error:
        raise EncodeError(f"the pyasn1 object is incomplete or invalid: {error}") from None


def _encode(value: Any, room: int) -> bytes:
    if room == 0:
        raise too_deep("pyasn1 values", type(value).__name__)
    if isinstance(value, base.SimpleAsn1Type):
        from pyasn1.codec.ber.encoder import encode  # loads logging, so not at start-up

        return bytes(encode(value))
    contents = bytearray()
    for component in _components(value):
        contents += _encode(component, room - 1)
    encoded = bytes(contents)
    for tag in value.tagSet.superTags:
        if tag.tagId > 30:
            raise PyAsn1Error(f"found the tag number {tag.tagId}, which no spec here has")
        encoded = tlv.encode(tag.tagClass | tlv.CONSTRUCTED | tag.tagId, encoded)
    return encoded


def _components(value: Any) -> list[Any]:
    if isinstance(value, univ.Choice):
        return [value.getComponent()]
    if isinstance(value, univ.SequenceOfAndSetOfBase):
        # Without this check a bare spec would pass for an empty name, or for TRUE as `(&)`.
        if len(value) == 0 and not value.isValue:
            raise PyAsn1Error(f"{type(value).__name__} has no value (clear() makes it empty)")
        return list(value)
    components = []
    for position, named in enumerate(value.componentType.namedTypes):
        if not (named.isOptional or named.isDefaulted):
            components.append(value[position])
        elif (component := value.getComponentByPosition(position, None, False)) is not None:
            components.append(component)
    return components


def value_to_object(ber: bytes, text: str | None) -> Any:
    """One value of no known spec, as an object of its own type or else an `Any`."""
    from pyasn1.codec.ber.decoder import decode

    tag, contents = strings.split_value(ber)
    if tag == strings.TELETEX:
        return char.TeletexString(contents, encoding="utf-8" if _is_utf8(contents) else "latin-1")
    if text is not None:
        return getattr(char, tlv.tag_name(tag))(text)
    if tag not in strings.STRING_TYPES:
        try:
            value, rest = decode(ber)
            if not rest and value is not None and value.isValue:
                return value
        except (PyAsn1Error, ArithmeticError, AttributeError, LookupError, TypeError, ValueError):
            pass  # without a spec, pyasn1 lets each of these escape on some input
    return univ.Any(ber)


def _is_utf8(contents: bytes) -> bool:
    return contents.decode("utf-8", "replace").encode() == contents
