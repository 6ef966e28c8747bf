cpdef str as_text(text, limit=*, what=*, bint raw_bytes=*)
