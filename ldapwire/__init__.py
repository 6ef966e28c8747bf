"""LDAP and X.509 names, search filters and LDAP messages, between text and BER.

`__all__` is the public API, with `ldapwire.specs` and `ldapwire.x509`. A name is loaded on its
first use, so that a program pays only for the parts that it needs.
"""

# ruff: noqa: F403, F405
from importlib import import_module
from typing import TYPE_CHECKING

from ldapwire import _build as _build  # first, since it decides which files are imported

__version__ = "0.3.0"

# fmt: off
__all__ = [
    # Errors and limits
    "LDAPWireError", "ParseError", "DecodeError", "EncodeError", "LimitError", "Limits",
    # Names
    "dn_to_ber", "ber_to_dn", "escape_dn_value", "DN", "RDN", "AVA", "compare_dns", "DNComparison",
    "DNDifference", "guess_dn", "DNGuess", "dn_notes", "subtree_differences",
    # Schemas
    "AttributeType", "ObjectClass", "Registry", "DEFAULT_REGISTRY", "ACTIVE_DIRECTORY_REGISTRY",
    "matching_key", "substring_keys",
    # Active Directory's forms
    "ExtendedDN", "WellKnownDN", "DNBinary",
    "guid_to_bytes", "bytes_to_guid", "sid_to_bytes", "bytes_to_sid",
    # Filters
    "filter_to_ber", "ber_to_filter", "escape_filter_value", "Filter", "And", "Or", "Not",
    "EqualityMatch", "Substrings", "GreaterOrEqual", "LessOrEqual", "Present", "ApproxMatch",
    "ExtensibleMatch", "UnknownFilter", "FilterTemplate",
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
    "AuthorizationIdentityRequest", "AuthorizationIdentityResponse", "PersistentSearch",
    "EntryChangeNotification", "EntryChangeType", "PasswordExpired", "PasswordExpiring",
    "TreeDelete", "ShowDeleted", "PermissiveModify", "ChangeNotificationRequest",
    # Extended operations and intermediate responses
    "TypedRequest", "StartTLS", "WhoAmI", "PasswordModify", "PasswordModifyResponse", "Cancel",
    "SyncInfo", "SyncNewCookie", "SyncRefreshDelete", "SyncRefreshPresent", "SyncIdSet",
    "NoticeOfDisconnection",
    # Sessions
    "ClientSession", "ServerSession", "SessionError",
    # Captures
    "read_capture", "read_exchanges", "Exchange", "MessageRecord", "EventRecord", "Endpoint",
    "summarize_capture", "CaptureSummary",
]
# fmt: on

if TYPE_CHECKING:
    from ldapwire import specs as specs
    from ldapwire import x509 as x509
    from ldapwire.ad.identifiers import *
    from ldapwire.capture.exchanges import *
    from ldapwire.capture.reader import *
    from ldapwire.capture.records import *
    from ldapwire.capture.report.summary import *
    from ldapwire.directory.entry import *
    from ldapwire.directory.ldif_reader import *
    from ldapwire.directory.ldif_writer import *
    from ldapwire.dn.active_directory import *
    from ldapwire.dn.comparison import *
    from ldapwire.dn.guessing.guess import *
    from ldapwire.dn.lint import *
    from ldapwire.dn.name import *
    from ldapwire.dn.values import *
    from ldapwire.errors import *
    from ldapwire.filter.convert import *
    from ldapwire.filter.store_keys import *
    from ldapwire.filter.template import *
    from ldapwire.filter.values import *
    from ldapwire.limits import *
    from ldapwire.protocol.controls import *
    from ldapwire.protocol.enums import *
    from ldapwire.protocol.extended import *
    from ldapwire.protocol.message import *
    from ldapwire.protocol.modify_error import *
    from ldapwire.protocol.operations import *
    from ldapwire.protocol.sessions.client import *
    from ldapwire.protocol.sessions.server import *
    from ldapwire.protocol.stream import *
    from ldapwire.protocol.structure import *
    from ldapwire.protocol.url import *
    from ldapwire.schema.attribute_types import *
    from ldapwire.schema.object_classes import *
    from ldapwire.schema.registry import *
