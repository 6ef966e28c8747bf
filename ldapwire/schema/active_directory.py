"""The types and classes of Active Directory that a new domain holds or everyday filters use.

The facts are those of the schema that Samba provisions, which is Windows Server 2012 R2's. A class
lists only these types, and has those of its auxiliary classes as well. `tables` has the notation.
"""

TYPES = {
    "2.5.4": """
        0 oid# objectClass; 3 any-text! cn; 4 any-text! sn; 5 exact-text:44 serialNumber
        6 any-text! c; 7 any-text! l; 8 any-text! st; 9 any-text! street; 10 any-text o
        11 any-text ou; 12 any-text! title; 13 any-text description; 15 any-text businessCategory
        16 any-text postalAddress; 17 any-text! postalCode; 18 any-text postOfficeBox
        19 any-text! physicalDeliveryOfficeName; 20 any-text! telephoneNumber
        23 any-text! facsimileTelephoneNumber; 31 dn member; 34 dn seeAlso; 35 octets userPassword
        36 octets userCertificate; 42 any-text! givenName; 43 any-text! initials
        49 dn!# distinguishedName
    """,
    "2.5.18": """
        1 time!# createTimeStamp; 2 time!# modifyTimeStamp
    """,
    "0.9.2342.19200300.100.1": """
        1 any-text uid; 2 any-text! textEncodedORAddress; 3 any-text! mail; 6 any-text roomNumber
        10 dn! manager; 20 any-text! homePhone; 21 dn secretary; 25 any-text! dc
        41 any-text! mobile; 42 any-text! pager; 60 octets jpegPhoto
    """,
    "1.3.6.1.1.1.1": """
        0 integer! uidNumber; 1 integer! gidNumber; 2 ia5-member! gecos
        3 ia5-member! unixHomeDirectory; 4 ia5-member! loginShell; 12 ia5-member memberUid
    """,
    "2.16.840.1.113730.3.1": """
        1 any-text carLicense; 2 any-text departmentNumber; 34 any-text! middleName
        35 octets! thumbnailPhoto; 39 any-text! preferredLanguage
    """,
    "1.2.840.113556.1.2": """
        1 integer!# instanceType; 2 time!# whenCreated; 3 time!# whenChanged
        13 any-text! displayName; 18 any-text otherTelephone; 19 large!# uSNCreated
        48 boolean!# isDeleted; 81 any-text! info; 102 dn# memberOf; 120 large!# uSNChanged
        131 any-text! co; 141 any-text! department; 146 any-text! company
        169 boolean! showInAdvancedViewOnly; 194 any-text! adminDisplayName
        210 any-text proxyAddresses; 226 any-text! adminDescription; 256 any-text! streetAddress
        277 any-text otherHomePhone; 281 security! nTSecurityDescriptor; 436 dn# directReports
        460 any-text! lDAPDisplayName; 464 any-text! wWWHomePage; 471 integer schemaVersion
        610 any-text! employeeNumber; 613 any-text! employeeType; 615 any-text! personalTitle
    """,
    "1.2.840.113556.1.4": """
        1 any-text!# name; 2 octets!# objectGUID; 8 integer! userAccountControl
        12 integer! badPwdCount; 16 integer! codePage; 25 integer! countryCode
        26 large! creationTime; 35 any-text! employeeID; 38 integer! flags; 39 large! forceLogoff
        44 any-text! homeDirectory; 45 any-text! homeDrive; 48 any-text keywords
        49 large! badPasswordTime; 51 large! lastLogoff; 52 large! lastLogon
        56 integer! localPolicyFlags; 60 large! lockoutDuration; 61 large! lockOutObservationWindow
        62 any-text! scriptPath; 64 octets! logonHours; 73 integer! lockoutThreshold
        74 large! maxPwdAge; 78 large! minPwdAge; 79 integer! minPwdLength
        81 large! modifiedCountAtLastProm; 86 any-text! userWorkstations; 88 integer! nextRid
        90 octets! unicodePwd; 93 integer! pwdProperties; 95 integer! pwdHistoryLength
        96 large! pwdLastSet; 98 integer! primaryGroupID; 121 octets! securityIdentifier
        132 integer! trustDirection; 133 any-text! trustPartner; 136 integer! trustType
        137 any-text! uNCName; 138 octets! userParameters; 139 any-text! profilePath
        141 integer! versionNumber; 145 integer! revision; 146 octets!# objectSid
        150 integer! adminCount; 151 any-text! oEMInformation; 154 integer! serverState
        155 integer! uASCompat; 156 any-text! comment; 159 large! accountExpires
        168 large! modifiedCount; 169 integer! logonCount; 202 octets! auditingPolicy
        221 any-text! sAMAccountName; 222 any-text! location; 223 any-text! serverName
        261 any-text! division; 300 any-text! printerName; 302 integer! sAMAccountType
        357 integer! nTMixedDomain; 363 any-text! operatingSystem
        364 any-text! operatingSystemVersion; 365 any-text! operatingSystemServicePack
        368 dn!# rIDManagerReference; 369 dn! fSMORoleOwner; 370 large! rIDAvailablePool
        371 large!# rIDAllocationPool; 372 large!# rIDPreviousAllocationPool
        373 large!# rIDUsedPool; 374 integer!# rIDNextRID; 375 integer!# systemFlags
        470 integer! trustAttributes; 510 any-text serviceBindingInformation; 511 any-text! flatName
        516 dn# serverReferenceBL; 609 octets sIDHistory; 618 dn-binary# wellKnownObjects
        619 any-text! dNSHostName; 620 any-text! ipsecName; 621 any-text! ipsecID
        622 integer! ipsecDataType; 623 octets! ipsecData; 624 dn ipsecOwnersReference
        626 dn! ipsecISAKMPReference; 627 dn ipsecNFAReference
        628 dn! ipsecNegotiationPolicyReference; 629 dn ipsecFilterReference
        644 dn showInAddressBook; 647 any-text otherMobile; 651 any-text otherMailbox
        652 dn! assistant; 653 dn! managedBy; 654 dn# managedObjects; 655 teletex! legacyExchangeDN
        656 any-text! userPrincipalName; 657 any-text! serviceDNSName; 662 large! lockoutTime
        669 dn# rIDSetReferences; 721 any-text! ipPhone; 749 any-text url; 750 integer! groupType
        771 any-text servicePrincipalName; 781 dn! lastKnownParent; 782 dn! objectCategory
        867 any-text altSecurityIdentities; 868 boolean! isCriticalSystemObject
        887 any-text! iPSECNegotiationPolicyType; 888 any-text! iPSECNegotiationPolicyAction
        891 any-text! gPLink; 892 integer! gPOptions; 893 integer! gPCFunctionalityVersion
        894 any-text! gPCFileSysPath; 916 any-text# canonicalName; 1208 any-text! aNR
        1301 octets tokenGroups; 1348 any-text! gPCMachineExtensionNames
        1349 any-text! gPCUserExtensionNames; 1357 time# dSCorePropagationData
        1359 dn-binary otherWellKnownObjects; 1360 octets! mS-DS-ConsistencyGuid
        1409 dn# masteredBy; 1410 octets!# mS-DS-CreatorSID; 1411 integer! ms-DS-MachineAccountQuota
        1412 integer!# primaryGroupToken; 1459 integer!# msDS-Behavior-Version
        1460 integer! msDS-User-Account-Control-Computed; 1696 large! lastLogonTimestamp
        1717 any-text# msDS-AdditionalDnsHostName; 1718 any-text# msDS-AdditionalSamAccountName
        1782 integer!# msDS-KeyVersionNumber; 1787 any-text msDS-AllowedToDelegateTo
        1788 integer! msDS-PerUserTrustQuota; 1789 integer! msDS-AllUsersTrustQuota
        1790 integer! msDS-PerUserTrustTombstonesQuota; 1837 dn# msDs-masteredBy
        1847 integer! msDS-TombstoneQuotaFactor; 1865 any-text! msDS-PrincipalName
        1933 dn# msDS-IsDomainFor; 1942 any-text! msDS-PhoneticFirstName
        1943 any-text! msDS-PhoneticLastName; 1944 any-text! msDS-PhoneticDepartment
        1945 any-text! msDS-PhoneticCompanyName; 1946 any-text! msDS-PhoneticDisplayName
        1963 integer! msDS-SupportedEncryptionTypes
        1970 large!# msDS-LastSuccessfulInteractiveLogonTime
        1996 large! msDS-UserPasswordExpiryTimeComputed; 2011 large! msDS-MaximumPasswordAge
        2012 large! msDS-MinimumPasswordAge; 2013 integer! msDS-MinimumPasswordLength
        2017 large! msDS-LockoutObservationWindow; 2018 large! msDS-LockoutDuration
        2019 integer! msDS-LockoutThreshold; 2020 dn msDS-PSOAppliesTo; 2021 dn# msDS-PSOApplied
        2023 integer! msDS-PasswordSettingsPrecedence; 2024 integer!# msDS-NcType
        2058 boolean!# isRecycled; 2067 any-text!# msDS-LastKnownRDN
        2182 security!# msDS-AllowedToActOnBehalfOfOtherIdentity
        2199 integer!# msDS-ManagedPasswordInterval; 2200 security! msDS-GroupMSAMembership
    """,
    "1.2.840.113556.1.6": """
        13.3.10 integer! msDFSR-ReplicationGroupType; 13.3.16 integer! msDFSR-Flags
        18.1.301 any-text msSFU30KeyAttributes; 18.1.302 any-text! msSFU30FieldSeparator
        18.1.303 any-text! msSFU30IntraFieldSeparator; 18.1.304 any-text msSFU30SearchAttributes
        18.1.305 any-text msSFU30ResultAttributes; 18.1.306 any-text! msSFU30MapFilter
        18.1.307 any-text! msSFU30MasterServerName; 18.1.308 any-text! msSFU30OrderNumber
        18.1.309 ia5-member! msSFU30Name; 18.1.339 ia5-member! msSFU30NisDomain
        18.1.340 ia5-member msSFU30Domains
    """,
}

