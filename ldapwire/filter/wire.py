"""A plain filter to and from BER, with the rules of RFC 4511 4.5.1 that ASN.1 cannot state."""

from functools import cache
from typing import Any

from ldapwire._ber.plan import Rule
from ldapwire._ber.reader import Reader
from ldapwire._ber.sniff import FILTER, name_mix_up
from ldapwire._ber.tlv import BytesLike, as_bytes
from ldapwire._ber.writer import Writer
from ldapwire.errors import DecodeError
from ldapwire.filter.tree import Tree
from ldapwire.limits import Limits
from ldapwire.specs import filter as specs

_EMPTY_NAME = "found an empty attribute description or matching rule; expected a name or OID"
_OUT_OF_ORDER = "found substrings out of order; expected initial first and final last, once"


def _present(attribute: str) -> str | None:
    return None if attribute else _EMPTY_NAME


def _comparison(fields: tuple[str, bytes]) -> str | None:
    attribute, _ = fields
    return None if attribute else _EMPTY_NAME


def _substrings(fields: tuple[str, tuple[tuple[str, bytes], ...]]) -> str | None:
    attribute, parts = fields
    if not attribute:
        return _EMPTY_NAME
    for index, (place, _) in enumerate(parts):
        if place != "any" and index != (0 if place == "initial" else len(parts) - 1):
            return _OUT_OF_ORDER
    return None


def _extensible(fields: tuple[Any, ...]) -> str | None:
    rule, attribute, _, _ = fields
    if rule is None and attribute is None:
        return "found neither a matchingRule nor a type; expected at least one"
    return _EMPTY_NAME if rule == "" or attribute == "" else None


RULES: dict[type, Rule] = {
    specs.EqualityMatch: Rule(_comparison),
    specs.GreaterOrEqual: Rule(_comparison),
    specs.LessOrEqual: Rule(_comparison),
    specs.ApproxMatch: Rule(_comparison),
    specs.Present: Rule(_present),
    specs.Substrings: Rule(_substrings),
    specs.ExtensibleMatch: Rule(_extensible),
}
# Real clients send items such as `(=x)`, and substring filters without parts. In a message, those
# are the server's to judge (RFC 4511 4.5.1.7).
RULES_AS_SENT = RULES | {
    specs.Filter: Rule(keeps_invalid=True),
    specs.Not: Rule(keeps_invalid=True),
    specs.SubstringList: Rule(may_be_empty=True),
}
_READER = Reader(specs.Filter, RULES)
encode = Writer(specs.Filter).write


@cache
def _as_sent() -> Reader:
    return Reader(specs.Filter, RULES_AS_SENT)


def decode(given: BytesLike, limits: Limits, as_sent: bool = False) -> Tree:
    data = as_bytes(given, limits.filter_bytes, "filter")
    reader = _as_sent() if as_sent else _READER
    try:
        tree: Tree = reader.read(data, limits.nesting, limits.parts)
    except DecodeError as error:
        name_mix_up(error, data, FILTER)
        raise
    return tree
