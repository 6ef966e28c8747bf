"""TLS secrets from key logs (RFC 9850), which may still be growing. No error quotes a line."""

import codecs
import re
from collections import defaultdict
from collections.abc import Callable, Iterable

from ldapwire._text import count_of
from ldapwire.errors import LDAPWireError, LimitError, LineError

MAX_SECRETS = 4_000_000
MAX_LINE = 1 << 16
MASTER = "CLIENT_RANDOM"
LABELS = (
    *(MASTER, "CLIENT_HANDSHAKE_TRAFFIC_SECRET", "SERVER_HANDSHAKE_TRAFFIC_SECRET"),
    *("CLIENT_TRAFFIC_SECRET_0", "SERVER_TRAFFIC_SECRET_0"),
)
_CODES = {label: bytes([number]) for number, label in enumerate(LABELS)}
_BUCKETS = 4096
_may_be_cut = re.compile(r"\s*+[A-Z0-9_]++[\s0-9A-Fa-f]*+").fullmatch
_is_label = re.compile(r"[A-Z][A-Z0-9_]*+").fullmatch


class KeyLog:
    """Secrets are packed into a few long strings. As objects, a million would take 250 MiB."""

    def __init__(self) -> None:
        self.buckets: defaultdict[int, bytearray] = defaultdict(bytearray)
        self.count = 0
        self.refreshers: list[Callable[[], None]] = []  # each reads what its file has gained
        self.is_given = False
        # A pcapng file may hold secrets after the packets that need them.
        self.read_ahead: Callable[[], None] | None = None
        self.is_in_pipe = False  # so they can only be waited for

    def look_ahead(self) -> None:
        if read_ahead := self.read_ahead:
            self.read_ahead = None
            read_ahead()

    def add(self, label: str, random: bytes, secret: bytes) -> None:
        if self.count == MAX_SECRETS:
            raise LimitError(f"the key logs are over the limit of {MAX_SECRETS:,} secrets")
        self.count += 1
        bucket = self.buckets[hash(random) % _BUCKETS]
        bucket += b"%b%b%c%b" % (_CODES[label], random, len(secret), secret)

    def secret(self, label: str, random: bytes) -> bytes | None:
        """The last one, since an earlier line may have been cut."""
        for refresh in self.refreshers:
            refresh()
        if (secret := self._find(label, random)) is None and self.read_ahead:
            self.look_ahead()
            return self._find(label, random)
        return secret

    def _find(self, label: str, random: bytes) -> bytes | None:
        bucket, key = self.buckets.get(hash(random) % _BUCKETS, b""), _CODES[label] + random
        if (at := bucket.rfind(key)) < 0:
            return None
        at += len(key)
        return bytes(bucket[at + 1 : at + 1 + bucket[at]])


class KeyLogText:
    """One key log, read in pieces. A bad line is an error, unless `on_error` takes that."""

    def __init__(
        self, keylog: KeyLog, name: str, on_error: Callable[[LDAPWireError], object] | None = None
    ) -> None:
        keylog.is_given = True
        self.keylog = keylog
        self.name = name
        self.on_error = on_error
        self.decoder: codecs.IncrementalDecoder | None = None
        self.number = 0
        self.rest = ""

    def feed(self, pieces: Iterable[bytes]) -> None:
        """A last line without its end is used if it is whole, and else waits for more."""
        has_grown = False
        for piece in pieces:
            if self.decoder is None:
                is_wide = piece.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
                encoding = "utf-16" if is_wide else "utf-8-sig"
                self.decoder = codecs.getincrementaldecoder(encoding)("replace")
            text = self.rest + self.decoder.decode(piece)
            held = "\r" * text.endswith("\r")  # its line feed may be in the next piece
            *lines, self.rest = (
                text.removesuffix(held).replace("\r\n", "\n").replace("\r", "\n").split("\n")
            )
            self.rest += held
            for line in lines:
                self.number += 1
                if objection := self.read(line):
                    self.refuse(self.error(self.number, objection))
            if len(self.rest) > MAX_LINE:
                reason = f"it is over {MAX_LINE:,} characters long"
                self.refuse(LimitError(str(self.error(self.number + 1, reason))))
                self.rest = ""
            has_grown = True
        if has_grown and (objection := self.read(self.rest)) and not _may_be_cut(self.rest):
            self.refuse(self.error(self.number + 1, objection))

    def refuse(self, error: LDAPWireError) -> None:
        if self.on_error is None:
            raise error
        self.on_error(error)

    def read(self, line: str) -> str | None:
        """What is wrong with it, if anything."""
        words = line.lstrip("\ufeff").split()
        if not words or words[0].startswith("#"):
            return None
        label = words[0]
        if label not in _CODES:
            is_other = _is_label(label) and len(words) > 1
            return None if is_other else "expected a label such as CLIENT_RANDOM, and two values"
        if len(words) != 3:
            return f"found {count_of(len(words) - 1, 'value')} after {label}; expected 2"
        _, random_hex, secret_hex = words
        try:
            random, secret = bytes.fromhex(random_hex), bytes.fromhex(secret_hex)
        except ValueError:
            return f"expected pairs of hex digits after {label}"
        if len(random) != 32:
            return f"the client random has {len(random)} bytes; expected 32"
        if len(secret) not in (sizes := (48,) if label == MASTER else (32, 48)):
            return f"the secret has {len(secret)} bytes; expected {' or '.join(map(str, sizes))}"
        self.keylog.add(label, random, secret)
        return None

    def error(self, number: int, objection: str) -> LineError:
        return LineError(f"{self.name}: line {number}: {objection}", 0)
