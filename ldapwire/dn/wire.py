"""A plain name to and from the BER of an RDNSequence."""

from collections.abc import Sequence
from typing import TypeAlias

from ldapwire._ber.oid import ALWAYS_DECODED, decode_oid
from ldapwire._ber.reader import Reader
from ldapwire._ber.sniff import NAME, name_mix_up
from ldapwire._ber.strings import STRING_TYPES, UTF8, can_hold, decode_string, encode_text
from ldapwire._ber.writer import Writer
from ldapwire._memo import keep
from ldapwire.dn.types import Name, NameType, Pair, Pairs, decoded_type
from ldapwire.errors import DecodeError, EncodeError
from ldapwire.limits import Limits, too_large
from ldapwire.schema.registry import DEFAULT_REGISTRY, Registry
from ldapwire.specs.name import AttributeTypeAndValue, RDNSequence

# The plain value of the spec: root first, with the contents of each OID and the BER of each value.
Members: TypeAlias = tuple[tuple[tuple[bytes, bytes], ...], ...]

_READER = Reader(RDNSequence, indefinite=True)
_WRITER = Writer(RDNSequence)
_PAIR_WRITER = Writer(AttributeTypeAndValue)
_DEFAULT_TYPES: dict[bytes, NameType] = {}


def _types_by_oid(registry: Registry) -> dict[bytes, NameType]:
    return {}


def _type_of(contents: bytes, types: dict[bytes, NameType], registry: Registry) -> NameType:
    kind = types.get(contents)
    return keep(types, contents, decoded_type(contents, registry)) if kind is None else kind


def read(data: bytes, limits: Limits) -> Members:
    """All that can fail happens here, and `with_types` may follow later."""
    try:
        sequence: Members = _READER.read(data, limits.nesting)
    except DecodeError as error:
        name_mix_up(error, data, NAME)
        raise
    longest = limits.oid_bytes
    harmless = min(longest, ALWAYS_DECODED)
    if len(data) > harmless:
        for members in sequence:
            for contents, _ in members:
                if len(contents) > harmless:
                    if len(contents) > longest:
                        raise too_large("OID", longest, "oid_bytes")
                    decode_oid(contents)
    return sequence


def with_types(sequence: Members, registry: Registry) -> Name:
    types = _DEFAULT_TYPES if registry is DEFAULT_REGISTRY else registry._derive(_types_by_oid)
    rdns: list[Pairs] = []
    for members in reversed(sequence):
        if len(members) == 1:
            contents, value = members[0]
            rdns.append(((_type_of(contents, types, registry), value),))
        else:
            rdns.append(
                tuple([(_type_of(contents, types, registry), value) for contents, value in members])
            )
    return tuple(rdns)


def read_name(data: bytes, limits: Limits, registry: Registry) -> Name:
    return with_types(read(data, limits), registry)


def encode(name: Name) -> bytes:
    """DER around values that keep their own encoding."""
    sequence: list[Sequence[tuple[bytes, bytes]]] = []
    for rdn in reversed(name):
        if len(rdn) == 1:
            sequence.append((_member(rdn[0]),))
        else:
            sequence.append(_in_der_order(rdn))
    return _WRITER.write(sequence)


def is_in_der_order(rdn: Pairs) -> bool:
    return [_member(pair) for pair in rdn] == _in_der_order(rdn)


def _in_der_order(rdn: Pairs) -> list[tuple[bytes, bytes]]:
    """X.690 11.6: a SET OF is sorted by the encodings of its members."""
    return sorted([_member(pair) for pair in rdn], key=_PAIR_WRITER.write)


def _member(pair: Pair) -> tuple[bytes, bytes]:
    kind = pair[0]
    return kind.contents or kind.encoded_oid(), value_ber(pair)


def value_text(pair: Pair) -> str | None:
    """None for a value that is no valid character string."""
    value = pair[1]
    return decode_string(value) if isinstance(value, bytes) else value


def value_ber(pair: Pair) -> bytes:
    kind, value = pair
    if isinstance(value, bytes):
        return value
    ber = text_ber(kind, value)
    if ber is None:
        raise _cannot_hold(kind, value)
    return ber


def text_ber(kind: NameType, text: str) -> bytes | None:
    """The encoding of a text value, or None if its type's string type cannot hold it."""
    return encode_text(text, kind.tag) if can_hold(kind.tag, text) else None


def _cannot_hold(kind: NameType, text: str) -> EncodeError:
    if not kind.tag:
        fix = "give the BER of its value in the # form"
        return EncodeError(f"{kind.spelling} holds no character string: {fix}")
    foreign = STRING_TYPES[kind.tag].first_foreign(text)
    as_utf8 = encode_text(text, UTF8).hex() if len(text) <= 32 else "0c..."
    return EncodeError(
        f"{kind.spelling} is encoded as {kind.string_type}, which cannot hold {foreign!r}: for"
        f" another string type use the # form, as in {kind.spelling}=#{as_utf8}"
    )
