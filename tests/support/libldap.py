"""OpenLDAP's own library and its filter encoder, through ctypes."""

import ctypes
import ctypes.util

_LBER_USE_DER = 1


class _Berval(ctypes.Structure):
    _fields_ = (("length", ctypes.c_ulong), ("data", ctypes.c_void_p))


def load():
    """None without libldap."""
    path = next(filter(None, map(ctypes.util.find_library, ("ldap", "ldap-2.5", "ldap-2.6"))), None)
    return path and ctypes.CDLL(path)


def filter_encoder():
    """A function from filter text to BER, or to None if libldap refuses. None without libldap."""
    if (library := load()) is None:
        return None
    library.ber_alloc_t.restype = ctypes.c_void_p
    library.ldap_pvt_put_filter.argtypes = ctypes.c_void_p, ctypes.c_char_p
    library.ber_flatten2.argtypes = ctypes.c_void_p, ctypes.POINTER(_Berval), ctypes.c_int
    library.ber_free.argtypes = ctypes.c_void_p, ctypes.c_int

    def encode(text):
        element, flat = library.ber_alloc_t(_LBER_USE_DER), _Berval()
        try:
            if library.ldap_pvt_put_filter(element, text.encode()) < 0:
                return None
            library.ber_flatten2(element, flat, 0)
            return ctypes.string_at(flat.data, flat.length)
        finally:
            library.ber_free(element, 1)

    return encode
