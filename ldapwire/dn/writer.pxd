cimport cython

from ldapwire._ber.strings cimport can_hold
from ldapwire.dn.scanner cimport Scanner
from ldapwire.dn.types cimport NameType
from ldapwire.dn.wire cimport encode, text_ber, value_ber, value_text

@cython.final
cdef class NameWriter:
    cdef object dialect, style, read_text, arrange
    cdef dict keywords
    cdef bint with_types, root_first, reverses_avas
    cdef str opening, rdn_separator, ava_separator, equals

    @cython.locals(rdn=tuple)
    cpdef str write(self, tuple name, bint exact, bint ascii)

    @cython.locals(rdn=tuple, pair=tuple, scanner=Scanner)
    cpdef str write_exact(self, tuple name, bytes ber, bint ascii)

    @cython.locals(kind=NameType, is_dotted=bint)
    cdef add_pair(self, tuple pair, bint exact, bint ascii, list pieces)

    @cython.locals(kind=NameType)
    cdef text(self, tuple pair, bint ascii)

@cython.locals(previous=Py_UCS4, c=Py_UCS4)
cpdef bint is_verbatim(str text) except -1

@cython.locals(rdn=tuple, pair=tuple)
cdef _common_registry(tuple name)

cdef bytes _own_ber(tuple pair)

@cython.locals(kind=NameType)
cdef bint _differs(tuple pair) except -1