else:
    _NAMES_BY_MODULE = {
        "ad.identifiers": "guid_to_bytes bytes_to_guid sid_to_bytes bytes_to_sid",
        "capture.exchanges": "read_exchanges Exchange",
        "capture.reader": "read_capture",
        "capture.records": "MessageRecord EventRecord Endpoint",
        "capture.report.summary": "summarize_capture CaptureSummary",
        "directory.entry": "Entry",
        "directory.ldif_reader": "read_ldif",
        "directory.ldif_writer": "to_ldif",
        "dn.active_directory": "ExtendedDN WellKnownDN DNBinary",
        "dn.comparison": "compare_dns subtree_differences DNComparison DNDifference",
        "dn.guessing.guess": "guess_dn DNGuess",
        "dn.lint": "dn_notes",
        "dn.name": "dn_to_ber ber_to_dn escape_dn_value DN",
        "dn.values": "RDN AVA",
        "errors": "LDAPWireError ParseError DecodeError EncodeError LimitError SessionError",
        "filter.convert": "filter_to_ber ber_to_filter escape_filter_value",
        "filter.store_keys": "matching_key substring_keys",
        "filter.template": "FilterTemplate",
        "filter.values": """
            Filter And Or Not EqualityMatch Substrings GreaterOrEqual LessOrEqual Present
            ApproxMatch ExtensibleMatch UnknownFilter
        """,
        "limits": "Limits",
        "protocol.bases": "Operation LDAPResult",
        "protocol.controls": """
            Control TypedControl PagedResults SortRequest SortKey SortResponse VLVRequest
            VLVByOffset VLVByValue VLVResponse Assertion PreReadRequest PreReadResponse
            PostReadRequest PostReadResponse ProxiedAuthorization ManageDsaIT SyncRequest SyncState
            SyncDone PasswordPolicyRequest PasswordPolicyResponse TimeBeforeExpiration
            GraceAuthNsRemaining DirSync SDFlags ExtendedDNRequest AuthorizationIdentityRequest
            AuthorizationIdentityResponse PersistentSearch EntryChangeNotification PasswordExpired
            PasswordExpiring TreeDelete ShowDeleted PermissiveModify ChangeNotificationRequest
        """,
        "protocol.enums": """
            ResultCode Scope DerefAliases ModifyOperation SyncMode SyncEntryState
            PasswordPolicyError EntryChangeType
        """,
        "protocol.extended": """
            ExtendedRequest ExtendedResponse IntermediateResponse TypedRequest StartTLS WhoAmI
            PasswordModify PasswordModifyResponse Cancel SyncInfo SyncNewCookie SyncRefreshDelete
            SyncRefreshPresent SyncIdSet NoticeOfDisconnection
        """,
        "protocol.message": "Message",
        "protocol.modify_error": "ModifyError",
        "protocol.operations": """
            BindRequest BindResponse UnbindRequest SearchRequest SearchResultEntry SearchResultDone
            SearchResultReference ModifyRequest ModifyResponse AddRequest AddResponse DelRequest
            DelResponse ModifyDNRequest ModifyDNResponse CompareRequest CompareResponse
            AbandonRequest UnknownOperation Attribute Change CompareAssertion SimpleCredentials
            SaslCredentials SicilyPackageDiscovery SicilyNegotiate SicilyResponse UnknownCredentials
        """,
        "protocol.sessions.client": "ClientSession",
        "protocol.sessions.server": "ServerSession",
        "protocol.stream": "MessageReader",
        "protocol.structure": "Structure",
        "protocol.url": "LDAPURL URLExtension",
        "schema.attribute_types": "AttributeType",
        "schema.object_classes": "ObjectClass",
        "schema.registry": "Registry DEFAULT_REGISTRY ACTIVE_DIRECTORY_REGISTRY",
    }
    _HOMES = {name: home for home, names in _NAMES_BY_MODULE.items() for name in names.split()}

    def __getattr__(name: str) -> object:
        if name in ("specs", "x509"):
            return import_module(f"ldapwire.{name}")
        if name not in _HOMES:
            raise AttributeError(f"module 'ldapwire' has no attribute {name!r}")
        globals()[name] = value = getattr(import_module(f"ldapwire.{_HOMES[name]}"), name)
        return value

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__, "specs", "x509"})
