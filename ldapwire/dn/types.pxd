cimport cython

@cython.final
cdef class NameType:
    cdef readonly object spelling, oid, definition, registry, string_type
    cdef readonly str with_equals, key, equality
    cdef readonly bytes contents
    cdef readonly bint is_dotted, is_standard_spelling
    cdef readonly int tag
