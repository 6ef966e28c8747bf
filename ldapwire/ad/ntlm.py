"""The user in NTLM's last message ([MS-NLMP] 2.2.1.3), bare or inside SPNEGO."""

import struct

_AUTHENTICATE = b"NTLMSSP\0\x03\0\0\0"
_FIELDS = struct.Struct("<28x H2xI H2xI 16x I")
_UNICODE = 0x1


def ntlm_user(token: bytes) -> str | None:
    """`DOMAIN\\user`, or empty for an anonymous logon. None for any other token."""
    start = token.find(_AUTHENTICATE)
    if start < 0 or len(message := token[start:]) < _FIELDS.size:
        return None
    domain_size, domain_at, user_size, user_at, options = _FIELDS.unpack_from(message)
    if max(domain_at + domain_size, user_at + user_size) > len(message):
        return None
    encoding = "utf-16-le" if options & _UNICODE else "ascii"
    domain = message[domain_at : domain_at + domain_size].decode(encoding, "backslashreplace")
    user = message[user_at : user_at + user_size].decode(encoding, "backslashreplace")
    return f"{domain}\\{user}" if domain and user else user
