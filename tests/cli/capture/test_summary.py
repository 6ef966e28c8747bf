"""`ldapwire capture --summary`."""

import ldapwire as lw
from tests.capture.traffic import DELETE, DELETED, DONE, ENTRY, ask, exchange, search
from tests.support.packets import Connection, pcap


def test_the_summary_counts_clients_results_binds_and_searches(cli):
    link = Connection()
    frames = exchange(
        link, 1, lw.BindRequest("cn=me", lw.SimpleCredentials("pw")), lw.BindResponse(49)
    )
    frames += exchange(link, 2, search("(uid=a)"), DONE)
    request, reply = exchange(link, 3, search("(uid=slow)"), ENTRY, DONE)
    out = cli("capture", "--summary", "-", input=pcap([*frames, request, b"", b"", reply])).out
    text = " ".join(out.split())
    assert "Clients: 3 192.0.2.1" in text and "Results: 2 success 1 invalidCredentials" in text
    assert "CLEARTEXT password: 1 cn=me from 192.0.2.1: invalidCredentials" in text
    assert "(ms): 3.000 192.0.2.1 1 entry -b 'o=a b' -s sub '(uid=slow)'" in text
    assert text.endswith("shapes: 2 (uid=?)")


def test_percentiles_are_by_the_nearest_rank(cli):
    frames, link = [], Connection()
    for number in range(1, 101):
        request, response = ask(link, number, DELETE, DELETED)
        frames += [request, *[b""] * (number - 1), response]
    out = cli("capture", "--summary", "-", input=pcap(frames)).out
    assert (
        "100 delete 50 90 95 99 100" in " ".join(out.split())
        and out.isascii()
        and "\x1b" not in out
    )
