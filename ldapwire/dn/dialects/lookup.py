"""Finds a dialect by name. Those of the tools load on first use, to keep start-up short."""

from ldapwire.dn.dialects import rfc
from ldapwire.dn.dialects.model import Dialect
from ldapwire.errors import LDAPWireError


def find_dialect(name: str) -> Dialect:
    for dialect in rfc.DIALECTS:
        if dialect.name == name:
            return dialect
    from ldapwire.dn.dialects.table import DIALECTS, TOOLS

    if name == "auto":  # which chooses among the others, so only a writer asks for it
        raise LDAPWireError("the auto dialect is only read; write rfc4514")
    if TOOLS.get(name, name) not in DIALECTS:
        raise LDAPWireError(f"found the DN dialect {name!r}; expected {', '.join(DIALECTS)}")
    return DIALECTS[TOOLS.get(name, name)]
