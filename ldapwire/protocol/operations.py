"""The 21 operations of RFC 4511 and their parts. Names stay the strings that were sent."""

from dataclasses import field

from ldapwire._ber.plan import plan
from ldapwire.filter.values import Filter, Present
from ldapwire.protocol.bases import LDAPResult as LDAPResult
from ldapwire.protocol.bases import Operation as Operation
from ldapwire.protocol.enums import DerefAliases, ModifyOperation, Scope
from ldapwire.protocol.extended import ExtendedRequest as ExtendedRequest
from ldapwire.protocol.extended import ExtendedResponse as ExtendedResponse
from ldapwire.protocol.extended import IntermediateResponse as IntermediateResponse
from ldapwire.protocol.structure import (
    Extensible,
    Fields,
    Structure,
    UnknownAlternative,
    choice_names,
)
from ldapwire.schema.secrets import is_secret
from ldapwire.specs import message as specs


class UnknownOperation(Operation, UnknownAlternative):
    """An operation that RFC 4511 does not have."""

    _choice = specs.ProtocolOp


class Attribute(Extensible, spec=specs.PartialAttribute):
    """An attribute description and its values (4.1.7)."""

    type: str
    values: tuple[bytes, ...] = ()

    @staticmethod
    def _secrets(fields: Fields) -> tuple[str, ...]:
        return ("values",) if is_secret(fields[0]) else ()


class SimpleCredentials(Structure, spec=specs.SimpleCredentials):
    """The password of a simple bind. An empty one makes the bind anonymous."""

    password: bytes = b""

    @staticmethod
    def _secrets(fields: Fields) -> tuple[str, ...]:
        return ("password",)


class SaslCredentials(Extensible, spec=specs.SaslCredentials):
    """One step of a SASL bind."""

    mechanism: str
    credentials: bytes | None = None

    @staticmethod
    def _secrets(fields: Fields) -> tuple[str, ...]:
        return ("credentials",)


class _SicilyToken(Structure):
    token: bytes = b""

    @staticmethod
    def _secrets(fields: Fields) -> tuple[str, ...]:
        return ("token",)


class SicilyPackageDiscovery(_SicilyToken, spec=specs.SicilyPackageDiscovery):
    """Asks Active Directory for its Sicily packages. The answer comes in `matched_dn`."""


class SicilyNegotiate(_SicilyToken, spec=specs.SicilyNegotiate):
    """An NTLM NEGOTIATE_MESSAGE. The challenge comes in `matched_dn`."""


class SicilyResponse(_SicilyToken, spec=specs.SicilyResponse):
    """An NTLM AUTHENTICATE_MESSAGE."""


class UnknownCredentials(UnknownAlternative):
    """An authentication choice that has no class here."""

    _choice = specs.AuthenticationChoice

    @staticmethod
    def _secrets(fields: Fields) -> tuple[str, ...]:
        return ("ber",)


_ANONYMOUS = SimpleCredentials()
_EVERY_ENTRY = Present("objectClass")


class BindRequest(Operation, Extensible, spec=specs.BindRequest):
    """RFC 4511 4.2."""

    version: int = field(default=3, kw_only=True)
    name: str = ""
    authentication: (
        SimpleCredentials
        | SaslCredentials
        | SicilyPackageDiscovery
        | SicilyNegotiate
        | SicilyResponse
        | UnknownCredentials
    ) = _ANONYMOUS


class BindResponse(LDAPResult, spec=specs.BindResponse):
    """RFC 4511 4.2.2."""

    server_sasl_creds: bytes | None = None

    @staticmethod
    def _secrets(fields: Fields) -> tuple[str, ...]:
        return ("server_sasl_creds",)


class UnbindRequest(Operation, spec=specs.UnbindRequest):
    """RFC 4511 4.3."""


class SearchRequest(Operation, Extensible, spec=specs.SearchRequest):
    """RFC 4511 4.5.1."""

    base_object: str
    scope: Scope = Scope.WHOLE_SUBTREE
    deref_aliases: DerefAliases = field(default=DerefAliases.NEVER_DEREF_ALIASES, kw_only=True)
    size_limit: int = field(default=0, kw_only=True)
    time_limit: int = field(default=0, kw_only=True)
    types_only: bool = field(default=False, kw_only=True)
    filter: Filter = _EVERY_ENTRY
    attributes: tuple[str, ...] = ()


class SearchResultEntry(Operation, Extensible, spec=specs.SearchResultEntry):
    """RFC 4511 4.5.2."""

    object_name: str
    attributes: tuple[Attribute, ...] = ()


class SearchResultDone(LDAPResult, spec=specs.SearchResultDone):
    """RFC 4511 4.5.2."""


class SearchResultReference(Operation, spec=specs.SearchResultReference):
    """RFC 4511 4.5.3. `LDAPURL.parse` reads each URI."""

    uris: tuple[str, ...]


class Change(Extensible, spec=specs.Change):
    """One modification of a `ModifyRequest`."""

    operation: ModifyOperation
    modification: Attribute


class ModifyRequest(Operation, Extensible, spec=specs.ModifyRequest):
    """RFC 4511 4.6."""

    object: str
    changes: tuple[Change, ...]


class ModifyResponse(LDAPResult, spec=specs.ModifyResponse):
    """RFC 4511 4.6."""


class AddRequest(Operation, Extensible, spec=specs.AddRequest):
    """RFC 4511 4.7."""

    entry: str
    attributes: tuple[Attribute, ...]


class AddResponse(LDAPResult, spec=specs.AddResponse):
    """RFC 4511 4.7."""


class DelRequest(Operation, spec=specs.DelRequest):
    """RFC 4511 4.8."""

    entry: str


class DelResponse(LDAPResult, spec=specs.DelResponse):
    """RFC 4511 4.8."""


class ModifyDNRequest(Operation, Extensible, spec=specs.ModifyDNRequest):
    """RFC 4511 4.9."""

    entry: str
    new_rdn: str
    delete_old_rdn: bool
    new_superior: str | None = None


class ModifyDNResponse(LDAPResult, spec=specs.ModifyDNResponse):
    """RFC 4511 4.9."""


class CompareAssertion(Extensible, spec=specs.CompareAssertion):
    """What a `CompareRequest` asks about (4.1.6)."""

    attribute: str
    value: bytes

    @staticmethod
    def _secrets(fields: Fields) -> tuple[str, ...]:
        return ("value",) if is_secret(fields[0]) else ()


class CompareRequest(Operation, Extensible, spec=specs.CompareRequest):
    """RFC 4511 4.10."""

    entry: str
    ava: CompareAssertion


class CompareResponse(LDAPResult, spec=specs.CompareResponse):
    """RFC 4511 4.10."""


class AbandonRequest(Operation, spec=specs.AbandonRequest):
    """RFC 4511 4.11."""

    message_id: int


OPERATION_NAMES: dict[type[Operation], str] = {
    cls: name or "unknown" for cls, name in choice_names(Operation, plan(specs.ProtocolOp)).items()
}
