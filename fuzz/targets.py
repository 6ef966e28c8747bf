"""One function for each parser. Only LDAPWireError may escape it, and what it accepts must
round-trip. The default tests run each on its seeds, so these stay in working order."""

import io
import json
import pickle
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from fuzz import capture_targets, seeds
from ldapwire import (
    AbandonRequest,
    ClientSession,
    Entry,
    FilterTemplate,
    LimitError,
    ModifyError,
    Registry,
    SearchRequest,
    ServerSession,
    UnbindRequest,
    read_ldif,
    to_ldif,
    x509,
)
from ldapwire._ber.outline import outline
from ldapwire._ber.plan import plan
from ldapwire._lines import Bound, read_lines
from ldapwire.cli.excerpts import may_show
from ldapwire.cli.input import columns, kinds, pasted, text_items
from ldapwire.cli.views.message_text import message_lines
from ldapwire.dn.active_directory import DNBinary, ExtendedDN, WellKnownDN
from ldapwire.dn.comparison import compare_dns
from ldapwire.dn.dialects.table import DIALECTS, READABLE, WRITABLE
from ldapwire.dn.lint import dn_notes
from ldapwire.dn.name import DN, ber_to_dn, dn_to_ber
from ldapwire.errors import DecodeError, EncodeError, LDAPWireError, ParseError
from ldapwire.filter.convert import ber_to_filter, filter_to_ber
from ldapwire.filter.values import Filter
from ldapwire.protocol.message import Message
from ldapwire.protocol.stream import MessageReader
from ldapwire.protocol.url import LDAPURL
from ldapwire.schema.registry import DEFAULT_REGISTRY
from ldapwire.specs import filter as filter_specs
from ldapwire.specs import name as name_specs

_WRITABLE: list[Any] = [name for name, dialect in DIALECTS.items() if dialect.style]
_ENTRY = {"cn": ["a b", "é"], "uidNumber": "5", "member": "cn=a", "createTimestamp": "2020010100Z"}


def _accepted(read: Callable[..., Any], data: Any, **options: Any) -> Any:
    """The result, or None after an error whose place lies in the input."""
    try:
        return read(data, **options)
    except LDAPWireError as error:
        assert str(error)
        assert not isinstance(error, ParseError) or 0 <= error.position <= len(data)
        assert not isinstance(error, DecodeError) or error.offset >= 0
        return None


def dn_text(dialect: Any, data: bytes) -> None:
    dn, ber = (_accepted(read, data, dialect=dialect) for read in (DN.parse, dn_to_ber))
    if dn is None:
        assert ber is None
        return
    assert dialect != "rfc4514" or repr(DN.parse(data).rdns) == repr(dn.rdns)
    with suppress(EncodeError):
        assert dn.to_ber() == ber and DN.from_ber(ber) == dn
    with suppress(EncodeError):
        assert DN.parse(str(dn), dialect="rfc4514") == dn
    # The slash form and .NET cannot write every name unambiguously.
    if dialect.startswith("rfc") and (
        text := _accepted(lambda _: dn.format(dialect=dialect), data)
    ):
        assert DN.parse(text, dialect=dialect).format(dialect=dialect) == text
    _exact_round_trip(dn, dialect if dialect in WRITABLE else "rfc4514")


def _exact_round_trip(dn: DN, dialect: Any) -> None:
    try:
        text = dn.format(dialect=dialect, exact=True)
    except EncodeError:
        return
    assert dn_to_ber(text, dialect=dialect) == dn.to_ber()


def dn_ber(data: bytes) -> None:
    _accepted(lambda d: list(outline(plan(name_specs.RDNSequence), d, 100)), data)
    dn = _accepted(DN.from_ber, data)
    assert _accepted(ber_to_dn, data) == (None if dn is None else str(dn))
    if dn is None:
        return
    assert dn.to_ber() == data == pickle.loads(pickle.dumps(dn)).to_ber()
    parsed = DN.parse(str(dn), dialect="rfc4514")
    assert parsed == dn == DN.from_asn1(dn.to_asn1()) == DN.parse(dn.normalized())
    assert compare_dns(dn, parsed).verdict != "different"
    assert all(dn_notes(dn)) and x509.subject_hash(dn)
    assert all(ava.to_asn1() is not None for rdn in dn for ava in rdn)
    dialect = _WRITABLE[sum(data) % len(_WRITABLE)]
    _accepted(lambda _: dn.format(dialect=dialect).encode(), data)
    assert DN.from_ber(parsed.to_ber()) == dn  # what is written as text encodes again
    _exact_round_trip(dn, dialect)


