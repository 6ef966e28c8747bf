"""The made-up directory in a live slapd."""

from contextlib import contextmanager

from ldapwire import Control, Entry, SearchRequest
from tests.support import directory
from tests.support.client import Client
from tests.support.slapd import slapd


@contextmanager
def serving(folder, people=120):
    """Yields a bound client, which has the server's `port`."""
    with slapd(folder, [], "overlay memberof\noverlay deref") as port, Client(port) as client:
        client.bind()
        for dn, attributes in directory.entries(people):
            relax = Control("1.3.6.1.4.1.4203.666.5.12")
            assert client.result(Entry(dn, attributes).to_add_request(), relax).result_code == 0
        client.port = port
        yield client


def search(client, *arguments, **options):
    replies = client.ask(SearchRequest(*arguments, **options))[:-1]
    return [Entry.from_message(reply) for reply in replies]


def subschema(client):
    [entry] = search(client, "cn=Subschema", 0, attributes=["+"])
    return entry
