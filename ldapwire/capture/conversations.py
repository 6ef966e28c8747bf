"""A conversation between a client and a server, its routes, and the messages seen on them."""

from typing import Any

from ldapwire.capture.message_kinds import REQUESTS, UNKNOWN, WITHOUT_RESULT
from ldapwire.capture.records import Endpoint, EventKind, EventRecord, Transport
from ldapwire.capture.security.keys import Keys
from ldapwire.capture.security.protection import Protection
from ldapwire.capture.security.sasl_session import SaslSession
from ldapwire.capture.security.tls_handshake import Handshake
from ldapwire.protocol.wire import PlainMessage

UDP = 0  # stands for the number of a connection
_MAX_UNANSWERED = 64  # enough to tell that a reset left some open


class Conversation:
    """What both directions know. It is one TCP connection, or one UDP datagram."""

    __slots__ = ("is_ldap", "client", "has_start", "unanswered", "sasl", "handshake", "told")

    def __init__(self, keys: Keys, is_ldap: bool) -> None:
        self.is_ldap = is_ldap  # by its port, or since a message was read
        self.client: Endpoint | None = None
        self.has_start = False
        self.unanswered: set[int] = set()  # the IDs of some of its open requests
        self.sasl = SaslSession(keys.keytab)
        self.handshake: Handshake | None = None
        self.told: tuple[str, ...] = ()  # the kinds of notice that TLS has given

    def follow(self, sighting: "Sighting") -> str | None:
        """Keep track of requests and binds. Gives the client that a bind's ticket names."""
        self.is_ldap = True
        if sighting.kind in REQUESTS:
            return self._follow_request(sighting)
        if sighting.kind not in WITHOUT_RESULT:
            self.unanswered.discard(sighting.id)
            if sighting.kind == "bindResponse":
                _code, _matched_dn, _diagnostic, _referrals, token = sighting.fields[:5]
                self.sasl.read_reply(token)
        return None

    def _follow_request(self, request: "Sighting") -> str | None:
        if self.client is None:
            self.client = request.route.source
        if request.kind == "abandonRequest":
            self.unanswered.discard(request.fields)
        elif request.kind != "unbindRequest" and len(self.unanswered) < _MAX_UNANSWERED:
            self.unanswered.add(request.id)
        if request.kind != "bindRequest":
            return None
        _version, _name, (method, credentials) = request.fields[:3]
        return self.sasl.read_bind(method, credentials)


class Route:
    """One direction of a conversation, in one of its layers."""

    __slots__ = (
        *("conversation", "source", "destination", "transport", "connection"),
        *("is_signed", "is_encrypted", "protection"),
    )

    def __init__(
        self, conversation: Conversation, source: Endpoint, destination: Endpoint, connection: int
    ) -> None:
        self.conversation = conversation
        self.source = source
        self.destination = destination
        self.transport: Transport = "udp" if connection == UDP else "tcp"
        self.connection = connection
        self.is_signed = False  # its innermost layer does not encrypt
        self.is_encrypted = False  # by any layer
        self.protection: str | None = None  # the names of the verified layers

    def inside(self, layer: Protection) -> "Route":
        inner = Route(self.conversation, self.source, self.destination, self.connection)
        inner.is_signed = not layer.encrypts
        inner.is_encrypted = self.is_encrypted or layer.encrypts
        inner.protection = ", ".join(filter(None, (self.protection, layer.name))) or None
        return inner

    @property
    def is_from_client(self) -> bool | None:
        client = self.conversation.client
        return None if client is None else client == self.source

    def event(
        self, frame: int, time_ns: int | None, kind: EventKind, detail: str, size: int | None = None
    ) -> EventRecord:
        ends = self.source, self.destination, self.transport, self.connection
        return EventRecord(time_ns, frame, *ends, kind, detail, size)


class Sighting:
    """A message and where it was seen: what a MessageRecord says, at a fraction of its cost.

    `message` is the plain form. `kind` and `fields` are the name and the value of its operation.
    """

    __slots__ = ("frame", "time_ns", "route", "ber", "message", "id", "kind", "fields", "controls")
    id: int
    fields: Any
    controls: tuple[Any, ...] | None

    def __init__(
        self, frame: int, time_ns: int | None, route: Route, ber: bytes, message: PlainMessage
    ) -> None:
        self.frame = frame
        self.time_ns = time_ns
        self.route = route
        self.ber = ber
        self.message = message
        self.id, (choice, self.fields), self.controls = message[:3]
        self.kind: str = choice or UNKNOWN
