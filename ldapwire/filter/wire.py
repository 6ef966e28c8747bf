"""Binds the filter classes to the Filter spec."""

from functools import cache
from operator import attrgetter

from ldapwire._ber.plan import Binding, Rejected, plan
from ldapwire._ber.reader import Reader, build_reader
from ldapwire._ber.sniff import FILTER, mix_up_hint
from ldapwire._ber.tlv import BytesLike, as_bytes
from ldapwire._ber.writer import Writer, build_writer
from ldapwire.errors import DecodeError
from ldapwire.filter import values
from ldapwire.filter.values import ExtensibleMatch, Filter, Present, Substrings
from ldapwire.limits import Limits
from ldapwire.specs import filter as specs

_EMPTY_NAME = "found an empty attribute description or matching rule; expected a name or OID"

# Each value class has the name of its spec class.
CHOICES: dict[type[Filter], str] = {
    getattr(values, type(field.node.spec).__name__): field.name
    for field in plan(specs.Filter).fields
}


def _comparison(kind: type[values.Comparison]) -> Binding:
    make = kind._make

    def build(attribute: str, value: bytes) -> Filter:
        if not attribute:
            raise Rejected(_EMPTY_NAME)
        return make(attribute, value)

    return Binding(build, attrgetter("attribute", "value"))


def _build_present(attribute: str) -> Filter:
    if not attribute:
        raise Rejected(_EMPTY_NAME)
    return Present._make(attribute)


def _build_substrings(attribute: str, parts: tuple[tuple[str, bytes], ...]) -> Filter:
    if not attribute:
        raise Rejected(_EMPTY_NAME)
    initial = parts[0][1] if parts[0][0] == "initial" else None
    final = parts[-1][1] if parts[-1][0] == "final" else None
    middle = tuple([value for name, value in parts if name == "any"])
    if len(middle) + (initial is not None) + (final is not None) != len(parts):
        raise Rejected("found substrings out of order; expected initial first and final last, once")
    return Substrings._make(attribute, initial, middle, final)


def _split_substrings(item: Substrings) -> tuple[str, list[tuple[str, bytes]]]:
    parts = ("initial", item.initial), *[("any", part) for part in item.any], ("final", item.final)
    return item.attribute, [(name, part) for name, part in parts if part is not None]


def _build_extensible(rule: str | None, attribute: str | None, value: bytes, dn: bool) -> Filter:
    if rule is None and attribute is None:
        raise Rejected("found neither a matchingRule nor a type; expected at least one")
    if "" in (rule, attribute):
        raise Rejected(_EMPTY_NAME)
    return ExtensibleMatch._make(attribute, value, rule, dn)


def _choose(filter: Filter) -> tuple[str, Filter]:
    name = CHOICES.get(type(filter))
    return name or next(CHOICES[base] for base in type(filter).__mro__ if base in CHOICES), filter


BINDINGS: dict[type, Binding] = {
    specs.Filter: Binding(None, _choose),
    specs.And: Binding(values.And._make, attrgetter("filters")),
    specs.Or: Binding(values.Or._make, attrgetter("filters")),
    specs.Not: Binding(values.Not._make, lambda negation: _choose(negation.filter)),
    specs.EqualityMatch: _comparison(values.EqualityMatch),
    specs.GreaterOrEqual: _comparison(values.GreaterOrEqual),
    specs.LessOrEqual: _comparison(values.LessOrEqual),
    specs.ApproxMatch: _comparison(values.ApproxMatch),
    specs.Present: Binding(_build_present, attrgetter("attribute")),
    specs.Substrings: Binding(_build_substrings, _split_substrings),
    specs.ExtensibleMatch: Binding(
        _build_extensible, attrgetter("rule", "attribute", "value", "dn_attributes")
    ),
}


@cache
def reader() -> Reader:
    return build_reader(specs.Filter, BINDINGS)


@cache
def _writer() -> Writer:
    return build_writer(specs.Filter, BINDINGS)


def decode(data: BytesLike, limits: Limits) -> Filter:
    data = as_bytes(data, limits.filter_bytes, "filter")
    try:
        decoded: Filter = reader()(data, limits.nesting)
    except DecodeError as error:
        error.reason += mix_up_hint(data, FILTER)
        raise
    return decoded


def encode(filter: Filter) -> bytes:
    return _writer()(filter)
