"""The items that Active Directory rewrites before it evaluates them ([MS-ADTS] 3.1.1.3.1.3)."""

import re
from collections.abc import Callable

from ldapwire.filter.rules import Undecidable
from ldapwire.filter.tree import SYMBOLS, Tree, pattern_of
from ldapwire.schema.attribute_types import AttributeType
from ldapwire.schema.registry import Registry

# The classes whose defaultObjectCategory is another class's.
_CATEGORIES = dict.fromkeys(("user", "contact", "inetorgperson", "organizationalperson"), "person")
_CATEGORIES["domain"] = "domaindns"
_is_in_schema = re.compile(rb"(?i)CN *=[^,]++, *CN *= *Schema *,").match
# The types with fANR in a new forest, but for legacyExchangeDN, which is only compared whole.
_AMBIGUOUS_NAMES = """
    displayName givenName name physicalDeliveryOfficeName proxyAddresses sAMAccountName sn
    msDS-AdditionalSamAccountName msDS-PhoneticCompanyName msDS-PhoneticDepartment
    msDS-PhoneticDisplayName msDS-PhoneticFirstName msDS-PhoneticLastName
""".split()


def _is_category(known: AttributeType | None) -> bool:
    return known is not None and known.name.lower() == "objectcategory"


def is_short_category(known: AttributeType | None, value: bytes) -> bool:
    """3.1.1.3.1.3.5: a class's name may stand for its category."""
    return _is_category(known) and bool(value) and b"=" not in value


def category_test(short: bytes) -> Callable[[bytes], bool]:
    wanted = _category(short)
    return lambda stored: _category(stored) == wanted


def category_key(known: AttributeType | None, value: bytes) -> str | None:
    """The same for both spellings of a category. None for any other value."""
    is_either = is_short_category(known, value) or (_is_category(known) and _is_in_schema(value))
    return _category(value) if is_either else None


def _category(value: bytes) -> str:
    """Of `CN=Organizational-Unit,CN=Schema,...`, or of `organizationalUnit`."""
    first = value.decode("utf-8", "replace").partition(",")[0]
    _, equals, name = first.rpartition("=")
    name = name.strip().replace("-", "").lower()
    return name if equals else _CATEGORIES.get(name, name)


def is_ambiguous_name(known: AttributeType | None) -> bool:
    return known is not None and known._is_active_directory and known.name.lower() == "anr"


def resolve_ambiguous_name(item: Tree, registry: Registry) -> Tree:
    """3.1.1.3.1.3.4: the filter that an item on aNR stands for."""
    choice, (_, asserted) = item
    value: bytes | None = asserted if choice in SYMBOLS else pattern_of(asserted).initial
    if not value:
        raise Undecidable("aNR needs the start of a name")
    is_exact = value.lstrip(b" ").startswith(b"=")
    value = value.lstrip(b" ")[1:] if is_exact else value

    def on(attribute: str, text: bytes) -> Tree:
        if is_exact or attribute == "legacyExchangeDN":
            return "equalityMatch", (attribute, text)
        return "substrings", (attribute, (("initial", text),))

    items = [
        on(name, value) for name in (*_AMBIGUOUS_NAMES, "legacyExchangeDN") if name in registry
    ]
    first, _, rest = value.partition(b" ")
    if first and rest and "givenName" in registry and "sn" in registry:
        items.append(("and", (on("givenName", first), on("sn", rest))))
        items.append(("and", (on("givenName", rest), on("sn", first))))
    return "or", tuple(items)
