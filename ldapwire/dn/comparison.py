"""Says whether two names match, and why their bytes differ."""

import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import zip_longest
from typing import Literal, TypeAlias

from ldapwire._ber.tlv import tag_name
from ldapwire._text import count_of
from ldapwire.dn import wire
from ldapwire.dn.name import DN
from ldapwire.dn.values import AVA, RDN
from ldapwire.errors import EncodeError
from ldapwire.schema.preparation import case_exact, case_ignore, squeeze

DifferenceKind: TypeAlias = Literal[
    "string-type",
    "case",
    "spaces",
    "unicode-form",
    "punctuation",
    "value-order",
    "encoding",
    "reversed-order",
    "rdn-order",
    "rdn-count",
    "type",
    "value",
]


@dataclass(frozen=True)
class DNDifference:
    """One reason why two names differ: its `kind`, and a sentence in `detail`.

    `rdn` indexes `DN.rdns`, and is None for a reason about the whole name.
    """

    kind: DifferenceKind
    rdn: int | None
    detail: str

    def __str__(self) -> str:
        place = "" if self.rdn is None else f"RDN {self.rdn + 1}: "
        return f"{place}{self.kind.replace('-', ' ')}: {self.detail}"


@dataclass(frozen=True)
class DNComparison:
    """What `compare_dns` gives: a `verdict`, and the `differences` behind it.

    "identical" names have the same bytes. "matching" ones are `==` with other bytes. All others are
    "different".
    """

    verdict: Literal["identical", "matching", "different"]
    differences: tuple[DNDifference, ...]


def compare_dns(a: DN, b: DN) -> DNComparison:
    """Compare two names, and give every reason why they are not identical.

    >>> compare_dns(DN.parse("CN=a"), DN.parse("CN=A")).verdict
    'matching'
    """
    if not (isinstance(a, DN) and isinstance(b, DN)):
        raise TypeError("expected two DN values; use DN.parse or DN.from_ber")
    bers = _ber(a), _ber(b)
    if a == b and bers[0] is not None and bers[0] == bers[1]:
        return DNComparison("identical", ())
    differences = list(_name_differences(a, b))
    if a != b:
        return DNComparison("different", tuple(differences))
    for which, dn, ber in zip(("first", "second"), (a, b), bers, strict=True):
        if ber is None and not differences:
            detail = f"the {which} name has no BER, so there are no bytes to compare"
            differences.append(DNDifference("encoding", None, detail))
        elif ber and all(dn) and ber != wire.encode(dn._name) and not _is_unsorted(dn):
            detail = f"the {which} name has long or indefinite lengths, which DER forbids"
            differences.append(DNDifference("encoding", None, detail))
        elif ber and _is_unsorted(dn):
            detail = f"the {which} name has a SET that is not sorted as DER requires"
            differences.append(DNDifference("value-order", None, detail))
    return DNComparison("matching", tuple(differences))


def subtree_differences(name: DN, base: DN) -> tuple[DNDifference, ...]:
    """Why a name is outside the base's subtree. For one inside, where their bytes differ.

    >>> [each.kind for each in subtree_differences(DN.parse("CN=a,O=b"), DN.parse("O=c"))]
    ['value']
    """
    if not (isinstance(name, DN) and isinstance(base, DN)):
        raise TypeError("expected two DNs; use DN.parse or DN.from_ber")
    found, depth = [], len(name) - len(base)
    reversals = (name[::-1], base), (name, base[::-1])
    if not _is_within(name, base) and any(_is_within(*pair) for pair in reversals):
        detail = "it would be within if one name were reversed; OpenSSL prints the root first"
        found.append(DNDifference("reversed-order", None, detail))
    if depth < 0:
        relation = "lies above the base" if base.is_descendant_of(name) else "is too short"
        detail = (
            f"the name {relation}: it has {count_of(len(name), 'RDN')} and the base has {len(base)}"
        )
        return (DNDifference("rdn-count", None, detail),)
    pairs = list(enumerate(zip(name[depth:], base, strict=True), depth))
    unequal = [(index, (own, theirs)) for index, (own, theirs) in pairs if own != theirs]
    for index, (own, theirs) in unequal or pairs:
        found += [DNDifference(kind, index, why) for kind, why in _rdn_differences(own, theirs)]
    return tuple(found)


