"""The DN dialects by name. Each family of tools has a module here."""

from typing import Literal, TypeAlias

from ldapwire.dn.dialects import microsoft, openssl, rfc
from ldapwire.dn.dialects.model import Dialect
from ldapwire.errors import LDAPWireError

WritableDialect: TypeAlias = Literal[
    "rfc4514",
    "rfc2253",
    "rfc1779",
    "rfc1485",
    "openssl",
    "openssl-oneline",
    "openssl-rfc2253",
    "dotnet",
]
DialectName: TypeAlias = Literal["lenient"] | WritableDialect

DIALECTS: dict[str, Dialect] = {
    dialect.name: dialect for family in (rfc, openssl, microsoft) for dialect in family.DIALECTS
}
WRITABLE = [name for name, dialect in DIALECTS.items() if dialect.style]


def find_dialect(name: str) -> Dialect:
    if name not in DIALECTS:
        raise LDAPWireError(f"found the DN dialect {name!r}; expected {', '.join(DIALECTS)}")
    return DIALECTS[name]
