"""What the views of a capture say about a request. All but the users is printable text."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from ldapwire._ber.tlv import definite_span
from ldapwire._text import printable
from ldapwire.ad.identifiers import readable_identifier
from ldapwire.ad.values import explain_value
from ldapwire.capture.conversations import Route, Sighting
from ldapwire.capture.endless import is_endless
from ldapwire.capture.operations.names import control_name
from ldapwire.capture.quoting import quoted, shell_word
from ldapwire.capture.security.claims import NO_CLAIMS, Claims, read_claims
from ldapwire.capture.security.protection import IN_TLS, SEALED
from ldapwire.dn.active_directory import ExtendedDN
from ldapwire.errors import LDAPWireError
from ldapwire.filter.tree import SYMBOLS, Tree, items, without_secrets, without_values
from ldapwire.filter.writer import write
from ldapwire.protocol import operations as ops
from ldapwire.protocol.controls import ProxiedAuthorization
from ldapwire.protocol.extended import TYPED_REQUESTS, PasswordModify
from ldapwire.protocol.message import build_message
from ldapwire.protocol.oid_names import OID_NAMES
from ldapwire.schema.secrets import HIDDEN, holds_secret, is_secret

_SCOPES = {0: "base", 1: "one", 2: "sub", 3: "children"}  # as ldapsearch -s takes them
_ALIASES = {1: "search", 2: "find", 3: "always"}
_PROXIED_V1 = "2.16.840.1.113730.3.4.12"
_MAX_KEPT = 64  # characters of a name that is only compared
_CLEARTEXT_MECHANISMS = "PLAIN", "LOGIN"


@dataclass(slots=True)
class Request:
    dn: str = ""
    detail: str = ""
    scope: str = ""
    filter: str = ""
    attributes: tuple[str, ...] = ()
    shape: str = ""  # the filter without its values, if that was asked for
    method: str = ""  # of a bind
    mechanism: str = ""  # of a SASL bind, in capitals
    user: str = ""  # whom a bind would authenticate, or in parentheses how
    is_named: bool = False  # `user` is a name
    claims: Claims = NO_CLAIMS  # of this step of a bind, and then of all its steps so far
    proxied_user: str | None = None
    is_endless: bool = False
    may_add_layer: bool = False  # a bind that is not simple
    cleartext: bool = False
    controls: str = ""
    options: tuple[str, ...] = ()  # of ldapsearch, where they are not its defaults
    oid: str = ""  # of an extended operation
    size: int = 0

    def name_user(self, name: str) -> None:
        if name:
            self.user, self.is_named = name, True
            self.detail += f", user {printable(name)}"

    def search_arguments(self) -> str:
        """As ldapsearch takes them."""
        # An attribute from the wire must not pass for an option when the line is pasted.
        guard = ["--"] if any(name.startswith("-") for name in self.attributes) else []
        options = "-s", self.scope, *self.options, *guard
        rest = map(shell_word, (self.filter, *self.attributes))
        return " ".join(("-b", shell_word(self.dn), *options, *rest))


def describe_request(sighting: Sighting, show_secrets: bool, with_shape: bool) -> Request:
    if sighting.kind == "searchRequest":
        request = _search(sighting.fields, show_secrets, with_shape)
    else:
        request = _describe(build_message(sighting.message).op, sighting.route, show_secrets)
    if sighting.controls:
        _add_controls(request, sighting.controls)
    if request.dn.startswith("<"):
        request.detail = ", ".join(filter(None, (request.detail, _readable_name(request.dn))))
    request.dn, request.detail = printable(request.dn), printable(request.detail)
    texts = request.dn, request.detail, request.filter, request.controls, *request.attributes
    request.size = sum(map(len, texts)) + 50 * len(texts) + len(request.proxied_user or "")
    return request


def _add_controls(request: Request, controls: tuple[Any, ...]) -> None:
    names = []
    for oid, _critical, value, *_ in controls:
        names.append(control_name(oid))
        if oid in (ProxiedAuthorization.oid, _PROXIED_V1) and value is not None:
            request.proxied_user = _proxied_user(oid, value)
    request.controls = printable(" ".join(names))
    request.is_endless = is_endless(controls)


def _proxied_user(oid: str, value: bytes) -> str:
    """The first draft has a SEQUENCE around the name."""
    if oid == _PROXIED_V1:
        try:
            inside, _, _ = definite_span(value, 0, len(value))
            name_at, _, _ = definite_span(value, inside, len(value))
            value = b"dn:" + value[name_at:]
        except LDAPWireError:
            pass
    return value.decode("utf-8", "surrogateescape")


def _readable_name(dn: str) -> str:
    """The text form of `<GUID=...>` or `<SID=...>`, where the request has it in hex."""
    try:
        readable = str(replace(ExtendedDN.parse(dn), dn=None))
    except LDAPWireError:
        return ""
    return "" if dn.lower().startswith(readable.lower()) else readable


def _describe(op: ops.Operation, route: Route, show_secrets: bool) -> Request:
    def shown(attribute: str, value: bytes) -> str:
        if holds_secret(attribute, [value]) and not show_secrets:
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
        case ops.BindRequest():
            return _bind(op, route, show_secrets)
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


def _search(fields: Any, show_secrets: bool, with_shape: bool) -> Request:
    base, scope, aliases, size_limit, time_limit, types_only, sent, attributes = fields[:8]
    tree = sent if show_secrets else without_secrets(sent)
    text = write(tree)
    identifiers = list(_identifiers(tree)) if "\\" in text or not text.isascii() else []
    request = Request(
        base,
        ", ".join(identifiers),
        _SCOPES.get(scope) or str(scope),
        printable(write(tree, ascii=True) if identifiers else text),
        tuple(map(printable, attributes)),
    )
    if with_shape:
        request.shape = printable(write(without_values(sent)))
    if aliases or size_limit or time_limit or types_only:
        valued = {"-a": _ALIASES.get(aliases, aliases), "-z": size_limit, "-l": time_limit}
        words = [word for flag, value in valued.items() if value for word in (flag, str(value))]
        request.options = (*words, "-A") if types_only else tuple(words)
    return request


def _identifiers(tree: Tree) -> Iterator[str]:
    """What the binary values in a filter mean, such as GUIDs."""
    for choice, inside in items(tree):
        if choice in SYMBOLS:
            attribute, value = inside
            if not value.isdigit() and (identifier := explain_value(attribute, value)):
                yield f"{attribute} {identifier}"


def _bind(op: ops.BindRequest, route: Route, show_secrets: bool) -> Request:
    request = Request(op.name)
    request.may_add_layer = not isinstance(op.authentication, ops.SimpleCredentials)
    secret: bytes | None = None
    is_password = False
    match op.authentication:
        case ops.SimpleCredentials(b""):
            request.method = "unauthenticated" if op.name else "anonymous"
        case ops.SimpleCredentials(secret):
            request.method, request.user, request.is_named = "simple", op.name, True
            is_password = True
        case ops.SaslCredentials(mechanism, secret):
            request.method = printable(f"SASL {mechanism}".strip())
            request.mechanism = mechanism.rstrip().upper()[:_MAX_KEPT]
            request.user = f"({quoted(request.method[:_MAX_KEPT])})"
            is_password = mechanism.upper() in _CLEARTEXT_MECHANISMS
            request.claims = read_claims(request.mechanism, secret or b"")
        case ops.UnknownCredentials(ber):
            request.method = f"unknown choice {ber[0]:02x}"
            request.user = f"({request.method})"
        case other:
            request.method = "Sicily NTLM"
            if isinstance(other, ops.SicilyResponse):
                request.user, request.claims = "(NTLM)", read_claims("NTLM", other.token)
    request.cleartext = is_password and route.security not in (IN_TLS, SEALED)
    request.detail = request.method + (", cleartext password" if request.cleartext else "")
    if is_password and show_secrets and secret:
        label = " " if request.cleartext else ", password "
        request.detail += label + secret.decode("utf-8", "surrogateescape")
    return request


def _extended(op: ops.ExtendedRequest, show_secrets: bool) -> Request:
    known = TYPED_REQUESTS.get(op.request_name)
    request = Request(
        detail=known.__name__ if known else OID_NAMES.get(op.request_name, op.request_name),
        oid=op.request_name[:_MAX_KEPT],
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
