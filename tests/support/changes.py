"""Changes to a person, of which about a third are allowed."""

import random

from ldapwire import Attribute, Change, Entry, ModifyDNRequest, ModifyRequest
from tests.support.slapd import SUFFIX

PERSON = Entry(
    f"uid=x,{SUFFIX}",
    {
        "objectClass": ["inetOrgPerson", "posixAccount"],
        "uid": ["x", "y"],
        "cn": "Ann Example",
        "sn": "Example",
        "uidNumber": 5,
        "gidNumber": 5,
        "homeDirectory": "/x",
        "jpegPhoto": b"\xff",
        "manager": "cn=a,o=b",
    },
)
_VALUES = {
    "objectClass": "person|top|posixAccount|shadowAccount|inetOrgPerson|device|extensibleObject"
    "|organizationalPerson|2.5.6.6|uidObject|dcObject|noSuchClass|simpleSecurityObject",
    "uid userid": "x|X|y|z|",
    "cn commonName cn;lang-de cn;x-other cn;binary name": "Ann Example|ann  example|Zo\xeb|",
    "sn description displayName": "Example|b|c|",
    "uidNumber gidNumber shadowMin": "5|6|-1|05|five",
    "mail homeDirectory loginShell": "a@example.test|A@EXAMPLE.test|/x|\xe9|",
    "c": "NZ|Germany|n",
    "telephoneNumber facsimileTelephoneNumber telexNumber": "+1 555|+1555|1$fineResolution|#1|1$",
    "manager seeAlso uniqueMember": "CN=A, O=B|cn=c|no name|noSuchType=a|c=Germany|o=a#'1'B",
    "postalAddress": "a$b|A $ B|a\\24|a\\b",
    "preferredDeliveryMethod": "any|telex $ mhs|pigeon",
    "x121Address x500UniqueIdentifier": "12 3|123|'01'B|a",
    "jpegPhoto userCertificate userCertificate;binary": "a|b",
    "createTimestamp pwdAccountLockedTime": "20200101000000Z|20200230000000Z|2020",
    "entryUUID creatorsName hasSubordinates": "00000000-0000-1000-8000-000000000001|cn=a|TRUE",
    "dc host member noSuchType": "a|cn=b",
}
_RDNS = """uid=x uid=X uid=y uid=z cn=New cn=New+sn=Example uidNumber=6 uidNumber=five dc=a
    noSuchType=a displayName=a sn=Example mail=\xe9 uid=a+uid=b uid=a,o=b no-name
    entryDN=cn=a""".split()


def _attribute(chance):
    names = chance.choice([*_VALUES, "objectClass", "objectClass", "sn description displayName"])
    values = chance.choices(_VALUES[names].split("|"), k=chance.choice([0, 1, 1, 1, 1, 2]))
    return Attribute(chance.choice(names.split()), values)


def requests(count, seed=4511):
    """Modifies and renames of `PERSON`."""
    chance = random.Random(seed)
    for _ in range(count):
        if chance.random() < 0.1:
            superior = chance.choice([None] * 4 + [SUFFIX, PERSON.dn])
            yield ModifyDNRequest(PERSON.dn, chance.choice(_RDNS), chance.random() < 0.5, superior)
            continue
        operations = chance.choices([0, 1, 2, 3], [4, 2, 4, 1], k=chance.choice([1, 1, 2]))
        yield ModifyRequest(PERSON.dn, [Change(op, _attribute(chance)) for op in operations])


def new_entries(count, seed=4512):
    """The names and attributes of entries like `PERSON`."""
    chance = random.Random(seed)
    for _ in range(count):
        attributes = {name: values for name, values in PERSON.items() if chance.random() < 0.95}
        for attribute in (_attribute(chance) for _ in range(chance.choice([0, 1, 1, 2]))):
            name = {"userid": "uid", "commonName": "cn"}.get(attribute.type, attribute.type)
            kept = attributes.get(name, ()) if chance.random() < 0.6 else ()
            attributes[name] = kept + attribute.values
        rdn = chance.choice(
            ["uid=x"] * 30 + [rdn for rdn in _RDNS if "=" in rdn and "," not in rdn]
        )
        yield f"{rdn},{SUFFIX}", attributes
