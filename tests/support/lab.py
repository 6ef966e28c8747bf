"""The recordings in tests/lab, and their frames for a test to change."""

import csv
import struct

from ldapwire import MessageRecord
from ldapwire.protocol.operations import OPERATION_NAMES
from tests.support.tools import ROOT

FOLDER = ROOT / "tests" / "lab"


def table(path):
    return list(csv.DictReader(path.read_text().splitlines(), delimiter="\t"))


def keys_of(row, folder=FOLDER):
    return {} if row["keys"] == "-" else {row["keys"].rpartition(".")[2]: folder / row["keys"]}


def listed(records):
    return [
        {
            "id": str(r.message.id),
            "operation": OPERATION_NAMES[type(r.message.op)],
            "frame": str(r.frame),
        }
        for r in records
        if isinstance(r, MessageRecord)
    ]


def frames(path):
    """Of a little-endian pcap file."""
    data, at, found = path.read_bytes(), 24, []
    while at < len(data):
        [size] = struct.unpack_from("<I", data, at + 8)
        found.append(data[at + 16 : (at := at + 16 + size)])
    return found


def payload_size(frame):
    """Of TCP in IPv4 in Ethernet."""
    return len(frame) - 34 - 4 * (frame[46] >> 4)
