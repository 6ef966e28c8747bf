"""`pkix.Name.String()` of a certificate that Go 1.19 has parsed."""

from ldapwire._ber import strings
from ldapwire._ber.oid import arcs
from ldapwire.dn import escaping
from ldapwire.dn.dialects.model import Dialect, Style
from ldapwire.dn.dialects.rfc import RFC4514_SYNTAX
from ldapwire.dn.types import Name, Pair, Pairs
from ldapwire.dn.wire import value_text

# In the order that Go writes them, whatever order the certificate has.
_KEYWORDS = arcs("2.5.4", "5 SERIALNUMBER 3 CN 11 OU 10 O 17 POSTALCODE 9 STREET 7 L 8 ST 6 C")
_PLACES: dict[str | None, int] = {oid: place for place, oid in enumerate(_KEYWORDS)}
_SINGLE_VALUED = 2  # the first two keep their last value alone, unless that is empty


def _arranged(name: Name) -> Name:
    groups: list[Pairs | list[Pair]] = [()] * len(_PLACES)
    others = []
    for rdn in reversed(name):
        for pair in rdn:
            name_type, value = pair
            place = _PLACES.get(name_type.oid)
            if place is None:
                others.append((_encoded_again(pair),))
            elif place < _SINGLE_VALUED:
                groups[place] = () if len(value) <= 2 and not value_text(pair) else (pair,)
            elif not (group := groups[place]):
                groups[place] = (pair,)
            elif isinstance(group, list):
                group.append(pair)
            else:
                groups[place] = [*group, pair]
    return (*map(tuple, filter(None, groups)), *others[::-1])


def _encoded_again(pair: Pair) -> Pair:
    text = value_text(pair)
    if text is None:
        return pair
    tag = strings.PRINTABLE if strings.can_hold(strings.PRINTABLE, text) else strings.UTF8
    return pair[0], strings.encode_text(text, tag)


_STYLE = Style(escaping.escape_go, strings.decode_string, _arranged)
DIALECTS = (Dialect("go", RFC4514_SYNTAX._replace(stops='"+,;<>'), _STYLE, _KEYWORDS),)
