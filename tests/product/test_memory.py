"""Within the default limits, one message, filter or record is read in 1 GiB, or refused."""

import io
import subprocess
import sys

import pytest

import ldapwire as lw
from ldapwire import LimitError, Limits
from tests.support.certificates import tlv
from tests.support.tools import ROOT


def message(op, controls=b""):
    return tlv(0x30, tlv(2, b"\1"), op, controls and tlv(0xA0, controls))


def entry(attributes):
    return message(tlv(0x64, tlv(4, b"o=a"), tlv(0x30, attributes)))


def read_ldif(text, **options):
    return list(lw.read_ldif(io.BytesIO(text), **options))


def with_values(values):
    return entry(tlv(0x30, tlv(4, b"member"), tlv(0x31, values)))


FROM_BER = lw.Message.from_ber
# How to read it, how to make it with n items, and how many of them the default limits allow.
MANY = {
    "values": (FROM_BER, lambda n: with_values(b"\4\2ab" * n), 2**21 - 8),
    "attributes": (FROM_BER, lambda n: entry(b"0\6\4\2ab1\0" * n), 2**18),
    "controls": (FROM_BER, lambda n: message(b"B\0", b"0\4\4\2ab" * n), 2**18),
    "references": (FROM_BER, lambda n: message(tlv(0x73, b"\4\2ab" * n)), 2**21),
    "filters": (lw.ber_to_filter, lambda n: tlv(0xA1, b"\x87\2ab" * n), 2**21),
    "negations": (lw.ber_to_filter, lambda n: tlv(0xA1, b"\xa2\2\xa0\0" * n), 2**20),
    "filters as text": (lw.filter_to_ber, lambda n: "(|" + "(ab=cd)" * n + ")", 2**21),
    "substrings": (lw.filter_to_ber, lambda n: "(a=" + "*" * n + ")", 2**21),
    "placeholders": (lw.FilterTemplate, lambda n: "(|" + "(a=%s)" * n + ")", 2**18),
    "URL attributes": (lw.LDAPURL.parse, lambda n: "ldap:///?" + "ab," * n + "c", 2**18),
    "LDIF values": (read_ldif, lambda n: b"dn: o=a\n" + b"a: bc\n" * n, 2**21 - 9),
    "LDIF changes": (
        read_ldif,
        lambda n: b"dn: o=a\nchangetype: modify\n" + b"delete: ab\n-\n" * n,
        (2**21 - 2) // 10,
    ),
}


@pytest.mark.parametrize("kind", MANY)
def test_more_parts_than_the_limit_are_refused(kind):
    read, make, _ = MANY[kind]
    assert read(make(5), limits=Limits(parts=100))
    with pytest.raises(LimitError, match=r"Limits\.parts"):
        read(make(101), limits=Limits(parts=100))


@pytest.mark.parametrize(
    "read",
    [
        lambda name: read_ldif(f"dn: o=a\n{name}: v\n".encode()),
        lambda name: lw.Entry.from_message(lw.SearchResultEntry("o=a", [lw.Attribute(name, "v")])),
        lambda name: lw.Present("cn").matches({name: "v"}),
    ],
)
def test_a_description_has_a_bounded_number_of_options(read):
    assert read("cn" + ";x" * 10_000)
    with pytest.raises(LimitError, match="10,000 options"):
        read("cn" + ";x" * 10_001)


def test_the_limit_on_parts_grows_with_those_on_bytes():
    assert Limits(message_bytes=10, filter_bytes=10).parts == Limits().parts == 2**21
    assert Limits(message_bytes=128 << 20).parts == Limits(filter_bytes=32 << 20).parts == 2**22


def test_the_command_names_the_option(cli):
    document = '{"id": 1, "op": "searchResRef", "uris": [' + '"a,b", ' * 20 + '"c"]}'
    assert cli("message", "encode", "--limit", "parts=30", document).status == 0
    assert "--limit parts=N" in cli("message", "encode", "--limit", "parts=9", document).err


def in_one_gibibyte(code):
    pytest.importorskip("resource")
    cap = "import resource; resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))"
    script = f"{cap}\nfrom {__name__} import *\n{code}"
    done = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


@pytest.mark.long
@pytest.mark.parametrize("kind", MANY)
def test_the_most_parts_that_are_allowed_fit(kind):
    in_one_gibibyte(
        f"read, make, most = MANY[{kind!r}]\n"
        "assert read(make(most))\n"
        "pytest.raises(LimitError, read, make(most + 1))"
    )


@pytest.mark.long
def test_a_group_of_a_million_members_is_read():
    in_one_gibibyte(
        "names = [b'uid=user%d,ou=People,dc=example,dc=test' % n for n in range(10**6)]\n"
        "ber = with_values(b''.join(tlv(4, name) for name in names))\n"
        "group = lw.Entry.from_message(FROM_BER(ber))\n"
        "assert list(group['member']) == names\n"
        "assert read_ldif(lw.to_ldif(group).encode())[0]['member'] == group['member']"
    )


@pytest.mark.long
def test_the_values_of_many_controls_share_one_bound():
    in_one_gibibyte(
        "keys = tlv(4, tlv(0x30, b'0\\4\\4\\2ab' * 2**18))\n"
        "control = tlv(0x30, tlv(4, lw.SortRequest.oid.encode()), keys)\n"
        "document = FROM_BER(message(b'B\\0', control * 40)).to_dict()\n"
        "assert 'Limits.parts' in document['controls'][0]['malformed']"
    )
