"""A GSSAPI bind with a security layer (RFC 4752), for `client.py`. It needs the gssapi package."""

from typing import Any

import gssapi
from client import Client, Refused

import ldapwire as lw

SEALED = 4  # RFC 4752 3.3: the bit of confidentiality
RECEIVE_SIZE = 0x10000


def step(client: Client, token: bytes | None, expected: lw.ResultCode) -> bytes:
    """Send one token, and return the server's."""
    *_, done = client.responses(lw.BindRequest("", lw.SaslCredentials("GSSAPI", token or b"")))
    assert isinstance(done.op, lw.BindResponse)  # the session has seen to that
    if done.op.result_code != expected:
        raise Refused(done.op)
    return done.op.server_sasl_creds or b""


def bind(client: Client) -> None:
    """Bind with the tickets that `kinit` got, and seal all that follows."""
    service = gssapi.Name(f"ldap@{client.host}", gssapi.NameType.hostbased_service)
    wanted = gssapi.RequirementFlag
    flags = wanted.mutual_authentication | wanted.out_of_sequence_detection
    context: Any = gssapi.SecurityContext(
        name=service, flags=flags | wanted.integrity | wanted.confidentiality
    )
    token = None
    while not context.complete:
        token = step(client, context.step(token), lw.ResultCode.SASL_BIND_IN_PROGRESS)

    offer = context.unwrap(token).message  # the server's layers, and its buffer size
    if not offer[0] & SEALED:
        raise ConnectionError("the server does not offer to seal")
    choice = bytes([SEALED]) + RECEIVE_SIZE.to_bytes(3)
    step(client, context.wrap(choice, False).message, lw.ResultCode.SUCCESS)

    # Unlike `wrap` and `unwrap`, these raise for a token that is not sealed.
    client.session.start_security_layer(
        context.encrypt, context.decrypt, int.from_bytes(offer[1:4]), receive_size=RECEIVE_SIZE
    )
