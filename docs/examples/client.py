"""A blocking client: StartTLS, bind, paging, Active Directory's ranges and syncrepl.

python client.py HOST PORT CA_FILE BIND_NAME BASE FILTER
"""

import getpass
import itertools
import socket
import ssl
import sys
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Self

import ldapwire as lw


class Refused(Exception):
    def __init__(self, result: lw.LDAPResult) -> None:
        super().__init__(f"{result.result_code.name}: {result.diagnostic_message}")
        self.result = result


class Client:
    """It runs one operation at a time."""

    def __init__(self, host: str, port: int) -> None:
        self.host = host
        self.socket = socket.create_connection((host, port), timeout=30)
        self.session = lw.ClientSession()
        self.arrived: deque[lw.Message] = deque()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: object, *error: object) -> None:
        with self.socket:
            if kind is None and not self.session.is_closed:
                self.send(lw.UnbindRequest())

    def send(self, op: lw.Operation, *controls: lw.Control) -> int:
        message_id = self.session.send(op, controls)
        self.socket.sendall(self.session.data_to_send())
        return message_id

    def receive(self) -> lw.Message:
        if not self.arrived:
            self.arrived += self.session.receive(b"")  # what the session held back
        while not self.arrived:
            if not (data := self.socket.recv(65536)):
                raise ConnectionError("the server closed the connection")
            self.arrived += self.session.receive(data)
        return self.arrived.popleft()

    def responses(self, op: lw.Operation, *controls: lw.Control) -> Iterator[lw.Message]:
        """Each response, with the result last. Closing the iterator abandons the request."""
        message_id = self.send(op, *controls)
        try:
            while True:
                message = self.receive()
                if notice := lw.NoticeOfDisconnection.from_response(message.op):
                    raise ConnectionError(notice)
                if message.id == message_id:
                    yield message
                    if isinstance(message.op, lw.LDAPResult):
                        return
        except GeneratorExit:
            if message_id in self.session.open_requests and not self.session.is_closed:
                self.send(lw.AbandonRequest(message_id))
            raise

    def ask(self, op: lw.Operation, *controls: lw.Control) -> list[lw.Message]:
        """All the responses of an operation that must succeed."""
        responses = list(self.responses(op, *controls))
        result = responses[-1].op
        if isinstance(result, lw.LDAPResult) and result.result_code != lw.ResultCode.SUCCESS:
            raise Refused(result)
        return responses

    def start_tls(self, context: ssl.SSLContext) -> None:
        self.ask(lw.StartTLS().to_request())
        if self.session.error:  # plain bytes followed the response
            raise self.session.error
        self.socket = context.wrap_socket(self.socket, server_hostname=self.host)

    def bind(self, name: str, password: str) -> None:
        if not password:  # RFC 4513 5.1.2: a server may call that a success
            raise ValueError("an empty password would bind anonymously")
        self.ask(lw.BindRequest(name, lw.SimpleCredentials(password)))

    def search(self, request: lw.SearchRequest, page_size: int = 500) -> Iterator[lw.Entry]:
        """The entries of every page. References to other servers are not followed."""
        cookie = b""
        while True:
            *found, done = self.ask(request, lw.PagedResults(page_size, cookie).to_control())
            for message in found:
                if isinstance(message.op, lw.SearchResultEntry):
                    yield lw.Entry.from_message(message)
            page = done.control(lw.PagedResults)
            if not (page and (cookie := page.cookie)):
                return

    def all_values(self, dn: str, attribute: str) -> list[bytes]:
        """Active Directory gives a large attribute in parts, such as `member;range=0-1499`."""
        values: list[bytes] = []
        wanted = attribute
        while True:
            [entry] = self.search(lw.SearchRequest(dn, lw.Scope.BASE_OBJECT, attributes=[wanted]))
            part = next((name for name in entry if ";range=" in name.lower()), None)
            values += entry[part] if part else itertools.chain(*entry.values())
            if part is None or part.endswith("*"):
                return values
            wanted = f"{attribute};range={int(part.rpartition('-')[2]) + 1}-*"


@dataclass
class Copy:
    """A search's entries by their UUIDs, kept up to date by content sync (RFC 4533).

    When a parent is renamed, slapd does not send its children again, so they keep their old names.
    """

    request: lw.SearchRequest
    entries: dict[bytes, lw.Entry] = field(default_factory=dict)
    cookie: bytes | None = None

    def refresh(self, client: Client) -> None:
        """After SYNC_REFRESH_REQUIRED, start again with a new Copy."""
        present: set[bytes] = set()
        sync = lw.SyncRequest(lw.SyncMode.REFRESH_ONLY, self.cookie).to_control(critical=True)
        for message in client.ask(self.request, sync):
            info = message.op.decode() if isinstance(message.op, lw.IntermediateResponse) else None
            news = info or message.control(lw.SyncState) or message.control(lw.SyncDone)
            match news:
                case lw.SyncState(lw.SyncEntryState.DELETE, uuid):
                    self.entries.pop(uuid, None)
                case lw.SyncState(state, uuid) if isinstance(message.op, lw.SearchResultEntry):
                    present.add(uuid)
                    if state != lw.SyncEntryState.PRESENT:
                        self.entries[uuid] = lw.Entry.from_message(message)
                case lw.SyncIdSet(refresh_deletes=True, uuids=uuids):
                    for uuid in uuids:
                        self.entries.pop(uuid, None)
                case lw.SyncIdSet(uuids=uuids):
                    present.update(uuids)
                case lw.SyncRefreshPresent() | lw.SyncDone(refresh_deletes=False):
                    self.entries = {u: e for u, e in self.entries.items() if u in present}
            self.cookie = getattr(news, "cookie", None) or self.cookie


def main(host: str, port: str, ca_file: str, name: str, base: str, filter: str) -> None:
    with Client(host, int(port)) as client:
        client.start_tls(ssl.create_default_context(cafile=ca_file))
        client.bind(name, getpass.getpass())
        for entry in client.search(lw.SearchRequest(base, filter=lw.Filter.parse(filter))):
            print(lw.to_ldif(entry, show_secrets=False), end="")


if __name__ == "__main__":
    if len(sys.argv) != 7:
        sys.exit(__doc__)
    main(*sys.argv[1:])
