"""Names that were read with different registries."""

from ldapwire.dn.keys import rdn_key
from ldapwire.dn.name import DN, wrap_dn
from ldapwire.dn.types import NameType, Pairs, find_definition
from ldapwire.schema.registry import Registry


def in_registry(dn: DN, registry: Registry) -> DN:
    """The same name, with the types that this registry has for its spellings or OIDs."""

    def retyped(kind: NameType) -> NameType:
        known = find_definition(kind.spelling, registry) or registry._get_for_name(kind.oid or "")
        oid = known.oid if known else kind.oid if kind.is_dotted else None
        return NameType(kind.spelling, oid, known, registry)

    name = tuple([tuple([(retyped(kind), value) for kind, value in rdn]) for rdn in dn._name])
    return wrap_dn(name, dn._ber)


def depth_below(dn: DN, base: DN) -> int | None:
    """How many RDNs `dn` has below `base`, or None if it lies elsewhere."""
    keys, base_keys = dn._keys_from_root(), base._keys_from_root()
    if len(keys) < len(base_keys):
        return None
    for level, key in enumerate(base_keys, 1):
        if key != keys[level - 1] and not _is_same(dn._name[-level], base._name[-level]):
            return None
    return len(keys) - len(base_keys)


def _is_same(own: Pairs, other: Pairs) -> bool:
    """For RDNs whose keys differ. Where both registries know a type, that of `own` counts."""
    (own_kind, _), (other_kind, _) = own[0], other[0]
    if len(own) != len(other) or own_kind.registry is other_kind.registry is not None:
        return False
    known = {
        name.lower(): kind
        for kind, _ in other + own
        if kind.definition
        for name in (kind.definition.oid, kind.spelling, *kind.definition.names)
    }

    def key(rdn: Pairs) -> str:
        kinds = [known.get(k.spelling.lower()) or known.get(k.oid or "") or k for k, _ in rdn]
        return rdn_key(tuple(zip(kinds, [value for _, value in rdn], strict=True)), 0)

    return key(own) == key(other)
