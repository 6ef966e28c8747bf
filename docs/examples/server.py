"""An asyncio server over SQLite, with the root DSE, a subschema and paging.

python server.py PORT DATABASE SUFFIX [LDIF_FILE]

It takes only anonymous binds and lets anyone write, so it listens on loopback alone. It refuses
comparisons and renames. Give the LDIF file only for a new database.
"""

import asyncio
import sqlite3
import sys
from collections.abc import Iterator
from contextlib import closing, suppress

from store import SCHEMA, SCOPES, Store

import ldapwire as lw
from ldapwire import ModifyError, ResultCode

LIMITS = lw.Limits(message_bytes=1 << 20, nesting=20)
SUBSCHEMA = lw.Entry(
    "cn=Subschema",
    {"objectClass": ["top", "subschema"], "cn": "Subschema", **SCHEMA.to_subschema()},
    registry=SCHEMA,
)


def name(text: str) -> lw.DN:
    try:
        return lw.DN.parse(text, registry=SCHEMA)
    except lw.LDAPWireError as error:
        raise ModifyError(ResultCode.INVALID_DN_SYNTAX, str(error)) from None


def requests(session: lw.ServerSession, data: bytes) -> Iterator[lw.Message]:
    with suppress(lw.LDAPWireError):  # it is in session.error, and the notice is queued
        while arrived := session.receive(data):
            yield from arrived
            data = b""


