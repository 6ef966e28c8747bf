"""All dialects by name."""

from ldapwire.dn.dialects import go, java, microsoft, openssl, rfc, strongswan
from ldapwire.dn.dialects.model import Dialect

_FAMILIES = rfc, openssl, java, go, microsoft, strongswan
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
# All that a user may ask for.
TO_READ = ["auto", *READABLE, *TOOLS]
TO_WRITE = [*WRITABLE, *TOOLS]
