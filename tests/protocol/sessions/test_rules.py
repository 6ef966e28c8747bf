"""Both sessions, by RFC 4511 and RFC 4513 3.1.1."""

import random
import sys

import pytest

import ldapwire as lw
from ldapwire import ClientSession, Message, ResultCode, ServerSession, SessionError

SEARCH, DELETE, BIND = lw.SearchRequest("o=a"), lw.DelRequest("o=a"), lw.BindRequest()
SASL, START_TLS = lw.BindRequest("", lw.SaslCredentials("X")), lw.StartTLS().to_request()
ENTRY, DONE, UNBIND = lw.SearchResultEntry("o=a"), lw.SearchResultDone(), lw.UnbindRequest()
NOTICE = "1.3.6.1.4.1.1466.20036"


def ber(*pairs):
    return b"".join(Message(*pair).to_ber() for pair in pairs)


def sent(session):
    return lw.MessageReader().feed(session.data_to_send())


def client_after(*ops, **options):
    client = ClientSession(**options)
    for op in ops:
        client.send(op)
    client.data_to_send()
    return client


def assert_notice(message, code=ResultCode.PROTOCOL_ERROR):
    assert (message.id, message.op.response_name, message.op.result_code) == (0, NOTICE, code)


@pytest.mark.parametrize(
    ("op", "kind"),
    [
        (BIND, lw.BindResponse),
        (SEARCH, lw.SearchResultDone),
        (lw.ModifyRequest("o=a", []), lw.ModifyResponse),
        (lw.AddRequest("o=a", []), lw.AddResponse),
        (DELETE, lw.DelResponse),
        (lw.ModifyDNRequest("o=a", "o=b", True), lw.ModifyDNResponse),
        (lw.CompareRequest("o=a", lw.CompareAssertion("o", "a")), lw.CompareResponse),
        (lw.WhoAmI().to_request(), lw.ExtendedResponse),
    ],
)
def test_respond_picks_the_class(op, kind):
    client, server, controls = ClientSession(), ServerSession(), [lw.Control("1.2")]
    assert client.send(op, controls) == 1
    [request] = server.receive(client.data_to_send())
    assert request == Message(1, op, controls) and dict(server.open_requests) == {1: request}
    fields = {"matched_dn": "o=m", "diagnostic_message": "why", "referral": ["ldap://b"]}
    server.respond(request, 10, controls=controls, **fields)
    assert client.receive(server.data_to_send()) == [Message(1, kind(10, **fields), controls)]
    assert not client.open_requests and not server.open_requests


def test_respond_takes_a_modify_error_and_only_the_fields_of_its_class():
    server = ServerSession()
    delete, bind = server.receive(ber((1, DELETE), (2, SASL)))
    with pytest.raises(TypeError, match="server_sasl_creds"):
        server.respond(delete, server_sasl_creds=b"x")
    server.respond(delete, lw.ModifyError(ResultCode.BUSY, "later"))
    server.respond(bind, 14, server_sasl_creds=b"x")
    assert [message.op for message in sent(server)] == [
        lw.DelResponse(51, "", "later"),
        lw.BindResponse(14, server_sasl_creds=b"x"),
    ]


def test_operations_may_be_interleaved_and_arrive_in_any_pieces():
    client = client_after(SEARCH, SEARCH, DELETE)
    responses = [(2, ENTRY), (3, lw.DelResponse()), (1, ENTRY), (2, DONE), (1, DONE)]
    heard = [message for byte in ber(*responses) for message in client.receive(bytes([byte]))]
    assert heard == [Message(*pair) for pair in responses] and not client.open_requests


def test_ids_wrap_around_past_those_that_may_be_in_use():
    client = client_after(SEARCH, SEARCH, lw.AbandonRequest(2))
    client._last_id = 2**31 - 2
    assert [client.send(SEARCH) for _ in range(3)] == [2**31 - 1, 3, 4]


