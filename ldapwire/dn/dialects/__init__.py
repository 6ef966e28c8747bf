"""The DN dialects by name. Each family of tools has a module here."""

from typing import Literal, TypeAlias

from ldapwire.dn.dialects import go, java, microsoft, openssl, rfc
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
    "openssl-subj",
    "openssl-text",
    "openssl-multiline",
    "node",
    "keytool",
    "java-canonical",
    "go",
    "dotnet",
    "dotnet-unix",
    "root-first",
    "ad-canonical",
    "java",
    "kafka",
    "nginx",
    "mongodb",
]
DialectName: TypeAlias = Literal["lenient", "auto"] | WritableDialect

_FAMILIES = rfc, openssl, java, go, microsoft
DIALECTS: dict[str, Dialect] = {
    dialect.name: dialect for family in _FAMILIES for dialect in family.DIALECTS
}
# Tools that use another's dialect.
TOOLS = {
    "java": "rfc2253",
    "kafka": "rfc2253",
    "nginx": "openssl-rfc2253",
    "mongodb": "openssl-rfc2253",
}
READABLE = [name for name, dialect in DIALECTS.items() if dialect.syntax]
WRITABLE = [name for name, dialect in DIALECTS.items() if dialect.style]


def find_dialect(name: str) -> Dialect:
    if name == "auto":  # which chooses among the others, so only a writer asks for it
        raise LDAPWireError("the auto dialect is only read; write rfc4514")
    if TOOLS.get(name, name) not in DIALECTS:
        raise LDAPWireError(f"found the DN dialect {name!r}; expected {', '.join(DIALECTS)}")
    return DIALECTS[TOOLS.get(name, name)]
