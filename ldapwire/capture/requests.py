"""What the views of a capture say about a request. All of it is printable text."""

from dataclasses import dataclass, replace

from ldapwire._text import printable
from ldapwire.ad.identifiers import readable_identifier
from ldapwire.dn.active_directory import ExtendedDN
from ldapwire.errors import LDAPWireError
from ldapwire.filter.tree import SYMBOLS, items, without_secrets, without_values
from ldapwire.filter.writer import write
from ldapwire.protocol import operations as ops
from ldapwire.protocol.controls import typed_controls
from ldapwire.protocol.extended import TYPED_REQUESTS, PasswordModify
from ldapwire.protocol.message import Message
from ldapwire.protocol.oid_names import OID_NAMES
from ldapwire.schema.secrets import HIDDEN, is_secret

_SCOPES = {0: "base", 1: "one", 2: "sub", 3: "children"}  # as ldapsearch -s takes them
_CLEARTEXT_MECHANISMS = "PLAIN", "LOGIN"


@dataclass(slots=True)
class Request:
    dn: str = ""
    detail: str = ""
    scope: str = ""
    filter: str = ""
    attributes: tuple[str, ...] = ()
    shape: str = ""  # the filter without its values
    method: str = ""  # of a bind
    user: str = ""  # whom a bind would authenticate, as far as it says
    cleartext: bool = False
    controls: str = ""

    @property
    def size(self) -> int:
        texts = self.dn, self.detail, self.filter, self.method, self.controls, *self.attributes
        return sum(map(len, texts)) + 50 * len(self.attributes)


def describe_request(message: Message, show_secrets: bool) -> Request:
    request = _describe(message.op, show_secrets)
    known = typed_controls()
    names = [
        known[control.oid][0].__name__.removesuffix("Request")
        if control.oid in known
        else OID_NAMES.get(control.oid, control.oid)
        for control in message.controls
    ]
    request.controls = printable(" ".join(names))
    request.detail = ", ".join(filter(None, (request.detail, _readable_name(request.dn))))
    request.dn, request.detail = printable(request.dn), printable(request.detail)
    return request


def _readable_name(dn: str) -> str:
    """The text form of `<GUID=...>` or `<SID=...>`, where the request has it in hex."""
    try:
        readable = str(replace(ExtendedDN.parse(dn), dn=None)) if dn.startswith("<") else ""
    except LDAPWireError:
        return ""
    return "" if dn.lower().startswith(readable.lower()) else readable


def _describe(op: ops.Operation, show_secrets: bool) -> Request:
    def shown(attribute: str, value: bytes) -> str:
        if is_secret(attribute) and not show_secrets:
            return HIDDEN
        return readable_identifier(attribute, value) or value.decode("utf-8", "surrogateescape")

    def named(attribute: ops.Attribute) -> str:
        """Values would not fit on a line. A password that was asked for is the exception."""
        if show_secrets and is_secret(attribute.type) and attribute.values:
            return (
                f"{attribute.type}={'|'.join(shown(attribute.type, v) for v in attribute.values)}"
            )
        return attribute.type

    match op:
        case ops.SearchRequest():
            return _search(op, show_secrets)
        case ops.BindRequest():
            return _bind(op, show_secrets)
        case ops.AddRequest(entry, attributes):
            return Request(entry, " ".join(map(named, attributes)))
        case ops.ModifyRequest(entry, changes):
            steps = [f"{c.operation.name.lower()} {named(c.modification)}" for c in changes]
            return Request(entry, ", ".join(steps))
        case ops.DelRequest(entry):
            return Request(entry)
        case ops.ModifyDNRequest(entry, new_rdn, _, superior):
            return Request(entry, f"to {new_rdn}" + (f" under {superior}" if superior else ""))
        case ops.CompareRequest(entry, ava):
            return Request(entry, f"{ava.attribute}={shown(ava.attribute, ava.value)}")
        case ops.AbandonRequest(message_id):
            return Request(detail=f"message {message_id}")
        case ops.ExtendedRequest():
            return _extended(op, show_secrets)
        case ops.UnknownOperation(ber):
            return Request(detail=f"tag {ber[0]:02x}")
    return Request()


def _search(op: ops.SearchRequest, show_secrets: bool) -> Request:
    tree = op.filter._tree if show_secrets else without_secrets(op.filter._tree)
    text = write(tree)
    identifiers = [
        f"{inside[0]} {identifier}"
        for choice, inside in (items(tree) if "\\" in text or not text.isascii() else ())
        if choice in SYMBOLS and (identifier := readable_identifier(*inside))
    ]
    return Request(
        op.base_object,
        ", ".join(identifiers),
        _SCOPES.get(op.scope) or str(int(op.scope)),
        printable(write(tree, ascii=True) if identifiers else text),
        tuple(map(printable, op.attributes)),
        printable(write(without_values(tree))),
    )


def _bind(op: ops.BindRequest, show_secrets: bool) -> Request:
    request = Request(op.name)
    secret: bytes | None = None
    match op.authentication:
        case ops.SimpleCredentials(b""):
            request.method = "unauthenticated" if op.name else "anonymous"
        case ops.SimpleCredentials(secret):
            request.method, request.user, request.cleartext = "simple", printable(op.name), True
        case ops.SaslCredentials(mechanism, secret):
            request.method = printable(f"SASL {mechanism}".strip())
            request.user = f"({request.method})"
            request.cleartext = mechanism.upper() in _CLEARTEXT_MECHANISMS
        case ops.UnknownCredentials(ber):
            request.method = f"unknown choice {ber[0]:02x}"
        case other:
            request.method = "Sicily NTLM"
            request.user = "(NTLM)" if isinstance(other, ops.SicilyResponse) else ""
    request.detail = request.method + (", cleartext password" if request.cleartext else "")
    if request.cleartext and show_secrets and secret:
        request.detail += " " + secret.decode("utf-8", "surrogateescape")
    return request


def _extended(op: ops.ExtendedRequest, show_secrets: bool) -> Request:
    known = TYPED_REQUESTS.get(op.request_name)
    request = Request(
        detail=known.__name__ if known else OID_NAMES.get(op.request_name, op.request_name)
    )
    try:
        typed = op.decode()
    except LDAPWireError:
        request.detail += ", malformed"
        return request
    if isinstance(typed, PasswordModify):
        request.dn = typed.user_identity or ""
        for label, password in (("old", typed.old_password), ("new", typed.new_password)):
            if password and show_secrets:
                request.detail += (
                    f", {label} password {password.decode('utf-8', 'surrogateescape')}"
                )
    return request
