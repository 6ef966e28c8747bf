"""Which requests each state of a session allows, and which responses fit a request."""

from enum import Enum

from ldapwire.errors import SessionError
from ldapwire.protocol import operations as ops
from ldapwire.protocol.enums import ResultCode
from ldapwire.protocol.extended import StartTLS
from ldapwire.protocol.message import Message
from ldapwire.protocol.operations import LDAPResult, Operation


class State(Enum):
    """Both ends go through the same states. A value completes "not allowed ..." in an error."""

    OPEN = "now"
    BINDING = "until the bind has its response"
    BETWEEN_SASL_STEPS = "between the steps of a SASL bind"
    JUST_BOUND = "after a bind"  # by SASL or Sicily, so a security layer may come next
    ASKING_FOR_TLS = "until StartTLS has its response"
    STARTING_TLS = "before the TLS handshake"
    CLOSED = "after the end of the session"


RESULTS: dict[type[Operation], type[LDAPResult]] = {
    ops.SearchRequest: ops.SearchResultDone,
    ops.BindRequest: ops.BindResponse,
    ops.ModifyRequest: ops.ModifyResponse,
    ops.AddRequest: ops.AddResponse,
    ops.DelRequest: ops.DelResponse,
    ops.ModifyDNRequest: ops.ModifyDNResponse,
    ops.CompareRequest: ops.CompareResponse,
    ops.ExtendedRequest: ops.ExtendedResponse,
}
UNANSWERED = ops.AbandonRequest, ops.UnbindRequest
_REQUESTS = *RESULTS, *UNANSWERED

_ALLOWED: dict[State, tuple[type[Operation], ...]] = {
    State.OPEN: _REQUESTS,
    State.BINDING: (),  # RFC 4511 4.2.1
    State.BETWEEN_SASL_STEPS: (ops.BindRequest, ops.UnbindRequest),  # 4.2.1
    State.JUST_BOUND: _REQUESTS,
    State.ASKING_FOR_TLS: (),  # 4.14.1
    State.STARTING_TLS: (),  # 4.14.1
    State.CLOSED: (),  # 5.3
}
ON_HOLD = tuple(state for state, allowed in _ALLOWED.items() if not allowed)


def name_of(op: Operation) -> str:
    return "StartTLS" if is_start_tls(op) else type(op).__name__


def is_start_tls(op: Operation) -> bool:
    return isinstance(op, ops.ExtendedRequest) and op.request_name == StartTLS.oid


def check_allowed(op: Operation, state: State) -> None:
    if not isinstance(op, _REQUESTS):
        raise SessionError(f"found {name_of(op)}; expected a request of RFC 4511")
    if not isinstance(op, _ALLOWED[state]):
        raise SessionError(f"{name_of(op)} is not allowed {state.value}")


def objection_to_tls(state: State, in_tls: bool, open_requests: int) -> str | None:
    """RFC 4513 3.1.1"""
    if in_tls:
        return "StartTLS is not allowed inside TLS"
    if state is State.BETWEEN_SASL_STEPS:
        return f"StartTLS is not allowed {state.value}"
    return "StartTLS is not allowed while a request is open" if open_requests else None


def is_abandoned_by(abandon: Message, target: Message) -> bool:
    """RFC 4511 4.1.11: a critical control that is not applied voids an operation.

    JNDI copies a search's controls onto its abandon, so those of the target do not count.
    """
    own = {control.oid for control in target.controls}
    return all(control.oid in own for control in abandon.controls if control.critical)


def result_class(request: Operation) -> type[LDAPResult]:
    for kind, result in RESULTS.items():
        if isinstance(request, kind):
            return result
    raise SessionError(f"{name_of(request)} has no response")


def check_fit(request: Message, response: Operation) -> None:
    op = request.op
    if isinstance(response, (ops.SearchResultEntry, ops.SearchResultReference)):
        fits = isinstance(op, ops.SearchRequest)
    elif isinstance(response, ops.IntermediateResponse):  # 4.13: only these can ask for one
        fits = isinstance(op, ops.ExtendedRequest) or bool(request.controls)
    else:
        fits = isinstance(response, result_class(op))
    if not fits:
        raise SessionError(
            f"found {name_of(response)} for the {name_of(op)} with the ID {request.id}; "
            f"expected {result_class(op).__name__}"
        )


def state_after_request(op: Operation) -> State:
    if isinstance(op, ops.BindRequest):
        return State.BINDING
    if isinstance(op, ops.UnbindRequest):
        return State.CLOSED
    return State.ASKING_FOR_TLS if is_start_tls(op) else State.OPEN


def state_after_result(request: Operation, code: ResultCode, state: State) -> State:
    if state is State.ASKING_FOR_TLS:  # which is the only open request
        return State.STARTING_TLS if code == ResultCode.SUCCESS else State.OPEN
    if state is not State.BINDING or not isinstance(request, ops.BindRequest):
        return state
    if isinstance(request.authentication, ops.SimpleCredentials):
        return State.OPEN
    if code == ResultCode.SASL_BIND_IN_PROGRESS:
        return State.BETWEEN_SASL_STEPS
    return State.JUST_BOUND if code == ResultCode.SUCCESS else State.OPEN
