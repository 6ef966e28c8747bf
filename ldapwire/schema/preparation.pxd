cimport cython

@cython.locals(c=Py_UCS4)
cpdef str prepare(str text, bint fold_case)

@cython.locals(c=Py_UCS4, previous=Py_UCS4)
cpdef str squeeze(str prepared)

cpdef list split_at(str prepared, str separators=*)

@cython.locals(prepared=str, words=list, inner=str, before=str, after=str)
cpdef str for_substrings(str text, bint fold_case, str position)
