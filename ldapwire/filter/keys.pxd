from ldapwire.schema.preparation cimport for_substrings

cdef str _text_part(bytes value, bint fold_case, str position)