def filter_text(dialect: Any, data: bytes) -> None:
    parsed = _accepted(Filter.parse, data, dialect=dialect)
    assert _accepted(filter_to_ber, data, dialect=dialect) == (parsed and parsed.to_ber())
    if parsed:
        assert Filter.parse(str(parsed)) == parsed == Filter.parse(parsed.format(indent=1))
        assert Filter.from_ber(parsed.to_ber()) == parsed
        assert parsed.matches(_ENTRY, dn="cn=a") == parsed.simplify().matches(_ENTRY, dn="cn=a")


def filter_ber(data: bytes) -> None:
    _accepted(lambda d: list(outline(plan(filter_specs.Filter), d, 100)), data)
    parsed = _accepted(Filter.from_ber, data)
    text = _accepted(ber_to_filter, data)
    assert text == (parsed and str(parsed))
    if parsed:
        assert Filter.from_ber(parsed.to_ber()) == parsed == Filter.from_asn1(parsed.to_asn1())
        again = Filter.parse(text)
        assert str(again) == text and repr(parsed)
        assert again == parsed or "*" in text  # an empty initial or final has no text


def message_ber(data: bytes) -> None:
    message = _accepted(Message.from_ber, data)
    reader = MessageReader()
    fed = _accepted(lambda d: reader.feed(d[:5]) + reader.feed(d[5:]), data)
    if message:
        assert fed == [message] and repr(message)
        assert Message.from_ber(message.to_ber()) == message == pickle.loads(pickle.dumps(message))
        assert Message.from_dict(message.to_dict(show_secrets=True)) == message
        assert all(line.isprintable() for line in message_lines(message.to_dict()))
        with suppress(EncodeError):
            assert Message.from_asn1(message.to_asn1()) == message


def sessions(data: bytes) -> None:
    """Whatever a client sends, a server's session gives only requests that can be answered."""
    server, client = ServerSession(), ClientSession()
    client.send(SearchRequest(""))
    _accepted(client.receive, data)
    for piece in (data[:7], data[7:], data):
        while requests := _accepted(server.receive, piece):
            piece = b""
            for request in requests:
                if not isinstance(request.op, AbandonRequest | UnbindRequest):
                    server.respond(request, len(data) % 15)
        answers = MessageReader().feed(server.data_to_send())
        assert server.is_closed or all(answer.id for answer in answers)
        assert not server.open_requests


def control_value(data: bytes) -> None:
    kind = seeds.PAYLOADS[data[0] % len(seeds.PAYLOADS)] if data else None
    if kind and (typed := _accepted(kind._from_value, data[1:])):
        assert repr(typed)
        value = typed.to_response().response_value if kind is seeds.SyncInfo else typed._to_value()
        assert kind._from_value(value) == typed


def message_json(data: bytes) -> None:
    try:
        given = json.loads(data)
    except (ValueError, RecursionError):
        return
    if message := _accepted(lambda _: Message.from_dict(given), data):
        assert Message.from_ber(message.to_ber()) == message


def text_forms(kinds: list[Any], data: bytes) -> None:
    for kind in kinds:
        if value := _accepted(kind.parse, data):
            assert kind.parse(str(value)) == value


def ldif(data: bytes) -> None:
    def read(data: bytes) -> list[Entry | Message]:
        return list(read_ldif(io.BytesIO(data), on_incomplete=repr))

    for record in _accepted(read, data) or ():
        if text := _accepted(lambda _: to_ldif(record), data):  # noqa: B023
            [again] = read_ldif(io.StringIO(text))
            assert again == (record if isinstance(record, Entry) else replace(record, id=1))
        if isinstance(record, Entry):
            _entry(record)
        else:
            for validate in (False, True):
                with suppress(ModifyError, LimitError):
                    Entry("uid=ann,ou=People,o=Acme", _ENTRY).apply(record, validate=validate)


def _entry(entry: Entry) -> None:
    with suppress(ModifyError):
        entry.validate()
    for name in entry:
        with suppress(LDAPWireError):
            entry.typed(name)
    with suppress(LDAPWireError):
        empty = Entry(entry.dn)
        assert not empty.apply(empty.diff(entry)).diff(entry)


