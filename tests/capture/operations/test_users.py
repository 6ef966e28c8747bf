"""Whom a connection is bound as."""

import csv
import io

import pytest

import ldapwire as lw
from ldapwire.capture.operations import users
from tests.capture.traffic import DELETE, DELETED, DONE, ask, bind, exchange, exchanges_in, search
from tests.support.packets import CLIENT, Connection, pcap


@pytest.mark.parametrize(
    ("order", "user"),
    [
        ("01234567", "cn=two"),
        ("0123467", None),  # the rebind's response is lost
        ("0123567", None),  # its request
        ("012367", None),  # both
        ("01235467", "cn=two"),
        ("01234657", "cn=two"),  # the delete does not wait for the bind
        ("01234576", "cn=two"),
        ("67", None),  # the capture starts late
    ],
)
def test_the_user_after_a_rebind_is_named_only_if_the_capture_shows_it(order, user):
    link = Connection()
    frames = link.open() + ask(link, 1, bind("cn=one"), lw.BindResponse())
    frames += ask(link, 2, bind("cn=two"), lw.BindResponse()) + ask(link, 3, DELETE, DELETED)
    [delete] = [e for e in exchanges_in([frames[int(n)] for n in order]) if e.operation == "delete"]
    assert (delete.user, delete.result) == (user, 0) and delete.request.op == DELETE
    assert any("user unknown" in note for note in delete.notes) == (user is None)


@pytest.mark.parametrize("lost", [4, 5])
def test_a_loss_in_one_direction_hides_no_bind(lost):
    link = Connection()
    frames = link.open() + ask(link, 1, bind("cn=one"), lw.BindResponse())
    frames += ask(link, 2, lw.SearchRequest("o=a"), DONE) + ask(link, 3, DELETE, DELETED)
    del frames[lost]
    assert [e.user for e in exchanges_in(frames) if e.operation == "delete"] == ["cn=one"]


def test_a_failed_bind_and_a_fast_bind_leave_it_anonymous():
    link, fast = Connection(), lw.ExtendedRequest("1.2.840.113556.1.4.1781")
    frames = link.open() + ask(link, 1, bind("cn=one"), lw.BindResponse())
    frames += ask(link, 2, bind("cn=two"), lw.BindResponse(49)) + ask(
        link, 3, fast, lw.ExtendedResponse()
    )
    frames += ask(link, 4, bind("cn=three"), lw.BindResponse()) + ask(link, 5, DELETE, DELETED)
    assert [e.user for e in exchanges_in(frames)] == ["cn=one", "cn=two", "", "cn=three", ""]


def test_a_user_that_the_bound_dropped_does_not_pass_for_anonymous(cli, monkeypatch):
    monkeypatch.setattr(users, "MAX_USERS", 1)
    links = [Connection((CLIENT[0], port)) for port in (1, 2, 3)]
    bind = lw.BindRequest("cn=me", lw.SimpleCredentials("pw"))
    frames = [frame for link in links[:2] for frame in exchange(link, 1, bind, lw.BindResponse())]
    frames += [frame for link in links for frame in exchange(link, 2, search(), DONE)]
    out = cli("capture", "--csv", "--op", "search", "-", input=pcap(frames)).out
    found = [row["user"] for row in csv.DictReader(io.StringIO(out))]
    assert found == ["(not remembered)", "cn=me", ""]
