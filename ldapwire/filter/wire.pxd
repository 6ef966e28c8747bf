cimport cython

from ldapwire._ber.reader cimport Reader
from ldapwire._ber.tlv cimport as_bytes

cdef Reader _READER

@cython.locals(reader=Reader)
cpdef tuple decode(given, limits, bint as_sent=*)
