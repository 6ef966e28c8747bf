"""What is known of one operation, from its request and its responses so far."""

from collections import Counter

from ldapwire.capture.conversations import Sighting
from ldapwire.capture.message_kinds import FROM_CLIENT, OPERATIONS
from ldapwire.capture.mishaps import MAY_BE_SHORT
from ldapwire.capture.operations.requests import Request
from ldapwire.capture.operations.users import Identity
from ldapwire.capture.security.protection import BARE, IN_TLS, Security

MAX_REFERRALS = 16
NO_ERRORS = 0, 5, 6, 10, 14  # RFC 4511 A.1


class Joined:
    """One operation, as the views need it. Its time and frame are those of its first message."""

    # An instance holds only what differs from these.
    request: Request | None = None
    bound: Identity | None = None  # what a bind leads to
    code: int | None = None
    result = ""  # the name of the code, or why there is none. Empty while it may still come.
    diagnostic = reason = ""
    entries = references = 0
    referrals: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    sync: Counter[str] | None = None
    latency_ns: int | None = None
    waited_ns: int | None = None  # in vain, until the connection or the capture ended
    last_frame = 0  # of a response before its result
    is_short = False  # responses may have been lost
    is_rejected = False  # by its SASL mechanism, whatever the code says
    is_lost = False  # its result may be among what was not captured
    is_finished = is_abandoned = False
    crossed = ""  # what ended it, if it has only responses that came after that

    def __init__(self, sighting: Sighting, identity: Identity) -> None:
        self.frame = sighting.frame
        self.time_ns = sighting.time_ns
        self.mishaps = sighting.mishaps
        self.route = route = sighting.route
        if sighting.kind in FROM_CLIENT:
            self.client, self.server = route.source, route.destination
        else:
            self.client, self.server = route.destination, route.source
        self.id = sighting.id
        self.operation = OPERATIONS[sighting.kind]
        self.identity = identity

    @property
    def user(self) -> str | None:
        """Whom the connection was bound as, or whom a bind was for."""
        if self.operation == "bind":
            return self.request.user if self.request else None
        return self.identity.user

    @property
    def proxied_user(self) -> str | None:
        """A control outranks the identity that the bind asked for."""
        if self.request and self.request.proxied_user is not None:
            return self.request.proxied_user
        is_bound = self.operation != "bind" and self.identity.user is not None
        return self.identity.authorization if is_bound else None

    @property
    def security(self) -> Security | None:
        """A bind that succeeds has the layer that it sets up, or None if it does not say."""
        request, around = self.request, self.route.security
        if self.operation != "bind" or self.code != 0 or self.is_rejected or around == IN_TLS:
            return around
        if request and not request.may_add_layer:
            return around
        chosen = request.claims.security if request else None
        return around if chosen == BARE else chosen

    @property
    def spent_ns(self) -> int | None:
        """How long its client waited, with or without a result."""
        return self.waited_ns if self.latency_ns is None else self.latency_ns

    @property
    def user_note(self) -> str:
        is_unknown = self.operation != "bind" and self.identity.user is None
        return f"user unknown: {self.identity.why_unknown}" if is_unknown else ""

    @property
    def has_failed(self) -> bool:
        if self.code is None:
            return bool(self.reason)
        return self.code not in NO_ERRORS or self.is_rejected

    def add_note(self, note: str) -> None:
        if note not in self.notes:
            self.notes += (note,)

    def mark_short(self) -> None:
        if self.operation == "search" and not self.is_short:
            self.is_short = True
            self.add_note(MAY_BE_SHORT)

    def lacks_request(self, operation: str) -> bool:
        """Whether these are responses that came before their request, which is of this kind."""
        return self.request is None and self.operation == operation and not self.crossed

    def add_referrals(self, urls: tuple[str, ...]) -> None:
        new = [url for url in dict.fromkeys(urls) if url not in self.referrals]
        room = MAX_REFERRALS - len(self.referrals)
        self.referrals += tuple(url[:1024] for url in new[:room])
        if len(new) > room:
            self.add_note("more referrals")
