"""The targets for captures, their keys and Active Directory's values, with seeds from tests/lab."""

import io
import json
import pickle
import re
from contextlib import suppress
from functools import cache
from pathlib import Path

import ldapwire as lw
from ldapwire.ad.error_codes import explain_diagnostic
from ldapwire.ad.values import explain_value
from ldapwire.capture.context import Capture
from ldapwire.capture.files.formats import read_frames
from ldapwire.capture.framing import proxy_header
from ldapwire.capture.operations.selection import Selection
from ldapwire.capture.pipeline import Reader
from ldapwire.capture.security import sasl
from ldapwire.capture.security.claims import MAX_NAME, read_claims
from ldapwire.capture.security.kerberos import Kerberos
from ldapwire.capture.security.kerberos_tokens import error_in
from ldapwire.capture.security.keys import Keys
from ldapwire.capture.security.tls_handshake import Handshake
from ldapwire.cli.console import Console
from ldapwire.cli.views.capture.by_message import JsonView, LdifView
from ldapwire.cli.views.capture.by_operation import CsvView, TextView
from ldapwire.cli.views.capture.summary import SummaryView
from tests.support.lab import FOLDER

_CASES = FOLDER.parent / "cases" / "files"
_AD_TYPES = "nTSecurityDescriptor", "netlogon", "userAccountControl", "pwdLastSet", "maxPwdAge"
_TAGS = set(
    b"html head meta title style body div section h1 h2 h3 p table tr th td figure figcaption"
    b" b span i svg g line rect circle text".split()
)


class _Console(Console):
    def __init__(self, width: int) -> None:
        self.output = bytearray()
        self.status, self.width, self.may_colour = 0, width, False
        self.write = self.output.extend

    def note(self, text: str) -> None:
        assert text.isprintable()


def _view(kind: type, data: bytes, keys: Keys, **options: object) -> bytes:
    console, reader = _Console(80 * (len(data) % 2)), Reader(Capture((), lw.Limits(), keys))
    view = kind(console, reader, Selection(), show_secrets=False, **(options or {"many": False}))
    with suppress(lw.DecodeError):
        view.take(reader.read(file := io.BytesIO(data), "", file if len(data) % 3 else None))
    view.take(reader.finish())
    view.finish()
    assert console.output.decode().replace("\n", "").isprintable()
    return bytes(console.output)


def capture(data: bytes) -> None:
    assert all(json.loads(line) for line in _view(JsonView, data, Keys()).splitlines())
    try:
        list(lw.read_ldif(io.BytesIO(_view(LdifView, data, Keys()))))
    except lw.ParseError as error:  # a name is written as it was sent
        assert "the name is invalid" in str(error)
    for kind in (TextView, CsvView):
        _view(kind, data, Keys())
    json.loads(_view(SummaryView, data, Keys(), form="json"))
    _view(SummaryView, data, Keys(), form="text")
    assert set(re.findall(rb"<(\w+)", _view(SummaryView, data, Keys(), form="html"))) <= _TAGS
    with suppress(lw.DecodeError):
        for exchange in lw.read_exchanges(io.BytesIO(data), io.BytesIO(data)):
            assert pickle.loads(pickle.dumps(exchange)) == exchange


@cache
def _lab_keys() -> Keys:
    return Keys(sorted(FOLDER.glob("*.keylog")), sorted(FOLDER.glob("*.keytab")))


def _protected(data: bytes) -> set[str]:
    found = map(json.loads, _view(JsonView, data, _lab_keys()).splitlines())
    about_it = "time", "frame", "source", "destination", "connection", "notes"
    return {
        json.dumps(line | dict.fromkeys(about_it), sort_keys=True)
        for line in found
        if "protection" in line
    }


@cache
def encrypted_captures() -> list[bytes]:
    paths = sorted(path for path in FOLDER.glob("*.pcap") if path.name.startswith(("tls", "krb")))
    return [path.read_bytes() for path in paths]


@cache
def _genuine() -> set[str]:
    return set().union(*map(_protected, encrypted_captures()))


