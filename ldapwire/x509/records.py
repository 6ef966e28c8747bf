"""What `read_names` gives."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

from ldapwire.dn.name import DN

Kind: TypeAlias = Literal["certificate", "request", "crl", "signer"]


@dataclass(frozen=True)
class ExtensionName:
    """A directoryName, and where it stands: an extension's name in RFC 5280, and any role in it.

    For example, `place` is "subjectAltName" or "nameConstraints.excludedSubtrees".
    """

    place: str
    name: DN


@dataclass(frozen=True, eq=False, init=False)
class Names:
    """The names of one certificate, request or CRL. A request has no issuer, a CRL no subject.

    A certificate's `serial` is OpenSSL's hex, such as "1A2B3C" or "-01". The "signer" of a CMS
    signature has an issuer and a serial, or else the hex of its `key_identifier`. `==` counts
    `serial` and `key_identifier` only for a signer.
    """

    kind: Kind
    subject: DN | None
    issuer: DN | None
    extensions: tuple[ExtensionName, ...] = ()
    serial: str | None = None
    key_identifier: str | None = None

    def __init__(
        self,
        kind: Kind,
        subject: DN | None,
        issuer: DN | None,
        extensions: tuple[ExtensionName, ...] = (),
        serial: str | None = None,
        key_identifier: str | None = None,
    ) -> None:
        # A frozen dataclass's own way to set these takes a tenth of a certificate's time.
        fields = self.__dict__
        fields["kind"], fields["subject"], fields["issuer"] = kind, subject, issuer
        fields["extensions"], fields["serial"] = extensions, serial
        fields["key_identifier"] = key_identifier

    def _key(self) -> tuple[object, ...]:
        """A certificate's is its names alone, since earlier releases stored no serial."""
        own = (self.serial, self.key_identifier) if self.kind == "signer" else ()
        return self.kind, self.subject, self.issuer, self.extensions, *own

    def __eq__(self, other: object) -> bool:
        return self._key() == other._key() if isinstance(other, Names) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._key())
