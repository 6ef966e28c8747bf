"""Several files, which are one capture only if they come from a ring buffer."""

import csv
import io

import ldapwire as lw
from ldapwire import Message
from tests.capture.traffic import DELETE, DONE, ask, bind
from tests.support import lab, vectors
from tests.support.packets import Connection, pcap
from tests.support.tools import ROOT


def csv_rows(cli, *arguments, **options):
    return list(csv.DictReader(io.StringIO(cli("capture", "--csv", *arguments, **options).out)))


def test_a_ring_buffer_in_any_order_is_one_capture(cli, tmp_path):
    link, big = Connection(), lw.SearchResultEntry("o=a", [lw.Attribute("a", [bytes(300)])])
    frames = (
        link.open()
        + ask(link, 1, bind("cn=one"), lw.BindResponse())
        + ask(link, 2, lw.SearchRequest("o=a"))
    )
    frames += link.reply(Message(2, big).to_ber() + Message(2, DONE).to_ber(), 50) + ask(
        link, 3, DELETE
    )
    data = pcap(frames)
    for n in range(len(frames)):
        piece = data[len(pcap(frames[:n])) : len(pcap(frames[: n + 1]))]
        (tmp_path / f"dc.pcap{(n + 5) % len(frames)}").write_bytes(data[:24] + piece)
    whole, ring = csv_rows(cli, "-", input=data), csv_rows(cli, *sorted(tmp_path.iterdir()))
    assert [row | {"file": "", "frame": ""} for row in ring] == [
        row | {"file": "", "frame": ""} for row in whole
    ]
    assert [(row["frame"], row["user"], row["entries"]) for row in ring][1] == ("1", "cn=one", "1")
    assert [e.file[-1] for e in lw.read_exchanges(*tmp_path.iterdir())] == ["7", "9", "4"]


def test_unrelated_files_give_their_own_rows(cli):
    paths = [
        *sorted((ROOT / "tests/cases/files").glob("[!r]*.pcap")),
        *lab.FOLDER.glob("plain*.pcap"),
    ]
    paths += [vectors.CAPTURE, vectors.CAPTURE]
    alone = [{"file": str(path)} | row for path in paths for row in csv_rows(cli, path)]
    assert sorted(map(str, csv_rows(cli, *paths))) == sorted(map(str, alone))
