"""Prints what the package on `sys.path` makes of a corpus, a line for each input.

It uses public names alone, so that it runs on any release.
"""

import dataclasses
import io
import pickle
import sys
from collections.abc import Callable, Iterator
from typing import Any

from click.testing import CliRunner

import ldapwire as lw
from fuzz.corpus import Corpus
from ldapwire.cli import main

_WRITTEN = "rfc4514 rfc2253 rfc1779 rfc1485 openssl openssl-oneline openssl-rfc2253 dotnet".split()
_ENTRY = {"cn": ["a b", "é", "A"], "uidNumber": "5", "member": "cn=a", "cn;x": "b"}
_ARGUMENTS = [None, True, 0, 3, -1, 2**31, 2**200, 1.5, "", "é", "\udcff", "\ud800", b"", b"\xff"]
_ARGUMENTS += [bytearray(b"\x85\0"), [], ["a"], (b"a",), [1], {"a": 1}, lw.DN.parse("cn=a")]
_ARGUMENTS += [
    lw.Present("a"),
    lw.Attribute("a"),
    [lw.Attribute("a")],
    lw.WhoAmI(),
    [lw.SDFlags(1)],
]
_LIMITS = [lw.Limits()] * 6 + [lw.Limits(*[1 << 70] * 4, 200), lw.Limits(40, 40, 60, 3, 1)]


class _Text(str):
    pass


class _Bytes(bytes):
    pass


def _outcome(function: Callable[..., Any], *arguments: Any, **options: Any) -> Any:
    try:
        return function(*arguments, **options)
    except lw.LDAPWireError as error:
        return type(error).__name__, str(error)


def _command(data: bytes, *arguments: str) -> tuple[int, bytes, bytes]:
    done = CliRunner().invoke(main, arguments, data, catch_exceptions=False)
    return done.exit_code, done.stdout_bytes, done.stderr_bytes


def _text(corpus: Corpus, text: str) -> str | bytes:
    return corpus.pick([text, text, _Text(text), text.encode(), _Bytes(text.encode())])


def _bytes(corpus: Corpus, data: bytes) -> Any:
    return corpus.pick([bytes, bytes, _Bytes, bytearray, memoryview])(data)


def _style(corpus: Corpus) -> dict[str, Any]:
    flags = {flag: corpus.pick([False, False, True]) for flag in ("exact", "ascii")}
    return {"dialect": corpus.pick(_WRITTEN), **flags}


def _about_name(dn: Any, styles: list[dict[str, Any]]) -> Iterator[Any]:
    yield dn
    if isinstance(dn, lw.DN):
        yield _outcome(dn.to_ber), dn.normalized(), dn.values("cn"), dn.parent
        yield [(a, a.oid, _outcome(getattr, a, "ber"), _outcome(str, a)) for r in dn for a in r]
        yield [_outcome(dn.format, **style) for style in styles]
        yield _outcome(lw.x509.subject_hash, dn), lw.compare_dns(dn, lw.DN(dn.rdns[::-1]))
        copy = pickle.loads(pickle.dumps(dn))
        yield copy == dn, _outcome(copy.format, exact=True)


def name_text(corpus: Corpus) -> Iterator[Any]:
    text = _text(corpus, corpus.name_text())
    yield text
    options = {"prefer_printable": corpus.pick([False, True]), "limits": corpus.pick(_LIMITS)}
    for dialect in ("lenient", *_WRITTEN):
        yield dialect, _outcome(lw.dn_to_ber, text, dialect=dialect, **options)
        dn = _outcome(lw.DN.parse, text, dialect=dialect, **options)
        yield from _about_name(dn, [_style(corpus)])


def name_ber(corpus: Corpus) -> Iterator[Any]:
    yield (ber := corpus.name_ber()).hex()
    data, limits, styles = (
        _bytes(corpus, ber),
        corpus.pick(_LIMITS),
        [_style(corpus) for _ in "abc"],
    )
    yield styles, [_outcome(lw.ber_to_dn, data, limits=limits, **style) for style in styles]
    yield from _about_name(_outcome(lw.DN.from_ber, data, limits=limits), styles)
    if corpus.pick(range(10)) == 0:
        yield _command(ber, "dn", "explain", "--input-format=raw")


def _about_filter(value: Any) -> Iterator[Any]:
    yield value
    if isinstance(value, lw.Filter):
        yield value.to_ber(), str(value), value.format(indent=1, ascii=True), value.simplify()
        yield value.matches(_ENTRY, dn="cn=a"), [type(node) for node in value.walk()]
        yield _outcome(lambda: ~(value | value) & value), pickle.loads(pickle.dumps(value)) == value


