"""The layers that messages can be found in."""

from typing import NamedTuple


class Protection(NamedTuple):
    name: str | None  # None if there was no key to verify it
    encrypts: bool


TLS_1_2 = Protection("TLS 1.2", encrypts=True)
TLS_1_3 = Protection("TLS 1.3", encrypts=True)
KERBEROS_SEALED = Protection("Kerberos sealed", encrypts=True)
KERBEROS_SIGNED = Protection("Kerberos signed", encrypts=False)
UNVERIFIED = Protection(None, encrypts=False)
