"""What users stored with a release still loads. Never rewrite the file that this reads."""

import pickle
from pathlib import Path

import ldapwire as lw


def values():
    search = lw.SearchRequest("o=a", 9, lw.Filter.parse("(&(a=b*c)(!(d:dn:=e)))"))
    message = lw.Message(1, search, [lw.PagedResults(5).to_control()])
    place = 10**18, 7, lw.Endpoint("192.0.2.1", 1), lw.Endpoint("2001:db8::1", 389), "tcp", 1
    return [
        lw.DN.parse("CN=#130161+madeUp=b,O=é"),
        lw.MessageRecord(*place, message),
        lw.EventRecord(*place, "gap", "packets are missing", 3),
        lw.LDAPURL.parse("ldap://a.test/o=a?cn?sub?(a=1)?!x=y"),
        lw.ExtendedDN.parse("<SID=S-1-1-0>;CN=a"),
        lw.Limits(nesting=5),
    ]


def test_pickles_of_release_0_1():
    assert pickle.loads((Path(__file__).parent / "stored-0.1.pickle").read_bytes()) == values()
