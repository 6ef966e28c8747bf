"""Seeded inputs for comparing two copies of the package: the vectors, mutated, and soups."""

import random
from base64 import b64encode
from collections.abc import Callable

from tests.support import certificates, packets, vectors
from tests.support.certificates import tlv
from tests.support.strategies import CODECS, OIDS

_TYPES = [*OIDS, *"cn E S s uid oid.2.5.4.3 OID.2.5.04.10 1.02 5 x-1 member phone GN".split()]
_TYPES += ["a b", "postalAddress", "friendlyName", "x121Address", "subject", "3.1", "labeledURI"]
_VALUE_PIECES = [
    *'a Z 9 é € 😀 Acme # = + , ; < > / " "" \\ \\, \\+ \\/ \\\\ \\" \\# \\C3\\A9 \\E9'.split(),
    *("\\xC3\\xA9", "\\x41", "\\20", "\\ ", " ", "  ", "\t", "\n", "\r\n", "\0", "\x7f", "\x85"),
    *("#130161", "#0c0161", "#3003020101", "#1e020061", "#2c80040161", "&amp;", "-", "$", "ß"),
]
_SEPARATORS = [","] * 12 + [", ", " , ", ";", "+", " + ", "/", ",\n ", "\n", "\t,", " \n;\n"]
_OPENINGS = [""] * 12 + ["/", "/", " ", "<", "subject=", "Subject: ", "subject= /", "\n", "\ufeff"]
_CLOSINGS = [""] * 12 + [" ", ">", ",", "\n", "/", " ; ", "> "]
_ATTRIBUTES = [*"cn cn sn uidNumber member userPassword objectSid a_b 2.5.4.3 1.02 cn;x".split()]
_ATTRIBUTES += ["", "a;range=0-9", "a;range=1-*", "a;Range", r"a\20b", r"\31", "a;", "é", "dn"]
_OPERATORS = ["="] * 8 + [*">= <= ~= := :dn:= :DN:1.2:= :caseExactMatch:= > != :dn :a_b:=".split()]
_PARTS = [*r"a A 5 b é € * * ** \2a \00 \ff \C3\A9 \* \\ \ ( ) = : 0-9 cn=a".split(), " ", "\n"]
_HUGE = [b"\x84\xff\xff\xff\xff", b"\x88" + b"\xff" * 8, b"\x88\x7f" + b"\xff" * 7, b"\x80"]
_HUGE += [b"\xfe" + b"\x01" * 126, b"\x89" + bytes(8) + b"\x01", b"\xff", b"\x81\x01"]
_PLACEHOLDERS = "%s {} {0} {1} {a} %(a)s ${b} %% * * x".split()
_LDIF_LINES = [*"cn: a|CN:b|sn: 5|cn;x: é|ou : b|sn:: w6k=|sn:|uid:  a b |entryUUID: 1".split("|")]
_LDIF_LINES += [
    *"# note| more|member: cn=a|userPassword: x|changetype: modify|add: cn|-".split("|")
]
_LDIF_LINES += ["changetype: add", "control: 1.2 true", "cn:: *", "word", "\tcn: a", "a:< b", " "]
_LDIF_STARTS = ["dn: cn=a,ou=b"] * 6 + ["DN:: Y249w6k=", "dn:", "dn: a", "version: 1", "search: 2"]
_SCHEMAS = [
    "objectidentifier ex 1.2.3\n# note\nattributetype ( ex:1 NAME ( 'a' 'b' )\n\tDESC 'x'\n"
    "# inside\n  EQUALITY caseExactMatch )\n\nobjectclass ( ex:2 NAME 'c' SUP top )\n",
    "# a\n b\ndn: cn=schema\nobjectClass: top\nattributeTypes: ( 1.2.4 NAME 'c' DE\n SC 'd' )\n-\n"
    "olcAttributeTypes:: ezB9KCAxLjIuNSBOQU1F\n ICdlJyBTVVAgYyAp\n",
]
_ENCODINGS = {
    name: [bytes.fromhex(case["ber"]) for case in vectors.load(name) if "ber" in case]
    for name in ("dn", "filter", "message")
}


