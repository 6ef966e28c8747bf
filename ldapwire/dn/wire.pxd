cimport cython

from ldapwire._ber.reader cimport Reader
from ldapwire._ber.strings cimport can_hold, decode_string, encode_text
from ldapwire._ber.writer cimport Writer
from ldapwire.dn.types cimport NameType

cdef Reader _READER
cdef Writer _WRITER
cdef dict _DEFAULT_TYPES
cdef object DEFAULT_REGISTRY
cdef Py_ssize_t ALWAYS_DECODED

@cython.locals(sequence=tuple, members=tuple, contents=bytes, harmless=Py_ssize_t)
cpdef tuple read(bytes data, limits)

cdef _type_of(contents, dict types, registry)

@cython.locals(members=tuple, rdns=list, types=dict)
cpdef tuple with_types(tuple sequence, registry)

cpdef tuple read_name(bytes data, limits, registry)

@cython.locals(rdn=tuple)
cpdef bytes encode(tuple name)

@cython.locals(kind=NameType)
cdef tuple _member(tuple pair)

cpdef value_text(tuple pair)
cpdef bytes value_ber(tuple pair)

cpdef bytes text_ber(NameType kind, str text)
