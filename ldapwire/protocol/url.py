"""LDAP URLs (RFC 4516)."""

import operator
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Self, TypeVar
from urllib.parse import quote, unquote_to_bytes

from ldapwire._frozen import Formatted, assign
from ldapwire._pydantic import PydanticField
from ldapwire._text import HEXPAIR, as_text, shorten, unexpected
from ldapwire.dn.name import DN
from ldapwire.errors import EncodeError, ParseError
from ldapwire.filter.grammar import LENIENT_OID
from ldapwire.filter.values import Filter, UnknownFilter
from ldapwire.limits import DEFAULT_LIMITS, PARTS_OF_A_STRUCTURE, WIDEST_LIMITS, Limits, too_many
from ldapwire.protocol.enums import Scope
from ldapwire.protocol.fields import Many, OptionalName, default
from ldapwire.schema.values import NameValue

_T = TypeVar("_T")

_SCHEMES = "ldap", "ldaps", "ldapi", "cldap"
_SCOPES = {
    "base": Scope.BASE_OBJECT,
    "one": Scope.SINGLE_LEVEL,
    "sub": Scope.WHOLE_SUBTREE,
    # libldap's other words, and its fourth scope
    "onelevel": Scope.SINGLE_LEVEL,
    "subtree": Scope.WHOLE_SUBTREE,
    "subordinate": Scope.SUBORDINATE_SUBTREE,
    "subord": Scope.SUBORDINATE_SUBTREE,
    "subordinates": Scope.SUBORDINATE_SUBTREE,
    "children": Scope.SUBORDINATE_SUBTREE,
}
_IPV6 = r"[0-9A-Fa-f.]*+:[0-9A-Fa-f:.]*+"
_match_head = re.compile(
    r"(?P<scheme>[A-Za-z]+)://"
    rf"(?:\[(?P<address>{_IPV6}(?P<zone>%[^/?\[\]]*)?)\]|(?P<host>[^/?:@\[\]]*))"
    r"(?::(?P<port>[0-9]{0,5}))?"
).match
_UNRESERVED = "!$&'()*+;=:@"  # beside letters, digits and -._~, wherever no comma separates


@dataclass(frozen=True)
class URLExtension:
    """`[!]type[=value]`. A client must not use a URL with a critical one that it does not know."""

    type: str
    value: str | None = None
    critical: bool = False

    def __post_init__(self) -> None:
        assign(self, "type", as_text(self.type))
        assign(self, "value", None if self.value is None else as_text(self.value))
        assign(self, "critical", bool(self.critical))
        if not re.fullmatch(LENIENT_OID, self.type):
            raise EncodeError(f"found {shorten(self.type)}; expected an extension's name or OID")

    def __str__(self) -> str:
        value = "" if self.value is None else "=" + quote(self.value, _UNRESERVED)
        return "!" * self.critical + self.type + value