def with_keys(data: bytes) -> None:
    """No change to a capture gives a verified message that was not sent."""
    assert _protected(data) <= _genuine()


def key_files(kind: str) -> list[bytes]:
    return [path.read_bytes() for path in sorted(FOLDER.glob(f"*.{kind}"))]


def keylog(data: bytes) -> None:
    with suppress(lw.LDAPWireError):
        Keys(keylog=io.BytesIO(data))


def keytab(data: bytes) -> None:
    with suppress(lw.LDAPWireError):
        Keys(keytab=io.BytesIO(data)).keytab.decrypt(18, 2, data)


def _messages(pattern: str, folder: Path = FOLDER) -> list[lw.Operation]:
    records = [r for path in sorted(folder.glob(pattern)) for r in lw.read_capture(path)]
    return [record.message.op for record in records if isinstance(record, lw.MessageRecord)]


@cache
def kerberos_tokens() -> list[bytes]:
    binds = [op.authentication for op in _messages("*.pcap") if isinstance(op, lw.BindRequest)]
    return [b.credentials for b in binds if isinstance(b, lw.SaslCredentials) and b.credentials]


def kerberos_token(data: bytes) -> None:
    state = Kerberos(_lab_keys().keytab)
    state.read_token(kerberos_tokens()[len(data) % len(kerberos_tokens())])
    mechanism, signed_data = sasl.unwrap(data)
    if mechanism is sasl.KERBEROS:
        state.unwrap(data, signed_data is None)
    state.read_token(data)


def ad_values() -> list[bytes]:
    entries = [op for op in _messages("ad-*.pcap") if isinstance(op, lw.SearchResultEntry)]
    wanted = [name.lower() for name in _AD_TYPES]
    return [a.values[0] for op in entries for a in op.attributes if a.type.lower() in wanted]


def ad_value(data: bytes) -> None:
    for name in _AD_TYPES:
        explain_value(name, data)
    explain_diagnostic(data.decode("latin-1"))


_MECHANISMS = "PLAIN", "CRAM-MD5", "DIGEST-MD5", "SCRAM-SHA-1", "EXTERNAL", "GSS-SPNEGO"


def sasl_tokens() -> list[bytes]:
    ops = _messages("*.pcap", _CASES)
    binds = [op.authentication for op in ops if isinstance(op, lw.BindRequest)]
    tokens = [bind.credentials for bind in binds if isinstance(bind, lw.SaslCredentials)]
    tokens += [op.server_sasl_creds for op in ops if isinstance(op, lw.BindResponse)]
    return list(filter(None, tokens))


def sasl_token(data: bytes) -> None:
    error_in(data)
    for mechanism in _MECHANISMS:
        assert all(len(text or "") <= MAX_NAME for text in read_claims(mechanism, data))


def proxy_headers() -> list[bytes]:
    binary = b"\r\n\r\n\0\r\nQUIT\n\x21\x11\0\x0c" + bytes(range(12))
    return [binary, b"PROXY TCP6 2001:db8::1 ::1 1 389\r\n", b"PROXY UNKNOWN\r\n"]


def proxy(data: bytes) -> None:
    """Where a segment ends makes no difference."""
    whole = proxy_header.read(data)
    assert whole is None or whole.size <= len(data)
    assert all(
        proxy_header.read(data[:size]) in (None, whole) for size in range(min(len(data), 120))
    )


def hellos() -> list[bytes]:
    data = (_CASES / "certificate-for-other-name.pcap").read_bytes()
    packets = [packet for _, _, _, packet, _ in read_frames(io.BytesIO(data))]
    return [packet[75:] for packet in packets if packet[66:68] == b"\x16\3"]


def hello(data: bytes) -> None:
    """The body of a ClientHello or a Certificate."""
    handshake = Handshake(Keys().keylog, keys_may_follow=False)
    handshake.read_client_hello(data)
    handshake.read_server_certificate(data)
    assert handshake.failure("").isprintable()


def troubled_captures() -> list[bytes]:
    """With ends, delays, headers of proxies, and other links."""
    return [
        data for path in sorted(_CASES.glob("*.pcap*")) if len(data := path.read_bytes()) < 5000
    ]
