"""Which attributes hold passwords. Their values stay out of `repr` and of default output."""

import re

from ldapwire._memo import remembered

HIDDEN = "<hidden>"

_SECRET_TYPES = {
    "standard": "userPassword 2.5.4.35 authPassword 1.3.6.1.4.1.4203.1.3.4 userPKCS12 nisSecretKey",
    "OpenLDAP": """pwdHistory olcRootPW olcDbCryptKey olcTLSCertificateKey olcSyncrepl
        olcDbIDAssertBind olcDbACLBind olcDbACLPasswd oathSecret userPrivateKey cAPrivateKey""",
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


def _is_secret(description: str) -> bool:
    """Whatever follows the type's name, and however malformed that is."""
    found = re.search(r"(?:oid\.)?([a-z0-9][a-z0-9.-]*+)", description.lower())
    return found is not None and found[1].rstrip(".-") in _SECRET_SET


is_secret = remembered(_is_secret)


def names_secret(ber: bytes) -> bool:
    """For BER that cannot be read, where any part may be the attribute's name."""
    text = ber.decode("latin-1").lower()
    return any(name in text for name in _SECRET_SET)
