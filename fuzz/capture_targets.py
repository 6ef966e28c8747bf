"""The targets for captures, their keys and Active Directory's values, with seeds from tests/lab."""

import io
import json
import pickle
from contextlib import suppress
from functools import cache

import ldapwire as lw
from ldapwire.ad.error_codes import explain_diagnostic
from ldapwire.ad.ntlm import ntlm_user
from ldapwire.ad.values import explain_value
from ldapwire.capture.context import Capture
from ldapwire.capture.operations.selection import Selection
from ldapwire.capture.pipeline import Reader
from ldapwire.capture.security import sasl
from ldapwire.capture.security.kerberos import Kerberos
from ldapwire.capture.security.keys import Keys
from ldapwire.cli.console import Console
from ldapwire.cli.views.capture import views
from tests.support.lab import FOLDER

_AD_TYPES = "nTSecurityDescriptor", "netlogon", "userAccountControl", "pwdLastSet", "maxPwdAge"


class _Console(Console):
    def __init__(self, width: int) -> None:
        self.output = bytearray()
        self.status, self.width, self.may_colour = 0, width, False
        self.write = self.output.extend

    def note(self, text: str) -> None:
        assert text.isprintable()


def _view(kind: type[views.View], data: bytes, keys: Keys) -> bytes:
    console, reader = _Console(80 * (len(data) % 2)), Reader(Capture((), lw.Limits(), keys))
    view = kind(console, reader, Selection(), show_secrets=False, many=False)
    with suppress(lw.DecodeError):
        view.take(reader.read(io.BytesIO(data), "", len(data) % 3 == 0))
    view.take(reader.finish())
    view.finish()
    assert console.output.decode().replace("\n", "").isprintable()
    return bytes(console.output)


def capture(data: bytes) -> None:
    assert all(json.loads(line) for line in _view(views.JsonView, data, Keys()).splitlines())
    try:
        list(lw.read_ldif(io.BytesIO(_view(views.LdifView, data, Keys()))))
    except lw.ParseError as error:  # a name is written as it was sent
        assert "the name is invalid" in str(error)
    for kind in (views.TextView, views.CsvView, views.SummaryView):
        _view(kind, data, Keys())
    with suppress(lw.DecodeError):
        for exchange in lw.read_exchanges(io.BytesIO(data), io.BytesIO(data)):
            assert pickle.loads(pickle.dumps(exchange)) == exchange


@cache
def _lab_keys() -> Keys:
    return Keys(sorted(FOLDER.glob("*.keylog")), sorted(FOLDER.glob("*.keytab")))


def _protected(data: bytes) -> set[str]:
    found = map(json.loads, _view(views.JsonView, data, _lab_keys()).splitlines())
    place = "time", "frame", "source", "destination", "connection"
    return {repr(line | dict.fromkeys(place)) for line in found if "protection" in line}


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


def _messages(pattern: str) -> list[lw.Operation]:
    records = [r for path in sorted(FOLDER.glob(pattern)) for r in lw.read_capture(path)]
    return [record.message.op for record in records if isinstance(record, lw.MessageRecord)]


@cache
def kerberos_tokens() -> list[bytes]:
    binds = [op.authentication for op in _messages("*.pcap") if isinstance(op, lw.BindRequest)]
    return [b.credentials for b in binds if isinstance(b, lw.SaslCredentials) and b.credentials]


def kerberos_token(data: bytes) -> None:
    ntlm_user(data)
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