@pytest.mark.parametrize(
    ("before", "op", "words"),
    [
        ([], DONE, "expected a request"),
        ([], lw.UnknownOperation(b"\x7e\x00"), "expected a request"),
        ([], lw.AbandonRequest(1), "no request had the ID 1"),
        ([SEARCH], lw.AbandonRequest(0), "no request had the ID 0"),
        ([BIND], SEARCH, "until the bind has its response"),
        ([BIND], lw.AbandonRequest(1), "until the bind has its response"),
        ([START_TLS], BIND, "until StartTLS has its response"),
        ([SEARCH], START_TLS, "while a request is open"),
        ([UNBIND], SEARCH, "after the end"),
    ],
)
def test_a_clients_mistake_changes_nothing(before, op, words):
    client = client_after(*before)
    held, was_closed = dict(client.open_requests), client.is_closed
    with pytest.raises(SessionError, match=words):
        client.send(op)
    assert (client.open_requests, client.is_closed, client.error) == (held, was_closed, None)
    assert client.data_to_send() == b""


def test_a_refused_request_takes_no_id():
    client = client_after(SEARCH, max_open_requests=1)
    with pytest.raises(lw.LimitError, match="max_open_requests"):
        client.send(SEARCH)
    with pytest.raises(TypeError, match="to_control"):
        client.send(UNBIND, [lw.ManageDsaIT()])
    assert client.send(UNBIND) == 2


def test_a_servers_mistake_changes_nothing():
    server = ServerSession()
    delete, ended, abandon = server.receive(
        ber((1, DELETE), (2, SEARCH), (3, lw.AbandonRequest(9)))
    )
    server.respond(ended)
    server.data_to_send()
    for request, op, words in (
        (delete, ENTRY, "expected DelResponse"),
        (delete, lw.IntermediateResponse("1.2"), "expected DelResponse"),
        (delete, DELETE, "expected DelResponse"),
        (ended, DONE, "is not open"),
        (Message(1, SEARCH), DONE, "is not open"),
        (abandon, DONE, "has no response"),
        (None, lw.ExtendedResponse(), "response_name"),
    ):
        with pytest.raises(SessionError, match=words):
            server.send(request, op)
    assert server.data_to_send() == b"" and list(server.open_requests) == [1]


@pytest.mark.parametrize(
    "bad",
    [
        ber((2, DONE)),
        ber((1, lw.DelResponse())),
        ber((1, SEARCH)),
        ber((1, lw.IntermediateResponse("1.2"))),
        ber((0, DONE)),
        b"\x16\x03\x01",
    ],
)
def test_a_response_that_does_not_fit_ends_the_client(bad):
    client = client_after(SEARCH)
    assert client.receive(ber((1, ENTRY)) + bad + ber((1, DONE))) == [Message(1, ENTRY)]
    assert client.is_closed and list(client.open_requests) == [1]
    with pytest.raises(lw.LDAPWireError) as raised:
        client.receive(b"")
    assert raised.value is client.error


@pytest.mark.parametrize(
    "bad",
    [
        ber((1, SEARCH)),
        ber((0, SEARCH)),
        ber((2, DONE)),
        ber((2, lw.UnknownOperation(b"\x7e\x00"))),
        b"GET / HTTP/1.1",
        bytes.fromhex("30050201024a09"),
        bytes.fromhex("30847fffffff"),
    ],
)
def test_a_server_answers_what_was_good_and_then_gives_notice(bad):
    server = ServerSession()
    [request] = server.receive(ber((1, SEARCH)) + bad)
    server.respond(request)
    with pytest.raises(lw.LDAPWireError):
        server.receive(b"")
    done, notice = sent(server)
    assert done == Message(1, DONE) and server.is_closed and server.data_to_send() == b""
    assert_notice(notice)


def test_intermediate_responses_need_a_control_or_an_extended_request():
    client = client_after(lw.ExtendedRequest("1.2"))
    client.send(SEARCH, [lw.SyncRequest(1).to_control()])
    assert len(client.receive(ber(*[(n, lw.IntermediateResponse("1.3")) for n in (1, 2)]))) == 2


def test_late_responses_to_an_abandoned_request_are_passed_over():
    client = client_after(SEARCH, SEARCH, lw.AbandonRequest(1))
    assert client.receive(ber((1, ENTRY), (2, DONE), (1, DONE))) == [Message(2, DONE)]
    assert client.send(lw.AbandonRequest(2)) == 4  # its result may not have been looked at
    with pytest.raises(SessionError, match="ID 1"):
        client.receive(ber((1, DONE)))


def test_so_are_those_of_a_request_that_was_abandoned_long_ago():
    client = ClientSession(max_open_requests=2)
    for _ in range(5):
        client.send(lw.AbandonRequest(client.send(SEARCH)))
    assert client.receive(ber((1, DONE), (9, DONE))) == [] and not client.error


