"""The two bases of the operations."""

from ldapwire.protocol.enums import ResultCode
from ldapwire.protocol.structure import Extensible, Structure


class Operation(Structure):
    """The base of every protocolOp."""


class LDAPResult(Operation, Extensible):
    """The base of every response that ends an operation (4.1.9)."""

    result_code: ResultCode = ResultCode.SUCCESS
    matched_dn: str = ""
    diagnostic_message: str = ""
    referral: tuple[str, ...] = ()