class Corpus:
    def __init__(self, seed: int) -> None:
        self.random = random.Random(seed)
        self.pick = self.random.choice

    def some(self, make: Callable[[], object], most: int, least: int = 0) -> list:
        return [make() for _ in range(self.random.randint(least, most))]

    def soup(self, pieces: list[str], most: int) -> str:
        few = self.pick([pieces, pieces[:6]])
        return "".join(self.some(lambda: self.pick(few), most)) * self.pick([1] * 30 + [70])

    def mutated(self, data: bytes) -> bytes:
        changed = bytearray(data)
        for _ in range(self.pick([0, 0, 1, 1, 2]) if data else 0):
            at = self.random.randrange(len(changed) + 1)
            byte = self.random.randbytes(1)
            new = self.pick([byte, byte, b"", byte * 2, b"\0", self.pick(_HUGE)])
            changed[at : at + 1] = new
        return bytes(changed)

    def name_text(self) -> str:
        def pair() -> str:
            value = self.soup(_VALUE_PIECES, 4)
            value = self.pick([value] * 5 + [f'"{value}"'])
            return self.pick(_TYPES) + self.pick(["="] * 9 + [" = ", "\n=\t"]) + value

        separator = self.pick(_SEPARATORS)
        return self.pick(_OPENINGS) + separator.join(self.some(pair, 3)) + self.pick(_CLOSINGS)

    def name_ber(self) -> bytes:
        def pair() -> bytes:
            tag = self.pick([*CODECS, 0x0C, 0x13, 0x13, 3, 4, 0x15, 0x19, 0x1B, 0x30, 0x2C])
            value = self.soup(_VALUE_PIECES, 3).encode(CODECS.get(tag, "utf-8"), "ignore")
            value = tlv(4, value) if tag & 0x20 else value
            return tlv(0x30, tlv(6, bytes.fromhex(self.pick([*OIDS.values()]))), tlv(tag, value))

        made = tlv(0x30, *self.some(lambda: tlv(0x31, *self.some(pair, self.pick([1, 2]), 1)), 3))
        return self.mutated(self.pick([made] * 4 + [self.pick(_ENCODINGS["dn"])]))

    def filter_text(self, depth: int = 0) -> str:
        if depth == 0 and self.random.random() < 0.01:
            levels = self.pick([99, 100, 101, 200, 201, 5000])
            return self.pick(["(!", "(&"]) * levels + "(a=1)" + ")" * levels
        space = self.pick([""] * 15 + [" ", "\n"])
        if depth < 3 and self.random.random() < 0.4:
            children = self.some(lambda: self.filter_text(depth + 1), self.pick([1, 3]))
            inside = self.pick("&|!") + space + space.join(children)
        else:
            inside = self.pick(_ATTRIBUTES) + self.pick(_OPERATORS) + self.soup(_PARTS, 3)
        return self.pick([f"({space}{inside})"] * 15 + [inside, f"({inside}"]) + space

    def _string(self, tag: int, pieces: list[str]) -> bytes:
        return tlv(tag, self.pick(pieces).encode() + self.pick([b""] * 9 + [b"\xff", b"\x01"]))

    def _filter(self, depth: int) -> bytes:
        tag = self.pick([0xA0, 0xA1, 0xA2] * (depth < 3) + [0xA3, 0xA3, 0xA4, 0xA6, 0x87, 0xA9])
        if tag < 0x88:
            return self._string(tag, _ATTRIBUTES)
        if tag <= 0xA2:
            return tlv(tag, *self.some(lambda: self._filter(depth + 1), 1 + (tag < 0xA2), 1))
        if tag == 0xA9:
            names = [self._string(field, _ATTRIBUTES) for field in (0x81, 0x82)]
            fields = *names[self.pick([0, 1, 2]) :], self._string(0x83, _PARTS)
            return tlv(tag, *fields, self.pick([b"", b"\x84\x01\xff"]))
        parts = self.some(lambda: self._string(self.pick([0x80, 0x81, 0x82]), [*_PARTS, ""]), 2)
        value = tlv(0x30, *parts) if tag == 0xA4 else self._string(4, _PARTS)
        return tlv(tag, self._string(4, _ATTRIBUTES), value)

    def filter_ber(self) -> bytes:
        made = self._filter(0)
        for _ in range(self.pick([0] * 200 + [99, 101, 300])):
            made = tlv(0xA2, made)
        return self.mutated(self.pick([made] * 4 + [self.pick(_ENCODINGS["filter"])]))

    def _control(self) -> bytes:
        oid, value = self.pick(
            [
                ("1.2.840.113556.1.4.319", tlv(0x30, self._integer(2), self._string(4, _PARTS))),
                ("1.2.840.113556.1.4.529", b""),
                ("1.3.6.1.1.12", self._filter(2)),
                ("1.3.6.1.1.13.1", self._entry()),
                ("1.3.6.1.4.1.42.2.27.8.5.1", bytes.fromhex("3008a003800105810101")),
                ("2.16.840.1.113730.3.4.18", b"dn:cn=\xe9"),
                ("2.16.840.1.113730.3.4.2", b""),
                ("1.2.3", b"a"),
            ]
        )
        rest = self.pick([b"", b"\x01\x01\xff"]), self.pick([b"", *[tlv(4, value)] * 5])
        return tlv(0x30, tlv(4, oid.encode()), *rest)

    def _integer(self, tag: int) -> bytes:
        size = self.pick([1] * 12 + [2, 4, 5, 8, 9, 16, 17, 0])
        return tlv(tag, self.pick([b"\x02" * size] * 3 + [self.random.randbytes(size)]))

    def _entry(self) -> bytes:
        def attribute() -> bytes:
            values = self.some(lambda: self._string(4, _VALUE_PIECES), 2)
            extension = self.pick([b""] * 20 + [b"\x85\x00"])
            return tlv(0x30, self._string(4, _ATTRIBUTES), tlv(0x31, *values), extension)

        return tlv(0x64, self._string(4, _VALUE_PIECES), tlv(0x30, *self.some(attribute, 3)))

    def message_ber(self) -> bytes:
        def text() -> bytes:
            return self._string(4, ["", "o=a", "<SID=010100000000000100000000>", "=1", "a'b", "-x"])

        options = *map(self._integer, (10, 10, 2, 2)), b"\x01\x01\x00"
        search = tlv(0x63, text(), *options, self._filter(1), tlv(0x30, *self.some(text, 2)))
        result = tlv(self.pick([0x61, 0x65, 0x65, 0x78]), self._integer(10), text(), text())
        controls = self.pick([b"", tlv(0xA0, *self.some(self._control, 2))])
        notice = self.pick([b""] * 9 + [b"\x8a\x011", b"\x8a\x011\x8b\x00"])
        op = self.pick([search, result, self._entry()])
        made = tlv(0x30, self._integer(2), op, controls, notice)
        return self.mutated(self.pick([made, self.pick(_ENCODINGS["message"])]))

    def template(self) -> tuple[str, list[object], dict[str, object]]:
        def item() -> str:
            value = self.soup(_PLACEHOLDERS, 3)
            return f"({self.pick(_ATTRIBUTES[:5])}{self.pick(_OPERATORS[:13])}{value})"

        text = self.pick([item(), f"(&{item()}(!{item()}))", self.filter_text()])
        values = self.some(lambda: self.pick(["a", "*", "é", "", " ", b"\xff", 5, True]), 2)
        return text, values, self.pick([{}, {"a": "c"}, {"a": "", "b": 7}])

    def ldif(self) -> bytes:
        def record() -> str:
            few = self.pick([_LDIF_LINES, _LDIF_LINES[:13], _LDIF_LINES[:13]])
            return "\n".join([self.pick(_LDIF_STARTS), *self.some(lambda: self.pick(few), 6)])

        text = self.pick(["\n\n"] * 5 + ["\n \n", "\n\n\t\n"]).join(self.some(record, 3))
        text = (text + self.pick(["", "\n", "\n\n"])).replace("\n", self.pick(["\n", "\r\n", "\r"]))
        return text.encode(self.pick(["utf-8"] * 7 + ["utf-8-sig", "utf-16", "cp1252"]))

    def schema(self) -> bytes:
        text = "".join(self.some(lambda: self.pick(_SCHEMAS), 2, 1))
        return self.mutated(text.replace("\n", self.pick(["\n", "\r\n"])).encode())

    def certificate(self) -> bytes:
        make = self.pick([certificates.certificate, certificates.request, certificates.crl])
        der = self.mutated(make(self.name_ber()))
        der = self.pick([der, der, der * 2, certificates.bundle(der)])
        return self.mutated(self.pick([der, certificates.pem(der).encode(), b64encode(der)]))

    def capture(self) -> bytes:
        links = [packets.Connection(("192.0.2.1", 50000 + number)) for number in range(2)]
        frames = [frame for link in links for frame in link.open()][self.pick([0, 0, 3]) :]
        for _ in range(12):
            link, data = self.pick(links), self.message_ber()
            data = self.pick([data] * 9 + [packets.rfc4121(data), packets.ntlm(data)])
            frames += self.pick([link.send, link.reply])(data, self.pick([20, 1460]))
        for _ in range(self.pick([0, 1, 3])):
            frame = frames.pop(self.random.randrange(len(frames)))
            for _ in range(self.pick([0, 1, 2])):
                frames.insert(self.random.randrange(len(frames)), frame)
        blocks = packets.pcapng([(0, 10**15 + at, frame) for at, frame in enumerate(frames)])
        return self.mutated(self.pick([packets.pcap(frames), blocks]))
