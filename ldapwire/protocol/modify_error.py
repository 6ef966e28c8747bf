"""`ModifyError`: what an entry raises, and a server's session turns into a result."""

from ldapwire.errors import LDAPWireError
from ldapwire.protocol.enums import ResultCode


class ModifyError(LDAPWireError):
    """A change that an entry does not allow, from `Entry.apply` or `Entry.validate`.

    A server would answer with `result_code`, and `reason` says why in words.
    """

    def __init__(self, result_code: ResultCode, reason: str) -> None:
        super().__init__(result_code, reason)
        self.result_code = result_code
        self.reason = reason

    def __str__(self) -> str:
        return f"{self.reason} ({self.result_code.name})"
