"""What users stored with a release still loads. Never rewrite the files that this reads."""

import csv
import json
import pickle
from pathlib import Path

import pytest

import ldapwire as lw
from tests.support.tools import VECTORS

CAPTURE = VECTORS / "openldap.pcap"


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


def test_pickles_of_release_0_1_load():
    assert pickle.loads((Path(__file__).parent / "stored-0.1.pickle").read_bytes()) == values()


def values_of_0_2():
    ends = lw.Endpoint("192.0.2.1", 1), lw.Endpoint("192.0.2.2", 636)
    request, response = lw.Message(1, lw.DelRequest("o=a")), lw.Message(1, lw.DelResponse(50))
    return [
        lw.Entry("o=a", {"o": "a", "jpegPhoto": [b"\xff"]}),
        lw.FilterTemplate("(&(a=%s)(b=*%s*))"),
        lw.MessageRecord(1, 2, *ends, "tcp", 1, request, protection="TLS 1.3"),
        lw.x509.ExtensionName("subjectAltName", lw.DN.parse("CN=a")),
        lw.Exchange(
            file="a.pcap",
            frame=2,
            time_ns=1,
            client=ends[0],
            server=ends[1],
            connection=1,
            id=1,
            operation="delete",
            request=request,
            responses=(response,),
            user="cn=a",
            proxied_user=None,
            failed=True,
            result=lw.ResultCode(50),
            latency=0.5,
            reason=None,
            referrals=(),
            notes=("a",),
            cleartext_password=False,
            protection="TLS 1.3",
        ),
    ]


def test_pickles_of_release_0_2_load():
    stored = pickle.loads((Path(__file__).parent / "stored-0.2.pickle").read_bytes())
    assert stored == values_of_0_2()


def more_values_of_0_2():
    name, ber = lw.DN.parse("CN=a+O=b,C=NZ"), bytes.fromhex("300c310a30080603550403130161")
    found = lw.Message(1, lw.SearchResultEntry("o=a", [lw.Attribute("o", ["a", b"\xff"])]))
    return [
        *(name.rdns[0], name.rdns[0].avas[0], lw.DN.from_ber(ber)),
        lw.Message.from_ber(found.to_ber()),
        lw.x509.Names("certificate", name, name, (lw.x509.ExtensionName("subjectAltName", name),)),
        lw.ProxiedAuthorization("u:a"),
        lw.Limits(message_bytes=1 << 30),
        lw.AttributeType("1.2.3", ["pin"]),
    ]


def test_pickles_of_release_0_2_whose_classes_have_moved_or_changed_inside():
    stored = pickle.loads((Path(__file__).parent / "stored-0.2-more.pickle").read_bytes())
    assert stored == more_values_of_0_2()
    assert repr(stored) == repr(more_values_of_0_2())


def test_a_registry_of_release_0_2_works_as_it_did():
    """It was made of `name`, `objectClass`, and a schema with `pin`, `holder` and `keeper`."""
    stored = (Path(__file__).parent / "stored-0.2-registry.pickle").read_bytes()
    registry, name = pickle.loads(stored)
    pin = registry.get("pin")
    assert (pin.superior, pin.single_value, pin.usage) == ("2.5.4.41", True, "directoryOperation")
    assert name.normalized() == lw.DN.parse("pin=A", registry=registry).normalized() == "1.2.3.1=a"
    wanted = lw.Filter.parse("(&(objectClass=holder)(name=a))")
    assert wanted.matches({"objectClass": "keeper", "pin": "A"}, registry=registry) is True
    with pytest.raises(lw.LDAPWireError, match="load the schema"):
        lw.Entry("name=a", {"objectClass": "keeper"}, registry=registry).validate()


def test_a_pickled_modify_error_of_release_0_2_loads():
    """It names `directory.changes`, which only imports the class."""
    error = pickle.loads(
        b"cldapwire.directory.changes\nModifyError\np0\n(cldapwire.protocol.enums\nResultCode\np1\n"
        b"(I51\ntp2\nRp3\nVlater\np4\ntp5\nRp6\n(dp7\nVresult_code\np8\ng3\nsVreason\np9\ng4\nsb."
    )
    assert (type(error), error.result_code, error.reason) == (lw.ModifyError, 51, "later")


