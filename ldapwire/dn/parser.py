"""DN text to values: resolves the scanner's attribute types and puts the RDNs in order."""

from functools import cache

from ldapwire._text import as_text
from ldapwire.dn.dialects import DIALECTS, Dialect
from ldapwire.dn.registry import AttributeType, Registry, find_in_dn
from ldapwire.dn.scanner import Pair, scanner_for
from ldapwire.dn.values import RDN, dotted_oid, make_ava, make_rdn
from ldapwire.errors import ParseError
from ldapwire.limits import Limits


def parse(
    text: str | bytes,
    dialect: Dialect,
    registry: Registry,
    limits: Limits,
    prefer_printable: bool = False,
) -> tuple[RDN, ...]:
    """The RDNs, most specific first."""
    text = as_text(text, limits.dn_bytes, "DN")
    rdns = []
    for pairs in scanner_for(dialect.name).name_pairs(text, limits.nesting):
        avas = []
        for pair in reversed(pairs) if dialect.reverses_avas else pairs:
            spelling, oid, known = _resolve(pair, dialect, registry, limits)
            avas.append(make_ava(spelling, oid, known, pair.value, prefer_printable))
        rdns.append(make_rdn(tuple(avas)))
    return tuple(reversed(rdns) if dialect.root_first else rdns)


def _resolve(
    pair: Pair, dialect: Dialect, registry: Registry, limits: Limits
) -> tuple[str, str | None, AttributeType | None]:
    spelling = pair.type
    if "." in spelling or (spelling.isdigit() and dialect.name == "rfc2253"):
        dotted = dotted_oid(spelling[4:] if spelling[0] in "oO" else spelling, limits)
        return dotted, dotted, registry.get(dotted)
    known = find_in_dn(spelling, registry)
    if dialect.tool:
        exact, folded = _tool_oids(dialect.name)
        oid = exact.get(spelling) or folded.get(spelling.lower())
        if oid and spelling not in exact and dialect.tool == "openssl":
            expected = (dialect.keywords or {})[oid]
            reason = f"found {spelling!r}; expected {expected!r} (OpenSSL's names keep their case)"
            raise ParseError(reason, pair.position)
        oid = oid or (known.oid if known else None)
        if oid:
            # A spelling that means something else outside the tool, or nothing, is replaced.
            known = registry.get(oid)
            if known is None or registry.get(spelling) is not known:
                spelling = known.name if known else oid
            return spelling, oid, known
    return spelling, known.oid if known else None, known


@cache
def _tool_oids(dialect_name: str) -> tuple[dict[str, str], dict[str, str]]:
    exact = {name: oid for oid, name in (DIALECTS[dialect_name].keywords or {}).items()}
    return exact, {name.lower(): oid for name, oid in reversed(exact.items())}
