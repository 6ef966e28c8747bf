"""Which attributes hold passwords. Their values stay out of `repr` and of default output."""

import re
from collections.abc import Iterable

from ldapwire._memo import remembered

HIDDEN = "<hidden>"

_SECRET_TYPES = {
    "standard": "userPassword 2.5.4.35 authPassword 1.3.6.1.4.1.4203.1.3.4 userPKCS12 nisSecretKey",
    "OpenLDAP": """pwdHistory olcRootPW olcDbCryptKey olcTLSCertificateKey olcSyncrepl
        olcDbIDAssertBind olcDbACLBind olcDbACLPasswd oathSecret oathEncKey oathTokenPIN
        pKCS8PrivateKey 1.3.6.1.4.1.4203.666.1.60 userPrivateKey cAPrivateKey reqData""",
    "Active Directory": """unicodePwd 1.2.840.113556.1.4.90 clearTextPassword unixUserPassword
        dBCSPwd ntPwdHistory lmPwdHistory supplementalCredentials currentValue priorValue pekList
        trustAuthIncoming trustAuthOutgoing initialAuthIncoming initialAuthOutgoing privateKey
        ms-Mcs-AdmPwd msLAPS-Password msLAPS-EncryptedPassword msLAPS-EncryptedPasswordHistory
        msLAPS-EncryptedDSRMPassword msLAPS-EncryptedDSRMPasswordHistory msDS-ManagedPassword
        msDS-ExecuteScriptPassword msFVE-RecoveryPassword msFVE-KeyPackage msKds-RootKeyData
        msTPM-OwnerInformation msTPM-OwnerInformationTemp msPKIDPAPIMasterKeys msDNS-SigningKeys
        msPKIAccountCredentials msPKI-CredentialRoamingTokens msSFU30Password linkTrackSecret""",
    "Samba": """sambaNTPassword sambaLMPassword sambaPasswordHistory sambaClearTextPassword
        sambaPreviousClearTextPassword sambaTrustAuthIncoming sambaTrustAuthOutgoing ntPassword
        lmPassword secret priorSecret""",
    # `unhashed` is what is read of 389-ds's `unhashed#user#password`.
    "389-ds": """passwordHistory nsslapd-rootpw nsslapd-rootdnpw nsDS5ReplicaCredentials
        nsDS5ReplicaBootstrapCredentials nsMultiplexorCredentials nsSymmetricKey nsBindPassword
        netscapeReversiblePassword ntUserNtPassword dnaRemoteBindCred cirBindCredentials
        replicaCredentials radiusClientSecret radiusTunnelPassword unhashed""",
    "FreeIPA": """ipaNTHash ipaNTTrustAuthIncoming ipaNTTrustAuthOutgoing ipatokenOTPkey
        ipatokenRadiusSecret ipaIdpClientSecret ipaPrivateKey ipaSecretKey""",
    "Kerberos": "krbPrincipalKey krbMKey krbPwdHistory krb5Key",
}
_SECRET_SET = frozenset(" ".join(_SECRET_TYPES.values()).lower().split())


# Their values quote other attributes: OpenLDAP's access log, and the retro changelog of 389-ds.
_QUOTING_TYPES = frozenset(
    """reqMod reqOld reqAssertion reqFilter reqControls reqRespControls changes
    deletedEntryAttrs""".lower().split()
)
# A description and a value, at the start of a line or of a filter's item. In the access log, a
# change has one of +-=# after its colon.
_QUOTED = rb"(?m)(?:^|\()([^\s:=()~<>]++) *+[:=~<>]++[-+#]?+ ?+[\s\S]"
_QUOTED_CONTROL = rb'controlValue "((?:[0-9A-Fa-f]{2})+)"'


def _type_in(description: str) -> str:
    """Whatever follows the type's name, and however malformed that is."""
    found = re.search(r"(?:oid\.)?([a-z0-9][a-z0-9.-]*+)", description.lower())
    return found[1].rstrip(".-") if found else ""


@remembered
def is_secret(description: str) -> bool:
    return _type_in(description) in _SECRET_SET


@remembered
def may_hold_secret(description: str) -> bool:
    return is_secret(description) or _type_in(description) in _QUOTING_TYPES


def holds_secret(description: str, values: Iterable[bytes]) -> bool:
    """Whether the type is secret, or one of the values quotes a secret."""
    if not may_hold_secret(description):
        return False
    return is_secret(description) or any(map(_quotes_secret, values))


def _quotes_secret(value: bytes) -> bool:
    return any(is_secret(name.decode("latin-1")) for name in re.findall(_QUOTED, value)) or any(
        names_secret(bytes.fromhex(ber.decode())) for ber in re.findall(_QUOTED_CONTROL, value)
    )


def names_secret(ber: bytes) -> bool:
    """For BER that cannot be read, where any part may be the attribute's name."""
    text = ber.decode("latin-1").lower()
    return any(name in text for name in _SECRET_SET)
