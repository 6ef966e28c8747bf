from ldapwire._text cimport as_octets

cpdef bytes value_octets(value, attribute)
cpdef tuple values_octets(values, attribute)