CLASSES = {
    "2.5.6": """
        0 top SUP ABSTRACT MUST instanceType nTSecurityDescriptor objectCategory objectClass MAY
            adminDescription adminDisplayName canonicalName cn createTimeStamp description
            directReports displayName distinguishedName dSCorePropagationData flags fSMORoleOwner
            isCriticalSystemObject isDeleted isRecycled lastKnownParent managedObjects masteredBy
            memberOf modifyTimeStamp mS-DS-ConsistencyGuid msDS-IsDomainFor msDS-LastKnownRDN
            msDs-masteredBy msDS-NcType msDS-PrincipalName msDS-PSOApplied name objectGUID
            otherWellKnownObjects proxyAddresses revision serverReferenceBL showInAdvancedViewOnly
            systemFlags url uSNChanged uSNCreated wellKnownObjects whenChanged whenCreated
            wWWHomePage
        5 organizationalUnit MUST ou MAY businessCategory c co countryCode facsimileTelephoneNumber
            gPLink gPOptions l managedBy physicalDeliveryOfficeName postalAddress postalCode
            postOfficeBox seeAlso st street telephoneNumber userPassword
        6 person MUST cn MAY seeAlso serialNumber sn telephoneNumber userPassword
        7 organizationalPerson SUP person MAY assistant c co comment company countryCode department
            division employeeID facsimileTelephoneNumber givenName homePhone initials ipPhone l mail
            manager middleName mobile msDS-AllowedToActOnBehalfOfOtherIdentity
            msDS-AllowedToDelegateTo msDS-PhoneticCompanyName msDS-PhoneticDepartment
            msDS-PhoneticDisplayName msDS-PhoneticFirstName msDS-PhoneticLastName o otherHomePhone
            otherMailbox otherMobile otherTelephone ou pager personalTitle
            physicalDeliveryOfficeName postalAddress postalCode postOfficeBox st street
            streetAddress thumbnailPhoto title
    """,
    "1.3.6.1.1.1.2": """
        0 posixAccount AUXILIARY MAY gecos gidNumber homeDirectory loginShell uid uidNumber
            unixHomeDirectory userPassword
        2 posixGroup AUXILIARY MAY gidNumber memberUid userPassword
    """,
    "2.16.840.1.113730.3.2": """
        2 inetOrgPerson SUP user
    """,
    "1.2.840.113556.1": """
        3.23 container MUST cn MAY schemaVersion
        3.30 computer SUP user MAY dNSHostName localPolicyFlags location managedBy
            msDS-AdditionalDnsHostName msDS-AdditionalSamAccountName operatingSystem
            operatingSystemServicePack operatingSystemVersion rIDSetReferences
        5.1 securityObject ABSTRACT MUST cn
        5.4 builtinDomain MAY creationTime forceLogoff lockoutDuration lockOutObservationWindow
            lockoutThreshold maxPwdAge minPwdAge minPwdLength modifiedCount modifiedCountAtLastProm
            nextRid objectSid oEMInformation pwdHistoryLength pwdProperties serverState uASCompat
        5.5 samServer SUP securityObject
        5.6 securityPrincipal AUXILIARY MUST objectSid sAMAccountName MAY altSecurityIdentities
            msDS-KeyVersionNumber sAMAccountType securityIdentifier sIDHistory tokenGroups
        5.8 group MUST cn groupType objectSid sAMAccountName MAY adminCount altSecurityIdentities
            gidNumber info legacyExchangeDN mail managedBy member memberUid msDS-KeyVersionNumber
            msDS-PhoneticDisplayName msSFU30Name msSFU30NisDomain primaryGroupToken sAMAccountType
            secretary securityIdentifier showInAddressBook sIDHistory telephoneNumber
            textEncodedORAddress tokenGroups userCertificate userPassword
        5.9 user SUP organizationalPerson MUST cn objectSid sAMAccountName MAY accountExpires
            adminCount altSecurityIdentities badPasswordTime badPwdCount businessCategory carLicense
            codePage departmentNumber employeeNumber employeeType gecos gidNumber homeDirectory
            homeDrive info jpegPhoto lastLogoff lastLogon lastLogonTimestamp legacyExchangeDN
            lockoutTime loginShell logonCount logonHours mS-DS-CreatorSID msDS-KeyVersionNumber
            msDS-LastSuccessfulInteractiveLogonTime msDS-SupportedEncryptionTypes
            msDS-User-Account-Control-Computed msDS-UserPasswordExpiryTimeComputed msSFU30Name
            msSFU30NisDomain preferredLanguage primaryGroupID profilePath pwdLastSet roomNumber
            sAMAccountType scriptPath secretary securityIdentifier servicePrincipalName
            showInAddressBook sIDHistory textEncodedORAddress tokenGroups uid uidNumber unicodePwd
            unixHomeDirectory userAccountControl userCertificate userParameters userPrincipalName
            userWorkstations
        5.14 connectionPoint SUP leaf ABSTRACT MUST cn MAY keywords managedBy
        5.15 contact SUP organizationalPerson MUST cn MAY info legacyExchangeDN secretary
            showInAddressBook textEncodedORAddress userCertificate
        5.18 domainPolicy SUP leaf MAY forceLogoff lockoutDuration lockOutObservationWindow
            lockoutThreshold managedBy maxPwdAge minPwdAge minPwdLength pwdHistoryLength
            pwdProperties
        5.20 leaf ABSTRACT
        5.23 printQueue SUP connectionPoint MUST printerName serverName uNCName versionNumber MAY
            location operatingSystem operatingSystemServicePack operatingSystemVersion
        5.34 trustedDomain SUP leaf MAY flatName mS-DS-CreatorSID msDS-SupportedEncryptionTypes
            securityIdentifier trustAttributes trustDirection trustPartner trustType
        5.36 volume SUP connectionPoint MUST uNCName
        5.42 dfsConfiguration
        5.44 classStore MAY versionNumber
        5.52 fileLinkTracking
        5.66 domain ABSTRACT MUST dc
        5.67 domainDNS SUP domain MAY auditingPolicy creationTime forceLogoff gPLink gPOptions
            lockoutDuration lockOutObservationWindow lockoutThreshold managedBy maxPwdAge minPwdAge
            minPwdLength modifiedCount modifiedCountAtLastProm ms-DS-MachineAccountQuota
            msDS-AllUsersTrustQuota msDS-Behavior-Version msDS-PerUserTrustQuota
            msDS-PerUserTrustTombstonesQuota nextRid nTMixedDomain objectSid oEMInformation
            pwdHistoryLength pwdProperties rIDManagerReference serverState uASCompat
        5.76 foreignSecurityPrincipal MUST objectSid
        5.83 rIDManager MUST rIDAvailablePool
        5.89 nTFRSSettings SUP applicationSettings MAY managedBy
        5.90 linkTrackVolumeTable SUP fileLinkTracking
        5.91 linkTrackObjectMoveTable SUP fileLinkTracking
        5.98 ipsecPolicy SUP ipsecBase MAY ipsecISAKMPReference ipsecNFAReference
        5.118 ipsecFilter SUP ipsecBase
        5.119 ipsecNegotiationPolicy SUP ipsecBase MAY iPSECNegotiationPolicyAction
            iPSECNegotiationPolicyType
        5.120 ipsecISAKMPPolicy SUP ipsecBase
        5.121 ipsecNFA SUP ipsecBase MAY ipsecFilterReference ipsecNegotiationPolicyReference
        5.126 serviceConnectionPoint SUP connectionPoint MAY serviceBindingInformation
            serviceDNSName versionNumber
        5.129 rIDSet MUST rIDAllocationPool rIDNextRID rIDPreviousAllocationPool rIDUsedPool
        5.136 rpcContainer SUP container
        5.139 lostAndFound
        5.157 groupPolicyContainer SUP container MAY gPCFileSysPath gPCFunctionalityVersion
            gPCMachineExtensionNames gPCUserExtensionNames versionNumber
        5.175 infrastructureUpdate
        5.242 msDS-QuotaContainer MUST cn MAY msDS-TombstoneQuotaFactor
        5.255 msDS-PasswordSettings MUST msDS-LockoutDuration msDS-LockoutObservationWindow
            msDS-LockoutThreshold msDS-MaximumPasswordAge msDS-MinimumPasswordAge
            msDS-MinimumPasswordLength msDS-PasswordSettingsPrecedence MAY msDS-PSOAppliesTo
        5.256 msDS-PasswordSettingsContainer
        5.262 msImaging-PSPs SUP container
        5.264 msDS-ManagedServiceAccount SUP computer
        5.282 msDS-GroupManagedServiceAccount SUP computer MUST msDS-ManagedPasswordInterval MAY
            msDS-GroupMSAMembership
        5.7000.49 applicationSettings ABSTRACT
        5.7000.56 ipsecBase ABSTRACT MAY ipsecData ipsecDataType ipsecID ipsecName
            ipsecOwnersReference
        6.13.4.4 msDFSR-GlobalSettings MAY msDFSR-Flags
        6.13.4.5 msDFSR-ReplicationGroup MUST msDFSR-ReplicationGroupType MAY msDFSR-Flags
        6.13.4.6 msDFSR-Content MAY msDFSR-Flags
        6.13.4.8 msDFSR-Topology MAY msDFSR-Flags
        6.18.2.215 msSFU30DomainInfo MAY msSFU30Domains msSFU30MasterServerName msSFU30OrderNumber
        6.18.2.217 msSFU30NISMapConfig MAY msSFU30FieldSeparator msSFU30IntraFieldSeparator
            msSFU30KeyAttributes msSFU30MapFilter msSFU30ResultAttributes msSFU30SearchAttributes
    """,
}
