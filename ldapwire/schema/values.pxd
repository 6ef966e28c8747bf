from ldapwire._text cimport as_octets

cdef object datetime

cpdef bytes value_octets(value, attribute)
cpdef tuple values_octets(values, attribute)
