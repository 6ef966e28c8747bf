cimport cython

from ldapwire.dn.types cimport NameType
from ldapwire.dn.wire cimport value_ber, value_text
from ldapwire.dn.writer cimport is_verbatim

cdef dict TEXT_RULES

cpdef tuple keys_from_root(tuple name)
cpdef str rdn_key(tuple rdn, int depth)

@cython.locals(kind=NameType, text=str)
cpdef str pair_key(tuple pair, int depth)