@pytest.mark.parametrize("ending", [lw.AbandonRequest(1), UNBIND])
def test_a_server_sends_nothing_for_a_request_that_the_client_gave_up(ending):
    server = ServerSession()
    request, last = server.receive(ber((1, SEARCH), (2, ending)))
    server.send(request, ENTRY)
    server.respond(request)
    assert (last.op, server.data_to_send(), len(server.open_requests)) == (ending, b"", 0)


def test_an_abandoned_requests_responses_do_not_go_to_the_next_one_with_its_id():
    server = ServerSession()
    old, _, new = server.receive(ber((1, SEARCH), (2, lw.AbandonRequest(1)), (1, SEARCH)))
    server.respond(old, 80)
    server.respond(new)
    assert sent(server) == [Message(1, DONE)]


def test_nor_do_those_of_one_that_has_its_result():
    server = ServerSession()
    [old] = server.receive(ber((1, SEARCH)))
    server.respond(old)
    server.receive(ber((1, SEARCH)))
    with pytest.raises(SessionError, match="is not open"):
        server.respond(old)


@pytest.mark.parametrize(("oid", "left"), [("1.2", []), ("1.3", [1])])
def test_a_critical_control_voids_an_abandon_unless_its_target_has_it(oid, left):
    client, server = ClientSession(), ServerSession()
    client.send(SEARCH, [lw.Control("1.2", True)])
    client.send(lw.AbandonRequest(1), [lw.Control(oid, True)])
    server.receive(client.data_to_send())
    assert list(server.open_requests) == list(client.open_requests) == left


def test_a_server_holds_what_follows_a_bind_until_its_result():
    server = ServerSession()
    earlier, bind = server.receive(ber((1, SEARCH), (2, BIND), (3, DELETE)))
    assert server.receive(b"") == []
    server.respond(bind)
    server.respond(earlier)  # 4.2.1: too late
    assert server.receive(b"") == [Message(3, DELETE)]
    assert sent(server) == [Message(2, lw.BindResponse())]


def test_what_it_holds_and_what_is_open_are_limited():
    server = ServerSession(limits=lw.Limits(message_bytes=100))
    server.receive(ber((1, BIND)))
    with pytest.raises(lw.LimitError, match="behind a bind"):
        server.receive(ber((2, DELETE)) * 11)
    server = ServerSession(max_open_requests=2)
    assert len(server.receive(ber(*[(n, DELETE) for n in (1, 2, 3)]))) == 2
    assert isinstance(server.error, lw.LimitError)
    assert_notice(*sent(server))


def test_a_binds_result_ends_the_clients_earlier_requests():
    client = client_after(SEARCH, BIND)
    heard = client.receive(ber((1, ENTRY), (2, lw.BindResponse()), (1, DONE)))
    assert [message.id for message in heard] == [1, 2] and not client.open_requests


def test_only_a_bind_or_an_unbind_may_come_between_sasl_steps():
    client, server = ClientSession(), ServerSession()
    for _ in range(2):
        client.send(SASL)
        server.respond(*server.receive(client.data_to_send()), 14)
        client.receive(server.data_to_send())
        for op in (SEARCH, START_TLS):
            with pytest.raises(SessionError, match="between the steps"):
                client.send(op)
    with pytest.raises(SessionError, match="between the steps"):
        server.receive(ber((3, SEARCH)))
    client.send(BIND)  # which gives the exchange up
    client.receive(ber((3, lw.BindResponse(49))))
    assert client.send(SEARCH) == 4


def test_notifications_and_the_notice_of_disconnection():
    client, server = client_after(SEARCH), ServerSession()
    [request] = server.receive(ber((1, SEARCH)))
    server.send(None, lw.ExtendedResponse(response_name="1.2"))
    [other] = client.receive(server.data_to_send())
    assert lw.NoticeOfDisconnection.from_response(other.op) is None and not client.is_closed
    server.disconnect(52, "bye")
    server.disconnect(52, "again")
    [notice] = client.receive(server.data_to_send())
    assert_notice(notice, 52)
    assert lw.NoticeOfDisconnection.from_response(notice.op) == lw.NoticeOfDisconnection(52, "bye")
    assert client.is_closed and server.is_closed and list(client.open_requests) == [1]
    assert server.receive(ber((2, SEARCH))) == []  # it was on its way
    with pytest.raises(SessionError):
        server.respond(request)


