"""A made-up Active Directory domain, and filters as its administrators write them."""

import random

from ldapwire import bytes_to_sid, escape_filter_value

DOMAIN = "DC=example,DC=test"
_FIRST = "Ann Bob Zoë José Mei Olu Søren Ravi".split()
_LAST = "Example Müller O'Neil Nguyen Smith-Jones Lee".split()
_GROUP_TYPES = -2147483646, -2147483644, -2147483640, 2, 8
_BIT_AND, _BIT_OR = "1.2.840.113556.1.4.803", "1.2.840.113556.1.4.804"


def entries(people=60, seed=389):
    chance, unit = random.Random(seed), f"OU=Staff,{DOMAIN}"
    found = [(unit, {"objectClass": "organizationalUnit"})]
    for number in range(people):
        first, last = chance.choice(_FIRST), chance.choice(_LAST)
        sometimes = {
            "givenName": first,
            "sn": last,
            "displayName": f"{last}, {first}",
            "title": chance.choice(["Backup Admin", "Engineer", "Head of Sales"]),
            "department": chance.choice(["IT", "Sales", "R&D"]),
            "mail": f"U{number}@{chance.choice(['example.test', 'büro.example'])}",
            "userPrincipalName": f"u{number}@example.test",
            "proxyAddresses": [f"SMTP:u{number}@example.test", f"smtp:{number}@old.test"],
            "telephoneNumber": f"+1 555 01{number:02} #{number % 9}",
            "homeDirectory": f"\\\\FS1\\home\\u{number}",
            "employeeID": f"{number * 37:04}",
            "uidNumber": 9990 + number,
            "loginShell": chance.choice(["/bin/bash", "/bin/Zsh"]),
            "accountExpires": 132000000000000000 + number * 10**14,
            "manager": found[-1][0] if number else f"CN=Administrator,CN=Users,{DOMAIN}",
        }
        always = {
            "objectClass": chance.choice(["user", "user", "inetOrgPerson"]),
            "sAMAccountName": f"{first[0]}{number}",
            "userAccountControl": chance.choice([544, 546, 66080]),
        }
        chosen = {name: value for name, value in sometimes.items() if chance.random() < 0.6}
        found.append((f"CN={first} {last} {number},{unit}", always | chosen))
    names = [name for name, _ in found[1:]]
    for number in range(people // 5):
        group = {"objectClass": "group", "groupType": chance.choice(_GROUP_TYPES)}
        found.append((f"CN=Team {number},{unit}", group | {"member": chance.sample(names, 8)}))
        computer = {
            "objectClass": "computer",
            "sAMAccountName": f"PC{number}$",
            "userAccountControl": 4128,
            "dNSHostName": f"pc{number}.example.test",
            "operatingSystem": chance.choice(["Windows 11 Pro", "Windows Server 2022"]),
        }
        found.append((f"CN=PC{number},{unit}", computer))
        contact = {"objectClass": "contact", "mail": f"c{number}@other.test"}
        found.append((f"CN=Contact {number},{unit}", contact))
    return found


def filters(held, count, seed=3268):
    """`held` are the entries as the server returns them."""
    chance, values = random.Random(seed), {}
    for entry in held:
        for name in entry:
            values.setdefault(name, []).extend(entry[name])
    text = """cn name sn givenName displayName sAMAccountName mail title department description
    userPrincipalName proxyAddresses telephoneNumber homeDirectory employeeID operatingSystem
    dNSHostName servicePrincipalName""".split()
    ordered = """uidNumber accountExpires pwdLastSet whenCreated whenChanged uSNChanged groupType
    primaryGroupID sAMAccountType badPwdCount sAMAccountName sn employeeID""".split()
    names = "distinguishedName member memberOf manager objectCategory".split()
    classes = "user person computer group contact organizationalUnit inetOrgPerson".split()

    def value(name):
        return escape_filter_value(chance.choice(values[name]))

    def part(name):
        whole = chance.choice(values[name]).decode()
        return escape_filter_value(
            chance.choice([whole[:3], whole[-4:], whole[1:5]]).strip() or "a"
        )

    def on(choices, write):
        return write(chance.choice(sorted(choices)))

    items = [
        lambda: on(values, lambda name: f"({name}={value(name)})"),
        lambda: on(values, lambda name: f"({name}=*)"),
        lambda: on(text + names, lambda name: f"({name.lower()}={value(name).upper()})"),
        lambda: on(text, lambda name: f"({name}={part(name)}*)"),
        lambda: on(text, lambda name: f"({name}=*{part(name).lower()}*)"),
        lambda: on(ordered, lambda name: f"({name}{chance.choice('<>')}={value(name)})"),
        lambda: on(classes, lambda name: f"(objectClass={name})"),
        lambda: on(classes, lambda name: f"(objectCategory={name})"),
        lambda: on([2, 32, 514, 65536], lambda bits: f"(userAccountControl:{_BIT_AND}:={bits})"),
        lambda: on([6, 8, 2147483648], lambda bits: f"(groupType:{_BIT_OR}:={bits})"),
        lambda: on(_GROUP_TYPES, lambda bits: f"(groupType={bits & 0xFFFFFFFF})"),
        lambda: on(values["objectSid"], lambda sid: f"(objectSid={bytes_to_sid(sid)})"),
        lambda: on(["true", "FALSE"], lambda flag: f"(isCriticalSystemObject={flag})"),
        lambda: on([*_FIRST, "Lee Ann", "mei ng", "=Bob", "admin"], lambda name: f"(anr={name})"),
    ]

    def tree(depth):
        if depth == 0 or chance.random() < 0.45:
            return chance.choice(items)()
        operator = chance.choice("&&|!")
        children = [tree(depth - 1) for _ in range(1 if operator == "!" else chance.randint(2, 3))]
        return f"({operator}{''.join(children)})"

    return [tree(2) for _ in range(count)]