class Directory:
    """Each refusal is a ModifyError, which `respond` turns into the result."""

    def __init__(self, store: Store, suffix: lw.DN) -> None:
        self.store, self.suffix = store, suffix
        root = {
            "objectClass": "top",
            "namingContexts": str(suffix),
            "subschemaSubentry": "cn=Subschema",
            "supportedControl": lw.PagedResults.oid,
            "supportedLDAPVersion": "3",
        }
        self.fixed = {each.dn: each for each in (lw.Entry("", root, registry=SCHEMA), SUBSCHEMA)}

    def entry(self, dn: lw.DN) -> lw.Entry:
        if (entry := self.store.get(dn)) is None:
            raise ModifyError(ResultCode.NO_SUCH_OBJECT, f"there is no {dn}")
        return entry

    def add(self, entry: lw.Entry) -> None:
        entry.validate()
        if self.store.get(entry.dn) is not None:
            raise ModifyError(ResultCode.ENTRY_ALREADY_EXISTS, f"{entry.dn} exists")
        if entry.dn != self.suffix:
            self.entry(entry.dn[1:])
        # RFC 4511 4.7: the values of the RDN belong to the entry, and a rename adds any it lacks.
        self.store.put(entry.apply(lw.ModifyDNRequest(entry.dn, entry.dn[0], False)))

    def delete(self, dn: lw.DN) -> None:
        self.entry(dn)
        if self.store.search(dn, lw.Scope.SINGLE_LEVEL, lw.And(), most=1):
            raise ModifyError(ResultCode.NOT_ALLOWED_ON_NON_LEAF, "")
        self.store.delete(dn)

    def find(self, op: lw.SearchRequest, after: int, most: int) -> dict[int, lw.Entry]:
        base = name(op.base_object)
        if op.scope not in SCOPES:
            raise ModifyError(ResultCode.PROTOCOL_ERROR, "the scope is unknown")
        if (fixed := self.fixed.get(base)) and fixed.in_scope(base, op.scope):
            return {1: fixed} if op.filter.matches(fixed) else {}
        self.entry(base)
        try:
            return self.store.search(base, op.scope, op.filter, after, most)
        except sqlite3.OperationalError as error:  # as for a filter of a thousand items
            raise ModifyError(ResultCode.ADMIN_LIMIT_EXCEEDED, str(error)) from None

    def search(self, session: lw.ServerSession, request: lw.Message, op: lw.SearchRequest) -> None:
        """A cookie is the last place and the count so far, so the server keeps no state."""
        page = request.control(lw.PagedResults)
        cookie = page.cookie if page and page.cookie else bytes(12)
        if len(cookie) != 12:
            raise ModifyError(ResultCode.PROTOCOL_ERROR, "the cookie is not this server's")
        after, count = int.from_bytes(cookie[:6]), int.from_bytes(cookie[6:])
        left = max(op.size_limit - count, 0) if op.size_limit else sys.maxsize - 1
        room = min(left, page.size) if page else left
        found = list(self.find(op, after, room + 1).items())  # one more shows whether any remain
        for _, entry in found[:room]:
            selected = entry.select(op.attributes, types_only=op.types_only)
            session.send(request, selected.to_search_result_entry())
        code, cookie = ResultCode.SUCCESS, b""
        if len(found) > left:
            code = ResultCode.SIZE_LIMIT_EXCEEDED
        elif 0 < room < len(found):
            last, _ = found[room - 1]
            cookie = last.to_bytes(6) + (count + room).to_bytes(6)
        controls = [lw.PagedResults(0, cookie).to_control()] if page else []
        session.respond(request, code, controls=controls)

    def perform(self, session: lw.ServerSession, request: lw.Message) -> None:
        known = [lw.PagedResults.oid] if isinstance(request.op, lw.SearchRequest) else []
        if any(control.critical and control.oid not in known for control in request.controls):
            raise ModifyError(ResultCode.UNAVAILABLE_CRITICAL_EXTENSION, "")
        match op := request.op:
            case lw.SearchRequest():
                return self.search(session, request, op)
            case lw.BindRequest(version=3, name="", authentication=lw.SimpleCredentials(b"")):
                pass
            case lw.BindRequest(version=3):
                raise ModifyError(ResultCode.INVALID_CREDENTIALS, "bind anonymously")
            case lw.AddRequest():
                self.add(lw.Entry(name(op.entry), op.attributes, registry=SCHEMA))
            case lw.ModifyRequest():
                self.store.put(self.entry(name(op.object)).apply(op, validate=True))
            case lw.DelRequest():
                self.delete(name(op.entry))
            case lw.BindRequest() | lw.ExtendedRequest():  # RFC 4511 4.2 and 4.12
                raise ModifyError(ResultCode.PROTOCOL_ERROR, "this is not supported")
            case _:
                raise ModifyError(ResultCode.UNWILLING_TO_PERFORM, "this is not supported")
        return session.respond(request)

    def answer(self, session: lw.ServerSession, request: lw.Message) -> None:
        if isinstance(request.op, lw.AbandonRequest | lw.UnbindRequest):
            return  # the session has seen to these
        try:
            self.perform(session, request)
        except ModifyError as error:
            session.respond(request, error)
        except lw.LDAPWireError as error:
            session.respond(request, ResultCode.PROTOCOL_ERROR, diagnostic_message=str(error))

    async def serve(self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        session = lw.ServerSession(limits=LIMITS)
        with closing(writer), suppress(ConnectionError):
            while not session.is_closed and (data := await reader.read(65536)):
                for request in requests(session, data):
                    self.answer(session, request)
                writer.write(session.data_to_send())
                await writer.drain()


async def main(port: str, database: str, suffix: str, *ldif_files: str) -> None:
    directory = Directory(Store(database), name(suffix))
    for path in ldif_files:
        for record in lw.read_ldif(path, registry=SCHEMA):
            if isinstance(record, lw.Message):
                record = lw.Entry.from_message(record, registry=SCHEMA)
            directory.add(record)
    async with await asyncio.start_server(directory.serve, "127.0.0.1", int(port)) as server:
        print("listening on port", server.sockets[0].getsockname()[1], flush=True)
        await server.serve_forever()


if __name__ == "__main__":
    if len(sys.argv) < 4:
        sys.exit(__doc__)
    asyncio.run(main(*sys.argv[1:]))
