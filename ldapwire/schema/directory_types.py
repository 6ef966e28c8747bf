"""The attribute types that directories commonly have, beyond the standard ones.

`tables` has the notation. The facts are from the schemas of OpenLDAP, sudo, 389-ds, FreeIPA, MIT
Kerberos, Samba and Active Directory.
"""

# In a DN these are text that ignores case, and a stored key has their first name.
TYPES = {
    # Operational: RFC 4512, RFC 3045, RFC 4530, RFC 5020 and OpenLDAP
    "1.3.6.1.1": "4 exact!#^ vendorName; 5 exact!#^ vendorVersion; 16.4 uuid!#+ entryUUID; "
    "20 dn!#+ entryDN",
    "2.5.21": "9 oid!#+ structuralObjectClass",
    "1.3.1.1.4.1.453.16.2": "103 integer!#+ numSubordinates",
    "1.3.6.1.4.1.453.16.2": "188 time!#^ authTimestamp",
    "1.3.6.1.4.1.4203": "666.1.7 csn!#+ entryCSN; 666.1.25 csn#^ contextCSN; "
    "1.3.5 oid^ supportedFeatures",
    "1.3.6.1.4.1.1466.101.120": """
        5 dn^ namingContexts; 7 oid^ supportedExtension; 13 oid^ supportedControl
        14 text^ supportedSASLMechanisms; 15 integer^ supportedLDAPVersion
    """,
    # draft-behera-ldap-password-policy
    "1.3.6.1.4.1.42.2.27.8.1": """
        1 oid pwdAttribute; 2 integer! pwdMinAge; 3 integer! pwdMaxAge; 4 integer! pwdInHistory
        5 integer! pwdCheckQuality; 6 integer! pwdMinLength; 7 integer! pwdExpireWarning
        8 integer! pwdGraceAuthNLimit; 9 boolean! pwdLockout; 10 integer! pwdLockoutDuration
        11 integer! pwdMaxFailure; 12 integer! pwdFailureCountInterval; 13 boolean! pwdMustChange
        14 boolean! pwdAllowUserChange; 15 boolean! pwdSafeModify; 16 time!#+ pwdChangedTime
        17 time!+ pwdAccountLockedTime; 19 time#+ pwdFailureTime; 20 octets#+ pwdHistory
        21 unordered-time#+ pwdGraceUseTime; 22 boolean!+ pwdReset; 23 dn!+ pwdPolicySubentry
        27 time!+ pwdStartTime; 28 time!+ pwdEndTime; 29 time!#+ pwdLastSuccess
    """,
    # POSIX (RFC 2307 and its successor)
    "1.3.6.1.1.1.1": """
        5 unordered-integer! shadowLastChange; 6 unordered-integer! shadowMin
        7 unordered-integer! shadowMax; 8 unordered-integer! shadowWarning
        9 unordered-integer! shadowInactive; 10 unordered-integer! shadowExpire
        11 unordered-integer! shadowFlag; 13 ia5-member memberNisNetgroup
        14 other:1.3.6.1.1.1.0.0 nisNetgroupTriple; 15 unordered-integer! ipServicePort
        16 name ipServiceProtocol; 19 ia5-whole ipHostNumber; 20 ia5-whole! ipNetworkNumber
        22 ia5-whole macAddress; 26 name nisMapName; 27 ia5-member! nisMapEntry
        31 ia5-exact! automountMapName; 32 ia5-exact! automountKey
        33 ia5-exact! automountInformation
    """,
    # sudo
    "1.3.6.1.4.1.15953.9.1": """
        1 exact-text sudoUser; 2 ia5-member sudoHost; 3 ia5-exact sudoCommand
        4 ia5-exact sudoRunAs; 5 ia5-exact sudoOption; 6 exact sudoRunAsUser
        7 exact sudoRunAsGroup; 8 time sudoNotBefore; 9 time sudoNotAfter; 10 integer sudoOrder
    """,
    # 389-ds
    "2.16.840.1.113730.3.1": """
        13 text mailAlternateAddress; 34 exact~ ref; 41 text! ntUserDomainId; 55 text+ aci
        91 time!+ passwordExpirationTime; 93 text!+ passwordRetryCount; 95 time!+ accountUnlockTime
        96 octets+ passwordHistory; 198 ia5 memberURL; 542 text!#+ nsUniqueId; 574 dn#+ nsRole
        575 dn+ nsRoleDN; 576 ia5! nsRoleFilter; 610 text+ nsAccountLock; 692 text! inetUserStatus
        998 text!+ passwordGraceUserTime; 2086 dn mepManagedBy; 2087 dn mepManagedEntry
        2096 integer!#+ entryusn; 2133 time!+ pwdUpdateTime; 2342 text nsSshPublicKey
        35 octets! thumbnailPhoto
    """,
    "2.16.840.1.113719.1.1.4.1": "35 time!+ lastLoginTime",
    # FreeIPA, and the types of Kerberos and Samba that it uses
    "2.16.840.1.113730.3.8": """
        3.1 any-text ipaUniqueID; 3.3 dn enrolledBy; 3.4 any-text fqdn; 3.5 dn memberUser
        3.6 any-text userCategory; 3.7 dn memberHost; 3.8 any-text hostCategory
        3.9 boolean! ipaEnabledFlag; 3.11 any-text externalHost; 3.13 any-text accessRuleType
        3.15 any-text nisDomainName; 3.19 any-text serviceCategory; 3.20 dn memberService
        11.31 octets ipaSshPubKey
    """,
    "2.16.840.1.113719.1.301.4": """
        1.1 ia5-member krbPrincipalName; 6.1 time! krbPrincipalExpiration
        8.1 integer! krbTicketFlags; 36.1 dn! krbPwdPolicyReference
        37.1 time! krbPasswordExpiration; 39.1 octets krbPrincipalKey; 45.1 time! krbLastPwdChange
        48.1 time! krbLastSuccessfulAuth; 49.1 time! krbLastFailedAuth
        50.1 integer! krbLoginFailedCount; 51.1 octets krbExtraData
    """,
    "1.3.6.1.4.1.7165.2.1": "20 ia5! sambaSID; 26 ia5! sambaAcctFlags; 27 integer! sambaPwdLastSet",
    # Active Directory
    "1.2.840.113556.1.2": """
        1 integer! instanceType; 19 integer! uSNCreated; 120 integer! uSNChanged
        141 any-text! department; 146 any-text! company; 169 boolean! showInAdvancedViewOnly
        210 any-text proxyAddresses; 281 octets! nTSecurityDescriptor; 436 dn directReports
        460 any-text! lDAPDisplayName; 464 any-text! wWWHomePage
    """,
    "1.2.840.113556.1.4": """
        12 integer! badPwdCount; 35 any-text! employeeID; 45 any-text! homeDrive
        49 integer! badPasswordTime; 52 integer! lastLogon; 62 any-text! scriptPath
        86 any-text! userWorkstations; 121 octets! securityIdentifier; 132 integer! trustDirection
        133 any-text! trustPartner; 139 any-text! profilePath; 159 integer! accountExpires
        169 integer! logonCount; 261 any-text! division; 363 any-text! operatingSystem
        364 any-text! operatingSystemVersion; 375 integer! systemFlags
        470 integer! trustAttributes; 609 octets sIDHistory; 653 dn managedBy
        662 integer! lockoutTime; 781 dn! lastKnownParent; 867 any-text altSecurityIdentities
        868 boolean! isCriticalSystemObject; 891 any-text! gPLink; 894 any-text! gPCFileSysPath
        916 any-text canonicalName; 1301 octets tokenGroups
        1460 integer! msDS-User-Account-Control-Computed; 1696 integer! lastLogonTimestamp
        1787 any-text msDS-AllowedToDelegateTo; 1865 any-text! msDS-PrincipalName
        1963 integer! msDS-SupportedEncryptionTypes; 2058 boolean! isRecycled
        2182 octets! msDS-AllowedToActOnBehalfOfOtherIdentity
    """,
}

