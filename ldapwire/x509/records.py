"""What `read_names` gives."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

from ldapwire.dn.name import DN

Kind: TypeAlias = Literal["certificate", "request", "crl"]


@dataclass(frozen=True)
class ExtensionName:
    """A directoryName, and where it stands: an extension's name in RFC 5280, and any role in it.

    For example, `place` is "subjectAltName" or "nameConstraints.excludedSubtrees".
    """

    place: str
    name: DN


@dataclass(frozen=True)
class Names:
    """The names of one certificate, request or CRL. A request has no issuer, a CRL no subject."""

    kind: Kind
    subject: DN | None
    issuer: DN | None
    extensions: tuple[ExtensionName, ...] = ()