def _is_within(name: DN, base: DN) -> bool:
    return name.is_descendant_of(base, or_self=True)


def _is_unsorted(dn: DN) -> bool:
    return dn._ber is not None and not all(map(wire.is_in_der_order, dn._name))


def _ber(value: DN | AVA) -> bytes | None:
    try:
        return value.to_ber() if isinstance(value, DN) else value.ber
    except EncodeError:
        return None


def _name_differences(a: DN, b: DN) -> Iterator[DNDifference]:
    if a != b and a.rdns == b.rdns[::-1]:
        detail = "the RDNs match in the opposite order; OpenSSL prints the root first"
        yield DNDifference("reversed-order", None, detail)
        return
    if a != b and sorted(rdn._key() for rdn in a) == sorted(rdn._key() for rdn in b):
        yield DNDifference("rdn-order", None, "the RDNs match, but in another order")
        return
    if len(a) != len(b):
        detail = f"the first name has {count_of(len(a), 'RDN')} and the second has {len(b)}"
        yield DNDifference("rdn-count", None, detail)
        for which, own, other in (("first", a, set(b)), ("second", b, set(a))):
            for index, rdn in enumerate(own):
                if rdn not in other:
                    yield DNDifference("value", index, f"only the {which} name has {_show(rdn)}")
        return
    for index, (one, other_rdn) in enumerate(zip(a, b, strict=True)):
        for kind, detail in _rdn_differences(one, other_rdn):
            yield DNDifference(kind, index, detail)


def _show(rdn: RDN) -> str:
    return "+".join(f"{ava.type}={_value(ava)}" for ava in rdn) or "an empty RDN"


def _value(ava: AVA) -> str:
    return "#" + ava.ber.hex() if ava.text is None else repr(ava.text)


def _rdn_differences(a: RDN, b: RDN) -> Iterator[tuple[DifferenceKind, str]]:
    for one, other in zip_longest(sorted(a, key=AVA._key), sorted(b, key=AVA._key)):
        if one is None or other is None or one._kind.key != other._kind.key:
            yield "type", f"{_show(a)} against {_show(b)}"
            return
        yield from _value_differences(one, other)


def _value_differences(a: AVA, b: AVA) -> Iterator[tuple[DifferenceKind, str]]:
    ber_a, ber_b = _ber(a), _ber(b)
    if ber_a and ber_b and tag_name(ber_a[0]) != tag_name(ber_b[0]):
        yield "string-type", f"{a.type} is {tag_name(ber_a[0])} against {tag_name(ber_b[0])}"
    elif ber_a != ber_b and a.text is not None and a.text == b.text:
        yield "encoding", f"{a.type} has the same text in other bytes"
    detail = f"{a.type} is {_value(a)} against {_value(b)}"
    if a.text is None or b.text is None:
        if a != b:
            yield "value", detail
    elif a.text != b.text:
        if case_ignore(a.text) == case_ignore(b.text):
            yield from _spelling_differences(a.text, b.text, detail)
        elif a == b:
            yield "punctuation", detail
        else:
            yield "value", detail + _look_alikes(a.text, b.text)


def _spelling_differences(a: str, b: str, detail: str) -> Iterator[tuple[DifferenceKind, str]]:
    """For text that caseIgnoreMatch finds equal."""
    case = case_exact(a) != case_exact(b)
    spaces = [not word for word in a.split(" ")] != [not word for word in b.split(" ")]
    if case:
        yield "case", detail
    if spaces:
        yield "spaces", detail
    if squeeze(a.lower()) != squeeze(b.lower()) or not (case or spaces):
        yield "unicode-form", f"{detail} ({a!a} against {b!a})"


def _look_alikes(a: str, b: str) -> str:
    """Name the first characters that differ, where one could be taken for the other."""
    for one, other in zip(case_ignore(a), case_ignore(b), strict=False):
        if one != other:
            if (one + other).isascii():
                break
            names = [f"U+{ord(c):04X} {unicodedata.name(c, '')}".strip() for c in (one, other)]
            return f" ({names[0]} against {names[1]})"
    return ""
