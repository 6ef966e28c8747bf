"""LDAP and X.509 names, search filters and LDAP messages, between text and BER.

`__all__` is the public API, with `ldapwire.specs` and `ldapwire.x509`. A name is loaded on its
first use, so that a program pays only for the parts that it needs.
"""

# ruff: noqa: F403, F405
from importlib import import_module
from typing import TYPE_CHECKING

from ldapwire import _build as _build  # first, since it decides which files are imported

__version__ = "0.2.0"

# fmt: off
__all__ = [
    # Errors and limits
    "LDAPWireError", "ParseError", "DecodeError", "EncodeError", "LimitError", "Limits",
    # Names
    "dn_to_ber", "ber_to_dn", "escape_dn_value", "DN", "RDN", "AVA", "compare_dns", "DNComparison",
    "DNDifference", "AttributeType", "Registry", "DEFAULT_REGISTRY",
    # Active Directory's forms
    "ExtendedDN", "WellKnownDN", "DNBinary",
    "guid_to_bytes", "bytes_to_guid", "sid_to_bytes", "bytes_to_sid",
    # Filters
    "filter_to_ber", "ber_to_filter", "escape_filter_value", "Filter", "And", "Or", "Not",
    "EqualityMatch", "Substrings", "GreaterOrEqual", "LessOrEqual", "Present", "ApproxMatch",
    "ExtensibleMatch", "FilterTemplate",
    # Entries and LDIF
    "Entry", "ModifyError", "read_ldif", "to_ldif",
    # Messages
    "Message", "MessageReader", "LDAPURL", "URLExtension", "Operation", "LDAPResult",
    "BindRequest", "BindResponse", "UnbindRequest", "SearchRequest", "SearchResultEntry",
    "SearchResultDone", "SearchResultReference", "ModifyRequest", "ModifyResponse", "AddRequest",
    "AddResponse", "DelRequest", "DelResponse", "ModifyDNRequest", "ModifyDNResponse",
    "CompareRequest", "CompareResponse", "AbandonRequest", "ExtendedRequest", "ExtendedResponse",
    "IntermediateResponse", "UnknownOperation",
    "Attribute", "Change", "CompareAssertion", "SimpleCredentials", "SaslCredentials",
    "SicilyPackageDiscovery", "SicilyNegotiate", "SicilyResponse", "UnknownCredentials",
    "ResultCode", "Scope", "DerefAliases", "ModifyOperation",
    # Controls
    "Control", "TypedControl", "Structure",
    "PagedResults", "SortRequest", "SortKey", "SortResponse",
    "VLVRequest", "VLVByOffset", "VLVByValue", "VLVResponse", "Assertion", "PreReadRequest",
    "PreReadResponse", "PostReadRequest", "PostReadResponse", "ProxiedAuthorization",
    "ManageDsaIT", "SyncRequest", "SyncState", "SyncDone", "SyncMode", "SyncEntryState",
    "PasswordPolicyRequest", "PasswordPolicyResponse", "PasswordPolicyError",
    "TimeBeforeExpiration", "GraceAuthNsRemaining", "DirSync", "SDFlags", "ExtendedDNRequest",
    # Extended operations and intermediate responses
    "TypedRequest", "StartTLS", "WhoAmI", "PasswordModify", "PasswordModifyResponse", "Cancel",
    "SyncInfo", "SyncNewCookie", "SyncRefreshDelete", "SyncRefreshPresent", "SyncIdSet",
    # Captures
    "read_capture", "read_exchanges", "Exchange", "MessageRecord", "EventRecord", "Endpoint",
]
# fmt: on

if TYPE_CHECKING:
    from ldapwire import specs as specs
    from ldapwire import x509 as x509
    from ldapwire.ad.identifiers import *
    from ldapwire.capture.exchanges import *
    from ldapwire.capture.reader import *
    from ldapwire.capture.records import *
    from ldapwire.directory.changes import *
    from ldapwire.directory.entry import *
    from ldapwire.directory.ldif_reader import *
    from ldapwire.directory.ldif_writer import *
    from ldapwire.dn.active_directory import *
    from ldapwire.dn.comparison import *
    from ldapwire.dn.name import *
    from ldapwire.dn.values import *
    from ldapwire.errors import *
    from ldapwire.filter.convert import *
    from ldapwire.filter.template import *
    from ldapwire.filter.values import *
    from ldapwire.limits import *
    from ldapwire.protocol.controls import *
    from ldapwire.protocol.enums import *
    from ldapwire.protocol.extended import *
    from ldapwire.protocol.message import *
    from ldapwire.protocol.operations import *
    from ldapwire.protocol.stream import *
    from ldapwire.protocol.structure import *
    from ldapwire.protocol.url import *
    from ldapwire.schema.attribute_types import *
    from ldapwire.schema.registry import *
else:
    # Searched in the order of their imports, but first in a package that the name mentions.
    _HOMES = """
        errors limits schema.attribute_types schema.registry dn.values dn.name
        filter.convert filter.values filter.template dn.comparison dn.active_directory
        protocol.enums protocol.operations protocol.controls protocol.extended protocol.message
        protocol.stream protocol.url directory.changes directory.entry directory.ldif_reader
        directory.ldif_writer capture.records capture.reader capture.exchanges
    """

    def __getattr__(name: str) -> object:
        if name in ("specs", "x509"):
            return import_module(f"ldapwire.{name}")
        if name not in __all__:
            raise AttributeError(f"module 'ldapwire' has no attribute {name!r}")
        order = sorted(_HOMES.split(), key=lambda home: home.partition(".")[0] not in name)
        homes = (vars(import_module(f"ldapwire.{home}")) for home in order)
        globals()[name] = value = next(names[name] for names in homes if name in names)
        return value

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__, "specs", "x509"})
