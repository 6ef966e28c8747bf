"""`read_capture`, on our own capture and on other people's."""

import csv
import gzip
import io
import json
import pickle
from collections import Counter
from xml.etree import ElementTree

import pytest

from ldapwire import Filter, MessageRecord, SearchRequest, read_capture
from tests.capture.traffic import stream_of
from tests.support import vectors
from tests.support.packets import pcap
from tests.support.tools import program, run, samples


def test_a_source_is_a_path_or_a_binary_file_and_may_be_gzipped(tmp_path):
    path = tmp_path / "a.pcap.gz"
    path.write_bytes(gzip.compress(pcap(stream_of(2))))
    assert [len(list(read_capture(each))) for each in (path, str(path))] == [2, 2]
    for wrong in (b"bytes", io.StringIO("text")):
        with pytest.raises(TypeError, match="binary file"):
            list(read_capture(wrong))


def test_the_recorded_capture_encodes_to_its_own_bytes():
    found, data = list(read_capture(vectors.CAPTURE)), vectors.CAPTURE.read_bytes()
    assert len(found) == 41 and all(record.message.to_ber() in data for record in found)
    assert pickle.loads(pickle.dumps(found)) == found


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


def test_our_own_capture_gives_what_tshark_finds(cli):
    expected = list(tshark_messages(vectors.CAPTURE, "-d", "tcp.port==3890,ldap"))
    assert list(our_messages(cli, vectors.CAPTURE)) == expected


@pytest.fixture
def manifest():
    folder = samples("captures")
    with (folder / "manifest.tsv").open(encoding="utf-8") as file:
        return [
            row | {"path": folder / row["file"]} for row in csv.DictReader(file, delimiter="\t")
        ]


@pytest.mark.long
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
