"""Active Directory's values in words, against Samba."""

import json
import random
import subprocess

import pytest

import ldapwire as lw
from ldapwire.ad import flags
from ldapwire.ad.values import explain_value
from tests.support import lab
from tests.support.tools import missing, program, run

_IMPORTS = """
import json, sys, samba, samba.dsdb
from samba.dcerpc import misc, nbt, security
from samba.ndr import ndr_pack, ndr_unpack
print(json.dumps([%s for x in json.load(sys.stdin)]))
"""


def samba(expression, inputs):
    """Samba's modules belong to the system's Python."""
    python = "/usr/bin/python3"
    program(python, "python3-samba")
    if subprocess.run([python, "-Ic", "import samba"], capture_output=True).returncode:
        missing("needs Samba's modules (Debian package python3-samba)")
    return json.loads(run(python, "-Ic", _IMPORTS % expression, input=json.dumps(inputs).encode()))


def recorded(name, capture="ad-values.pcap"):
    ops = [record.message.op for record in lw.read_capture(lab.FOLDER / capture)]
    entries = [op for op in ops if isinstance(op, lw.SearchResultEntry)]
    values = [v for op in entries for a in op.attributes if a.type == name for v in a.values]
    assert values
    return values


@pytest.mark.parametrize(
    ("name", "expression"),
    [
        ("nTSecurityDescriptor", "ndr_unpack(security.descriptor, bytes.fromhex(x)).as_sddl()"),
        ("objectSid", "str(ndr_unpack(security.dom_sid, bytes.fromhex(x)))"),
        ("objectGUID", "str(ndr_unpack(misc.GUID, bytes.fromhex(x)))"),
    ],
)
def test_recorded_values_read_as_samba_reads_them(name, expression):
    values = recorded(name)
    assert [explain_value(name, v) for v in values] == samba(expression, [v.hex() for v in values])


def test_security_descriptors_give_sambas_sddl():
    chance = random.Random(1)
    sids = "DA BA WD SY AU CO PS RU ED AN S-1-5-21-9-8-7-1105 S-1-5-32-999".split()
    guid = "ab721a53-1e2f-11d0-9819-00aa0040529b"

    def some(words):
        return "".join(word for word in words.split() if chance.random() < 0.3)

    def ace(kind):
        guids = [chance.choice(["", guid]) * (kind[0] == "O") for _ in range(2)]
        rights = hex(chance.getrandbits(32) & chance.choice([0xF00F01FF, 0x001F01FF]))
        fields = kind, some("OI CI NP IO ID SA FA"), rights, *guids, chance.choice(sids)
        return f"({';'.join(fields)})"

    def acl(kinds):
        return some("P AI AR") + "".join(
            ace(chance.choice(kinds)) for _ in range(chance.randint(1, 4))
        )

    texts = [
        f"O:{chance.choice(sids)}G:DUD:{acl(['A', 'D', 'OA', 'OD'])}S:{acl(['AU', 'OU'])}"
        for _ in range(200)
    ]
    built = "security.descriptor.from_sddl(x, security.dom_sid('S-1-5-21-1-2-3'))"
    for data, theirs in samba(f"(ndr_pack({built}).hex(), {built}.as_sddl())", texts):
        assert explain_value("nTSecurityDescriptor", bytes.fromhex(data)) == theirs
        assert explain_value("nTSecurityDescriptor", bytes.fromhex(data)[:-1]) is None


def test_flags_and_times_are_put_in_words():
    names = list(flags.ACCOUNT.values())
    assert samba("getattr(samba.dsdb, 'UF_' + x)", names) == list(flags.ACCOUNT)
    [word] = samba("samba.dsdb.GTYPE_SECURITY_DOMAIN_LOCAL_GROUP", [0])
    assert explain_value("groupType", b"%d" % word) == "DOMAIN_LOCAL|SECURITY"
    assert explain_value("userAccountControl", b"518") == "ACCOUNTDISABLE|NORMAL_ACCOUNT|0x4"
    [ticks] = samba("samba.unix2nttime(x)", [1_700_000_000])
    assert explain_value("pwdLastSet", b"%d" % ticks) == "2023-11-14T22:13:20Z"
    assert explain_value("accountExpires", b"9223372036854775807") == "never"
    assert explain_value("maxPwdAge", b"-36288000000000") == "42 days, 0:00:00"
    assert explain_value("msLAPS-PasswordExpirationTime", b"0") == "expired"
    assert explain_value("lastLogon", b"0") == "not recorded"
    assert explain_value("lastLogon", b"soon") is None
