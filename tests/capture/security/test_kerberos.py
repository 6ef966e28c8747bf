"""Conversations that ldapsearch, slapd and MIT Kerberos make anew on each run."""

import io

import pytest

import ldapwire as lw
from tests.capture.traffic import PHOTO
from tests.support import kerberos
from tests.support.packets import pcap
from tests.support.slapd import SUFFIX, slapd
from tests.support.tools import program, run

OTHER_KINDS = "aes128-cts", "aes128-sha2", "aes256-sha2", "rc4-hmac"


@pytest.mark.parametrize(
    "kind", ["aes256-cts", *(pytest.param(kind, marks=pytest.mark.long) for kind in OTHER_KINDS)]
)
def test_a_keytab_opens_what_ldapsearch_and_slapd_exchange(tmp_path, monkeypatch, kind):
    attributes = {"objectClass": ["inetOrgPerson"], "cn": ["a"], "sn": ["b"], "jpegPhoto": [PHOTO]}
    with (
        kerberos.realm(tmp_path, kind, monkeypatch.setenv) as keytab,
        slapd(tmp_path, [(f"cn=a,{SUFFIX}", attributes)], "sasl-host localhost") as port,
    ):
        for mechanism, properties, protection in (
            ("GSSAPI", "maxbufsize=4096", "Kerberos sealed"),
            ("GSSAPI", "maxssf=1", "Kerberos signed"),
            ("GSS-SPNEGO", "minssf=2", "Kerberos sealed"),
        ):
            with kerberos.relay(port, frames := []) as relay:
                options = "-N", "-Q", "-LLL", "-Y", mechanism, "-O", properties, "-b", SUFFIX
                printed = run(
                    program("ldapsearch", "ldap-utils"), "-H", f"ldap://localhost:{relay}", *options
                )
            found = lw.read_exchanges(io.BytesIO(pcap(frames)), keytab=keytab)
            [search] = [exchange for exchange in found if exchange.operation == "search"]
            assert (search.user, search.protection) == (f"alice@{kerberos.REALM}", protection)
            entries = [lw.Entry.from_message(message) for message in search.responses[:-1]]
            assert len(entries) == 2 and entries == list(lw.read_ldif(io.StringIO(printed)))
