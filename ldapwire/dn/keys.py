"""Keys for distinguishedNameMatch: RFC 4514 text that is the same for exactly what matches.

`==` on names has to answer yes or no. So where a rule would leave a comparison undefined, the
value here is equal to itself and to nothing else.
"""

from ldapwire.dn.escaping import escape_rfc4514
from ldapwire.dn.scanner import scanner_for
from ldapwire.dn.types import Name, Pair, Pairs
from ldapwire.dn.wire import value_ber, value_text
from ldapwire.dn.writer import is_verbatim
from ldapwire.errors import LDAPWireError
from ldapwire.limits import DEFAULT_LIMITS
from ldapwire.schema.preparation import TEXT_RULES
from ldapwire.schema.registry import DEFAULT_REGISTRY, Registry

# `member=member=...` needs no escapes, so without a bound its cost would be quadratic.
_MAX_NAMES_IN_NAMES = 3


def keys_from_root(name: Name) -> tuple[str, ...]:
    return tuple([rdn_key(rdn, 0) for rdn in reversed(name)])


def text_keys(text: str, registry: Registry, depth: int) -> tuple[str, ...] | None:
    """The keys from the root for a name that is an attribute's value, or None if it is no name."""
    try:
        name = scanner_for("lenient", registry).parse(text, DEFAULT_LIMITS, False)
    except LDAPWireError:
        return None
    return tuple([rdn_key(rdn, depth) for rdn in reversed(name)])


def rdn_key(rdn: Pairs, depth: int) -> str:
    """`depth` counts the names that this one is a value in."""
    if len(rdn) == 1:
        return pair_key(rdn[0], depth)
    return "+".join(sorted([pair_key(pair, depth) for pair in rdn]))


def pair_key(pair: Pair, depth: int) -> str:
    kind, text = pair[0], value_text(pair)
    if text is None:
        return f"{kind.key}=#{value_ber(pair).hex()}"
    rule = kind.equality
    canonical = TEXT_RULES.get(rule)
    if canonical is not None:
        text = canonical(text)
    elif rule in ("distinguishednamematch", "uniquemembermatch") and depth < _MAX_NAMES_IN_NAMES:
        text = ",".join(reversed(text_keys(text, DEFAULT_REGISTRY, depth + 1) or ())) or text
    return f"{kind.key}={text if is_verbatim(text) else escape_rfc4514(text)}"
