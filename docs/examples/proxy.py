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
UNDEFINED = lw.UnknownFilter(b"\x87\x00")  # `(=*)`
PROTOCOL_ERROR = lw.ResultCode.PROTOCOL_ERROR


@dataclass(frozen=True)
class Renaming:
    old: str
    new: str

    def description(self, text: str) -> str:
        name, semicolon, options = text.partition(";")
        return self.new + semicolon + options if name.lower() == self.old.lower() else text

    def item(self, part: lw.Filter) -> lw.Filter:
        if isinstance(part, lw.UnknownFilter):  # the server might find an attribute in it
            return UNDEFINED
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


def is_unsupported_bind(op: lw.Operation) -> bool:
    """A SASL bind may start a security layer, which the proxy could not read."""
    return isinstance(op, lw.BindRequest) and not isinstance(
        op.authentication, lw.SimpleCredentials
    )


class Link:
    """One client, and its own connection to the server. Each side has its own message IDs."""

    def __init__(self, shown: str, real: str) -> None:
        self.inward, self.outward = Renaming(shown, real), Renaming(real, shown)
        self.front, self.back = lw.ServerSession(), lw.ClientSession()
        self.requests: dict[int, lw.Message] = {}  # by their IDs at the server
        self.server_ids: dict[int, int] = {}  # by the client's

    def from_client(self, data: bytes) -> None:
        while requests := self.front.receive(data):
            data = b""
            for request in requests:
                try:
                    self.forward(request)
                except lw.EncodeError as error:  # a name in the filter is not valid
                    self.front.respond(request, PROTOCOL_ERROR, diagnostic_message=str(error))

    def forward(self, request: lw.Message) -> None:
        match op := request.op:
            case lw.AbandonRequest():
                number = self.server_ids.get(op.message_id, 0)
                target = self.requests.get(number)
                if target and self.front.open_requests.get(target.id) is not target:
                    self.back.send(lw.AbandonRequest(number))
                    self.forget(number)
            case lw.UnbindRequest():
                self.back.send(op)
            # These would change the connection under the proxy, or hold the client's message ID.
            case lw.ExtendedRequest(lw.StartTLS.oid | lw.Cancel.oid):
                self.front.respond(request, PROTOCOL_ERROR)
            case _:
                # A bind that is refused here must still end the earlier one (RFC 4511 4.2.1).
                op = lw.BindRequest() if is_unsupported_bind(op) else self.inward.operation(op)
                number = self.server_ids[request.id] = self.back.send(op, request.controls)
                self.requests[number] = request

    def forget(self, number: int) -> None:
        self.server_ids.pop(self.requests.pop(number).id, None)

    def from_server(self, data: bytes) -> None:
        for response in self.back.receive(data):
            request = self.requests[response.id] if response.id else None
            if request and is_unsupported_bind(request.op):
                self.front.respond(request, lw.ResultCode.AUTH_METHOD_NOT_SUPPORTED)
            else:
                self.front.send(request, self.outward.operation(response.op), response.controls)
            if isinstance(response.op, lw.BindResponse):  # which ends every earlier request
                self.requests, self.server_ids = {}, {}
            elif request and isinstance(response.op, lw.LDAPResult):
                self.forget(response.id)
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
    if len(sys.argv) != 6:
        sys.exit(__doc__)
    asyncio.run(main(*sys.argv[1:]))