# In a DN these are unknown types, so that no stored key changes. New types belong here.
LATE_TYPES = {
    # Operational: RFC 4512, RFC 2589, RFC 3672 and OpenLDAP
    "2.5.21": """
        1 numbered-definition+ dITStructureRules; 2 definition:16+ dITContentRules
        4 definition:30+ matchingRules; 5 definition+ attributeTypes; 6 definition:37+ objectClasses
        7 definition:35+ nameForms; 8 definition:31+ matchingRuleUse
        10 unordered-integer!#+ governingStructureRule
    """,
    "2.5.18": "5 oid+ administrativeRole; 6 other:45!+ subtreeSpecification",
    "1.3.6.1.4.1.1466.101": """
        119.3 other:27!#^ entryTtl; 119.4 other:12#^ dynamicSubtrees; 120.6 other:26^ altServer
        120.16 definition:54+ ldapSyntaxes
    """,
    "1.3.6.1.4.1.4203": """
        1.12.2.1 dn!#^ configContext; 666.1.10 dn!#^ monitorContext; 666.1.13 csn!#+ namingCSN
        666.1.23 octets!#^ syncreplCookie; 666.1.8 exact~ authzTo saslAuthzTo
        666.1.9 exact~ authzFrom saslAuthzFrom
    """,
    # draft-behera-ldap-password-policy
    "1.3.6.1.4.1.42.2.27.8.1": """
        24 unordered-integer! pwdMinDelay; 25 unordered-integer! pwdMaxDelay
        26 unordered-integer! pwdMaxIdle; 30 unordered-integer! pwdGraceExpiry
        31 unordered-integer! pwdMaxLength; 32 integer! pwdMaxRecordedFailure
        33 time!#+ pwdAccountTmpLockoutEnd
    """,
    # The rest of what the built-in classes may hold
    "0.9.2342.19200300.100.1": "7 other:23 photo; 55 other:4 audio",
    "1.3.6.1.1.1.1": "21 ia5-whole! ipNetmaskNumber",
    "2.16.840.1.113730.3.1": """
        40 other userSMIMECertificate; 693 ia5-member inetUserHttpURL; 2337 dn nsCertSubjectDN
        2343 text! legalName
    """,
    "2.16.840.1.113730.3.8": """
        3.2 any-text ipaClientVersion; 3.10 dn sourceHost; 3.12 any-text sourceHostCategory
        3.14 any-text accessTime; 11.37 exact ipaKrbAuthzData; 12.33 dn! ipaAssignedIDView
        15.2.1 exact krbPrincipalAuthInd
    """,
    "2.16.840.1.113719.1.301.4": """
        3.1 integer! krbPrincipalType; 5.1 boolean! krbUPEnabled; 9.1 integer! krbMaxTicketLife
        10.1 integer! krbMaxRenewableAge; 40.1 dn! krbTicketPolicyReference
        44.1 octets krbPwdHistory; 47.1 ia5-exact krbPrincipalAliases
    """,
    "1.2.840.113554.1.4.1": "6.1 ia5-member! krbCanonicalName",
    "1.3.6.1.4.1.5322.21.2": "4 ia5-member krbAllowedToDelegateTo; 5 time! krbLastAdminUnlock",
    "1.3.6.1.4.1.7165.2.1": """
        23 ia5! sambaPrimaryGroupSID; 24 ia5-whole! sambaLMPassword; 25 ia5-whole! sambaNTPassword
        28 integer! sambaPwdCanChange; 29 integer! sambaPwdMustChange; 30 integer! sambaLogonTime
        31 integer! sambaLogoffTime; 32 integer! sambaKickoffTime; 33 ia5! sambaHomeDrive
        34 text! sambaLogonScript; 35 text! sambaProfilePath; 36 text! sambaUserWorkstations
        37 text sambaHomePath; 38 text sambaDomainName; 47 exact sambaMungedDial
        48 integer! sambaBadPasswordCount; 49 integer! sambaBadPasswordTime
        54 ia5-whole sambaPasswordHistory; 55 ia5-whole! sambaLogonHours
    """,
}

# What slapd defines in its own code, and its schema files leave out.
SLAPD_TYPES = """
    objectClass aliasedObjectName distinguishedName name cn uid uidNumber gidNumber userPassword
    labeledURI description seeAlso structuralObjectClass createTimestamp modifyTimestamp
    creatorsName modifiersName hasSubordinates subschemaSubentry entryDN entryUUID entryCSN
    contextCSN altServer namingContexts supportedControl supportedExtension supportedLDAPVersion
    supportedSASLMechanisms supportedFeatures vendorName vendorVersion matchingRules attributeTypes
    objectClasses matchingRuleUse ldapSyntaxes ref entryTtl dynamicSubtrees subtreeSpecification
"""
