"""Replies to a netlogon ping, in words."""

import struct

import ldapwire as lw
from ldapwire.ad.values import explain_value
from tests.support import lab
from tests.support.tools import program, run


def test_replies_read_as_tshark_reads_them():
    names = {"forest": "forest", "hostname": "host", "nb_domain": "NetBIOS domain"}
    names |= {
        "sitename": "server site",
        "clientsitename": "client site",
        "domain.guid": "domain GUID",
    }
    path, fields = lab.FOLDER / "ad-cldap-ping.pcap", [f"-emscldap.{name}" for name in names]
    rows = run(program("tshark", "tshark"), "-r", path, "-Ymscldap.forest", "-Tfields", *fields)
    exchanges = list(lw.read_exchanges(path))
    for exchange, row in zip(exchanges, rows.splitlines(), strict=True):
        for name, value in zip(names.values(), row.split("\t"), strict=True):
            assert f" {name} {value}," in exchange.notes[0]
    assert len(exchanges) == 3


def test_an_old_reply_is_read_and_a_name_that_loops_is_not():
    """[MS-ADTS] 6.3.1.7"""
    old = (
        b"\x15\0"
        + "\\\\DC\0ann\0ACME\0".encode("utf-16-le")
        + struct.pack("<IHH", 1, 0xFFFF, 0xFFFF)
    )
    words = "NetBIOS name \\\\DC, user ann, NetBIOS domain ACME, state user unknown"
    assert explain_value("Netlogon", old) == words
    assert explain_value("Netlogon", b"\x17" + bytes(23) + b"\xc0\x18") is None