def filter_text(corpus: Corpus) -> Iterator[Any]:
    yield (text := _text(corpus, corpus.filter_text()))
    for dialect in ("lenient", "rfc4515"):
        options = {"dialect": dialect, "limits": corpus.pick(_LIMITS)}
        yield _outcome(lw.filter_to_ber, text, **options)
        yield from _about_filter(_outcome(lw.Filter.parse, text, **options))


def filter_ber(corpus: Corpus) -> Iterator[Any]:
    yield (ber := corpus.filter_ber()).hex()
    data, limits = _bytes(corpus, ber), corpus.pick(_LIMITS)
    yield _outcome(lw.ber_to_filter, data, limits=limits)
    yield from _about_filter(_outcome(lw.Filter.from_ber, data, limits=limits))


def message(corpus: Corpus) -> Iterator[Any]:
    yield (ber := corpus.message_ber()).hex()
    yield (value := _outcome(lw.Message.from_ber, _bytes(corpus, ber), limits=corpus.pick(_LIMITS)))
    yield _outcome(lw.MessageReader().feed, ber)
    if isinstance(value, lw.Message):
        yield value.to_ber(), [_outcome(control.decode) for control in value.controls]
        yield pickle.loads(pickle.dumps(value)) == value
        options = corpus.pick([["--json"], ["--json", "--show-secrets"], []])
        yield _command(ber, "message", "decode", "--input-format=raw", *options)


def template(corpus: Corpus) -> Iterator[Any]:
    text, values, named = corpus.template()
    yield text, values, named
    yield (made := _outcome(lw.FilterTemplate, text))
    if isinstance(made, lw.FilterTemplate):
        yield _outcome(made.fill, *values, **named)


def constructor(corpus: Corpus) -> Iterator[Any]:
    """The arguments of a valid value, with one of them replaced by anything."""
    message = _outcome(lw.Message.from_ber, corpus.message_ber())
    if isinstance(message, lw.Message):
        parts = [*message.controls, *getattr(message.op, "attributes", ())]
        value = corpus.pick([message, message.op, message.op, *parts])
        if dataclasses.is_dataclass(value) and (fields := dataclasses.fields(value)):
            change = {corpus.pick(fields).name: corpus.pick(_ARGUMENTS)}
            yield type(value).__name__, change
            try:
                yield _outcome(dataclasses.replace, value, **change)
            except TypeError as error:
                yield str(error)


def _about_entry(entry: lw.Entry, corpus: Corpus) -> Iterator[Any]:
    yield entry.dn, dict(entry), entry.get("CN"), pickle.loads(pickle.dumps(entry)) == entry
    yield entry.select(corpus.pick([["*"], ["+"], ["name"], ["1.1"], ["cn;x", "SN"]]))
    yield lw.Message(1, entry.to_search_result_entry()).to_ber()
    wanted = _outcome(lw.Filter.parse, corpus.filter_text())
    yield isinstance(wanted, lw.Filter) and wanted.matches(entry)


def ldif(corpus: Corpus) -> Iterator[Any]:
    yield (data := corpus.ldif())
    yield (records := _outcome(lambda: list(lw.read_ldif(io.BytesIO(data)))))
    for record in records if isinstance(records, list) else ():
        yield _outcome(lw.to_ldif, record)
        yield from _about_entry(record, corpus) if isinstance(record, lw.Entry) else ()
    yield _command(data, "filter", "match", "--explain", "(|(cn=a*)(ou:dn:=b)(!(sn=5)))")
    yield _command(data, "dn", "convert")


def schema(corpus: Corpus) -> Iterator[Any]:
    yield (data := corpus.schema())
    registry = _outcome(lw.Registry().extend_from_schema, data)
    yield list(registry)


def certificate(corpus: Corpus) -> Iterator[Any]:
    yield (data := corpus.certificate())[:200]
    yield _outcome(lw.x509.read_names, data, extensions=corpus.pick([False, True]))


def capture(corpus: Corpus) -> Iterator[Any]:
    data = corpus.capture()
    for view in ([], ["--json"], ["--csv"], ["--summary"], ["--show-secrets", "--op=search,bind"]):
        yield _command(data, "capture", *view, "-")


# With the share of the inputs that each gets.
KINDS = dict.fromkeys((name_text, name_ber, filter_text, filter_ber, message, constructor), 1)
KINDS |= {template: 0.5, ldif: 0.25, schema: 0.25, certificate: 0.25, capture: 0.05}

if __name__ == "__main__":
    seed, count = map(int, sys.argv[1:3])
    print(lw.__file__)
    for kind, share in KINDS.items():
        for number in range(int(count * share) if kind.__name__ in sys.argv[3:] else 0):
            corpus = Corpus(seed << 32 | number)
            print(kind.__name__, number, *map(ascii, kind(corpus)), sep="\t")
