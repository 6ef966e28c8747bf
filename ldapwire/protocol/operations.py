"""The 21 operations of RFC 4511 and their parts. Names stay the strings that were sent."""

from dataclasses import field

from ldapwire._ber.plan import plan
from ldapwire.filter.values import Filter, Present
from ldapwire.protocol.bases import LDAPResult as LDAPResult
from ldapwire.protocol.bases import Operation as Operation
from ldapwire.protocol.deferred import Deferred, Deferring
from ldapwire.protocol.enums import DerefAliases, ModifyOperation, ResultCode, Scope
from ldapwire.protocol.extended import ExtendedRequest as ExtendedRequest
from ldapwire.protocol.extended import ExtendedResponse as ExtendedResponse
from ldapwire.protocol.extended import IntermediateResponse as IntermediateResponse
from ldapwire.protocol.fields import (
    AttributeValue,
    AttributeValues,
    Code,
    Converted,
    Many,
    Name,
    Octets,
    OptionalName,
    OptionalOctets,
    default,
)
from ldapwire.protocol.structure import (
    Extensible,
    Fields,
    Structure,
    UnknownAlternative,
    choice_names,
)
from ldapwire.schema.secrets import holds_secret
from ldapwire.specs import message as specs


class UnknownOperation(Operation, UnknownAlternative):
    """An operation that RFC 4511 does not have. `ber` is its whole element, with its tag."""

    _choice = specs.ProtocolOp


class Attribute(Extensible, spec=specs.PartialAttribute):
    """An attribute description, such as `cn;lang-de`, and its values (RFC 4511 4.1.7).

    It takes the values that `Entry` takes, and keeps them as bytes: `Attribute("cn", ["Ann"])`.
    """

    type: str
    values: AttributeValues = default(())

    @staticmethod
    def _secrets(fields: Fields) -> tuple[str, ...]:
        description, values, *_ = fields
        return ("values",) if holds_secret(description, values) else ()


class SimpleCredentials(Structure, spec=specs.SimpleCredentials):
    """The password of a simple bind. An empty one makes the bind anonymous."""

    password: Octets = default(b"")

    @staticmethod
    def _secrets(fields: Fields) -> tuple[str, ...]:
        return ("password",)


class SaslCredentials(Extensible, spec=specs.SaslCredentials):
    """One step of a SASL bind: the mechanism's name, such as "GSSAPI", and its token if any."""

    mechanism: str
    credentials: OptionalOctets = default(None)

    @staticmethod
    def _secrets(fields: Fields) -> tuple[str, ...]:
        return ("credentials",)


class _SicilyToken(Structure):
    @staticmethod
    def _secrets(fields: Fields) -> tuple[str, ...]:
        return ("token",)


class SicilyPackageDiscovery(_SicilyToken, spec=specs.SicilyPackageDiscovery):
    """Asks Active Directory for its Sicily packages. The answer comes in `matched_dn`."""

    token: Octets = default(b"")


class SicilyNegotiate(_SicilyToken, spec=specs.SicilyNegotiate):
    """An NTLM NEGOTIATE_MESSAGE. The challenge comes in `matched_dn`."""

    token: Octets = default(b"")


class SicilyResponse(_SicilyToken, spec=specs.SicilyResponse):
    """An NTLM AUTHENTICATE_MESSAGE, which ends Active Directory's Sicily bind."""

    token: Octets = default(b"")


class UnknownCredentials(UnknownAlternative):
    """An authentication choice that has no class here. `ber` is its whole element."""

    _choice = specs.AuthenticationChoice

    @staticmethod
    def _secrets(fields: Fields) -> tuple[str, ...]:
        return ("ber",)


_ANONYMOUS = SimpleCredentials()
_EVERY_ENTRY = Present("objectClass")


class BindRequest(Operation, Extensible, spec=specs.BindRequest):
    """Authenticates a connection (RFC 4511 4.2). With no arguments it is an anonymous bind.

    A simple bind is `BindRequest("cn=admin,o=Acme", SimpleCredentials("password"))`.
    """

    version: int = field(default=3, kw_only=True)
    name: Name = default("")
    authentication: (
        SimpleCredentials
        | SaslCredentials
        | SicilyPackageDiscovery
        | SicilyNegotiate
        | SicilyResponse
        | UnknownCredentials
    ) = _ANONYMOUS


class BindResponse(LDAPResult, spec=specs.BindResponse):
    """The result of a bind (RFC 4511 4.2.2). `server_sasl_creds` is the server's SASL token."""

    result_code: Code = default(ResultCode.SUCCESS)
    matched_dn: Name = default("")
    referral: Many[str] = default(())
    server_sasl_creds: OptionalOctets = default(None)

    @staticmethod
    def _secrets(fields: Fields) -> tuple[str, ...]:
        return ("server_sasl_creds",)


class UnbindRequest(Operation, spec=specs.UnbindRequest):
    """Tells the server that the client is closing. It has no response (RFC 4511 4.3)."""


