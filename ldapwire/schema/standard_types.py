"""The attribute types of the default registry that names and certificates use.

`tables` has the notation. A stored key names these by OID, so a new type belongs with the late
ones of `directory_types`.
"""

TYPES = {
    # X.520, as in RFC 4512, RFC 4519, RFC 4523 and RFC 5280
    "2.5.4": """
        0 oid objectClass; 1 dn! aliasedObjectName; 3 name CN commonName; 4 name sn surname
        5 printable serialNumber; 6 country! C countryName; 7 name L localityName
        8 name ST stateOrProvinceName; 9 text STREET streetAddress; 10 name O organizationName
        11 name OU organizationalUnitName; 12 name title; 13 text description
        14 other:25 searchGuide; 15 text businessCategory; 16 lines postalAddress
        17 text postalCode; 18 text postOfficeBox; 19 text physicalDeliveryOfficeName
        20 phone telephoneNumber; 21 other:52 telexNumber; 22 other:51 teletexTerminalIdentifier
        23 other:22 facsimileTelephoneNumber; 24 numeric x121Address
        25 numeric internationalISDNNumber; 26 postalAddress registeredAddress
        27 printable destinationIndicator; 28 other:14! preferredDeliveryMethod
        31 distinguishedName member; 32 distinguishedName owner
        33 distinguishedName roleOccupant; 34 distinguishedName seeAlso; 35 octets userPassword
        36 certificate userCertificate; 37 certificate cACertificate; 41 text name
        42 name givenName gn; 43 name initials; 44 name generationQualifier
        45 bits x500UniqueIdentifier; 46 qualifier dnQualifier; 47 other:21 enhancedSearchGuide
        49 dn distinguishedName; 50 member uniqueMember; 51 text houseIdentifier
        54 name dmdName; 65 name pseudonym; 97 text organizationIdentifier
    """,
    # RFC 4512 3.4
    "2.5.18": """
        1 time!#+ createTimestamp; 2 time!#+ modifyTimestamp; 3 dn!#+ creatorsName
        4 dn!#+ modifiersName; 9 boolean!#+ hasSubordinates; 10 dn!#+ subschemaSubentry
    """,
    # RFC 4519 and RFC 4524; jpegPhoto from RFC 2798
    "0.9.2342.19200300.100.1": """
        1 text UID userId; 3 ia5 mail rfc822Mailbox; 4 text info; 5 text drink favouriteDrink
        6 text roomNumber; 8 text userClass; 9 text host; 10 dn manager
        11 text documentIdentifier; 12 text documentTitle; 13 text documentVersion
        14 dn documentAuthor; 15 text documentLocation; 20 phone homePhone homeTelephoneNumber
        21 dn secretary; 25 ia5! DC domainComponent; 37 ia5 associatedDomain
        38 dn associatedName; 39 lines homePostalAddress; 40 text personalTitle
        41 phone mobile mobileTelephoneNumber; 42 phone pager pagerTelephoneNumber
        43 text co friendlyCountryName; 44 text uniqueIdentifier
        45 text organizationalStatus; 48 text buildingName; 56 text documentPublisher
        60 other:28 jpegPhoto
    """,
    # PKCS #9 (RFC 2985)
    "1.2.840.113549.1.9": """
        1 ia5 emailAddress email pkcs9email; 2 text unstructuredName; 3 oid contentType
        4 octets messageDigest; 5 other signingTime; 6 other counterSignature
        7 exact challengePassword; 8 text unstructuredAddress
        9 other extendedCertificateAttributes; 13 text signingDescription
        14 other extensionRequest; 15 other smimeCapabilities; 20 bmp friendlyName
        21 octets localKeyId
    """,
    "1.2.840.113549.1.9.25": "1 other pKCS15Token; 2 other encryptedPrivateKeyInfo; "
    "3 octets randomNonce; 4 integer sequenceNumber; 5 other pKCS7PDU",
    "1.3.6.1.5.5.7.9": "1 time dateOfBirth; 2 exact placeOfBirth; 3 printable gender; "
    "4 printable countryOfCitizenship; 5 printable countryOfResidence",
    # The CA/Browser Forum's EV Guidelines
    "1.3.6.1.4.1.311.60.2.1": """
        1 text jurisdictionL jurisdictionLocalityName
        2 text jurisdictionST jurisdictionStateOrProvinceName
        3 printable jurisdictionC jurisdictionCountryName
    """,
    # Russian qualified certificates
    "1.2.643": "3.131.1.1 numeric INN; 100.1 numeric OGRN; 100.3 numeric SNILS; "
    "100.4 digits INNLE; 100.5 numeric OGRNIP",
    # inetOrgPerson (RFC 2798)
    "2.16.840.1.113730.3.1": """
        1 text carLicense; 2 text departmentNumber; 3 text! employeeNumber; 4 text employeeType
        39 text! preferredLanguage; 216 other userPKCS12; 241 text! displayName
    """,
    "1.3.6.1.4.1.250.1": "57 exact-parts labeledURI",  # RFC 2079
    # POSIX accounts (RFC 2307)
    "1.3.6.1.1.1.1": """
        0 integer! uidNumber; 1 integer! gidNumber; 2 ia5! gecos; 3 ia5-exact! homeDirectory
        4 ia5-exact! loginShell; 12 ia5-member memberUid
    """,
    # Active Directory: the attributes that filters use most
    "1.2.840.113556.1": """
        2.2 time! whenCreated; 2.3 time! whenChanged; 2.48 boolean! isDeleted
        2.102 dn#^ memberOf; 4.2 octets! objectGUID; 4.8 integer! userAccountControl
        4.90 octets! unicodePwd; 4.96 integer! pwdLastSet; 4.98 integer! primaryGroupID
        4.146 octets! objectSid; 4.150 integer! adminCount; 4.221 text! sAMAccountName
        4.302 integer! sAMAccountType; 4.619 text! dNSHostName; 4.656 text! userPrincipalName
        4.750 integer! groupType; 4.771 text servicePrincipalName; 4.782 dn! objectCategory
    """,
}