def template(data: bytes) -> None:
    if parsed := _accepted(FilterTemplate, data):
        plain, awkward = (_accepted(lambda _, v=v: parsed.fill(v, a=v), data) for v in ("x", "*)("))
        assert not plain or list(map(type, plain.walk())) == list(map(type, awkward.walk()))


def schema(data: bytes) -> None:
    if registry := _accepted(DEFAULT_REGISTRY.extend_from_schema, data):
        assert all(registry.get(known.name) is known for known in registry)
    if (alone := _accepted(Registry.from_schema, data)) is not None:
        with suppress(EncodeError):
            assert Registry.from_schema(alone.to_subschema()) == alone


def certificate(data: bytes) -> None:
    for names in _accepted(x509.read_names, data, extensions=len(data) % 2, signers=True) or ():
        for dn in filter(None, (names.subject, names.issuer)):
            assert not all(dn) or DN.from_ber(dn.to_ber()) == dn  # it refuses an empty RDN


def issuer_and_serial(data: bytes) -> None:
    if (found := _accepted(x509.IssuerAndSerial.parse, data)) is not None:
        for form in ("rfc4523", "xml", "cms"):
            if (written := _accepted(found.format, form)) is not None:
                assert x509.IssuerAndSerial.parse(written).number == found.number


def pasted_input(data: bytes) -> None:
    lines = list(read_lines(io.BufferedReader(io.BytesIO(data)), None, Bound(1000, "dn_bytes")))
    for group in (
        text_items.names,
        text_items.filters,
        partial(pasted.ber_items, input_format="auto"),
    ):
        assert all(item.numbers or item.failure for item in group(lines))
    assert pasted.one_value(data.hex(" ") or " ", "hex").content == data
    pasted.one_value(text := data.decode("latin-1"))
    kinds.of_file(data)
    kinds.of_item(text)
    columns.note_on_name(text)
    columns.note_on_error(text)
    may_show(text, len(text) // 2)


class Target(NamedTuple):
    run: Callable[[bytes], None]
    seeds: Callable[[], list[bytes]]


TARGETS = {
    "capture": Target(capture_targets.capture, seeds.captures),
    "capture-with-keys": Target(capture_targets.with_keys, capture_targets.encrypted_captures),
    "capture-with-trouble": Target(capture_targets.capture, capture_targets.troubled_captures),
    "proxy-header": Target(capture_targets.proxy, capture_targets.proxy_headers),
    "sasl-token": Target(capture_targets.sasl_token, capture_targets.sasl_tokens),
    "tls-hello": Target(capture_targets.hello, capture_targets.hellos),
    "keylog": Target(capture_targets.keylog, partial(capture_targets.key_files, "keylog")),
    "keytab": Target(capture_targets.keytab, partial(capture_targets.key_files, "keytab")),
    "kerberos-token": Target(capture_targets.kerberos_token, capture_targets.kerberos_tokens),
    "ad-value": Target(capture_targets.ad_value, capture_targets.ad_values),
    "message-ber": Target(message_ber, partial(seeds.encodings, "message")),
    "sessions": Target(sessions, partial(seeds.encodings, "message")),
    "dn-ber": Target(dn_ber, partial(seeds.encodings, "dn")),
    "filter-ber": Target(filter_ber, partial(seeds.encodings, "filter")),
    "control-value": Target(control_value, seeds.control_values),
    "message-json": Target(message_json, seeds.documents),
    "url": Target(partial(text_forms, [LDAPURL]), seeds.urls),
    "active-directory": Target(
        partial(text_forms, [ExtendedDN, WellKnownDN, DNBinary]), seeds.directory_forms
    ),
    "ldif": Target(ldif, seeds.ldif),
    "template": Target(template, lambda: [b"(&(a=%s*{0})(b:=%%{a})(c>={}))"]),
    "schema": Target(schema, seeds.schemas),
    "certificate": Target(certificate, seeds.certificates),
    "issuer-serial": Target(issuer_and_serial, seeds.issuers_and_serials),
    "pasted": Target(pasted_input, seeds.pastes),
    **{
        f"filter-{name}": Target(partial(filter_text, name), partial(seeds.texts, "filter"))
        for name in ("lenient", "rfc4515")
    },
    **{
        f"dn-{name}": Target(partial(dn_text, name), partial(seeds.texts, "dn"))
        for name in ("auto", *READABLE)
    },
}