def stored_json(name):
    return json.loads((Path(__file__).parent / name).read_bytes())


@pytest.mark.parametrize("release", ["0.1", "0.2"])
def test_json_csv_and_keys_of_a_release_mean_what_they_did(release, cli):
    """Its command wrote the JSON and the CSV of vectors/openldap.pcap."""
    stored = stored_json(f"stored-{release}.json")
    today = cli("capture", "--json", "--show-secrets", CAPTURE).out
    by_place = {(line["frame"], line["op"]): line for line in map(json.loads, today.splitlines())}
    for message in stored["messages"]:
        line = message["json"]
        assert cli("message", "encode", json.dumps(line)).out == message["ber"] + "\n"
        assert line.items() <= by_place[line["frame"], line["op"]].items()
    rows = cli("capture", "--csv", CAPTURE).out.splitlines()[: len(stored["csv"])]
    for old, new in zip(csv.reader(stored["csv"]), csv.reader(rows), strict=True):
        assert new[: len(old)] == old
    assert {name: lw.DN.parse(name).normalized() for name in stored["keys"]} == stored["keys"]


SCHEMA = """
attributetype ( 1.2.3.1 NAME 'pin' EQUALITY integerMatch SYNTAX 1.3.6.1.4.1.1466.115.121.1.27 )
objectclass ( 1.2.3.2 NAME 'holder' AUXILIARY MUST pin )
"""


def values_of_0_3():
    registry = lw.DEFAULT_REGISTRY.extend_from_schema(SCHEMA)
    odd_search = bytes.fromhex("301f020101631a04000a01000a0100020100020100010100a30504000401783000")
    return [
        lw.guess_dn("'/O=Acme/CN=a'"),
        lw.x509.IssuerAndSerial.parse('{ serialNumber 7, issuer rdnSequence:"CN=a" }'),
        lw.x509.read_names((VECTORS / "leaf.pem").read_bytes())[0],
        registry.get("pin"),
        registry.object_class("holder"),
        lw.Registry.from_schema(SCHEMA),
        lw.ACTIVE_DIRECTORY_REGISTRY,
        lw.Entry("o=a", {"objectClass": "holder", "pin": 7}, registry=registry),
        lw.substring_keys(lw.Substrings("cn", "a", ["b"], "c")),
        lw.Message.from_ber(odd_search).op.filter,
        lw.NoticeOfDisconnection(52, "going down"),
        lw.PersistentSearch(15, True, True),
        lw.EntryChangeNotification(lw.EntryChangeType(8), "o=a", 3),
        *(lw.AuthorizationIdentityRequest(), lw.AuthorizationIdentityResponse("u:a")),
        *(lw.PasswordExpired(), lw.PasswordExpiring(60)),
        *(lw.TreeDelete(), lw.ShowDeleted(), lw.PermissiveModify(), lw.ChangeNotificationRequest()),
    ]


def stored_by_0_3():
    return pickle.loads((Path(__file__).parent / "stored-0.3.pickle").read_bytes())


def test_pickles_of_release_0_3_load():
    stored = stored_by_0_3()
    assert stored["values"] == values_of_0_3()
    assert list(map(repr, stored["values"])) == list(map(repr, values_of_0_3()))
    assert stored["matcher"]({"cn": "ANN"}) is True
    assert (type(stored["error"]), str(stored["error"])) == (lw.SessionError, "closed")
    exchange = stored["exchange"]
    assert exchange.waited and exchange.failed and exchange.security == "bare"


def test_a_summary_of_release_0_3_keeps_its_figures_and_can_be_added_to():
    summary, figures = stored_by_0_3()["summary"], stored_json("stored-0.3.json")["summary"]
    assert figures.items() <= summary.to_dict().items() and summary.to_html()
    added = summary + lw.summarize_capture(CAPTURE)
    assert added.to_dict()["totals"]["messages"] == figures["totals"]["messages"] + 41


def test_matching_keys_of_release_0_3_stay():
    registries = {"default": lw.DEFAULT_REGISTRY, "ad": lw.ACTIVE_DIRECTORY_REGISTRY}
    for registry, rule, attribute, value, key in stored_json("stored-0.3.json")["matching_keys"]:
        assert lw.matching_key(attribute, value, registry=registries[registry], rule=rule) == key
