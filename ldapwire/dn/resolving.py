"""What a type's spelling means in a dialect."""

from ldapwire.dn.dialects.model import Dialect
from ldapwire.dn.keywords import CYRILLIC
from ldapwire.dn.types import NameType, checked_oid, dotted_type, find_definition, named_type
from ldapwire.errors import ParseError
from ldapwire.limits import WIDEST_LIMITS, Limits
from ldapwire.schema.registry import Registry


def is_dotted(spelling: str, dialect: Dialect) -> bool:
    return "." in spelling or (
        spelling.isdigit() and not (dialect.syntax and dialect.syntax.old_keywords)
    )


def check_size(spelling: str, dialect: Dialect, limits: Limits) -> None:
    if is_dotted(spelling, dialect):
        checked_oid(spelling.lstrip("OoIiDd."), limits)


def resolve(dialect: Dialect, registry: Registry, spelling: str) -> NameType:
    """A ParseError's position counts from the start of the spelling."""
    if is_dotted(spelling, dialect):
        return dotted_type(spelling.lstrip("OoIiDd."), registry, WIDEST_LIMITS)
    spelling = CYRILLIC.get(spelling, spelling)
    if not dialect.keyword_case:
        return named_type(spelling, registry)
    oid = _keyword_oid(spelling, dialect)
    if oid is None and (known := find_definition(spelling, registry)):
        oid = known.oid
    if oid is None:
        return NameType(spelling, None, None, registry)
    # A spelling that means something else outside the tool, or nothing, is replaced.
    known = registry._get_for_name(oid)
    if known is None or dialect.long_keywords or registry._get_for_name(spelling) is not known:
        spelling = known.name if known else oid
    return NameType(spelling, oid, known, registry)


def _keyword_oid(spelling: str, dialect: Dialect) -> str | None:
    lowered = spelling.lower()
    alike = {name: oid for oid, name in (dialect.keywords or {}).items() if name.lower() == lowered}
    if spelling in alike or not alike:
        return alike.get(spelling)
    expected = next(iter(alike))
    if dialect.keyword_case == "kept":
        reason = f"found {spelling!r}; expected {expected!r} (OpenSSL's names keep their case)"
        raise ParseError(reason, 0)
    return alike[expected]