@dataclass(frozen=True)
class LDAPURL(Formatted, PydanticField):
    """`ldap://host:port/dn?attributes?scope?filter?extensions`, with percent escapes undone.

    A part that is left out is None or empty. In a referral that means "as in the request"; else
    the defaults are port 389, the base scope and `(objectClass=*)`. `str` gives the URL.

    As a pydantic field it takes text, and its JSON is that text.
    """

    host: str = ""
    port: int | None = None
    dn: OptionalName = default(None)
    attributes: Many[str] = default(())
    scope: Scope | None = None
    filter: Filter | None = None
    extensions: Many[URLExtension] = default(())
    scheme: str = "ldap"

    def __post_init__(self) -> None:
        if isinstance(self.attributes, str | bytes) or not isinstance(self.filter, Filter | None):
            raise TypeError("attributes takes a tuple of names, and filter a Filter")
        assign(self, "host", as_text(self.host))
        assign(self, "scheme", as_text(self.scheme))
        assign(self, "attributes", tuple(map(as_text, self.attributes)))
        assign(self, "extensions", tuple(self.extensions))
        if not all(isinstance(each, URLExtension) for each in self.extensions):
            raise TypeError("extensions takes URLExtension values")
        if self.port is not None:
            assign(self, "port", operator.index(self.port))
        if self.dn is not None or any(self._query()):
            given = "" if self.dn is None else self.dn
            dn = given._text() if isinstance(given, NameValue) else as_text(given)
            DN.parse(dn, limits=WIDEST_LIMITS)
            assign(self, "dn", dn)
        if self.scheme not in _SCHEMES:
            raise EncodeError(f"found the scheme {self.scheme!r}; expected {', '.join(_SCHEMES)}")
        if self.port is not None and not 0 <= self.port <= 0xFFFF:
            raise EncodeError(f"found the port {self.port}; expected 0 to 65535")
        if self.filter and any(isinstance(part, UnknownFilter) for part in self.filter.walk()):
            raise EncodeError("a URL cannot hold an UnknownFilter, which has no text")
        if "" in self.attributes:
            raise EncodeError("found an empty attribute; expected a name, an OID, '*' or '+'")
        self._query()
        if self.scope is not None:
            assign(self, "scope", Scope(self.scope))

    @classmethod
    def parse(cls, text: str | bytes, *, limits: Limits = DEFAULT_LIMITS) -> Self:
        """Read text. Characters that should have been escaped are taken as they stand."""
        text = as_text(text, limits.message_bytes, "message")
        if bad := re.search(f"%(?!{HEXPAIR})", text):
            raise unexpected(text, bad.start(), "two hex digits after it", "write it as %25")
        head = _match_head(text)
        if head is None or head["scheme"].lower() not in _SCHEMES:
            raise unexpected(text, 0, "ldap://, ldaps://, ldapi:// or cldap://")
        _refuse_other_forms(text, head)
        if text[head.end() : head.end() + 1] not in ("", "/"):
            raise unexpected(text, head.end(), "a host, an optional port and then '/'")
        if head["port"] and int(head["port"]) > 0xFFFF:
            raise unexpected(text, head.start("port"), "a port up to 65535")
        parts = list(_Part(text[head.end() + 1 :], head.end() + 1).split("?", 5))
        if len(parts) > 5:
            raise unexpected(text, parts[5].position - 1, "at most four", "write it as %3F")
        dn, attributes, scope, filter, extensions = parts + [_Part("", 0)] * (5 - len(parts))
        listed = attributes.text.count(",") + extensions.text.count(",")
        if PARTS_OF_A_STRUCTURE * listed + text.count("%") > limits.parts:
            raise too_many()
        dn.read(lambda octets: DN.parse(octets, limits=limits))
        return cls(
            _host(head),
            int(head["port"]) if head["port"] else None,
            dn.read(as_text) if head.end() < len(text) else None,
            tuple(part.read(_attribute) for part in attributes.split(",") if attributes.text),
            scope.read(_scope) if scope.text else None,
            filter.read(lambda o: Filter.parse(o, limits=limits)) if filter.text else None,
            tuple(_extension(part) for part in extensions.split(",") if extensions.text),
            head["scheme"].lower(),
        )

    def _query(self) -> list[str]:
        scope = next((name for name, scope in _SCOPES.items() if scope == self.scope), "")
        if self.scope is not None and not scope:
            raise EncodeError(f"a URL has no name for the scope {self.scope!r}")
        return [
            ",".join(quote(attribute, _UNRESERVED) for attribute in self.attributes),
            scope,
            quote(str(self.filter or ""), _UNRESERVED + ","),
            ",".join(map(str, self.extensions)),
        ]

    def __str__(self) -> str:
        is_ipv6 = re.fullmatch(f"{_IPV6}(%[^:]+)?", self.host)
        host = f"[{quote(self.host, ':')}]" if is_ipv6 else quote(self.host, "")
        url = f"{self.scheme}://{host}" + ("" if self.port is None else f":{self.port}")
        if self.dn is None:
            return url
        return f"{url}/" + "?".join([quote(self.dn, _UNRESERVED + ","), *self._query()]).rstrip("?")


@dataclass(frozen=True)
class _Part:
    """A piece of a URL, still escaped, and where it starts."""

    text: str
    position: int

    def split(self, separator: str, limit: int = -1) -> Iterator["_Part"]:
        position = self.position
        for piece in self.text.split(separator, limit):
            yield _Part(piece, position)
            position += len(piece) + 1

    def read(self, parse: Callable[[bytes], _T]) -> _T:
        octets = unquote_to_bytes(self.text)
        try:
            return parse(octets)
        except ParseError as error:
            before = octets.decode("utf-8", "surrogateescape")[: error.position]
            remaining, position = len(before.encode("utf-8", "surrogateescape")), 0
            while remaining > 0:
                remaining -= len(self.text[position].encode())
                position += 3 if self.text[position] == "%" else 1
            raise ParseError(error.reason, self.position + position) from None


def _refuse_other_forms(text: str, head: re.Match[str]) -> None:
    host = head["host"] or ""
    if "=" in host and head["scheme"].lower() != "ldapi":
        fix = "this is an ADsPath without a server: write ldap:/// before the name"
        raise unexpected(text, head.start("host") + host.index("="), "a host", fix)
    outside_filter = text.partition("(")[0]
    another = re.search(r"(?i)[\s,;](?=(?:ldap[si]?|cldap)://)", outside_filter)
    if between := another or re.compile(r"[^/?\s,]*+([\s,])").match(text, head.end("scheme") + 3):
        raise unexpected(text, between.end() - 1, "one URL", "split this list of servers first")


def _host(head: re.Match[str]) -> str:
    if head["zone"] and not re.match("%25.", head["zone"]):  # RFC 6874 2
        raise unexpected(head.string, head.start("zone"), "%25 and then the zone")
    group = "address" if head["address"] else "host"
    return _Part(head[group], head.start(group)).read(as_text)


def _attribute(octets: bytes) -> str:
    if not octets:
        raise ParseError("found an empty attribute; expected a name, an OID, '*' or '+'", 0)
    return as_text(octets)


def _scope(octets: bytes) -> Scope:
    name = as_text(octets.lower())
    if name not in _SCOPES:
        raise ParseError(f"found the scope {shorten(name)}; expected base, one or sub", 0)
    return _SCOPES[name]


def _extension(part: _Part) -> URLExtension:
    name, *value = part.split("=", 1)
    spelled = name.read(as_text)
    if not re.fullmatch(f"!?{LENIENT_OID}", spelled):
        raise ParseError(f"found {shorten(spelled)}; expected an extension's name", name.position)
    text = value[0].read(as_text) if value else None
    return URLExtension(spelled.lstrip("!"), text, spelled.startswith("!"))
