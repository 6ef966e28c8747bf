cimport cython

from ldapwire._text cimport as_text
from ldapwire.dn.scanner cimport Scanner
from ldapwire.schema.values cimport values_octets

cdef object Attribute, DEFAULT_REGISTRY
cdef Scanner _SCANNER
cdef dict _SPELLINGS

@cython.locals(scanner=Scanner)
cpdef tuple parsed_name(str text, limits, registry)
cpdef str checked_name(given, limits, registry)
cpdef tuple spelling_and_key(description)

@cython.final
cdef class Collector:
    cdef dict spellings, values, later
    @cython.locals(count=Py_ssize_t)
    cdef bint add(self, spelling, key, tuple values) except -1
    cdef dict result(self)

@cython.locals(collector=Collector)
cpdef dict of_mapping(attributes)

@cython.locals(collector=Collector, attribute=tuple)
cpdef dict of_plain(attributes)
