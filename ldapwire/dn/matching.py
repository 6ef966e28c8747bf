"""Equality rules (RFC 4517 4.2), as functions that give equal values the same canonical text.

`==` on names has to answer yes or no. So where a rule would leave a comparison undefined, the
value here is equal to itself and to nothing else.
"""

from collections.abc import Callable, Iterable
from typing import TypeAlias

from ldapwire.dn.dialects import KEYWORDS, LENIENT
from ldapwire.dn.escaping import escape_rfc4514
from ldapwire.dn.parser import parse
from ldapwire.dn.prepare import HYPHENS, prepare, split_at, squeeze
from ldapwire.dn.registry import DEFAULT_REGISTRY, Registry
from ldapwire.dn.values import AVA
from ldapwire.errors import LDAPWireError
from ldapwire.limits import DEFAULT_LIMITS

Canonical: TypeAlias = Callable[[str], str]

# `member=member=...` needs no escapes, so without a bound its cost would be quadratic.
_MAX_NAMES_IN_NAMES = 3


def case_ignore(text: str) -> str:
    return squeeze(prepare(text, fold_case=True))


def case_exact(text: str) -> str:
    return squeeze(prepare(text, fold_case=False))


def numeric_string(text: str) -> str:
    return "".join(split_at(prepare(text, fold_case=True)))


def telephone_number(text: str) -> str:
    return "".join(split_at(prepare(text, fold_case=True), " " + HYPHENS))


def case_ignore_list(text: str) -> str:
    return "$".join(map(case_ignore, text.split("$")))


_RULES: dict[str, Canonical] = {
    "caseignorematch": case_ignore,
    "caseignoreia5match": case_ignore,
    "caseexactmatch": case_exact,
    "caseexactia5match": case_exact,
    "numericstringmatch": numeric_string,
    "telephonenumbermatch": telephone_number,
    "caseignorelistmatch": case_ignore_list,
    "objectidentifiermatch": str.lower,
}


def distinguished_name(text: str, registry: Registry, depth: int = 0) -> str | None:
    """The canonical form of a name that is the value of an attribute, or None if it is no name."""
    try:
        rdns = parse(text, LENIENT, registry, DEFAULT_LIMITS)
    except LDAPWireError:
        return None
    return ",".join(rdn_key(rdn.avas, depth) for rdn in rdns)


def type_key(ava: AVA) -> str:
    # Any other name could change with the registry, and a stored key must not.
    return (KEYWORDS.get(ava.oid, ava.oid) if ava.oid else ava.type).lower()


def ava_key(ava: AVA, depth: int = 0) -> str:
    """An AVA in RFC 4514 syntax, the same for exactly those that match."""
    text = ava.text
    if text is None:
        return f"{type_key(ava)}=#{ava.ber.hex()}"
    known = ava._definition
    rule = known.equality.lower() if known and known.equality else "caseignorematch"
    if rule in _RULES:
        text = _RULES[rule](text)
    elif rule in ("distinguishednamematch", "uniquemembermatch") and depth < _MAX_NAMES_IN_NAMES:
        text = distinguished_name(text, DEFAULT_REGISTRY, depth + 1) or text
    return f"{type_key(ava)}={escape_rfc4514(text)}"


def rdn_key(avas: Iterable[AVA], depth: int = 0) -> str:
    return "+".join(sorted([ava_key(ava, depth) for ava in avas]))
