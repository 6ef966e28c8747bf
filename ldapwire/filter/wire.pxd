cimport cython

from ldapwire._ber.reader cimport Reader
from ldapwire._ber.tlv cimport as_bytes

cdef Reader _READER

cpdef _present(str attribute)
cpdef _comparison(tuple fields)

@cython.locals(reader=Reader)
cpdef tuple decode(given, limits, bint as_sent=*)