def test_active_directorys_notice_has_its_name_in_the_envelope():
    client = ClientSession()
    client.receive(Message(0, lw.ExtendedResponse(2), envelope_response_name=NOTICE).to_ber())
    assert client.is_closed and not client.error


def test_nothing_may_follow_an_unbind_but_responses_on_their_way():
    assert client_after(SEARCH, UNBIND).receive(ber((1, DONE))) == []
    server = ServerSession()
    assert server.receive(ber((1, UNBIND), (2, SEARCH))) == [Message(1, UNBIND)]
    assert isinstance(server.error, SessionError) and server.data_to_send() == b""


@pytest.mark.parametrize("code", [0, 2])
def test_start_tls_goes_on_in_tls_or_without(code):
    client, server = ClientSession(), ServerSession()
    client.send(START_TLS)
    server.respond(*server.receive(client.data_to_send()), code)
    client.receive(server.data_to_send())
    assert client.in_tls is server.in_tls is (code == 0)
    client.send(SEARCH)
    assert server.receive(client.data_to_send()) == [Message(2, SEARCH)]


@pytest.mark.parametrize("plain", [ber((2, DELETE)), b"\x30"])
@pytest.mark.parametrize("when", ["with the request", "before the result", "before it is sent"])
def test_plain_bytes_after_the_start_tls_request_are_never_delivered(plain, when):
    server = ServerSession()
    [request] = server.receive(ber((1, START_TLS)) + plain * (when == "with the request"))
    if when == "before it is sent":
        server.respond(request)
    with pytest.raises(SessionError, match="none are allowed"):
        server.receive(plain)
    if when != "before it is sent":
        server.respond(request)
        assert not server.in_tls
        assert_notice(*sent(server))
    assert server.is_closed


@pytest.mark.parametrize("plain", [ber((0, lw.ExtendedResponse(response_name="1.2"))), b"\x30"])
def test_nor_are_those_after_its_response(plain):
    client = client_after(START_TLS)
    assert len(client.receive(ber((1, lw.ExtendedResponse())) + plain)) == 1
    assert client.is_closed and not client.in_tls
    with pytest.raises(SessionError, match="before the TLS handshake"):
        client.receive(b"")


@pytest.mark.parametrize(("before", "in_tls"), [([(1, SEARCH)], False), ([], True)])
def test_start_tls_out_of_turn_is_an_operations_error(before, in_tls):
    server = ServerSession(in_tls=in_tls)
    assert len(server.receive(ber(*before, (2, START_TLS)))) == len(before)
    [refusal] = sent(server)
    assert (refusal.id, refusal.op.result_code, server.is_closed) == (2, 1, False)


@pytest.mark.parametrize("seed", range(40))
def test_two_sessions_never_find_fault_with_each_other(seed):
    chance, client, server, held = random.Random(seed), ClientSession(), ServerSession(), []
    to_server, to_client = bytearray(), bytearray()

    def some(waiting):
        taken = bytes(waiting[: chance.randrange(60)])
        del waiting[: len(taken)]
        return taken

    for _ in range(400):
        abandon = lw.AbandonRequest(chance.choice([*client.open_requests, 1]))
        try:
            client.send(chance.choice([SEARCH, SEARCH, DELETE, BIND, SASL, abandon]))
        except SessionError:
            assert not client.is_closed
        to_server += client.data_to_send()
        held += [m for m in server.receive(some(to_server)) if type(m.op) is not lw.AbandonRequest]
        if held and chance.random() < 0.7:
            request = held.pop(chance.randrange(len(held)))
            server.respond(request, chance.choice([0, 14, 49] if request.op == SASL else [0, 49]))
        to_client += server.data_to_send()
        client.receive(some(to_client))
        assert not (client.is_closed or server.is_closed)


@pytest.mark.parametrize("count", [3000, pytest.param(1_000_000, marks=pytest.mark.long)])
def test_memory_stays_flat(count):
    """A third of the operations are abandoned, and never get a result."""
    client, server = ClientSession(max_open_requests=100), ServerSession()

    def run(operations):
        for _ in range(operations // 3):
            client.send(DELETE)
            client.send(lw.AbandonRequest(client.send(DELETE)))
            request, _, _ = server.receive(client.data_to_send())
            server.respond(request)
            client.receive(server.data_to_send())

    run(1000)
    before = sys.getallocatedblocks()
    run(count)
    assert sys.getallocatedblocks() - before < 300
