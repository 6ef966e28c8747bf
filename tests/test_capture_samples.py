"""Other people's captures, against tshark."""

import csv
import json
from collections import Counter
from decimal import Decimal
from xml.etree import ElementTree

import pytest

from ldapwire import Filter, MessageRecord, SearchRequest, read_capture
from ldapwire.capture.files.formats import read_frames
from ldapwire.capture.files.frames import NO_PACKET
from tests.support import vectors
from tests.support.tools import program, run, samples

OUR_NAMES = "name", "baseObject", "objectName", "object", "entry", "matchedDN"
THEIR_NAMES = {f"ldap.{name}" for name in (*OUR_NAMES, "delRequest")}


def tshark_messages(path, *options):
    """Each message's operation, ID and DN."""
    pdml = run(program("tshark", "tshark"), "-nr", path, *options, "-Yldap or cldap", "-Tpdml")
    for element in ElementTree.fromstring(pdml).iterfind(
        ".//field[@name='ldap.LDAPMessage_element']"
    ):
        operation = element.find("field[@name='ldap.protocolOp']")
        names = [field for field in operation.iter() if field.get("name") in THEIR_NAMES]
        yield (
            operation.get("showname").split()[1],
            int(element.find("field[@name='ldap.messageID']").get("show")),
            bytes.fromhex(names[0].get("value", "")).decode(errors="replace") if names else "",
        )


def our_messages(cli, path):
    outcome = cli("capture", "--json", path)
    assert outcome.status == 0
    for line in map(json.loads, outcome.out.splitlines()):
        if "op" in line:
            name = next((line[key] for key in OUR_NAMES if key in line), "")
            text = (
                name
                if isinstance(name, str)
                else bytes.fromhex(name["hex"]).decode(errors="replace")
            )
            yield line["op"], line["id"], text


def test_our_own_capture(cli):
    expected = list(tshark_messages(vectors.CAPTURE, "-d", "tcp.port==3890,ldap"))
    assert list(our_messages(cli, vectors.CAPTURE)) == expected


@pytest.fixture
def manifest():
    folder = samples("captures")
    with (folder / "manifest.tsv").open(encoding="utf-8") as file:
        return [
            row | {"path": folder / row["file"]} for row in csv.DictReader(file, delimiter="\t")
        ]


def test_the_samples_give_what_tshark_finds(cli, manifest):
    total = 0
    for row in manifest:
        theirs = Counter(tshark_messages(row["path"], *row["tshark_options"].split()))
        assert Counter(our_messages(cli, row["path"])) == theirs, row["file"]
        assert theirs.total() == int(row["messages"])
        total += theirs.total()
    assert total >= 615


def test_every_filter_parses_back_and_every_unread_buffer_is_counted(manifest):
    filters = []
    for row in manifest:
        found = list(read_capture(row["path"]))
        operations = [r.message.op for r in found if isinstance(r, MessageRecord)]
        filters += [op.filter for op in operations if isinstance(op, SearchRequest)]
        kind, _, count = row["sasl_buffers"].partition("=")
        sealed = sum(getattr(record, "event", None) == "sealed" for record in found)
        assert sealed == (int(count) if kind.endswith(("sealed", "undecoded")) else 0)
    assert filters and [Filter.parse(str(each), dialect="rfc4515") for each in filters] == filters


def test_pcapng_counts_and_times_equal_tsharks():
    paths = sorted(samples("pcapng-format").rglob("*.pcapng"))
    assert len(paths) >= 48
    for path in paths:
        fields = "-Tfields", "-eframe.time_epoch", "-eframe.cap_len"
        said = [
            line.split("\t")
            for line in run(program("tshark", "tshark"), "-nr", path, *fields).splitlines()
        ]
        with path.open("rb") as file:
            frames = list(read_frames(file))
        assert len(frames) == len(said), path.name
        for (_, time_ns, link_type, data, _), (time, size) in zip(frames, said, strict=True):
            assert time_ns == (int(Decimal(time) * 10**9) if time else None), path.name
            assert link_type == NO_PACKET or len(data) == int(size)
