"""The names that result codes and controls are shown by."""

from ldapwire.protocol import controls
from ldapwire.protocol.oid_names import OID_NAMES
from ldapwire.specs.message import ResultCode

RESULT_NAMES: dict[int, str] = {code: name for name, code in ResultCode.namedValues.items()}


def result_name(code: int) -> str:
    return RESULT_NAMES.get(code) or f"result {code}"


def control_name(oid: str) -> str:
    known = controls.typed_controls().get(oid)
    return OID_NAMES.get(oid) or (known[0].__name__.removesuffix("Request") if known else oid)
