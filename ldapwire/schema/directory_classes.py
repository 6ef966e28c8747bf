"""The object classes of the default registry. `tables` has the notation.

The facts are from RFC 4512, RFC 4519, RFC 4524, RFC 2307 and RFC 2798, and from the schemas that
`directory_types` names. Where slapd differs from an RFC, these follow slapd.
"""

_ADDRESS = """
    x121Address registeredAddress destinationIndicator preferredDeliveryMethod telexNumber
    teletexTerminalIdentifier telephoneNumber internationalISDNNumber facsimileTelephoneNumber
    street postOfficeBox postalCode postalAddress physicalDeliveryOfficeName st l
"""
_ORGANIZATION = f"userPassword searchGuide seeAlso businessCategory description {_ADDRESS}"

CLASSES = {
    "2.5.6": f"""
        0 top SUP ABSTRACT MUST objectClass
        1 alias MUST aliasedObjectName
        2 country MUST c MAY searchGuide description
        3 locality MAY street seeAlso searchGuide st l description
        4 organization MUST o MAY {_ORGANIZATION}
        5 organizationalUnit MUST ou MAY {_ORGANIZATION}
        6 person MUST sn cn MAY userPassword telephoneNumber seeAlso description
        7 organizationalPerson SUP person MAY title ou {_ADDRESS}
        8 organizationalRole MUST cn MAY seeAlso roleOccupant ou description {_ADDRESS}
        9 groupOfNames MUST member cn MAY businessCategory seeAlso owner ou o description
        10 residentialPerson SUP person MUST l MAY businessCategory {_ADDRESS}
        11 applicationProcess MUST cn MAY seeAlso ou l description
        14 device MUST cn MAY serialNumber seeAlso owner ou o l description
        17 groupOfUniqueNames MUST uniqueMember cn
            MAY businessCategory seeAlso owner ou o description
    """,
    "2.5": """
        17.0 subentry MUST cn subtreeSpecification
        20.1 subschema SUP AUXILIARY MAY dITStructureRules nameForms dITContentRules objectClasses
            attributeTypes matchingRules matchingRuleUse
    """,
    "0.9.2342.19200300.100.4": f"""
        5 account MUST uid MAY description seeAlso l o ou host
        6 document MUST documentIdentifier MAY cn description seeAlso l o ou documentTitle
            documentVersion documentAuthor documentLocation documentPublisher
        7 room MUST cn MAY roomNumber description seeAlso telephoneNumber
        13 domain MUST dc MAY associatedName o {_ORGANIZATION}
        17 domainRelatedObject AUXILIARY MUST associatedDomain
        18 friendlyCountry SUP country MUST co
        19 simpleSecurityObject AUXILIARY MUST userPassword
    """,
    "1.3.6.1.1": "3.1 uidObject AUXILIARY MUST uid",
    "1.3.6.1.1.1.2": """
        0 posixAccount AUXILIARY MUST cn uid uidNumber gidNumber homeDirectory
            MAY userPassword loginShell gecos description
        1 shadowAccount AUXILIARY MUST uid MAY userPassword shadowLastChange shadowMin shadowMax
            shadowWarning shadowInactive shadowExpire shadowFlag description
        2 posixGroup MUST cn gidNumber MAY userPassword memberUid description
        3 ipService MUST cn ipServicePort ipServiceProtocol MAY description
        6 ipHost AUXILIARY MUST cn ipHostNumber MAY l description manager
        7 ipNetwork MUST cn ipNetworkNumber MAY ipNetmaskNumber l description manager
        8 nisNetgroup MUST cn MAY nisNetgroupTriple memberNisNetgroup description
        11 ieee802Device AUXILIARY MAY macAddress
        16 automountMap MUST automountMapName MAY description
        17 automount MUST automountKey automountInformation MAY description
    """,
    "1.3.6.1.4.1": """
        1466.344 dcObject AUXILIARY MUST dc
        1466.101.119.2 dynamicObject AUXILIARY
        1466.101.120.111 extensibleObject AUXILIARY
        4203.1.4.1 OpenLDAProotDSE LDAProotDSE MAY cn
        250.3.15 labeledURIObject AUXILIARY MAY labeledURI
        42.2.27.8.2.1 pwdPolicy AUXILIARY MUST pwdAttribute MAY pwdMinAge pwdMaxAge pwdInHistory
            pwdCheckQuality pwdMinLength pwdMaxLength pwdExpireWarning pwdGraceAuthNLimit
            pwdGraceExpiry pwdLockout pwdLockoutDuration pwdMaxFailure pwdFailureCountInterval
            pwdMustChange pwdAllowUserChange pwdSafeModify pwdMinDelay pwdMaxDelay pwdMaxIdle
            pwdMaxRecordedFailure
        15953.9.2.1 sudoRole MUST cn MAY sudoUser sudoHost sudoCommand sudoRunAs sudoRunAsUser
            sudoRunAsGroup sudoOption sudoOrder sudoNotBefore sudoNotAfter description
        7165.2.2.6 sambaSamAccount AUXILIARY MUST uid sambaSID MAY cn sambaLMPassword
            sambaNTPassword sambaPwdLastSet sambaLogonTime sambaLogoffTime sambaKickoffTime
            sambaPwdCanChange sambaPwdMustChange sambaAcctFlags displayName sambaHomePath
            sambaHomeDrive sambaLogonScript sambaProfilePath description sambaUserWorkstations
            sambaPrimaryGroupSID sambaDomainName sambaMungedDial sambaBadPasswordCount
            sambaBadPasswordTime sambaPasswordHistory sambaLogonHours
    """,
    "2.16.840.1.113719.1.301.6": """
        8.1 krbPrincipalAux AUXILIARY MAY krbPrincipalName krbCanonicalName krbUPEnabled
            krbPrincipalKey krbTicketPolicyReference krbPrincipalExpiration krbPasswordExpiration
            krbPwdPolicyReference krbPrincipalType krbPwdHistory krbLastPwdChange krbLastAdminUnlock
            krbPrincipalAliases krbLastSuccessfulAuth krbLastFailedAuth krbLoginFailedCount
            krbExtraData krbAllowedToDelegateTo krbPrincipalAuthInd
        16.1 krbTicketPolicyAux AUXILIARY MAY krbTicketFlags krbMaxTicketLife krbMaxRenewableAge
    """,
    "2.16.840.1.113730.3.2": """
        2 inetOrgPerson SUP organizationalPerson MAY audio businessCategory carLicense
            departmentNumber displayName employeeNumber employeeType givenName homePhone
            homePostalAddress initials jpegPhoto labeledURI mail manager mobile o pager photo
            roomNumber secretary uid userCertificate x500UniqueIdentifier preferredLanguage
            userSMIMECertificate userPKCS12
        6 referral MUST ref
        33 groupOfURLs MUST cn MAY memberURL businessCategory description o ou owner seeAlso
        104 nsContainer MUST cn
        130 inetUser AUXILIARY MAY uid inetUserStatus inetUserHttpURL userPassword memberOf
        329 nsMemberOf AUXILIARY MAY memberOf
        331 nsAccount AUXILIARY MAY userCertificate nsCertSubjectDN nsSshPublicKey userPassword
        333 nsPerson MUST displayName cn
            MAY userPassword seeAlso description legalName mail preferredLanguage
        334 nsOrgPerson AUXILIARY MAY businessCategory carLicense departmentNumber employeeNumber
            employeeType homePhone homePostalAddress initials jpegPhoto labeledURI manager mobile o
            pager photo roomNumber uid userCertificate telephoneNumber x500UniqueIdentifier
            userSMIMECertificate userPKCS12
    """,
    "2.16.840.1.113730.3.8.4": """
        1 ipaHost SUP AUXILIARY MUST fqdn
            MAY userPassword ipaClientVersion enrolledBy memberOf userClass ipaAssignedIDView
        2 ipaService SUP AUXILIARY MAY memberOf managedBy ipaKrbAuthzData
        3 nestedGroup SUP groupOfNames MAY memberOf
        4 ipaUserGroup SUP nestedGroup
        5 ipaHostGroup SUP nestedGroup
        6 ipaAssociation SUP ABSTRACT MUST ipaUniqueID cn
            MAY memberUser userCategory memberHost hostCategory ipaEnabledFlag description
        7 ipaHBACRule SUP ipaAssociation MUST accessRuleType MAY sourceHost sourceHostCategory
            serviceCategory memberService externalHost accessTime
        12 ipaObject SUP AUXILIARY MUST ipaUniqueID
    """,
}

# These are taken from the table of `active_directory`.
ACTIVE_DIRECTORY_CLASSES = """
    container computer builtinDomain group user contact trustedDomain domainDNS
    foreignSecurityPrincipal groupPolicyContainer msDS-ManagedServiceAccount
    msDS-GroupManagedServiceAccount
"""
# What slapd defines in its own code, and its schema files leave out.
SLAPD_CLASSES = """
    top extensibleObject alias referral OpenLDAProotDSE subentry subschema dynamicObject
"""
