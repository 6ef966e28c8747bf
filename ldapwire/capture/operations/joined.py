"""What is known of one operation, from its request and its responses so far."""

from collections import Counter

from ldapwire.capture.conversations import Sighting
from ldapwire.capture.message_kinds import FROM_CLIENT, OPERATIONS
from ldapwire.capture.operations.requests import Request
from ldapwire.capture.operations.users import Identity

MAX_REFERRALS = 16
_NO_ERRORS = 0, 5, 6, 10, 14  # RFC 4511 A.1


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
    latency_ms: float | None = None
    is_finished = is_abandoned = has_more_referrals = False
    is_late = False  # it has only responses that crossed an abandon

    def __init__(self, sighting: Sighting, identity: Identity) -> None:
        self.frame = sighting.frame
        self.time_ns = sighting.time_ns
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
    def user_note(self) -> str:
        is_unknown = self.operation != "bind" and self.identity.user is None
        return f"user unknown: {self.identity.why_unknown}" if is_unknown else ""

    @property
    def has_failed(self) -> bool:
        return bool(self.reason) if self.code is None else self.code not in _NO_ERRORS

    def lacks_request(self, operation: str) -> bool:
        """Whether these are responses that came before their request, which is of this kind."""
        return self.request is None and self.operation == operation and not self.is_late

    def add_referrals(self, urls: tuple[str, ...]) -> None:
        new = [url for url in dict.fromkeys(urls) if url not in self.referrals]
        room = MAX_REFERRALS - len(self.referrals)
        self.referrals += tuple(url[:1024] for url in new[:room])
        if len(new) > room and not self.has_more_referrals:
            self.has_more_referrals = True
            self.notes += ("more referrals",)
