"""The two bases of the operations."""

from ldapwire.protocol.enums import ResultCode
from ldapwire.protocol.fields import (
    Code,
    Many,
    Name,
    default,
)
from ldapwire.protocol.structure import Extensible, Structure


class Operation(Structure):
    """The base of every request and response. Put one in a `Message` to send it."""


class LDAPResult(Operation, Extensible):
    """The base of every response that ends an operation (RFC 4511 4.1.9).

    `matched_dn` is the deepest entry that exists, when the target does not. `diagnostic_message` is
    the server's own words, and `referral` has the URLs of other servers to ask.
    """

    result_code: Code = default(ResultCode.SUCCESS)
    matched_dn: Name = default("")
    diagnostic_message: str = ""
    referral: Many[str] = default(())
