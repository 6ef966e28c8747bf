"""Active Directory's spellings of an object ([MS-ADTS] 3.1.1.3.1.2.4)."""

import re
from dataclasses import dataclass
from typing import Self

from ldapwire._ber.tlv import as_bytes
from ldapwire._frozen import Formatted
from ldapwire._text import as_text, shorten, unexpected
from ldapwire.ad.identifiers import bytes_to_guid, bytes_to_sid, guid_to_bytes, sid_to_bytes
from ldapwire.dn.name import DN
from ldapwire.errors import DecodeError, EncodeError, ParseError
from ldapwire.limits import DEFAULT_LIMITS, Limits
from ldapwire.schema.registry import DEFAULT_REGISTRY, Registry


def _dn_at(text: str, start: int, stop: int, registry: Registry, limits: Limits) -> DN:
    try:
        return DN.parse(text[start:stop], registry=registry, limits=limits)
    except ParseError as error:
        raise ParseError(error.reason, start + error.position) from None


def _check_dn(dn: object) -> None:
    if not isinstance(dn, DN):
        raise TypeError(f"expected a DN, not {type(dn).__name__}; to read text, use DN.parse")


@dataclass(frozen=True)
class ExtendedDN(Formatted):
    """Active Directory's `<GUID=...>;<SID=...>;CN=...`, which `parse` reads and `str` writes.

    `guid` and `sid` are text. Any of the three parts may be missing, but not all.
    """

    guid: str | None = None
    sid: str | None = None
    dn: DN | None = None

    def __post_init__(self) -> None:
        if self.guid is not None:
            object.__setattr__(self, "guid", bytes_to_guid(guid_to_bytes(self.guid)))
        if self.sid is not None:
            object.__setattr__(self, "sid", bytes_to_sid(sid_to_bytes(self.sid)))
        if self.dn is not None:
            _check_dn(self.dn)
        elif self.guid is None and self.sid is None:
            raise EncodeError("an ExtendedDN needs a GUID, a SID or a DN")

    @classmethod
    def parse(
        cls,
        text: str | bytes,
        *,
        registry: Registry = DEFAULT_REGISTRY,
        limits: Limits = DEFAULT_LIMITS,
    ) -> Self:
        """Read the form with the GUID and SID as text, or as the hex of their bytes."""
        text = as_text(text, limits.dn_bytes, "DN")
        parts: dict[str, str] = {}
        position = 0
        while text.startswith("<", position):
            found = re.compile(r"<(GUID|SID)=([^>]*)>", re.I | re.A).match(text, position)
            if found is None or (name := found[1].lower()) in parts:
                raise unexpected(text, position, "<GUID=...> or <SID=...>, each at most once")
            parts[name] = _identifier(name, found[2], found.start(2))
            if found.end() == len(text):
                return cls(parts.get("guid"), parts.get("sid"))
            if text[found.end()] != ";":
                raise unexpected(text, found.end(), "';' or the end")
            position = found.end() + 1
        dn = _dn_at(text, position, len(text), registry, limits)
        return cls(parts.get("guid"), parts.get("sid"), dn)

    def format(self, *, hex: bool = False) -> str:
        """Write the GUID and SID as text, or with `hex` as their bytes."""
        parts = []
        if self.guid is not None:
            parts.append(f"<GUID={guid_to_bytes(self.guid).hex() if hex else self.guid}>")
        if self.sid is not None:
            parts.append(f"<SID={sid_to_bytes(self.sid).hex() if hex else self.sid}>")
        return ";".join(parts if self.dn is None else [*parts, str(self.dn)])

    def __str__(self) -> str:
        return self.format()


def _identifier(name: str, value: str, position: int) -> str:
    to_bytes, to_text = (
        (guid_to_bytes, bytes_to_guid) if name == "guid" else (sid_to_bytes, bytes_to_sid)
    )
    try:
        is_hex = len(value) % 2 == 0 and re.fullmatch("[0-9A-Fa-f]+", value)
        return to_text(bytes.fromhex(value) if is_hex else to_bytes(value))
    except ParseError as error:
        raise ParseError(error.reason, position + error.position) from None
    except DecodeError as error:
        raise ParseError(error.reason, position + 2 * error.offset) from None


@dataclass(frozen=True)
class WellKnownDN(Formatted):
    """`<WKGUID=guid,DN>`. `guid` is the 32 hex digits of a `wellKnownObjects` value."""

    guid: str
    dn: DN

    def __post_init__(self) -> None:
        if not re.fullmatch("[0-9A-Fa-f]{32}", guid := as_text(self.guid)):
            raise EncodeError(f"found {shorten(guid)}; expected 32 hex digits")
        object.__setattr__(self, "guid", guid.lower())
        _check_dn(self.dn)

    @classmethod
    def parse(
        cls,
        text: str | bytes,
        *,
        registry: Registry = DEFAULT_REGISTRY,
        limits: Limits = DEFAULT_LIMITS,
    ) -> Self:
        """Read the text that `str` writes."""
        text = as_text(text, limits.dn_bytes, "DN")
        found = re.match(r"<(?ai:WKGUID)=([0-9A-Fa-f]{32}),", text)
        if found is None:
            raise unexpected(text, 0, "'<WKGUID=', 32 hex digits and a comma")
        if not text.endswith(">"):
            raise unexpected(text, len(text), "'>' to close the '<'")
        return cls(found[1], _dn_at(text, found.end(), len(text) - 1, registry, limits))

    def __str__(self) -> str:
        return f"<WKGUID={self.guid},{self.dn}>"


@dataclass(frozen=True)
class DNBinary(Formatted):
    """`B:count:hex:DN`, the Object(DN-Binary) syntax. The name may be an extended one."""

    data: bytes
    dn: DN | ExtendedDN

    def __post_init__(self) -> None:
        object.__setattr__(self, "data", as_bytes(self.data))
        if not isinstance(self.dn, ExtendedDN):
            _check_dn(self.dn)

    @classmethod
    def parse(
        cls,
        text: str | bytes,
        *,
        registry: Registry = DEFAULT_REGISTRY,
        limits: Limits = DEFAULT_LIMITS,
    ) -> Self:
        """Read the text that `str` writes."""
        text = as_text(text, limits.dn_bytes, "DN")
        found = re.match(r"B:([0-9]{1,10}):([0-9A-Fa-f]*)", text)
        if found is None:
            raise unexpected(text, 0, "'B:', a count of hex digits and ':'")
        if not text.startswith(":", found.end()):
            raise unexpected(text, found.end(), "a hex digit or ':'")
        if int(found[1]) != len(found[2]) or len(found[2]) % 2:
            reason = f"found {len(found[2])} hex digits; expected an even count, as stated here"
            raise ParseError(reason, found.start(1))
        start = found.end() + 1
        try:
            kind = ExtendedDN if text.startswith("<", start) else DN
            dn = kind.parse(text[start:], registry=registry, limits=limits)
            return cls(bytes.fromhex(found[2]), dn)
        except ParseError as error:
            raise ParseError(error.reason, start + error.position) from None

    def __str__(self) -> str:
        return f"B:{2 * len(self.data)}:{self.data.hex().upper()}:{self.dn}"
