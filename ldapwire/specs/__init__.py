"""pyasn1 specs for names, filters, LDAP messages and control values.

Every tag, field order, OPTIONAL and DEFAULT is stated here and nowhere else in the package.
The specs work with pyasn1's own codec. `asn1/` has the same modules in ASN.1 notation.
"""

# ruff: noqa: F403, F405
from importlib import import_module
from typing import TYPE_CHECKING

from ldapwire.specs.name import AttributeTypeAndValue, RDNSequence, RelativeDistinguishedName

__all__ = [
    "RDNSequence",
    "RelativeDistinguishedName",
    "AttributeTypeAndValue",
    "Filter",
    "LDAPMessage",
    "Control",
    "AttributeSelection",
    "SearchResultEntry",
    "PagedResultsValue",
    "SortKeyList",
    "SortResult",
    "VirtualListViewRequest",
    "VirtualListViewResponse",
    "SyncRequestValue",
    "SyncStateValue",
    "SyncDoneValue",
    "SyncInfoValue",
    "PasswordPolicyResponseValue",
    "PersistentSearchValue",
    "EntryChangeNotificationValue",
    "DirSyncValue",
    "SDFlagsRequestValue",
    "ExtendedDNRequestValue",
    "PasswdModifyRequestValue",
    "PasswdModifyResponseValue",
    "CancelRequestValue",
]

if TYPE_CHECKING:
    from ldapwire.specs.controls import *
    from ldapwire.specs.filter import *
    from ldapwire.specs.message import *
else:
    # A conversion does not pay for building the specs that it has no use for.
    _NAMES_BY_MODULE = {
        "filter": "Filter",
        "message": "LDAPMessage Control AttributeSelection SearchResultEntry",
        "controls": """
            PagedResultsValue SortKeyList SortResult VirtualListViewRequest VirtualListViewResponse
            SyncRequestValue SyncStateValue SyncDoneValue SyncInfoValue PasswordPolicyResponseValue
            DirSyncValue SDFlagsRequestValue ExtendedDNRequestValue PasswdModifyRequestValue
            PasswdModifyResponseValue CancelRequestValue PersistentSearchValue
            EntryChangeNotificationValue
        """,
    }
    _HOMES = {name: home for home, names in _NAMES_BY_MODULE.items() for name in names.split()}

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
