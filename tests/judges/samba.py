"""Asks a new Samba domain controller which entries generated filters pick, and keeps its answers.

Run `python -m tests.judges.samba` as root, with Debian's samba, samba-ad-provision and
samba-dsdb-modules. The server listens on a loopback address alone.
"""

import gzip
import json
import re
import subprocess
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

from ldapwire import Entry, Filter, SearchRequest, SearchResultEntry, bytes_to_guid, to_ldif
from tests.support import domain
from tests.support.client import Client
from tests.support.tools import VECTORS, program, run

ADDRESS, PASSWORD = "127.0.0.9", "Made-up-1"
ANSWERS = VECTORS / "active-directory.json.gz"
# Of the kinds of difference that docs/conformance.md lists.
DIFFERENCES = [
    "(!(noSuchType=1))",
    "(!(member=*Users*))",
    f"(member:1.2.840.113556.1.4.1941:=CN=Administrator,CN=Users,{domain.DOMAIN})",
    "(primaryGroupID=51*)",
    "(objectClass>=u)",
    "(2.5.4.3=guest)",
]


@contextmanager
def domain_controller(folder):
    settings = [
        f"--option={setting}"
        for setting in (
            f"interfaces={ADDRESS}/8",
            "bind interfaces only=yes",
            "server services=ldap",
            "tls enabled=no",
            "ldap server require strong auth=no",
            f"pid directory={folder}",
            f"ncalrpc dir={folder}/ncalrpc",
            f"log file={folder}/log",
        )
    ]
    provision = "domain provision --realm=EXAMPLE.TEST --domain=EXAMPLE --dns-backend=NONE".split()
    names = f"--host-name=dc1 --host-ip={ADDRESS} --adminpass={PASSWORD} --targetdir={folder}"
    run(program("samba-tool", "samba"), *provision, *names.split(), *settings)
    command = [program("samba", "samba"), "-F", "-M", "single", "-s", f"{folder}/etc/smb.conf"]
    with subprocess.Popen([*command, *settings]) as process:
        try:
            with connected() as client:
                client.bind("Administrator@example.test", PASSWORD)
                yield client
        finally:
            process.terminate()


def connected():
    for _ in range(100):
        try:
            return Client(389, ADDRESS)
        except ConnectionRefusedError:
            time.sleep(0.2)
    raise TimeoutError("the server did not start")


def search(client, *arguments, **options):
    *replies, done = client.ask(SearchRequest(*arguments, **options))
    assert done.op.result_code == 0, done
    return [Entry.from_message(each) for each in replies if isinstance(each.op, SearchResultEntry)]


def used_part(subschema, held):
    """The definitions that the entries need, and those of the types that aNR stands for."""
    used = {name.lower() for entry in held for name in entry} | {"anr", "legacyexchangedn"}
    used |= {value.decode().lower() for entry in held for value in entry["objectClass"]}
    return {
        name: [text for text in map(bytes.decode, values) if name_in(text).lower() in used]
        for name, values in subschema.items()
    }


def name_in(definition):
    return re.search("NAME '(.*?)'", definition)[1]


def main():
    with tempfile.TemporaryDirectory() as folder, domain_controller(Path(folder)) as client:
        for name, attributes in domain.entries():
            result = client.result(Entry(name, attributes).to_add_request())
            assert result.result_code == 0, result
        held = search(client, domain.DOMAIN)
        numbers = {entry.dn: number for number, entry in enumerate(held)}
        guid = bytes_to_guid(held[0]["objectGUID"][0])
        picked = []
        for text in [*domain.filters(held, 1000), *DIFFERENCES, f"(objectGUID={guid})"]:
            found = search(client, domain.DOMAIN, filter=Filter.parse(text), attributes=["1.1"])
            picked.append([text, sorted(numbers[entry.dn] for entry in found)])
        aggregate = f"CN=Aggregate,CN=Schema,CN=Configuration,{domain.DOMAIN}"
        wanted = ["attributeTypes", "objectClasses", "dITContentRules"]
        [subschema] = search(client, aggregate, 0, attributes=wanted)
    answers = {
        "server": run(program("samba", "samba"), "--version").strip(),
        "subschema": used_part(subschema, held),
        "export": "".join(map(to_ldif, held)),
        "picked": picked[:1000],
        "differences": picked[1000:],
    }
    ANSWERS.write_bytes(gzip.compress(json.dumps(answers, indent=0).encode(), mtime=0))


if __name__ == "__main__":
    main()
