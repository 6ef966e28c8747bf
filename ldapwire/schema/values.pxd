from ldapwire._text cimport as_octets

cpdef bytes value_octets(value)
cpdef tuple values_octets(values)
