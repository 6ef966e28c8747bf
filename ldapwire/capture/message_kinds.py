"""The kinds of message, by their names in the choice `protocolOp` (RFC 4511 4.1.1)."""

import re

from ldapwire.protocol.operations import OPERATION_NAMES

UNKNOWN = "unknown"  # stands for any choice that the RFC does not have
REQUESTS = frozenset(name for name in OPERATION_NAMES.values() if name.endswith(("Request", "Req")))
FROM_CLIENT = REQUESTS | {UNKNOWN}  # an operation starts with one of these
WITHOUT_RESULT = frozenset({"searchResEntry", "searchResRef", "intermediateResponse"})
CHANGES = frozenset({"addRequest", "modifyRequest", "delRequest", "modDNRequest"})

# Which operation each kind belongs to.
OPERATIONS = {
    name: re.sub("Re[qs].*", "", name).replace("del", "delete") for name in OPERATION_NAMES.values()
}
