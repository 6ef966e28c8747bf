"""`read_exchanges`."""

import pickle

import pytest

import ldapwire as lw
from tests.capture.traffic import DONE, ENTRY, ask, exchanges_in
from tests.support.packets import Connection


def test_an_exchange_has_its_messages_and_can_be_stored():
    link, search = Connection(), lw.SearchRequest("o=a")
    proxied = [lw.ProxiedAuthorization("dn:cn=b").to_control()]
    reference = lw.SearchResultReference(["ldap://b.test/o=b"])
    [found] = exchanges_in(
        link.open() + ask(link, 1, search, ENTRY, reference, DONE, controls=proxied)
    )
    assert (found.request.op, [m.op for m in found.responses]) == (search, [ENTRY, reference, DONE])
    assert (found.user, found.proxied_user, found.latency, found.frame) == ("", "dn:cn=b", 0.003, 3)
    assert (found.referrals, found.failed, found.reason) == (("ldap://b.test/o=b",), False, None)
    assert {pickle.loads(pickle.dumps(found)), found} == {found}


def test_exchanges_need_a_source():
    with pytest.raises(TypeError, match="at least one"):
        next(lw.read_exchanges())
