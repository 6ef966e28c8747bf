cimport cython

from ldapwire.schema.values cimport values_octets

cdef Py_ssize_t _MANY_VALUES
cdef object StoredEntry, DEFAULT_REGISTRY

@cython.final
cdef class Subject:
    cdef readonly object dn, stored, attributes, registry
    cpdef tuple values(self, description)

cdef class Node:
    cdef readonly tuple tree
    cdef readonly list children
    cpdef evaluate(self, Subject subject)

cdef class Group(Node):
    cdef object decisive
    @cython.locals(child=Node)
    cpdef evaluate(self, Subject subject)

cdef class Negation(Node):
    @cython.locals(child=Node)
    cpdef evaluate(self, Subject subject)

cdef class Undefined(Node):
    cdef str why
    cpdef evaluate(self, Subject subject)

cdef class Item(Node):
    cdef object registry, applies, describe, test, if_absent, key_of, key, unknown
    @cython.locals(is_held=bint, has_range=bint)
    cpdef evaluate(self, Subject subject)

cdef class ItemWithName(Item):
    cpdef evaluate(self, Subject subject)

cdef class EntryDNItem(ItemWithName):
    cpdef evaluate(self, Subject subject)
