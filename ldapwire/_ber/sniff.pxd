cimport cython

from ldapwire._ber.locate cimport Element, element_at, first_tags

@cython.locals(outer=Element)
cpdef str looks_like(bytes data)
