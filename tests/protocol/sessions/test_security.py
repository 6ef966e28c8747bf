"""TLS and SASL layers: by RFC 4422 3.7, and with ldapsearch as the client."""

import socket
import ssl
import subprocess
import zlib
from concurrent.futures import ThreadPoolExecutor

import pytest

import ldapwire as lw
from ldapwire import ClientSession, Message, ServerSession, SessionError
from tests.support import kerberos, tls
from tests.support.tools import module, program

SASL = lw.BindRequest("", lw.SaslCredentials("X"))
LARGE = lw.SearchResultEntry("o=a", [lw.Attribute("description", "x" * 20_000)])


def layer(key):
    def wrap(plain):
        return zlib.crc32(plain, key).to_bytes(4) + plain[::-1]

    def unwrap(token):
        if wrap(plain := token[:3:-1]) != token:
            raise ValueError("wrong checksum")
        return plain

    return wrap, unwrap


def buffer(plain, key=1):
    token = layer(key)[0](plain)
    return len(token).to_bytes(4) + token


def bound(**sizes):
    client, server = ClientSession(), ServerSession()
    rebind(client, server, 1, **sizes)
    return client, server


def rebind(client, server, key, **sizes):
    client.send(SASL)
    server.respond(*server.receive(client.data_to_send()))
    server.start_security_layer(*layer(key), 1000, **sizes)
    server.send(None, lw.ExtendedResponse(response_name="1.2"))  # already in the new layer
    [result] = client.receive(server.data_to_send())
    client.start_security_layer(*layer(key), 1000, **sizes)
    [notification] = client.receive(b"")
    assert (result.op, notification.op.response_name) == (lw.BindResponse(), "1.2")


def test_buffers_have_their_length_and_are_no_larger_than_agreed():
    client, server = bound(receive_size=1000)
    number = client.send(search := lw.SearchRequest("o=a"))
    data = client.data_to_send()
    assert data == buffer(Message(number, search).to_ber())
    server.send(*server.receive(data), LARGE)
    data = server.data_to_send()
    pieces = [data[at : at + 7] for at in range(0, len(data), 7)]
    assert [m.op for piece in pieces for m in client.receive(piece)] == [LARGE]


def test_a_new_layer_takes_the_place_of_the_old():
    client, server = bound()
    rebind(client, server, 2)
    number = client.send(lw.UnbindRequest())
    assert client.data_to_send() == buffer(Message(number, lw.UnbindRequest()).to_ber(), 2)


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (Message(2, lw.DelRequest("o=a")).to_ber(), "looks like plain LDAP"),
        (buffer(b"x", key=2), "unwrap failed: ValueError"),
        ((1001).to_bytes(4), "1,001 bytes; expected 1,000"),
    ],
)
def test_a_bad_buffer_ends_the_session(data, words):
    client, server = bound(receive_size=1000)
    with pytest.raises(SessionError, match=words):
        server.receive(data)
    [notice] = client.receive(server.data_to_send())
    assert notice.op.result_code == lw.ResultCode.STRONGER_AUTH_REQUIRED  # RFC 4511 4.4.1


def test_a_plain_request_behind_the_bind_is_not_taken_for_a_protected_one():
    server = ServerSession()
    server.respond(*server.receive(Message(1, SASL).to_ber() + Message(2, SASL).to_ber()))
    server.start_security_layer(*layer(1), 1000)
    with pytest.raises(SessionError, match="plain LDAP"):
        server.receive(b"")


def test_a_token_that_is_too_large_is_not_sent():
    server = ServerSession()
    server.respond(*server.receive(Message(1, SASL).to_ber()))
    server.start_security_layer(lambda plain: plain + bytes(1000), bytes, 1000)
    server.send(None, lw.ExtendedResponse(response_name="1.2"))
    with pytest.raises(SessionError, match="for 1,000 at most"):
        server.data_to_send()
    assert server.is_closed and server.data_to_send() == Message(1, lw.BindResponse()).to_ber()


def test_a_session_does_not_go_on_without_the_layer_that_was_agreed():
    server = ServerSession()
    server.respond(*server.receive(Message(1, SASL).to_ber()))
    with pytest.raises(SessionError, match="buffer size 128"):
        server.start_security_layer(*layer(1), 128)
    assert server.is_closed


@pytest.mark.parametrize(("op", "code"), [(lw.BindRequest(), 0), (SASL, 14), (SASL, 49)])
def test_a_layer_needs_a_successful_sasl_bind(op, code):
    client = ClientSession()
    client.receive(Message(client.send(op), lw.BindResponse(code)).to_ber())
    with pytest.raises(SessionError):
        client.start_security_layer(*layer(1), 1000)
    assert client.data_to_send() == Message(1, op).to_ber()


def serve(listener, bind, context=None):
    """One connection, whose searches find `LARGE`."""
    connection, session = listener.accept()[0], ServerSession()
    try:
        while not session.is_closed and (data := connection.recv(65536)):
            for request in session.receive(data):
                match request.op:
                    case lw.BindRequest():
                        bind(session, request)
                    case lw.SearchRequest():
                        session.send(request, LARGE)
                        session.respond(request)
                    case lw.ExtendedRequest():
                        session.respond(request)
            connection.sendall(session.data_to_send())
            if session.in_tls and not isinstance(connection, ssl.SSLSocket):
                connection = context.wrap_socket(connection, server_side=True)
    finally:
        connection.close()
    return session


def ldapsearch(options, *how):
    with socket.create_server(("127.0.0.1", 0)) as listener, ThreadPoolExecutor() as pool:
        listener.settimeout(60)
        served = pool.submit(serve, listener, *how)
        url = f"ldap://localhost:{listener.getsockname()[1]}"
        command = program("ldapsearch", "ldap-utils"), "-LLL", "-o", "ldif-wrap=no", "-H", url
        done = subprocess.run([*command, *options], capture_output=True, text=True, timeout=60)
    assert done.stdout == f"dn: o=a\ndescription: {'x' * 20_000}\n\n", done.stderr
    return served.result(), done.stderr


def test_ldapsearch_starts_tls(tmp_path, monkeypatch):
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(tls.identity(tmp_path, elliptic=True))
    monkeypatch.setenv("LDAPTLS_REQCERT", "never")
    session, _ = ldapsearch(["-x", "-ZZ"], ServerSession.respond, context)
    assert session.in_tls and session.is_closed and not session.error


def test_ldapsearch_seals_with_kerberos(tmp_path, monkeypatch):
    gssapi = module("gssapi")

    def bind(session, request):
        """RFC 4752 3.2"""
        token = request.op.authentication.credentials
        if not context.complete:
            session.respond(request, 14, server_sasl_creds=context.step(token))
        elif not token:
            offer = context.wrap(b"\x04\x01\x00\x00", False).message
            session.respond(request, 14, server_sasl_creds=offer)
        else:
            size = int.from_bytes(context.unwrap(token).message[1:4])
            session.respond(request)
            session.start_security_layer(context.encrypt, context.decrypt, size)

    with kerberos.realm(tmp_path, "aes256-cts", monkeypatch.setenv):
        context = gssapi.SecurityContext(usage="accept")
        session, said = ldapsearch(["-N", "-Y", "GSSAPI", "-O", "maxbufsize=2048"], bind)
    assert "security layer installed" in said and session.is_closed and not session.error
