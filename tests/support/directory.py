"""A made-up directory of people, groups and hosts, and filters as applications write them."""

import random

from ldapwire import escape_filter_value
from tests.support.slapd import SUFFIX

_FIRST = "Ann Bob Zoë José Mei Olu Søren Ravi".split()
_LAST = "Example Müller O'Neil Nguyen Smith-Jones Straße".split()


def entries(people=120, seed=4511):
    chance = random.Random(seed)
    found = [
        (f"ou={unit},{SUFFIX}", {"objectClass": ["organizationalUnit"], "ou": [unit]})
        for unit in ("People", "Groups", "Hosts")
    ]
    for number in range(people):
        first, last = chance.choice(_FIRST), chance.choice(_LAST)
        always = {
            "objectClass": ["inetOrgPerson", "posixAccount", "shadowAccount"],
            "uid": [f"u{number}"],
            "cn": [f"{first} {last}"],
            "sn": [last],
            "uidNumber": [str(1000 + number)],
            "gidNumber": [str(100 + number % 5)],
            "homeDirectory": [f"/home/u{number}"],
        }
        sometimes = {
            "givenName": [first],
            "cn;lang-de": [f"{last}, {first}"],
            "mail": [f"U{number}@example.test", f"staff{number % 7}@example.test"],
            "telephoneNumber": [f"+64 3 555-{number:04}"],
            "loginShell": [chance.choice(["/bin/bash", "/bin/Zsh"])],
            "shadowExpire": [str(chance.randrange(-1, 20000))],
            "employeeType": [chance.choice(["Staff", "contractor"])],
            "manager": [f"uid=u{number // 10},ou=People,{SUFFIX}"],
            "postalAddress": [f"{number} High St$Cost \\24{number}$Dunedin"],
            "pwdAccountLockedTime": ["20260101000000Z"],
            "audio": [b"\x00\xff"],
            "documentTitle": ["On LDAP"],
            "mailPreferenceOption": ["1"],
        }
        chosen = {name: values for name, values in sometimes.items() if chance.random() < 0.6}
        always["objectClass"].append("extensibleObject")
        found.append((f"uid=u{number},ou=People,{SUFFIX}", always | chosen))
    for number in range(people // 10):
        members = [name for name, _ in chance.sample(found[3 : 3 + people], 20)]
        group = {"objectClass": ["groupOfNames"], "cn": [f"g{number}"], "member": members}
        found.append((f"cn=g{number},ou=Groups,{SUFFIX}", group))
        host = {"objectClass": ["device", "ipHost"], "cn": [f"h{number}"]}
        found.append(
            (f"cn=h{number},ou=Hosts,{SUFFIX}", host | {"ipHostNumber": [f"192.0.2.{number}"]})
        )
    return found


def filters(held, count, seed=4515):
    """`held` are the entries as the server returns them."""
    chance = random.Random(seed)
    pairs = [(name, value) for entry in held for name in entry for value in entry[name]]
    by_name = {}
    for name, value in pairs:
        by_name.setdefault(name, []).append(value)
    classes = "top person organizationalPerson 2.5.6.6 posixAccount groupOfNames posixGroup".split()
    classes.append("noSuchClass")
    rules = """caseIgnoreMatch caseExactMatch caseIgnoreIA5Match caseExactIA5Match integerMatch
    integerOrderingMatch octetStringMatch distinguishedNameMatch generalizedTimeMatch
    objectIdentifierMatch telephoneNumberMatch""".split()
    scopes = "dnSubtreeMatch", "dnOneLevelMatch", "dnSubordinateMatch", "dnSuperiorMatch"

    def item():
        name = chance.choice(pairs)[0] if chance.random() < 0.7 else chance.choice([*by_name])
        value = escape_filter_value(chance.choice(by_name[name]))
        part = value[: chance.randint(1, 4)].partition("\\")[0] or "a"
        name = chance.choice(
            [name] * 8 + [name.upper(), {"cn": "name", "sn": "surname"}.get(name, name)]
        )
        return chance.choice(
            [f"({name}={value})"] * 6
            + [
                f"({name}={value.upper()})",
                f"({name}=*)",
                f"({name}={part}*)",
                f"({name}=*{part}*)",
            ]
            + [
                f"({name}>={value})",
                f"({name}<={value})",
                f"(objectClass={chance.choice(classes)})",
            ]
            + [f"(entryDN:{chance.choice(scopes)}:=ou=People,{SUFFIX})", "(cn;lang-=*a*)"]
            + ["(ou:dn:=people)", f"(uidNumber:1.2.840.113556.1.4.803:={chance.randrange(9)})"]
            + [f"({name}:{chance.choice(rules)}:={value})", f"(noSuchType={value})"]
        )

    def tree(depth):
        if depth == 0 or chance.random() < 0.45:
            return item()
        operator = chance.choice("&&|!")
        children = [tree(depth - 1) for _ in range(1 if operator == "!" else chance.randint(2, 3))]
        return f"({operator}{''.join(children)})"

    return [tree(2) for _ in range(count)]