class SearchRequest(Operation, Extensible, spec=specs.SearchRequest):
    """Asks for the entries in `scope` of `base_object` that match `filter` (RFC 4511 4.5.1).

    With no `attributes`, all user attributes come back. `size_limit` counts entries and
    `time_limit` seconds, and 0 means no limit. With `types_only`, attributes come without values.

    >>> SearchRequest("o=Acme", Scope.SINGLE_LEVEL, Filter.parse("(cn=a*)"), ["mail"]).attributes
    ('mail',)
    """

    base_object: Name
    scope: Converted[Scope, int] = default(Scope.WHOLE_SUBTREE)
    deref_aliases: Converted[DerefAliases, int] = field(
        default=default(DerefAliases.NEVER_DEREF_ALIASES), kw_only=True
    )
    size_limit: int = field(default=0, kw_only=True)
    time_limit: int = field(default=0, kw_only=True)
    types_only: bool = field(default=False, kw_only=True)
    filter: Filter = _EVERY_ENTRY
    attributes: Many[str] = default(())


class SearchResultEntry(Operation, Extensible, Deferring, spec=specs.SearchResultEntry):
    """An entry that a search found (RFC 4511 4.5.2). `Entry.from_message` makes it a mapping."""

    object_name: Name
    attributes: Many[Attribute] = default(Deferred())


class SearchResultDone(LDAPResult, spec=specs.SearchResultDone):
    """The result that ends a search, after its entries and references (RFC 4511 4.5.2)."""

    result_code: Code = default(ResultCode.SUCCESS)
    matched_dn: Name = default("")
    referral: Many[str] = default(())


class SearchResultReference(Operation, spec=specs.SearchResultReference):
    """Where a search goes on, on other servers (RFC 4511 4.5.3). `LDAPURL.parse` reads each URI."""

    uris: Many[str]


class Change(Extensible, spec=specs.Change):
    """One step of a `ModifyRequest`, as in `Change(ModifyOperation.ADD, Attribute("cn", ["a"]))`.

    A delete or a replace with no values removes the whole attribute.
    """

    operation: Converted[ModifyOperation, int]
    modification: Attribute


class ModifyRequest(Operation, Extensible, spec=specs.ModifyRequest):
    """Applies `changes` in order to the entry `object`, all or none of them (RFC 4511 4.6)."""

    object: Name
    changes: Many[Change]


class ModifyResponse(LDAPResult, spec=specs.ModifyResponse):
    """The result of a `ModifyRequest` (RFC 4511 4.6), with the fields of `LDAPResult`."""

    result_code: Code = default(ResultCode.SUCCESS)
    matched_dn: Name = default("")
    referral: Many[str] = default(())


class AddRequest(Operation, Extensible, spec=specs.AddRequest):
    """Creates the entry named `entry` (RFC 4511 4.7). `Entry.to_add_request` builds one."""

    entry: Name
    attributes: Many[Attribute]


class AddResponse(LDAPResult, spec=specs.AddResponse):
    """The result of an `AddRequest` (RFC 4511 4.7), with the fields of `LDAPResult`."""

    result_code: Code = default(ResultCode.SUCCESS)
    matched_dn: Name = default("")
    referral: Many[str] = default(())


class DelRequest(Operation, spec=specs.DelRequest):
    """Deletes the entry named `entry`, which must have no children (RFC 4511 4.8)."""

    entry: Name


class DelResponse(LDAPResult, spec=specs.DelResponse):
    """The result of a `DelRequest` (RFC 4511 4.8), with the fields of `LDAPResult`."""

    result_code: Code = default(ResultCode.SUCCESS)
    matched_dn: Name = default("")
    referral: Many[str] = default(())


class ModifyDNRequest(Operation, Extensible, spec=specs.ModifyDNRequest):
    """Renames an entry to `new_rdn`, and moves it under `new_superior` if given (RFC 4511 4.9).

    With `delete_old_rdn`, the values of the old RDN are removed from the entry.
    """

    entry: Name
    new_rdn: Name
    delete_old_rdn: bool
    new_superior: OptionalName = default(None)


class ModifyDNResponse(LDAPResult, spec=specs.ModifyDNResponse):
    """The result of a `ModifyDNRequest` (RFC 4511 4.9), with the fields of `LDAPResult`."""

    result_code: Code = default(ResultCode.SUCCESS)
    matched_dn: Name = default("")
    referral: Many[str] = default(())


class CompareAssertion(Extensible, spec=specs.CompareAssertion):
    """The attribute and the value that a `CompareRequest` asks about (RFC 4511 4.1.6)."""

    attribute: str
    value: AttributeValue

    @staticmethod
    def _secrets(fields: Fields) -> tuple[str, ...]:
        description, value, *_ = fields
        return ("value",) if holds_secret(description, [value]) else ()


class CompareRequest(Operation, Extensible, spec=specs.CompareRequest):
    """Asks whether the entry named `entry` has the value in `ava` (RFC 4511 4.10)."""

    entry: Name
    ava: CompareAssertion


class CompareResponse(LDAPResult, spec=specs.CompareResponse):
    """The answer to a `CompareRequest`: COMPARE_TRUE, COMPARE_FALSE or an error (RFC 4511 4.10)."""

    result_code: Code = default(ResultCode.SUCCESS)
    matched_dn: Name = default("")
    referral: Many[str] = default(())


class AbandonRequest(Operation, spec=specs.AbandonRequest):
    """Asks the server to drop the request `message_id`. It has no response (RFC 4511 4.11)."""

    message_id: int


OPERATION_NAMES: dict[type[Operation], str] = {
    cls: name or "unknown" for cls, name in choice_names(Operation, plan(specs.ProtocolOp)).items()
}
