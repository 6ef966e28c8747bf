"""The notation of the built-in schemas.

A table maps the first arcs of OIDs to rows. A type's row ends at a semicolon or with the line. It
is the rest of the OID, a kind from `KINDS`, and the names. After the kind may come a colon and
another syntax, and then any of `_MARKS`.

A class's row goes on over the lines that do not start with a digit. It is the rest of the OID, the
names, and RFC 4512's keywords. Without them, a class is structural and its superior is `top`.
"""

import re
from collections.abc import Iterator
from functools import cache
from typing import Any, NamedTuple

from ldapwire._ber.strings import StringTypeName

LDAP_SYNTAXES = "1.3.6.1.4.1.1466.115.121.1"  # RFC 4517 3.3


class Kind(NamedTuple):
    syntax: str  # the last arc under `LDAP_SYNTAXES`, or a whole OID
    string_type: StringTypeName | None
    equality: str | None = None
    ordering: str | None = None
    substring: str | None = None
    superior: str | None = None


_TEXT = Kind("15", "DirectoryString", "caseIgnoreMatch", None, "caseIgnoreSubstringsMatch")
_ORDERED = _TEXT._replace(ordering="caseIgnoreOrderingMatch")
_PRINTABLE = _TEXT._replace(syntax="44", string_type="PrintableString")
_EXACT = Kind("15", "DirectoryString", "caseExactMatch", None, "caseExactSubstringsMatch")
_DN = Kind("12", None, "distinguishedNameMatch")
# National certificates hold text in these and in `bits`, whatever X.520 says.
_LINES = Kind("41", "DirectoryString", "caseIgnoreListMatch", None, "caseIgnoreListSubstringsMatch")
KINDS = {
    "text": _TEXT,
    "name": _TEXT._replace(superior="name"),
    "any-text": _ORDERED,
    "bmp": _TEXT._replace(string_type="BMPString"),
    "printable": _PRINTABLE,
    "country": _PRINTABLE._replace(syntax="11", superior="name"),
    "qualifier": _PRINTABLE._replace(ordering="caseIgnoreOrderingMatch"),
    "exact": _EXACT._replace(substring=None),
    "exact-parts": _EXACT,
    "exact-text": _EXACT._replace(ordering="caseExactOrderingMatch"),
    "ia5": Kind("26", "IA5String", "caseIgnoreIA5Match", None, "caseIgnoreIA5SubstringsMatch"),
    "ia5-whole": Kind("26", "IA5String", "caseIgnoreIA5Match"),
    "ia5-exact": Kind("26", "IA5String", "caseExactIA5Match"),
    "ia5-member": Kind("26", "IA5String", "caseExactIA5Match", None, "caseExactIA5SubstringsMatch"),
    "numeric": Kind(
        "36", "NumericString", "numericStringMatch", None, "numericStringSubstringsMatch"
    ),
    # Stored keys compare it as they did an unknown type.
    "digits": _TEXT._replace(syntax="36", string_type="NumericString"),
    "phone": Kind(
        "50", "PrintableString", "telephoneNumberMatch", None, "telephoneNumberSubstringsMatch"
    ),
    "dn": _DN,
    "distinguishedName": _DN._replace(superior="distinguishedName"),
    "member": Kind("34", None, "uniqueMemberMatch"),
    "bits": Kind("6", "DirectoryString", "bitStringMatch"),
    "lines": _LINES,
    "postalAddress": _LINES._replace(superior="postalAddress"),
    "octets": Kind("40", None, "octetStringMatch"),
    "oid": Kind("38", None, "objectIdentifierMatch"),
    "definition": Kind("3", None, "objectIdentifierFirstComponentMatch"),
    "numbered-definition": Kind("17", None, "integerFirstComponentMatch"),
    "integer": Kind("27", None, "integerMatch", "integerOrderingMatch"),
    "unordered-integer": Kind("27", None, "integerMatch"),
    "boolean": Kind("7", None, "booleanMatch"),
    "time": Kind("24", None, "generalizedTimeMatch", "generalizedTimeOrderingMatch"),
    "unordered-time": Kind("24", None, "generalizedTimeMatch"),
    "uuid": Kind("1.3.6.1.1.16.1", None, "UUIDMatch", "UUIDOrderingMatch"),
    "csn": Kind("1.3.6.1.4.1.4203.666.11.2.1", None, "CSNMatch", "CSNOrderingMatch"),
    "certificate": Kind("8", None, "certificateExactMatch"),
    "other": Kind("5", None),
    # Active Directory's own syntaxes ([MS-ADTS] 3.1.1.2.2.2)
    "dn-binary": _ORDERED._replace(syntax="1.2.840.113556.1.4.903", string_type=None),
    "teletex": _ORDERED._replace(syntax="1.2.840.113556.1.4.905"),
    "large": Kind("1.2.840.113556.1.4.906", None, "integerMatch", "integerOrderingMatch"),
    "security": Kind("1.2.840.113556.1.4.907", None, "octetStringMatch"),
}
_MARKS = {
    "!": ("single_value", True),
    "#": ("no_user_modification", True),
    "+": ("usage", "directoryOperation"),
    "^": ("usage", "dSAOperation"),
    "~": ("usage", "distributedOperation"),
}


def syntax_oid(arc_or_oid: str) -> str:
    return arc_or_oid if "." in arc_or_oid else f"{LDAP_SYNTAXES}.{arc_or_oid}"


def rows_of(table: dict[str, str]) -> Iterator[tuple[str, list[str]]]:
    """Each row's OID, and its other words."""
    for prefix, rows in table.items():
        for row in rows.strip().replace("\n", ";").split(";"):
            arcs, *words = row.split()
            yield f"{prefix}.{arcs}", words


def type_fields(table: dict[str, str]) -> Iterator[dict[str, Any]]:
    """The fields of each row's AttributeType."""
    for oid, (marked, *names) in rows_of(table):
        yield {**_fields_of_kind(marked), "oid": oid, "names": tuple(names)}


@cache
def _fields_of_kind(marked: str) -> dict[str, Any]:
    unmarked = marked.rstrip("".join(_MARKS))
    kind, _, syntax = unmarked.partition(":")
    fields = KINDS[kind]._asdict() | dict(_MARKS[mark] for mark in marked[len(unmarked) :])
    return fields | {"syntax": syntax_oid(syntax or KINDS[kind].syntax)}


def class_fields(table: dict[str, str]) -> Iterator[dict[str, Any]]:
    """The fields of each row's ObjectClass."""
    for prefix, rows in table.items():
        for row in re.split(r"\n\s*(?=[0-9])", rows.strip()):
            heading, *parts = re.split(r"\s(SUP|MUST|MAY|ABSTRACT|AUXILIARY)\b", row)
            terms = {parts[at]: tuple(parts[at + 1].split()) for at in range(0, len(parts), 2)}
            arcs, *names = heading.split()
            yield {
                "oid": f"{prefix}.{arcs}",
                "names": tuple(names),
                "superiors": terms.get("SUP", ("top",)),
                "kind": next(iter(terms.keys() & {"ABSTRACT", "AUXILIARY"}), "STRUCTURAL"),
                "must": terms.get("MUST", ()),
                "may": terms.get("MAY", ()),
            }
