"""Names for the bits of Active Directory's flag words."""

from typing import TypeAlias

Flags: TypeAlias = dict[int, str]


def _bits(names: str) -> Flags:
    """From the lowest bit up. `-` stands for a bit without a name."""
    return {1 << bit: name for bit, name in enumerate(names.split()) if name != "-"}


# [MS-ADTS] 2.2.16
ACCOUNT = _bits("""
    SCRIPT ACCOUNTDISABLE - HOMEDIR_REQUIRED LOCKOUT PASSWD_NOTREQD PASSWD_CANT_CHANGE
    ENCRYPTED_TEXT_PASSWORD_ALLOWED TEMP_DUPLICATE_ACCOUNT NORMAL_ACCOUNT -
    INTERDOMAIN_TRUST_ACCOUNT WORKSTATION_TRUST_ACCOUNT SERVER_TRUST_ACCOUNT - - DONT_EXPIRE_PASSWD
    MNS_LOGON_ACCOUNT SMARTCARD_REQUIRED TRUSTED_FOR_DELEGATION NOT_DELEGATED USE_DES_KEY_ONLY
    DONT_REQUIRE_PREAUTH PASSWORD_EXPIRED TRUSTED_TO_AUTHENTICATE_FOR_DELEGATION
    NO_AUTH_DATA_REQUIRED PARTIAL_SECRETS_ACCOUNT USE_AES_KEYS
""")
# [MS-ADTS] 2.2.12, with the words of the administration tools
GROUP = _bits("BUILTIN GLOBAL DOMAIN_LOCAL UNIVERSAL APP_BASIC APP_QUERY") | {1 << 31: "SECURITY"}
# [MS-KILE] 2.2.7
ENCRYPTION_TYPES = _bits("DES_CBC_CRC DES_CBC_MD5 RC4_HMAC AES128 AES256 AES256_SESSION_KEYS")
# [MS-ADTS] 6.3.1.2
SERVER = _bits("""
    PDC - GC LDAP DS KDC TIMESERV CLOSEST WRITABLE GOOD_TIMESERV NDNC SELECT_SECRET_DOMAIN_6
    FULL_SECRET_DOMAIN_6 ADS_WEB_SERVICE DS_8 DS_9 DS_10
""") | {1 << 29: "HAS_DNS_NAME", 1 << 30: "IS_DEFAULT_NC", 1 << 31: "FOREST_ROOT"}
# [MS-ADTS] 6.3.1.1
NT_VERSION = _bits("V1 V5 V5EX V5EX_WITH_IP WITH_CLOSEST_SITE") | {
    1 << 24: "AVOID_NT4EMUL",
    1 << 28: "PDC",
    1 << 29: "IP",
    1 << 30: "LOCAL",
    1 << 31: "GC",
}


def flag_names(flags: Flags, word: int) -> str:
    """Bits without a name follow in hex."""
    names = [name for bit, name in flags.items() if word & bit]
    rest = word & ~sum(flags)
    return "|".join([*names, hex(rest)] if rest or not names else names)
