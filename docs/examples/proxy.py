"""A proxy that shows a server's attribute under another name.

python proxy.py PORT SERVER_HOST SERVER_PORT SHOWN_NAME SERVER_NAME

Names of entries, and the values of controls, pass unchanged. It listens on loopback alone.
"""

import asyncio
import sys
from collections.abc import Callable
from contextlib import closing, suppress
from dataclasses import dataclass, replace

import ldapwire as lw

Stream = tuple[asyncio.StreamReader, asyncio.StreamWriter]


@dataclass(frozen=True)
class Renaming:
    old: str
    new: str

    def description(self, text: str) -> str:
        name, semicolon, options = text.partition(";")
        return self.new + semicolon + options if name.lower() == self.old.lower() else text

    def item(self, part: lw.Filter) -> lw.Filter:
        attribute = getattr(part, "attribute", None) or ""
        if (name := self.description(attribute)) == attribute:
            return part
        match part:
            case lw.Present():
                return lw.Present(name)
            case lw.Substrings(_, initial, middle, final):
                return lw.Substrings(name, initial, middle, final)
            case lw.ExtensibleMatch(_, value, rule, dn_attributes):
                return lw.ExtensibleMatch(name, value, rule, dn_attributes)
            case lw.EqualityMatch() | lw.ApproxMatch() | lw.GreaterOrEqual() | lw.LessOrEqual():
                return type(part)(name, part.value)
        return part

    def attribute(self, attribute: lw.Attribute) -> lw.Attribute:
        return replace(attribute, type=self.description(attribute.type))

    def operation(self, op: lw.Operation) -> lw.Operation:
        match op:
            case lw.SearchRequest():
                wanted = map(self.description, op.attributes)
                return replace(op, filter=op.filter.rewrite(self.item), attributes=wanted)
            case lw.SearchResultEntry() | lw.AddRequest():
                return replace(op, attributes=map(self.attribute, op.attributes))
            case lw.ModifyRequest():
                changes = [
                    replace(c, modification=self.attribute(c.modification)) for c in op.changes
                ]
                return replace(op, changes=changes)
            case lw.CompareRequest(_, ava):
                return replace(op, ava=replace(ava, attribute=self.description(ava.attribute)))
        return op


class Link:
    """One client, and its own connection to the server. Each side has its own message IDs."""

    def __init__(self, shown: str, real: str) -> None:
        self.inward, self.outward = Renaming(shown, real), Renaming(real, shown)
        self.front, self.back = lw.ServerSession(), lw.ClientSession()
        self.requests: dict[int, lw.Message] = {}  # by their IDs at the server

    def from_client(self, data: bytes) -> None:
        while requests := self.front.receive(data):
            data = b""
            for request in requests:
                self.forward(request)

    def forward(self, request: lw.Message) -> None:
        match op := request.op:
            case lw.AbandonRequest():
                for number in [n for n, r in self.requests.items() if r.id == op.message_id]:
                    del self.requests[number]
                    self.back.send(lw.AbandonRequest(number))
            case lw.UnbindRequest():
                self.back.send(op)
            # These would change the connection under the proxy, or hold the client's message ID.
            case lw.ExtendedRequest(lw.StartTLS.oid | lw.Cancel.oid):
                self.front.respond(request, lw.ResultCode.PROTOCOL_ERROR)
            case lw.BindRequest(_, given) if not isinstance(given, lw.SimpleCredentials):
                self.front.respond(request, lw.ResultCode.AUTH_METHOD_NOT_SUPPORTED)
            case _:
                try:
                    renamed = self.inward.operation(op)
                except lw.EncodeError as error:
                    self.front.respond(
                        request, lw.ResultCode.PROTOCOL_ERROR, diagnostic_message=str(error)
                    )
                else:
                    self.requests[self.back.send(renamed, request.controls)] = request

    def from_server(self, data: bytes) -> None:
        for response in self.back.receive(data):
            request = self.requests[response.id] if response.id else None
            self.front.send(request, self.outward.operation(response.op), response.controls)
            if isinstance(response.op, lw.BindResponse):  # which ends every earlier request
                self.requests.clear()
            elif isinstance(response.op, lw.LDAPResult):
                self.requests.pop(response.id, None)
        self.from_client(b"")  # requests that waited for a bind


async def serve(link: Link, client: Stream, server: Stream) -> None:
    (client_reader, client_writer), (server_reader, server_writer) = client, server

    def flush() -> None:
        client_writer.write(link.front.data_to_send())
        server_writer.write(link.back.data_to_send())

    async def carry(
        reader: asyncio.StreamReader, take: Callable[[bytes], None], onward: asyncio.StreamWriter
    ) -> None:
        with suppress(lw.LDAPWireError, ConnectionError):
            while not (link.front.is_closed or link.back.is_closed):
                if not (data := await reader.read(65536)):
                    break
                take(data)
                flush()
                await onward.drain()

    with closing(client_writer), closing(server_writer):
        directions = [
            asyncio.create_task(carry(client_reader, link.from_client, server_writer)),
            asyncio.create_task(carry(server_reader, link.from_server, client_writer)),
        ]
        await asyncio.wait(directions, return_when=asyncio.FIRST_COMPLETED)
        for direction in directions:
            direction.cancel()
        link.front.disconnect(lw.ResultCode.UNAVAILABLE, "the connection to the server has ended")
        flush()


async def main(port: str, host: str, server_port: str, shown: str, real: str) -> None:
    async def connected(reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        with closing(writer):
            server = await asyncio.open_connection(host, int(server_port))
            await serve(Link(shown, real), (reader, writer), server)

    async with await asyncio.start_server(connected, "127.0.0.1", int(port)) as listener:
        print("listening on port", listener.sockets[0].getsockname()[1], flush=True)
        await listener.serve_forever()


if __name__ == "__main__":
    asyncio.run(main(*sys.argv[1:]))
